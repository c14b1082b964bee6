//! `spatfall calibrate`: parameters fitted to observations, and the model scored on those that were withheld.

use std::fs;
use std::sync::Arc;

use clap::Args;
use serde_json::json;
use spatfall::Scenario;
use spatfall_scenarios::{FolderLock, Study, load_calibration};
use spatfall_studies::{Calibrating, TRIALS, calibrate};

use super::assess::{conclude, document};
use super::assess_folder::Folder;
use super::progress::Progress;
use super::signals::Signals;
use super::{Chosen, Console, Failure, Output, folders};

/// The keys of `--set` that also change the scenarios in `calibrate.with`.
const SHARED: [&str; 5] = ["species", "parameters", "plausible", "seed", "replicates"];

#[derive(Args)]
pub struct Calibrate {
    #[command(flatten)]
    chosen: Chosen,
    #[command(flatten)]
    output: Output,
    /// Fit nothing, and score the species as it is
    #[arg(long)]
    score: bool,
    /// Go on from the trials already made, or start over if there are none
    #[arg(long)]
    resume: bool,
}

impl Calibrate {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let scenarios = self.scenarios()?;
        scenarios.iter().for_each(|scenario| console.assumed(scenario));
        let folder = self.folder()?;
        let lock = FolderLock::take(&folder.path)?;
        let trials = folder.path.join(TRIALS);
        let forget = || fs::remove_file(&trials).map_err(|error| Failure::cannot_write(&trials, &error));
        match (trials.exists() && !self.resume, self.output.overwrite) {
            (true, true) => forget()?,
            (true, false) => {
                let message = format!("{} holds an unfinished calibration", folder.path.display());
                return Err(Failure::bad_input(
                    message,
                    "go on with `--resume`, or start again with `--overwrite`",
                ));
            }
            (false, _) => {}
        }

        let (stop, progress) = (Arc::default(), Progress::new(console));
        let signals = Signals::catch(&stop)?;
        let how = Calibrating {
            folder: &folder.path,
            only_scores: self.score,
            stop: &stop,
            progress: &|done, total| progress.show(done, total),
            status: &|text| progress.say(text),
        };
        let outcome = calibrate(&scenarios.iter().collect::<Vec<_>>(), &how);
        drop((progress, signals, lock));
        let found = outcome.inspect_err(|_| folders::give_back(&folder.path, self.output.out.is_none()))?;
        let is_new =
            |warning: &&String| !scenarios.iter().any(|scenario| scenario.warnings().contains(warning));
        console.warn(found.assessment.warnings.iter().filter(is_new));

        let inputs: Vec<_> = scenarios.iter().filter_map(|scenario| Study(scenario).species_file()).collect();
        folder.write(&found.files, &inputs)?;
        forget()?;
        let text = conclude(&found.assessment, &folder.path, self.output.no_report)?;
        let mut document = document(&found.assessment, &folder.path);
        document["name"] = json!(scenarios[0].name());
        console.answer(&text, &document)
    }

    /// The scenario, and those that it names in `calibrate.with`.
    fn scenarios(&self) -> Result<Vec<Scenario>, Failure> {
        let main = self.chosen.load_with(|path, overrides| load_calibration(path, overrides))?;
        let overrides = self.chosen.overrides();
        let is_shared =
            |set: &&str| set.split(['.', '=']).next().is_some_and(|key| SHARED.contains(&key.trim()));
        let shared: Vec<&str> = overrides.iter().map(String::as_str).filter(is_shared).collect();
        let others: Vec<_> =
            Study(&main).calibration().with.iter().map(|path| load_calibration(path, &shared)).collect();
        Ok([Ok(main)].into_iter().chain(others).collect::<Result<_, _>>()?)
    }

    fn folder(&self) -> Result<Folder, Failure> {
        let stem = format!("{}-calibration", folders::stem(&self.chosen.scenario));
        let unfinished = || self.resume.then(|| folders::unfinished(&stem, TRIALS)).flatten();
        let path =
            self.output.out.clone().or_else(unfinished).map_or_else(|| folders::create_new(&stem), Ok)?;
        // Results beside unfinished trials are those that the stopped work was told to replace.
        let folder =
            Folder::open(&path, self.output.overwrite || (self.resume && path.join(TRIALS).exists()))?;
        fs::create_dir_all(&path).map_err(|error| Failure::cannot_write(&path, &error))?;
        Ok(folder)
    }
}
