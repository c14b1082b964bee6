//! A river's flow on the days that its gauge lacks, inferred from the stations' salinity.

use std::collections::BTreeMap;

use jiff::ToSpan;
use spatfall_formats::series::{Record, Variable};

use super::records::Records;
use crate::InputError;
use crate::load::Log;
use crate::load::settings::Period;

/// A line is fitted to no fewer months than this, each with at least so many days of both records.
const LEAST_MONTHS: usize = 12;
const LEAST_DAYS: usize = 15;
/// One missing figure of a monthly record.
const LONGEST_BRIDGE: usize = 31;

/// The logarithm of a month's flow, as a straight line in a station's salinity.
#[derive(Debug)]
struct Line {
    intercept: f64,
    slope: f64,
    /// The mean square of its errors.
    variance: f64,
}

impl Line {
    /// By least squares; none unless the water is fresher when the river is higher.
    fn through(points: &[[f64; 2]]) -> Option<Self> {
        let mean = |of: &dyn Fn(&[f64; 2]) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
        let (salinity, flow) = (mean(&|[x, _]| *x), mean(&|[_, y]| *y));
        let slope = mean(&|[x, y]| (x - salinity) * (y - flow)) / mean(&|[x, _]| (x - salinity).powi(2));
        let intercept = flow - slope * salinity;
        let variance = mean(&|[x, y]| (y - intercept - slope * x).powi(2)).max(1e-12);
        (points.len() >= LEAST_MONTHS && slope < 0.0).then_some(Self { intercept, slope, variance })
    }

    fn of(gauge: &Record, station: &Record) -> Option<Self> {
        let (start, end) = station.span(Variable::Salinity)?;
        let pairs = station.measured(Variable::Salinity, start, end).into_iter().zip(gauge.measured(
            Variable::Discharge,
            start,
            end,
        ));
        let mut months = BTreeMap::<_, Vec<[f64; 2]>>::new();
        for (date, (salinity, flow)) in
            start.series(1.day()).zip(pairs).filter(|(_, (s, q))| s.is_finite() && *q > 0.0)
        {
            months.entry(date.first_of_month()).or_default().push([salinity.into(), f64::from(flow).ln()]);
        }
        let mean = |days: &Vec<[f64; 2]>| {
            [0, 1].map(|part| days.iter().map(|day| day[part]).sum::<f64>() / days.len() as f64)
        };
        Self::through(&months.values().filter(|days| days.len() >= LEAST_DAYS).map(mean).collect::<Vec<_>>())
    }
}

/// The flow on each day of the period. The stations' lines are weighted by the inverse of their variances.
pub(super) fn discharge(
    gauge: &Records,
    stations: &[(usize, Records)],
    period: Period,
    log: &mut Log,
) -> Result<Vec<f32>, InputError> {
    let Period { start, end } = period;
    let lines: Vec<(Line, Vec<f32>)> = (stations.iter())
        .filter_map(|(_, Records { record, .. })| {
            Some((Line::of(&gauge.record, record)?, record.measured(Variable::Salinity, start, end)))
        })
        .collect();
    let (mut flows, mut inferred) = (gauge.record.measured(Variable::Discharge, start, end), Vec::new());
    for (day, (date, flow)) in
        start.series(1.day()).zip(&mut flows).enumerate().filter(|(_, (_, flow))| flow.is_nan())
    {
        let known = || lines.iter().filter(|(_, salinities)| salinities[day].is_finite());
        let weight: f64 = known().map(|(line, _)| line.variance.recip()).sum();
        let sum = known().map(|(line, salinities)| {
            (line.intercept + line.slope * f64::from(salinities[day])) / line.variance
        });
        *flow = (sum.sum::<f64>() / weight).exp() as f32;
        inferred.push(date);
    }
    if let Some(date) = bridge(&mut flows).and_then(|day| start.series(1.day()).nth(day)) {
        return Err(gauge.node.error(
            format!("at {}, the discharge of {date} can be neither read nor inferred from salinity", gauge.what),
            format!("that needs an inlet, and a station with salinity then and in {LEAST_MONTHS} months of the gauge's record; or use another `fill`"),
        ));
    }
    if let Some((first, last)) = inferred.first().zip(inferred.last()) {
        let factor = lines.iter().map(|(line, _)| line.variance.sqrt().exp()).fold(f64::INFINITY, f64::min);
        log.warnings.push(format!(
            "at {}, discharge: inferred {} days between {first} and {last} from salinity; the best station gives a month's flow \
             to a factor of {factor:.2} (RMS)",
            gauge.what,
            inferred.len()
        ));
    }
    Ok(flows.into_iter().map(|flow| flow.max(0.0)).collect())
}

/// Draws straight lines across the short gaps, and returns the first day that is still missing.
fn bridge(flows: &mut [f32]) -> Option<usize> {
    let known: Vec<usize> = (0..flows.len()).filter(|&day| !flows[day].is_nan()).collect();
    for (from, to) in
        known.windows(2).map(|pair| (pair[0], pair[1])).filter(|(from, to)| to - from <= LONGEST_BRIDGE + 1)
    {
        for day in from + 1..to {
            flows[day] = flows[from] + (flows[to] - flows[from]) * (day - from) as f32 / (to - from) as f32;
        }
    }
    flows.iter().position(|flow| flow.is_nan())
}
