//! Many runs of a scenario for one question.

mod calibrate;
mod evaluate;

pub use calibrate::{Calibrated, Calibrating, TRIALS, calibrate};
pub use evaluate::{evaluate, evaluation_files};
