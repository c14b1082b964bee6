//! From a scenario file to a checked world, and from that to a result folder.
//!
//! `document/` holds the scenario as written, `load/` checks it section by section, and `run/`
//! simulates it and writes the results.

mod account;
#[cfg(test)]
#[path = "../../validation/apalachicola/water/mod.rs"]
mod apalachicola_water;
mod document;
mod error;
mod examples;
mod figures;
mod load;
mod observation;
mod overview;
mod run;
mod scenario;
mod study;

pub use error::{InputError, Location};
pub use examples::Example;
pub use load::{load, load_calibration, load_drift};
pub use observation::{Calibration, Observation, Observed, Probe, Quantity, Unknown};
pub use overview::Overview;
pub use run::drift::{Drifted, Fates, SourceFates, drift, drift_size};
pub use run::{
    Comparison, Estimate, FolderLock, RunError, RunOptions, SummaryRow, estimate, run, write_preview,
};
pub use scenario::{Evaluation, Scenario};
pub use study::Study;
