//! Running a scenario: replicates of every plan, into a result folder.

mod checkpoint;
pub(crate) mod drift;
mod error;
mod estimate;
mod folder;
mod journal;
mod limits;
mod lock;
pub(crate) mod maps;
pub(crate) mod record;
mod remote;
mod scenes;
mod sheet;
mod simulate;
mod summary;
mod tables;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use serde_json::{Value, json};
use spatfall_ecs_model::{ReportDate, Setup, report_dates};

pub use checkpoint::{decode, encode};
pub use error::RunError;
pub use estimate::{Estimate, estimate};
pub use lock::FolderLock;
pub use remote::{Elsewhere, Take};
pub use summary::{Comparison, SummaryRow, metric_names};

use crate::Scenario;
pub(crate) use checkpoint::Identity;
use checkpoint::{Checkpoint, Stage};
pub(crate) use estimate::{MEMORY_BYTES, at_once, beyond_memory};
use journal::Journals;
pub(crate) use limits::{of_the_model, warnings};
use maps::MapMaker;
use record::Outcome;
pub(crate) use remote::{Check, whole_replicate};
use sheet::Sheet;
use simulate::Job;
pub(crate) use summary::Outcomes;
use tables::Tables;

/// Where results go, and what to do about any that are there.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// The result folder. It is made if need be.
    pub out: PathBuf,
    /// Replace earlier results in it. They are kept until the new ones are whole.
    pub overwrite: bool,
    /// Go on from the checkpoint of an interrupted run of the same scenario.
    pub resume: bool,
    /// Set this, from any thread, and the run saves a checkpoint and fails within a simulated month.
    pub stop: Arc<AtomicBool>,
}

impl RunOptions {
    /// Results go to this folder, which must not hold any yet.
    pub fn new(out: impl Into<PathBuf>) -> Self {
        Self { out: out.into(), ..Self::default() }
    }
}

/// Simulates every plan beside no action, and writes the tables and maps.
///
/// `progress` is given the days simulated so far and in all, from any thread.
pub fn run(
    scenario: &Scenario,
    options: &RunOptions,
    progress: &(dyn Fn(u64, u64) + Sync),
) -> Result<Comparison, RunError> {
    run_on(scenario, options, progress, None)
}

/// As [`run`], with the replicates perhaps simulated on other machines.
pub fn run_on(
    scenario: &Scenario,
    options: &RunOptions,
    progress: &(dyn Fn(u64, u64) + Sync),
    elsewhere: Option<Elsewhere>,
) -> Result<Comparison, RunError> {
    let (claim, dates) = (folder::Claim::new(options)?, dates(scenario));
    let checkpoint = claim.for_run(Identity::of(scenario), dates.len())?;
    let reached =
        (1..=scenario.replicates).map(|number| checkpoint.reached(number)).collect::<Result<Vec<_>, _>>()?;
    let job = Job { scenario, options, dates: &dates, checkpoint: &checkpoint };
    match elsewhere {
        Some(elsewhere) => job.delegate(&reached, elsewhere, progress)?,
        None => job.simulate(&reached, progress)?,
    }

    let drafts = claim.drafts()?;
    let mut comparison = assemble(scenario, &dates, &checkpoint, &drafts)?;
    if checkpoint.identity.version != record::VERSION {
        comparison.warnings.push(format!(
            "this run was begun by spatfall {} and finished by {}, whose model or presets may differ",
            checkpoint.identity.version,
            record::VERSION
        ));
    }
    let costs = comparison.rows.iter().filter(|row| row.metric == "cost_usd");
    let outcome = Outcome {
        fingerprint: Some(checkpoint.identity.fingerprint()),
        resumed_from: resumed_from(&reached, &dates),
        costs_usd: costs.filter_map(|row| row.mean).collect(),
        warnings: comparison.warnings.clone(),
    };
    record::write(scenario, Some(outcome), &drafts)?;
    claim.publish()?;
    Ok(comparison)
}

/// The replicates that a checkpoint held whole, and the dates from which the others went on.
fn resumed_from(reached: &[usize], dates: &[ReportDate]) -> Option<Value> {
    let (whole, partial): (Vec<(u32, &usize)>, Vec<_>) = (1..)
        .zip(reached)
        .filter(|(_, reached)| **reached > 0)
        .partition(|(_, reached)| **reached == dates.len());
    let place =
        |&(number, reached): &(u32, &usize)| json!({ "replicate": number, "date": dates[reached - 1].date });
    (whole.len() + partial.len() > 0).then(|| {
        json!({
            "replicates": whole.iter().map(|(number, _)| number).collect::<Vec<_>>(),
            "partial": partial.iter().map(place).collect::<Vec<_>>(),
        })
    })
}

/// Writes what a map of the scenario needs, with no day simulated.
pub fn write_preview(scenario: &Scenario, folder: &Path) -> Result<(), RunError> {
    folder::create(folder)?;
    maps::write_preview(scenario, folder)?;
    record::write(scenario, None, folder)
}

fn dates(scenario: &Scenario) -> Vec<ReportDate> {
    report_dates(scenario.setup.start, scenario.setup.end, maps::most_dates(scenario))
}

fn days(setup: &Setup) -> u64 {
    (setup.end - setup.start).get_days().unsigned_abs().into()
}

/// Reads the replicates back in order, so that no file depends on which finished first.
fn assemble(
    scenario: &Scenario,
    dates: &[ReportDate],
    checkpoint: &Checkpoint,
    out: &Path,
) -> Result<Comparison, RunError> {
    let mut tables = Tables::create(scenario, dates, out)?;
    let mut journals = Journals::create(scenario, dates, out)?;
    let mut maps = MapMaker::new(scenario, dates);
    let (mut outcomes, mut reel) = (Outcomes::new(scenario), scenes::Reel::create(scenario, out)?);
    for number in 1..=scenario.replicates {
        for block in 1..=checkpoint.blocks(dates.len()) {
            let block = checkpoint.block(number, block)?;
            tables.add(number, &block)?;
            journals.add(&block);
            maps.add(&block);
            block.scenes.iter().try_for_each(|scene| reel.add(scene))?;
            outcomes.add(&block);
        }
        let Stage::Finished(closing) = checkpoint.stage(number)? else {
            return Err(checkpoint.misfit(number));
        };
        tables.close(number, &closing)?;
        journals.close(number, &closing)?;
        outcomes.close(&closing);
    }
    tables.finish()?;
    journals.finish()?;
    maps.write(out)?;
    write_draws(scenario, &out.join("parameters.csv"))?;
    let comparison = outcomes.compare();
    comparison.write(&out.join("summary.csv"))?;
    Ok(comparison)
}

/// Each replicate's value of each parameter that has plausible values.
fn write_draws(Scenario { preset, seed, replicates, .. }: &Scenario, path: &Path) -> Result<(), RunError> {
    let mut sheet = Sheet::create(path, ["replicate", "parameter", "value", "unit"])?;
    for replicate in 1..=*replicates {
        let drawn = preset.drawn(*seed, replicate);
        for (key, declared) in
            preset.declarations().iter().filter(|(_, declared)| !declared.plausible.is_empty())
        {
            let value =
                drawn.iter().find(|(own, _)| own == key).map(|&(_, value)| value).or(declared.number());
            sheet.plain(replicate).plain(key).numbers([value]).plain(&declared.unit).end_row()?;
        }
    }
    sheet.finish()
}
