//! The search, its plausible sets, and the runs that draw from them.

use std::process::Stdio;
use std::time::Duration;

use crate::support::{Scratch, assert_near};
use crate::{BAY, QUADRATS, calibrate, surveyed};

const ONE: &str = "calibrate = { fit = ['growth.intake', 'mortality.adult_rate'], plausible = 4 }\n";

#[test]
fn known_parameters_are_recovered_from_a_simulated_survey() {
    let truth = [
        ("growth.intake", 1.3),
        ("mortality.adult_rate", 0.6),
        ("materials.shell.dissolution", 0.5),
        ("predation.rate", 100.0),
        ("larvae.per_egg", 0.9),
    ];
    let scratch = surveyed(&truth);
    let keys = truth.map(|(key, _)| format!("'{key}'")).join(", ");
    let more = format!("calibrate.fit = [{keys}, 'materials.concrete.surface']\n{QUADRATS}");
    let answer = calibrate(&scratch, &more, "out", &[]).done().json();
    let (found, sets) = (scratch.table("out/parameters.csv"), scratch.table("out/plausible.csv"));
    for (key, value) in truth {
        let [start, best, low, high] =
            ["start", "best", "low", "high"].map(|column| found.with("parameter", key).mean(column));
        println!("{key}: true {value}, started at {start}, found {best} ({low} to {high})");
        assert_near(best, value, 0.1);
        assert!((start / value - 1.0).abs() > 0.2 && low < best && best < high);
    }
    assert_eq!(answer["undetermined"], serde_json::json!(["materials.concrete.surface"]));
    assert!(answer["converged"] == true && sets.len() == 24 * 6);
    // No concrete is planted, so that parameter keeps the whole of its first spread, a factor of e.
    let concrete = sets.with("parameter", "materials.concrete.surface").numbers("value");
    let spread = (concrete.iter().map(|value| (value / 0.04).ln().powi(2)).sum::<f64>() / 24.0).sqrt();
    assert!((0.5..1.5).contains(&spread), "{spread}");
    assert!(scratch.read("out/report.html").contains("Survey: Rich"));
}

#[test]
fn a_parameter_that_moves_the_larvae_is_fitted_too() {
    let scratch = surveyed(&[("larvae.mortality", 0.2)]);
    let more = format!("calibrate = {{ fit = 'larvae.mortality', plausible = 0 }}\n{QUADRATS}");
    let answer =
        calibrate(&scratch, &more, "out", &["--no-report"]).done().says(&["follows them anew"]).json();
    assert_near(answer["parameters"][0]["best"].as_f64().unwrap(), 0.2, 0.05);
}

#[test]
fn what_is_withheld_changes_the_scores_and_not_the_fit() {
    let scratch = surveyed(&[("growth.intake", 1.3)]);
    let more = format!("{ONE}{QUADRATS}withhold = {{ from = 2022-01-01, sites = ['poor'] }}");
    let fair = calibrate(&scratch, &more, "fair", &["--no-report"]).done().json();
    let spoil = |line: &str| match line.contains("Poor") || line.starts_with("2022") {
        true => format!("{},9000,9000,9000,9000,9000\n", &line[..15]),
        false => format!("{line}\n"),
    };
    scratch.write("quadrats.csv", scratch.read("quadrats.csv").lines().map(spoil).collect::<String>());
    let spoilt = calibrate(&scratch, &more, "spoilt", &["--no-report"]).done().json();
    assert_eq!(scratch.read("fair/species.toml"), scratch.read("spoilt/species.toml"));
    // Five quantities; eight surveys of one reef, against four of it and twelve of the other.
    assert!(fair["fitted"] == 40 && fair["withheld"] == 80);
    assert!(fair["withheld_inside_90"].as_f64().unwrap() > 0.7 && spoilt["withheld_inside_90"] == 0.0);
    let seed = scratch.table("fair/scores.csv").with("part", "withheld").with("quantity", "seed_per_m2");
    assert!(seed.mean("error") < 1.2 && seed.mean("naive_error") > 2.0);
}

#[test]
fn a_killed_calibration_resumes_to_the_same_bytes_on_other_threads() {
    let scratch = surveyed(&[("growth.intake", 1.3)]);
    let more = format!("{ONE}{QUADRATS}");
    calibrate(&scratch, &more, "whole", &["--threads", "3"]).done();
    let arguments = ["calibrate", "fit.toml", "--out", "cut", "--threads", "1"];
    let mut child =
        scratch.command().args(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let kept = || std::fs::read_to_string(scratch.path("cut/trials.jsonl")).unwrap_or_default();
    while kept().lines().count() < 6 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    // One line is damaged, and the last is cut short.
    let trials = kept().replacen("\n[\"", "\n[\"7", 1) + "[\"Ab";
    scratch.write("cut/trials.jsonl", &trials);
    calibrate(&scratch, &more, "cut", &[]).refused(&["unfinished", "--resume"]);
    calibrate(&scratch, &more, "cut", &["--resume", "--seed", "2"])
        .refused(&["another scenario", "--overwrite"]);
    assert_eq!(kept(), trials);
    calibrate(&scratch, &more, "cut", &["--resume"]).done();
    scratch.assert_same_results("whole", "cut");
}

#[test]
fn two_scenarios_share_one_fit() {
    let scratch = surveyed(&[("growth.intake", 1.3)]);
    scratch.write("other.toml", format!("extends = 'bay.toml'\n{}", QUADRATS.replace("Survey", "Other")));
    let more = format!(
        "calibrate = {{ fit = 'growth.intake', with = 'other.toml', plausible = 0 }}\n{QUADRATS}withhold = true"
    );
    let answer = calibrate(&scratch, &more, "out", &["--no-report"]).done().json();
    assert!(answer["fitted"] == 120 && answer["withheld"] == 120);
    assert_near(answer["parameters"][0]["best"].as_f64().unwrap(), 1.3, 0.03);
}

#[test]
fn a_run_draws_each_replicate_but_the_first_from_the_plausible_sets() {
    let scratch = surveyed(&[("growth.intake", 1.3)]);
    calibrate(&scratch, &format!("{ONE}{QUADRATS}"), "fit", &["--no-report"]).done();
    let flags = ["--set", "species=fit/species.toml", "--set", "plausible=true", "--replicates", "5"];
    scratch.run("bay.toml", "out", &flags);
    let sorted = |file: &str| {
        let mut values = scratch.table(file).with("parameter", "growth.intake").numbers("value");
        values.sort_by(f64::total_cmp);
        values
    };
    let best = scratch.table("fit/parameters.csv").with("parameter", "growth.intake").mean("best");
    let mut drawn = sorted("out/parameters.csv");
    drawn.remove(drawn.iter().position(|&value| value == best).unwrap());
    assert_eq!(drawn, sorted("fit/plausible.csv"));
}

#[test]
fn a_drawn_value_acts_as_if_it_had_been_set() {
    let scratch = Scratch::new();
    scratch
        .write("own.toml", "extends = 'foveaux'\nmortality.adult_rate = { value = 0.1, plausible = [0.9] }");
    scratch.write("bay.toml", BAY.replace("plausible = false", "species = 'own.toml'"));
    let second = |out: &str, setting: &str| {
        scratch.run("bay.toml", out, &["--replicates", "2", "--set", setting]);
        scratch.table(&format!("{out}/timeseries.csv")).with("replicate", "2").sum("died")
    };
    let [drawn, set, best] =
        [("a", "plausible=true"), ("b", "parameters.mortality.adult_rate=0.9"), ("c", "plausible=false")]
            .map(|(out, setting)| second(out, setting));
    assert!(drawn == set && drawn > 1.5 * best);
}
