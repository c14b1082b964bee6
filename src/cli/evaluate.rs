//! `spatfall evaluate`: each plan's risks, against reference points found by simulation.

use clap::Args;
use spatfall_studies::evaluate;

use super::study::Common;
use super::{Console, Failure};

#[derive(Args)]
pub struct Evaluate {
    #[command(flatten)]
    common: Common,
}

impl Evaluate {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let scenario = self.common.chosen.load()?;
        self.common.conduct(console, "evaluation", &[&scenario], |how| evaluate(&scenario, how))
    }
}
