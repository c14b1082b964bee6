//! `maps.nc` and `maps/*.tif`.

use std::path::Path;

use glam::Vec2;
use jiff::civil::Date;
use rayon::prelude::*;
use spatfall_ecs_model::{ReportDate, Reports, weather};
use spatfall_formats::maps::{self, MapLayer, Maps};
use spatfall_formats::raster::{Raster, write_geotiff};
use spatfall_spatial_grid::Grid;

use super::{RunError, folder};
use crate::Scenario;

/// Holds the final maps.
pub(super) const FOLDER: &str = "maps";
/// Every quarter of ten years.
const MOST_DATES: usize = 41;
/// The maps are written from memory, so a large grid gets fewer dates.
const MOST_VALUES: usize = 30_000_000;
/// The name, description and unit of each of a patch's figures.
const BY_PLAN: [(&str, &str, &str); 3] = [
    ("market_per_m2", "market oysters on a square metre of reef, mean of the replicates", "m-2"),
    ("cultch_kg_per_m2", "exposed cultch on a square metre of reef, mean of the replicates", "kg m-2"),
    ("trips_per_ha", "days fished on a hectare of reef since the start, mean of the replicates", "ha-1"),
];

/// The values in all the maps of one date.
pub(super) fn values_per_date(scenario: &Scenario) -> usize {
    scenario.grid.columns() * scenario.grid.rows() * (BY_PLAN.len() * scenario.setup.plans.len() + 1)
}

pub(super) fn most_dates(scenario: &Scenario) -> usize {
    (MOST_VALUES / values_per_date(scenario)).clamp(2, MOST_DATES)
}

/// Whether a file in [`FOLDER`] is named as a run names them.
pub(super) fn is_final_map(name: &str) -> bool {
    name == "depth_m.tif"
        || super::drift::LAYERS.iter().any(|(layer, ..)| name.strip_suffix(".tif") == Some(layer))
        || BY_PLAN.iter().any(|(layer, ..)| name.starts_with(&format!("{layer}-")) && name.ends_with(".tif"))
}

/// The sums of the replicates so far.
pub(super) struct MapMaker<'a> {
    scenario: &'a Scenario,
    dates: Vec<Date>,
    is_mapped: Vec<bool>,
    /// By plan and date, then by patch.
    sums: Vec<Vec<[f64; BY_PLAN.len()]>>,
}

impl<'a> MapMaker<'a> {
    pub fn new(scenario: &'a Scenario, dates: &[ReportDate]) -> Self {
        let is_mapped = dates.iter().map(|date| date.map).collect();
        let dates: Vec<Date> = dates.iter().filter(|date| date.map).map(|date| date.date).collect();
        let sums = vec![
            vec![[0.0; BY_PLAN.len()]; scenario.setup.patches.len()];
            scenario.setup.plans.len() * dates.len()
        ];
        Self { scenario, dates, is_mapped, sums }
    }

    pub fn add(&mut self, block: &Reports) {
        let earlier = self.is_mapped[..block.first].iter().filter(|is_mapped| **is_mapped).count();
        for (sums, reports) in self.sums.chunks_mut(self.dates.len()).zip(&block.plans) {
            let mapped =
                reports.iter().zip(&self.is_mapped[block.places()]).filter(|(_, is_mapped)| **is_mapped);
            for (sums, (report, _)) in sums[earlier..].iter_mut().zip(mapped) {
                for (sum, &value) in sums.as_flattened_mut().iter_mut().zip(report.patches.as_flattened()) {
                    *sum += f64::from(value);
                }
            }
        }
    }

    pub fn write(self, out: &Path) -> Result<(), RunError> {
        let Scenario { grid, setup, .. } = self.scenario;
        let mut maps = fixed(self.scenario);
        maps.dates.clone_from(&self.dates);
        maps.plans = setup.plans.iter().map(|plan| plan.name.clone()).collect();

        let weather = weather(&self.scenario.water, self.scenario.seed, 1);
        let last_day = setup.end.yesterday().unwrap_or(setup.start);
        let mut salinity = Vec::new();
        for &date in &self.dates {
            let day = weather.day(date.min(last_day))?;
            salinity.extend(spread(grid, |cell| day.salinity(cell)));
        }
        let salinity = layer(("salinity", "salinity in the first replicate", "1"), salinity);
        maps.layers.push(MapLayer { by_time: true, ..salinity });

        let reef_m2 = by_cell(self.scenario, |patch| setup.patches[patch].area_m2);
        for (part, about) in BY_PLAN.into_iter().enumerate() {
            let per_m2 = if about.0.ends_with("_per_ha") { 1e4 } else { 1.0 };
            let one = |sums: &Vec<[f64; 3]>| {
                let totals =
                    by_cell(self.scenario, |patch| sums[patch][part] / f64::from(self.scenario.replicates));
                // A cell with no reef gets 0 / 0, which is NaN.
                spread(grid, |cell| (per_m2 * totals[cell] / reef_m2[cell]) as f32)
            };
            let values = self.sums.par_iter().map(one).collect::<Vec<_>>().concat();
            maps.layers.push(MapLayer { by_plan: true, by_time: true, ..layer(about, values) });
        }
        write_final(grid, &maps, out)?;
        Ok(maps::write(out.join("maps.nc"), maps)?)
    }
}

pub(super) fn write_preview(scenario: &Scenario, folder: &Path) -> Result<(), RunError> {
    Ok(maps::write(folder.join("maps.nc"), fixed(scenario))?)
}

/// A map of the wet cells: its name, description and unit, and a value for each.
pub type CellMap<'a> = ((&'a str, &'a str, &'a str), &'a [f64]);

/// The names and bytes of `maps.nc` with these layers beside the depth, and of a GeoTIFF of each.
pub(crate) fn files(scenario: &Scenario, layers: &[CellMap]) -> Result<Vec<(String, Vec<u8>)>, RunError> {
    let scratch = tempfile::tempdir().map_err(|error| RunError::file(&std::env::temp_dir(), error))?;
    let (grid, mut maps) = (&scenario.grid, fixed(scenario));
    maps.layers
        .extend(layers.iter().map(|&(about, values)| layer(about, spread(grid, |cell| values[cell] as f32))));
    write_tiffs(
        grid,
        maps.layers.iter().map(|layer| (layer.name.clone(), &layer.values[..])),
        scratch.path(),
    )?;
    let names: Vec<_> = maps.layers.iter().map(|layer| format!("{FOLDER}/{}.tif", layer.name)).collect();
    maps::write(scratch.path().join("maps.nc"), maps)?;
    let read = |name: String| {
        let path = scratch.path().join(&name);
        std::fs::read(&path).map(|bytes| (name, bytes)).map_err(|error| RunError::file(&path, error))
    };
    names.into_iter().chain(["maps.nc".to_owned()]).map(read).collect()
}

/// The maps that do not change, with depth first.
pub(super) fn fixed(scenario: &Scenario) -> Maps {
    let grid = &scenario.grid;
    let centres = |count: usize, axis: usize| {
        (0..count)
            .map(|index| grid.to_lon_lat(Vec2::splat((index as f32 + 0.5) * grid.cell_m()))[axis])
            .collect()
    };
    let reef_m2 = by_cell(scenario, |patch| scenario.setup.patches[patch].area_m2);
    let layers = vec![
        layer(("depth_m", "depth", "m"), spread(grid, |cell| grid.depth_m(cell))),
        layer(
            ("reef_area_m2", "reef, and bottom planted under any plan", "m2"),
            spread(grid, |cell| reef_m2[cell] as f32),
        ),
    ];
    Maps {
        lon: centres(grid.columns(), 0),
        lat: centres(grid.rows(), 1),
        dates: Vec::new(),
        plans: Vec::new(),
        layers,
    }
}

pub(super) fn layer((name, long_name, units): (&str, &str, &str), values: Vec<f32>) -> MapLayer {
    MapLayer {
        name: name.into(),
        long_name: long_name.into(),
        units: units.into(),
        by_plan: false,
        by_time: false,
        values,
    }
}

/// A figure of each patch, summed for each wet cell.
fn by_cell(scenario: &Scenario, figure: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut totals = vec![0.0; scenario.grid.len()];
    for (index, patch) in scenario.setup.patches.iter().enumerate() {
        totals[patch.cell] += figure(index);
    }
    totals
}

/// A value for every cell of the grid, the south row first, with NaN on land.
pub(super) fn spread(grid: &Grid, value: impl Fn(usize) -> f32) -> Vec<f32> {
    let mut values = vec![f32::NAN; grid.rows() * grid.columns()];
    for cell in 0..grid.len() {
        let (column, row) = grid.column_row(cell);
        values[row as usize * grid.columns() + column as usize] = value(cell);
    }
    values
}

fn write_final(grid: &Grid, maps: &Maps, out: &Path) -> Result<(), RunError> {
    let mut named = vec![(maps.layers[0].name.clone(), &maps.layers[0].values[..])];
    for layer in maps.layers.iter().filter(|layer| layer.by_plan) {
        let plans = maps.plans.iter().zip(layer.values.chunks(layer.values.len() / maps.plans.len()));
        for (number, (plan, values)) in plans.enumerate() {
            // The number keeps apart plans whose names differ only in what a file name cannot hold.
            let safe =
                plan.chars().take(40).map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' });
            named.push((format!("{}-{number}-{}", layer.name, safe.collect::<String>()), values));
        }
    }
    write_tiffs(grid, named.into_iter(), out)
}

/// Writes the last map of each series as a GeoTIFF.
pub(super) fn write_tiffs<'a>(
    grid: &Grid,
    named: impl Iterator<Item = (String, &'a [f32])>,
    out: &Path,
) -> Result<(), RunError> {
    let folder = out.join(FOLDER);
    folder::create(&folder)?;
    let (columns, rows) = (grid.columns(), grid.rows());
    let [west, south] = grid.to_lon_lat(Vec2::ZERO);
    let [east, north] = grid.to_lon_lat(Vec2::new(columns as f32, rows as f32) * grid.cell_m());
    let (dlon, dlat) = ((east - west) / columns as f64, (north - south) / rows as f64);
    for (name, values) in named {
        let values = values.rchunks(columns).take(rows).flatten().copied().collect();
        write_geotiff(
            folder.join(format!("{name}.tif")),
            &Raster { west, north, dlon, dlat, columns, rows, values },
        )?;
    }
    Ok(())
}
