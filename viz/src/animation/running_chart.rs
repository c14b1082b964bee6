//! The small chart that grows as the animation plays, with the latest figures under it.

use geo::{Coord, Rect};
use jiff::civil::Date;

use crate::axis::{Axis, day};
use crate::band::Band;
use crate::canvas::{Canvas, Lettering, circle, line};
use crate::colours::{Colour, FAINT_INK, INK, RULE};
use crate::results::{BAY, Results, Row};
use crate::words;

const MOST_PLANS: usize = 4;
const ROW_HEIGHT: f64 = 38.0;
const HEADING: f64 = 44.0;
const LEAST_PLOT_HEIGHT: f64 = 140.0;

struct Trace {
    colour: Colour,
    bands: Vec<(Date, Band)>,
    /// The baseline of its figures.
    row: f64,
}

/// The market oysters that the best plans have added, or the bay's stock if there is no plan.
pub struct RunningChart {
    /// The first is the plan on the map, and has its range drawn.
    traces: Vec<Trace>,
    say: fn(f64) -> String,
    has_range: bool,
    space: Rect,
    plot: Rect,
    x: Axis,
    y: Axis,
}

impl RunningChart {
    /// The least height that the chart of these results needs.
    pub fn least_height(results: &Results) -> f64 {
        HEADING + LEAST_PLOT_HEIGHT + ROW_HEIGHT * (results.run.plans.len() - 1).clamp(1, MOST_PLANS) as f64
    }

    /// The plan on the map is the `lead`. Also draws the title, the axes and the plans' names on `ground`.
    pub fn new(results: &Results, colours: &[Colour], lead: usize, space: Rect, ground: &mut Canvas) -> Self {
        let (series, mut plans) = (&results.series, results.summary.ranking());
        let (title, say): (_, fn(f64) -> String) = match plans.len() {
            0 => ("Market oysters in the bay", words::count),
            1..=MOST_PLANS => ("Market oysters added to the bay", words::change),
            _ => ("Market oysters added, best plans", words::change),
        };
        plans.sort_by_key(|&plan| plan != lead);
        plans.resize(plans.len().clamp(1, MOST_PLANS), 0);
        let (min, max) = (space.min(), space.max());
        let rows = max.y - ROW_HEIGHT * plans.len() as f64;
        let mut traces = Vec::new();
        for (&plan, number) in plans.iter().zip(0..) {
            let (colour, top) = (colours[plan], rows + ROW_HEIGHT * f64::from(number));
            let name = Lettering::new(12.0, INK);
            ground.fill(&circle(Coord { x: min.x + 5.0, y: top + 14.0 }, 4.5), colour);
            ground.text(
                min.x + 15.0,
                top + 18.0,
                &name.fit(&results.run.plans[plan].name, space.width() - 15.0),
                name,
            );
            let bands = if plan == 0 {
                series.bands(0, BAY, Row::market_oysters)
            } else {
                series.market_change(plan)
            };
            traces.push(Trace { colour, bands, row: top + 33.0 });
        }

        let means = traces.iter().flat_map(|trace| &trace.bands).map(|(_, band)| band.mean);
        let y = Axis::from_zero(
            traces[0].bands.iter().flat_map(|(_, band)| [band.low, band.high]).chain(means),
            5,
        );
        let x = Axis::dates(results.run.start, results.run.end, 3);
        let small = Lettering::new(10.5, FAINT_INK);
        let indent = y.ticks.iter().map(|(_, text)| small.width(text)).fold(0.0, f64::max) + 6.0;
        let plot = Rect::new((min.x + indent, min.y + HEADING), (max.x - 16.0, rows - 24.0));
        let chart = Self { traces, say, has_range: results.run.replicates > 1, space, plot, x, y };

        ground.text(min.x, min.y + 10.0, title, Lettering::new(12.5, INK).bold());
        let detail = if chart.has_range { "mean, and 5th to 95th percentile" } else { "one replicate" };
        ground.text(min.x, min.y + 26.0, detail, Lettering::new(11.0, FAINT_INK));
        for (value, text) in &chart.y.ticks {
            let level = chart.point(0.0, *value).y.round() + 0.5;
            let rule = line([(plot.min().x, level), (plot.max().x, level)].map(Coord::from));
            ground.stroke(&rule, if *value == 0.0 { FAINT_INK } else { RULE }, 1.0);
            ground.text(plot.min().x - 5.0, level + 3.5, text, small.right_aligned());
        }
        for (day, text) in &chart.x.ticks {
            ground.text(chart.point(*day, 0.0).x, plot.max().y + 17.0, text, small.centred());
        }
        chart
    }

    /// The colours of the lines, from the plan on the map down.
    pub fn colours(&self) -> Vec<Colour> {
        self.traces.iter().map(|trace| trace.colour).collect()
    }

    fn point(&self, day: f64, value: f64) -> Coord {
        Coord {
            x: self.plot.min().x + self.x.share(day) * self.plot.width(),
            y: self.plot.max().y - self.y.share(value) * self.plot.height(),
        }
    }

    /// Draws the lines up to a date, and their values then.
    pub fn draw(&self, canvas: &mut Canvas, until: Date) {
        for (number, Trace { colour, bands, row }) in self.traces.iter().enumerate().rev() {
            let so_far = &bands[..bands.partition_point(|(date, _)| *date <= until)];
            let Some((date, now)) = so_far.last() else { continue };
            let along = |part: fn(&Band) -> f64| {
                so_far.iter().map(move |(date, band)| self.point(day(*date), part(band)))
            };
            if number == 0 {
                canvas.tint(&line(along(|band| band.high).chain(along(|band| band.low).rev())), *colour, 0.2);
            }
            canvas.stroke(&line(along(|band| band.mean)), *colour, if number == 0 { 1.9 } else { 1.4 });
            canvas.fill(&circle(self.point(day(*date), now.mean), 3.2), *colour);
            let [mean, low, high] = [now.mean, now.low, now.high].map(self.say);
            canvas.text(self.space.min().x + 15.0, *row, &mean, Lettering::new(11.5, INK).bold());
            if self.has_range {
                let lettering = Lettering::new(10.0, FAINT_INK);
                canvas.text(self.space.min().x + 112.0, *row, &words::between(&low, &high), lettering);
            }
        }
    }
}
