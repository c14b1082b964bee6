//! The candidates: the polygons of a layer, or squares that tile it or the whole bay.

use std::collections::{BTreeMap, BTreeSet};

use geo::{BoundingRect, Contains, InteriorPoint, MultiPolygon, Point, Rect};
use glam::Vec2;
use spatfall_larval_transport::Neighbourhoods;
use spatfall_spatial_grid::{area_m2, metres_per_degree, overlay};

use super::{Bay, limits};
use crate::document::{Measure, Node, Table};
use crate::figures::{area, plain};
use crate::load::{Log, shapes};
use crate::scenario::AreaKind;
use crate::{Bottom, Candidate, InputError};

const AREA: Measure = Measure::new("m2", 10.0..=1e8, "20 acre");
const USUAL_AREA_M2: f64 = 20.0 * 4_046.856_422_4;
/// Squares over the bounds of the bay or the layer, before any limit.
const MOST_SQUARES: f64 = 1e6;
const MOST_CANDIDATES: usize = 30_000;
/// Each is a test plot, and the links between them grow with the square of their number.
const MOST_BOTTOMS: usize = 4000;

/// Those that pass every limit, and the kinds of bottom under them.
pub(super) fn find(
    table: Table,
    bay: Bay,
    hauls_m: Option<&[f32]>,
    log: &mut Log,
) -> Result<(Vec<Candidate>, Vec<Bottom>), InputError> {
    let blamed = table.get("area").or(table.get("candidates")).unwrap_or(table.node);
    let drawn = match (table.get("candidates"), table.read("area", |node| node.quantity(&AREA))?) {
        (Some(node), None) => of_layer(node, bay, log)?,
        (layer, area_m2) => {
            if area_m2.is_none() {
                log.assume(
                    "with no `site.area` or `site.candidates`, the bay is cut into squares of 20 acres"
                        .into(),
                );
            }
            let layer = layer.map(|node| shapes::read(node, log)).transpose()?;
            squares(layer.as_ref(), area_m2.unwrap_or(USUAL_AREA_M2), bay, blamed)?
        }
    };
    let described = drawn.into_iter().filter_map(|(name, shape)| describe(&name, shape, bay, hauls_m));
    let mut candidates = limits::apply(table, described.collect(), log)?;
    let too_many = |count: usize, what: &str, most: usize| {
        let message =
            format!("there are {} {what}, and the limit is {}", plain(count as f64), plain(most as f64));
        Err(blamed.error(
            message,
            "give a larger `site.area`, or narrow them with `candidates`, `depth` or `within`",
        ))
    };
    if candidates.len() > MOST_CANDIDATES {
        return too_many(candidates.len(), "candidates", MOST_CANDIDATES);
    }
    let bottoms = divide(&mut candidates, bay, blamed)?;
    if bottoms.len() > MOST_BOTTOMS {
        return too_many(bottoms.len(), "different stretches of bottom under the candidates", MOST_BOTTOMS);
    }
    Ok((candidates, bottoms))
}

fn of_layer(node: &Node, bay: Bay, log: &mut Log) -> Result<Vec<(String, MultiPolygon)>, InputError> {
    let mut parts = Vec::new();
    if shapes::is_named(node) {
        parts = shapes::read_named(node, None, log)?;
    } else {
        for entry in node.one_or_more() {
            for polygon in shapes::read(entry, log)? {
                parts.push(((parts.len() + 1).to_string(), polygon.into()));
            }
        }
    }
    match bay.shore.keep_reached(node, AreaKind::Planting, parts, log)? {
        kept if kept.is_empty() => Err(node.mismatch("at least one shape", "name a GIS file, or remove it")),
        kept => Ok(kept),
    }
}

/// The squares that lie wholly in the water, and in the layer if there is one.
fn squares(
    layer: Option<&MultiPolygon>,
    area_m2: f64,
    Bay { grid, shore, .. }: Bay,
    blamed: &Node,
) -> Result<Vec<(String, MultiPolygon)>, InputError> {
    let [west, south] = grid.to_lon_lat(Vec2::ZERO);
    let [east, north] = grid.to_lon_lat(Vec2::new(grid.columns() as f32, grid.rows() as f32) * grid.cell_m());
    let bounds = layer.and_then(BoundingRect::bounding_rect).map_or([west, south, east, north], |own| {
        [own.min().x.max(west), own.min().y.max(south), own.max().x.min(east), own.max().y.min(north)]
    });
    let sides = metres_per_degree(bounds[1].midpoint(bounds[3])).map(|metres| area_m2.sqrt() / metres);
    let [columns, rows] =
        [0, 1].map(|axis| ((bounds[axis + 2] - bounds[axis]) / sides[axis] + 1e-3).floor().max(0.0));
    if columns * rows > MOST_SQUARES {
        let message = format!("squares of {} would number over a million", area(area_m2));
        return Err(blamed.error(message, "give a larger `site.area`, or a layer of `candidates`"));
    }
    // Corners are kept to a centimetre, as they are written down.
    let edge = |axis: usize, step: usize| (1e7 * (bounds[axis] + step as f64 * sides[axis])).round() / 1e7;
    let parts: Option<Vec<_>> =
        layer.map(|layer| layer.iter().filter_map(|part| Some((part.bounding_rect()?, part))).collect());
    let is_free = |at: Point| {
        let is_in = |parts: &Vec<(Rect, &geo::Polygon)>| {
            parts.iter().any(|(bounds, part)| bounds.contains(&at) && part.contains(&at))
        };
        shore.is_wet(at.into()) && parts.as_ref().is_none_or(is_in)
    };
    let mut found = Vec::new();
    for (row, column) in
        (0..rows as usize).flat_map(|row| (0..columns as usize).map(move |column| (row, column)))
    {
        let square =
            Rect::new([edge(0, column), edge(1, row)], [edge(0, column + 1), edge(1, row + 1)]).into();
        if limits::samples(&square).into_iter().all(is_free) {
            found.push(((found.len() + 1).to_string(), square));
        }
    }
    if found.is_empty() {
        let place = if layer.is_some() { "`site.candidates` and the water" } else { "the water" };
        let message = format!("no square of {} fits within {place}, so there is no candidate", area(area_m2));
        return Err(blamed.error(message, "give a smaller `site.area`"));
    }
    Ok(found)
}

fn describe(label: &str, shape: MultiPolygon, bay: Bay, hauls_m: Option<&[f32]>) -> Option<Candidate> {
    let (grid, at): (_, [f64; 2]) = (bay.grid, shape.interior_point()?.into());
    let cell_at = |at: [f64; 2]| grid.nearest_wet(grid.to_local(at)).0;
    let depths: Vec<f32> =
        limits::samples(&shape).into_iter().map(|at| grid.depth_m(cell_at(at.into()))).collect();
    let mut name = format!("Site {label}");
    while bay.setup.areas.iter().any(|area| area.name.to_lowercase() == name.to_lowercase()) {
        name += " new";
    }
    Some(Candidate {
        name,
        at,
        cell: cell_at(at),
        cells: grid.cells_in(&shape),
        area_m2: area_m2(&shape),
        depth_m: f64::from(depths.iter().sum::<f32>()) / depths.len() as f64,
        haul_m: hauls_m.map_or(0.0, |metres| metres[cell_at(at)].into()),
        parts: Vec::new(),
        shape,
    })
}

/// Finds each candidate's parts, and returns the bottoms that they are of.
fn divide(candidates: &mut [Candidate], bay: Bay, blamed: &Node) -> Result<Vec<Bottom>, InputError> {
    let (setup, first) = (bay.setup, bay.outlines.len());
    let ruled: BTreeSet<usize> = setup.plans[0].rules.iter().map(|rule| rule.area).collect();
    let shapes =
        bay.outlines.iter().map(|outline| &outline.shape).chain(candidates.iter().map(|site| &site.shape));
    let stock_of = |&area: &usize| {
        let patch = setup.areas[area].patches.first().filter(|_| bay.outlines[area].kind == AreaKind::Reef);
        setup.patches[*patch?].stock
    };
    let neighbourhoods = Neighbourhoods::new(bay.grid);
    let (mut places, mut bottoms) = (BTreeMap::new(), Vec::new());
    let mut parts = vec![BTreeMap::<usize, f64>::new(); candidates.len()];
    for piece in overlay(bay.grid, &shapes.cloned().collect::<Vec<_>>()) {
        let (areas, sites) = piece.members.split_at(piece.members.partition_point(|&member| member < first));
        let Some(site) = sites.first().map(|member| member - first) else { continue };
        if let Some(other) = sites.get(1).filter(|_| piece.area_m2 > 0.01 * candidates[site].area_m2.min(1e4))
        {
            let [one, other] = [site, other - first].map(|site| &candidates[site].name);
            let help = "part them, or give a `site.area` to cut the whole layer into squares";
            return Err(blamed.error(format!("the candidates \"{one}\" and \"{other}\" overlap"), help));
        }
        let (cell, stock) = (candidates[site].cell, areas.iter().find_map(stock_of));
        let areas: Vec<usize> =
            [0].iter().chain(areas).copied().filter(|area| ruled.contains(area)).collect();
        let bottom = *places.entry((neighbourhoods.of(cell), stock, areas.clone())).or_insert_with(|| {
            bottoms.push(Bottom { cell, stock, areas });
            bottoms.len() - 1
        });
        *parts[site].entry(bottom).or_default() += piece.area_m2;
    }
    candidates.iter_mut().zip(parts).for_each(|(site, parts)| site.parts = parts.into_iter().collect());
    Ok(bottoms)
}
