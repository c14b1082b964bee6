//! `spatfall calibrate`, on surveys that were simulated with known parameters.
#![allow(clippy::unwrap_used, reason = "a helper that fails should fail its test")]

mod fitting;
mod observations;
mod refusals;
#[path = "../support/mod.rs"]
mod support;

use rand::RngExt;
use spatfall_environment::Luck;
use support::{Outcome, Scratch};

/// Two reefs over three average years.
const BAY: &str = include_str!("bay.toml");
const QUADRATS: &str = "[[observed]]\nname = 'Survey'\nfile = 'quadrats.csv'\nsite = 'site'\nquadrat = '0.25 m2'\n\
    measures = { spat = 'spat', seed = 'seed', market = 'market', boxes = 'boxes', cultch = 'cultch_kg' }\n";
const COLUMNS: [&str; 5] =
    ["spat_per_m2", "seed_per_m2", "market_per_m2", "boxes_per_m2", "cultch_kg_per_m2"];

/// A folder with the bay, and ten quadrats from each reef each quarter, each out by up to half.
fn surveyed(truth: &[(&str, f64)]) -> Scratch {
    let scratch = Scratch::new();
    let settings: Vec<String> =
        truth.iter().map(|(key, value)| format!("--set=parameters.{key}={value}")).collect();
    scratch.write("bay.toml", BAY).run(
        "bay.toml",
        "truth",
        &settings.iter().map(String::as_str).collect::<Vec<_>>(),
    );
    let rows = scratch.table("truth/timeseries.csv").filter("area", |area| area != "bay");
    let rows = rows.filter("date", |date| ["02", "05", "08", "11"].contains(&&date[5..7]));
    let (mut text, mut luck) = ("date,site,spat,seed,market,boxes,cultch_kg\n".to_owned(), Luck::new(1, 0));
    let columns = COLUMNS.map(|column| rows.numbers(column));
    for (row, (date, site)) in rows.texts("date").into_iter().zip(rows.texts("area")).enumerate() {
        for _ in 0..10 {
            let found = columns
                .each_ref()
                .map(|column| format!("{:.3}", 0.25 * column[row] * luck.random_range(0.5..1.5)));
            text += &format!("{date},{site},{}\n", found.join(","));
        }
    }
    scratch.write("quadrats.csv", text);
    scratch
}

/// Calibrates the bay with some more text, into `out`.
fn calibrate(scratch: &Scratch, more: &str, out: &str, flags: &[&str]) -> Outcome {
    scratch.write("fit.toml", format!("extends = 'bay.toml'\n{more}"));
    scratch.spatfall(&[&["calibrate", "fit.toml", "--out", out, "--json"], flags].concat())
}
