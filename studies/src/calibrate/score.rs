//! The replicates of an ordinary run, set beside each observation and beside a naive forecast.

use spatfall_ecs_model::Preset;
use spatfall_scenarios::{Observation, Observed, Probe, RunError};

use super::case::Case;
use super::misfit::{sampling_error, scaled, unscaled};
use crate::statistics::percentiles;
use crate::work::{Crew, Job, Task};

/// The normal distribution's 5th, 15th and later percentiles to the 45th, which stand for a survey's own error.
const DEVIATES: [f64; 5] = [1.645, 1.036, 0.674, 0.385, 0.126];
/// A forecast is close within a factor of 2, or for a share within 0.2.
const CLOSE: [f64; 2] = [std::f64::consts::LN_2, 0.2];

/// What one scenario's replicates say.
pub struct Forecast<'a> {
    /// For each observation.
    pub pairs: Vec<Pair<'a>>,
    /// Each observed quantity of each area, on the first of each month: its 5th, 50th and 95th percentiles.
    pub months: Vec<(Probe, [f64; 3])>,
}

/// An observation and its forecast.
pub struct Pair<'a> {
    pub set: &'a Observed,
    pub seen: &'a Observation,
    pub area: &'a str,
    /// Of the replicates.
    pub median: f64,
    /// Where 90% of surveys like this one would fall.
    pub interval: [f64; 2],
}

pub fn forecast<'a>(case: &Case<'a>, preset: &Preset, crew: &Crew) -> Result<Forecast<'a>, RunError> {
    let (setup, (seed, replicates)) = (case.study.setup(), case.study.draws());
    let (observed, probes, own) = (case.all().count(), case.probes(), case.study.presets()[1].declarations());
    let changed = preset.declarations().iter().filter(|(key, declared)| declared.value != own[*key].value);
    let best: Vec<_> =
        changed.filter_map(|(key, declared)| Some((key.as_str(), declared.number()?))).collect();
    let task = |number: u32| {
        let values = best.iter().copied().chain(preset.drawn(seed, number));
        let values = values.map(|(key, value)| (key.to_owned(), value)).collect();
        Task { recipe: case.study.recipe().clone(), job: Job::Score { values, number } }
    };
    let answers: Vec<Vec<f64>> =
        crew.answers(&Vec::from_iter((1..=replicates).map(task)), case.study.room().0)?;
    let of = |at: usize| answers.iter().map(|replicate| replicate[at]).collect::<Vec<_>>();
    let pair = |(at, (set, seen)): (usize, (&'a Observed, &'a Observation))| {
        let deviates = || DEVIATES.iter().flat_map(|&deviate| [deviate, -deviate]);
        let surveys = of(at)
            .into_iter()
            .flat_map(|value| deviates().map(move |z| scaled(seen, value) + z * sampling_error(seen)));
        let [low, _, high] = percentiles(surveys.collect()).map(|value| unscaled(seen, value));
        Pair {
            set,
            seen,
            area: &setup.areas[seen.probe.area].name,
            median: percentiles(of(at))[1],
            interval: [low, high],
        }
    };
    Ok(Forecast {
        pairs: case.all().enumerate().map(pair).collect(),
        months: (observed..probes.len()).map(|at| (probes[at], percentiles(of(at)))).collect(),
    })
}

impl Pair<'_> {
    pub fn is_inside(&self) -> bool {
        // A survey that found nothing agrees with any forecast too low for it to have shown.
        let [low, high] = self.interval;
        (low <= self.seen.value || low < 0.5 * self.seen.least) && self.seen.value <= high
    }

    /// The naive forecast: the mean of this set's fitted observations of the quantity, or else of any set's.
    pub fn naive(&self, all: &[&Pair]) -> Option<f64> {
        let fitted = || {
            all.iter()
                .filter(|pair| !pair.seen.is_withheld && pair.seen.probe.quantity == self.seen.probe.quantity)
        };
        mean(fitted().filter(|pair| pair.set.name == self.set.name).map(|pair| pair.seen.value))
            .or_else(|| mean(fitted().map(|pair| pair.seen.value)))
    }
}

pub fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// How well some forecasts of one quantity did. Errors are factors, or for a share differences.
#[derive(Clone, Copy)]
pub struct Score {
    /// The root of the mean square.
    pub error: f64,
    /// The mean, of forecast over observation.
    pub bias: f64,
    /// The share that were close.
    pub close: f64,
}

impl Score {
    pub fn of<'a>(forecasts: impl Iterator<Item = (&'a Observation, f64)>) -> Option<Self> {
        let forecasts: Vec<_> = forecasts.collect();
        let is_share = forecasts.first()?.0.probe.quantity.is_share();
        let errors = || forecasts.iter().map(|&(seen, value)| scaled(seen, value) - scaled(seen, seen.value));
        let plain = |error: f64| if is_share { error } else { error.exp() };
        Some(Self {
            error: plain(mean(errors().map(|error| error * error))?.sqrt()),
            bias: plain(mean(errors())?),
            close: mean(errors().map(|error| f64::from(error.abs() <= CLOSE[usize::from(is_share)])))?,
        })
    }
}
