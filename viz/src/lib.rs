//! The map, the animation and the report, drawn from a result folder alone.

mod animation;
mod assessment;
mod axis;
mod band;
mod canvas;
mod colours;
mod effort;
mod error;
mod map;
mod page;
mod report;
mod results;
mod settlement;
mod units;
mod words;

use std::fs;
use std::path::{Path, PathBuf};

pub use animation::{Format, Subject, Wanted};
pub use error::Error;
pub use page::{CSS, MAP_CSS, MAP_JS};
use results::{Bay, Reel, Results, Run};

/// Writes `report.html` into the folder of a finished run, drift, study or assessment. A run also gets `map.png`,
/// `animation.gif` and, if vessels sailed, `effort.png`; and a drift `settlement.png`. Returns the files written.
///
/// Every file that the pictures need is read and checked before anything is written.
pub fn render(results: &Path) -> Result<Vec<PathBuf>, Error> {
    render_with(results, &Wanted::default())
}

/// As [`render`], with other animations.
pub fn render_with(folder: &Path, wanted: &Wanted) -> Result<Vec<PathBuf>, Error> {
    let page_file = folder.join("report.html");
    let run = (!assessment::is_in(folder)).then(|| Run::read(folder)).transpose()?;
    if *wanted != Wanted::default() && run.as_ref().is_none_or(|run| run.command == "drift") {
        return Err(Error::refused(
            "only the results of `spatfall run` have animations",
            "leave out `--animation`, `--format` and `--plan`",
        ));
    }
    let Some(run) = run else {
        return write(&page_file, assessment::page(folder)?.as_bytes()).map(|()| vec![page_file]);
    };
    if run.command == "drift" && run.complete {
        let (page, path) = (assessment::drift_page(folder, &run)?, folder.join("settlement.png"));
        write(&path, &settlement::draw(folder, run)?)?;
        return write(&page_file, page.as_bytes()).map(|()| vec![page_file, path]);
    }
    let results = Results::read(folder, run)?;
    let (reel, [map_file, effort_file]) =
        (Reel::open(folder, &results)?, ["map.png", "effort.png"].map(|name| folder.join(name)));
    let colours = colours::of_plans(results.run.plans.len(), &results.summary.ranking());
    let programme = animation::Programme::new(&results, &reel, &colours, wanted)?;
    let (report, animations) = rayon::join(
        || {
            let map = map::draw(&results.run, &results.bay, &colours)?;
            write(&map_file, &map)?;
            let effort = effort::draw(&results, &colours)?;
            effort.iter().try_for_each(|png| write(&effort_file, png))?;
            let page = report::page(&results, &colours, &map, effort.as_deref())?;
            write(&page_file, page.as_bytes()).map(|()| effort.map(|_| effort_file))
        },
        || programme.write(folder),
    );
    let effort_file = report?;
    Ok([page_file, map_file].into_iter().chain(animations?).chain(effort_file).collect())
}

/// What the `BayMap` of [`MAP_JS`] needs to show the bay of a preview, with whatever other maps its `maps.nc` has.
pub fn atlas(preview: &Path) -> Result<serde_json::Value, Error> {
    let run = Run::read(preview)?;
    let (bay, stills) = Bay::read(preview, run.cell_m)?;
    Ok(page::atlas::still(&bay, &stills, Some(&run)))
}

/// Draws the bay's depths, reefs, zones, plantings and places as a PNG file.
///
/// Only `maps.nc`, `areas.geojson` and `run.json` are read, so no day need have been simulated.
pub fn preview(results: &Path, png: &Path) -> Result<(), Error> {
    let run = Run::read(results)?;
    let (bay, _) = Bay::read(results, run.cell_m)?;
    let in_order: Vec<usize> = (1..run.plans.len()).collect();
    let colours = colours::of_plans(run.plans.len(), &in_order);
    write(png, &map::draw(&run, &bay, &colours)?)
}

/// Writes a draft, which takes a file's place only once it is whole.
fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let draft = path.with_added_extension("part");
    let placed = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, path));
    placed.inspect_err(|_| drop(fs::remove_file(&draft))).map_err(|error| Error::write(path, error))
}
