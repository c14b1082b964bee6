//! Lines with percentile bands, as SVG. No text of the user's goes into a chart.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::prelude::*;

use crate::Error;
use crate::axis::Axis;
use crate::band::Band;
use crate::colours::{Colour, FAINT_INK, OTHER_PLAN, RULE};

/// Plotters draws on whole units, so a chart is drawn at this many units to the CSS pixel.
const UNITS: u32 = 4;

/// One plan's line.
#[derive(Clone)]
pub struct Trace {
    pub plan: usize,
    pub colour: Colour,
    /// Whether its range is drawn.
    pub has_band: bool,
    pub points: Vec<(f64, Band)>,
}

/// A chart's width and height in CSS pixels on a full page.
#[derive(Clone, Copy, PartialEq)]
pub struct Size(u32, u32);

pub const WIDE: Size = Size(1040, 290);
pub const HALF: Size = Size(510, 210);

/// How a trace shows its range.
#[derive(Clone, Copy, PartialEq)]
pub enum Spread {
    Bands,
    /// A dot and a whisker at each point.
    Whiskers,
}

/// An axis from zero that holds every trace.
pub fn value_axis<'a>(traces: impl IntoIterator<Item = &'a Trace>) -> Axis {
    let drawn = |trace: &'a Trace| {
        trace.points.iter().map(|&(_, band)| if trace.has_band { band } else { band.map(|_| band.mean) })
    };
    Axis::from_zero(traces.into_iter().flat_map(drawn).flat_map(|band| [band.low, band.mean, band.high]), 6)
}

/// An `<svg>` element, unless there are no points. The first trace lies on top.
pub fn draw(
    traces: &[Trace],
    x: &Axis,
    y: &Axis,
    size: Size,
    spread: Spread,
) -> Result<Option<String>, Error> {
    if traces.iter().all(|trace| trace.points.is_empty()) {
        return Ok(None);
    }
    let mut svg = String::new();
    plot(&mut svg, traces, x, y, size, spread).map_err(Error::draw)?;
    Ok(Some(svg))
}

fn plot(
    svg: &mut String,
    traces: &[Trace],
    x: &Axis,
    y: &Axis,
    Size(width, height): Size,
    spread: Spread,
) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
    let page = SVGBackend::with_string(svg, (width * UNITS, height * UNITS)).into_drawing_area();
    let longest_label = y.ticks.iter().map(|(_, text)| text.chars().count() as u32).max().unwrap_or(0);
    let mut chart = ChartBuilder::on(&page)
        .margin_top(10 * UNITS)
        .margin_right(28 * UNITS)
        .x_label_area_size(24 * UNITS)
        .y_label_area_size((7 * longest_label + 10).max(34) * UNITS)
        .build_cartesian_2d(x.clone(), y.clone())?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(rgb(RULE).stroke_width(UNITS))
        .axis_style(TRANSPARENT)
        .set_all_tick_mark_size(3 * UNITS)
        .label_style(("sans-serif", 15 * UNITS).into_font().color(&rgb(FAINT_INK)))
        .draw()?;
    let zero = [(x.range.start, 0.0), (x.range.end, 0.0)];
    chart.draw_series([PathElement::new(zero, rgb(FAINT_INK).stroke_width(UNITS))])?;

    let (others, named): (Vec<&Trace>, Vec<&Trace>) =
        traces.iter().rev().partition(|trace| trace.colour == OTHER_PLAN);
    let along = |trace: &Trace, part: fn(&Band) -> f64| -> Vec<(f64, f64)> {
        trace.points.iter().map(|(x, band)| (*x, part(band))).collect()
    };
    // Many bands on top of each other must still let the lines through.
    let opacity = (0.6 / named.len() as f64).clamp(0.14, 0.2);
    for trace in named.iter().filter(|trace| trace.has_band && spread == Spread::Bands) {
        let mut edge = along(trace, |band| band.high);
        edge.extend(along(trace, |band| band.low).into_iter().rev());
        chart.draw_series([Polygon::new(edge, rgb(trace.colour).mix(opacity))])?;
    }
    for trace in others {
        chart.draw_series([PathElement::new(
            along(trace, |band| band.mean),
            rgb(trace.colour).stroke_width(UNITS),
        )])?;
    }
    for (number, trace) in named.iter().rev().enumerate().rev() {
        let colour = rgb(trace.colour);
        if spread == Spread::Bands && trace.points.len() > 1 {
            chart.draw_series([PathElement::new(
                along(trace, |band| band.mean),
                colour.stroke_width(7 * UNITS / 4),
            )])?;
            continue;
        }
        // Side by side within a unit of the axis, so that equal values do not hide each other.
        let shift = match spread {
            Spread::Whiskers => 0.6 * ((number as f64 + 0.5) / named.len() as f64 - 0.5),
            Spread::Bands => 0.0,
        };
        for &(x, band) in &trace.points {
            let whisker = [(x + shift, band.low), (x + shift, band.high)];
            chart.draw_series([PathElement::new(whisker, colour.mix(0.55).stroke_width(2 * UNITS))])?;
            chart.draw_series([Circle::new((x + shift, band.mean), 7 * UNITS / 2, colour.filled())])?;
        }
    }
    page.present()
}

fn rgb(Colour([red, green, blue]): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*value).clamp(0.0, 1.0) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.iter().map(|(value, _)| *value).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|(tick, _)| tick == value).map(|(_, text)| text.clone()).unwrap_or_default()
    }
}
