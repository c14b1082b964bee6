//! `[bay]`: depths and an outline, made into a grid.

use std::path::PathBuf;
use std::sync::Arc;

use geo::BoundingRect;
use spatfall_environment::model_depths;
use spatfall_formats::depths::{self, Positive, Values};
use spatfall_formats::ocean::{self, Model};
use spatfall_formats::raster::Raster;
use spatfall_spatial_grid::{
    Bay, DepthRaster, Depths, Grid, GridError, Part, Report, Sign, Sounding, metres_per_degree,
};

use super::shore::Shore;
use super::{Log, gis, model, shapes};
use crate::InputError;
use crate::document::{Measure, Node};
use crate::figures::plain;

const CELL: Measure = Measure::new("m", 1.0..=10_000.0, "200 m");
const DEFAULT_CELL_M: f64 = 200.0;
const DEPTH: Measure = Measure::new("m", 0.01..=10_000.0, "2 m");
const FORMS: &str = "write one depth, such as \"2 m\", or \"model\", or name rasters or files of soundings";
/// More wet cells than this make a run slow and its maps large.
const MANY_CELLS: usize = 200_000;

/// What is needed to draw a model's bed.
#[derive(Clone, Copy)]
struct Canvas<'a> {
    /// That of `water.model`.
    model: Option<&'a Arc<Model>>,
    /// Those of the outline.
    bounds: Option<[f64; 4]>,
    cell_m: f64,
}

/// What `depth` holds, once its files are read.
#[derive(Default)]
struct Sources {
    uniform_m: Option<f32>,
    rasters: Vec<(String, Raster, Sign)>,
    soundings: Vec<Sounding>,
    /// The side of a pixel, if the raster is drawn from a model.
    model_pixel_m: Option<f32>,
}

/// The grid, its shore, and whether its land is that of an ocean model.
pub(super) fn read(
    node: &Node,
    model: Option<&Arc<Model>>,
    log: &mut Log,
) -> Result<(Grid, Shore, bool), InputError> {
    let table = node.table(&["depth", "outline", "cell", "patches"])?;
    let cell_m = table.read("cell", |node| node.quantity(&CELL))?.unwrap_or_else(|| {
        log.defaults("the bay", &[format!("cell = \"{DEFAULT_CELL_M} m\"")]);
        DEFAULT_CELL_M
    });
    let depth = table.need("depth", "depth = \"2 m\" or depth = \"bay.tif\"")?;
    let outline = table.read("outline", |node| shapes::read(node, log))?;
    let bounds = outline.as_ref().and_then(BoundingRect::bounding_rect);
    let bounds = bounds.map(|bounds| [bounds.min().x, bounds.min().y, bounds.max().x, bounds.max().y]);
    let sources = Sources::read(depth, Canvas { model, bounds, cell_m }, log)?;
    let refused = |error: GridError| {
        let key = match error.part {
            Part::Depth => "depth",
            Part::Outline => "outline",
            Part::Cell => "cell",
        };
        table.get(key).unwrap_or(node).error(error.message, error.help)
    };

    let bay = Bay { depths: sources.depths(), outline: outline.as_ref(), cell_m: cell_m as f32 };
    let (grid, report) = Grid::build(&bay).map_err(refused)?;
    log.notes.extend(report.notes);
    log.warnings.extend(report.warnings);
    if sources.model_pixel_m.is_some() && outline.is_none() && grid.len() > MANY_CELLS {
        let cells = plain(grid.len() as f64);
        log.warn(
            depth,
            format!(
                "the whole model makes {cells} wet cells, which is slow; give an `outline` or a larger `cell`"
            ),
        );
    }
    let shore = Shore::new(bay, sources.model_pixel_m.unwrap_or(0.0)).map_err(refused)?;
    Ok((grid, shore, sources.model_pixel_m.is_some()))
}

impl Sources {
    fn read(node: &Node, canvas: Canvas, log: &mut Log) -> Result<Self, InputError> {
        let mut sources = Self::default();
        if is_figure(node) {
            sources.uniform_m = Some(node.quantity(&DEPTH)? as f32);
            return Ok(sources);
        }
        for entry in node.one_or_more() {
            if is_figure(entry) {
                return Err(entry.mismatch("a file, since it is in a list", FORMS));
            }
            sources.add(entry, canvas, log)?;
        }
        match (sources.rasters.is_empty(), sources.soundings.is_empty()) {
            (true, true) => Err(node.mismatch("a depth or a file of depths", FORMS)),
            (false, false) => Err(node.error(
                "`bay.depth` mixes rasters with soundings",
                "list only rasters or only soundings; holes in a raster are filled from the water around them",
            )),
            _ => Ok(sources),
        }
    }

    /// Draws the bed of a model, if that is what an entry names.
    fn add_model(&mut self, entry: &Node, canvas: Canvas, log: &mut Log) -> Result<bool, InputError> {
        let file = entry.entry("file").map_or(entry, |file| &file.node);
        let is_netcdf = |path: PathBuf| ocean::is_netcdf(&path).unwrap_or(false);
        let model = if entry.as_text() == Some("model") {
            let help = "add to [water] a model = \"roms/his_*.nc\", or write the path of a model's file here";
            canvas
                .model
                .cloned()
                .ok_or_else(|| entry.error("the depth is the model's, but there is no `water.model`", help))?
        } else if file.path().is_ok_and(is_netcdf) || file.as_text().is_some_and(|path| path.ends_with(".nc"))
        {
            let table =
                entry.is_table().then(|| entry.table(&["file", "crs", "variables", "units"])).transpose()?;
            model::open(file, table, log)?
        } else {
            return Ok(false);
        };
        let mut report = Report::default();
        let raster = model_depths(&model, canvas.bounds, canvas.cell_m, &mut report)
            .map_err(|error| InputError::from(error).at(entry.spot.location()))?;
        report.warnings.iter().for_each(|warning| log.warn(entry, warning));
        self.model_pixel_m = Some((raster.dlat * metres_per_degree(raster.north)[1]) as f32);
        self.rasters.push((format!("the {} model's bed", model.family), raster, Sign::Down));
        Ok(true)
    }

    fn add(&mut self, entry: &Node, canvas: Canvas, log: &mut Log) -> Result<(), InputError> {
        if self.add_model(entry, canvas, log)? {
            return Ok(());
        }
        let (mut file, mut options) = (entry, depths::Options::default());
        if entry.is_table() {
            let table = entry.table(&[&gis::KEYS[..], &["unit", "positive", "column"]].concat())?;
            file = table.need("file", "file = \"bay.tif\"")?;
            options.gis = gis::options(table)?;
            options.unit_m = table.read("unit", |node| node.convert_from(1.0, "m"))?;
            options.positive = table
                .read("positive", |node| node.choice(&[("down", Positive::Down), ("up", Positive::Up)]))?;
            options.column = table.read("column", Node::text)?.map(str::to_owned);
        }
        let read = gis::read_file(file, log, |path| depths::read(path, &options))?;
        log.note_of_file(file, &read.notes);
        log.warn_of_file(file, &read.warnings);
        match read.values {
            Values::Raster(raster) => {
                let sign = if read.positive == Positive::Up { Sign::Up } else { Sign::Down };
                self.rasters.push((file.text()?.to_owned(), raster, sign));
            }
            Values::Soundings(spots) => {
                let downward = read.positive.downward();
                self.soundings.extend(
                    spots.iter().map(|spot| Sounding { at: spot.at, depth_m: downward * spot.depth_m }),
                );
            }
        }
        Ok(())
    }

    fn depths(&self) -> Depths<'_> {
        if let Some(depth_m) = self.uniform_m {
            return Depths::Uniform(depth_m);
        }
        if self.rasters.is_empty() {
            return Depths::Soundings(&self.soundings);
        }
        let views = self.rasters.iter().map(|(name, raster, sign)| DepthRaster {
            name,
            west: raster.west,
            north: raster.north,
            dlon: raster.dlon,
            dlat: raster.dlat,
            columns: raster.columns,
            values: &raster.values,
            sign: *sign,
        });
        Depths::Rasters(views.collect())
    }
}

/// Whether a value is meant as a depth, such as "2 m", and not as a file, such as "2019 survey.tif".
fn is_figure(node: &Node) -> bool {
    let Some(text) = node.as_text().map(str::trim) else {
        return node.as_number().is_some();
    };
    let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
    text.starts_with(|first: char| first.is_ascii_digit() || first == '-' || first == '.')
        && !extension.starts_with(char::is_alphabetic)
        && !node.path().is_ok_and(|path| path.exists())
}

/// Whether `bay.patches` lets a patch spread over its reach.
pub(super) fn has_wide_patches(bay: &Node) -> Result<bool, InputError> {
    bay.entry("patches").map_or(Ok(false), |entry| entry.node.choice(&[("cell", false), ("reach", true)]))
}
