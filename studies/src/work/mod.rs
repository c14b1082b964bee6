//! A study's simulations, as tasks that run on this machine's threads or on a cluster, and are kept as they end.
//!
//! The same `worker.rs` answers a task in both places, so the results are the same bytes.

mod cluster;
mod journal;
mod worker;

use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use rayon::prelude::*;
use serde::de::DeserializeOwned;
use spatfall_assessment::Progress;
use spatfall_scenarios::{RunError, Scenario, Study, decode};

pub use cluster::{Cluster, Outpost, run_on_cluster};
use journal::Journal;
pub use journal::TRIALS;
pub use worker::{Check, Job, Task, Worker};

/// How a study is to be run.
#[derive(Clone, Copy)]
pub struct Working<'a> {
    /// Where each finished simulation is kept, in [`TRIALS`]. Those already there are not run again.
    pub folder: &'a Path,
    /// Set this, and it fails within a simulated month or so.
    pub stop: &'a AtomicBool,
    /// Is given the tasks done, and about how many there will be.
    pub progress: Progress<'a>,
    /// Is told of each stage.
    pub status: &'a (dyn Fn(&str) + Sync),
    /// Does the tasks in place of this machine.
    pub cluster: Option<&'a dyn Cluster>,
}

impl Working<'_> {
    /// Fails if the work is to stop.
    fn check(&self) -> Result<(), RunError> {
        if self.stop.load(Ordering::Relaxed) { Err(RunError::stopped(self.folder)) } else { Ok(()) }
    }
}

/// Whatever does one study's tasks.
pub struct Crew<'a> {
    pub how: Working<'a>,
    worker: Worker<'a>,
    journal: Journal,
    done: AtomicU64,
    expected: u64,
}

impl<'a> Crew<'a> {
    /// For the work called `name` on some scenarios, which will come to about so many tasks.
    /// The tasks may read `more` files than the scenarios do.
    pub fn new(
        how: Working<'a>,
        (name, expected): (&str, u64),
        scenarios: &[&'a Scenario],
        more: &[std::path::PathBuf],
    ) -> Result<Self, RunError> {
        let inputs: Vec<String> = scenarios.iter().map(|scenario| Study(scenario).fingerprint()).collect();
        let given = scenarios.iter().map(|scenario| Study(scenario).recipe().clone()).collect();
        let journal = Journal::open(&how, (&format!("{name} {}", inputs.join(" ")), given), more)?;
        if let Some(cluster) = how.cluster {
            cluster::supply(cluster, scenarios, more)?;
        }
        Ok(Self { how, worker: Worker::knowing(scenarios), journal, done: AtomicU64::new(0), expected })
    }

    /// Readies what some tasks will share, so that this machine's threads do not each make their own.
    pub fn prepare(&self, tasks: &[Task]) -> Result<(), RunError> {
        tasks
            .par_iter()
            .filter(|_| self.how.cluster.is_none())
            .try_for_each(|task| self.worker.prepare(task, &|| self.how.check()))
    }

    /// The answers to some tasks, in their order. On this machine at most `at_once` are done side by side.
    pub fn answers<T: DeserializeOwned + Send>(
        &self,
        tasks: &[Task],
        at_once: usize,
    ) -> Result<Vec<T>, RunError> {
        self.how.check()?;
        let mut answers: Vec<Option<T>> = tasks.iter().map(|task| decode(&self.journal.get(task)?)).collect();
        let left: Vec<usize> = (0..tasks.len()).filter(|&at| answers[at].is_none()).collect();
        self.count(tasks.len() - left.len());
        let keep = |at: usize, bytes: &[u8]| {
            self.journal.keep(&tasks[at], bytes)?;
            self.count(1);
            decode::<T>(bytes).ok_or_else(cluster::garbled)
        };
        if let Some(cluster) = self.how.cluster {
            let sent: Vec<&Task> = left.iter().map(|&at| &tasks[at]).collect();
            cluster::map(cluster, &sent, &|| self.how.check(), &mut |at, bytes| {
                keep(left[at], bytes).map(|answer| answers[left[at]] = Some(answer))
            })?;
        } else {
            let answer = |&at: &usize| keep(at, &self.worker.perform(&tasks[at], &|| self.how.check())?);
            for batch in left.chunks(at_once.max(1)) {
                // Each ends its own work, whatever befalls the others.
                let ends: Vec<_> = batch.par_iter().map(answer).collect();
                batch
                    .iter()
                    .zip(ends)
                    .try_for_each(|(&at, end)| end.map(|answer| answers[at] = Some(answer)))?;
            }
        }
        answers.into_iter().collect::<Option<_>>().ok_or_else(cluster::garbled)
    }

    fn count(&self, tasks: usize) {
        let done = self.done.fetch_add(tasks as u64, Ordering::Relaxed) + tasks as u64;
        (self.how.progress)(done, self.expected.max(done));
    }
}
