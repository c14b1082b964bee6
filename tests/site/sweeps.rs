//! Sweeps.

use crate::support::{Outcome, Scratch, assert_near, code_blocks};

const ROCK: &str = "[[plan]]\nname = '=rock'\nplant = { where = { at = [-84.895, 29.705], area = '1 ha' }, date = 2020-05-01, \
                    material = 'limestone', amount = '100 L/m2', cost = '10 usd/m3' }\n";
const AMOUNT: &str = "plan.0.plant.amount";

fn sweep(scratch: &Scratch, more: &[&str]) -> Outcome {
    scratch
        .extend("bay.toml", ROCK)
        .spatfall(&[&["sweep", "bay.toml", "--out", "swept", "--json"], more].concat())
}

#[test]
fn each_point_of_a_grid_is_the_run_with_those_values() {
    let scratch = Scratch::new();
    sweep(&scratch, &["--vary", "water.salinity=12,24", "--vary", &format!("{AMOUNT}=10 L/m2..5 cm")]).done();
    let rows = scratch.table("swept/sweep.csv");
    let costs = rows.with("metric", "cost_usd").with("plan", "'=rock").numbers("mean");
    costs
        .iter()
        .zip([1.0, 2.0, 3.0, 4.0, 5.0].repeat(2))
        .for_each(|(usd, thousands)| assert_near(*usd, 1e3 * thousands, 1e-4));
    assert_eq!(costs.len(), 10);
    scratch.run("bay.toml", "one", &["--set", "water.salinity=24", "--set", &format!("{AMOUNT}=20 L/m2")]);
    let (point, run) = (
        rows.with("water.salinity", "24").with(&format!("{AMOUNT} (L/m2)"), "20"),
        scratch.table("one/summary.csv"),
    );
    for metric in ["market_oysters", "live_oysters", "cultch_kg"] {
        for column in ["mean", "change_high"] {
            assert_near(
                point.with("metric", metric).sum(column),
                run.with("metric", metric).sum(column),
                1e-6,
            );
        }
    }
    assert!(scratch.read("swept/report.html").contains("<svg"));
}

#[test]
fn the_indices_of_a_product_are_those_of_the_formula() {
    let scratch = Scratch::new();
    let (amount, price) = (format!("{AMOUNT}=0 L/m2..100 L/m2"), "plan.0.plant.cost=0 usd/m3..10 usd/m3");
    let keys = ["--vary", &amount, "--vary", price, "--vary", "seed=1..9", "--metric", "cost_usd"];
    sweep(
        &scratch,
        &[
            &keys[..],
            &["--method", "sobol", "--samples", "128", "--set", "end=2020-05-02", "--replicates", "1"],
        ]
        .concat(),
    )
    .done();
    // For the product of two even numbers from zero, each has 3/7 alone and 4/7 in all.
    let drivers = scratch.table("swept/drivers.csv").with("of", "change");
    for (column, exact) in [("first", 3.0 / 7.0), ("total", 4.0 / 7.0)] {
        let [low, high] = ["low", "high"].map(|end| drivers.numbers(&format!("{column}_{end}")));
        for key in 0..2 {
            assert!(
                (0.15..exact).contains(&low[key]) && (exact..0.85).contains(&high[key]),
                "{low:?} {high:?}"
            );
        }
        assert_eq!(drivers.numbers(column)[2], 0.0);
    }
    assert!(scratch.table("swept/sweep.csv").numbers("seed").iter().all(|seed| seed.fract() == 0.0));
}

#[test]
fn a_value_that_is_refused_is_named_before_any_point_is_run() {
    let scratch = Scratch::new();
    for (vary, words) in [
        ("water.salinity=10,900", &["with water.salinity=900", "too large"][..]),
        ("water.salinty=10..20", &["did you mean `salinity`"]),
        ("water.salinity=20..10", &["a least and a greatest"]),
        ("water.salinity", &["no values to take"]),
        ("water.salinity=10", &["two or more"]),
    ] {
        sweep(&scratch, &["--vary", vary]).refused(words);
        assert!(!scratch.path("swept").exists());
    }
    sweep(&scratch, &[]).refused(&["nothing to vary"]);
    sweep(&scratch, &["--vary", "seed=1,2", "--scheduler", "tcp://127.0.0.1:1"]).refused(&["Python package"]);
}

#[test]
fn the_manuals_sweep_runs_by_every_method_and_names_stay_text() {
    let scratch = Scratch::new();
    scratch.write("study.toml", &code_blocks("docs/sweeps.md", "toml")[0]);
    for (method, points) in [("latin", 3), ("morris", 12)] {
        let flags = [
            "--method",
            method,
            "--samples",
            "3",
            "--out",
            method,
            "--json",
            "--set",
            "end=2020-07-01",
            "--set",
            "agents=100",
        ];
        assert_eq!(
            scratch.spatfall(&[&["sweep", "study.toml"], &flags[..]].concat()).done().json()["points"],
            points
        );
    }
    sweep(&scratch, &["--vary", "name=<script>,=SUM(A1)"]).done();
    assert!(
        !scratch.read("swept/report.html").contains("<script>")
            && scratch.read("swept/sweep.csv").contains(",'=SUM(A1),")
    );
}
