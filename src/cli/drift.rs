//! `spatfall drift`: larval transport alone.

use crate::{RunOptions, Scenario};
use clap::Args;
use serde_json::json;
use spatfall_scenarios::{Drifted, Fates, Purpose, drift, drift_size};

use super::figures::{bullets, bytes, short};
use super::progress::Progress;
use super::table::align;
use super::{Chosen, Console, Failure, Output, folders};

/// The sources that the table has room for.
const MOST_SOURCES: usize = 30;

#[derive(Args)]
pub struct Drift {
    #[command(flatten)]
    chosen: Chosen,
    #[command(flatten)]
    output: Output,
}

impl Drift {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let scenario = self.chosen.load_for(Purpose::Drift, Vec::new())?;
        console.assumed(&scenario);
        if self.chosen.replicates.is_some_and(|count| count > 1) {
            console
                .warn([&"a drift has one replicate; for other weather and luck, change --seed".to_owned()]);
        }
        console.status(size(&scenario));

        let stem = format!("{}-drift", folders::stem(&self.chosen.scenario));
        let folder = self.output.out.clone().map_or_else(|| folders::create_new(&stem), Ok)?;
        let mut options = RunOptions::new(&folder);
        options.overwrite = self.output.overwrite;
        options.stop = console.caller.map(|caller| caller.stop.clone()).unwrap_or_default();
        let progress = Progress::new(console);
        let outcome = drift(&scenario, &options, &|done, total| progress.show(done, total));
        drop(progress);
        let drifted = outcome.inspect_err(|_| folders::give_back(&folder, self.output.out.is_none()))?;
        console.warn(&drifted.warnings);
        let mut files = format!("\nThe results are in {}", folder.display());
        if !self.output.no_report {
            super::render::after_simulating(&folder, &Default::default())?;
            files += &format!(". Start with {}", folder.join("report.html").display());
        }

        let title = format!("{}: {} to {}\n\n", scenario.name(), drifted.from, drifted.until);
        let mut document = json!(drifted);
        document["name"] = json!(scenario.name());
        document["out"] = json!(folder.to_string_lossy());
        document["notes"] = json!(scenario.notes());
        document["warnings"] = json!([scenario.warnings(), &drifted.warnings].concat());
        console
            .answer(&[title, table(&drifted), bullets("Limits", &drifted.limits), files].concat(), &document)
    }
}

/// How large a drift is.
pub fn size(scenario: &Scenario) -> String {
    let [particles, output] = drift_size(scenario);
    format!("The drift follows {} particles, and writes about {}", short(particles as f64), bytes(output))
}

fn table(drifted: &Drifted) -> String {
    let line = |fates: &Fates, destination: Option<&str>| {
        let percent = |larvae: f64| format!("{}%", short(100.0 * larvae / fates.released as f64));
        let [settled, dead, exported, drifting] =
            [fates.settled, fates.dead, fates.exported, fates.drifting].map(percent);
        [
            fates.released.to_string(),
            settled,
            dead,
            exported,
            drifting,
            destination.unwrap_or_default().to_owned(),
        ]
    };
    let mut lines = vec![(
        "",
        ["released", "settled", "dead", "exported", "drifting", "most settle on"].map(str::to_owned),
    )];
    for each in drifted.sources.iter().take(MOST_SOURCES) {
        lines.push((&each.source, line(&each.fates, each.main_destination.as_deref())));
    }
    if drifted.sources.len() > 1 {
        lines.push(("all", line(&drifted.all, None)));
    }
    let more =
        if drifted.sources.len() > MOST_SOURCES { "The other sources are in fates.csv.\n" } else { "" };
    align(&lines) + more
}
