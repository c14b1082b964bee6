//! A whole replicate, simulated on one machine and put into the checkpoint on another.

use spatfall_ecs_model::{Closing, Model, Reports};

use super::checkpoint::{BLOCK_MONTHS, Stage, decode};
use super::simulate::Job;
use super::{RunError, dates};
use crate::Scenario;

/// Fails if the work is to stop.
pub(crate) type Check<'a> = &'a (dyn Fn() -> Result<(), RunError> + Sync);

/// Is given an answer, and which one it is.
pub type Take<'a, Which> = &'a mut dyn FnMut(Which, &[u8]) -> Result<(), RunError>;

/// Has some replicates simulated by [`Study::replicate`](crate::Study::replicate), and hands each back as it ends.
pub type Elsewhere<'a> = &'a dyn Fn(&[u32], Take<u32>) -> Result<(), RunError>;

/// A replicate's reports, in the blocks of a checkpoint, and its closing.
pub(crate) fn whole_replicate(
    scenario: &Scenario,
    number: u32,
    check: Check,
) -> Result<(Vec<Reports>, Closing), RunError> {
    let (setup, dates) = (scenario.setup_of(number)?, dates(scenario));
    let model = Model::new(&scenario.grid, &scenario.water, &setup);
    let (mut replicate, mut blocks) =
        (model.begin(scenario.seed, number).filmed(super::scenes::step(scenario, number)), Vec::new());
    for (months, &date) in dates.iter().enumerate() {
        check()?;
        replicate.advance(date)?;
        if months + 1 == dates.len() || (months > 0 && months % BLOCK_MONTHS == 0) {
            blocks.push(replicate.take_reports());
        }
    }
    Ok((blocks, replicate.closing()))
}

impl Job<'_> {
    /// Has every unfinished replicate simulated elsewhere, from its start.
    pub fn delegate(
        &self,
        reached: &[usize],
        elsewhere: Elsewhere,
        progress: &dyn Fn(u64, u64),
    ) -> Result<(), RunError> {
        let left = (1..).zip(reached).filter(|(_, dates)| **dates < self.dates.len());
        let left: Vec<u32> = left.map(|(number, _)| number).collect();
        let mut done = reached.len() - left.len();
        elsewhere(&left, &mut |number, bytes| {
            let (blocks, closing): (Vec<Reports>, _) =
                decode(bytes).ok_or_else(|| self.checkpoint.misfit(number))?;
            blocks.iter().try_for_each(|block| self.checkpoint.save_block(number, block))?;
            self.checkpoint.save_stage(number, self.dates.len(), &Stage::Finished(closing))?;
            done += 1;
            progress(done as u64, reached.len() as u64);
            Ok(())
        })
    }
}
