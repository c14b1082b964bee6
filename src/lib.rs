//! An individual-based, spatial simulator of oyster reefs.
//!
//! [`load`] reads and checks a scenario, [`run`] compares its plans with no action and writes a
//! result folder, and [`render`] draws that folder's report.
//!
//! ```no_run
//! let scenario = spatfall::load("apalachicola", &["replicates=4"])?;
//! let comparison = spatfall::run(&scenario, &spatfall::RunOptions::new("results/bay"), &|_, _| {})?;
//! for plan in comparison.plans() {
//!     if let Some(row) = comparison.get(plan, "market_oysters") {
//!         println!("{plan}: {:?} more market oysters", row.change);
//!     }
//! }
//! spatfall::render("results/bay".as_ref())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// The commands, for the binary and the Python package. It is no part of the public interface.
#[doc(hidden)]
pub mod cli;
mod planner;

pub use spatfall_scenarios::{
    Comparison, InputError, Location, RunError, RunOptions, Scenario, SummaryRow, load, run,
};
pub use spatfall_viz::{Error as RenderError, render};
