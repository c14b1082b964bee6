//! A chart as the page holds it: drawn in each system of units, with its data.

use jiff::ToSpan;
use serde::Serialize;

use super::chart::{self, Size, Spread, Trace, WIDE, value_axis};
use crate::Error;
use crate::axis::{Axis, day};
use crate::page::Download;
use crate::results::Run;
use crate::units::{self, Unit};

#[derive(Serialize)]
pub struct Figure {
    /// In metric units, and in US ones if they differ.
    svgs: Vec<String>,
    unit: Unit,
    data: Download,
}

/// What runs along the bottom.
#[derive(Clone, Copy, PartialEq)]
pub enum Across {
    Dates,
    Years,
    /// From this many millimetres up. Each class has a point at both its ends.
    Heights(f64),
}

pub struct Plotter<'a>(pub &'a Run);

impl Plotter<'_> {
    /// A chart of each group of traces, all on one scale. `heading` names the figures in the data.
    pub fn alike(
        &self,
        (heading, unit): (&str, Unit),
        across: Across,
        size: Size,
        groups: &[Vec<Trace>],
    ) -> Result<Vec<Option<Figure>>, Error> {
        let mut svgs = vec![Vec::new(); groups.len()];
        for is_us in [false, true].into_iter().take(if unit == units::NONE { 1 } else { 2 }) {
            let stretch =
                if is_us && matches!(across, Across::Heights(_)) { units::MILLIMETRES.factor } else { 1.0 };
            let mut groups = groups.to_vec();
            for (x, band) in groups.iter_mut().flatten().flat_map(|trace| &mut trace.points).filter(|_| is_us)
            {
                (*x, *band) = (stretch * *x, band.map(|value| unit.factor * value + unit.offset));
            }
            let (x, y) =
                (self.axis(across, size, stretch, &groups.concat()), value_axis(groups.iter().flatten()));
            let spread = if across == Across::Years { Spread::Whiskers } else { Spread::Bands };
            for (svgs, traces) in svgs.iter_mut().zip(&groups) {
                svgs.extend(chart::draw(traces, &x, &y, size, spread)?);
            }
        }
        let figure = |(svgs, traces): (Vec<String>, &Vec<Trace>)| {
            (!svgs.is_empty())
                .then(|| Ok(Figure { svgs, unit, data: self.data(heading, across, traces)? }))
                .transpose()
        };
        svgs.into_iter().zip(groups).map(figure).collect()
    }

    fn axis(&self, across: Across, size: Size, stretch: f64, traces: &[Trace]) -> Axis {
        let Run { start, end, .. } = *self.0;
        match across {
            Across::Dates => Axis::dates(start, end, if size == WIDE { 11 } else { 6 }),
            Across::Years => Axis::years(start.year(), end.yesterday().unwrap_or(end).year(), 14),
            Across::Heights(from_mm) => {
                let mut heights =
                    Axis::from_zero(traces.iter().flat_map(|trace| &trace.points).map(|point| point.0), 10);
                heights.range.start = stretch * from_mm;
                heights.ticks.retain(|(height, _)| *height >= stretch * from_mm);
                heights
            }
        }
    }

    fn data(&self, heading: &str, across: Across, traces: &[Trace]) -> Result<Download, Error> {
        let (place, step) = match across {
            Across::Dates => ("date", 1),
            Across::Years => ("year", 1),
            Across::Heights(_) => ("height_from_mm", 2),
        };
        let label = |x: f64| match across {
            Across::Dates => {
                self.0.start.saturating_add(((x - day(self.0.start)).round() as i64).days()).to_string()
            }
            _ => x.to_string(),
        };
        let rows = traces.iter().flat_map(|trace| {
            let row = |(x, band): &(f64, crate::band::Band)| {
                (vec![self.0.plans[trace.plan].name.clone(), label(*x)], vec![band.mean, band.low, band.high])
            };
            Vec::from_iter(trace.points.iter().step_by(step).map(row))
        });
        Download::new(
            heading,
            &["plan", place, heading, &format!("{heading}_low"), &format!("{heading}_high")],
            rows,
        )
    }
}
