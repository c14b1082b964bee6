//! Many runs of a scenario for one question.

mod calibrate;
mod evaluate;
mod findings;
mod site;
mod sketch;
mod statistics;
mod sweep;
mod work;

pub use calibrate::calibrate;
pub use evaluate::evaluate;
pub use findings::Findings;
pub use site::{site, suitability_maps};
pub use sketch::Sketchbook;
pub use sweep::sweep;
pub use work::{Cluster, Outpost, TRIALS, Working, run_on_cluster};
