//! Observed against modelled: as a scatter for each quantity of each set, and through time for some areas.

use std::collections::BTreeMap;

use jiff::civil::Date;
use spatfall_assessment::Chart;

use super::misfit::scaled;
use super::score::{Forecast, Pair};

/// A set has charts through time for each quantity if that makes no more than this, and else for its first alone.
const MOST_SERIES: usize = 16;

fn year(date: Date) -> f64 {
    f64::from(date.year()) + f64::from(date.day_of_year() - 1) / f64::from(date.days_in_year())
}

pub fn draw(forecasts: &[Forecast]) -> Vec<Chart> {
    let (mut scatters, mut series) = (Vec::new(), Vec::new());
    for forecast in forecasts {
        for set in forecast.pairs.chunk_by(|a, b| a.set.name == b.set.name) {
            let quantities: Vec<&[Pair]> =
                set.chunk_by(|a, b| a.seen.probe.quantity == b.seen.probe.quantity).collect();
            scatters.extend(quantities.iter().map(|pairs| scatter(pairs)));
            let by_area = |pairs| {
                let mut areas = BTreeMap::<usize, Vec<&Pair>>::new();
                <[Pair]>::iter(pairs)
                    .for_each(|pair| areas.entry(pair.seen.probe.area).or_default().push(pair));
                areas.into_values().filter(|pairs| pairs.len() > 1).collect::<Vec<_>>()
            };
            let mut all: Vec<Vec<Vec<&Pair>>> = quantities.into_iter().map(by_area).collect();
            if all.iter().map(Vec::len).sum::<usize>() > MOST_SERIES {
                all.truncate(1);
            }
            series.extend(all.iter().flatten().take(MOST_SERIES).map(|pairs| through_time(pairs, forecast)));
        }
    }
    scatters.into_iter().chain(series).collect()
}

/// A value where a chart draws it: a share as it is, and anything else as a power of ten.
fn drawn(pair: &Pair, value: f64) -> f64 {
    scaled(pair.seen, value) / if pair.seen.probe.quantity.is_share() { 1.0 } else { std::f64::consts::LN_10 }
}

fn with_observations<'a>(
    chart: Chart,
    pairs: impl Iterator<Item = &'a Pair<'a>> + Clone,
    at: impl Fn(&Pair) -> (f64, f64),
) -> Chart {
    [("fitted", false), ("withheld", true)].into_iter().fold(chart, |chart, (name, is_withheld)| {
        let points: Vec<_> =
            pairs.clone().filter(|pair| pair.seen.is_withheld == is_withheld).map(&at).collect();
        // An empty layer with no name keeps each part's colour the same on every chart.
        chart.points(if points.is_empty() { "" } else { name }, points)
    })
}

fn scatter(pairs: &[Pair]) -> Chart {
    let quantity = pairs[0].seen.probe.quantity;
    let at = |pair: &Pair| (drawn(pair, pair.seen.value), drawn(pair, pair.median));
    let values = || pairs.iter().map(at).flat_map(<[f64; 2]>::from);
    let ends = [values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max)];
    let chart = Chart::new(
        format!("{}: {}", pairs[0].set.name, quantity.name().replace('_', " ")),
        "Observed",
        "Modelled",
    )
    .line("agreement", ends.map(|end| (end, end)))
    .in_powers_of_ten([!quantity.is_share(); 2]);
    with_observations(chart, pairs.iter(), at)
}

fn through_time(pairs: &[&Pair], forecast: &Forecast) -> Chart {
    let (first, probe) = (pairs[0], pairs[0].seen.probe);
    let when = |pair: &Pair| year(pair.seen.probe.dates[0]).midpoint(year(pair.seen.probe.dates[1]));
    let shown = when(first) - 1.0..=pairs.last().map_or(0.0, |last| when(last) + 1.0);
    let mut path: Vec<(f64, [f64; 3])> = (forecast.months.iter())
        .filter(|(own, _)| (own.plan, own.area, own.quantity) == (probe.plan, probe.area, probe.quantity))
        .map(|(own, spread)| (year(own.dates[0]), *spread))
        .filter(|(year, _)| shown.contains(year))
        .collect();
    if path.is_empty() {
        path.extend(pairs.iter().map(|pair| (when(pair), [pair.interval[0], pair.median, pair.interval[1]])));
    }
    let chart = Chart::new(
        format!("{}: {}", first.set.name, first.area),
        "Year",
        &probe.quantity.name().replace('_', " "),
    )
    .line("modelled", path.iter().map(|&(year, [_, median, _])| (year, drawn(first, median))))
    .band(
        "modelled",
        path.iter().map(|&(year, [low, _, high])| (year, drawn(first, low), drawn(first, high))),
    )
    .caption("The median of the replicates, and the band that holds 90% of them.")
    .in_powers_of_ten([false, !probe.quantity.is_share()]);
    with_observations(chart, pairs.iter().copied(), |pair| (when(pair), drawn(pair, pair.seen.value)))
}
