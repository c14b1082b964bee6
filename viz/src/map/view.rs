//! Where the bay lies on the page.

use geo::{BoundingRect, Coord, CoordsIter, MultiPoint, Rect};

use crate::results::{AreaKind, Bay, Grid};

/// Water no more cells across than this is a setting for a plot, not a bay with a shape worth showing.
const PLOT_CELLS: f64 = 20.0;
/// A close-up is this many times as wide as the reefs in it.
const CLOSE_UP: f64 = 2.5;

/// The bay fitted into a frame, north up.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub grid: &'a Grid,
    pub frame: Rect,
    /// The width of a cell on the page.
    pub cell_size: f64,
    /// Where the grid's south-west corner falls.
    origin: Coord,
}

/// The water with a margin, in cells from the grid's corner.
fn water(grid: &Grid) -> Rect {
    let (mut min, mut max) = (Coord { x: f64::MAX, y: f64::MAX }, Coord::<f64>::zero());
    for (column, row) in grid.wet_cells() {
        min = Coord { x: min.x.min(column as f64), y: min.y.min(row as f64) };
        max = Coord { x: max.x.max(column as f64 + 1.0), y: max.y.max(row as f64 + 1.0) };
    }
    let margin = 0.03 * (max.x - min.x).max(max.y - min.y);
    let margin = Coord { x: margin, y: margin };
    Rect::new(min - margin, max + margin)
}

/// The surroundings of a plot's reefs and plantings, if they would be lost in its water.
pub fn close_up(bay: &Bay) -> Option<Rect> {
    let longest = |rect: Rect| rect.width().max(rect.height());
    let areas = bay.areas.iter().filter(|area| area.kind != AreaKind::Zone);
    let corners = areas.flat_map(|area| area.shape.coords_iter()).map(|at| bay.grid.cells_at(at));
    let reefs = corners.collect::<MultiPoint>().bounding_rect()?;
    let (water, width) = (longest(water(&bay.grid)), CLOSE_UP * longest(reefs));
    let half = Coord { x: width / 2.0, y: width / 4.0 };
    (water <= PLOT_CELLS && (water * 1e-4..water / 2.0).contains(&width))
        .then(|| Rect::new(reefs.center() - half, reefs.center() + half))
}

/// What is worth showing, in cells from the grid's corner.
pub fn extent(bay: &Bay) -> Rect {
    close_up(bay).unwrap_or_else(|| water(&bay.grid))
}

/// The width of what is shown, over its height.
pub fn aspect(bay: &Bay) -> f64 {
    let extent = extent(bay);
    extent.width() / extent.height()
}

impl<'a> View<'a> {
    pub fn new(bay: &'a Bay, frame: Rect) -> Self {
        let (grid, extent) = (&bay.grid, extent(bay));
        let cell_size = (frame.width() / extent.width()).min(frame.height() / extent.height());
        let origin = Coord {
            x: frame.center().x - extent.center().x * cell_size,
            y: frame.center().y + extent.center().y * cell_size,
        };
        Self { grid, frame, cell_size, origin }
    }

    /// The grid by itself, with its south-west corner at the origin.
    pub fn of_grid(grid: &'a Grid, cell_size: f64) -> Self {
        Self { grid, frame: Rect::new(Coord::zero(), Coord::zero()), cell_size, origin: Coord::zero() }
    }

    /// The point for a position in cells east and north of the grid's corner.
    pub fn place_cells(&self, cells: Coord) -> Coord {
        self.origin + Coord { x: cells.x, y: -cells.y } * self.cell_size
    }

    /// The inverse of [`Self::place_cells`].
    pub fn cells_at(&self, point: Coord) -> Coord {
        Coord { x: point.x - self.origin.x, y: self.origin.y - point.y } / self.cell_size
    }

    /// The point for a longitude and latitude.
    pub fn place(&self, lon_lat: Coord) -> Coord {
        self.place_cells(self.grid.cells_at(lon_lat))
    }

    /// The inverse of [`Self::place`].
    pub fn lon_lat_at(&self, point: Coord) -> Coord {
        let (cells, cell) = (self.cells_at(point), self.grid.cell_degrees);
        self.grid.south_west + Coord { x: cells.x * cell.x, y: cells.y * cell.y }
    }

    /// Whether a point of the page lies in a wet cell.
    pub fn is_water(&self, point: Coord) -> bool {
        let cells = self.cells_at(point);
        self.grid.wet(cells.x.floor() as i64, cells.y.floor() as i64).is_some()
    }

    /// The ground that one point of the page covers.
    pub fn metres_per_point(&self) -> f64 {
        self.grid.cell_m / self.cell_size
    }
}
