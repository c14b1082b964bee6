//! Every finished task, a line each. A study is the same every time, so to resume is to read these back.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use base64::prelude::{BASE64_STANDARD_NO_PAD as BASE64, Engine};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use spatfall_scenarios::{Recipe, RunError, encode};

use super::{Task, Working};

/// The file of an unfinished study.
pub const TRIALS: &str = "trials.jsonl";
const FORMAT: u64 = 1;
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub struct Journal {
    path: PathBuf,
    /// The scenarios as the user gave them.
    given: Vec<Recipe>,
    /// What the file held when it was opened.
    known: HashMap<String, String>,
    /// What goes before the first new line, and the file once it is open.
    writer: Mutex<(String, Option<File>)>,
}

fn hash(bytes: impl AsRef<[u8]>) -> String {
    BASE64.encode(&Sha256::digest(bytes)[..15])
}

/// A task's name. The scenario's folder is no part of it, so a study can be moved.
fn key(Task { recipe, job }: &Task, given: &[Recipe]) -> String {
    let scenario = given.iter().position(|own| own.scenario == recipe.scenario);
    let given = scenario.map_or(0, |at| given[at].overrides.len());
    // The first overrides are the user's, which are part of the journal's identity however they are spelt.
    hash(encode(&(scenario, recipe.overrides.get(given..), job)))
}

impl Journal {
    /// Reads the folder's journal, which must be of the same work on the same `files`. None is made until it is needed.
    pub fn open(
        how: &Working,
        (work, given): (&str, Vec<Recipe>),
        files: &[PathBuf],
    ) -> Result<Self, RunError> {
        let path = how.folder.join(TRIALS);
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.map_err(|error| RunError::file(&path, error))?,
        };
        let contents = files.iter().map(|file| fs::read(file).map(hash).unwrap_or_default());
        let head = json!({ "format": FORMAT, "version": VERSION, "work": hash(work.to_owned() + &String::from_iter(contents)) });
        let text = String::from_utf8_lossy(&bytes);
        let earlier =
            text.split_once('\n').map(|(first, _)| serde_json::from_str::<Value>(first).unwrap_or_default());
        if let Some(earlier) = &earlier {
            let refuse = |fault: &str| {
                let help = "undo the change, or start again with `--overwrite` in place of `--resume`";
                Err(RunError::refused(format!("the trials in {} are {fault}", how.folder.display()), help))
            };
            if earlier["format"].as_u64() > Some(FORMAT) {
                return refuse("in the format of a newer spatfall");
            } else if earlier["work"] != head["work"] {
                return refuse("of another scenario, other files or other options");
            } else if earlier["version"] != VERSION {
                (how.status)("the earlier trials are of another version, whose model or presets may differ");
            }
        }
        // A line that was cut short or damaged is simulated again.
        let whole = |line: &str| {
            let [task, answer, check]: [String; 3] = serde_json::from_str(line).ok()?;
            (check == hash(format!("{task}{answer}"))).then_some((task, answer))
        };
        let known = text.lines().skip(1).filter_map(whole).collect();
        let opening = if earlier.is_some() { "\n".to_owned() } else { format!("{head}\n") };
        Ok(Self { path, given, known, writer: Mutex::new((opening, None)) })
    }

    /// The answer that an earlier try left.
    pub fn get(&self, task: &Task) -> Option<Vec<u8>> {
        BASE64.decode(self.known.get(&key(task, &self.given))?).ok()
    }

    pub fn keep(&self, task: &Task, answer: &[u8]) -> Result<(), RunError> {
        let (task, answer) = (key(task, &self.given), BASE64.encode(answer));
        let line = format!("[\"{task}\",\"{answer}\",\"{}\"]\n", hash(format!("{task}{answer}")));
        let (opening, file) = &mut *self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        let mut write = || {
            if file.is_none() {
                let is_new = opening.len() > 1;
                let mut opened = if is_new {
                    File::create(&self.path)
                } else {
                    File::options().append(true).open(&self.path)
                }?;
                opened.write_all(opening.as_bytes())?;
                *file = Some(opened);
            }
            file.iter_mut().try_for_each(|file| file.write_all(line.as_bytes()))
        };
        write().map_err(|error| RunError::file(&self.path, error))
    }
}
