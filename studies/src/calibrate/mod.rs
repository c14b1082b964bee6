//! Calibration: one set of parameters fitted to the observations of one or more scenarios, and then scored.
//!
//! `search.rs` finds the best values, `doubt.rs` the others that the data allow, and `score.rs` sets the
//! replicates that draw from those beside every observation. The first two never see what is withheld.

mod case;
mod charts;
mod doubt;
mod misfit;
mod report;
mod score;
mod search;
mod trials;

use serde_json::json;
use spatfall_ecs_model::{Preset, Recording};
use spatfall_scenarios::{RunError, Scenario, Study, Unknown};

use crate::work::Crew;
use crate::{Findings, Working};
pub use case::{Case, Values};
use doubt::Doubt;
use search::Search;
use trials::Trials;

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
/// With `only_scores`, the parameters are scored as they are.
///
/// # Errors
/// If there is nothing to fit to, the scenarios differ in species, or a simulation fails or is stopped.
pub fn calibrate(scenarios: &[&Scenario], only_scores: bool, how: Working) -> Result<Findings, RunError> {
    let cases: Vec<Case> = scenarios.iter().map(|scenario| Case::new(Study(scenario))).collect();
    let main = cases.first().ok_or_else(|| RunError::refused("there is no scenario", "name one"))?.study;
    let unknowns = if only_scores { &[] } else { &main.calibration().unknowns[..] };
    check(&cases, unknowns)?;
    let scorings: u32 = cases.iter().map(|case| case.study.draws().1).sum();
    let fittings = main.calibration().trials + 2 * unknowns.len() + 3 * main.calibration().plausible;
    let each = cases.len() as u64 * u64::from(main.calibration().replicates);
    let expected = u64::from(scorings) + if unknowns.is_empty() { 0 } else { each * fittings as u64 };
    let crew = Crew::new(how, (&format!("calibrate {}", unknowns.len()), expected), scenarios, &[])?;

    let fit = (!unknowns.is_empty()).then(|| fit(&cases, unknowns, &crew)).transpose()?;
    let source = format!("Fitted in \"{}\"", main.0.name());
    let entered =
        |preset: &Preset| fit.as_ref().map_or_else(|| Ok(preset.clone()), |fit| fit.enter(preset, &source));
    (how.status)("scoring the replicates against every observation");
    let mut forecasts = Vec::new();
    for case in &cases {
        let [_, own] = case.study.presets();
        let is_doubted = case.study.resolved().get("plausible") != Some(&json!(false));
        let preset = if is_doubted { entered(own)? } else { entered(own)?.without_doubt() };
        forecasts.push(score::forecast(case, &preset, &crew)?);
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
        "question": "How well does the model predict what was observed?",
        "with": cases[1..].iter().map(|case| case.study.resolved()).collect::<Vec<_>>(),
        "notes": scenarios.iter().flat_map(|scenario| scenario.notes()).collect::<Vec<_>>(),
    });
    Findings::new(main, assessment, Vec::from_iter(species), &about)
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

fn fit<'a>(cases: &[Case], unknowns: &'a [Unknown], crew: &Crew) -> Result<Fit<'a>, RunError> {
    let (asked, seed) = (cases[0].study.calibration(), cases[0].study.draws().0);
    let how = crew.how;
    (how.status)(&unknowns.iter().find(|unknown| !Recording::outlasts(&unknown.key)).map_or(
        "following the larvae, once for all the trials".to_owned(),
        |Unknown { key, .. }| {
            format!("`{key}` changes the larvae's paths, so each trial follows them anew, which is slower")
        },
    ));
    let trials = Trials::new(cases, unknowns, asked.replicates, crew)?;
    let mut search = Search::begin(&trials)?;
    let has_converged = search.descend(asked.trials, how.status)?;
    let (best, used) = (trials.values(&search.best.place), trials.count());
    (how.status)("finding the other values that the data allow");
    let doubt = Doubt::find(&mut search, asked.plausible, seed)?;
    Ok(Fit { unknowns, best, doubt, trials: used, has_converged })
}
