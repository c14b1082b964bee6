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
mod parcel;
mod recipe;
mod run;
mod scenario;
mod siting;
mod study;
mod sweep;

pub use document::Saved;
pub use error::{InputError, Location};
pub use examples::Example;
pub use load::{load, load_calibration, load_drift, material_name};
pub use observation::{Calibration, Observation, Observed, Probe, Quantity, Unknown};
pub use overview::Overview;
pub use parcel::{Mirror, pack};
pub use recipe::{Purpose, Recipe};
pub use run::drift::{Drifted, Fates, SourceFates, drift, drift_size};
pub use run::maps::CellMap;
pub use run::{
    Comparison, Elsewhere, Estimate, FolderLock, RunError, RunOptions, SummaryRow, Take, decode, encode,
    estimate, metric_names, run, run_on, write_preview,
};
pub use scenario::{Evaluation, Scenario};
pub use siting::{Benefit, Bottom, Candidate, Siting, Treatment, Valuing};
pub use study::Study;
pub use sweep::{Design, Factor, Levels, Sweep};
