//! The water as a user meets it: gaps, time zones, the fit to stations, and changed futures.

mod support;

use jiff::ToSpan;
use jiff::civil::date;
use support::{SMALL_BAY, Scratch, assert_near, code_blocks, in_repository};

const CIRCULATION: &str = r#"inlet = [{ name = "Pass", at = [-84.89, 29.70], width = "600 m" }]
river = [{ name = "Creek", at = [-84.89, 29.72], file = "gauge.csv" }]
station = [{ name = "Sonde", at = [-84.89, 29.71], file = "sonde.csv" }]"#;

/// A table with a row for each of some days from the start of 2020.
fn daily(heading: &str, days: usize, value: impl Fn(f64) -> f64) -> String {
    let dates = date(2020, 1, 1).series(1.day()).take(days).zip(0_u16..);
    dates.fold(format!("date,{heading}\n"), |text, (date, day)| {
        text + &format!("{date},{:.2}\n", value(day.into()))
    })
}

/// The small bay with a gauged river, an inlet and a sonde, as `estuary.toml`.
fn estuary() -> Scratch {
    let (scratch, flow) = (Scratch::new(), |day: f64| 20.0 + 10.0 * (day / 30.0).sin());
    scratch.write("gauge.csv", daily("discharge_m3_s", 366, flow));
    scratch.write("sonde.csv", daily("salinity", 366, |day| 35.0 * (-flow(day) / 40.0).exp()));
    scratch.write("estuary.toml", SMALL_BAY.replace("salinity = 18", CIRCULATION));
    scratch
}

/// A column's mean at the reef over June 2020.
fn in_june(scratch: &Scratch, scenario: &str, column: &str, settings: &[&str]) -> f64 {
    let settings = settings.iter().flat_map(|setting| ["--set", setting]);
    scratch.run(scenario, "out", &settings.chain(["--overwrite", "--replicates", "1"]).collect::<Vec<_>>());
    scratch
        .table("out/timeseries.csv")
        .with("area", "Bar")
        .filter("date", |date| date.ends_with("07-01"))
        .mean(column)
}

fn station(file: &str, more: &str) -> String {
    format!("water.station = [{{ name = 'Sonde', at = [-84.89, 29.71], file = '{file}'{more} }}]")
}

#[test]
fn a_river_is_inferred_from_salinity_after_its_record_ends() {
    // The sonde is an exact line in the logarithm of the flow, and the gauge stops after 500 days.
    let (scratch, flow) = (estuary(), |day: f64| 20.0 * (day / 60.0).sin().exp());
    scratch.write("sonde.csv", daily("salinity", 700, |day| 40.0 - 7.0 * flow(day).ln()));
    let rule = "[fleet]\nvessels = 3\nport = [{ name = 'Dock', at = [-84.89, 29.715] }]\n[[rule]]\nclose_above = '30 m3/s'";
    scratch.write(
        "late.toml",
        format!(
            "extends = 'estuary.toml'\nstart = 2021-05-01\nend = 2021-12-01\nwater.mixing = '20 m2/s'\n{rule}"
        ),
    );
    let trips = |days: usize, out: &str| {
        scratch.write("gauge.csv", daily("discharge_m3_s", days, flow));
        let outcome = scratch.run(
            "late.toml",
            out,
            &["--set", "water.river.0.fill=salinity", "--set", "fleet.price=3 usd"],
        );
        (scratch.table(&format!("{out}/fleet.csv")).numbers("trips"), outcome)
    };
    let ((measured, _), (inferred, outcome)) = (trips(700, "measured"), trips(500, "inferred"));
    outcome.says(&["inferred 200 days between 2021-05-15 and 2021-11-30"]);
    // The flow passes 30 m3/s until day 540, so the fleet starts in late June only if the flow is right.
    assert!(
        measured == inferred && measured[0] == 0.0 && measured[1] < 0.5 * measured[2],
        "{measured:?} {inferred:?}"
    );
    scratch.write("sonde.csv", daily("salinity", 700, |day| 7.0 * flow(day).ln()));
    scratch
        .spatfall(&["check", "late.toml", "--set", "water.river.0.fill=salinity"])
        .refused(&["2021-05-15", "neither read nor inferred"]);
}

#[test]
fn ten_days_of_forcing_do_not_drive_twenty_unless_repeating_is_asked_for() {
    let scratch = Scratch::new();
    scratch.write("short.csv", daily("salinity", 10, |day| 10.0 + day));
    let dates = "start = 2020-01-01\nend = 2020-01-21\n";
    scratch.extend("short.toml", &(dates.to_owned() + &station("short.csv", "")));
    scratch.spatfall(&["run", "short.toml", "--out", "out"]).refused(&[
        "short.csv",
        "2020-01-11",
        "2020-01-20",
        "repeat",
    ]);
    assert!(!scratch.path("out").exists());
    scratch.extend("short.toml", &(dates.to_owned() + &station("short.csv", ", fill = 'repeat'")));
    scratch.run("short.toml", "out", &[]).says(&["repeats"]);
    assert_near(scratch.table("out/timeseries.csv").with("date", "2020-01-21").mean("salinity"), 14.5, 1e-4);
}

#[test]
#[ignore = "needs the agency files of docs/apalachicola.md"]
fn the_agency_buoys_gap_of_144_days_is_refused_unless_a_fill_is_stated() {
    let scratch = Scratch::new();
    let buoy = in_repository("../shared/data/formats/sondes/ndbc_ocean_potomac_2015.txt");
    let buoy = buoy.to_str().unwrap();
    // The count and the means are those that pandas finds.
    let read = scratch.spatfall(&["inspect", buoy, "--json"]).done().json();
    assert_eq!(read["variables"]["salinity"]["count"], 4852);
    assert_near(read["variables"]["salinity"]["mean"].as_f64().unwrap(), 15.9375, 1e-5);
    assert_near(read["variables"]["temperature_c"]["mean"].as_f64().unwrap(), 17.5942, 1e-5);
    let scenario = |more| format!("start = 2015-01-01\nend = 2016-01-01\n{}", station(buoy, more));
    scratch.extend("buoy.toml", &scenario(""));
    scratch.spatfall(&["check", "buoy.toml"]).refused(&[
        "ndbc_ocean_potomac_2015.txt",
        "2015-02-16",
        "2015-07-08",
    ]);
    scratch.extend("buoy.toml", &scenario(", use = 'salinity', fill = 'interpolate'"));
    scratch.spatfall(&["check", "buoy.toml"]).done().says(&["straight", "2015-02-16"]);
}

#[test]
fn a_sondes_zone_moves_its_days_and_the_machines_does_not() {
    let scratch = Scratch::new();
    // 18:00 in Central time is midnight in UTC.
    let rows = "2020-05-01 12:00,10\n2020-05-01 17:45,10\n2020-05-01 18:00,30\n2020-05-02 12:00,30";
    scratch.write("sonde.csv", format!("DateTimeStamp,Sal\n{rows}"));
    scratch
        .extend("zoned.toml", &format!("end = 2020-05-02\n{}", station("sonde.csv", ", time_zone = 'CST'")));
    let results = ["UTC0", "NZST-12", "HST10"].map(|zone| {
        let arguments = ["run", "zoned.toml", "--out", zone, "--no-report"];
        assert!(scratch.command().env("TZ", zone).args(arguments).output().unwrap().status.success());
        scratch.bytes(&format!("{zone}/timeseries.csv"))
    });
    assert!(results[0] == results[1] && results[0] == results[2]);
    assert_near(scratch.table("UTC0/timeseries.csv").with("date", "2020-05-02").mean("salinity"), 10.0, 1e-6);
}

#[test]
fn gaps_in_oxygen_stop_a_run_only_if_it_was_asked_for() {
    let scratch = Scratch::new();
    scratch.write("salt.csv", daily("sal", 366, |_| 20.0)).write("air.csv", daily("do_mgl", 130, |_| 6.0));
    let sonde = |more: &str| station("FILES", more).replace("'FILES'", "['salt.csv', 'air.csv']");
    scratch.extend("bay.toml", &sonde("")).spatfall(&["check", "bay.toml"]).done().says(&["oxygen", "left"]);
    scratch.extend("bay.toml", &sonde(", use = ['salinity', 'oxygen']"));
    scratch.spatfall(&["check", "bay.toml"]).refused(&["oxygen", "2020-05-10"]);
}

#[test]
fn a_days_passive_drift_needs_no_salinity_of_its_own_and_gets_the_runs_fit() {
    let scratch = estuary();
    scratch.write("sonde.csv", scratch.read("sonde.csv").split("2020-09-01").next().unwrap());
    let drift = "drift = { duration = '1 d', behaviour = 'passive', release = [{ at = [-84.89, 29.71], time = 2020-11-01T00:00:00Z, count = 1 }] }";
    scratch.write("drift.toml", format!("extends = 'estuary.toml'\n{drift}"));
    let fit = |scenario: spatfall::Scenario| {
        scenario.notes().iter().find(|note| note.starts_with("fitted")).cloned().unwrap()
    };
    let of_run = fit(spatfall::load(scratch.path("drift.toml"), &[]).unwrap());
    assert!(of_run.contains("2020-01-01 to 2020-08-31") && of_run.contains("mixing = "), "{of_run}");
    assert_eq!(of_run, fit(spatfall_scenarios::load_drift(scratch.path("drift.toml"), &[]).unwrap()));
}

#[test]
fn a_drought_salts_a_reef_beside_a_station_and_a_freshet_freshens_it() {
    let scratch = estuary();
    let salinity = |change: &[&str]| in_june(&scratch, "estuary.toml", "salinity", change);
    let usual = salinity(&[]);
    assert!(salinity(&["water.change.flow={ scale = 0.3 }"]) > usual + 3.0);
    assert!(
        salinity(&["water.change.freshet={ from = '1 month', until = '2 month', extra = '300 m3/s' }"])
            < usual - 10.0
    );
    assert!(salinity(&["water.change.sea_level='50 cm'"]) > usual + 1.0);
    let resampled =
        ["start=2036-01-01", "end=2037-01-01", "water.change.resample={ first = 2020, last = 2020 }"];
    assert_eq!(salinity(&resampled), salinity(&["start=2020-01-01", "end=2021-01-01"]));
}

#[test]
fn warming_in_fahrenheit_is_a_difference() {
    let scratch = Scratch::new();
    let temperature = |warming: &str| {
        in_june(&scratch, "small-bay.toml", "temperature_c", &[&format!("water.change.warming={warming}")])
    };
    assert_near(temperature("'3.6 F'"), 27.0, 1e-5);
    assert_near(temperature("{ by = '0.18 F/d', from = 2020-06-01 }"), 26.5, 1e-5);
}

#[test]
fn a_fault_in_a_change_the_wind_or_the_fit_is_refused_at_its_place() {
    let scratch = estuary();
    for (scenario, setting, words) in [
        ("small-bay.toml", "water.change.flow={ scale = 0.5 }", "no river to change"),
        ("small-bay.toml", "water.mixing=fit", "there is no inlet"),
        ("small-bay.toml", "water.change.warming='2 m'", "a step or a rate"),
        ("small-bay.toml", "water.change.warming='1 C/d'", "the warming is"),
        ("small-bay.toml", "water.change.sea_level=0.3", "with its unit"),
        ("small-bay.toml", "water.change.sea_level='-30 cm'", "the rise of the sea"),
        (
            "small-bay.toml",
            "water.change.storm={ date = '1 d', silt = '1 cm', where = { at = [-84, 29], area = '1 ha' } }",
            "the storm",
        ),
        ("small-bay.toml", "water.wind={ speed = '5 m/s' }", "`direction` is missing"),
        ("small-bay.toml", "water.wind={ speed = 5, direction = 90 }", "unit"),
        ("estuary.toml", "water.change.flow={ river = 'Creak', scale = 0.5 }", "no river \"Creak\""),
        (
            "estuary.toml",
            "water.change.flow={ scale = 0.5, from = '9 d', until = '9 d' }",
            "not after its start",
        ),
        (
            "estuary.toml",
            "water.change.resample={ first = 2019, last = 2020 }",
            "from 2019-01-01 to 2019-12-31",
        ),
    ] {
        let Err(error) = spatfall::load(scratch.path(scenario), &[setting]) else {
            panic!("{setting} was accepted")
        };
        assert!(error.message().contains(words) && error.location().is_some(), "{setting}: {error}");
    }
    for (setting, words) in [
        ("water.change.storm={ date = 2021-01-01, silt = '1 cm' }", "outside the run"),
        ("water.change.resample={ first = 2019, last = 2020 }", "has no effect"),
        ("water.change.sea_level='30 cm'", "neither currents nor salinity"),
    ] {
        let scenario = spatfall::load(scratch.path("small-bay.toml"), &[setting]).unwrap();
        assert!(scenario.warnings().iter().any(|warning| warning.contains(words)), "{setting}");
    }
}

#[test]
fn every_scenario_on_the_page_of_futures_is_accepted() {
    let scratch = estuary();
    let blocks = code_blocks("docs/futures.md", "toml");
    assert!(blocks.len() > 3);
    for block in blocks {
        scratch.write("block.toml", format!("extends = 'estuary.toml'\n{block}"));
        if let Err(error) = spatfall::load(scratch.path("block.toml"), &[]) {
            panic!("{error}");
        }
    }
}
