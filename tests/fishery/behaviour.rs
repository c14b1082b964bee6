//! What nothing in the model states, and must come of the vessels and the reefs together.

use crate::support::reefs::{FROZEN, oysters, reef, run};
use crate::support::{Scratch, assert_near};
use crate::{last, three_reefs, total};

#[test]
fn a_closure_moves_effort_to_the_open_reefs() {
    let plan = "[[plan]]\nname = 'closed'\nclose = [{ zone = 'B' }]";
    let (_, rows) =
        run(&format!("end = 2020-09-01\n{FROZEN}fleet.vessels = 6\n{}{plan}", three_reefs()), &[]);
    let [open, closed] =
        ["no action", "closed"].map(|plan| ["A", "B", "C"].map(|area| total(&rows, plan, area, "trips")));
    println!("days fished on A, B and C: {open:.0?} when open, and {closed:.0?} with B closed");
    assert!(open[1] > 50.0 && closed[1] == 0.0);
    assert!(closed[0] + closed[2] > open[0] + open[2] + 0.8 * open[1]);
}

#[test]
fn the_catch_of_a_trip_falls_more_slowly_than_the_stock() {
    let (scratch, rows) =
        run(&format!("end = 2020-12-01\n{FROZEN}fleet.vessels = 4\n{}", three_reefs()), &[]);
    let (fleet, stock) = (scratch.table("out/fleet.csv"), rows.with("area", "bay").numbers("market_per_m2"));
    let per_trip: Vec<f64> = fleet
        .numbers("harvested")
        .iter()
        .zip(fleet.numbers("trips"))
        .map(|(catch, trips)| catch / trips)
        .collect();
    let (stock_left, catch_left) = ((stock[6] + stock[7]) / (stock[0] + stock[1]), per_trip[6] / per_trip[0]);
    println!("the stock falls to {stock_left:.2} of its start, and a trip's catch to {catch_left:.2}");
    assert!(stock_left < 0.4 && catch_left < 0.9 && catch_left > 1.4 * stock_left);
}

#[test]
fn vessels_find_a_small_rich_reef_and_sooner_if_they_copy_each_other() {
    let reefs =
        reef("Poor", -84.894, "50 ha", &oysters(90, 5)) + &reef("Rich", -84.883, "2 ha", &oysters(90, 200));
    let share_on_rich = |copying: &str| {
        let scenario = format!("end = 2020-06-01\n{FROZEN}fleet.vessels = 40\n{reefs}");
        let (_, rows) = run(&scenario, &["--set", &format!("parameters.vessels.copying={copying}")]);
        total(&rows, "no action", "Rich", "trips") / total(&rows, "no action", "bay", "trips")
    };
    let [alone, copying] = ["0", "1"].map(share_on_rich);
    assert!(alone > 2.0 / 52.0 && copying > 0.4 && copying > 2.0 * alone, "{alone}, {copying}");
}

#[test]
fn vessels_leave_when_fishing_stops_paying_and_return_when_it_pays_again() {
    let plan = "[[plan]]\nname = 'stocked'\nplant = [{ where = { at = [-84.89, 29.71], area = '1 ha' }, date = 2021-05-01, \
                spat = '2000 /m2', spat_height = '90 mm' }]";
    let (scratch, rows) =
        run(&format!("end = 2022-05-01\n{FROZEN}fleet.vessels = 20\n{}{plan}", three_reefs()), &[]);
    let fleet =
        |plan, date| scratch.table("out/fleet.csv").with("plan", plan).with("date", date).sum("vessels");
    assert_eq!(
        [
            fleet("no action", "2020-06-01"),
            fleet("no action", "2021-05-01"),
            fleet("no action", "2022-05-01")
        ],
        [20.0, 0.0, 0.0]
    );
    assert!(fleet("stocked", "2022-05-01") >= 12.0);
    // They leave the oysters that would not pay for the day.
    assert!((0.5..3.0).contains(&last(&rows.with("plan", "no action").with("area", "A"), "market_per_m2")));
}

#[test]
fn vessels_travel_through_water_and_favour_the_nearer_of_two_equal_reefs() {
    // A spit from the north shore puts "Behind" 3 km from the port by water, though it is the nearer by air.
    let bay = "bay = { cell = '100 m', outline = { polygon = [[-84.90, 29.70], [-84.88, 29.70], [-84.88, 29.72], [-84.889, 29.72], \
               [-84.889, 29.704], [-84.891, 29.704], [-84.891, 29.72], [-84.90, 29.72]] } }\n";
    let fleet = "fleet = { vessels = 10, speed = '2 km/h', trip_limit = '500 oysters', port = { name = 'Dock', at = [-84.892, 29.719] } }\n";
    let reefs = reef("Behind", -84.887, "2 ha", &oysters(90, 200)).replace("29.71]", "29.718]")
        + &reef("Before", -84.896, "2 ha", &oysters(90, 200));
    let (_, rows) = run(&format!("{FROZEN}{bay}{fleet}{reefs}"), &[]);
    let [behind, before] = ["Behind", "Before"].map(|area| total(&rows, "no action", area, "trips"));
    assert!(behind > 0.0 && before > 4.0 * behind, "{behind}, {before}");
}

#[test]
fn a_dense_sanctuary_raises_settlement_downstream_and_not_upstream() {
    let bay = "bay.outline = { west = -85.00, south = 29.705, east = -84.80, north = 29.715 }\n\
               water = { temperature = 28, current = [0.004, 0.0], mixing = '0.5 m2/s' }\n";
    let stock = |per_m2| format!("cultch = '10 kg/m2'\n{}", oysters(90, per_m2));
    let reefs = reef("Upstream", -84.96, "2 ha", &stock(0))
        + &reef("Source", -84.90, "1 ha", &stock(100))
        + &reef("Downstream", -84.84, "2 ha", &stock(0));
    let plan = "[[plan]]\nname = 'sanctuary'\nrule = [{ zone = 'Source', sanctuary = true }]";
    let (_, rows) =
        run(&format!("end = 2020-09-01\nlarvae = 200\nfleet.vessels = 30\n{bay}{reefs}{plan}"), &[]);
    let [fished, spared] = ["no action", "sanctuary"].map(|plan| total(&rows, plan, "Downstream", "settled"));
    println!("the sanctuary multiplies the spat downstream by {:.1}", spared / fished);
    assert!(fished > 0.0 && spared > 3.0 * fished);
    assert!(total(&rows, "sanctuary", "Upstream", "settled") < 0.01 * spared);
}

#[test]
fn at_an_equal_death_rate_fishing_wears_a_reef_down_faster_than_disease() {
    let bar =
        reef("Bar", -84.891, "2 ha", &format!("cultch = '5 kg/m2'\nrelief = '5 cm'\n{}", oysters(90, 100)));
    let scenario = |fleet: &str| format!("start = 2020-01-01\nend = 2023-01-01\n{FROZEN}{fleet}\n{bar}");
    let fished =
        run(&scenario("fleet.vessels = 20\nrule = [{ quota = { rule = 'fixed-rate', rate = 0.3 } }]"), &[]).1;
    let sickly = ["--set", "parameters.disease.method=fixed", "--set", "parameters.disease.fixed.share=0.3"];
    let diseased = run(&scenario(""), &sickly).1;
    let [fished, diseased] = [fished, diseased].map(|rows| rows.with("area", "Bar"));
    assert_near(last(&fished, "market_per_m2"), last(&diseased, "market_per_m2"), 0.01);
    for column in ["reef_mass_kg_per_m2", "esa_m2_per_m2", "relief_m"] {
        let [fished, diseased] =
            [&fished, &diseased].map(|rows| last(rows, column) / rows.numbers(column)[0]);
        println!(
            "{column} after three years: {fished:.2} of its start when fished, and {diseased:.2} when diseased"
        );
        assert!(fished < 0.95 * diseased);
    }
}

#[test]
fn with_exact_surveys_the_shell_neutral_rule_keeps_the_reefs_mass_within_5_percent() {
    let scratch = Scratch::new();
    scratch.write("neutral.toml", include_str!("neutral.toml")).run("neutral.toml", "out", &[]);
    let yearly = scratch
        .table("out/timeseries.csv")
        .with("area", "bay")
        .filter("date", |date| date.ends_with("-10-01"));
    let changes = |plan| {
        let masses = yearly.with("plan", plan).numbers("reef_mass_kg_per_m2");
        masses.iter().map(|mass| mass / masses[0] - 1.0).collect::<Vec<_>>()
    };
    let [open, closed, neutral] = ["no action", "closed", "neutral"].map(changes);
    println!("the reef's mass each year:\nopen {open:.3?}\nclosed {closed:.3?}\nshell-neutral {neutral:.3?}");
    assert!(open[20] < -0.2 && closed[20] > 0.2);
    assert!(neutral.iter().all(|change| change.abs() < 0.05));
}

#[test]
fn marking_out_a_small_plot_does_not_change_how_its_reef_is_fished() {
    let bay = format!(
        "{FROZEN}[fleet]\nvessels = 5\nport = [{{ name = 'Dock', at = [-84.89, 29.715] }}]\n{}",
        reef("Bar", -84.895, "6 ha", &oysters(90, 50))
    );
    let plot = "[[zone]]\nname = 'Plot'\nwhere = { at = [-84.895, 29.71], area = '0.2 ha' }\n";
    let market = |scenario: &str, area| {
        run(scenario, &[]).1.with("area", area).with("date", "2020-07-01").sum("market_per_m2")
    };
    let whole = market(&bay, "Bar");
    assert!(whole < 48.0);
    assert_near(market(&format!("{bay}{plot}"), "Bar"), whole, 1e-3);
    assert!(market(&format!("{bay}{plot}"), "Plot") < 49.0);
    assert_near(market(&format!("{bay}{plot}[[rule]]\nzone = 'Plot'\nsanctuary = true"), "Plot"), 50.0, 1e-6);
}
