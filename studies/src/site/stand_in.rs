//! The cheap stand-in: what any set of plantings gains in each replicate, from the test plots and the links between them.
//!
//! A planting has a gain of its own. It adds larvae to the reaches that it feeds, and takes them from those that it
//! shades, and each reef and planting there gains or loses along its slope. So the gain is quadratic in the set.

use std::collections::BTreeMap;

use spatfall_ecs_model::Shares;
use spatfall_scenarios::Siting;

use super::screen::{Screening, Yield};

/// One treatment on one candidate.
#[derive(Clone, Debug)]
pub struct Choice {
    pub candidate: usize,
    pub treatment: usize,
    pub reach: usize,
    pub cost_usd: f64,
    /// Which supply it draws on, and its litres.
    pub uses: (usize, f64),
    /// For each replicate.
    pub effects: Vec<Effect>,
}

/// What a whole planting does in one replicate.
#[derive(Clone, Copy, Debug)]
pub struct Effect {
    /// If it is the only one, with all that it does to itself and to the reefs.
    pub alone: f64,
    pub slope: f64,
    /// The larvae that it releases, and those of the bay that it takes.
    pub larvae: [f64; 2],
}

/// A sparse square table, by row and by column.
#[derive(Default)]
pub struct Links {
    rows: Vec<Shares>,
    columns: Vec<Shares>,
}

impl Links {
    /// The mean of some tables. A reach releases few entities in one replicate, so they are pooled.
    pub fn pooled(tables: &[&[Shares]], sign: f32) -> Self {
        let mut columns = vec![Vec::new(); tables[0].len()];
        let mut row = |from: usize| {
            let mut sums = BTreeMap::<u32, f32>::new();
            for &(to, share) in tables.iter().flat_map(|table| &table[from]) {
                *sums.entry(to).or_default() += sign * share / tables.len() as f32;
            }
            sums.iter().for_each(|(&to, &share)| columns[to as usize].push((from as u32, share)));
            sums.into_iter().collect()
        };
        Self { rows: (0..tables[0].len()).map(&mut row).collect(), columns }
    }

    fn own(&self, reach: usize) -> f64 {
        let row = &self.rows[reach];
        row.binary_search_by_key(&(reach as u32), |link| link.0).map_or(0.0, |at| row[at].1.into())
    }

    fn worth(&self, reach: usize, slopes: &[f64]) -> f64 {
        self.rows[reach].iter().map(|&(to, share)| f64::from(share) * slopes[to as usize]).sum()
    }
}

pub struct StandIn {
    pub choices: Vec<Choice>,
    /// The change in supply from a larva that is released, and from one that is taken.
    pub links: [Links; 2],
    pub candidates: usize,
    pub replicates: usize,
}

impl StandIn {
    pub fn new(siting: &Siting, screenings: &[Screening]) -> Self {
        let released: Vec<_> = screenings.iter().map(|each| &each.connections.released[..]).collect();
        let passing: Vec<_> = screenings.iter().map(|each| &each.connections.passing[..]).collect();
        let links = [Links::pooled(&released, 1.0), Links::pooled(&passing, -1.0)];
        let to_reefs = |each: &Screening| -> Vec<[f64; 2]> {
            (0..each.met.len())
                .map(|reach| links.each_ref().map(|links| links.worth(reach, &each.reef_slopes)))
                .collect()
        };
        let to_reefs: Vec<_> = screenings.iter().map(to_reefs).collect();
        let mut choices = Vec::new();
        for (candidate, site) in siting.candidates.iter().enumerate() {
            let Some(reach) = site.parts.first().map(|&(bottom, _)| screenings[0].reach_of[bottom]) else {
                continue;
            };
            let own = links.each_ref().map(|links| links.own(reach));
            for (treatment, how) in siting.treatments.iter().enumerate() {
                let effect = |(each, to_reefs): (&Screening, &Vec<[f64; 2]>)| {
                    let mut sum = Yield::default();
                    site.parts.iter().for_each(|&(bottom, m2)| sum.add(each.yields[treatment][bottom], m2));
                    // It cannot take more larvae than pass over it.
                    let hazard = -2.0 * own[1] * sum.clearance;
                    let taken = sum.clearance
                        * each.met[reach]
                        * if hazard > 1e-9 { -(-hazard).exp_m1() / hazard } else { 1.0 };
                    let larvae = [sum.larvae, taken];
                    let shared: f64 = [0, 1]
                        .iter()
                        .map(|&way| larvae[way] * (to_reefs[reach][way] + own[way] * sum.slope))
                        .sum();
                    Effect { alone: sum.gain + shared, slope: sum.slope, larvae }
                };
                choices.push(Choice {
                    candidate,
                    treatment,
                    reach,
                    cost_usd: siting.cost_usd(site, how),
                    uses: (how.supply, site.litres(how)),
                    effects: screenings.iter().zip(&to_reefs).map(effect).collect(),
                });
            }
        }
        Self { choices, links, candidates: siting.candidates.len(), replicates: screenings.len() }
    }
}

/// Some choices, and what they do to every reach.
#[derive(Clone)]
pub struct Basket<'a> {
    stand_in: &'a StandIn,
    pub chosen: Vec<usize>,
    /// For each replicate.
    pub gains: Vec<f64>,
    /// By reach and replicate: the supply that they add there, and what they make of a larva released or taken there.
    fields: Vec<[f64; 3]>,
}

impl<'a> Basket<'a> {
    pub fn empty(stand_in: &'a StandIn) -> Self {
        let fields = vec![[0.0; 3]; stand_in.links[0].rows.len() * stand_in.replicates];
        Self { stand_in, chosen: Vec::new(), gains: vec![0.0; stand_in.replicates], fields }
    }

    /// What one more choice would add in a replicate.
    #[inline]
    pub fn further(&self, choice: &Choice, replicate: usize) -> f64 {
        let Effect { alone, slope, larvae } = choice.effects[replicate];
        let [supply, released, taken] = self.fields[choice.reach * self.gains.len() + replicate];
        alone + slope * supply + larvae[0] * released + larvae[1] * taken
    }

    pub fn add(&mut self, choice: usize) {
        self.count(choice, 1.0);
        self.spread(choice, 1.0);
        self.chosen.push(choice);
    }

    /// Takes out the choice at a place in [`Self::chosen`].
    pub fn remove(&mut self, at: usize) -> usize {
        let choice = self.chosen.swap_remove(at);
        self.spread(choice, -1.0);
        self.count(choice, -1.0);
        choice
    }

    fn count(&mut self, choice: usize, sign: f64) {
        for replicate in 0..self.gains.len() {
            self.gains[replicate] += sign * self.further(&self.stand_in.choices[choice], replicate);
        }
    }

    fn spread(&mut self, choice: usize, sign: f64) {
        let Choice { reach, effects, .. } = &self.stand_in.choices[choice];
        let mut apply = |links: &Shares, field: usize, amount: &dyn Fn(&Effect) -> f64| {
            let amounts: Vec<f64> = effects.iter().map(amount).collect();
            for &(other, share) in links {
                let fields = self.fields[other as usize * effects.len()..].iter_mut();
                fields
                    .zip(&amounts)
                    .for_each(|(fields, amount)| fields[field] += sign * f64::from(share) * amount);
            }
        };
        for (way, links) in self.stand_in.links.iter().enumerate() {
            apply(&links.rows[*reach], 0, &|effect| effect.larvae[way]);
            apply(&links.columns[*reach], 1 + way, &|effect| effect.slope);
        }
    }
}
