//! Chooses what each chart of the report shows.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::Serialize;

use super::chart::{HALF, Size, Trace, WIDE};
use super::figure::{Across, Figure, Plotter};
use crate::Error;
use crate::axis::day;
use crate::band::Band;
use crate::colours::{Colour, OTHER_PLAN};
use crate::results::{BAY, Results, Row};
use crate::units::{self, Unit};

/// Beyond this, the plantings of the poorer plans are left to `timeseries.csv`.
const MOST_PLANTINGS: usize = 16;
/// The size class that holds the least market height, 75 mm, starts here.
const LARGE_FROM_MM: f64 = 70.0;

type Value = fn(&Row) -> Option<f64>;

/// A chart is none where there is nothing to show.
#[derive(Serialize)]
pub struct Figures {
    /// The plans that have a colour of their own, and how many share the grey.
    pub named_plans: Vec<usize>,
    other_plans: usize,
    changes: Vec<(usize, Option<Figure>)>,
    /// Each planting's plan and name, with its market oysters and its cultch.
    plantings: Vec<(usize, String, Option<Figure>, Option<Figure>)>,
    plantings_left_out: usize,
    /// The rest, by the heading of their data.
    of: BTreeMap<&'static str, Option<Figure>>,
}

struct Charts<'a> {
    results: &'a Results,
    colours: &'a [Colour],
}

pub fn draw(results: &Results, colours: &[Colour], mass: Unit) -> Result<Figures, Error> {
    let (charts, plotter) = (Charts { results, colours }, Plotter(&results.run));
    let all: Vec<usize> = (0..colours.len()).collect();
    let named = |plan: &usize| colours[*plan] != OTHER_PLAN;
    let named_plans: Vec<usize> = all.iter().copied().filter(named).collect();
    let ranking = results.summary.ranking();
    let mut plantings: Vec<(usize, &str)> = ranking
        .iter()
        .flat_map(|&plan| results.run.plans[plan].plantings.iter().map(move |p| (plan, p.name.as_str())))
        .collect();
    plantings.dedup();
    let shown: Vec<_> =
        plantings.iter().copied().filter(|(plan, _)| named(plan)).take(MOST_PLANTINGS).collect();
    let on_plantings = |heading, unit, value: Value| {
        let pair = |&(plan, name): &(usize, &str)| {
            Vec::from([plan, 0].map(|plan| charts.dated(plan, results.series.bands(plan, name, value))))
        };
        plotter.alike((heading, unit), Across::Dates, HALF, &Vec::from_iter(shown.iter().map(pair)))
    };
    let market = on_plantings("market_per_m2", units::PER_AREA, |row| row.market_per_m2)?;
    let cultch = on_plantings("cultch_kg_per_m2", units::MASS_PER_AREA, |row| row.cultch_kg_per_m2)?;
    let changed: Vec<usize> = ranking.iter().copied().filter(named).collect();
    let changes = Vec::from_iter(
        changed.iter().map(|&plan| vec![charts.dated(plan, results.series.market_change(plan))]),
    );
    let changes = plotter.alike(
        ("market_oysters_added", units::NONE),
        Across::Dates,
        if changed.len() == 1 { WIDE } else { HALF },
        &changes,
    )?;

    let (shell, per_kg) = if mass == units::TONNES { ("shell_t", 1e-3) } else { ("shell_kg", 1.0) };
    let stock = |(plan, budget): (usize, &crate::results::ShellBudget)| {
        charts.in_company(charts.dated(
            plan,
            budget.stock.iter().map(|&(date, band)| (date, band.map(|kg| per_kg * kg))).collect(),
        ))
    };
    let mut of = BTreeMap::new();
    let mut add = |key, (heading, unit), across, size: Size, traces: Vec<Trace>| {
        plotter
            .alike((heading, unit), across, size, &[traces])
            .map(|mut drawn| drop(of.insert(key, drawn.pop().flatten())))
    };
    add("shell", (shell, mass), Across::Dates, HALF, results.shell.iter().enumerate().map(stock).collect())?;
    let through_time: [(_, _, _, &[usize], Value); 5] = [
        ("market_oysters", units::NONE, WIDE, &all, Row::market_oysters),
        ("cultch_kg_per_m2", units::MASS_PER_AREA, HALF, &all, |row| row.cultch_kg_per_m2),
        ("dermo_percent", units::NONE, WIDE, &all, |row| Some(100.0 * row.dermo_prevalence?)),
        ("temperature_c", units::DEGREES, HALF, &[0], |row| row.temperature_c),
        ("salinity", units::NONE, HALF, &[0], |row| row.salinity),
    ];
    for (heading, unit, size, plans, value) in through_time {
        let traces = Vec::from_iter(
            plans
                .iter()
                .map(|&plan| charts.in_company(charts.dated(plan, results.series.bands(plan, BAY, value)))),
        );
        add(
            heading,
            (heading, unit),
            Across::Dates,
            size,
            if heading == "dermo_percent" { unless_zero(traces) } else { traces },
        )?;
    }
    let yearly: [(_, Value); 3] = [
        ("harvested", |row| row.harvested),
        ("days_fished", |row| row.trips),
        ("died_bonamia", Row::died_of_bonamia),
    ];
    for (heading, count) in yearly {
        let trace = |&plan: &usize| {
            charts.trace(
                plan,
                results
                    .series
                    .totals(plan, Date::year, count)
                    .into_iter()
                    .map(|(year, band)| (f64::from(year), band))
                    .collect(),
            )
        };
        add(
            heading,
            (heading, units::NONE),
            Across::Years,
            WIDE,
            unless_zero(named_plans.iter().map(trace).collect()),
        )?;
    }
    for (key, from_mm) in [("sizes", 0.0), ("large_sizes", LARGE_FROM_MM)] {
        let traces = named_plans.iter().map(|&plan| charts.sizes(plan, from_mm)).collect();
        add(key, ("oysters_per_m2", units::PER_AREA), Across::Heights(from_mm), HALF, traces)?;
    }
    let planted = shown.iter().zip(market.into_iter().zip(cultch));
    Ok(Figures {
        changes: changed.into_iter().zip(changes).collect(),
        plantings_left_out: plantings.len() - shown.len(),
        plantings: planted
            .map(|(&(plan, name), (market, cultch))| (plan, name.to_owned(), market, cultch))
            .collect(),
        of,
        other_plans: all.len() - named_plans.len(),
        named_plans,
    })
}

fn unless_zero(traces: Vec<Trace>) -> Vec<Trace> {
    if traces.iter().flat_map(|trace| &trace.points).all(|(_, band)| band.mean == 0.0) {
        Vec::new()
    } else {
        traces
    }
}

impl Charts<'_> {
    fn trace(&self, plan: usize, points: Vec<(f64, Band)>) -> Trace {
        Trace { plan, colour: self.colours[plan], has_band: true, points }
    }

    fn dated(&self, plan: usize, bands: Vec<(Date, Band)>) -> Trace {
        self.trace(plan, bands.into_iter().map(|(date, band)| (day(date), band)).collect())
    }

    /// Among all plans, only no action and the best have bands: more would blend into one grey.
    fn in_company(&self, trace: Trace) -> Trace {
        Trace { has_band: trace.plan == 0 || Some(trace.plan) == self.results.best_plan(), ..trace }
    }

    /// The outline of a plan's histogram, from a least height up.
    fn sizes(&self, plan: usize, from_mm: f64) -> Trace {
        let (mut points, mut reached) = (Vec::new(), from_mm);
        for (heights, band) in self.results.sizes.0[plan].iter().filter(|(bin, _)| bin.start >= from_mm) {
            if heights.start > reached {
                points.extend([(reached, Band::default()), (heights.start, Band::default())]);
            }
            points.extend([(heights.start, *band), (heights.end, *band)]);
            reached = heights.end;
        }
        if !points.is_empty() {
            points.push((reached, Band::default()));
        }
        self.in_company(self.trace(plan, points))
    }
}
