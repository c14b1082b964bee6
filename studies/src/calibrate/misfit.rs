//! How far predictions are from observations, in units of the error that each can be expected to have.

use std::collections::BTreeMap;

use spatfall_scenarios::{Observation, Observed};

/// The model is never taken to be closer than this to a set's quantity: as a logarithm, and as a share.
const LEAST_ERRORS: [f64; 2] = [0.05, 0.02];
/// The errors of a series are never taken to be more alike than this from one survey to the next.
const MOST_PERSISTENCE: f64 = 0.9;

/// A value on the scale on which it is compared: a share as it is, and anything else as a logarithm.
pub fn scaled(seen: &Observation, value: f64) -> f64 {
    if seen.probe.quantity.is_share() { value } else { (value + seen.least).ln() }
}

/// The reverse of that.
pub fn unscaled(seen: &Observation, value: f64) -> f64 {
    if seen.probe.quantity.is_share() { value.clamp(0.0, 1.0) } else { (value.exp() - seen.least).max(0.0) }
}

/// The standard error of an observation's samples, on that scale.
pub fn sampling_error(seen: &Observation) -> f64 {
    if seen.probe.quantity.is_share() { seen.error } else { seen.error / (seen.value + seen.least) }
}

/// The fitted observations.
pub struct Misfit {
    seen: Vec<Observation>,
    /// For each quantity of each set: its weight, and its places in `seen`.
    groups: Vec<(f64, Vec<usize>)>,
}

impl Misfit {
    pub fn of<'a>(all: impl Iterator<Item = (&'a Observed, &'a Observation)>) -> Self {
        let (mut groups, mut seen) = (BTreeMap::new(), Vec::new());
        for (set, one) in all {
            groups
                .entry((&set.name, one.probe.quantity.name()))
                .or_insert((set.weight, Vec::new()))
                .1
                .push(seen.len());
            seen.push(one.clone());
        }
        Self { seen, groups: groups.into_values().collect() }
    }

    pub fn len(&self) -> usize {
        self.seen.len()
    }

    /// Each prediction less its observation.
    pub fn errors(&self, predicted: &[f64]) -> Vec<f64> {
        self.seen
            .iter()
            .zip(predicted)
            .map(|(seen, &value)| scaled(seen, value) - scaled(seen, seen.value))
            .collect()
    }

    /// What to multiply each error by. The model's own variance in a group is what its sampling leaves unexplained.
    pub fn weights(&self, errors: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; errors.len()];
        for (weight, members) in &self.groups {
            let sampling = |at: usize| sampling_error(&self.seen[at]).powi(2);
            let own = members.iter().map(|&at| errors[at].powi(2) - sampling(at)).sum::<f64>()
                / members.len() as f64;
            let least = LEAST_ERRORS[usize::from(self.seen[members[0]].probe.quantity.is_share())];
            members
                .iter()
                .for_each(|&at| weights[at] = (weight / (own.max(least * least) + sampling(at))).sqrt());
        }
        weights
    }

    /// How many observations carry as much as one that stood alone, from the likeness of successive errors in an area.
    pub fn redundancy(&self, weighted: &[f64]) -> f64 {
        let pairs = self.groups.iter().flat_map(|(_, members)| members.windows(2));
        let pairs = pairs.filter(|pair| self.seen[pair[0]].probe.area == self.seen[pair[1]].probe.area);
        let product: f64 = pairs.map(|pair| weighted[pair[0]] * weighted[pair[1]]).sum();
        let square = weighted.iter().map(|error| error * error).sum::<f64>().max(f64::MIN_POSITIVE);
        let persistence = (product / square).clamp(0.0, MOST_PERSISTENCE);
        (1.0 + persistence) / (1.0 - persistence)
    }
}
