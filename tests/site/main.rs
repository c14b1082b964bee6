//! `spatfall site` and `spatfall sweep`, through the command.
#![allow(clippy::unwrap_used, reason = "a helper that fails should fail its test")]

mod choosing;
mod limits;
#[path = "../support/mod.rs"]
mod support;
mod sweeps;

use support::{Outcome, Scratch};

fn strait() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("bay.toml", include_str!("bay.toml"));
    scratch.write("fresh.csv", include_str!("fresh.csv")).write("salt.csv", include_str!("salt.csv"));
    scratch
}

/// Sites the strait with some overrides.
fn site(scratch: &Scratch, out: &str, sets: &[&str]) -> Outcome {
    let sets = sets.iter().flat_map(|set| ["--set", set]);
    scratch.spatfall(&Vec::from_iter(
        ["site", "bay.toml", "--json", "--no-report", "--out", out].into_iter().chain(sets),
    ))
}
