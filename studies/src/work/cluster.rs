//! Tasks sent to other machines. The scheduling is someone else's: the Python package gives it to Dask.

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use spatfall_assessment::Progress;
use spatfall_scenarios::{
    Comparison, Mirror, RunError, RunOptions, Scenario, Study, Take, decode, encode, pack, run_on,
};

use super::{Check, Job, Task, Worker};

/// Machines that each hand tasks to an [`Outpost`]. An error is a message for the user.
pub trait Cluster: Sync {
    /// Reaches the scheduler at an address.
    fn connect(&self, address: &str) -> Result<(), String>;
    /// Takes the parcel from which each machine makes its outpost.
    fn supply(&self, parcel: &[u8]) -> Result<(), String>;
    /// Begins some tasks.
    fn submit(&self, tasks: Vec<Vec<u8>>) -> Result<(), String>;
    /// The place and reply of one that has ended; none if none does within a moment.
    fn poll(&self) -> Result<Option<(usize, Vec<u8>)>, String>;
    /// Gives up those that have not ended.
    fn cancel(&self);
}

/// A worker on another machine, with copies of the scenario's files.
pub struct Outpost(Result<Worker<'static>, RunError>);

impl Outpost {
    /// Unpacks a parcel. A failure is given as the reply to each task.
    pub fn new(parcel: &[u8]) -> Self {
        Self(Mirror::unpack(parcel).map(Worker::in_mirror))
    }

    /// Does a task: `0` and its answer, or `1` and its error.
    pub fn reply(&self, task: &[u8]) -> Vec<u8> {
        let worker = self.0.as_ref().map_err(Clone::clone);
        match worker.and_then(|worker| worker.perform(&decode(task).ok_or_else(garbled)?, &|| Ok(()))) {
            Ok(answer) => [b"0", &answer[..]].concat(),
            Err(error) => format!("1{}", serde_json::json!(error)).into_bytes(),
        }
    }
}

pub fn garbled() -> RunError {
    RunError::other(
        "a task or its answer could not be read",
        "install the same version of spatfall on every machine",
    )
}

fn failed(message: String) -> RunError {
    RunError::other(
        format!("the cluster failed: {message}"),
        "check that every worker has spatfall and enough memory; finished runs are kept, so go on with `--resume`",
    )
}

pub fn supply(cluster: &dyn Cluster, scenarios: &[&Scenario], more: &[PathBuf]) -> Result<(), RunError> {
    let files: Vec<PathBuf> =
        scenarios.iter().flat_map(|scenario| Study(scenario).files()).chain(more).cloned().collect();
    cluster.supply(&pack(&files)?).map_err(failed)
}

/// Has some tasks done, and gives `take` the place and answer of each as it ends.
pub fn map(cluster: &dyn Cluster, tasks: &[&Task], check: Check, take: Take<usize>) -> Result<(), RunError> {
    let mut gather = || {
        cluster.submit(tasks.iter().map(encode).collect()).map_err(failed)?;
        let mut left = tasks.len();
        while left > 0 {
            check()?;
            let Some((at, reply)) = cluster.poll().map_err(failed)? else { continue };
            match reply.split_first() {
                Some((b'0', answer)) if at < tasks.len() => take(at, answer)?,
                Some((b'1', error)) => {
                    return Err(serde_json::from_slice(error).unwrap_or_else(|_| garbled()));
                }
                _ => return Err(garbled()),
            }
            left -= 1;
        }
        Ok(())
    };
    gather().inspect_err(|_| cluster.cancel())
}

/// As `run`, with each replicate simulated on a cluster.
///
/// # Errors
/// As `run`, or if the cluster fails.
pub fn run_on_cluster(
    scenario: &Scenario,
    options: &RunOptions,
    progress: Progress,
    cluster: &dyn Cluster,
) -> Result<Comparison, RunError> {
    let check =
        || if options.stop.load(Ordering::Relaxed) { Err(RunError::stopped(&options.out)) } else { Ok(()) };
    let task =
        |&number: &u32| Task { recipe: Study(scenario).recipe().clone(), job: Job::Replicate { number } };
    let elsewhere = |numbers: &[u32], take: Take<u32>| {
        supply(cluster, &[scenario], &[])?;
        let tasks: Vec<Task> = numbers.iter().map(task).collect();
        map(cluster, &Vec::from_iter(&tasks), &check, &mut |at, answer| take(numbers[at], answer))
    };
    run_on(scenario, options, progress, Some(&elsewhere))
}
