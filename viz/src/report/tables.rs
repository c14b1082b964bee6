//! The report's tables, whose rows carry small bars.

use serde::Serialize;

use super::answer::gains;
use crate::Error;
use crate::axis::Axis;
use crate::band::Band;
use crate::page::Download;
use crate::results::{Metric, Outcome, Results, Success, Summary, UnitCost};

/// In the order of [`crate::results::Row::died`].
const CAUSES: [&str; 10] = [
    "Size and age",
    "Predators",
    "Dermo",
    "Fresh water",
    "Starvation",
    "Smothered by planting",
    "Low oxygen",
    "Buried by a storm",
    "Bonamia",
    "Gear and handling",
];

/// A bar from zero to a mean with a whisker for its range, in percent of the room for it.
#[derive(Serialize)]
struct Bar {
    zero: f64,
    left: f64,
    width: f64,
    whisker_left: f64,
    whisker_width: f64,
}

impl Bar {
    fn new(band: Band, axis: &Axis) -> Self {
        let [zero, mean, low, high] =
            [0.0, band.mean, band.low, band.high].map(|v| (axis.share(v) * 100.0).round());
        Self {
            zero,
            left: zero.min(mean),
            width: (mean - zero).abs(),
            whisker_left: low,
            whisker_width: high - low,
        }
    }
}

fn axis_for(bands: impl Iterator<Item = Band>) -> Axis {
    Axis::from_zero(bands.flat_map(|band| [band.low, band.mean, band.high]), 20)
}

/// A row of the comparison.
#[derive(Serialize)]
pub struct Compared {
    plan: usize,
    market: Outcome,
    mean_market: Outcome,
    cultch_kg: Outcome,
    harvest: Outcome,
    gains: usize,
    clearly_gains: bool,
    usd_per_oyster: UnitCost,
    bar: Bar,
}

/// The plans from best to worst, then no action.
pub fn comparison(results: &Results) -> Vec<Compared> {
    let summary = &results.summary;
    let plans: Vec<usize> = summary.ranking().into_iter().chain([0]).collect();
    let axis = axis_for(plans.iter().map(|&plan| summary.outcome(plan, Metric::MarketOysters).change));
    let row = |plan| {
        let market = summary.outcome(plan, Metric::MarketOysters);
        Compared {
            plan,
            market,
            mean_market: summary.outcome(plan, Metric::MeanMarketOysters),
            cultch_kg: summary.outcome(plan, Metric::CultchKg),
            harvest: summary.outcome(plan, Metric::HarvestedOysters),
            gains: gains(results, plan),
            clearly_gains: summary.clearly_gains(plan),
            usd_per_oyster: summary.usd_per_added_oyster[plan],
            bar: Bar::new(market.change, &axis),
        }
    };
    plans.into_iter().map(row).collect()
}

/// A plan's row of figures, each of which may not have been worked out.
#[derive(Serialize)]
pub struct Figures {
    plan: usize,
    figures: Vec<Option<Outcome>>,
}

/// The plans in the order of the comparison; empty if the run has none of the figures.
pub fn figures(results: &Results, of: fn(&Summary, usize) -> &[Option<Outcome>]) -> Vec<Figures> {
    let plans = results.summary.ranking().into_iter().chain([0]);
    let rows = plans.map(|plan| Figures { plan, figures: of(&results.summary, plan).to_vec() });
    rows.filter(|row| row.figures.iter().any(Option::is_some)).collect()
}

/// The judgements of the plantings and then of the reefs, up to what a page can hold.
pub fn success(results: &Results) -> Vec<&Success> {
    const MOST_ROWS: usize = 24;
    let is_planted = |name: &str| {
        results.run.plans.iter().flat_map(|plan| &plan.plantings).any(|planting| planting.name == name)
    };
    let mut rows: Vec<&Success> = results.success.iter().collect();
    rows.sort_by_key(|row| !is_planted(&row.name));
    rows.truncate(MOST_ROWS);
    rows
}

/// Some parts of a whole under each of some plans, all on one scale.
#[derive(Serialize)]
pub struct Breakdown {
    plans: Vec<(usize, Vec<Part>)>,
    data: Download,
}

#[derive(Serialize)]
struct Part {
    name: &'static str,
    amount: Band,
    share: f64,
    bar: Bar,
}

/// None if every part is zero.
fn breakdown(
    results: &Results,
    heading: &str,
    names: &[&'static str],
    plans: Vec<(usize, Vec<Band>)>,
) -> Result<Option<Breakdown>, Error> {
    if plans.iter().flat_map(|(_, parts)| parts).all(|part| part.mean == 0.0) {
        return Ok(None);
    }
    let rows = plans.iter().flat_map(|(plan, parts)| {
        names.iter().zip(parts).map(|(name, band)| {
            (
                vec![results.run.plans[*plan].name.clone(), (*name).to_owned()],
                vec![band.mean, band.low, band.high],
            )
        })
    });
    let data = Download::new(
        heading,
        &["plan", "part", heading, &format!("{heading}_low"), &format!("{heading}_high")],
        rows,
    )?;
    let axis = axis_for(plans.iter().flat_map(|(_, parts)| parts.iter().copied()));
    let table = |(plan, parts): (usize, Vec<Band>)| {
        let all = parts.iter().map(|part| part.mean).sum::<f64>().max(f64::MIN_POSITIVE);
        let part = |(&name, amount): (_, Band)| Part {
            name,
            amount,
            share: (amount.mean / all).clamp(0.0, 1.0),
            bar: Bar::new(amount, &axis),
        };
        (plan, names.iter().zip(parts).filter(|(_, amount)| amount.mean != 0.0).map(part).collect())
    };
    Ok(Some(Breakdown { plans: plans.into_iter().map(table).collect(), data }))
}

/// The bay's deaths over the whole run.
pub fn deaths(results: &Results, plans: &[usize]) -> Result<Option<Breakdown>, Error> {
    let of = |plan, cause: usize| {
        results.series.totals(plan, |_| (), |row| row.died[cause]).remove(&()).unwrap_or_default()
    };
    breakdown(
        results,
        "died",
        &CAUSES,
        plans.iter().map(|&plan| (plan, (0..CAUSES.len()).map(|cause| of(plan, cause)).collect())).collect(),
    )
}

/// The bay's gains and losses of shell and rock over the whole run, in kilograms.
pub fn shell(results: &Results, plans: &[usize]) -> Result<Option<Breakdown>, Error> {
    let budgets = plans.iter().filter_map(|&plan| Some((plan, results.shell.get(plan)?.flows.to_vec())));
    breakdown(
        results,
        "shell_flow_kg",
        &["Grown", "Planted", "Landed", "Dissolved", "Buried", "Net change"],
        budgets.collect(),
    )
}
