//! What is printed, and where: answers on standard output, and everything else on standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use serde_json::{Value, json};

use spatfall_studies::Cluster;

use super::{Caller, Failure};
use crate::Scenario;

/// The terminal, as `--json` and `--quiet` want it used.
#[derive(Clone, Copy)]
pub struct Console<'a> {
    pub json: bool,
    pub quiet: bool,
    /// Takes the answer in place of the terminal, and nothing is printed.
    pub caller: Option<&'a Caller>,
    pub cluster: Option<&'a dyn Cluster>,
}

impl Console<'_> {
    /// Prints a command's answer, in whichever form was asked for.
    pub fn answer(self, text: &str, document: &Value) -> Result<(), Failure> {
        if let Some(caller) = self.caller {
            caller.answer.get_or_init(|| document.clone());
            return Ok(());
        }
        let written = match (self.json, self.quiet) {
            (true, _) => writeln!(io::stdout(), "{document:#}"),
            (false, false) => writeln!(io::stdout(), "{}", printable(text.trim_end())),
            (false, true) => Ok(()),
        };
        match written {
            // A reader such as `head` has seen all that it wants.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::other(
                format!("cannot write to standard output: {error}"),
                "check that the disk has room",
            )),
            _ => Ok(()),
        }
    }

    /// Says what is going on, unless asked to be quiet.
    pub fn status(self, text: impl Display) {
        if !self.quiet {
            aside(text);
        }
    }

    /// Says what was assumed in loading a scenario, and what is doubtful in it.
    pub fn assumed(self, scenario: &Scenario) {
        scenario.assumptions().iter().for_each(|note| self.status(format_args!("note: {note}")));
        self.warn(scenario.warnings());
    }

    pub fn warn<'a>(self, warnings: impl IntoIterator<Item = &'a String>) {
        warnings
            .into_iter()
            .filter(|_| self.caller.is_none())
            .for_each(|warning| aside(format_args!("warning: {warning}")));
    }

    pub fn fail(self, failure: &Failure) {
        aside(format_args!("error: {}", failure.text));
        if self.json {
            // The failure is already on standard error, whatever becomes of this copy.
            let _ = self.answer("", &json!({ "error": failure.document }));
        }
    }
}

fn aside(text: impl Display) {
    // There is nowhere left to report that standard error is closed.
    let _ = writeln!(io::stderr(), "{}", printable(&text.to_string()));
}

/// Text from users' files, without the control characters that a terminal would act on.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}
