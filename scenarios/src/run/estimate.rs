//! Rough sizes of a run, from the sizes of its parts. The constants were fitted on one machine.

use std::sync::LazyLock;

use serde::Serialize;
use spatfall_ecs_model::{Agents, Setup, oyster_entities};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use super::checkpoint::BLOCK_MONTHS;
use super::{dates, days, maps};
use crate::Scenario;

const SECONDS_PER_OYSTER_DAY: f64 = 10e-9;
const SECONDS_PER_PATCH_DAY: f64 = 300e-9;
const SECONDS_PER_WORLD_DAY: f64 = 5e-6;
/// For each larva entity of a weekly release, averaged over the year.
const SECONDS_PER_LARVA_DAY: f64 = 6e-6;
const BYTES_PER_ENTITY: f64 = 200.0;
/// Spatfall multiplies single oysters about this much beyond the starting stock.
const SPATFALL_FACTOR: f64 = 10.0;
const BYTES_PER_AREA_REPORT: f64 = 420.0;
/// The program, the water and the pictures.
const BASE_MEMORY_BYTES: f64 = 100e6;
const BASE_OUTPUT_BYTES: f64 = 3e6;
/// Fewer replicates are run at once if their worlds would take more than this.
const WORLD_MEMORY_BYTES: f64 = 4e9;
/// An oyster's components, and their copy in a checkpoint.
const LEAST_BYTES_PER_ENTITY: f64 = 88.0;
/// A month of daily voyages, for each larva entity of a weekly release that lives three weeks.
const BYTES_PER_WEEKLY_LARVA: f64 = 4e3;

/// The machine's memory, or this process's allowance if that is less; infinite if the system does not say.
pub(crate) static MEMORY_BYTES: LazyLock<f64> = LazyLock::new(|| {
    let Ok(mut system) = System::new() else { return f64::INFINITY };
    system.refresh_memory();
    let allowance = sysinfo::get_current_pid().ok().and_then(|own| {
        system.refresh_processes_specifics(
            ProcessesToUpdate::Some(&[own]),
            false,
            ProcessRefreshKind::nothing(),
        );
        system.process(own)?.cgroup_limits()
    });
    let known = [system.total_memory(), allowance.map_or(0, |limits| limits.total_memory)];
    known.into_iter().filter(|&bytes| bytes > 0).min().map_or(f64::INFINITY, |bytes| bytes as f64)
});

/// What a run is likely to need, to within a factor of about two; more with `agents = "all"`.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// Wall time.
    pub seconds: f64,
    /// The most memory in use at once.
    pub memory_bytes: u64,
    /// The result folder.
    pub output_bytes: u64,
}

/// The oyster entities of all the plans of one replicate.
fn entities(setup: &Setup) -> f64 {
    let growth = if setup.agents == Agents::All { SPATFALL_FACTOR } else { 1.0 };
    growth * oyster_entities(setup) as f64 * setup.plans.len() as f64
}

fn larva_bytes(setup: &Setup) -> f64 {
    setup.larvae.unwrap_or(0) as f64 * BYTES_PER_WEEKLY_LARVA
}

/// If even one replicate with this many oyster entities in each plan cannot fit: the bytes that it needs at
/// least, and those that the machine has.
pub(crate) fn beyond_memory(setup: &Setup, entities: usize) -> Option<[f64; 2]> {
    let least = entities as f64 * setup.plans.len() as f64 * LEAST_BYTES_PER_ENTITY + larva_bytes(setup);
    (least > *MEMORY_BYTES).then(|| [least, *MEMORY_BYTES])
}

/// How many replicates are simulated side by side.
pub(crate) fn at_once(setup: &Setup, replicates: u32, threads: usize) -> usize {
    let fit = (WORLD_MEMORY_BYTES.min(0.5 * *MEMORY_BYTES)
        / (entities(setup) * BYTES_PER_ENTITY + larva_bytes(setup))) as usize;
    fit.min(threads).min(replicates as usize).max(1)
}

/// Estimates a run on this many threads.
pub fn estimate(scenario: &Scenario, threads: usize) -> Estimate {
    let setup = &scenario.setup;
    let (plans, replicates) = (setup.plans.len() as f64, f64::from(scenario.replicates));
    let seconds_per_day = entities(setup) * SECONDS_PER_OYSTER_DAY
        + plans * (setup.patches.len() as f64 * SECONDS_PER_PATCH_DAY + SECONDS_PER_WORLD_DAY)
        + setup.larvae.unwrap_or(setup.patches.len().clamp(20, 150)) as f64 * SECONDS_PER_LARVA_DAY;
    let dates = dates(scenario);
    let report_bytes = plans * (dates.len() * setup.areas.len()) as f64 * BYTES_PER_AREA_REPORT;
    let map_bytes =
        4.0 * (dates.iter().filter(|date| date.map).count() * maps::values_per_date(scenario)) as f64;
    let world_bytes = at_once(setup, scenario.replicates, threads) as f64
        * (entities(setup) * BYTES_PER_ENTITY
            + larva_bytes(setup)
            + report_bytes * (BLOCK_MONTHS as f64 / dates.len() as f64).min(1.0));
    Estimate {
        seconds: seconds_per_day * days(setup) as f64 * replicates
            / (threads.max(1) as f64).min(plans * replicates),
        memory_bytes: (BASE_MEMORY_BYTES + world_bytes.max(2.0 * map_bytes)) as u64,
        output_bytes: (BASE_OUTPUT_BYTES
            + super::scenes::size(scenario) as f64
            + replicates * report_bytes
            + 0.03 * map_bytes) as u64,
    }
}
