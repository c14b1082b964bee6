//! Our side of `benches/peers/compare.py`: writes a case for the peers, with our answers and our times.
//!
//! `cargo bench --bench ours -- oysters FOLDER`, or `larvae FOLDER`. A number after that is a smaller size.

mod cases;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use cases::cloud::{self, Cloud};
use cases::reef::{self, ROWS, Reef};
use cases::{Result, median, on_threads, seconds};
use glam::Vec2;
use jiff::ToSpan;
use serde_json::json;
use spatfall_ecs_model::Trial;
use spatfall_environment::{Moment, Shear, Spot};
use spatfall_larval_transport::{HOURS, Voyager};
use spatfall_scenarios::Study;

const TRIES: usize = 15;

fn write(path: &Path, values: impl IntoIterator<Item = f32>) -> Result<()> {
    Ok(fs::write(path, values.into_iter().flat_map(f32::to_le_bytes).collect::<Vec<_>>())?)
}

fn oysters(folder: &Path, mut trial: Trial<'_>) -> Result<()> {
    const DAYS: usize = 5;
    let entities = trial.fill();
    let (today, water) = trial.water().ok_or("the species lacks a daily kernel")?;
    let case = json!({
        "patches": entities / ROWS, "rows": ROWS, "days": DAYS, "today": today as u32,
        "constants": BTreeMap::from_iter(trial.constants()), "water": BTreeMap::from_iter(water),
    });
    fs::write(folder.join("case.json"), case.to_string())?;
    for (when, days) in [("start", 0), ("end", DAYS)] {
        if let Some(sums) = (0..days).map(|_| trial.live()).reduce(|_, last| last) {
            fs::write(
                folder.join("sums.f64"),
                sums.iter().flatten().flat_map(|sum| sum.to_le_bytes()).collect::<Vec<_>>(),
            )?;
        }
        fs::create_dir_all(folder.join(when))?;
        for (name, column) in trial.columns() {
            write(&folder.join(format!("{when}/{name}.f32")), column)?;
        }
    }
    let ns = |seconds: f64| 1e9 * seconds / entities as f64;
    let times = json!({
        "kernels_ns": ns(median(TRIES, |_| seconds(|| Ok(trial.live())))?),
        "limit_ns": ns(median(TRIES, |_| seconds(|| { trial.touch(); Ok(()) }))?),
    });
    println!("{times}");
    Ok(fs::write(folder.join("times.json"), times.to_string())?)
}

fn larvae(folder: &Path, particles: usize) -> Result<()> {
    const SNAPSHOT_S: usize = 1800;
    const IN_DAY: usize = 86_400 / SNAPSHOT_S;
    let bay = cloud::bay()?;
    let (grid, cloud) = (Study(&bay).bay().0, Cloud::new(&bay, particles, false));
    let (columns, rows) = (grid.columns() as i32, grid.rows() as i32);
    let slots = || (0..rows).flat_map(|row| (0..columns).map(move |column| grid.cell(column, row)));
    let mut velocities = Vec::new();
    for snapshot in 0..=2 * IN_DAY {
        let days = usize::from(snapshot > IN_DAY);
        let day = cloud.weather.day(cloud::DAY + (days as i64).days())?;
        let moment = Moment::new(grid, &day, ((snapshot - days * IN_DAY) * SNAPSHOT_S) as f64)?;
        let middle = |cell| moment.velocity(Spot { cell, within: Vec2::splat(0.5) }, 0.0, Shear::MEAN);
        velocities.extend(slots().map(|cell| cell.map(middle).unwrap_or_default()));
    }
    write(&folder.join("u.f32"), velocities.iter().map(|velocity| velocity.x))?;
    write(&folder.join("v.f32"), velocities.iter().map(|velocity| velocity.y))?;
    fs::write(folder.join("wet.u8"), slots().map(|cell| u8::from(cell.is_some())).collect::<Vec<_>>())?;

    let mut end = cloud.start.clone();
    cloud.advance(&mut end)?;
    let position = |voyager: &Voyager| voyager.particle.place.position(grid).to_array();
    write(&folder.join("start.f32"), cloud.start.iter().flat_map(position))?;
    write(&folder.join("end.f32"), end.iter().flat_map(position))?;
    let exported: Vec<u8> = end.iter().map(|voyager| voyager.particle.is_exported.into()).collect();
    fs::write(folder.join("exported.u8"), exported)?;
    let case = json!({
        "columns": columns, "rows": rows, "cell_m": grid.cell_m(), "south_west": grid.to_lon_lat(Vec2::ZERO),
        "snapshots": 2 * IN_DAY + 1, "snapshot_s": SNAPSHOT_S, "step_s": 3600, "particles": particles, "hours": HOURS,
    });
    fs::write(folder.join("case.json"), case.to_string())?;
    let times = json!({ "advection_ns": cloud.ns(TRIES)?, "larvae_ns": Cloud::new(&bay, particles, true).ns(TRIES)? });
    println!("{times}");
    Ok(fs::write(folder.join("times.json"), times.to_string())?)
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [kind, folder, size @ ..] = &arguments[..] else {
        println!("`python3 benches/peers/compare.py` runs this benchmark.");
        return Ok(());
    };
    let (folder, size) = (Path::new(folder).join(kind), size.first().map(|size| size.parse()).transpose()?);
    fs::create_dir_all(&folder)?;
    on_threads(1, || match kind.as_str() {
        "oysters" => {
            let reef = Reef::new(size.unwrap_or(reef::ENTITIES))?;
            let model = reef.model();
            let mut replicate = model.begin(1, 1);
            reef.advance(&mut replicate, 3)?;
            replicate.try_kernels(|trial| oysters(&folder, trial))
        }
        "larvae" => larvae(&folder, size.unwrap_or(cloud::PARTICLES)),
        _ => Err(format!("{kind} is neither `oysters` nor `larvae`").into()),
    })
}
