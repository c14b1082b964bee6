//! `scenes.jsonl`: the first replicate month by month. It is read a line at a time, as often as it is wanted.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::civil::Date;
use serde::Deserialize;

use super::{BAY, Results, Row};
use crate::Error;

const FORMAT: u32 = 1;
/// Far more than fit in a close-up.
const MOST_OYSTERS: f32 = 1e6;

/// What the scenes have in common.
#[derive(Default, Deserialize)]
pub struct Reel {
    format: u32,
    /// The numbers of the cells that hold reef.
    pub reef_cells: Vec<usize>,
    pub areas: Vec<String>,
    pub gear: Option<String>,
    pub window_m: [f64; 2],
    pub single_oysters: bool,
    /// None if the folder has no scenes, and its maps stand for them.
    #[serde(skip)]
    path: Option<PathBuf>,
}

#[derive(Deserialize)]
pub struct Scene {
    pub date: Date,
    #[serde(rename = "salinity")]
    packed: String,
    /// For each cell.
    #[serde(skip)]
    pub salinity: Vec<f32>,
    pub larvae_at: Vec<[f64; 2]>,
    pub plans: Vec<Sight>,
}

/// One plan's part of a scene.
#[derive(Default, Deserialize)]
pub struct Sight {
    pub market_oysters: f64,
    /// These two are for each of the reef cells.
    pub market_per_m2: Vec<f32>,
    pub trips: Vec<f64>,
    /// Each area's market oysters and kilograms of cultch on a square metre.
    pub areas: Vec<[f64; 2]>,
    pub larvae: Vec<f64>,
    pub closed: Vec<usize>,
    pub close_up: Option<CloseUp>,
}

/// What lies in the window.
#[derive(Deserialize)]
pub struct CloseUp {
    pub area: usize,
    /// Each entity's identity; and its oysters, their height in mm and their share with Dermo.
    pub oysters: Vec<(u32, [f32; 3])>,
    pub boxes: f64,
    /// Of shell and of rock.
    pub cultch_kg: [f64; 2],
    pub harvested: f64,
}

impl Reel {
    pub fn open(folder: &Path, results: &Results) -> Result<Self, Error> {
        let (path, cells) = (folder.join("scenes.jsonl"), &results.history.reef_area_m2);
        if !path.exists() {
            let reef_cells = (0..cells.len()).filter(|&cell| cells[cell] > 0.0).collect();
            return Ok(Self {
                reef_cells,
                areas: results.bay.areas.iter().map(|area| area.name.clone()).collect(),
                ..Self::default()
            });
        }
        let head = lines(&path)?.next().unwrap_or_else(|| Ok(String::new()))?;
        let reel: Self = serde_json::from_str(&head).map_err(|error| Error::read(&path, error))?;
        if reel.format != FORMAT {
            return Err(Error::read(
                &path,
                format!("it has format {}, and this version reads format {FORMAT}", reel.format),
            ));
        } else if reel.reef_cells.iter().any(|&cell| cell >= cells.len())
            || reel.window_m.iter().any(|m| !(0.1..10.0).contains(m))
        {
            return Err(Error::read(&path, "it is not of this bay"));
        }
        Ok(Self { path: Some(path), ..reel })
    }

    /// Whether its reefs are those of one replicate, and not the means of all.
    pub fn is_one_replicate(&self) -> bool {
        self.path.is_some()
    }

    /// Hands over each scene in turn.
    pub fn each(
        &self,
        results: &Results,
        mut take: impl FnMut(Scene) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(path) = &self.path else {
            return (0..results.history.dates.len()).try_for_each(|time| take(self.of_maps(results, time)));
        };
        let mut last = None;
        for (line, number) in lines(path)?.zip(1..).skip(1) {
            let fault = |why: &dyn std::fmt::Display| Error::read(path, format!("line {number}: {why}"));
            let scene = serde_json::from_str(&line?).map_err(|error| fault(&error))?;
            let scene = self.unpacked(scene, results).ok_or_else(|| fault(&"it is not of this run"))?;
            last = Some(scene.date);
            take(scene)?;
        }
        if last == Some(results.run.end) {
            Ok(())
        } else {
            Err(Error::read(path, "it does not reach the end of the run"))
        }
    }

    fn unpacked(&self, mut scene: Scene, results: &Results) -> Option<Scene> {
        let mut quarters = BASE64_STANDARD.decode(&scene.packed).ok()?.into_iter();
        let next = |depth: &f32| {
            if depth.is_finite() { quarters.next().map(|byte| f32::from(byte) / 4.0) } else { Some(f32::NAN) }
        };
        scene.salinity = results.bay.grid.depth_m.iter().map(next).collect::<Option<_>>()?;
        let is_sound = |view: &CloseUp| {
            let counts = view.oysters.iter().map(|(_, [count, ..])| count.abs());
            view.area < self.areas.len()
                && counts.sum::<f32>() < MOST_OYSTERS
                && view.boxes < f64::from(MOST_OYSTERS)
        };
        let fits = |sight: &Sight| {
            [sight.market_per_m2.len(), sight.trips.len()] == [self.reef_cells.len(); 2]
                && (sight.areas.len(), sight.larvae.len()) == (self.areas.len(), scene.larvae_at.len())
                && sight.close_up.as_ref().is_none_or(is_sound)
        };
        (scene.plans.len() == results.run.plans.len() && scene.plans.iter().all(fits)).then_some(scene)
    }

    fn of_maps(&self, Results { history, series, run, .. }: &Results, time: usize) -> Scene {
        let date = history.dates[time];
        let then = |plan: usize, area: &str, value: fn(&Row) -> Option<f64>| {
            series
                .bands(plan, area, value)
                .iter()
                .rfind(|(counted, _)| *counted <= date)
                .map_or(0.0, |(_, band)| band.mean)
        };
        let sight = |plan: usize| Sight {
            market_oysters: then(plan, BAY, Row::market_oysters),
            market_per_m2: self
                .reef_cells
                .iter()
                .map(|&cell| history.market_per_m2(plan, time)[cell])
                .collect(),
            areas: self.areas.iter().map(|area| [then(plan, area, |row| row.market_per_m2), 0.0]).collect(),
            ..Sight::default()
        };
        let (salinity, plans) = (history.salinity(time).to_vec(), (0..run.plans.len()).map(sight).collect());
        Scene { date, packed: String::new(), salinity, larvae_at: Vec::new(), plans }
    }
}

fn lines(path: &Path) -> Result<impl Iterator<Item = Result<String, Error>>, Error> {
    let file = File::open(path).map_err(|error| Error::read(path, error))?;
    Ok(BufReader::new(file).lines().map(move |line| line.map_err(|error| Error::read(path, error))))
}
