//! Whether a reef or planting lies in the water, judged apart from the scenario's cell size.

use geo::{BoundingRect, Contains, InteriorPoint, MultiPolygon, Point, Polygon};
use spatfall_spatial_grid::{Bay, Depths, Grid, GridError, Part, area_m2};

use super::{Log, shapes};
use crate::InputError;
use crate::document::Node;
use crate::figures::{area, plain};
use crate::scenario::AreaKind;

/// The cell on which the shore is drawn, unless the bay is too large for it.
const CELL_M: f32 = 50.0;

/// How far from the water a reef may lie, on average: maps of depth leave out the tidal flats and
/// creeks where intertidal reefs grow.
const REEF_REACH_M: f32 = 250.0;

/// The same for a planting, whose place is a choice: only the doubt in the shoreline.
const PLANTING_REACH_M: f32 = 50.0;

/// The bay's water on a grid of fixed fineness.
pub(super) struct Shore(Grid);

impl Shore {
    /// `known_m` is the least that the depths can show of a coast, if they are a model's.
    pub fn new(mut bay: Bay, known_m: f32) -> Result<Self, GridError> {
        bay.cell_m = CELL_M.max(known_m);
        // Soundings mark no land, and are slow to spread over so many cells.
        if matches!(bay.depths, Depths::Soundings(_)) {
            bay.depths = Depths::Uniform(1.0);
        }
        loop {
            match Grid::build(&bay) {
                Err(error) if error.part == Part::Cell && bay.cell_m < 1e4 => bay.cell_m *= 2.0,
                built => return built.map(|(grid, _)| Self(grid)),
            }
        }
    }

    /// Reads the `where` of an area. A reef or planting loses any polygons that lie well inland.
    pub fn ground(
        &self,
        node: &Node,
        kind: AreaKind,
        name: &str,
        log: &mut Log,
    ) -> Result<MultiPolygon, InputError> {
        let what = format!("the {} \"{name}\"", kind.noun());
        shapes::read_checked(node, log, |entry, shape, log| {
            self.reached(entry, kind, &what, shape, log).map_err(|inland| self.refusal(entry, &what, &inland))
        })
    }

    /// Those of a layer's named areas that are in the bay, since a layer may cover a whole coast.
    pub fn keep_reached(
        &self,
        node: &Node,
        kind: AreaKind,
        areas: Vec<(String, MultiPolygon)>,
        log: &mut Log,
    ) -> Result<Vec<(String, MultiPolygon)>, InputError> {
        const LISTED: usize = 10;
        let (noun, all) = (kind.noun(), areas.len());
        let (mut kept, mut lost) = (Vec::new(), Vec::new());
        for (name, shape) in areas {
            match self.reached(node, kind, &format!("the {noun} \"{name}\""), shape, log) {
                Ok(shape) => kept.push((name, shape)),
                Err(shape) => lost.push((format!("\"{name}\""), shape)),
            }
        }
        if let ([], [(name, shape), ..]) = (&kept[..], &lost[..]) {
            return Err(self.refusal(node, &format!("every {noun} in the file, such as {name},"), shape));
        }
        if !lost.is_empty() {
            let names: Vec<&str> = lost.iter().take(LISTED).map(|(name, _)| name.as_str()).collect();
            let (count, names, rest) =
                (lost.len(), names.join(", "), if lost.len() > LISTED { ", ..." } else { "" });
            log.warn(
                node,
                format!(
                    "left out {count} of the file's {all} {noun}s, on land or outside the bay: {names}{rest}"
                ),
            );
        }
        Ok(kept)
    }

    /// What an area keeps of its shape; or all of it as the error, if it is nowhere near the water.
    fn reached(
        &self,
        node: &Node,
        kind: AreaKind,
        what: &str,
        shape: MultiPolygon,
        log: &mut Log,
    ) -> Result<MultiPolygon, MultiPolygon> {
        let reach_m = match kind {
            AreaKind::Zone => return if self.is_reached_by(&shape) { Ok(shape) } else { Err(shape) },
            AreaKind::Reef => REEF_REACH_M,
            _ => PLANTING_REACH_M,
        };
        let (near, inland): (Vec<_>, Vec<_>) =
            shape.into_iter().partition(|part| self.mean_distance_m(part) <= reach_m);
        let inland = MultiPolygon(inland);
        if near.is_empty() {
            return Err(inland);
        }
        if !inland.0.is_empty() {
            let warning = format!(
                "{what} lost {} of its {} polygons, {} in all, which lie over {reach_m} m from the bay's water",
                inland.0.len(),
                inland.0.len() + near.len(),
                area(area_m2(&inland)),
            );
            log.warn(node, warning);
        }
        Ok(MultiPolygon(near))
    }

    /// Whether any of a shape is in the water, or near enough to hold a reef.
    pub fn is_reached_by(&self, shape: &MultiPolygon) -> bool {
        shape.iter().any(|part| self.mean_distance_m(part) <= REEF_REACH_M)
            || !self.0.cells_in(shape).is_empty()
    }

    /// Refuses a position that is not in the water.
    pub fn point(&self, node: &Node, what: &str, at: [f64; 2]) -> Result<(), InputError> {
        if self.distance_m(at) <= PLANTING_REACH_M { Ok(()) } else { Err(self.refusal_at(node, what, at)) }
    }

    /// The error for a shape that is not in the water.
    pub fn refusal(&self, node: &Node, what: &str, shape: &MultiPolygon) -> InputError {
        self.refusal_at(node, what, shape.interior_point().map_or([f64::NAN; 2], Into::into))
    }

    fn refusal_at(&self, node: &Node, what: &str, middle: [f64; 2]) -> InputError {
        let local = self.0.to_local(middle) / self.0.cell_m();
        let on_grid = (0.0..self.0.columns() as f32).contains(&local.x)
            && (0.0..self.0.rows() as f32).contains(&local.y);
        let distance_m = self.distance_m(middle);
        if distance_m <= PLANTING_REACH_M {
            return node.error(
                format!("{what} lies largely on land or outside the bay"),
                "check its size, or draw it closer to the water's edge",
            );
        }
        let place = if on_grid { "on land" } else { "on land or outside the bay" };
        let help = self.slip(middle).unwrap_or_else(|| {
            let (cell, _) = self.0.nearest_wet(self.0.to_local(middle));
            let [lon, lat] = self.0.to_lon_lat(self.0.centre(cell));
            format!(
                "positions are [longitude, latitude]; the nearest water is {} km away, at [{lon:.4}, {lat:.4}]",
                plain(f64::from(distance_m.round()) / 1e3)
            )
        });
        node.error(format!("{what} lies {place}"), help)
    }

    /// The usual slip that would explain a position's being far from the bay.
    pub fn slip(&self, [lon, lat]: [f64; 2]) -> Option<String> {
        let slips = [
            ([lat, lon], "positions are [longitude, latitude]; swapped, this one is in the bay"),
            ([-lon, lat], "western longitudes are negative; with the other sign, this one is in the bay"),
            ([lon, -lat], "southern latitudes are negative; with the other sign, this one is in the bay"),
            (
                [-lat, lon],
                "positions are [longitude, latitude], negative to the west; written so, this one is in the bay",
            ),
        ];
        let explains = |at| self.distance_m(at) <= 2.0 * REEF_REACH_M;
        let found = slips.into_iter().find(|(at, _)| explains(*at) && !explains([lon, lat]));
        found.map(|(_, help)| help.to_owned())
    }

    /// Whether a position is in the water.
    pub fn is_wet(&self, at: [f64; 2]) -> bool {
        self.0.cell_at(self.0.to_local(at)).is_some()
    }

    fn distance_m(&self, at: [f64; 2]) -> f32 {
        self.0.nearest_wet(self.0.to_local(at)).1
    }

    /// The mean distance to the water, over a lattice of points in the polygon.
    fn mean_distance_m(&self, polygon: &Polygon) -> f32 {
        const SIDE: u32 = 16;
        let Some(bounds) = polygon.bounding_rect() else {
            return f32::INFINITY;
        };
        let share = |step: u32| (f64::from(step) + 0.5) / f64::from(SIDE);
        let lattice = (0..SIDE * SIDE).map(|index| {
            let (east, north) = (share(index % SIDE), share(index / SIDE));
            Point::from(bounds.min()) + Point::new(east * bounds.width(), north * bounds.height())
        });
        let distances: Vec<f32> = lattice
            .filter(|point| polygon.contains(point))
            .chain(polygon.interior_point())
            .map(|point| self.distance_m([point.x(), point.y()]))
            .collect();
        distances.iter().sum::<f32>() / distances.len() as f32
    }
}
