//! How a scenario is loaded: enough to load it again, with changes or on another machine.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::document::{Document, Node, Saved};
use crate::{InputError, Mirror, Scenario, load};

/// The command that a scenario is loaded for. Each reads some sections that the others pass over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "they are the commands")]
pub enum Purpose {
    Run,
    Calibrate,
    Drift,
    Site,
    Sweep,
}

/// A scenario as the user named it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recipe {
    /// A file, a folder or a bundled example.
    pub scenario: PathBuf,
    /// Each is `dotted.key=VALUE`.
    pub overrides: Vec<String>,
    /// What it is for.
    pub purpose: Purpose,
}

impl Recipe {
    /// A recipe of these parts.
    pub fn new(purpose: Purpose, scenario: &Path, overrides: &[impl AsRef<str>]) -> Self {
        let overrides = overrides.iter().map(|set| set.as_ref().to_owned()).collect();
        Self { scenario: scenario.to_owned(), overrides, purpose }
    }

    /// The same for a run, with more overrides.
    pub fn run_with(&self, more: impl IntoIterator<Item = String>) -> Self {
        let overrides = self.overrides.iter().cloned().chain(more).collect();
        Self { scenario: self.scenario.clone(), overrides, purpose: Purpose::Run }
    }

    /// Reads and checks it, from this machine's files or from the copies in a mirror.
    pub fn load(&self, mirror: Option<&Mirror>) -> Result<Scenario, InputError> {
        load::follow(self, mirror)
    }

    /// Its keys after `extends` and the overrides, unchecked.
    pub fn resolve(&self) -> Result<serde_json::Value, InputError> {
        Ok(Document::read(self, None)?.root.to_json())
    }

    /// The entries of one of its lists as TOML, with their paths starting from the working folder.
    pub fn entries(&self, key: &str) -> Result<Vec<String>, InputError> {
        let document = Document::read(self, None)?;
        let nodes = document.root.entry(key).map_or(&[][..], |entry| entry.node.one_or_more());
        Ok(nodes.iter().map(|node| node.to_toml(&Node::full_path)).collect())
    }

    /// The text of one file in `folder` that says the same, and the bundled files that must lie beside it.
    pub fn saved(&self, folder: &Path) -> Result<Saved, InputError> {
        Ok(Document::read(self, None)?.saved(folder))
    }
}
