//! Each kind of observation is read as it was written, and set beside the figure that `run` reports.

use crate::support::{Scratch, Table, assert_near, code_blocks};
use crate::{BAY, calibrate};

const FLEET: &str = "[fleet]\nvessels = 2\nport = [{ name = 'Dock', at = [-84.89, 29.715] }]\n";

/// The observations of one `[[observed]]`, and a run of the same bay as `run`.
fn scored(file: &str, keys: &str) -> (Table, Scratch) {
    let scratch = Scratch::new();
    scratch.write("bay.toml", format!("{BAY}{FLEET}")).write("seen.csv", file).run("bay.toml", "run", &[]);
    calibrate(
        &scratch,
        &format!("[[observed]]\nname = '=Seen'\nfile = 'seen.csv'\n{keys}"),
        "out",
        &["--no-report"],
    )
    .done();
    (scratch.table("out/observations.csv").with("set", "'=Seen"), scratch)
}

#[test]
fn quadrats_give_their_mean_and_its_standard_error() {
    let file = "Taken,Bar,Live,Dead,Wt (g),Snails\n2021-05-01,Rich bar,10,1,500,2\n2021-05-01,rich  BAR,20,NA,1500,0\n2021-05-01,Rich,60,2,1000,1\n";
    let keys = "site = 'Bar'\nrename = { 'Rich bar' = 'Rich' }\ncolumns = { date = 'Taken' }\nquadrat = '0.5 m2'\n\
                measures = { seed = 'Live', boxes = 'Dead', reef_mass = 'Wt (g)', drills = 'Snails' }";
    let (seen, scratch) = scored(file, keys);
    let run = scratch.table("run/timeseries.csv").with("area", "Rich").with("date", "2021-05-01");
    for (quantity, observed) in
        [("seed_per_m2", 60.0), ("boxes_per_m2", 3.0), ("reef_mass_kg_per_m2", 2.0), ("drills_per_m2", 2.0)]
    {
        assert_near(seen.with("quantity", quantity).sum("observed"), observed, 1e-6);
        assert_near(seen.with("quantity", quantity).sum("modelled"), run.sum(quantity), 1e-5);
    }
    // The densities 20, 40 and 120 have a variance of 2,800.
    assert_near(seen.with("quantity", "seed_per_m2").sum("standard_error"), (2800.0_f64 / 3.0).sqrt(), 1e-6);
}

#[test]
fn size_classes_are_added_up_and_heights_become_shares() {
    let classes = "date,quadrats,mm20,mm30,mm40,mm50\n2021-01-01,8,1,2,4,8\n";
    let (seen, scratch) = scored(classes, "area = 'Rich'\nquadrat = '0.25 m2'\nsizes = ['30 mm', '50 mm']");
    let sizes = scratch.table("run/sizes.csv").with("area", "Rich").with("date", "2021-01-01");
    let per_m2 = |range: std::ops::Range<f64>| {
        sizes.filter("height_from_mm", |mm| range.contains(&mm.parse().unwrap())).sum("oysters_per_m2")
    };
    assert_eq!(seen.texts("quantity"), ["30_to_50_mm_per_m2", "over_50_mm_per_m2"]);
    assert_eq!(seen.numbers("observed"), [3.0, 4.0]);
    assert_near(seen.numbers("modelled")[0], per_m2(30.0..50.0), 1e-5);
    assert_near(seen.numbers("modelled")[1], per_m2(50.0..999.0), 1e-5);

    let keys = "area = 'Rich'\ndate = 2021-01-01\nsizes = ['30 mm', '50 mm']\nmeasures.height = 'SH (cm)'";
    let (seen, _) = scored("n,SH (cm)\n1,1.0\n2,3.5\n3,5.0\n4,6.1\n5,9.0\n", keys);
    assert_eq!(seen.numbers("observed"), [0.25, 0.75]);
    assert_near(seen.numbers("modelled")[0], per_m2(30.0..50.0) / per_m2(30.0..999.0), 1e-5);
}

#[test]
fn heights_and_dermo_are_means_over_oysters() {
    let file =
        "date,height_in,infected (%)\n2021-09-01,2,100\n2021-09-01,4,0\n2021-09-01,3,100\n2021-09-01,3,100\n";
    let (seen, scratch) =
        scored(file, "area = 'Poor'\nmeasures = { height = 'height_in', dermo = 'infected (%)' }");
    let run = scratch.table("run/timeseries.csv").with("area", "Poor").with("date", "2021-09-01");
    for (quantity, observed) in [("mean_height_mm", 76.2), ("dermo_prevalence", 0.75)] {
        assert_near(seen.with("quantity", quantity).sum("observed"), observed, 1e-6);
        assert_near(seen.with("quantity", quantity).sum("modelled"), run.sum(quantity), 1e-5);
    }
}

#[test]
fn landings_and_the_catch_of_a_trip_are_totals_over_their_periods() {
    let file = "year,pounds,trips\n2020,1000,100\n2021,600,200\n2030,1,1\n";
    for (keys, observed, is_per_trip) in
        [("landings = 'pounds'", 600.0, false), ("catch_per_trip = 'pounds'\ntrips = 'trips'", 3.0, true)]
    {
        let (seen, scratch) = scored(file, &format!("{keys}\nwithhold.from = 2021-06-01"));
        let fleet =
            scratch.table("run/fleet.csv").filter("date", |date| date > "2021-01-01" && date <= "2022-01-01");
        let modelled = fleet.sum("meat_lb") / if is_per_trip { fleet.sum("trips") } else { 1.0 };
        assert!(seen.len() == 2 && modelled > 0.0);
        assert_near(seen.with("part", "withheld").sum("observed"), observed * 0.453_592_37, 1e-6);
        assert_near(seen.with("part", "withheld").sum("modelled"), modelled * 0.453_592_37, 1e-5);
    }
}

#[test]
fn the_manuals_example_runs() {
    let scratch = Scratch::new();
    let [scenario, survey] = [("toml", 0), ("csv", 0)]
        .map(|(language, at)| code_blocks("docs/calibration.md", language).remove(at));
    scratch.write("plot.toml", scenario).write("quadrats.csv", survey);
    for line in code_blocks("docs/calibration.md", "sh").concat().lines() {
        scratch.spatfall(&line.split_whitespace().skip(1).collect::<Vec<_>>()).done();
    }
    assert_eq!(scratch.json("results/plot/run.json")["parameters"]["predation.rate"]["status"], "calibrated");
}
