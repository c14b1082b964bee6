//! What loading has to tell the user, and the files that it read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::InputError;
use crate::document::{Document, Node};
use crate::error::nearest;
use crate::scenario::Input;

#[derive(Default)]
pub(super) struct Log {
    pub notes: Vec<String>,
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
    pub inputs: Vec<Input>,
    /// Where those lie.
    pub files: Vec<PathBuf>,
}

impl Log {
    /// A log that holds the scenario's own files and what was said of them.
    pub fn begin(document: &Document) -> Result<Self, InputError> {
        let mut log = Self { warnings: document.warnings.clone(), ..Self::default() };
        for (written, path) in &document.files {
            log.record(written, path).map_err(|error| {
                InputError::new(format!("{written} cannot be read: {error}"), "check its permissions")
            })?;
        }
        Ok(log)
    }

    pub fn note(&mut self, note: String) {
        add_once(&mut self.notes, note);
    }

    /// Notes a value put in place of one that was not given.
    pub fn assume(&mut self, note: String) {
        add_once(&mut self.assumptions, note.clone());
        self.note(note);
    }

    /// Notes the defaults taken in one part of the scenario, if any were.
    pub fn defaults(&mut self, part: &str, defaults: &[String]) {
        if !defaults.is_empty() {
            self.assume(format!("defaults for {part}: {}", defaults.join(", ")));
        }
    }

    /// Warns about a value, naming its file and line.
    pub fn warn(&mut self, node: &Node, warning: impl AsRef<str>) {
        let place = node.spot.file_and_line();
        add_once(&mut self.warnings, format!("{} ({place})", warning.as_ref()));
    }

    /// Passes on a reader's warnings about the file that `node` names.
    pub fn warn_of_file(&mut self, node: &Node, warnings: &[String]) {
        let file = node.as_text().unwrap_or_default();
        for warning in warnings {
            add_once(&mut self.warnings, format!("{file}: {warning}"));
        }
    }

    /// Passes on a reader's notes about the file that `node` names.
    pub fn note_of_file(&mut self, node: &Node, notes: &[String]) {
        let file = node.as_text().unwrap_or_default();
        notes.iter().for_each(|note| self.note(format!("{file}: {note}")));
    }

    /// Reads the file that `node` names, and records it among the inputs.
    pub fn read_file<T>(
        &mut self,
        node: &Node,
        reader: impl FnOnce(&Path) -> Result<T, spatfall_formats::Error>,
    ) -> Result<T, InputError> {
        let path = self.file(node)?;
        reader(&path).map_err(|error| InputError::from(error).at(node.spot.location()))
    }

    /// The file that `node` names, once it is found and recorded among the inputs.
    pub fn file(&mut self, node: &Node) -> Result<PathBuf, InputError> {
        let (path, written) = (node.path()?, node.text()?);
        if !path.is_file() {
            let message = format!("there is no file {}", path.display());
            return Err(node.error(message, where_to_look(&path, node)));
        }
        self.found(node, written, &path)?;
        Ok(path)
    }

    /// Records among the inputs a file that `node` leads to, under the name `written`.
    pub fn found(&mut self, node: &Node, written: &str, path: &Path) -> Result<(), InputError> {
        self.record(written, path).map_err(|error| {
            let message = format!("{} cannot be read: {error}", path.display());
            node.error(message, "check its permissions, and close any program that has it open")
        })
    }

    fn record(&mut self, written: &str, path: &Path) -> io::Result<()> {
        add_once(&mut self.inputs, Input { path: written.to_owned(), sha256: sha256(path)? });
        add_once(&mut self.files, path.to_owned());
        Ok(())
    }
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn sha256(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher) = (File::open(path)?, Sha256::new());
    let mut block = vec![0; 1 << 16];
    loop {
        match file.read(&mut block)? {
            0 => return Ok(hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()),
            count => hasher.update(&block[..count]),
        }
    }
}

/// The fix for a missing file: a near namesake in its folder, or else the rule for paths.
fn where_to_look(path: &Path, node: &Node) -> String {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let listing = folder.unwrap_or(Path::new(".")).read_dir().into_iter().flatten();
    let mut siblings: Vec<String> =
        listing.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    siblings.sort();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    match (nearest(&wanted, &siblings), node.spot.source.name.as_str()) {
        (Some(name), _) if !path.is_dir() => format!("did you mean `{name}`?"),
        (_, "--set") => "check the path; one given with --set starts from the current folder".into(),
        (_, scenario) => format!("check the path; it starts from the folder of {scenario}"),
    }
}
