//! Reads and checks a result folder. Plans are numbered as in `run.json`, with no action as 0.

mod areas;
mod bay;
mod connectivity;
mod ledger;
mod run;
mod scenes;
mod sizes;
mod success;
mod summary;
mod table;
mod timeseries;

use std::path::Path;

pub use areas::{Area, AreaKind, chosen_sites};
pub use bay::{Bay, Grid, History};
pub use connectivity::{Recruits, name_in, settled_by_reef};
pub use ledger::ShellBudget;
pub use run::{Place, PlaceKind, Run};
pub use scenes::{CloseUp, Reel, Scene, Sight};
pub use sizes::Sizes;
pub use success::Success;
pub use summary::{Metric, Outcome, Summary, UnitCost};
pub use table::Table;
pub use timeseries::{BAY, Row, TimeSeries};

use crate::Error;

/// Everything that the pictures show.
pub struct Results {
    pub run: Run,
    pub bay: Bay,
    pub history: History,
    pub summary: Summary,
    pub series: TimeSeries,
    pub sizes: Sizes,
    pub recruits: Recruits,
    pub success: Vec<Success>,
    pub shell: Vec<ShellBudget>,
}

impl Results {
    pub fn read(folder: &Path, run: Run) -> Result<Self, Error> {
        if !run.complete {
            let reason = "the run has not finished (`spatfall run --resume` takes it up again)";
            return Err(Error::read(&folder.join(Run::FILE), reason));
        }
        let (bay, history) = Bay::read_with_history(folder, &run)?;
        let (summary, series) = (Summary::read(folder, &run)?, TimeSeries::read(folder, &run)?);
        let recruits = Recruits::read(folder, &run, &bay.areas)?;
        let success = success::read(folder, &run, &bay.areas)?;
        Ok(Self {
            shell: ledger::read(folder, &run)?,
            recruits,
            success,
            bay,
            history,
            summary,
            sizes: Sizes::read(folder, &run, &series)?,
            series,
            run,
        })
    }

    /// The head of the ranking, if there is any plan.
    pub fn best_plan(&self) -> Option<usize> {
        self.summary.ranking().first().copied()
    }
}
