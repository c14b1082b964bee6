//! The commands, one to a file, and the flags that they share.

mod assess;
mod assess_folder;
mod calibrate;
mod check;
mod console;
mod drift;
mod evaluate;
mod failure;
mod figures;
mod folders;
mod inspect;
mod new;
mod progress;
mod render;
mod reproduce;
mod run;
mod signals;
mod table;

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, value_parser};
use spatfall::{InputError, Scenario};

pub use console::Console;
pub use failure::Failure;

const FIRST_STEPS: &str = "\
First steps:
  spatfall run apalachicola    compare plantings on the built-in bay
  spatfall new my-bay          write a scenario of your own to edit

Exit status: 0 done, 2 bad input or usage, 1 anything else.";

/// Simulates oyster reefs, and compares plans to restore or manage them with no action.
#[derive(Parser)]
#[command(name = "spatfall", version, after_help = FIRST_STEPS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON document on standard output
    #[arg(long, global = true, help_heading = "Shared options")]
    pub json: bool,
    /// Print only warnings and errors
    #[arg(long, short, global = true, help_heading = "Shared options")]
    pub quiet: bool,
    /// Threads to use; the results are the same for any number [default: one for each core]
    #[arg(long, global = true, help_heading = "Shared options", value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compare each plan with no action, and write the results, a report and an animation
    Run(run::Run),
    /// Follow larvae or passive particles alone: their fates, tracks, settlement and connectivity
    Drift(drift::Drift),
    /// Fit parameters to surveys and landings, and score the model on what was withheld
    Calibrate(calibrate::Calibrate),
    /// Judge each plan's rules against a tolerance of risk, and find each zone's Fmsy, Nmsy and Emsy
    Evaluate(evaluate::Evaluate),
    /// Run one published stock model, on its own inputs or on yours
    Assess(assess::Assess),
    /// Set the published models' figures beside ours
    Reproduce(reproduce::Reproduce),
    /// Write a commented scenario to edit, with its inputs
    New(new::New),
    /// Read a scenario, say what was understood, estimate the run and draw a map
    Check(check::Check),
    /// Say what is read from one input file
    Inspect(inspect::Inspect),
    /// Draw the report, map and animation of a result folder again
    Render(render::Render),
}

/// A scenario, and the changes made to it on the command line.
#[derive(Args)]
struct Chosen {
    /// A TOML file, or a bundled example: apalachicola, delaware, foveaux, louisiana, mobile, plot or rotation
    scenario: PathBuf,
    /// The seed of the random numbers, in place of the scenario's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The number of replicates, in place of the scenario's
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=10_000))]
    replicates: Option<u32>,
    /// Change one value, as in --set bay.cell="100 m" (repeatable)
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

/// Where a command's results go.
#[derive(Args)]
struct Output {
    /// The folder for the results [default: a new one under results/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the tables and data only, with no report or pictures
    #[arg(long)]
    no_report: bool,
    /// Replace the results already in --out
    #[arg(long)]
    overwrite: bool,
}

impl Chosen {
    fn load(&self) -> Result<Scenario, Failure> {
        self.load_with(|path, overrides| spatfall::load(path, overrides))
    }

    fn load_with(
        &self,
        load: fn(&Path, &[&str]) -> Result<Scenario, InputError>,
    ) -> Result<Scenario, Failure> {
        Ok(load(&self.scenario, &self.overrides().iter().map(String::as_str).collect::<Vec<_>>())?)
    }

    /// `--set`, and then the other flags in its form.
    fn overrides(&self) -> Vec<String> {
        let seed = self.seed.map(|seed| format!("seed={seed}"));
        let replicates = self.replicates.map(|count| format!("replicates={count}"));
        self.set.iter().cloned().chain(seed).chain(replicates).collect()
    }
}
