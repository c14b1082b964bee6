//! Why a command stopped, and whose fault it was.

use std::io;
use std::path::Path;

use crate::{InputError, RenderError, RunError};
use serde_json::{Value, json};

/// An error as the user sees it.
pub struct Failure {
    /// The message, its place and its fix, on lines of their own.
    pub text: String,
    /// The same for `--json`.
    pub document: Value,
    pub bad_input: bool,
}

impl Failure {
    fn new(message: String, help: &str, bad_input: bool) -> Self {
        let text = if help.is_empty() { message.clone() } else { format!("{message}\n  help: {help}") };
        Self { text, document: json!({ "message": message, "help": help }), bad_input }
    }

    pub fn bad_input(message: String, help: &str) -> Self {
        Self::new(message, help, true)
    }

    pub fn other(message: String, help: &str) -> Self {
        Self::new(message, help, false)
    }

    pub fn cannot_write(path: &Path, error: &io::Error) -> Self {
        let message = format!("cannot write {}: {error}", path.display());
        match error.kind() {
            io::ErrorKind::NotADirectory | io::ErrorKind::AlreadyExists => {
                Self::bad_input(message, "a file is in the way; name another folder")
            }
            _ => Self::other(message, "name a folder that may be written to and has room"),
        }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self { text: error.to_string(), document: json!(error), bad_input: true }
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        Self::new(error.to_string(), error.help(), error.is_bad_input())
    }
}

impl From<RenderError> for Failure {
    fn from(error: RenderError) -> Self {
        Self::new(error.to_string(), &error.help().unwrap_or_default(), error.is_bad_input())
    }
}
