//! Which reach supplies which with larvae, and which shades which, from one replicate's recorded paths.

use serde::{Deserialize, Serialize};

use crate::curves::ratio;
use crate::plume;
use crate::recording::Recording;
use crate::replicate::Model;
use crate::statistics::exchange::Exchange;

/// A link under this share of the strongest from its reach is left out.
const FAINT: f64 = 2e-3;

/// Some reaches, each with the days that one larva is expected to spend, competent, in a cubic metre of it.
pub type Shares = Vec<(u32, f32)>;

/// By the reach where a larva is.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Connections {
    /// For one that is just released.
    pub released: Vec<Shares>,
    /// For one that is competent, and passing through.
    pub passing: Vec<Shares>,
}

/// One larva entity so far.
#[derive(Clone, Default)]
struct Path {
    origin: usize,
    /// The share of its larvae that are left.
    alive: f64,
    /// Its days in each reach.
    stays: Vec<(usize, f64)>,
}

impl Model<'_> {
    /// The reach of each patch.
    pub fn reaches(&self) -> Vec<usize> {
        let mut reach_of = vec![0; self.bay.patches()];
        for (index, reach) in self.bay.reaches.iter().enumerate() {
            reach.patches.iter().for_each(|&patch| reach_of[patch] = index);
        }
        reach_of
    }

    /// Follows the recorded paths past reefs that take larvae as they did in `exchanges`.
    pub fn connections(&self, recording: &Recording, exchanges: &[Exchange]) -> Connections {
        let (reaches, count) = (&self.bay.reaches, self.bay.reaches.len());
        let cleared_m3 = |&patch: &usize| exchanges[patch].clearance_m3_d();
        let hazards: Vec<f64> = reaches
            .iter()
            .map(|reach| reach.patches.iter().map(cleared_m3).sum::<f64>() / reach.volume_m3)
            .collect();
        let (mut released, mut passing) = (vec![0.0_f32; count * count], vec![0.0_f32; count * count]);
        let (mut releases, mut presence_d) = (vec![0.0; count], vec![0.0; count]);
        let mut paths = vec![Path::default(); plume::slots(self)];
        for day in recording.0.iter().map(|day| &day.larvae) {
            for (origin, slots) in &day.releases {
                releases[*origin] += slots.len() as f64;
                slots
                    .iter()
                    .for_each(|&slot| paths[slot] = Path { origin: *origin, alive: 1.0, stays: Vec::new() });
            }
            for voyage in &day.voyages {
                let path = &mut paths[voyage.slot];
                path.alive *= 1.0 - f64::from(voyage.deaths);
                for &(reach, days) in &day.visits[voyage.visits.clone()] {
                    let (reach, days) = (reach as usize, f64::from(days));
                    let met = path.alive * days / reaches[reach].volume_m3;
                    released[path.origin * count + reach] += met as f32;
                    presence_d[reach] += path.alive * days;
                    // On average, half of a stay lies ahead.
                    passing[reach * count + reach] += (0.5 * days * met) as f32;
                    for &(earlier, days) in &path.stays {
                        passing[earlier * count + reach] += (days * met) as f32;
                    }
                    match path.stays.iter_mut().find(|(earlier, _)| *earlier == reach) {
                        Some((_, so_far)) => *so_far += days,
                        None => path.stays.push((reach, days)),
                    }
                    path.alive *= (-hazards[reach] * days).exp();
                }
            }
        }
        Connections { released: means(&released, &releases), passing: means(&passing, &presence_d) }
    }
}

/// Each row of a square table over its weight, without the faint links.
fn means(sums: &[f32], weights: &[f64]) -> Vec<Shares> {
    let row = |(sums, &weight): (&[f32], &f64)| {
        let least = FAINT * f64::from(sums.iter().copied().fold(0.0, f32::max));
        let kept = (0..).zip(sums).filter(|(_, sum)| f64::from(**sum) > least);
        kept.map(|(reach, &sum)| (reach, ratio(sum.into(), weight) as f32)).collect()
    };
    sums.chunks(weights.len().max(1)).zip(weights).map(row).collect()
}
