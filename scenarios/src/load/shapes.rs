//! A `where`: a GIS file, a round patch, a box, a polygon, or a list of them.

use std::path::Path;

use geo::{Area, MultiPolygon, Orient, Polygon, Validation, orient::Direction, unary_union};
use spatfall_formats::polygons::{self, Layer};
use spatfall_spatial_grid::{GridError, lon_lat_box, round_patch};

use super::{Log, gis, names};
use crate::InputError;
use crate::document::{Measure, Node, Table};

const AREA: Measure = Measure::new("m2", 0.01..=1e11, "20 acre");
const ROUND: [&str; 2] = ["at", "area"];
const BOX: [&str; 4] = ["west", "south", "east", "north"];
const POLYGON: [&str; 2] = ["polygon", "holes"];
const NAME_FROM: &str = "name_from";
const FORMS: &str = "write a GIS file's path, { file, select }, { at = [lon, lat], area = \"20 acre\" }, { west, south, east, north } or { polygon = [[lon, lat], ...] }";

/// The whole of a `where`, in longitude and latitude.
pub(super) fn read(node: &Node, log: &mut Log) -> Result<MultiPolygon, InputError> {
    read_checked(node, log, |_, shape, _| Ok(shape))
}

/// A `where` of which each entry has passed through `check`, which may refuse it or cut it down.
pub(super) fn read_checked(
    node: &Node,
    log: &mut Log,
    check: impl Fn(&Node, MultiPolygon, &mut Log) -> Result<MultiPolygon, InputError>,
) -> Result<MultiPolygon, InputError> {
    let mut shapes = Vec::new();
    for entry in node.one_or_more() {
        let shape = single(entry, log)?;
        shapes.push(check(entry, shape, log)?);
    }
    match shapes.len() {
        0 => Err(node.mismatch("at least one shape", FORMS)),
        1 => Ok(shapes.remove(0)),
        _ => {
            let oriented: Vec<_> = shapes.iter().map(|s| s.orient(Direction::Default)).collect();
            Ok(unary_union(&oriented))
        }
    }
}

/// Whether a `where` makes an area of each value of an attribute.
pub(super) fn is_named(node: &Node) -> bool {
    node.entry(NAME_FROM).is_some()
}

/// The areas of such a `where`. The entry's own `name` goes before each of theirs.
pub(super) fn read_named(
    node: &Node,
    name: Option<&str>,
    log: &mut Log,
) -> Result<Vec<(String, MultiPolygon)>, InputError> {
    let table = node.table(&[&gis::KEYS[..], &[NAME_FROM]].concat())?;
    let attribute = table.need(NAME_FROM, "name_from = \"NAME\"")?;
    let (options, text) = (gis::options(table)?, attribute.text()?);
    let file = table.need("file", "file = \"reefs.shp\"")?;
    let layer = layer(file, log, |path| polygons::read_named(path, &options, text))?;
    let named = |(value, shape): (String, MultiPolygon)| {
        let name = format!("{} {value}", name.unwrap_or_default()).trim().to_owned();
        if name.is_empty() {
            let help = format!(
                "give the entry a `name` for them, or leave them out with exclude = {{ {text:?} = \"\" }}"
            );
            return Err(attribute.error(format!("some features have no {text:?} to be named by"), help));
        } else if !names::is_usable(&name) {
            let start: String = name.chars().take(40).collect();
            let message = format!("the value of {text:?} that starts {start:?} is not usable as a name");
            return Err(attribute.error(message, "choose an attribute that holds one short line of text"));
        }
        Ok((name, shape))
    };
    layer.named.into_iter().map(named).collect()
}

fn layer(
    file: &Node,
    log: &mut Log,
    reader: impl FnOnce(&Path) -> Result<Layer, spatfall_formats::Error>,
) -> Result<Layer, InputError> {
    let layer = gis::read_file(file, log, reader)?;
    log.note_of_file(file, &layer.notes);
    log.warn_of_file(file, &layer.warnings);
    Ok(layer)
}

fn single(node: &Node, log: &mut Log) -> Result<MultiPolygon, InputError> {
    if node.as_text().is_some() {
        return Ok(layer(node, log, |path| polygons::read(path, &Default::default()))?.shape);
    }
    if !node.is_table() {
        return Err(node.mismatch("a shape", FORMS));
    }
    if let Some(entry) = node.entry(NAME_FROM) {
        let help = "use it in a [[reef]] or a [[zone]] whose `where` is this one file; here, `select` chooses features";
        return Err(entry.node.error("`name_from` makes several areas, and only one is wanted here", help));
    }
    let table = node.table(&[&ROUND[..], &BOX, &POLYGON, &gis::KEYS, &[NAME_FROM]].concat())?;
    let uses = |keys: &[&str]| keys.iter().any(|key| table.get(key).is_some());
    let refused = |error: GridError| node.error(error.message, error.help);
    if let Some(holes) = table.get("holes").filter(|_| table.get("polygon").is_none()) {
        return Err(holes.error("only a `polygon` has `holes`", FORMS));
    }
    match (uses(&ROUND), uses(&BOX), table.get("polygon"), uses(&gis::KEYS)) {
        (false, false, None, true) => {
            let (file, options) = (table.need("file", "file = \"reefs.shp\"")?, gis::options(table)?);
            Ok(layer(file, log, |path| polygons::read(path, &options))?.shape)
        }
        (true, false, None, false) => {
            let at = table.need("at", "at = [-84.88, 29.70]")?.position()?;
            let area_m2 = table.need("area", "area = \"20 acre\"")?.quantity(&AREA)?;
            round_patch(at, area_m2).map_err(refused)
        }
        (false, true, None, false) => {
            let [west, south, east, north] = BOX.map(|side| edge(table, side));
            lon_lat_box(west?, south?, east?, north?).map_err(refused)
        }
        (false, false, Some(corners), false) => polygon(corners, table.each("holes")),
        _ => Err(node.error(format!("`{}` must be one kind of shape", node.key), FORMS)),
    }
}

fn edge(table: Table, side: &str) -> Result<f64, InputError> {
    let example = "{ west = -84.90, south = 29.66, east = -84.82, north = 29.75 }";
    table.need(side, example)?.number(-180.0..=360.0)
}

fn polygon(node: &Node, holes: &[Node]) -> Result<MultiPolygon, InputError> {
    let help = "list three or more [longitude, latitude] corners, in order around the edge";
    let ring = |node: &Node| {
        let corners = node.as_list().filter(|corners| corners.len() >= 3);
        corners.ok_or_else(|| node.mismatch("a list of corners", help))?.iter().map(Node::position).collect()
    };
    let polygon = Polygon::new(ring(node)?, holes.iter().map(ring).collect::<Result<_, _>>()?);
    if !polygon.is_valid() || polygon.unsigned_area() == 0.0 {
        return Err(node.error("the polygon crosses itself, or encloses no area", help));
    }
    Ok(polygon.into())
}
