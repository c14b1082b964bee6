//! What can go wrong between a result folder and its pictures.

use std::fmt::Display;
use std::path::{Path, PathBuf};

/// Why a picture or the report could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file of the result folder is missing or damaged.
    #[error("cannot read {}: {reason}", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// A picture or the report could not be saved.
    #[error("cannot write {}: {reason}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        reason: String,
    },
    /// What was asked for cannot be drawn from these results.
    #[error("{message}")]
    Refused {
        /// Why not.
        message: String,
        /// The likely fix.
        help: String,
    },
    /// A drawing library refused what it was given.
    #[error("cannot draw the results: {0}")]
    Draw(String),
}

impl Error {
    /// The likely fix.
    pub fn help(&self) -> Option<String> {
        let help = match self {
            Self::Read { .. } => {
                "give the folder of a finished run, drift, study or assessment; if this is one, run it again"
            }
            Self::Write { .. } => "check that the folder exists, may be written to and has room",
            Self::Refused { help, .. } => help,
            Self::Draw(_) => return None,
        };
        Some(help.to_owned())
    }

    /// Whether the fault lies in the result folder.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Read { .. } | Self::Refused { .. })
    }

    pub(crate) fn read(path: &Path, reason: impl Display) -> Self {
        Self::Read { path: path.to_owned(), reason: reason.to_string() }
    }

    pub(crate) fn write(path: &Path, reason: impl Display) -> Self {
        Self::Write { path: path.to_owned(), reason: reason.to_string() }
    }

    pub(crate) fn refused(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Refused { message: message.into(), help: help.into() }
    }

    pub(crate) fn draw(reason: impl Display) -> Self {
        Self::Draw(reason.to_string())
    }
}
