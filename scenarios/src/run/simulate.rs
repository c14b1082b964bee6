//! The replicates, each from where its checkpoint left it to its end.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use rayon::prelude::*;
use spatfall_ecs_model::{Model, ReportDate, Setup};

use super::checkpoint::{Checkpoint, Stage};
use super::estimate::at_once;
use super::{RunError, RunOptions, days};
use crate::Scenario;

/// Does `work` on some of a setup's replicates, as many at once as threads and memory allow.
///
/// `work` counts its days with the function that it is given, and `progress` hears their sum from `done` on.
fn in_batches<R: Sync, T: Send>(
    (setup, replicates): (&Setup, u32),
    left: &[R],
    done: u64,
    progress: &(dyn Fn(u64, u64) + Sync),
    work: impl Fn(&R, &dyn Fn(u64)) -> Result<T, RunError> + Sync,
) -> Result<Vec<T>, RunError> {
    let (done, total) = (AtomicU64::new(done), days(setup) * u64::from(replicates));
    let count = |days: u64| progress(done.fetch_add(days, Ordering::Relaxed) + days, total);
    count(0);
    let mut all = Vec::new();
    // One replicate a thread bounds the memory. Idle threads help with the others' plans.
    for batch in left.chunks(at_once(setup, replicates, rayon::current_num_threads())) {
        // Each ends its own work, whatever befalls the others.
        let ends: Vec<_> = batch.par_iter().map(|replicate| work(replicate, &count)).collect();
        all.extend(ends.into_iter().collect::<Result<Vec<T>, _>>()?);
    }
    Ok(all)
}

/// A run that is ready to be simulated.
pub(super) struct Job<'a> {
    pub scenario: &'a Scenario,
    pub options: &'a RunOptions,
    pub dates: &'a [ReportDate],
    pub checkpoint: &'a Checkpoint,
}

impl Job<'_> {
    /// Finishes every replicate. `reached` has the report dates that each has reached already.
    pub fn simulate(&self, reached: &[usize], progress: &(dyn Fn(u64, u64) + Sync)) -> Result<(), RunError> {
        let Scenario { grid, water, setup, replicates, .. } = self.scenario;
        let model = Model::new(grid, water, setup);
        let days_to = |date: &ReportDate| u64::from((date.date - setup.start).get_days().unsigned_abs());
        let done = reached.iter().filter_map(|&dates| self.dates[..dates].last()).map(days_to).sum();
        let left: Vec<(u32, &usize)> =
            (1..).zip(reached).filter(|(_, dates)| **dates < self.dates.len()).collect();
        let finish = |&(number, &reached): &(u32, &usize), count: &dyn Fn(u64)| {
            self.finish(&model.with(&self.scenario.setup_of(number)?), number, reached, count)
        };
        in_batches((setup, *replicates), &left, done, progress, finish).map(drop)
    }

    fn finish(
        &self,
        model: &Model,
        number: u32,
        reached: usize,
        count: &dyn Fn(u64),
    ) -> Result<(), RunError> {
        let checkpoint = self.checkpoint;
        let mut replicate =
            model.begin(self.scenario.seed, number).filmed(super::scenes::step(self.scenario, number));
        if reached > 0 {
            let Stage::Ongoing(snapshot) = checkpoint.stage(number)? else {
                return Err(checkpoint.misfit(number));
            };
            replicate = replicate.restored(*snapshot).ok_or_else(|| checkpoint.misfit(number))?;
        }
        let mut saved_at = Instant::now();
        for (&date, reached) in self.dates.iter().zip(1..).skip(reached) {
            count(replicate.advance(date)?);
            if checkpoint.blocks(reached) > checkpoint.blocks(reached - 1) {
                checkpoint.save_block(number, &replicate.take_reports())?;
            }
            let must_stop = self.options.stop.load(Ordering::Relaxed);
            if reached < self.dates.len() && (must_stop || saved_at.elapsed() >= self.scenario.checkpoint) {
                checkpoint.save_stage(number, reached, &Stage::Ongoing(Box::new(replicate.snapshot())))?;
                if must_stop {
                    return Err(RunError::stopped(&self.options.out));
                }
                saved_at = Instant::now();
            }
        }
        checkpoint.save_stage(number, self.dates.len(), &Stage::Finished(replicate.closing()))
    }
}
