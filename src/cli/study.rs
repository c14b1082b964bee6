//! What the studies share: a folder, work that can be stopped and resumed, and the answer.

use std::fs;

use clap::Args;
use serde_json::json;
use spatfall_scenarios::{FolderLock, Study};
use spatfall_studies::{Findings, TRIALS, Working};

use super::assess::{conclude, document};
use super::assess_folder::Folder;
use super::progress::Progress;
use super::signals::Signals;
use super::{Chosen, Console, Failure, Labour, Output, folders};
use crate::{RunError, Scenario};

/// The arguments of every study.
#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub chosen: Chosen,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    labour: Labour,
}

impl Common {
    /// Does the work called `noun` on some scenarios, writes what it finds, and says so.
    pub fn conduct(
        &self,
        console: Console,
        noun: &str,
        scenarios: &[&Scenario],
        work: impl FnOnce(Working) -> Result<Findings, RunError>,
    ) -> Result<(), Failure> {
        scenarios.iter().for_each(|scenario| console.assumed(scenario));
        let was_made = self.output.out.as_ref().is_none_or(|out| !out.exists());
        let (cluster, folder) = (self.labour.cluster(console)?, self.folder(noun)?);
        let lock = FolderLock::take(&folder.path)?;
        let trials = folder.path.join(TRIALS);
        let forget = || {
            trials
                .exists()
                .then(|| fs::remove_file(&trials))
                .transpose()
                .map_err(|error| Failure::cannot_write(&trials, &error))
        };
        if trials.exists() && !self.labour.resume {
            let message = format!("{} holds an unfinished study", folder.path.display());
            let refusal =
                Failure::bad_input(message, "go on with `--resume`, or start again with `--overwrite`");
            if self.output.overwrite { forget() } else { Err(refusal) }?;
        }

        let (signals, progress) = (Signals::catch(console)?, Progress::new(console));
        let outcome = work(Working {
            folder: &folder.path,
            stop: &signals.stop,
            progress: &|done, total| progress.show(done, total),
            status: &|text| progress.say(text),
            cluster,
        });
        drop((progress, signals, lock));
        let found = outcome.inspect_err(|_| folders::give_back(&folder.path, was_made))?;
        let is_new =
            |warning: &&String| !scenarios.iter().any(|scenario| scenario.warnings().contains(warning));
        console.warn(found.assessment.warnings.iter().filter(is_new));

        let inputs = scenarios.iter().flat_map(|scenario| Study(scenario).files()).map(|file| file.as_path());
        folder.write(&found.files, &Vec::from_iter(inputs))?;
        forget()?;
        let text = conclude(&found.assessment, &folder.path, self.output.no_report)?;
        let mut document = document(&found.assessment, &folder.path);
        document["name"] = json!(scenarios[0].name());
        console.answer(&text, &document)
    }

    fn folder(&self, noun: &str) -> Result<Folder, Failure> {
        let (stem, resume) = (format!("{}-{noun}", folders::stem(&self.chosen.scenario)), self.labour.resume);
        let unfinished = || resume.then(|| folders::unfinished(&stem, TRIALS)).flatten();
        let path =
            self.output.out.clone().or_else(unfinished).map_or_else(|| folders::create_new(&stem), Ok)?;
        // Results beside unfinished trials are those that the stopped work was told to replace.
        let folder = Folder::open(&path, self.output.overwrite || (resume && path.join(TRIALS).exists()))?;
        fs::create_dir_all(&path).map_err(|error| Failure::cannot_write(&path, &error))?;
        Ok(folder)
    }
}
