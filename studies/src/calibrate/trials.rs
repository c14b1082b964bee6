//! Sets of values tried against the fitted observations, all with the same weather and luck.
//!
//! The search moves over places. A parameter's place is the logit of its value within its range, less that of
//! its start, so every place is allowed and a small value moves by ratios.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use spatfall_ecs_model::{Recording, Species};
use spatfall_scenarios::{Probe, RunError, Unknown};

use super::Calibrating;
use super::case::Case;
use super::journal::Journal;
use super::misfit::Misfit;
use super::score::percentiles;

/// The part of the machine's memory that the recordings may take.
const RECORDING_SHARE: f64 = 0.25;
/// Real years' luck is not known, and a fit would bend to that of a few drawn ones.
const AVERAGE_YEARS: [(&str, f64); 2] = [("larvae.year_to_year", 0.0), ("predation.year_to_year", 0.0)];

/// The runs with good and bad years, whose median is set beside the run without.
const LUCKY_RUNS: u32 = 20;

/// A case that has fitted observations.
struct Bench<'a> {
    case: &'a Case<'a>,
    probes: Vec<Probe>,
    /// For each replicate; none where there is no room, or the parameters move the larvae.
    recordings: Vec<Option<Recording>>,
}

pub struct Trials<'a> {
    benches: Vec<Bench<'a>>,
    pub unknowns: &'a [Unknown],
    pub misfit: Misfit,
    journal: &'a Journal<'a>,
    count: AtomicUsize,
}

impl<'a> Trials<'a> {
    pub fn new(
        cases: &'a [Case<'a>],
        unknowns: &'a [Unknown],
        replicates: u32,
        journal: &'a Journal<'a>,
        how: &Calibrating,
    ) -> Result<Self, RunError> {
        let mover = unknowns.iter().find(|unknown| !Recording::outlasts(&unknown.key));
        (how.status)(&mover.map_or(
            "following the larvae, once for all the trials".to_owned(),
            |Unknown { key, .. }| {
                format!(
                    "`{key}` changes the larvae's paths, so each trial follows them anew, which is slower"
                )
            },
        ));
        let mut benches = Vec::new();
        for case in cases {
            let probes: Vec<Probe> = case.fitted().map(|(_, seen)| seen.probe).collect();
            let Some(until) = probes.iter().map(|probe| probe.dates[1]).max() else { continue };
            let bytes = RECORDING_SHARE * case.study.room().1 / (cases.len() as f64 * f64::from(replicates));
            let record = |number| match mover {
                None => case.model.record(case.study.draws().0, number, until, bytes as usize),
                Some(_) => Ok(None),
            };
            let recordings = (1..=replicates).into_par_iter().map(record).collect::<Result<_, _>>()?;
            benches.push(Bench { case, probes, recordings });
        }
        let misfit = Misfit::of(cases.iter().flat_map(Case::fitted));
        let trials = Self { benches, unknowns, misfit, journal, count: AtomicUsize::new(0) };
        trials.species(&trials.values(&vec![0.0; unknowns.len()]), &[])?;
        Ok(trials)
    }

    /// The species of each bench.
    fn species(&self, values: &[f64], years: &[(&'static str, f64)]) -> Result<Vec<Species>, RunError> {
        let values = self.unknowns.iter().map(|unknown| unknown.key.as_str()).zip(values.iter().copied());
        let values: Vec<(&str, f64)> = values.chain(years.iter().copied()).collect();
        self.benches.iter().map(|bench| Ok(bench.case.study.presets()[1].species_with(&values)?)).collect()
    }

    /// The means of the replicates. With `luck`, each recorded one has the good and bad years of that replicate.
    fn simulate(&self, species: &[Species], luck: Option<u32>) -> Result<Vec<f64>, RunError> {
        let mut all = Vec::new();
        for (Bench { case, probes, recordings }, species) in self.benches.iter().zip(species) {
            let first = all.len();
            all.resize(first + probes.len(), 0.0);
            for (recording, number) in recordings.iter().zip(1..) {
                let answers = case.simulate(
                    (species.clone(), luck.unwrap_or(number), recording.as_ref()),
                    probes,
                    &|| self.journal.check(),
                )?;
                all[first..]
                    .iter_mut()
                    .zip(answers)
                    .for_each(|(mean, answer)| *mean += answer / recordings.len() as f64);
            }
        }
        Ok(all)
    }

    /// The answers of a trial, and how many trials fit side by side.
    fn sizes(&self) -> (usize, usize) {
        (self.misfit.len(), self.benches.iter().map(|bench| bench.case.study.room().0).min().unwrap_or(1))
    }

    /// The median prediction of a place through good and bad years; none if every year is average anyway.
    pub fn predict_with_luck(&self, place: &[f64]) -> Result<Option<Vec<f64>>, RunError> {
        let varies = |bench: &Bench| {
            let declared = bench.case.study.presets()[1].declarations();
            AVERAGE_YEARS.iter().any(|(key, _)| declared[*key].number() != Some(0.0))
        };
        if !self.benches.iter().any(varies) {
            return Ok(None);
        }
        self.count.fetch_add(LUCKY_RUNS as usize, Ordering::Relaxed);
        let values = self.values(place);
        let species = self.species(&values, &[])?;
        let jobs: Vec<_> = (1..=LUCKY_RUNS).map(|luck| (format!("{values:?}, luck {luck}"), luck)).collect();
        let runs = self.journal.answers(&jobs, self.sizes(), |&luck| self.simulate(&species, Some(luck)))?;
        let median = |at: usize| percentiles(runs.iter().map(|run| run[at]).collect())[1];
        Ok(Some((0..self.misfit.len()).map(median).collect()))
    }

    /// What each of some places predicts for the observations; none where its values cannot go together.
    pub fn predict(&self, places: &[Vec<f64>]) -> Result<Vec<Option<Vec<f64>>>, RunError> {
        self.count.fetch_add(places.len(), Ordering::Relaxed);
        let job = |place: &Vec<f64>| {
            let values = self.values(place);
            Some((format!("{values:?}"), self.species(&values, &AVERAGE_YEARS).ok()?))
        };
        let jobs: Vec<Option<_>> = places.iter().map(job).collect();
        let sound: Vec<_> = jobs.iter().flatten().cloned().collect();
        let mut answers =
            self.journal.answers(&sound, self.sizes(), |species| self.simulate(species, None))?.into_iter();
        Ok(jobs.iter().map(|job| job.as_ref().and_then(|_| answers.next())).collect())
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
