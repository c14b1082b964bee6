//! Drills build up in salty water, gather on oysters, and are sated by a rich reef.

mod support;

use support::reefs::{FROZEN, oysters, reef, run};
use support::{Table, assert_near};

/// Two months of two reefs, with only the predators at work and these of their parameters.
fn two_reefs(water: &str, parameters: &[&str]) -> Table {
    // An oyster of 76 mm has a gram of tissue.
    let reefs =
        reef("Poor", -84.895, "1 ha", &oysters(76, 10)) + &reef("Rich", -84.885, "1 ha", &oysters(76, 90));
    let usual = [
        "method=salinity",
        "year_to_year=0",
        "drills=20",
        "least_salinity=10",
        "full_salinity=30",
        "refuge=0",
    ];
    let flags: Vec<String> =
        usual.iter().chain(parameters).map(|set| format!("--set=parameters.predation.{set}")).collect();
    run(&format!("{FROZEN}{water}\n{reefs}"), &flags.iter().map(String::as_str).collect::<Vec<_>>()).1
}

#[test]
fn drills_gather_where_there_are_oysters() {
    let rows = two_reefs("water.salinity = 20", &["rate=0", "resident_share=0.2", "gathering_prey=10"]);
    let drills = |reef| rows.with("area", reef).with("date", "2020-07-01").sum("drills_per_m2");
    assert_near(drills("Poor"), 20.0 * 0.5 * (0.2 + 0.8 * 0.5), 1e-5);
    assert_near(drills("Rich"), 20.0 * 0.5 * (0.2 + 0.8 * 0.9), 1e-5);
}

#[test]
fn a_rich_reef_loses_a_smaller_share_than_a_poor_one() {
    let parameters =
        ["rate=0.01", "resident_share=1", "satiating_prey=10", "prey_height=76", "least_prey_height=0"];
    let rows = two_reefs("water.salinity = 30", &parameters);
    let share = |reef, oysters: f64| rows.with("area", reef).sum("died_predators") / (oysters * 1e4);
    let alone = 0.01 * 0.5 * 61.0 / 365.25;
    assert_near(share("Poor", 10.0), alone / 2.0, 0.02);
    assert_near(share("Rich", 90.0), alone / 10.0, 0.1);
}

#[test]
fn drills_come_and_go_each_at_their_own_pace() {
    let scratch = support::Scratch::new();
    for (before, after, drills) in
        [(10, 30, 20.0 * (1.0 - (-0.3_f64).exp())), (30, 10, 20.0 * (-1.5_f64).exp())]
    {
        let days = (1..=31)
            .map(|day| format!("2020-05-{day:02},{before}\n"))
            .chain((1..=30).map(|day| format!("2020-06-{day:02},{after}\n")));
        scratch.write("sonde.csv", format!("date,salinity\n{}", days.collect::<String>()));
        let water = format!(
            "water.station = [{{ name = 'Sonde', at = [-84.89, 29.71], file = '{}' }}]",
            scratch.path("sonde.csv").display()
        );
        let rows = two_reefs(&water, &["rate=0", "resident_share=1", "arrival=100", "departure=20"]);
        assert_near(rows.with("area", "Rich").with("date", "2020-07-01").sum("drills_per_m2"), drills, 1e-4);
    }
}
