//! What each format version stored still opens. Once a version is released, its folder in `stored/` never changes.

use crate::support::{Scratch, in_repository};

fn stored(version: &str) -> Scratch {
    let scratch = Scratch::new();
    for (name, bytes) in
        scratch.files(in_repository(&format!("tests/sturdy/stored/{version}")).to_str().unwrap())
    {
        scratch.write(&name, bytes);
    }
    scratch
}

#[test]
fn results_of_format_1_are_drawn() {
    let scratch = stored("format-1");
    let studies = ["evaluation", "site", "sweep", "calibrate"].map(|folder| (folder, "report.html"));
    for (folder, picture) in
        [("run", "animation.gif"), ("drift", "settlement.png")].into_iter().chain(studies)
    {
        scratch.spatfall(&["render", folder]).done();
        assert!(scratch.bytes(&format!("{folder}/{picture}")).len() > 1000);
    }
    assert!(scratch.read("run/report.html").contains("Stored in format 1"));
}

#[test]
fn a_scenario_and_a_checkpoint_of_format_1_go_on_with_the_months_that_were_done() {
    let scratch = stored("format-1");
    scratch.run("scenario.toml", "stopped", &["--resume"]);
    let resumed = &scratch.json("stopped/run.json")["resumed_from"];
    assert!(resumed["replicates"][0] == 1 && resumed["partial"][0]["date"] == "2020-07-01", "{resumed}");
    let [then, now] = ["run", "stopped"].map(|folder| scratch.table(&format!("{folder}/timeseries.csv")));
    for (replicate, date) in [("1", "2020-08-01"), ("2", "2020-07-01")] {
        let [then, now] = [&then, &now].map(|rows| rows.with("replicate", replicate).with("date", date));
        assert!(then.sum("harvested") > 0.0 && then.texts("seed_per_m2") == now.texts("seed_per_m2"));
    }
    assert!(
        scratch.table("stopped/ledger.csv").numbers("worst_daily_error").iter().all(|&error| error < 1e-5)
    );
}

#[test]
fn a_fitted_species_a_chosen_plan_and_the_trials_of_format_1_are_used() {
    let scratch = stored("format-1");
    scratch.run("scenario.toml", "fitted", &["--set", "species=calibrate/species.toml"]);
    let drawn = scratch.table("fitted/parameters.csv").with("parameter", "growth.intake").numbers("value");
    let fitted = scratch.read("calibrate/species.toml");
    assert!(drawn.len() == 2 && drawn.iter().all(|value| fitted.contains(&value.to_string())), "{drawn:?}");
    scratch.spatfall(&["check", "site/plan.toml"]).done();

    scratch.spatfall(&["sweep", "studies.toml", "--out", "stopped-sweep", "--resume", "--no-report"]).done();
    let [then, now] = ["sweep", "stopped-sweep"]
        .map(|folder| scratch.table(&format!("{folder}/sweep.csv")).with("point", "1"));
    assert_eq!(then.texts("mean"), now.texts("mean"));
}

#[test]
fn a_later_format_is_refused_by_its_number() {
    let scratch = stored("format-1");
    scratch.spatfall(&["check", "scenario.toml", "--set", "format=99"]).refused(&["99"]);
    scratch.write("run/run.json", scratch.read("run/run.json").replace("\"format\": 1", "\"format\": 99"));
    scratch.spatfall(&["render", "run"]).refused(&["format 99"]);
}
