//! Calibration: one set of parameters fitted to the observations of one or more scenarios, and then scored.
//!
//! `search.rs` finds the best values, `doubt.rs` the others that the data allow, and `score.rs` sets the
//! replicates that draw from those beside every observation. The first two never see what is withheld.

mod case;
mod charts;
mod doubt;
mod journal;
mod misfit;
mod report;
mod score;
mod search;
mod trials;

use std::path::Path;
use std::sync::atomic::AtomicBool;

use serde_json::json;
use spatfall_assessment::{Assessment, File, Progress};
use spatfall_ecs_model::Preset;
use spatfall_scenarios::{RunError, Scenario, Study, Unknown};

use case::Case;
use doubt::Doubt;
use journal::Journal;
pub use journal::TRIALS;
use search::Search;
use trials::Trials;

/// How a calibration is to be run.
pub struct Calibrating<'a> {
    /// Where each finished simulation is kept, in [`TRIALS`]. Those already there are not run again.
    pub folder: &'a Path,
    /// Fit nothing, and score the parameters as they are.
    pub only_scores: bool,
    /// Set this, and it fails within a simulated month or so.
    pub stop: &'a AtomicBool,
    /// Is given the simulations done, and about how many there will be.
    pub progress: Progress<'a>,
    /// Is told of each stage.
    pub status: &'a (dyn Fn(&str) + Sync),
}

/// What a calibration found.
pub struct Calibrated {
    /// The answer, tables and charts.
    pub assessment: Assessment,
    /// Its folder, but for the report.
    pub files: Vec<File>,
}

/// The parameters after a fit.
struct Fit<'a> {
    unknowns: &'a [Unknown],
    best: Vec<f64>,
    doubt: Doubt,
    trials: usize,
    has_converged: bool,
}

impl Fit<'_> {
    fn enter(&self, preset: &Preset, source: &str) -> Result<Preset, RunError> {
        let mut preset = preset.clone();
        for (at, (unknown, &value)) in self.unknowns.iter().zip(&self.best).enumerate() {
            preset.fit(&unknown.key, value, self.doubt.sets.iter().map(|set| set[at]).collect(), source)?;
        }
        Ok(preset)
    }
}

/// Fits the parameters that the first scenario names to the observations of all, and scores the result.
///
/// # Errors
/// If there is nothing to fit to, the scenarios differ in species, or a simulation fails or is stopped.
pub fn calibrate(scenarios: &[&Scenario], how: &Calibrating) -> Result<Calibrated, RunError> {
    let cases: Vec<Case> = scenarios.iter().map(|scenario| Case::new(Study(scenario))).collect();
    let main = cases.first().ok_or_else(|| RunError::refused("there is no scenario", "name one"))?.study;
    let unknowns = if how.only_scores { &[] } else { &main.calibration().unknowns[..] };
    check(&cases, unknowns)?;
    let fingerprints: Vec<String> = cases.iter().map(|case| case.study.fingerprint()).collect();
    let scorings: u32 = cases.iter().map(|case| case.study.draws().1).sum();
    let fittings = main.calibration().trials + 2 * unknowns.len() + 3 * main.calibration().plausible;
    let expected = u64::from(scorings) + if unknowns.is_empty() { 0 } else { fittings as u64 };
    let journal = Journal::open(how, &json!([fingerprints, unknowns.len()]).to_string(), expected)?;

    let fit = (!unknowns.is_empty()).then(|| fit(&cases, unknowns, &journal, how)).transpose()?;
    let source = format!("Fitted in \"{}\"", main.0.name());
    let entered =
        |preset: &Preset| fit.as_ref().map_or_else(|| Ok(preset.clone()), |fit| fit.enter(preset, &source));
    (how.status)("scoring the replicates against every observation");
    let mut forecasts = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        let [_, own] = case.study.presets();
        let is_doubted = case.study.resolved().get("plausible") != Some(&json!(false));
        let preset = if is_doubted { entered(own)? } else { entered(own)?.without_doubt() };
        forecasts.push(score::forecast((index, case), &preset, &journal)?);
    }

    let assessment = report::write(&cases, &forecasts, fit.as_ref());
    let keys: Vec<&str> = unknowns.iter().map(|unknown| unknown.key.as_str()).collect();
    let species = fit.as_ref().map(|_| entered(main.presets()[0])).transpose()?.map(|preset| {
        let text = format!(
            "# Written by `spatfall calibrate`. To use it: species = \"species.toml\"\n\n{}",
            preset.to_file(&keys)
        );
        ("species.toml".to_owned(), text.into_bytes())
    });
    let about = json!({
        "command": "calibrate",
        "model": main.0.name(),
        "question": "How well does the model predict what was observed?",
        "citation": "",
        "inputs": [],
        "seed": main.draws().0,
        "replicates": main.draws().1,
        "scenario": main.resolved(),
        "with": cases[1..].iter().map(|case| case.study.resolved()).collect::<Vec<_>>(),
        "notes": scenarios.iter().flat_map(|scenario| scenario.notes()).collect::<Vec<_>>(),
    });
    let files = assessment
        .files_about(Vec::from_iter(species), about)
        .map_err(|error| RunError::file(how.folder, error))?;
    Ok(Calibrated { assessment, files })
}

fn check(cases: &[Case], unknowns: &[Unknown]) -> Result<(), RunError> {
    let species = |case: &Case| case.study.presets()[0].to_file(&[]);
    let mut names: Vec<&str> = cases.iter().flat_map(Case::sets).map(|set| set.name.as_str()).collect();
    names.sort_unstable();
    let fitted = cases.iter().map(|case| case.fitted().count()).sum::<usize>();
    let (message, help) = if let Some(case) = cases.iter().find(|case| case.sets().is_empty()) {
        (
            format!("\"{}\" has no observations", case.study.0.name()),
            "add an [[observed]] that names a file; docs/calibration.md shows how",
        )
    } else if let Some(case) = cases.iter().find(|case| species(case) != species(&cases[0])) {
        (
            format!("\"{}\" has another `species` than the scenario that names it", case.study.0.name()),
            "give all the same",
        )
    } else if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
        (format!("two scenarios have observations called \"{}\"", pair[0]), "rename one")
    } else if fitted == 0 && !unknowns.is_empty() {
        (
            "every observation is withheld, so there is nothing to fit to".to_owned(),
            "withhold fewer, or add `--score`",
        )
    } else {
        return Ok(());
    };
    Err(RunError::refused(message, help))
}

fn fit<'a>(
    cases: &[Case],
    unknowns: &'a [Unknown],
    journal: &Journal,
    how: &Calibrating,
) -> Result<Fit<'a>, RunError> {
    let (asked, seed) = (cases[0].study.calibration(), cases[0].study.draws().0);
    let trials = Trials::new(cases, unknowns, asked.replicates, journal, how)?;
    let mut search = Search::begin(&trials)?;
    let has_converged = search.descend(asked.trials, how.status)?;
    let (best, used) = (trials.values(&search.best.place), trials.count());
    (how.status)("finding the other values that the data allow");
    let doubt = Doubt::find(&mut search, asked.plausible, seed)?;
    Ok(Fit { unknowns, best, doubt, trials: used, has_converged })
}
