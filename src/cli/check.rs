//! `spatfall check`: what a scenario was understood to say, and what running it will take.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::Scenario;
use clap::Args;
use serde_json::{Value, json};
use spatfall_scenarios::{Overview, Purpose, drift_size, estimate, write_preview};
use tempfile::TempDir;

use super::figures::{bullets, bytes, duration};
use super::{Chosen, Console, Failure, drift, folders};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    chosen: Chosen,
    /// The folder for the preview map [default: results/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Check it for `spatfall drift`, which needs water only for its own hours
    #[arg(long)]
    drift: bool,
}

impl Check {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let (scenario, is_drift) = self.load(console)?;
        console.warn(scenario.warnings());
        let (folder, stem) = match &self.out {
            Some(folder) => (folder.as_path(), "preview".to_owned()),
            None => {
                (Path::new(folders::RESULTS), format!("{}-preview", folders::stem(&self.chosen.scenario)))
            }
        };
        let preview =
            save(&draw(&scenario)?, folder, &stem).map_err(|error| Failure::cannot_write(folder, &error))?;

        let overview = Overview::of(&scenario);
        let mut document = json!(overview);
        let (size, estimate) = if is_drift { drift_estimate(&scenario) } else { run_estimate(&scenario) };
        let text = format!(
            "{overview}{}\n{size}.\nThe map is {}",
            bullets("Notes", scenario.notes()),
            preview.display()
        );
        document["estimate"] = estimate;
        document["preview"] = json!(preview.to_string_lossy());
        console.answer(&text, &document)
    }

    /// The scenario, and whether it was read for a drift.
    fn load(&self, console: Console) -> Result<(Scenario, bool), Failure> {
        let for_drift = || self.chosen.load_for(Purpose::Drift, Vec::new());
        if self.drift {
            return Ok((for_drift()?, true));
        }
        self.chosen.load().map(|scenario| (scenario, false)).or_else(|refusal| {
            let Some(scenario) = for_drift().ok().filter(Scenario::is_only_a_drift) else {
                return Err(refusal);
            };
            console.warn([&format!(
                "it suits only `spatfall drift`, and a run would be refused: {}",
                refusal.text
            )]);
            Ok((scenario, true))
        })
    }
}

fn run_estimate(scenario: &Scenario) -> (String, Value) {
    let threads = rayon::current_num_threads();
    let estimate = estimate(scenario, threads);
    let text = format!(
        "A run will take roughly {} on {threads} {} and {} of memory, and write {}",
        duration(estimate.seconds),
        if threads == 1 { "thread" } else { "threads" },
        bytes(estimate.memory_bytes),
        bytes(estimate.output_bytes),
    );
    (text, json!(estimate))
}

fn drift_estimate(scenario: &Scenario) -> (String, Value) {
    let [particles, output_bytes] = drift_size(scenario);
    (drift::size(scenario), json!({ "particles": particles, "output_bytes": output_bytes }))
}

/// The map as a PNG file's bytes.
fn draw(scenario: &Scenario) -> Result<Vec<u8>, Failure> {
    let no_room = |error: io::Error| {
        Failure::other(
            format!("cannot use a temporary folder: {error}"),
            "set TMPDIR to one that can be written",
        )
    };
    let scratch = TempDir::with_prefix("spatfall-").map_err(no_room)?;
    write_preview(scenario, scratch.path())?;
    let png = scratch.path().join("preview.png");
    spatfall_viz::preview(scratch.path(), &png)?;
    fs::read(png).map_err(no_room)
}

/// Saves a picture under the first free name, unless an earlier check left the very same one.
fn save(png: &[u8], folder: &Path, stem: &str) -> io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let mut number = 0;
    loop {
        number += 1;
        let path = folder.join(format!("{}.png", folders::numbered(stem, number)));
        match File::create_new(&path) {
            Ok(mut file) => return file.write_all(png).map(|()| path),
            Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
            Err(_) if fs::read(&path).is_ok_and(|earlier| earlier == png) => return Ok(path),
            Err(_) => {}
        }
    }
}
