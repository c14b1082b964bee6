//! `map.png`: the bay, its reefs and the plans.

pub mod coast;
mod features;
pub mod furniture;
pub mod labels;
mod legend;
mod shading;
pub mod shapes;
mod view;

use std::collections::BTreeMap;

use geo::{Coord, Rect};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use resvg::tiny_skia::Pixmap;

use crate::axis::round_step;
use crate::canvas::{Canvas, Lettering, outline, rect};
use crate::colours::{COAST, Classes, Colour, DEPTH, FAINT_INK, INK, LAND, PAPER};
use crate::results::{Bay, Grid, Run};
use crate::{Error, words};
use features::Features;
use labels::Ground;
use legend::Legend;
pub use legend::Symbol;
pub use shading::Shading;
pub use view::{View, aspect, extent};

const WIDTH: f64 = 1000.0;
const MARGIN: f64 = 14.0;
const TITLE_HEIGHT: f64 = 44.0;
const KEY_WIDTH: f64 = 200.0;
/// Pixels to the point: sharp on a dense screen and on paper.
const SCALE: f64 = 2.0;

/// What a map shows besides the reefs and the plans.
pub struct Theme<'a> {
    /// The title of the key to the water's colours.
    pub key: &'a str,
    /// For each cell.
    pub values: &'a [f32],
    pub classes: Classes,
    /// The larvae that settled on each reef.
    pub settled: &'a BTreeMap<String, f64>,
}

/// The map of depths as a PNG file's bytes.
pub fn draw(run: &Run, bay: &Bay, colours: &[Colour]) -> Result<Vec<u8>, Error> {
    let (values, classes) = (&bay.grid.depth_m, depth_classes(&bay.grid, 1.0));
    draw_with(run, bay, colours, &Theme { key: "Depth (m)", values, classes, settled: &BTreeMap::new() })
}

/// A map as a PNG file's bytes.
pub fn draw_with(run: &Run, bay: &Bay, colours: &[Colour], theme: &Theme) -> Result<Vec<u8>, Error> {
    let inner = WIDTH - 2.0 * MARGIN;
    let frame = rect(MARGIN, TITLE_HEIGHT, inner, (inner / aspect(bay)).clamp(300.0, 680.0).round());
    let view = View::new(bay, frame);
    let features = Features::new(run, bay, &view, colours, theme.settled);
    let legend = Legend::new(features.legend(run, colours), inner - KEY_WIDTH - 30.0);
    let below = frame.max().y + 8.0;
    let height = below + legend.height.max(32.0) + 26.0;
    let blank = Canvas::new(WIDTH, height);
    let coast = coast::path(&view);

    let mut ground = blank.clone();
    ground.fill(&outline(rect(0.0, 0.0, WIDTH, height)), PAPER);
    ground.fill(&outline(frame), LAND);
    let mut picture = ground.pixels(SCALE)?;
    let mut water = blank.clone();
    water.within(frame, |canvas| canvas.fill(&coast, INK));
    Shading::of_water(&view, &water.pixels(SCALE)?, SCALE).paint(&mut picture, theme.values, &theme.classes);

    let mut canvas = blank;
    canvas.within(frame, |canvas| {
        canvas.stroke(&coast, COAST, 0.8);
        features.draw(canvas);
    });
    canvas.stroke(&outline(frame), COAST, 0.6);
    let is_water = |point| view.is_water(point);
    let mut marks = Ground::new(frame, &is_water);
    marks.symbols.push(furniture::scale_bar(&mut canvas, &view).to_polygon());
    marks.symbols.extend(furniture::degrees(&mut canvas, &view).into_iter().map(Rect::to_polygon));
    let names = features.names(&mut marks);
    let labels = labels::place(&marks, &names);
    labels.iter().flatten().for_each(|label| label.draw(&mut canvas));

    let title = Lettering::new(19.0, INK).bold();
    canvas.text(MARGIN, 30.0, &title.fit(&run.name, inner), title);
    legend.draw(&mut canvas, Coord { x: MARGIN, y: below });
    let key = rect(WIDTH - MARGIN - KEY_WIDTH, below + 20.0, KEY_WIDTH, 10.0);
    canvas.text(key.min().x, below + 14.0, theme.key, Lettering::new(11.5, INK));
    furniture::colour_key(&mut canvas, key, &theme.classes);
    let note = footnote(bay, features.any_enlarged(), labels.iter().filter(|label| label.is_none()).count());
    canvas.text(MARGIN, height - 11.0, &note, Lettering::new(10.0, FAINT_INK));
    canvas.draw_on(&mut picture, SCALE)?;
    png(&picture)
}

/// Round classes that cover all but the deepest holes and channels.
pub fn depth_classes(grid: &Grid, per_metre: f64) -> Classes {
    let mut depths: Vec<f32> = grid.depth_m.iter().copied().filter(|depth| depth.is_finite()).collect();
    depths.sort_by(f32::total_cmp);
    let deep = f64::from(depths[depths.len() * 97 / 100]).max(4.0) * per_metre;
    let step = round_step(deep / 9.0);
    Classes::new((0..=(deep / step) as u8).map(|class| f64::from(class) * step).collect(), DEPTH)
}

fn footnote(bay: &Bay, enlarged: bool, names_left_out: usize) -> String {
    let mut note = format!("North is up. The model's cells are {} m wide.", words::number(bay.grid.cell_m));
    if view::close_up(bay).is_some() {
        note += " Only the water around the reefs is shown.";
    }
    if enlarged {
        note += " The smallest reefs and plantings are drawn larger than they are.";
    }
    if names_left_out > 0 {
        note += &format!(" No room for {}.", words::plural(names_left_out, "name"));
    }
    note
}

pub fn png(picture: &Pixmap) -> Result<Vec<u8>, Error> {
    packed_png(picture, CompressionType::Default)
}

/// A larger file, sooner.
pub fn quick_png(picture: &Pixmap) -> Result<Vec<u8>, Error> {
    packed_png(picture, CompressionType::Level(2))
}

fn packed_png(picture: &Pixmap, compression: CompressionType) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    // Flat colours compress best unfiltered.
    PngEncoder::new_with_quality(&mut bytes, compression, FilterType::NoFilter)
        .write_image(picture.data(), picture.width(), picture.height(), ExtendedColorType::Rgba8)
        .map_err(Error::draw)?;
    Ok(bytes)
}
