//! Moving a particle from cell to cell, so that it never jumps over land.

use std::hint::select_unpredictable;

use glam::{IVec2, Vec2};
use serde::{Deserialize, Serialize};
use spatfall_environment::Spot;
use spatfall_spatial_grid::Grid;

use crate::room::{Room, rooms};

const LAND: u32 = u32::MAX;
/// The last point of a cell, as a share of its width.
pub(crate) const FAR_SIDE: f32 = 1.0_f32.next_down();
/// A move meets its faces in the order of a line between two points that are placed to this many bits of a cell.
const FINE_BITS: u32 = 20;

/// A position in the water: a wet cell and a point inside it.
///
/// Keeping the two apart means that rounding can never put a particle on land.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    cell: u32,
    column_row: IVec2,
    /// From 0 at the west and south faces to 1 at the east and north faces.
    pub(crate) within: Vec2,
}

impl Place {
    /// The point of a wet cell at these shares of its width from its south-west corner.
    pub fn new(grid: &Grid, cell: usize, within: Vec2) -> Self {
        Self { cell: cell as u32, column_row: grid.column_row(cell).into(), within }
    }

    /// The wet cell.
    #[inline]
    pub fn cell(&self) -> usize {
        self.cell as usize
    }

    /// The place as the water knows it.
    #[inline]
    pub fn spot(&self) -> Spot {
        Spot { cell: self.cell(), within: self.within }
    }

    #[inline]
    pub(crate) fn row(&self) -> usize {
        self.column_row.y as usize
    }

    /// Metres east and north of the grid's south-west corner.
    pub fn position(&self, grid: &Grid) -> Vec2 {
        (self.column_row.as_vec2() + self.within) * grid.cell_m()
    }
}

/// A position as the coast keeps it: a slot is a cell of the whole rectangle, with a border of land.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Berth {
    pub slot: i32,
    pub within: Vec2,
}

/// The point on an open face at which a particle left the bay.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit<At = Place>(pub At);

/// The edges of the water.
pub(crate) struct Coast<'a> {
    grid: &'a Grid,
    /// For each slot, its wet cell or [`LAND`].
    pub cells: Vec<u32>,
    /// The slots in a row.
    pub width: i32,
    /// For each cell, its west, east, south and north faces that lead to the sea.
    open: Vec<[bool; 4]>,
    /// For each cell.
    pub rooms: Vec<Room>,
}

impl<'a> Coast<'a> {
    pub fn new(grid: &'a Grid, open: Vec<[bool; 4]>) -> Self {
        let (columns, rows) = (grid.columns() as i32, grid.rows() as i32);
        let slots = (-1..=rows).flat_map(|row| (-1..=columns).map(move |column| grid.cell(column, row)));
        let cells = slots.map(|cell| cell.map_or(LAND, |cell| cell as u32)).collect();
        Self { grid, cells, width: columns + 2, open, rooms: rooms(grid) }
    }

    /// The cell of a slot that is in the water.
    #[inline(always)]
    pub fn cell(&self, slot: i32) -> usize {
        self.cells[slot as u32 as usize] as usize
    }

    #[inline(always)]
    pub fn berth(&self, Place { column_row, within, .. }: Place) -> Berth {
        Berth {
            slot: (column_row.y + 1) * self.width + column_row.x + 1,
            within: within.min(Vec2::splat(FAR_SIDE)),
        }
    }

    #[inline(always)]
    pub fn place(&self, berth: Berth) -> Place {
        Place::new(self.grid, self.cell(berth.slot), berth.within)
    }

    /// Where a straight move of `cells` cell widths ends, mirrored at every coast and dry cell
    /// that it meets.
    #[inline]
    pub fn travel(&self, from: Place, cells: Vec2, dry: Option<&[bool]>) -> Result<Place, Exit> {
        match self.walk(self.berth(from), cells, |cell| dry.is_some_and(|dry| dry[cell])) {
            Ok(berth) => Ok(self.place(berth)),
            Err(Exit(berth)) => Err(Exit(self.place(berth))),
        }
    }

    /// Crosses one face at a time. A mirrored path meets faces at the same moments as the straight one,
    /// so a reflection only turns the heading. Whole numbers order the faces, so none is missed or met twice.
    #[inline(always)]
    pub fn walk(
        &self,
        from: Berth,
        cells: Vec2,
        is_dry: impl Fn(usize) -> bool,
    ) -> Result<Berth, Exit<Berth>> {
        let (x, y) = (Axis::new(from.within.x, cells.x), Axis::new(from.within.y, cells.y));
        let (mut slot, mut east, mut north) = (from.slot, x.heading, y.heading * self.width);
        // It is negative while the next face to the east or west comes before the next to the north or south.
        let mut lead = x.ahead * y.speed - y.ahead * x.speed;
        let (after_x, after_y) = (y.speed << (FINE_BITS + 1), -x.speed << (FINE_BITS + 1));
        for _ in 0..x.faces + y.faces {
            let is_x = lead <= 0;
            let step = select_unpredictable(is_x, east, north);
            let beyond = self.cell(slot + step);
            if beyond != LAND as usize && !is_dry(beyond) {
                slot += step;
            } else if self.open[self.cell(slot)][2 * usize::from(!is_x) + usize::from(step > 0)] {
                let across = if is_x { -lead / x.speed } else { lead / y.speed };
                let across = across as f32 / (2 << FINE_BITS) as f32;
                let short_of_faces = if is_x { Vec2::new(0.0, across) } else { Vec2::new(across, 0.0) };
                let is_forward = IVec2::new(east, north).cmpgt(IVec2::ZERO);
                let within = Vec2::select(is_forward, 1.0 - short_of_faces, short_of_faces);
                return Err(Exit(Berth { slot, within: within.clamp(Vec2::ZERO, Vec2::splat(FAR_SIDE)) }));
            } else {
                (east, north) = select_unpredictable(is_x, (-east, north), (east, -north));
            }
            lead += select_unpredictable(is_x, after_x, after_y);
        }
        Ok(Berth { slot, within: Vec2::new(x.end(east), y.end(north)) })
    }
}

/// A straight move along one axis.
struct Axis {
    /// 1 or -1.
    heading: i32,
    faces: i64,
    /// Its length, in fine parts of a cell.
    speed: i64,
    /// The way to its first face, in halves of those.
    ahead: i64,
    /// Where it ends within its last cell.
    within: f32,
}

impl Axis {
    #[inline(always)]
    fn new(within: f32, cells: f32) -> Self {
        const FINE: f32 = (1 << FINE_BITS) as f32;
        let to = within + cells;
        // Without SSE4.1 `floor` is a function call.
        let (start, toward_zero) = ((within * FINE) as i64, (to * FINE) as i64);
        let end = toward_zero - i64::from(toward_zero as f32 > to * FINE);
        let (behind, crossed) = (2 * start + 1, end >> FINE_BITS);
        let (heading, ahead) =
            select_unpredictable(end < start, (-1, behind), (1, (2 << FINE_BITS) - behind));
        Self { heading, faces: crossed.abs(), speed: (end - start).abs(), ahead, within: to - crossed as f32 }
    }

    /// Where it ends within its last cell, if its last step has this sign.
    #[inline(always)]
    fn end(&self, step: i32) -> f32 {
        let within = select_unpredictable((step ^ self.heading) < 0, 1.0 - self.within, self.within);
        if within < FAR_SIDE { within } else { FAR_SIDE }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use spatfall_environment::Luck;

    use super::*;

    fn pond(size: usize, is_land: impl Fn(usize, usize) -> bool) -> Grid {
        let depths: Vec<f32> =
            (0..size * size).map(|i| if is_land(i % size, i / size) { f32::NAN } else { 2.0 }).collect();
        Grid::from_depths([-85.0, 29.0], 100.0, size, size, &depths).unwrap()
    }

    fn closed(grid: &Grid) -> Coast<'_> {
        Coast::new(grid, vec![[false; 4]; grid.len()])
    }

    fn start(grid: &Grid, column: i32, row: i32) -> Place {
        Place::new(grid, grid.cell(column, row).unwrap(), Vec2::splat(0.5))
    }

    #[test]
    fn a_coast_is_a_mirror() {
        let grid = pond(10, |_, _| false);
        let end = closed(&grid).travel(start(&grid, 7, 1), Vec2::new(4.25, -3.0), None);
        // 750 m + 425 m mirrored in 1,000 m, and 150 m - 300 m mirrored in 0 m.
        let position = end.unwrap().position(&grid);
        assert!(position.distance(Vec2::new(825.0, 150.0)) < 1e-3, "{position}");
    }

    #[test]
    fn nothing_jumps_a_thin_wall_even_one_that_touches_only_at_corners() {
        type Side = fn(usize, usize) -> i32;
        let straight: Side = |column, _| column as i32 - 12;
        let diagonal: Side = |column, row| column as i32 + row as i32 - 19;
        for side in [straight, diagonal] {
            let grid = pond(20, |column, row| side(column, row) == 0);
            let coast = closed(&grid);
            let mut luck = Luck::new(1, 0);
            let mut place = start(&grid, 5, 5);
            for step in 0..20_000 {
                let jitter = Vec2::new(luck.random(), luck.random()) * 8.0 - 4.0;
                // Every other move aims exactly at a corner.
                let (from, cells) = match step % 2 {
                    0 => (place, Vec2::new(6.0, 0.0) + jitter),
                    _ => (Place::new(&grid, place.cell(), Vec2::splat(0.5)), Vec2::splat(6.0)),
                };
                place = coast.travel(from, cells, None).unwrap();
                let (column, row) = grid.column_row(place.cell());
                assert!(side(column as usize, row as usize) < 0);
            }
        }
    }

    #[test]
    fn a_dry_cell_is_a_mirror_too() {
        let grid = pond(10, |_, _| false);
        let dry: Vec<bool> = (0..grid.len()).map(|cell| grid.column_row(cell).0 == 6).collect();
        let end = closed(&grid).travel(start(&grid, 4, 4), Vec2::new(2.0, 0.0), Some(&dry));
        assert!(end.unwrap().position(&grid).distance(Vec2::new(550.0, 450.0)) < 1e-3);
    }

    #[test]
    fn only_an_open_face_lets_a_particle_out() {
        let grid = pond(3, |_, _| false);
        let coast = Coast::new(&grid, vec![[false, true, false, false]; grid.len()]);
        let middle = start(&grid, 1, 1);
        let Exit(out) = coast.travel(middle, Vec2::new(2.0, 0.4), None).unwrap_err();
        assert!(out.position(&grid).distance(Vec2::new(300.0, 180.0)) < 1e-3);
        for cells in [Vec2::new(-2.0, 0.0), Vec2::new(0.0, 2.0), Vec2::new(0.0, -2.0)] {
            assert!(coast.travel(middle, cells, None).is_ok());
        }
    }
}
