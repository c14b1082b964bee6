//! Where output goes when the user does not say: always somewhere new under `results/`.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::Failure;

pub const RESULTS: &str = "results";

/// A file name for a scenario's output: that of its file, or of its folder if the file is `scenario.toml`.
pub fn stem(scenario: &Path) -> String {
    let path = scenario.canonicalize().unwrap_or_else(|_| scenario.to_owned());
    let name = match path.file_stem() {
        Some(stem) if stem == "scenario" => path.parent().and_then(Path::file_name),
        stem => stem,
    };
    let name = name.unwrap_or_default().to_string_lossy();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|w| !w.is_empty()).collect();
    if words.is_empty() { "scenario".to_owned() } else { words.join("-").chars().take(60).collect() }
}

/// `stem`, then `stem-2`, `stem-3` and so on.
pub fn numbered(stem: &str, number: u32) -> String {
    if number == 1 { stem.to_owned() } else { format!("{stem}-{number}") }
}

/// Makes a new folder, numbered after every earlier one of this stem.
pub fn create_new(stem: &str) -> Result<PathBuf, Failure> {
    let results = Path::new(RESULTS);
    let refused = |error: io::Error| Failure::cannot_write(results, &error);
    fs::create_dir_all(results).map_err(refused)?;
    let mut number = last_number(stem);
    loop {
        number += 1;
        // Making the folder is what claims it, so two runs started together cannot share one.
        let folder = results.join(numbered(stem, number));
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|()| folder).map_err(refused),
        }
    }
}

/// Removes a folder that was made for a job that failed, if it is still empty.
pub fn give_back(folder: &Path, was_made: bool) {
    if was_made {
        let _ = fs::remove_dir(folder);
    }
}

/// The last folder of this stem, if it holds what work that is cut short leaves.
pub fn unfinished(stem: &str, leftover: &str) -> Option<PathBuf> {
    let folder = Path::new(RESULTS).join(numbered(stem, last_number(stem)));
    folder.join(leftover).exists().then_some(folder)
}

/// The highest number in use for this stem, or 0.
fn last_number(stem: &str) -> u32 {
    let number = |name: &str| match name.strip_prefix(stem)? {
        "" => Some(1),
        // Four digits are more likely the year in another scenario's name.
        rest => rest.strip_prefix('-')?.parse().ok().filter(|number| *number < 1000),
    };
    let entries = fs::read_dir(RESULTS).into_iter().flatten().flatten();
    entries.filter_map(|entry| number(entry.file_name().to_str()?)).max().unwrap_or(0)
}
