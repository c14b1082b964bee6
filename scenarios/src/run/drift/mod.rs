//! Larval transport alone, into a result folder.

mod tables;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;
use spatfall_ecs_model::{Dispersed, Fate, Fix, Model, Observer};
use spatfall_formats::maps;
use spatfall_formats::tracks::Tracks;
use spatfall_spatial_grid::Grid;

use super::maps::{fixed, layer, spread, write_tiffs};
use super::record::{self, Outcome};
use super::{RunError, RunOptions, folder, limits};
use crate::Scenario;
use crate::figures::plain;
use crate::load::instant;
use crate::scenario::Drifting;

/// The name, description and unit of each of a cell's figures.
pub(super) const LAYERS: [(&str, &str, &str); 3] = [
    ("adrift_d_per_km2", "days that larvae spent over a square kilometre", "d km-2"),
    ("competent_d_per_m3", "days that competent larvae spent in a cubic metre near the bed", "d m-3"),
    ("settled", "larvae that settled in the cell", "1"),
];
const TRACKS: &str = "tracks.nc";
const PARTICLE_ROW_BYTES: u64 = 110;

/// What a drift found. Numbers of larvae are expected values, with one larva to a particle.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Drifted {
    /// The first release, in UTC.
    pub from: String,
    /// The end of the last drift.
    pub until: String,
    /// All the sources together.
    #[serde(flatten)]
    pub all: Fates,
    /// Each source.
    pub sources: Vec<SourceFates>,
    /// What the figures do not take into account.
    pub limits: Vec<String>,
    /// What was found doubtful on the way.
    pub warnings: Vec<String>,
}

/// What became of some larvae.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Fates {
    /// The sum of the rest.
    pub released: u64,
    /// Still in the water.
    pub drifting: f64,
    /// On a reef.
    pub settled: f64,
    /// Dead, or out of time.
    pub dead: f64,
    /// Out through an open boundary.
    pub exported: f64,
}

/// What became of one source's larvae.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SourceFates {
    /// Its name.
    pub source: String,
    /// Their fates.
    #[serde(flatten)]
    pub fates: Fates,
    /// The reef that took the most, if any settled.
    pub main_destination: Option<String>,
}

/// The particles of a drift, and about how many bytes it writes.
pub fn drift_size(scenario: &Scenario) -> [u64; 2] {
    let Some(Drifting { dispersal, .. }) = &scenario.drifting else { return [0; 2] };
    let ([first, last], particles) = (dispersal.span(), dispersal.starts.len() as u64);
    let times = dispersal.track_s.map_or(0, |every| ((last - first) / every).unsigned_abs() + 1);
    [particles, 1_000_000 + particles * (PARTICLE_ROW_BYTES + times * Tracks::POINT_BYTES)]
}

/// Follows the particles of a scenario from [`load_drift`](crate::load_drift), and writes the results.
///
/// `progress` is given the seconds simulated so far and in all.
pub fn drift(
    scenario: &Scenario,
    options: &RunOptions,
    progress: &dyn Fn(u64, u64),
) -> Result<Drifted, RunError> {
    let Some(drifting) = &scenario.drifting else {
        return Err(RunError::refused("the scenario was loaded for a run", "load it with `load_drift`"));
    };
    let claim = folder::Claim::new(options)?.for_drift()?;
    let (out, dispersal) = (&claim.drafts()?, &drifting.dispersal);
    let tracks =
        dispersal.track_s.map(|_| Tracks::create(&out.join(TRACKS), dispersal.starts.len())).transpose()?;
    let mut watcher = Watcher { grid: &scenario.grid, tracks, progress, stop: &options.stop };
    let dispersed = Model::new(&scenario.grid, &scenario.water, &scenario.setup).disperse(
        scenario.seed,
        dispersal,
        &mut watcher,
    )?;

    watcher.tracks.map_or(Ok(()), Tracks::finish)?;
    let drifted = summarise(scenario, drifting, &dispersed);
    tables::write(scenario, drifting, &dispersed, &drifted, out)?;
    write_maps(scenario, &dispersed, out)?;
    let outcome = Outcome {
        fingerprint: None,
        resumed_from: None,
        costs_usd: Vec::new(),
        warnings: drifted.warnings.clone(),
    };
    record::write(scenario, Some(outcome), out)?;
    claim.publish()?;
    Ok(drifted)
}

struct Watcher<'a> {
    grid: &'a Grid,
    tracks: Option<Tracks>,
    progress: &'a dyn Fn(u64, u64),
    stop: &'a AtomicBool,
}

impl Observer for Watcher<'_> {
    type Error = RunError;

    fn progress(&mut self, done: u64, total: u64) -> Result<(), RunError> {
        (self.progress)(done, total);
        match self.stop.load(Ordering::Relaxed) {
            true => Err(RunError::other("the drift was stopped", "")),
            false => Ok(()),
        }
    }

    fn track(&mut self, at: i64, fixes: &mut dyn Iterator<Item = Option<Fix>>) -> Result<(), RunError> {
        let points: Vec<[f64; 3]> =
            fixes.map(|fix| fix.map_or([f64::NAN; 3], |fix| point(self.grid, &fix))).collect();
        Ok(self.tracks.as_mut().map_or(Ok(()), |tracks| tracks.add(at, &points))?)
    }
}

/// Longitude, latitude and depth.
fn point(grid: &Grid, fix: &Fix) -> [f64; 3] {
    let [lon, lat] = grid.to_lon_lat(fix.position);
    [lon, lat, fix.depth_m.into()]
}

fn summarise(scenario: &Scenario, drifting: &Drifting, dispersed: &Dispersed) -> Drifted {
    let fates = |of: &[[f64; 4]]| {
        let sum = |fate: Fate| of.iter().map(|fates| fates[fate as usize]).sum::<f64>();
        let [drifting, settled, dead, exported] = Fate::ALL.map(|(fate, _)| sum(fate));
        Fates {
            released: (drifting + settled + dead + exported).round() as u64,
            drifting,
            settled,
            dead,
            exported,
        }
    };
    let sources = drifting.sources.iter().enumerate().map(|(index, source)| {
        let homes =
            scenario.setup.areas.iter().zip(&dispersed.settled[index]).filter(|(_, settled)| **settled > 0.0);
        SourceFates {
            source: source.name.clone(),
            fates: fates(&dispersed.fates[index..=index]),
            main_destination: homes.max_by(|a, b| a.1.total_cmp(b.1)).map(|(area, _)| area.name.clone()),
        }
    });
    let all = fates(&dispersed.fates);
    let mut warnings = Vec::new();
    if dispersed.too_deep > 0 {
        let count = plain(dispersed.too_deep as f64);
        warnings.push(format!("{count} particles had a `depth` below the bed, and started on the bed"));
    }
    if !drifting.dispersal.is_passive && all.settled == 0.0 {
        warnings.push(match dispersed.cells.iter().any(|[_, competent, _]| *competent > 0.0) {
            true => "nothing settled: no competent larva passed over a reef with `cultch` or `oysters`".to_owned(),
            false => "nothing settled: no larva became competent in the bay; check the duration, and the water's warmth and salt".to_owned(),
        });
    }
    let [from, until] = drifting.dispersal.span().map(|at| instant(at).to_string());
    Drifted { from, until, all, sources: sources.collect(), limits: limits::limits(scenario), warnings }
}

fn write_maps(scenario: &Scenario, dispersed: &Dispersed, out: &Path) -> Result<(), RunError> {
    let (grid, mut maps) = (&scenario.grid, fixed(scenario));
    let scales = [1e6 / f64::from(grid.cell_m()).powi(2), 1.0, 1.0];
    let first = maps.layers.len();
    for (part, about) in LAYERS.into_iter().enumerate() {
        maps.layers
            .push(layer(about, spread(grid, |cell| (dispersed.cells[cell][part] * scales[part]) as f32)));
    }
    let mapped = maps.layers[..1].iter().chain(&maps.layers[first..]);
    write_tiffs(grid, mapped.map(|layer| (layer.name.clone(), &layer.values[..])), out)?;
    Ok(maps::write(out.join("maps.nc"), maps)?)
}
