//! One replicate's benefits, discounted month by month.

use std::ops::Range;

use spatfall_ecs_model::{Exchange, Model, Recording, Setup, report_dates};
use spatfall_scenarios::{RunError, Study, Valuing};

use crate::work::Check;

/// In the order of [`Benefit::ALL`](spatfall_scenarios::Benefit::ALL).
pub type Benefits = [f64; 6];

/// What became of one plan.
pub struct Lived {
    /// For each of the areas that were asked for.
    pub benefits: Vec<Benefits>,
    /// For each patch.
    pub exchanges: Vec<Exchange>,
}

/// Simulates each plan of the model's `setup`.
pub fn live(
    (model, setup, recording): (&Model, &Setup, Option<&Recording>),
    (seed, number): (u64, u32),
    areas: Range<usize>,
    valuing: Valuing,
    check: Check,
) -> Result<Vec<Lived>, RunError> {
    let mut replicate = model.begin(seed, number);
    if let Some(recording) = recording {
        replicate = replicate.replaying(recording);
    }
    let fresh = |_| Lived {
        benefits: vec![[0.0; 6]; areas.len()],
        exchanges: vec![Exchange::default(); setup.patches.len()],
    };
    let (mut plans, dates) =
        (Vec::from_iter(setup.plans.iter().map(fresh)), report_dates(setup.start, setup.end, 2));
    for &date in &dates {
        check()?;
        replicate.advance(spatfall_ecs_model::ReportDate { sizes: false, map: false, ..date })?;
        let (factor, reports) = (valuing.factor(setup.start, date.date), replicate.take_reports());
        for (plan, (lived, reports)) in plans.iter_mut().zip(&reports.plans).enumerate() {
            let now = replicate.exchanges(plan);
            for (sums, area) in lived.benefits.iter_mut().zip(areas.clone()) {
                let (state, patches) = (&reports[0].areas[area], setup.areas[area].patches.iter());
                let more = [
                    state.market / dates.len() as f64,
                    state.turnover.harvested,
                    if date.date == setup.end { state.cultch_kg } else { 0.0 },
                    patches.map(|&patch| now[patch].released - lived.exchanges[patch].released).sum(),
                    state.services.nitrogen_kg,
                    state.services.fish_kg.unwrap_or(0.0),
                ];
                sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += factor * more);
            }
            lived.exchanges.copy_from_slice(now);
        }
    }
    Ok(plans)
}

/// The whole bay's benefits under each plan, in a replicate that is the same as that of `run`.
pub fn benefits(
    study: Study,
    valuing: Valuing,
    number: u32,
    check: Check,
) -> Result<Vec<Benefits>, RunError> {
    let ((seed, _), (grid, water)) = (study.draws(), study.bay());
    let setup = study.setup_of(seed, number)?;
    let plans = live((&Model::new(grid, water, &setup), &setup, None), (seed, number), 0..1, valuing, check)?;
    Ok(plans.iter().map(|plan| plan.benefits[0]).collect())
}
