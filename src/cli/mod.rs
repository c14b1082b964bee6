//! The commands, one to a file, and the flags that they share.

mod assess;
mod assess_folder;
mod calibrate;
mod check;
mod console;
mod drift;
mod entry;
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
mod serve;
mod signals;
mod site;
mod study;
mod sweep;
mod table;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};
use spatfall_scenarios::{Purpose, Recipe};
use spatfall_studies::Cluster;

use crate::Scenario;

use console::Console;
pub use entry::{Caller, call, main};
use failure::Failure;

const FIRST_STEPS: &str = "\
First steps:
  spatfall run apalachicola    compare plantings on the built-in bay
  spatfall new my-bay          write a scenario of your own to edit

Exit status: 0 done, 2 bad input or usage, 1 anything else.";

/// Simulates oyster reefs, and compares plans to restore or manage them with no action.
#[derive(Parser)]
#[command(name = "spatfall", version, after_help = FIRST_STEPS)]
struct Arguments {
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
enum Command {
    /// Compare each plan with no action, and write the results, a report and an animation
    Run(run::Run),
    /// Choose where to plant, how much and of what, for a budget
    Site(site::Site),
    /// Run a scenario over many values of some keys, and find which of them drive the answer
    Sweep(sweep::Sweep),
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
    /// Open a page on this machine, to draw plantings and closures on the bay and compare them
    Serve(serve::Serve),
    /// Write a commented scenario to edit, with its inputs
    New(new::New),
    /// Read a scenario, say what was understood, estimate the run and draw a map
    Check(check::Check),
    /// Say what is read from one input file
    Inspect(inspect::Inspect),
    /// Draw the report, map and animations of a result folder again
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

/// How long work is shared out, and picked up again.
#[derive(Args)]
struct Labour {
    /// Go on from the work already done, or start over if there is none
    #[arg(long)]
    resume: bool,
    /// Simulate on the workers of a Dask scheduler; needs the command of the Python package
    #[arg(long, value_name = "ADDRESS")]
    scheduler: Option<String>,
}

impl Labour {
    fn cluster<'a>(&self, console: Console<'a>) -> Result<Option<&'a dyn Cluster>, Failure> {
        let Some(address) = &self.scheduler else { return Ok(None) };
        let cluster = console.cluster.ok_or_else(|| {
            let help = "use the `spatfall` that the Python package installs; docs/python.md shows how";
            Failure::bad_input("this build of spatfall cannot use Dask".to_owned(), help)
        })?;
        cluster.connect(address).map_err(|error| Failure::other(error, "")).map(|()| Some(cluster))
    }
}

impl Chosen {
    /// Loads it for a study, with some more overrides.
    fn load_for(&self, purpose: Purpose, more: Vec<String>) -> Result<Scenario, Failure> {
        Ok(Recipe::new(purpose, &self.scenario, &[self.overrides(), more].concat()).load(None)?)
    }

    fn load(&self) -> Result<Scenario, Failure> {
        self.load_for(Purpose::Run, Vec::new())
    }

    /// `--set`, and then the other flags in its form.
    fn overrides(&self) -> Vec<String> {
        let seed = self.seed.map(|seed| format!("seed={seed}"));
        let replicates = self.replicates.map(|count| format!("replicates={count}"));
        self.set.iter().cloned().chain(seed).chain(replicates).collect()
    }
}
