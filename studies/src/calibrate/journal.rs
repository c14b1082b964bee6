//! Every finished simulation, a line each. The search is the same every time, so to resume is to read these back.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use spatfall_scenarios::RunError;

use super::Calibrating;

/// The file of an unfinished calibration.
pub const TRIALS: &str = "trials.jsonl";

pub struct Journal<'a> {
    how: &'a Calibrating<'a>,
    /// What the file held when it was opened.
    known: HashMap<String, Vec<f64>>,
    file: Mutex<File>,
    done: AtomicU64,
    expected: u64,
}

impl<'a> Journal<'a> {
    /// Opens the folder's journal, which must be of the same work, or begins one.
    pub fn open(how: &'a Calibrating<'a>, identity: &str, expected: u64) -> Result<Self, RunError> {
        let path = how.folder.join(TRIALS);
        let failed = |error| RunError::file(&path, error);
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.map_err(failed)?,
        };
        let text = String::from_utf8_lossy(&bytes);
        if text.split_once('\n').is_some_and(|(first, _)| first != identity) {
            return Err(RunError::refused(
                format!(
                    "the trials in {} are of another scenario, other files or other options",
                    how.folder.display()
                ),
                "undo the change, or start again with `--overwrite` in place of `--resume`",
            ));
        }
        // A line that was cut short or damaged is simulated again.
        let whole = |line: &str| {
            let (key, answers, sum): (String, Vec<f64>, f64) = serde_json::from_str(line).ok()?;
            (answers.iter().sum::<f64>() == sum).then_some((key, answers))
        };
        let known = text.lines().skip(1).filter_map(whole).collect();
        let file = match text.contains('\n') {
            true => {
                File::options().append(true).open(&path).and_then(|mut file| writeln!(file).map(|()| file))
            }
            false => File::create(&path).and_then(|mut file| writeln!(file, "{identity}").map(|()| file)),
        };
        Ok(Self { how, known, file: Mutex::new(file.map_err(failed)?), done: AtomicU64::new(0), expected })
    }

    /// Fails if the work is to stop.
    pub fn check(&self) -> Result<(), RunError> {
        if self.how.stop.load(Ordering::Relaxed) { Err(RunError::stopped(self.how.folder)) } else { Ok(()) }
    }

    /// The `length` answers to each of some jobs, from the file or else from `work`, at most `at_once` side by side.
    pub fn answers<J: Sync>(
        &self,
        jobs: &[(String, J)],
        (length, at_once): (usize, usize),
        work: impl Fn(&J) -> Result<Vec<f64>, RunError> + Sync,
    ) -> Result<Vec<Vec<f64>>, RunError> {
        let answer = |(key, job): &(String, J)| {
            let known = self.known.get(key).filter(|answers| answers.len() == length);
            let answers =
                known.cloned().map_or_else(|| work(job).and_then(|answers| self.keep(key, answers)), Ok)?;
            let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
            (self.how.progress)(done, self.expected.max(done + 1));
            Ok(answers)
        };
        let batches = jobs.chunks(at_once).map(|batch| batch.par_iter().map(answer).collect::<Vec<_>>());
        batches.flatten().collect()
    }

    fn keep(&self, key: &str, answers: Vec<f64>) -> Result<Vec<f64>, RunError> {
        let line = format!("{}\n", serde_json::json!([key, answers, answers.iter().sum::<f64>()]));
        let written = self.file.lock().unwrap_or_else(PoisonError::into_inner).write_all(line.as_bytes());
        written.map(|()| answers).map_err(|error| RunError::file(&self.how.folder.join(TRIALS), error))
    }
}
