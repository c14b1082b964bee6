//! `spatfall calibrate`: parameters fitted to observations, and the model scored on those that were withheld.

use clap::Args;
use spatfall_scenarios::{Purpose, Study, load_calibration};
use spatfall_studies::calibrate;

use super::study::Common;
use super::{Console, Failure};

/// The keys of `--set` that also change the scenarios in `calibrate.with`.
const SHARED: [&str; 5] = ["species", "parameters", "plausible", "seed", "replicates"];

#[derive(Args)]
pub struct Calibrate {
    #[command(flatten)]
    common: Common,
    /// Fit nothing, and score the species as it is
    #[arg(long)]
    score: bool,
}

impl Calibrate {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let (main, overrides) =
            (self.common.chosen.load_for(Purpose::Calibrate, Vec::new())?, self.common.chosen.overrides());
        let is_shared =
            |set: &&str| set.split(['.', '=']).next().is_some_and(|key| SHARED.contains(&key.trim()));
        let shared: Vec<&str> = overrides.iter().map(String::as_str).filter(is_shared).collect();
        let others = Study(&main).calibration().with.iter().map(|path| load_calibration(path, &shared));
        let others = others.collect::<Result<Vec<_>, _>>()?;
        let scenarios = Vec::from_iter([&main].into_iter().chain(&others));
        self.common.conduct(console, "calibration", &scenarios, |how| calibrate(&scenarios, self.score, how))
    }
}
