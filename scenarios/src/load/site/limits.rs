//! The limits that a candidate must pass: depth, firmness, distance from port, and exclusions.

use geo::{BoundingRect, Contains, InteriorPoint, Intersects, MultiPolygon, Point, Polygon, Rect};
use spatfall_formats::depths::{self, Positive, Values};
use spatfall_formats::raster::Raster;

use super::Bay;
use crate::document::{Measure, Node, Table};
use crate::figures::plain;
use crate::load::{Log, gis, shapes};
use crate::{Candidate, InputError};

const DEPTH: Measure = Measure::new("m", 0.0..=1e4, "2 m");
const WITHIN: Measure = Measure::new("m", 0.0..=1e7, "15 km");

/// Points spread over a shape, out to near the edges of its bounds. There is at least one.
pub(super) fn samples(shape: &MultiPolygon) -> Vec<Point> {
    const SHARES: [f64; 5] = [0.02, 0.26, 0.5, 0.74, 0.98];
    let Some(bounds) = shape.bounding_rect() else { return Vec::new() };
    let at = |east: f64, north: f64| {
        Point::from(bounds.min()) + Point::new(east * bounds.width(), north * bounds.height())
    };
    let lattice = SHARES.into_iter().flat_map(|east| SHARES.map(|north| at(east, north)));
    lattice.filter(|point| shape.contains(point)).chain(shape.interior_point()).collect()
}

/// The distance through water to each cell from the nearest port: those of `site.port`, or else the fleet's.
pub(super) fn hauls_m(
    table: Table,
    Bay { grid, shore, ports, .. }: Bay,
) -> Result<Option<Vec<f32>>, InputError> {
    const FARTHEST_INLAND_M: f32 = 5000.0;
    let stated = |node: &Node| {
        let at = node.table(&["name", "at"])?.need("at", "at = [-84.878, 29.735]")?.position()?;
        if grid.nearest_wet(grid.to_local(at)).1 > FARTHEST_INLAND_M {
            shore.point(node, "the port", at)?;
        }
        Ok(at)
    };
    let places = match table.get("port") {
        Some(node) => node.one_or_more().iter().map(stated).collect::<Result<Vec<_>, InputError>>()?,
        None => ports.iter().map(|port| port.at).collect(),
    };
    if let Some(node) = table.get("hauling").or(table.get("within")).filter(|_| places.is_empty()) {
        let help = "add to [site] a port = [{ name = \"Eastpoint\", at = [-84.878, 29.735] }]";
        return Err(node.error(format!("`{}` needs a port, and there is none", node.key), help));
    }
    let from = |at: [f64; 2]| {
        let (cell, inland_m) = grid.nearest_wet(grid.to_local(at));
        grid.distances_m(&[cell]).into_iter().map(|metres| metres + inland_m).collect::<Vec<_>>()
    };
    Ok(places
        .into_iter()
        .map(from)
        .reduce(|one, other| one.iter().zip(other).map(|(a, b)| a.min(b)).collect()))
}

/// The candidates that are left, and what has removed the rest.
struct Sieve {
    left: Vec<Candidate>,
    account: String,
}

impl Sieve {
    /// Keeps those that pass the limit at `node`, and refuses if none does.
    fn keep(
        &mut self,
        node: &Node,
        help: &str,
        passes: impl Fn(&Candidate) -> bool,
    ) -> Result<(), InputError> {
        let before = self.left.len();
        self.left.retain(passes);
        if self.left.is_empty() {
            let message =
                format!("`{}` leaves no candidate: {}, and it removes the rest", node.key, self.account);
            return Err(node.error(message, help));
        }
        self.account += &format!(", `{}` removes {}", node.key, plain((before - self.left.len()) as f64));
        Ok(())
    }

    /// The least and the greatest of some figure among them, in words.
    fn span(&self, of: impl Fn(&Candidate) -> f64) -> String {
        let [least, most] = [f64::min, f64::max].map(|pick| self.left.iter().map(&of).fold(f64::NAN, pick));
        format!("{least:.1} to {most:.1}")
    }
}

/// The candidates that pass every limit.
pub(super) fn apply(table: Table, all: Vec<Candidate>, log: &mut Log) -> Result<Vec<Candidate>, InputError> {
    let mut sieve = Sieve { account: format!("of {} in the water", plain(all.len() as f64)), left: all };
    if sieve.left.iter().any(|site| site.haul_m.is_infinite()) {
        let help = "no water joins them to a port; add a `site.port` on their shore";
        sieve.keep(table.get("port").unwrap_or(table.node), help, |site| site.haul_m.is_finite())?;
    }
    if let Some(node) = table.get("depth") {
        let ends =
            node.one_or_more().iter().map(|end| end.quantity(&DEPTH)).collect::<Result<Vec<_>, _>>()?;
        let range = match ends[..] {
            [least, most] if least < most => least..=most,
            _ => return Err(node.mismatch("a least and a greatest depth", "write it as [\"1 m\", \"4 m\"]")),
        };
        let help = format!("widen it; those are {} m deep", sieve.span(|site| site.depth_m));
        sieve.keep(node, &help, |site| range.contains(&site.depth_m))?;
    }
    if let Some(node) = table.get("within") {
        let most_m = node.quantity(&WITHIN)?;
        let help = format!("raise it; those are {} km from a port", sieve.span(|site| site.haul_m / 1e3));
        sieve.keep(node, &help, |site| site.haul_m <= most_m)?;
    }
    if let Some(node) = table.get("firm") {
        let firm = bounded(shapes::read(node, log)?);
        let is_firm =
            |at: &&Point| firm.iter().any(|(bounds, part)| bounds.contains(*at) && part.contains(*at));
        let help =
            "a candidate must lie mostly on it; check that it covers the bay, or give a smaller `site.area`";
        sieve.keep(node, help, |site| {
            let points = samples(&site.shape);
            2 * points.iter().filter(is_firm).count() > points.len()
        })?;
    }
    if let Some(node) = table.get("firmness") {
        let (raster, least) = firmness(node, log)?;
        let of = |site: &Candidate| mean_over(&raster, &site.shape);
        let help =
            format!("lower `least`, and check that the raster covers the bay; those have {}", sieve.span(of));
        sieve.keep(node, &help, |site| of(site) >= least)?;
    }
    for node in table.each("exclude") {
        let banned = bounded(shapes::read(node, log)?);
        let before = sieve.left.len();
        sieve.keep(node, "it touches all of them; narrow it, or give a smaller `site.area`", |site| {
            let own = site.shape.bounding_rect();
            !banned.iter().any(|(bounds, part)| {
                own.is_some_and(|own| own.intersects(bounds)) && part.intersects(&site.shape)
            })
        })?;
        if sieve.left.len() == before {
            log.warn(node, format!("`{}` touches no candidate", node.key));
        }
    }
    log.assume(format!("{} candidates: {}", plain(sieve.left.len() as f64), sieve.account));
    Ok(sieve.left)
}

fn bounded(shape: MultiPolygon) -> Vec<(Rect, Polygon)> {
    shape.into_iter().filter_map(|part| Some((part.bounding_rect()?, part))).collect()
}

/// A raster of any measure of firmness, and the least that will do.
fn firmness(node: &Node, log: &mut Log) -> Result<(Raster, f64), InputError> {
    let table = node.table(&["file", "layer", "crs", "least"])?;
    let file = table.need("file", "file = \"firmness.tif\"")?;
    let least = table.need("least", "least = 0.6")?.number(f64::MIN..=f64::MAX)?;
    // With its unit and sign stated, the reader of depths leaves the values as they are.
    let mut options = depths::Options::default();
    (options.gis, options.unit_m, options.positive) = (gis::options(table)?, Some(1.0), Some(Positive::Down));
    let read = gis::read_file(file, log, |path| depths::read(path, &options))?;
    log.warn_of_file(file, &read.warnings);
    match read.values {
        Values::Raster(raster) => Ok((raster, least)),
        _ => Err(file.error("`site.firmness` takes a raster", "for a layer of firm bottom, use `site.firm`")),
    }
}

/// Not a number if the raster has no value anywhere in the shape.
fn mean_over(raster: &Raster, shape: &MultiPolygon) -> f64 {
    let value = |at: Point| {
        let (column, row) = ((at.x() - raster.west) / raster.dlon, (raster.north - at.y()) / raster.dlat);
        let is_on =
            (0.0..raster.columns as f64).contains(&column) && (0.0..raster.rows as f64).contains(&row);
        is_on
            .then(|| raster.values[row as usize * raster.columns + column as usize])
            .filter(|value| !value.is_nan())
    };
    let values: Vec<f64> = samples(shape).into_iter().filter_map(value).map(f64::from).collect();
    // A float of the file is a little under or over the figure that was typed for it.
    values.iter().map(|value| value + 1e-6 * value.abs()).sum::<f64>() / values.len() as f64
}
