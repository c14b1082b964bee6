//! `spatfall run`: the main job.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use crate::RunOptions;
use clap::Args;
use serde_json::json;
use spatfall_scenarios::{Overview, Study};

use super::figures::{bullets, typed};
use super::progress::Progress;
use super::signals::Signals;
use super::{Chosen, Console, Failure, Labour, Output, folders, render, table};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    chosen: Chosen,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    labour: Labour,
    #[command(flatten)]
    animations: render::Animations,
}

impl Run {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let scenario = self.chosen.load()?;
        console.assumed(&scenario);
        let wanted = self.animations.wanted();
        wanted
            .check(&Vec::from_iter(Study(&scenario).setup().plans.iter().map(|plan| plan.name.as_str())))?;
        if self.output.no_report && wanted != Default::default() && !wanted.subjects.is_empty() {
            return Err(Failure::bad_input(
                "`--no-report` draws no animation".to_owned(),
                "leave it out, or draw them later with `spatfall render`",
            ));
        }

        let (cluster, folder) = (self.labour.cluster(console)?, self.folder()?);
        let mut options = RunOptions::new(&folder);
        (options.overwrite, options.resume) = (self.output.overwrite, self.labour.resume);
        let signals = Signals::catch(console)?;
        options.stop = signals.stop.clone();
        let progress = Progress::new(console);
        let show = |done, total| progress.show(done, total);
        let outcome = match cluster {
            Some(cluster) => spatfall_studies::run_on_cluster(&scenario, &options, &show, cluster),
            None => crate::run(&scenario, &options, &show),
        };
        drop((progress, signals));
        let comparison = outcome.inspect_err(|_| folders::give_back(&folder, self.output.out.is_none()))?;
        console.warn(&comparison.warnings);

        if options.stop.load(Ordering::Relaxed) && !self.output.no_report {
            let message = format!("the run was stopped, but its tables in {} are complete", folder.display());
            return Err(Failure::other(
                message,
                &format!("for the report: spatfall render {}", typed(&folder)),
            ));
        } else if !self.output.no_report {
            console.status("drawing the report and the animation");
            render::after_simulating(&folder, &wanted)?;
        }

        let text = [
            format!("{}\n\n", Overview::of(&scenario).title()),
            table::comparison(&comparison),
            bullets("Limits", &comparison.limits),
            self.files(&folder),
        ];
        let document = json!({
            "name": scenario.name(),
            "out": folder.to_string_lossy(),
            "summary": comparison.rows,
            "services_method": comparison.services_method,
            "limits": comparison.limits,
            "notes": scenario.notes(),
            "warnings": ([scenario.warnings(), &comparison.warnings].concat()),
        });
        console.answer(&text.concat(), &document)
    }

    fn folder(&self) -> Result<PathBuf, Failure> {
        let stem = folders::stem(&self.chosen.scenario);
        let unfinished = || self.labour.resume.then(|| folders::unfinished(&stem, "checkpoint")).flatten();
        self.output.out.clone().or_else(unfinished).map_or_else(|| folders::create_new(&stem), Ok)
    }

    fn files(&self, folder: &Path) -> String {
        let place = format!("\nThe results are in {}", folder.display());
        match self.output.no_report {
            true => format!("{place}. For the report: spatfall render {}", typed(folder)),
            false => format!("{place}. Start with {}", folder.join("report.html").display()),
        }
    }
}
