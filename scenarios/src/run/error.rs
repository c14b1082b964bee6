//! Why a run did not finish.

use std::fmt::Display;
use std::path::Path;

use serde::{Deserialize, Serialize};
use spatfall_ecs_model::{Halt, ParameterError};
use spatfall_environment::WaterError;

use crate::InputError;

/// A run was refused, or could not be finished.
#[derive(Clone, Debug, thiserror::Error, Serialize, Deserialize)]
#[error("{message}")]
pub struct RunError {
    message: String,
    help: String,
    is_bad_input: bool,
}

impl RunError {
    /// The likely fix.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// Whether the fault lies in what was asked for, and not in the machine.
    pub fn is_bad_input(&self) -> bool {
        self.is_bad_input
    }

    /// A refusal of what was asked for.
    #[doc(hidden)]
    pub fn refused(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { message: message.into(), help: help.into(), is_bad_input: true }
    }

    /// A failure that is no fault of the input.
    #[doc(hidden)]
    pub fn other(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { is_bad_input: false, ..Self::refused(message, help) }
    }

    /// The work was stopped on request, and can be resumed.
    #[doc(hidden)]
    pub fn stopped(out: &Path) -> Self {
        Self {
            message: format!("the run was stopped, and its work is saved in {}", out.display()),
            help: "to go on, give the same command with `--resume`".to_owned(),
            is_bad_input: false,
        }
    }

    /// A file of the results could not be written.
    #[doc(hidden)]
    pub fn file(path: &Path, cause: impl Display) -> Self {
        Self {
            message: format!("cannot write {}: {cause}", path.display()),
            help:
                "check that the folder can be written to and has room; a run can then go on with `--resume`"
                    .to_owned(),
            is_bad_input: false,
        }
    }
}

impl From<spatfall_formats::Error> for RunError {
    fn from(error: spatfall_formats::Error) -> Self {
        Self { message: error.to_string(), help: error.help, is_bad_input: false }
    }
}

impl From<InputError> for RunError {
    fn from(error: InputError) -> Self {
        Self::refused(error.to_string(), "")
    }
}

impl From<WaterError> for RunError {
    fn from(error: WaterError) -> Self {
        Self::refused(error.message, error.help)
    }
}

impl From<ParameterError> for RunError {
    fn from(error: ParameterError) -> Self {
        Self::refused(error.message, error.help)
    }
}

impl From<Halt> for RunError {
    fn from(error: Halt) -> Self {
        match error {
            Halt::Water(error) => error.into(),
            Halt::TooManyOysters(_) => Self::refused(
                error.to_string(),
                "give a budget such as agents = 30000 in place of \"all\", or a smaller plot",
            ),
        }
    }
}
