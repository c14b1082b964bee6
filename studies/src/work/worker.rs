//! The tasks, and the one place where each is done.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};
use spatfall_ecs_model::Recording;
use spatfall_scenarios::{Mirror, Recipe, RunError, Scenario, Study, Valuing, encode};

use crate::calibrate::{Case, Values};
use crate::{evaluate, site, sweep};

/// The scenarios that stay loaded for later tasks.
const KEPT: usize = 4;

/// Fails if the work is to stop.
pub type Check<'a> = &'a (dyn Fn() -> Result<(), RunError> + Sync);

/// Some work on one scenario.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub recipe: Recipe,
    pub job: Job,
}

/// What is to be simulated. `number` is a replicate's. New kinds go last, since a journal knows them by their place.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Job {
    /// A replicate of `run`.
    Replicate { number: u32 },
    /// A replicate of `evaluate`.
    Evaluate { number: u32 },
    /// The fitted observations under these values, in the water of one replicate and with the luck of another.
    /// If the values leave the larvae's paths alone, it is one of so many `recordings`.
    Trial { values: Values, number: u32, luck: u32, recordings: Option<u32> },
    /// All the observations, and each observed quantity by month.
    Score { values: Values, number: u32 },
    /// The test plots of a siting.
    Screen { number: u32 },
    /// The benefits of each plan.
    Confirm { valuing: Valuing, number: u32 },
    /// All the replicates of one point of a sweep.
    Summarise,
}

/// A scenario, and the recordings of its replicates. One is none if it would not fit.
#[derive(Default)]
struct Shelf {
    scenario: Option<Arc<Scenario>>,
    recordings: HashMap<u32, Option<Arc<Recording>>>,
}

/// Does tasks, and keeps what several can share. No lock is held over any work, since a rayon thread that waits
/// may be given another task.
#[derive(Default)]
pub struct Worker<'a> {
    known: Vec<&'a Scenario>,
    mirror: Option<Mirror>,
    /// The latest used is last.
    shelves: Mutex<Vec<(Recipe, Shelf)>>,
}

impl<'a> Worker<'a> {
    /// On the user's machine, with some scenarios already loaded.
    pub fn knowing(scenarios: &[&'a Scenario]) -> Self {
        Self { known: scenarios.to_vec(), ..Self::default() }
    }

    /// On another.
    pub fn in_mirror(mirror: Mirror) -> Self {
        Self { mirror: Some(mirror), ..Self::default() }
    }

    /// The answer to a task, encoded.
    pub fn perform(&self, Task { recipe, job }: &Task, check: Check) -> Result<Vec<u8>, RunError> {
        let answer = self.with(recipe, |study| match job {
            Job::Replicate { number } => study.replicate(*number, check),
            Job::Evaluate { number } => Ok(encode(&evaluate::replicate(study, *number, check)?)),
            Job::Trial { values, number, luck, recordings } => {
                let recording = self.recording(study, *number, *recordings, check)?;
                Ok(encode(&Case::new(study).trial(values, *luck, recording.as_deref(), check)?))
            }
            Job::Score { values, number } => Ok(encode(&Case::new(study).score(values, *number, check)?)),
            Job::Screen { number } => Ok(encode(&site::screen(study, *number, check)?)),
            Job::Confirm { valuing, number } => Ok(encode(&site::benefits(study, *valuing, *number, check)?)),
            Job::Summarise => Ok(encode(&sweep::summarise(study, check)?)),
        });
        answer.map_err(
            |error| if matches!(job, Job::Summarise) { sweep::at_point(recipe, error) } else { error },
        )
    }

    /// Makes the recording that a trial needs.
    pub fn prepare(&self, Task { recipe, job }: &Task, check: Check) -> Result<(), RunError> {
        let Job::Trial { number, recordings, .. } = job else { return Ok(()) };
        self.with(recipe, |study| self.recording(study, *number, *recordings, check).map(drop))
    }

    fn with<T>(
        &self,
        recipe: &Recipe,
        work: impl FnOnce(Study) -> Result<T, RunError>,
    ) -> Result<T, RunError> {
        if let Some(scenario) = self.known.iter().find(|scenario| Study(scenario).recipe() == recipe) {
            return work(Study(scenario));
        }
        let kept = self.shelf(recipe, |shelf| shelf.scenario.clone());
        let scenario = kept.map_or_else(|| recipe.load(self.mirror.as_ref()).map(Arc::new), Ok)?;
        self.shelf(recipe, |shelf| shelf.scenario = Some(Arc::clone(&scenario)));
        work(Study(&scenario))
    }

    fn recording(
        &self,
        study: Study,
        number: u32,
        among: Option<u32>,
        check: Check,
    ) -> Result<Option<Arc<Recording>>, RunError> {
        let Some(among) = among else { return Ok(None) };
        let kept = self.shelf(study.recipe(), |shelf| shelf.recordings.get(&number).cloned());
        let recording = kept.map_or_else(
            || Case::new(study).record(number, among, check).map(|made| made.map(Arc::new)),
            Ok,
        )?;
        self.shelf(study.recipe(), |shelf| shelf.recordings.insert(number, recording.clone()));
        Ok(recording)
    }

    fn shelf<T>(&self, recipe: &Recipe, handle: impl FnOnce(&mut Shelf) -> T) -> T {
        let mut shelves: MutexGuard<_> = self.shelves.lock().unwrap_or_else(PoisonError::into_inner);
        let found = shelves.iter().position(|(own, _)| own == recipe);
        let (recipe, mut shelf) =
            found.map_or_else(|| (recipe.clone(), Shelf::default()), |at| shelves.remove(at));
        let outcome = handle(&mut shelf);
        // Recordings are too dear to make again.
        if let Some(oldest) = shelves
            .iter()
            .position(|(_, shelf)| shelf.recordings.is_empty())
            .filter(|_| shelves.len() >= KEPT)
        {
            shelves.remove(oldest);
        }
        shelves.push((recipe, shelf));
        outcome
    }
}
