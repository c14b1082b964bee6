//! The agent budget and the cell size change noise and run time, and not the answer.
//! `--nocapture` prints the figures of docs/validation.md.

mod support;

use support::{Scratch, Table, assert_near, in_repository};

/// Insists that two runs give every plan the same stock and prevalence, to within 10%.
fn assert_alike(what: &str, one: &Table, other: &Table) {
    for plan in one.with("metric", "market_oysters").texts("plan") {
        let figure =
            |table: &Table, metric, column| table.with("plan", plan).with("metric", metric).sum(column);
        let moved = |metric, column| figure(other, metric, column) / figure(one, metric, column) - 1.0;
        let [market, dermo] = ["market_oysters", "dermo_prevalence"].map(|metric| moved(metric, "mean"));
        let gain = moved("market_oysters", "change");
        println!(
            "{what}, {plan}: market {:+.1}%, Dermo {:+.1}%, gain {:+.1}%",
            100.0 * market,
            100.0 * dermo,
            100.0 * gain
        );
        assert!(market.abs() < 0.1 && dermo.abs() < 0.1);
    }
}

fn assert_converged(scenario: &str, end: &str) {
    let scratch = Scratch::new();
    let run = |setting: &str| {
        scratch.run(scenario, "out", &["--overwrite", "--replicates", "2", "--set", end, "--set", setting]);
        scratch.table("out/summary.csv")
    };
    let usual = run("agents=30000");
    assert_alike("four times the agents", &usual, &run("agents=120000"));
    assert_alike("half the cell", &usual, &run("bay.cell=100 m"));
}

#[test]
#[ignore = "simulates the whole bay three times"]
fn four_times_the_agents_or_half_the_cell_hardly_moves_the_built_in_bay() {
    assert_converged("apalachicola", "end=2025-01-01");
}

#[test]
#[ignore = "needs the agency files of docs/apalachicola.md"]
fn four_times_the_agents_or_half_the_cell_hardly_moves_the_bay_of_the_agency_files() {
    assert_converged(in_repository("validation/apalachicola/bay.toml").to_str().unwrap(), "end=2012-01-01");
}

#[test]
fn patches_as_wide_as_a_reach_are_fewer_and_give_the_same_stock() {
    let scratch = Scratch::new();
    scratch.extend("bay.toml", "end = 2022-05-01\nagents = 1");
    let [(fine, cells), (wide, reaches)] = ["cell", "reach"].map(|patches| {
        let flags = ["--set", &format!("bay.patches={patches}"), "--set", "reef.0.where.area=60 ha"];
        let entities = scratch
            .spatfall(&[&["check", "bay.toml", "--json"], &flags[..]].concat())
            .done()
            .json()["oyster_entities"]
            .as_f64();
        scratch.run("bay.toml", patches, &flags);
        (
            scratch.table(&format!("{patches}/summary.csv")).with("metric", "live_oysters").sum("mean"),
            entities.unwrap(),
        )
    });
    assert!(reaches < 0.5 * cells);
    assert_near(wide, fine, 0.02);
}

#[test]
fn a_small_plot_has_the_same_mean_oyster_by_oyster_as_with_a_budget() {
    let scratch = Scratch::new();
    let [single, grouped] = ["all", "1000"].map(|agents| {
        scratch.run("plot", agents, &["--replicates", "24", "--set", &format!("agents={agents}")]);
        scratch.table(&format!("{agents}/summary.csv"))
    });
    for plan in single.with("metric", "market_oysters").texts("plan") {
        for metric in
            ["market_oysters", "mean_market_oysters", "live_oysters", "cultch_kg", "dermo_prevalence"]
        {
            let [single, grouped] =
                [&single, &grouped].map(|run| run.with("plan", plan).with("metric", metric).sum("mean"));
            println!(
                "{plan}, {metric}: {single} one by one, and {:+.1}% with a budget",
                100.0 * (grouped / single - 1.0)
            );
            assert_near(grouped, single, 0.05);
        }
    }
}
