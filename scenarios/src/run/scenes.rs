//! `scenes.jsonl`: the first replicate month by month, for the animations. Its first line says what the rest hold.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use spatfall_ecs_model::{Agents, CloseUp, Scene, Sight, WINDOW_M, weather};

use super::{RunError, dates};
use crate::Scenario;

/// Every month of twenty years.
const MOST_SCENES: usize = 241;
/// A large grid, or many plans, get fewer.
const MOST_BYTES: usize = 40_000_000;

/// About the bytes of one scene.
fn bytes(Scenario { grid, setup, .. }: &Scenario) -> usize {
    3 * grid.len() / 2 + setup.plans.len() * (8 * setup.patches.len() + 12 * setup.areas.len() + 4000)
}

/// The report dates from one scene to the next; none for a replicate that is not filmed.
pub(super) fn step(scenario: &Scenario, number: u32) -> Option<usize> {
    let most = (MOST_BYTES / bytes(scenario)).clamp(2, MOST_SCENES);
    (number == 1).then(|| (dates(scenario).len() - 1).div_ceil(most - 1))
}

/// About the size of the file.
pub(super) fn size(scenario: &Scenario) -> usize {
    step(scenario, 1).map_or(0, |step| dates(scenario).len() / step * bytes(scenario))
}

/// To three figures.
fn short(value: impl Into<f64>) -> Value {
    let rounded: f64 = format!("{:.2e}", value.into()).parse().unwrap_or(0.0);
    if rounded.fract() == 0.0 && rounded.abs() < 1e6 { json!(rounded as i64) } else { json!(rounded) }
}

pub(super) struct Reel<'a> {
    scenario: &'a Scenario,
    /// The patches in each cell that has any.
    cells: Vec<Vec<usize>>,
    path: PathBuf,
    file: BufWriter<File>,
}

impl<'a> Reel<'a> {
    pub fn create(scenario: &'a Scenario, out: &Path) -> Result<Self, RunError> {
        let (Scenario { grid, setup, .. }, path) = (scenario, out.join("scenes.jsonl"));
        let mut cells = BTreeMap::<usize, Vec<usize>>::new();
        for (index, patch) in setup.patches.iter().enumerate() {
            let (column, row) = grid.column_row(patch.cell);
            cells.entry(row as usize * grid.columns() + column as usize).or_default().push(index);
        }
        let head = json!({
            "format": 1,
            "reef_cells": Vec::from_iter(cells.keys()),
            "areas": Vec::from_iter(setup.areas.iter().map(|area| &area.name)),
            "gear": setup.fleet.as_ref().map(|fleet| fleet.ports[0].craft.gear),
            "window_m": WINDOW_M,
            "single_oysters": setup.agents == Agents::All,
        });
        let file = BufWriter::new(File::create(&path).map_err(|error| RunError::file(&path, error))?);
        let mut reel = Self { scenario, cells: cells.into_values().collect(), path, file };
        reel.line(&head).map(|()| reel)
    }

    fn line(&mut self, value: &Value) -> Result<(), RunError> {
        writeln!(self.file, "{value}")
            .and_then(|()| self.file.flush())
            .map_err(|error| RunError::file(&self.path, error))
    }

    pub fn add(&mut self, scene: &Scene) -> Result<(), RunError> {
        let Scenario { grid, setup, water, seed, .. } = self.scenario;
        let weather = weather(water, *seed, 1);
        let day = weather.day(scene.date.min(setup.end.yesterday().unwrap_or(setup.start)))?;
        let quarters: Vec<u8> =
            (0..grid.len()).map(|cell| (4.0 * day.salinity(cell)).round() as u8).collect();
        let lon_lat =
            |&at: &[f32; 2]| grid.to_lon_lat(at.into()).map(|degrees| (1e5 * degrees).round() / 1e5);
        let line = json!({
            "date": scene.date,
            "salinity": BASE64_STANDARD.encode(quarters),
            "larvae_at": Vec::from_iter(scene.larvae_at.iter().map(lon_lat)),
            "plans": Vec::from_iter(scene.plans.iter().map(|sight| self.sight(sight))),
        });
        self.line(&line)
    }

    fn sight(&self, sight: &Sight) -> Value {
        let setup = &self.scenario.setup;
        let total = |patches: &[usize], part: usize| {
            patches.iter().map(|&patch| f64::from(sight.patches[patch][part])).sum::<f64>()
        };
        let per_m2 = |patches: &[usize], part| {
            short(
                total(patches, part)
                    / patches.iter().map(|&patch| setup.patches[patch].area_m2).sum::<f64>().max(1e-9),
            )
        };
        let close_up = |CloseUp { area, oysters, boxes, cultch_kg, harvested }: &CloseUp| {
            let oysters = Vec::from_iter(
                oysters.iter().map(|(identity, figures)| json!([identity, figures.map(short)])),
            );
            json!({ "area": area, "oysters": oysters, "boxes": short(*boxes), "cultch_kg": cultch_kg.map(short), "harvested": short(*harvested) })
        };
        json!({
            "market_oysters": short(total(&setup.areas[0].patches, 0)),
            "market_per_m2": Vec::from_iter(self.cells.iter().map(|patches| per_m2(patches, 0))),
            "trips": Vec::from_iter(self.cells.iter().map(|patches| short(total(patches, 2)))),
            "areas": Vec::from_iter(setup.areas.iter().map(|area| [0, 1].map(|part| per_m2(&area.patches, part)))),
            "larvae": Vec::from_iter(sight.larvae.iter().map(|&count| short(count))),
            "closed": sight.closed,
            "close_up": sight.close_up.as_ref().map(close_up),
        })
    }
}
