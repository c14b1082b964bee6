//! Sweeps: a whole run at each of many values of some keys, and which of them matter.

mod charts;
mod design;
mod indices;
mod report;

use std::path::PathBuf;

use serde_json::json;
use spatfall_environment::Luck;
use spatfall_scenarios::{Design, Factor, Levels, Recipe, RunError, Scenario, Study, Sweep};

use crate::work::{Check, Crew, Job, Task};
use crate::{Findings, Working};
use design::Point;

/// For each row of `summary.csv`: its plan, its metric and its seven figures.
type Summary = Vec<(String, String, [Option<f64>; 7])>;

/// One key, once it is known whether it takes only whole numbers.
struct Key<'a> {
    factor: &'a Factor,
    is_whole: bool,
}

impl Key<'_> {
    /// Its number at a share of its range; for listed values, the place of one.
    fn number(&self, share: f64) -> f64 {
        match &self.factor.levels {
            Levels::Listed(values) => (share * values.len() as f64).floor().min(values.len() as f64 - 1.0),
            &Levels::Between { ends: [least, most], is_log, .. } => {
                let value =
                    if is_log { least * (most / least).powf(share) } else { least + share * (most - least) };
                // Seven figures are what the tables show.
                if self.is_whole {
                    value.round()
                } else {
                    format!("{value:.6e}").parse().unwrap_or(value).clamp(least, most)
                }
            }
        }
    }

    /// The override for a share of its range.
    fn set(&self, share: f64) -> String {
        let (Factor { key, levels, unit, .. }, number) = (self.factor, self.number(share));
        match levels {
            Levels::Listed(values) => format!("{key}={}", values[number as usize].0),
            Levels::Between { .. } if unit.is_empty() => format!("{key}={number}"),
            Levels::Between { .. } => format!("{key}={}", json!(format!("{number} {unit}"))),
        }
    }
}

/// A sweep that has been run.
struct Swept<'a> {
    study: Study<'a>,
    asked: &'a Sweep,
    keys: Vec<Key<'a>>,
    points: Vec<Point>,
    /// For each point, with what was doubtful in its run.
    runs: Vec<(Summary, Vec<String>)>,
}

/// Runs the sweep of a scenario that was loaded for one.
///
/// # Errors
/// If the scenario refuses one of the values, or a simulation fails or is stopped.
pub fn sweep(scenario: &Scenario, how: Working) -> Result<Findings, RunError> {
    let study = Study(scenario);
    let asked = study.sweep().ok_or_else(|| {
        RunError::refused("the scenario was not loaded for a sweep", "use `spatfall sweep`")
    })?;
    (how.status)("checking the scenario at each key's values");
    let mut files = Vec::new();
    let keys =
        asked.factors.iter().map(|factor| check(study, factor, &mut files)).collect::<Result<Vec<_>, _>>()?;
    let (count, samples, luck) = (keys.len(), asked.samples, Luck::new(study.draws().0, 0).of("sweep"));
    let points = match asked.design {
        Design::Grid => design::grid(&Vec::from_iter(asked.factors.iter().map(|factor| factor.steps))),
        Design::Latin => design::latin(count, samples, luck),
        Design::Morris => design::morris(count, samples, luck),
        Design::Sobol => design::saltelli(count, samples, luck),
    };
    let task = |point: &Point| Task {
        recipe: study.recipe().run_with(keys.iter().zip(point).map(|(key, &share)| key.set(share))),
        job: Job::Summarise,
    };
    let replicates = study.draws().1 as usize;
    (how.status)(&format!("running {} points of {replicates} replicates", points.len()));
    let crew = Crew::new(how, ("sweep", points.len() as u64), &[scenario], &files)?;
    let runs = crew.answers(&Vec::from_iter(points.iter().map(task)), study.room().0.div_ceil(replicates))?;
    let about = json!({ "command": "sweep", "question": "Which inputs drive the answer?" });
    Findings::new(study, report::write(&Swept { study, asked, keys, points, runs }), Vec::new(), &about)
}

/// Loads the scenario with each listed value of a key, or with its ends and a value between them. Adds to `files`
/// any that only these read.
fn check<'a>(study: Study, factor: &'a Factor, files: &mut Vec<PathBuf>) -> Result<Key<'a>, RunError> {
    let mut load = |key: &Key, share: f64| {
        let recipe = study.recipe().run_with([key.set(share)]);
        let scenario = recipe.load(None).map_err(|error| at_point(&recipe, error.into()))?;
        files.extend(Study(&scenario).files().iter().filter(|file| !study.files().contains(file)).cloned());
        Ok::<_, RunError>(())
    };
    let key = Key { factor, is_whole: false };
    let Levels::Between { are_whole, .. } = factor.levels else {
        return (0..factor.steps)
            .try_for_each(|at| load(&key, at as f64 / (factor.steps - 1) as f64))
            .map(|()| key);
    };
    [0.0, 1.0].into_iter().try_for_each(|end| load(&key, end))?;
    // A count, such as that of the vessels, takes both ends and refuses a fraction.
    let is_whole = are_whole && load(&key, std::f64::consts::FRAC_1_PI).is_err();
    Ok(Key { factor, is_whole })
}

/// Says at which values a point failed, if the fault is in the input.
pub fn at_point(recipe: &Recipe, error: RunError) -> RunError {
    let sets: Vec<&str> =
        recipe.overrides.iter().map(String::as_str).filter(|set| !set.starts_with("sweep.")).collect();
    match error.is_bad_input() {
        true => RunError::refused(format!("with {}: {error}", sets.join(" and ")), error.help()),
        false => error,
    }
}

/// Runs one point.
pub fn summarise(study: Study, check: Check) -> Result<(Summary, Vec<String>), RunError> {
    let comparison = study.compare(check)?;
    let rows = comparison.rows.into_iter().map(|row| {
        (
            row.plan,
            row.metric.to_owned(),
            [row.mean, row.low, row.high, row.change, row.change_low, row.change_high, row.chance_of_gain],
        )
    });
    Ok((rows.collect(), [study.0.warnings(), &comparison.warnings].concat()))
}
