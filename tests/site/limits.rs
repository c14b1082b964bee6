//! Candidates, and the limits that remove them.

use crate::{site, strait};

const WEST: &str = "{ west = -84.96, south = 29.69, east = -84.928, north = 29.72 }";
const ALL: &str = "{ west = -84.96, south = 29.69, east = -84.88, north = 29.72 }";
const FIRMNESS: &str = "ncols 3\nnrows 1\nxllcorner -84.95\nyllcorner 29.695\ncellsize 0.02\n0.2 0.7 0.9\n";

#[test]
fn each_limit_removes_the_candidates_that_fail_it() {
    let scratch = strait();
    scratch.write("firm.asc", FIRMNESS);
    for (set, left) in [
        ("site.within=2 km".to_owned(), vec![1, 2]),
        (format!("site.firm={WEST}"), vec![1, 2]),
        (format!("site.exclude=[{WEST}, {{ at = [-84.896, 29.704], area = '1 m2' }}]"), vec![3, 4]),
        ("site.firmness={ file = 'firm.asc', crs = 'EPSG:4326', least = 0.7 }".to_owned(), vec![3, 4, 5]),
    ] {
        let out = format!("sited {}", set.len());
        site(&scratch, &out, &[&set, "end=2021-03-01", "site.replicates=1"]).done();
        let names = Vec::from_iter(left.iter().map(|number| format!("Site {number}")));
        assert_eq!(scratch.table(&format!("{out}/candidates.csv")).texts("site"), names, "{set}");
    }
}

#[test]
fn limits_that_leave_nothing_are_named_and_nothing_is_written() {
    let scratch = strait();
    scratch.write("firm.asc", FIRMNESS);
    for (set, words) in [
        ("site.budget=1000", &["budget of 1,000 usd is too small for one site", "cheapest costs 34,9"][..]),
        ("site.material.0.supply=10 m3", &["`supply` is enough for one site", "377.9 m3"]),
        ("site.depth=['3 m', '5 m']", &["`site.depth` leaves no candidate", "2.0 to 2.0 m deep"]),
        ("site.firm={ at = [-84.92, 29.711], area = '1 ha' }", &["`site.firm` leaves no candidate"]),
        (
            "site.firmness={ file = 'firm.asc', crs = 'EPSG:4326', least = 1 }",
            &["`site.firmness` leaves", "0.2 to 0.9"],
        ),
        (
            &format!("site.exclude=[{WEST}, {ALL}]"),
            &["`site.exclude.1` leaves no", "`site.exclude.0` removes 2"],
        ),
        ("site.area=50 ha", &["no square of 50 ha fits"]),
        (
            "site.candidates=[{ at = [-84.94, 29.705], area = '2 ha' }, { at = [-84.94, 29.705], area = '1 ha' }]",
            &["\"Site 1\" and \"Site 2\" overlap"],
        ),
        ("site.objective=oysters", &["one of market, harvest, shell, larvae, nitrogen, fish"]),
        ("site.date=2030-01-01", &["holds the planting's date"]),
        ("site.port=[]", &["`site.hauling` needs a port"]),
        ("site.buget=1", &["did you mean `budget`"]),
    ] {
        site(&scratch, "sited", &[set]).refused(words);
        assert!(!scratch.path("sited").exists());
    }
    let far = ["site.within=100 m", "site.port=[{ name = 'Quay', at = [-84.92, 29.712] }]"];
    site(&scratch, "sited", &far).refused(&["`site.within` leaves no candidate", "km from a port"]);
    scratch.spatfall(&["site", "small-bay.toml"]).refused(&["no budget", "--budget"]);
}

#[test]
fn with_no_layer_the_whole_bay_is_cut_into_squares() {
    let scratch = strait();
    scratch
        .spatfall(&["site", "small-bay.toml", "--budget", "2e6", "--set", "end=2021-06-01", "--out", "sited"])
        .done();
    // The bay is 1,935 m by 2,217 m, and the side of 20 acres is 284.5 m.
    let areas = scratch.table("sited/candidates.csv").numbers("area_m2");
    assert!(areas.len() == 6 * 7 && areas.iter().all(|m2| (m2 / 80_937.0 - 1.0).abs() < 1e-3), "{areas:?}");
}

#[test]
fn a_layers_names_and_holes_reach_the_plan() {
    let scratch = strait();
    let rings = "[[-84.93,29.701],[-84.928,29.701],[-84.928,29.703],[-84.93,29.703],[-84.93,29.701]],\
                 [[-84.9295,29.7015],[-84.9295,29.7025],[-84.9285,29.7025],[-84.9285,29.7015],[-84.9295,29.7015]]";
    let feature = format!(
        r#"{{"type":"Feature","properties":{{"N":"<b>\"A'"}},"geometry":{{"type":"Polygon","coordinates":[{rings}]}}}}"#
    );
    scratch.write("plots.geojson", format!(r#"{{"type":"FeatureCollection","features":[{feature}]}}"#));
    site(&scratch, "sited", &["site.candidates={ file = 'plots.geojson', name_from = 'N' }"]).done();
    scratch.run("sited/plan.toml", "again", &["--set", "end=2020-04-01"]);
    let area_m2 = scratch.table("again/timeseries.csv").with("area", "Site <b>\"A'").mean("area_m2");
    crate::support::assert_near(area_m2, 0.75 * 193.5 * 221.7, 1e-3);
}
