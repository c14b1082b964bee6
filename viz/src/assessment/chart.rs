//! Lines, points, bands and heat maps, as SVG. Plotters escapes the names on its axes; other words are left to the page.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use serde::Serialize;

use super::record::{Chart, Marks};
use super::scale;
use crate::Error;
use crate::axis::Axis;
use crate::colours::{self, Classes, Colour, FAINT_INK, RULE};

/// Plotters draws on whole units, so a chart is drawn at this many units to the CSS pixel.
const UNITS: u32 = 4;
const SIZE: (u32, u32) = (510 * UNITS, 290 * UNITS);

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// A chart, ready for the page.
#[derive(Serialize)]
pub struct Figure<'a> {
    title: &'a str,
    caption: &'a str,
    x_label: &'a str,
    y_label: &'a str,
    /// None if there is nothing to draw.
    svg: Option<String>,
    data: crate::page::Download,
    /// Each name, with its colour and the kind of its mark.
    key: Vec<(&'a str, Colour, &'static str)>,
    /// A heat map's name, colours, and the labels of their edges.
    scale: Option<(&'a str, Vec<Colour>, Vec<String>)>,
}

/// The stretches between gaps.
fn stretches<const N: usize>(marks: &[[Option<f64>; N]]) -> impl Iterator<Item = Vec<[f64; N]>> {
    let is_gap =
        |mark: &[Option<f64>; N]| !mark.iter().all(|part| part.as_ref().is_some_and(scale::is_plain));
    let filled =
        |marks: &[[Option<f64>; N]]| marks.iter().map(|mark| mark.map(Option::unwrap_or_default)).collect();
    marks.split(is_gap).filter(|marks| !marks.is_empty()).map(filled)
}

/// The edges of cells with these centres.
fn edges(centres: &[f64]) -> Vec<f64> {
    let inner: Vec<f64> = centres.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let outer = |centre: Option<&f64>, edge: Option<&f64>, alone: f64| {
        centre.map(|centre| edge.map_or(centre + alone, |edge| 2.0 * centre - edge))
    };
    let (first, last) =
        (outer(centres.first(), inner.first(), -0.5), outer(centres.last(), inner.last(), 0.5));
    first.into_iter().chain(inner).chain(last).collect()
}

/// Every value that the horizontal and the vertical axis must hold.
fn reach(marks: &Marks) -> (Vec<f64>, Vec<f64>) {
    match marks {
        Marks::Line { points } | Marks::Points { points } => {
            stretches(points).flatten().map(|[x, y]| (x, y)).unzip()
        }
        Marks::Band { spans } => {
            stretches(spans).flatten().flat_map(|[x, low, high]| [(x, low), (x, high)]).unzip()
        }
        Marks::Level { y } => (Vec::new(), y.iter().copied().collect()),
        Marks::Heat { x, y, .. } => (edges(x), edges(y)),
    }
}

pub fn draw(chart: &Chart, number: usize) -> Result<Figure<'_>, Error> {
    let Chart { title, caption, x_label, y_label, layers, .. } = chart;
    let mut figure = Figure {
        title,
        caption,
        x_label,
        y_label,
        svg: None,
        data: super::data::of(chart, number)?,
        key: Vec::new(),
        scale: None,
    };
    let (mut inks, mut classes, mut is_map) = (Vec::new(), None, false);
    let palette = colours::of_plans(8, &[1, 2, 3, 4, 5, 6, 7]);
    for layer in layers {
        let kind = match &layer.marks {
            Marks::Heat { values, .. } => {
                let extent = scale::extent(values.iter().flatten().copied().filter(scale::is_plain));
                if let Some((found, edges)) = extent.map(scale::classes) {
                    figure.scale = Some((&layer.name, found.colours.clone(), scale::labels(&edges)));
                    classes = Some(found);
                }
                is_map = true;
                inks.push(RULE);
                continue;
            }
            Marks::Line { .. } => "line",
            Marks::Points { .. } => "points",
            Marks::Band { .. } => "band",
            Marks::Level { .. } => "level",
        };
        let at = figure.key.iter().position(|(name, ..)| *name == layer.name).unwrap_or(figure.key.len());
        // No action has the colour that it has in a run's report, and the plans then have theirs.
        let first = usize::from(layers[0].name != "no action");
        inks.push(palette[(at + first) % palette.len()]);
        if at == figure.key.len() {
            figure.key.push((&layer.name, palette[(at + first) % palette.len()], kind));
        }
    }
    figure.key.retain(|(name, ..)| !name.is_empty());

    let (across, up): (Vec<_>, Vec<_>) = layers.iter().map(|layer| reach(&layer.marks)).unzip();
    let zero = (chart.from_zero && !is_map).then_some(0.0);
    let mut up: Vec<f64> = up.concat().into_iter().filter(scale::is_plain).chain(zero).collect();
    if up.iter().all(|value| *value == 0.0) {
        up.push(1.0);
    }
    let across = scale::extent(across.concat().into_iter().filter(scale::is_plain));
    if let (Some(across), Some(up)) = (across, scale::extent(up.into_iter())) {
        let x = if chart.powers_of_ten[0] { scale::powers_axis(across) } else { scale::axis(across, 6.0) };
        let y = match (chart.powers_of_ten[1], is_map) {
            (true, _) => scale::powers_axis(up),
            (_, true) => scale::axis(up, 6.0),
            _ => scale::roomy_axis(up),
        };
        let (x, y) = (scale::named(x, &chart.names[0]), scale::named(y, &chart.names[1]));
        let mut svg = String::new();
        let page = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        plot(page, chart, &inks, classes.as_ref(), [x, y]).map_err(Error::draw)?;
        figure.svg = Some(svg);
    }
    Ok(figure)
}

fn plot(
    page: DrawingArea<SVGBackend, Shift>,
    chart: &Chart,
    inks: &[Colour],
    classes: Option<&Classes>,
    [x, y]: [Axis; 2],
) -> Drawn {
    let paint = |Colour([red, green, blue])| RGBColor(red, green, blue);
    let label_width = y.ticks.iter().map(|(_, text)| 7 * text.chars().count() as u32 + 10).fold(34, u32::max);
    let across = |y: f64| [(x.range.start, y), (x.range.end, y)];
    let mut axes = ChartBuilder::on(&page);
    axes.margin_top(8 * UNITS).margin_right(30 * UNITS).x_label_area_size(22 * UNITS);
    let mut axes = axes.y_label_area_size(label_width * UNITS).build_cartesian_2d(x.clone(), y.clone())?;
    let mut mesh = axes.configure_mesh();
    mesh.label_style(("sans-serif", 15 * UNITS).into_font().color(&paint(FAINT_INK)));
    mesh.bold_line_style(paint(RULE).stroke_width(UNITS)).light_line_style(TRANSPARENT).disable_x_mesh();
    mesh.set_all_tick_mark_size(3 * UNITS).axis_style(TRANSPARENT).draw()?;
    if !chart.powers_of_ten[1] && (y.range.contains(&0.0) || y.range.end == 0.0) {
        axes.draw_series([PathElement::new(across(0.0), paint(FAINT_INK).stroke_width(UNITS))])?;
    }
    let mut layers: Vec<_> = chart.layers.iter().zip(inks).collect();
    layers.sort_by_key(|(layer, _)| !matches!(layer.marks, Marks::Heat { .. } | Marks::Band { .. }));
    for (layer, ink) in layers {
        let ink = paint(*ink);
        let dot = |[x, y]: [f64; 2], count: usize| {
            Circle::new((x, y), if count > 100 { 6 } else { 13 }, ink.filled())
        };
        match &layer.marks {
            Marks::Line { points } => {
                let (alone, joined): (Vec<_>, Vec<_>) = stretches(points).partition(|line| line.len() == 1);
                axes.draw_series(alone.iter().map(|line| dot(line[0], points.len())))?;
                let path =
                    |line: Vec<[f64; 2]>| line.into_iter().map(Into::into).collect::<Vec<(f64, f64)>>();
                axes.draw_series(
                    joined.into_iter().map(|line| PathElement::new(path(line), ink.stroke_width(7))),
                )?
            }
            Marks::Points { points } => {
                axes.draw_series(stretches(points).flatten().map(|at| dot(at, points.len())))?
            }
            Marks::Band { spans } => axes.draw_series(stretches(spans).map(|spans| {
                let back = spans.iter().rev().map(|&[x, low, _]| (x, low));
                Polygon::new(
                    spans.iter().map(|&[x, _, high]| (x, high)).chain(back).collect::<Vec<_>>(),
                    ink.mix(0.2),
                )
            }))?,
            Marks::Level { y } => {
                let dashed =
                    |y: f64| DashedPathElement::new(across(y), 6 * UNITS, 4 * UNITS, ink.stroke_width(5));
                axes.draw_series(y.filter(scale::is_plain).map(dashed))?
            }
            Marks::Heat { x, y, values } => {
                let cells = cells(&edges(x), &edges(y), (values, &chart.land), classes);
                axes.draw_series(
                    cells.into_iter().map(|(corners, fill)| Rectangle::new(corners, paint(fill).filled())),
                )?
            }
        };
    }
    page.present()
}

/// The corners and colour of each stretch of like cells in a row.
fn cells(
    x: &[f64],
    y: &[f64],
    (values, land): (&[Option<f64>], &[u8]),
    classes: Option<&Classes>,
) -> Vec<([(f64, f64); 2], Colour)> {
    let colour = |(at, value): (usize, &Option<f64>)| {
        let gap = land
            .get(at)
            .map_or(colours::OTHER_PLAN, |&land| if land == 0 { colours::PAPER } else { colours::LAND });
        value.zip(classes).map_or(gap, |(value, classes)| classes.colour(value))
    };
    let values: Vec<Colour> = values.iter().enumerate().map(colour).collect();
    let mut cells = Vec::new();
    for (row, y) in values.chunks(x.len() - 1).zip(y.windows(2)) {
        let mut from = 0;
        for alike in row.chunk_by(|a, b| a == b) {
            cells.push(([(x[from], y[1]), (x[from + alike.len()], y[0])], alike[0]));
            from += alike.len();
        }
    }
    cells
}
