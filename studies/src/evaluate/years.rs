//! A replicate's months, gathered into whole years from the start of the run.

use jiff::ToSpan;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use spatfall_ecs_model::{AreaState, Report, ReportDate};

/// One area through one year.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Year {
    /// Oysters landed.
    pub catch: f64,
    /// Means over the year: legal oysters, effective surface, and the share of the bottom that pays.
    pub legal: f64,
    pub esa_m2: f64,
    pub fishable: f64,
    /// The reef's mass at the end, over that at the start of the run.
    pub shell: f64,
    /// The whole fleet's.
    pub profit_usd: f64,
}

impl Year {
    /// The rate of fishing: the catch over the mean legal stock (Baranov 1918).
    pub fn rate(&self) -> f64 {
        if self.legal > 0.0 { self.catch / self.legal } else { 0.0 }
    }
}

/// The places among the report dates at which whole years start and end.
pub fn bounds(dates: &[ReportDate], start: Date) -> Vec<usize> {
    let places =
        start.series(1.year()).map(|new_year| dates.partition_point(|report| report.date < new_year));
    places.take_while(|&place| place < dates.len()).collect()
}

/// One area's years under one plan.
pub fn gather(reports: &[Report], bounds: &[usize], area: usize) -> Vec<Year> {
    let year = |pair: &[usize]| {
        let months = &reports[pair[0]..=pair[1]];
        let mean = |of: fn(&AreaState) -> f64| {
            let sums = months.windows(2).map(|ends| of(&ends[0].areas[area]) + of(&ends[1].areas[area]));
            sums.sum::<f64>() / (2 * (months.len() - 1)) as f64
        };
        Year {
            catch: months[1..].iter().map(|month| month.areas[area].turnover.harvested).sum(),
            legal: mean(|state| state.fitness.legal),
            esa_m2: mean(|state| state.esa_m2),
            fishable: mean(|state| state.fitness.fishable_m2 / state.area_m2),
            shell: reports[pair[1]].areas[area].reef_kg / reports[0].areas[area].reef_kg,
            profit_usd: months[1..]
                .iter()
                .map(|month| month.landings.revenue_usd - month.landings.cost_usd)
                .sum(),
        }
    };
    bounds.windows(2).map(year).collect()
}

/// The mean of some figures.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (count, sum) = values.into_iter().fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
    sum / count
}
