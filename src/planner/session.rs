//! What the page can ask for: a price, a run, and a saved scenario.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use spatfall_scenarios::{
    InputError, Overview, Recipe, RunError, RunOptions, Scenario, Study, write_preview,
};
use spatfall_studies::{Sketchbook, suitability_maps};
use spatfall_viz::Wanted;

use super::drawing::{Action, Drawing, Plan, told};
use super::job::Job;

const GLANCE: Duration = Duration::from_millis(20);

/// One scenario, open to be drawn on.
pub struct Session {
    /// With none of its own plans.
    bare: Scenario,
    recipe: Recipe,
    folder: PathBuf,
    /// What the page needs to begin.
    pub(super) bay: Value,
    pub(super) job: Job,
    sketchbook: OnceLock<Option<Sketchbook>>,
    /// The first answers so far, and the folder of the last run that finished.
    sketches: Mutex<Vec<(Plan, [f64; 3])>>,
    last_run: Mutex<Option<PathBuf>>,
    is_closed: AtomicBool,
}

fn refused(error: InputError) -> String {
    told(error.message(), error.help())
}

fn failed(error: RunError) -> String {
    told(&error.to_string(), error.help())
}

/// Makes the first of `STEM`, `STEM-2` and so on, each with an ending, that is not there yet.
fn claim<T>(
    folder: &Path,
    [stem, ending]: [&str; 2],
    make: impl Fn(&Path) -> io::Result<T>,
) -> Result<(PathBuf, T), String> {
    let unwritten = |error| format!("Cannot write in {}: {error}.", folder.display());
    fs::create_dir_all(folder).map_err(unwritten)?;
    let mut number = 0;
    loop {
        number += 1;
        let path = folder.join(if number == 1 {
            format!("{stem}{ending}")
        } else {
            format!("{stem}-{number}{ending}")
        });
        match make(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|made| (path, made)).map_err(unwritten),
        }
    }
}

impl Session {
    pub fn open(scenario: Scenario, folder: &Path) -> Result<Self, String> {
        let (recipe, own) = (
            Study(&scenario).recipe().clone(),
            Vec::from_iter(Study(&scenario).setup().plans[1..].iter().map(|plan| plan.name.clone())),
        );
        let bare = if own.is_empty() {
            scenario
        } else {
            Drawing::of(Vec::new()).recipe(&recipe).and_then(|bare| bare.load(None)).map_err(refused)?
        };
        let scratch =
            tempfile::tempdir().map_err(|error| format!("Cannot use a temporary folder: {error}."))?;
        write_preview(&bare, scratch.path()).map_err(failed)?;
        for (name, bytes) in
            suitability_maps(&bare).map_err(failed)?.into_iter().filter(|(name, _)| name == "maps.nc")
        {
            fs::write(scratch.path().join(name), bytes)
                .map_err(|error| format!("Cannot use a temporary folder: {error}."))?;
        }
        let (study, atlas) =
            (Study(&bare), spatfall_viz::atlas(scratch.path()).map_err(|error| error.to_string())?);
        let bay = json!({
            "name": bare.name(), "key": study.fingerprint(), "start": study.setup().start, "end": study.setup().end,
            "own_plans": own, "replicates": study.draws().1, "most_bytes": super::MOST_BYTES, "atlas": atlas,
        });
        let (job, sketchbook, sketches, last_run, is_closed) = Default::default();
        Ok(Self {
            bare,
            recipe,
            folder: folder.to_owned(),
            bay,
            job,
            sketchbook,
            sketches,
            last_run,
            is_closed,
        })
    }

    /// Begins the baseline and its larval paths, which every first answer shares.
    pub(super) fn prepare(self: Arc<Self>) -> io::Result<()> {
        // If that fails there are no first answers, and the whole run says why.
        let make =
            move || {
                drop(self.sketchbook.set(
                    Sketchbook::new(&self.bare, &|| !self.is_closed.load(Ordering::Relaxed)).ok().flatten(),
                ))
            };
        thread::Builder::new().spawn(make).map(drop)
    }

    /// Stops all work, and waits for a run to clear up.
    pub(super) fn close(&self) {
        self.is_closed.store(true, Ordering::Relaxed);
        self.job.cancel();
        while self.job.is_running() {
            thread::sleep(GLANCE);
        }
    }

    /// Checks one action as a run would, and gives its area, volume and cost.
    pub(super) fn price(&self, action: &Action) -> Result<Value, String> {
        let recipe = Drawing::of_action(action).recipe(&self.recipe).map_err(refused)?;
        // The circulation is the slow part of loading, and has no bearing on this. An ocean model may give the land too.
        let still = ["water={ temperature = 20, salinity = 20 }", "rule=[]"].map(str::to_owned);
        let has_model = Study(&self.bare).resolved()["water"].get("model").is_some();
        let scenario =
            recipe.run_with(still.into_iter().filter(|_| !has_model)).load(None).map_err(refused)?;
        let planting = &json!(Overview::of(&scenario))["plans"]
            .as_array()
            .and_then(|plans| plans.last().cloned())
            .unwrap_or_default()["plantings"][0];
        let is_of_it =
            |warning: &&String| warning.ends_with("(--set:1)") && !self.bare.warnings().contains(warning);
        let warnings = scenario
            .warnings()
            .iter()
            .filter(is_of_it)
            .map(|warning| told(warning.trim_end_matches(" (--set:1)"), ""));
        Ok(
            json!({ "area_m2": planting["area_m2"], "volume_m3": planting["volume_m3"], "cost_usd": planting["cost_usd"], "warnings": Vec::from_iter(warnings) }),
        )
    }

    /// Writes the plans as a scenario, in a file that was not there before.
    pub(super) fn save(&self, drawing: &Drawing) -> Result<Value, String> {
        let recipe = drawing.recipe(&self.recipe).map_err(refused)?;
        recipe.load(None).map_err(refused)?;
        let (path, mut file) = claim(&self.folder, ["plans", ".toml"], |path| File::create_new(path))?;
        let saved = recipe.saved(&self.folder).map_err(refused)?;
        let mut write = || {
            for (name, bytes) in &saved.companions {
                let companion = self.folder.join(name);
                fs::create_dir_all(companion.parent().unwrap_or(&self.folder))?;
                match fs::read(&companion) {
                    Ok(there) if there != *bytes => {
                        return Err(io::Error::other(format!("{name} is there already, and differs")));
                    }
                    _ => fs::write(companion, bytes)?,
                }
            }
            write!(file, "# Drawn on the page of `spatfall serve`.\n\n{}", saved.text)
        };
        write()
            .inspect_err(|_| drop(fs::remove_file(&path)))
            .map_err(|error| format!("Cannot write {}: {error}.", path.display()))?;
        Ok(json!({ "path": path.to_string_lossy() }))
    }

    /// The report of the last run that finished.
    pub(super) fn report(&self) -> Option<String> {
        fs::read_to_string(
            self.last_run.lock().unwrap_or_else(PoisonError::into_inner).as_ref()?.join("report.html"),
        )
        .ok()
    }

    /// Begins to run the plans.
    pub(super) fn run(self: Arc<Self>, drawing: Drawing) -> Result<Value, String> {
        if !self.job.begin() {
            return Err("A run is under way. Wait for it, or cancel it.".to_owned());
        }
        let session = Arc::clone(&self);
        let work = move || session.job.end(session.sketch(&drawing).and_then(|()| session.compare(&drawing)));
        if let Err(error) = thread::Builder::new().stack_size(8 << 20).spawn(work) {
            self.job.end(Err(format!("Cannot start the run: {error}.")));
        }
        Ok(self.job.status())
    }

    /// Gives each plan its first answer, the newest plan first.
    fn sketch(&self, drawing: &Drawing) -> Result<(), String> {
        self.job.set("stage", json!("Following the larvae with no action, once for every plan"));
        while self.sketchbook.get().is_none() && self.job.is_wanted() {
            thread::sleep(GLANCE);
        }
        let Some(Some(book)) = self.sketchbook.get() else { return Ok(()) };
        self.job.set("stage", json!("Working out a first answer"));
        let (mut known, mut first) =
            (self.sketches.lock().unwrap_or_else(PoisonError::into_inner), Vec::new());
        for plan in drawing.plans.iter().rev() {
            if known.iter().all(|(earlier, _)| earlier != plan) {
                let scenario = Drawing::of(vec![plan.clone()])
                    .recipe(&self.recipe)
                    .and_then(|recipe| recipe.load(None))
                    .map_err(refused)?;
                known.extend(
                    book.change(&scenario, 1, &|| self.job.is_wanted())
                        .map_err(failed)?
                        .map(|change| (plan.clone(), change)),
                );
            }
            let change = known.iter().find(|(earlier, _)| earlier == plan).map(|(_, change)| change);
            first.splice(
                ..0,
                change.map(
                    |change| json!({ "plan": plan.name, "change": change, "replicates": book.replicates() }),
                ),
            );
            self.job.set("first", json!(first));
        }
        Ok(())
    }

    /// The whole run, just as the command makes it of the saved scenario.
    fn compare(&self, drawing: &Drawing) -> Result<Value, String> {
        self.job.set("stage", json!("Running every replicate"));
        let scenario = drawing.recipe(&self.recipe).and_then(|recipe| recipe.load(None)).map_err(refused)?;
        let (folder, ()) = claim(&self.folder, ["run", ""], |path| fs::create_dir(path))?;
        let mut options = RunOptions::new(&folder);
        options.stop = Arc::clone(&self.job.stop);
        let outcome = crate::run(&scenario, &options, &|done, total| {
            self.job.set("share", json!(done as f64 / total.max(1) as f64))
        });
        // The folder was made for this run, and an unfinished one is of no use to the page.
        let comparison = outcome.inspect_err(|_| drop(fs::remove_dir_all(&folder))).map_err(failed)?;
        self.job.set("stage", json!("Drawing the report"));
        spatfall_viz::render_with(&folder, &Wanted { subjects: Vec::new(), ..Wanted::default() })
            .map_err(|error| told(&error.to_string(), ""))?;
        let answer = json!({
            "summary": comparison.rows, "limits": comparison.limits, "out": folder.to_string_lossy(),
            "warnings": ([scenario.warnings(), &comparison.warnings].concat()),
        });
        *self.last_run.lock().unwrap_or_else(PoisonError::into_inner) = Some(folder);
        Ok(answer)
    }
}
