//! A first answer for a plan that has just been drawn, from larval paths and a baseline that were made beforehand.
//!
//! The plan cuts its own patches, so it does not share all of the baseline's luck. A whole run is the real answer.

use rayon::prelude::*;
use spatfall_ecs_model::{Model, Paths, Setup, report_dates};
use spatfall_scenarios::{RunError, Scenario, Study};

use crate::statistics::average;

/// The first replicates, which alone take part.
const REPLICATES: u32 = 4;

/// The bay's market oysters at the end and on average, and the oysters landed.
pub type Outcome = [f64; 3];

/// For each replicate, its paths and what no action comes to on them.
pub struct Sketchbook(Vec<(Paths, Outcome)>);

/// One plan on some paths; none if it `is_wanted` no longer.
fn live(
    study: Study,
    plan: usize,
    (paths, number): (&Paths, u32),
    is_wanted: &(dyn Fn() -> bool + Sync),
) -> Result<Option<Outcome>, RunError> {
    let (setup, (grid, water), (seed, _)) =
        (study.setup_of(study.draws().0, number)?, study.bay(), study.draws());
    let setup = Setup { plans: vec![setup.plans[plan].clone()], ..setup };
    let (model, dates) =
        (Model::new(grid, water, &setup).on_paths(paths), report_dates(setup.start, setup.end, 2));
    let (mut replicate, mut outcome) = (model.begin(seed, number), [0.0; 3]);
    for &date in &dates {
        if !is_wanted() {
            return Ok(None);
        }
        replicate.advance(date)?;
        let bay = &replicate.take_reports().plans[0][0].areas[0];
        outcome =
            [bay.market, outcome[1] + bay.market / dates.len() as f64, outcome[2] + bay.turnover.harvested];
    }
    Ok(Some(outcome))
}

impl Sketchbook {
    /// Follows the larvae and runs no action; none if it `is_wanted` no longer.
    ///
    /// # Errors
    /// If a simulation fails.
    pub fn new(scenario: &Scenario, is_wanted: &(dyn Fn() -> bool + Sync)) -> Result<Option<Self>, RunError> {
        let (study, (seed, replicates)) = (Study(scenario), Study(scenario).draws());
        let page = |number: u32| {
            let (setup, (grid, water)) = (study.setup_of(seed, number)?, study.bay());
            let Some(paths) = Model::new(grid, water, &setup).paths(seed, number, is_wanted)? else {
                return Ok(None);
            };
            Ok(live(study, 0, (&paths, number), is_wanted)?.map(|baseline| (paths, baseline)))
        };
        let pages: Result<Option<_>, RunError> =
            (1..=replicates.min(REPLICATES)).into_par_iter().map(page).collect();
        Ok(pages?.map(Self))
    }

    /// How many replicates it has.
    pub fn replicates(&self) -> usize {
        self.0.len()
    }

    /// The mean change from no action under one plan of the same bay, dates and seed; none if it `is_wanted` no longer.
    ///
    /// # Errors
    /// If a simulation fails.
    pub fn change(
        &self,
        scenario: &Scenario,
        plan: usize,
        is_wanted: &(dyn Fn() -> bool + Sync),
    ) -> Result<Option<Outcome>, RunError> {
        let run = |(at, (paths, _)): (usize, &(Paths, Outcome))| {
            live(Study(scenario), plan, (paths, at as u32 + 1), is_wanted)
        };
        let outcomes = self.0.par_iter().enumerate().map(run).collect::<Result<Option<Vec<_>>, _>>()?;
        let mean = |outcomes: Vec<Outcome>| {
            std::array::from_fn(|part| {
                average(outcomes.iter().zip(&self.0).map(|(own, (_, base))| own[part] - base[part]))
            })
        };
        Ok(outcomes.map(mean))
    }
}
