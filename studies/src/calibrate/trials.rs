//! Sets of values tried against the fitted observations, all with the same weather and luck.
//!
//! The search moves over places. A parameter's place is the logit of its value within its range, less that of
//! its start, so every place is allowed and a small value moves by ratios.

use std::sync::atomic::{AtomicUsize, Ordering};

use spatfall_ecs_model::Recording;
use spatfall_scenarios::{RunError, Unknown};

use super::case::{Case, Values};
use super::misfit::Misfit;
use crate::statistics::percentiles;
use crate::work::{Crew, Job, Task};

/// Real years' luck is not known, and a fit would bend to that of a few drawn ones.
const AVERAGE_YEARS: [(&str, f64); 2] = [("larvae.year_to_year", 0.0), ("predation.year_to_year", 0.0)];

/// The runs with good and bad years, whose median is set beside the run without.
const LUCKY_RUNS: u32 = 20;

pub struct Trials<'a> {
    /// Those that have fitted observations.
    cases: Vec<&'a Case<'a>>,
    replicates: u32,
    pub unknowns: &'a [Unknown],
    pub misfit: Misfit,
    crew: &'a Crew<'a>,
    count: AtomicUsize,
}

impl<'a> Trials<'a> {
    pub fn new(
        cases: &'a [Case<'a>],
        unknowns: &'a [Unknown],
        replicates: u32,
        crew: &'a Crew<'a>,
    ) -> Result<Self, RunError> {
        let misfit = Misfit::of(cases.iter().flat_map(Case::fitted));
        let cases = cases.iter().filter(|case| case.fitted().next().is_some()).collect();
        let trials = Self { cases, replicates, unknowns, misfit, crew, count: AtomicUsize::new(0) };
        let start = trials.named(&vec![0.0; unknowns.len()], &[])?;
        crew.prepare(&trials.tasks(&start, None))?;
        Ok(trials)
    }

    /// The values of a place by their keys, with some more; an error if they cannot go together.
    fn named(&self, place: &[f64], years: &[(&str, f64)]) -> Result<Values, RunError> {
        let values = self.unknowns.iter().map(|unknown| unknown.key.as_str()).zip(self.values(place));
        let values: Values =
            values.chain(years.iter().copied()).map(|(key, value)| (key.to_owned(), value)).collect();
        self.cases.iter().try_for_each(|case| case.species(&values).map(drop)).map(|()| values)
    }

    /// The simulations of one trial. With `luck`, each has the good and bad years of that replicate.
    fn tasks(&self, values: &Values, luck: Option<u32>) -> Vec<Task> {
        let keeps_paths = self.unknowns.iter().all(|unknown| Recording::outlasts(&unknown.key));
        let task = |case: &Case, number: u32| Task {
            recipe: case.study.recipe().clone(),
            job: Job::Trial {
                values: values.clone(),
                number,
                luck: luck.unwrap_or(number),
                recordings: keeps_paths.then_some(self.cases.len() as u32 * self.replicates),
            },
        };
        self.cases
            .iter()
            .flat_map(|case| (1..=self.replicates).map(move |number| task(case, number)))
            .collect()
    }

    /// For each of some trials, the means of its replicates.
    fn simulate(&self, trials: impl Iterator<Item = Vec<Task>>) -> Result<Vec<Vec<f64>>, RunError> {
        let at_once = self.cases.iter().map(|case| case.study.room().0).min().unwrap_or(1);
        let runs: Vec<Vec<f64>> = self.crew.answers(&Vec::from_iter(trials.flatten()), at_once)?;
        let replicates = self.replicates as usize;
        let means = |runs: &[Vec<f64>]| -> Vec<f64> {
            (0..runs[0].len()).map(|at| runs.iter().map(|run| run[at] / replicates as f64).sum()).collect()
        };
        Ok(runs
            .chunks(self.cases.len() * replicates)
            .map(|runs| runs.chunks(replicates).flat_map(means).collect())
            .collect())
    }

    /// The median prediction of a place through good and bad years; none if every year is average anyway.
    pub fn predict_with_luck(&self, place: &[f64]) -> Result<Option<Vec<f64>>, RunError> {
        let varies = |case: &&Case| {
            let declared = case.study.presets()[1].declarations();
            AVERAGE_YEARS.iter().any(|(key, _)| declared[*key].number() != Some(0.0))
        };
        if !self.cases.iter().any(varies) {
            return Ok(None);
        }
        self.count.fetch_add(LUCKY_RUNS as usize, Ordering::Relaxed);
        let values = self.named(place, &[])?;
        let runs = self.simulate((1..=LUCKY_RUNS).map(|luck| self.tasks(&values, Some(luck))))?;
        let median = |at: usize| percentiles(runs.iter().map(|run| run[at]).collect())[1];
        Ok(Some((0..self.misfit.len()).map(median).collect()))
    }

    /// What each of some places predicts for the observations; none where its values cannot go together.
    pub fn predict(&self, places: &[Vec<f64>]) -> Result<Vec<Option<Vec<f64>>>, RunError> {
        self.count.fetch_add(places.len(), Ordering::Relaxed);
        let values: Vec<Option<Values>> =
            places.iter().map(|place| self.named(place, &AVERAGE_YEARS).ok()).collect();
        let mut answers =
            self.simulate(values.iter().flatten().map(|values| self.tasks(values, None)))?.into_iter();
        Ok(values.iter().map(|values| values.as_ref().and_then(|_| answers.next())).collect())
    }

    /// The simulations so far.
    pub fn count(&self) -> usize {
        self.count.load(Ordering::Relaxed)
    }

    /// The parameters' values at a place, to the five figures that are written down.
    pub fn values(&self, place: &[f64]) -> Vec<f64> {
        let value = |(&Unknown { start, range: [least, most], .. }, place): (&Unknown, &f64)| {
            let value = least + (most - least) / (1.0 + (most - start) / (start - least) * (-place).exp());
            format!("{value:.4e}").parse().unwrap_or(value).clamp(least, most)
        };
        self.unknowns.iter().zip(place).map(value).collect()
    }
}
