//! `summary.csv`: each plan's outcome for the whole bay, and its paired difference from no action.

use std::path::Path;

use serde::Serialize;
use spatfall_ecs_model::{Closing, LEDGER_TOLERANCE, Report, Reports};

use super::sheet::Sheet;
use super::tables::POUND_G;
use super::{RunError, limits};
use crate::Scenario;

/// The percentiles of the replicates that bound an interval.
const INTERVAL: [f64; 2] = [0.05, 0.95];

/// A fleet that does less of a record than this has not followed it.
const FOLLOWED: f64 = 0.95;

/// How a metric comes from one plan in one replicate.
#[derive(Clone, Copy)]
enum Measure {
    Last(fn(&Report) -> Option<f64>),
    Sum(fn(&Report) -> Option<f64>),
    Mean(fn(&Report) -> Option<f64>),
    Cost,
}
use Measure::{Cost, Last, Mean, Sum};

/// The bay is the first area. The cost of an added oyster follows these.
const METRICS: [(&str, Measure); 16] = [
    ("market_oysters", Last(|report| Some(report.areas[0].market))),
    ("live_oysters", Last(|report| Some(report.areas[0].oysters()))),
    ("cultch_kg", Last(|report| Some(report.areas[0].cultch_kg))),
    ("dermo_prevalence", Last(|report| report.areas[0].dermo_prevalence())),
    ("mean_market_oysters", Mean(|report| Some(report.areas[0].market))),
    ("harvested_oysters", Sum(|report| Some(report.landings.oysters))),
    ("revenue_usd", Sum(|report| Some(report.landings.revenue_usd))),
    ("profit_usd", Sum(|report| Some(report.landings.revenue_usd - report.landings.cost_usd))),
    ("days_fished", Sum(|report| Some(report.landings.trips as f64))),
    ("meat_lb", Sum(|report| Some(report.landings.meat_g / POUND_G))),
    ("vessels", Last(|report| Some(report.landings.vessels as f64))),
    ("cost_usd", Cost),
    ("water_filtered_m3", Sum(|report| Some(report.areas[0].services.water_m3))),
    ("nitrogen_removed_kg", Sum(|report| Some(report.areas[0].services.nitrogen_kg))),
    ("fish_produced_kg", Sum(|report| report.areas[0].services.fish_kg)),
    ("services_usd", Sum(|report| Some(report.areas[0].services.usd()))),
];

/// The name of the cost of an added oyster.
const UNIT_COST: &str = "cost_per_added_oyster_usd";

/// The metrics of `summary.csv`, in order.
pub fn metric_names() -> impl Iterator<Item = &'static str> {
    METRICS.into_iter().map(|(name, _)| name).chain([UNIT_COST])
}

/// What a run found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The rows of `summary.csv`, with no action first.
    pub rows: Vec<SummaryRow>,
    /// How the reefs' services were worked out and priced, in words.
    pub services_method: String,
    /// What the answer does not take into account.
    pub limits: Vec<String>,
    /// What went amiss during the run.
    pub warnings: Vec<String>,
}

/// One metric under one plan. A figure is missing where it is undefined.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct SummaryRow {
    /// The plan's name.
    pub plan: String,
    /// The metric's name, such as `market_oysters`.
    pub metric: &'static str,
    /// The mean of the replicates.
    pub mean: Option<f64>,
    /// Their 5th percentile.
    pub low: Option<f64>,
    /// Their 95th percentile.
    pub high: Option<f64>,
    /// The mean difference from no action in the same replicate.
    pub change: Option<f64>,
    /// The 5th percentile of those differences.
    pub change_low: Option<f64>,
    /// Their 95th percentile.
    pub change_high: Option<f64>,
    /// The share of them that are above zero.
    pub chance_of_gain: Option<f64>,
}

impl Comparison {
    /// The plans' names, with no action first.
    pub fn plans(&self) -> Vec<&str> {
        let mut plans: Vec<&str> = self.rows.iter().map(|row| row.plan.as_str()).collect();
        plans.dedup();
        plans
    }

    /// One metric under one plan.
    pub fn get(&self, plan: &str, metric: &str) -> Option<&SummaryRow> {
        self.rows.iter().find(|row| row.plan == plan && row.metric == metric)
    }

    pub(super) fn write(&self, path: &Path) -> Result<(), RunError> {
        let headings = "plan metric mean low high change change_low change_high chance_of_gain";
        let mut sheet = Sheet::create(path, headings.split(' '))?;
        for row in &self.rows {
            sheet.name(&row.plan).plain(row.metric).numbers([row.mean, row.low, row.high]);
            sheet.numbers([row.change, row.change_low, row.change_high, row.chance_of_gain]).end_row()?;
        }
        sheet.finish()
    }
}

/// The metrics of the replicates so far.
pub(crate) struct Outcomes<'a> {
    scenario: &'a Scenario,
    /// By plan, metric and replicate.
    values: Vec<[Vec<Option<f64>>; METRICS.len()]>,
    /// By plan and metric, the last figure or the sum so far in the replicate at hand; and its dates so far.
    running: Vec<[Option<f64>; METRICS.len()]>,
    dates: usize,
    /// For each plan, the least share of a record of trips or landings that the fleet has managed.
    followed: Vec<f64>,
    worst_ledger_error: f64,
}

impl<'a> Outcomes<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        Self {
            scenario,
            values: vec![Default::default(); scenario.setup.plans.len()],
            running: vec![[Some(0.0); METRICS.len()]; scenario.setup.plans.len()],
            dates: 0,
            followed: vec![1.0; scenario.setup.plans.len()],
            worst_ledger_error: 0.0,
        }
    }

    pub fn add(&mut self, block: &Reports) {
        self.dates = block.places().end;
        for (running, reports) in self.running.iter_mut().zip(&block.plans) {
            for (figure, (_, measure)) in running.iter_mut().zip(METRICS) {
                *figure = match measure {
                    Last(of) => reports.last().and_then(of),
                    Sum(of) | Mean(of) => figure
                        .and_then(|sum| reports.iter().try_fold(sum, |sum, report| Some(sum + of(report)?))),
                    Cost => None,
                };
            }
            let errors =
                reports.iter().flat_map(|report| report.books).map(|account| account.worst_daily_error);
            self.worst_ledger_error = errors.fold(self.worst_ledger_error, f64::max);
        }
    }

    pub fn close(&mut self, closing: &Closing) {
        for (plan, journal) in closing.journals.iter().enumerate() {
            let [asked, done] = journal.followed;
            self.followed[plan] = self.followed[plan].min(if asked > 0.0 { done / asked } else { 1.0 });
            let figures = std::mem::replace(&mut self.running[plan], [Some(0.0); METRICS.len()]);
            for ((values, (_, measure)), figure) in self.values[plan].iter_mut().zip(METRICS).zip(figures) {
                values.push(match measure {
                    Last(_) | Sum(_) => figure,
                    Mean(_) => figure.map(|sum| sum / self.dates as f64),
                    Cost => Some(journal.cost_usd()),
                });
            }
        }
    }

    pub fn compare(&self) -> Comparison {
        let mut rows = Vec::new();
        for (plan, values) in self.scenario.setup.plans.iter().zip(&self.values) {
            let first = rows.len();
            for (((metric, _), values), baseline) in METRICS.into_iter().zip(values).zip(&self.values[0]) {
                rows.push(SummaryRow { plan: plan.name.clone(), metric, ..paired(values, baseline) });
            }
            let cost_usd = rows[first..].iter().find(|row| row.metric == "cost_usd").and_then(|row| row.mean);
            rows.push(unit_cost(cost_usd.unwrap_or(0.0), &rows[first]));
        }
        let mut warnings = limits::warnings(self.scenario);
        for (plan, share) in
            self.scenario.setup.plans.iter().zip(&self.followed).filter(|(_, share)| **share < FOLLOWED)
        {
            warnings.push(format!(
                "under \"{}\" the fleet managed as little as {:.0}% of `fleet.observed`: it had too few vessels, open days or oysters",
                plan.name,
                100.0 * share
            ));
        }
        if self.worst_ledger_error > LEDGER_TOLERANCE {
            warnings.push(format!(
                "a ledger was out by {:.1e} of its stock on one day (see ledger.csv); this is a fault in spatfall, \
                 so do not rely on these results",
                self.worst_ledger_error
            ));
        }
        Comparison {
            rows,
            services_method: self.scenario.setup.species.services.description(),
            limits: limits::limits(self.scenario),
            warnings,
        }
    }
}

fn paired(values: &[Option<f64>], baseline: &[Option<f64>]) -> SummaryRow {
    let changes: Vec<f64> =
        values.iter().zip(baseline).filter_map(|(&value, &base)| Some(value? - base?)).collect();
    let chance_of_gain = mean(changes.iter().map(|&change| f64::from(change > 0.0)));
    let [mean, low, high] = interval(values.iter().flatten().copied().collect());
    let [change, change_low, change_high] = interval(changes);
    SummaryRow { mean, low, high, change, change_low, change_high, chance_of_gain, ..SummaryRow::default() }
}

/// The cost over the market oysters added. A mean of each replicate's own ratio would be ruled by
/// those that add next to none, so this is the ratio of the means.
fn unit_cost(cost_usd: f64, market: &SummaryRow) -> SummaryRow {
    let each = |added: Option<f64>| {
        added.filter(|&added| added > 0.0 && cost_usd > 0.0).map(|added| cost_usd / added)
    };
    SummaryRow {
        plan: market.plan.clone(),
        metric: UNIT_COST,
        mean: each(market.change),
        low: each(market.change_high),
        high: each(market.change_low),
        ..SummaryRow::default()
    }
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let count = values.len();
    (count > 0).then(|| values.sum::<f64>() / count as f64)
}

/// The mean and both percentiles, interpolated as R and NumPy do by default.
fn interval(mut values: Vec<f64>) -> [Option<f64>; 3] {
    values.sort_by(f64::total_cmp);
    let [low, high] = INTERVAL.map(|share| {
        let place = share * values.len().checked_sub(1)? as f64;
        let (below, above) = (values[place.floor() as usize], values[place.ceil() as usize]);
        Some(below + (above - below) * place.fract())
    });
    [mean(values.iter().copied()), low, high]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_taken_within_each_replicate() {
        let row = paired(&[110.0, 1020.0, 45.0].map(Some), &[100.0, 1000.0, 50.0].map(Some));
        // numpy.percentile([10, 20, -5], [5, 95]) is [-3.5, 19].
        let figures = [row.change, row.change_low, row.change_high, row.chance_of_gain];
        for (ours, expected) in figures.into_iter().zip([25.0 / 3.0, -3.5, 19.0, 2.0 / 3.0]) {
            assert!((ours.unwrap() - expected).abs() < 1e-12);
        }
        let cost = unit_cost(38.0, &row);
        assert_eq!((cost.low, cost.high), (Some(2.0), None));
    }
}
