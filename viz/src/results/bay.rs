//! `maps.nc`: the grid, its depths and its state through time.

use std::collections::BTreeMap;
use std::path::Path;

use geo::Coord;
use jiff::civil::Date;
use spatfall_formats::maps::{self, Maps};

use super::{Area, Run, areas};
use crate::Error;

const FILE: &str = "maps.nc";
const METRES_PER_DEGREE: f64 = 111_195.0;

/// The parts of the bay that do not change.
pub struct Bay {
    pub grid: Grid,
    pub areas: Vec<Area>,
}

/// Square cells, numbered row by row from the south-west corner.
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    pub cell_m: f64,
    /// Longitude and latitude of the grid's corner.
    pub south_west: Coord,
    /// A cell's size in longitude and latitude.
    pub cell_degrees: Coord,
    /// NaN on land.
    pub depth_m: Vec<f32>,
}

/// The maps that change.
pub struct History {
    /// Never empty.
    pub dates: Vec<Date>,
    /// Reef and planted bottom in each cell.
    pub reef_area_m2: Vec<f32>,
    salinity: Vec<f32>,
    market_per_m2: Vec<f32>,
    cultch_kg_per_m2: Option<Vec<f32>>,
    trips_per_ha: Option<Vec<f32>>,
}

impl Bay {
    /// The bay, and by name each of its other maps that has neither plans nor dates.
    pub fn read(folder: &Path, cell_m: f64) -> Result<(Self, BTreeMap<String, Vec<f32>>), Error> {
        let mut maps = open(folder)?;
        let bay = Self::new(folder, cell_m, &mut maps)?;
        let stills = maps.layers.into_iter().filter(|layer| layer.values.len() == bay.grid.depth_m.len());
        let stills = stills.map(|layer| (layer.name, layer.values)).collect();
        Ok((bay, stills))
    }

    pub fn read_with_history(folder: &Path, run: &Run) -> Result<(Self, History), Error> {
        let mut maps = open(folder)?;
        let bay = Self::new(folder, run.cell_m, &mut maps)?;
        let history = History::new(&mut maps, run).map_err(|fault| Error::read(&folder.join(FILE), fault))?;
        Ok((bay, history))
    }

    /// The bay, and some maps that have neither plans nor dates.
    pub fn read_with_layers<const N: usize>(
        folder: &Path,
        run: &Run,
        names: [&str; N],
    ) -> Result<(Self, [Vec<f32>; N]), Error> {
        let (mut maps, mut layers) = (open(folder)?, [const { Vec::new() }; N]);
        for (layer, name) in layers.iter_mut().zip(names) {
            *layer = take(&mut maps, name, 1).map_err(|fault| Error::read(&folder.join(FILE), fault))?;
        }
        Ok((Self::new(folder, run.cell_m, &mut maps)?, layers))
    }

    fn new(folder: &Path, cell_m: f64, maps: &mut Maps) -> Result<Self, Error> {
        let grid = Grid::new(maps, cell_m).map_err(|fault| Error::read(&folder.join(FILE), fault))?;
        Ok(Self { grid, areas: areas::read(folder)? })
    }
}

fn open(folder: &Path) -> Result<Maps, Error> {
    let path = folder.join(FILE);
    maps::read(&path).map_err(|error| Error::read(&path, error.message))
}

/// Takes a layer that should hold `count` maps.
fn take(maps: &mut Maps, name: &str, count: usize) -> Result<Vec<f32>, String> {
    let layer = maps.layers.iter_mut().find(|layer| layer.name == name);
    let values = std::mem::take(&mut layer.ok_or(format!("it has no `{name}`"))?.values);
    if values.len() != count * maps.lon.len() * maps.lat.len() {
        return Err(format!("`{name}` has the wrong dimensions"));
    }
    Ok(values)
}

impl Grid {
    fn new(maps: &mut Maps, cell_m: f64) -> Result<Self, String> {
        let depth_m = take(maps, "depth_m", 1)?;
        if !depth_m.iter().any(|depth| depth.is_finite()) {
            return Err("it has no water".to_owned());
        }
        let centre = Coord { x: maps.lon[0], y: maps.lat[0] };
        // A single row or column has no spacing to measure.
        let north = cell_m / METRES_PER_DEGREE;
        let cell_degrees = Coord {
            x: maps.lon.get(1).map_or(north / centre.y.to_radians().cos(), |next| next - centre.x),
            y: maps.lat.get(1).map_or(north, |next| next - centre.y),
        };
        let sized = [cell_degrees.x, cell_degrees.y].iter().all(|size| (1e-9..90.0).contains(size));
        if !(sized && centre.x.abs() <= 360.0 && centre.y.abs() <= 90.0) {
            return Err("its longitudes and latitudes are not an ascending grid".to_owned());
        }
        Ok(Self {
            columns: maps.lon.len(),
            rows: maps.lat.len(),
            cell_m,
            south_west: centre - cell_degrees / 2.0,
            cell_degrees,
            depth_m,
        })
    }

    /// A longitude and latitude as cells east and north of the corner.
    pub fn cells_at(&self, lon_lat: Coord) -> Coord {
        let degrees = lon_lat - self.south_west;
        Coord { x: degrees.x / self.cell_degrees.x, y: degrees.y / self.cell_degrees.y }
    }

    /// The cell's number, unless it is land or off the grid.
    pub fn wet(&self, column: i64, row: i64) -> Option<usize> {
        let column = usize::try_from(column).ok().filter(|&column| column < self.columns)?;
        let row = usize::try_from(row).ok().filter(|&row| row < self.rows)?;
        Some(row * self.columns + column).filter(|&cell| self.depth_m[cell].is_finite())
    }

    /// The column and row of every wet cell.
    pub fn wet_cells(&self) -> impl Iterator<Item = (i64, i64)> {
        let columns = self.columns as i64;
        (0..self.rows as i64)
            .flat_map(move |row| (0..columns).map(move |column| (column, row)))
            .filter(|&(column, row)| self.wet(column, row).is_some())
    }
}

impl History {
    fn new(maps: &mut Maps, run: &Run) -> Result<Self, String> {
        let dates = maps.dates.len();
        if dates == 0 {
            return Err("it has no dates".to_owned());
        }
        if !maps.plans.iter().eq(run.plans.iter().map(|plan| &plan.name)) {
            return Err("its plans are not those of run.json".to_owned());
        }
        Ok(Self {
            dates: maps.dates.clone(),
            reef_area_m2: take(maps, "reef_area_m2", 1)?,
            salinity: take(maps, "salinity", dates)?,
            market_per_m2: take(maps, "market_per_m2", dates * run.plans.len())?,
            cultch_kg_per_m2: take(maps, "cultch_kg_per_m2", dates * run.plans.len()).ok(),
            trips_per_ha: take(maps, "trips_per_ha", dates * run.plans.len()).ok(),
        })
    }

    /// Salinity in each cell on one of [`Self::dates`].
    pub fn salinity(&self, time: usize) -> &[f32] {
        let cells = self.reef_area_m2.len();
        &self.salinity[time * cells..][..cells]
    }

    /// The days fished on a hectare of each cell's reef over the whole run, if they were mapped.
    pub fn trips_per_ha(&self, plan: usize) -> Option<&[f32]> {
        let cells = self.reef_area_m2.len();
        Some(&self.trips_per_ha.as_ref()?[((plan + 1) * self.dates.len() - 1) * cells..][..cells])
    }

    /// One of the reefs' maps by its name, if it was made.
    pub fn of_reefs(&self, name: &str, plan: usize, time: usize) -> Option<&[f32]> {
        let all = match name {
            "market_per_m2" => &self.market_per_m2,
            "cultch_kg_per_m2" => self.cultch_kg_per_m2.as_ref()?,
            _ => self.trips_per_ha.as_ref()?,
        };
        all.chunks(self.reef_area_m2.len()).nth(plan * self.dates.len() + time)
    }

    /// Market oysters on a square metre of each cell's reef.
    pub fn market_per_m2(&self, plan: usize, time: usize) -> &[f32] {
        let cells = self.reef_area_m2.len();
        &self.market_per_m2[(plan * self.dates.len() + time) * cells..][..cells]
    }
}
