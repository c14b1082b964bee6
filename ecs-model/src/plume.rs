//! The paths and development of one replicate's larvae.
//!
//! Larva entities leave every reach once a week while its water is fit for spawning, whether or
//! not anything spawns there. Their paths then serve every plan, and a plan only decides how many
//! larvae each entity stands for.

use std::ops::Range;

use glam::Vec2;
use rand::RngExt;
use serde::{Deserialize, Serialize};
use spatfall_environment::{Luck, WaterError};
use spatfall_larval_transport::{HOURS, Particle, Place, Voyager};

use crate::bay::Reach;
use crate::curves::share_lost;
use crate::processes::development::Stage;
use crate::replicate::Model;
use crate::species::Species;
use crate::today::Rates;

/// Days between the releases from one reach.
const RELEASE_DAYS: usize = 7;
/// Unless a scenario says otherwise, a week's entities are this many for each reach...
const USUAL_IN_REACH: usize = 20;
/// ...up to this many in all.
const USUAL_IN_BAY: usize = 150;

/// What happens to the larva entities on one day.
#[derive(Debug, Default)]
pub struct LarvalDay {
    /// The reaches that release their eggs, each with the entities that share them.
    pub releases: Vec<(usize, Vec<usize>)>,
    /// One for each entity in the water.
    pub voyages: Vec<Voyage>,
    /// Reaches, and the days that a competent entity spent in them, weighted by its nearness to the bed.
    pub visits: Vec<(u32, f32)>,
}

/// One larva entity's day.
#[derive(Debug)]
pub struct Voyage {
    /// The entity's row.
    pub slot: usize,
    /// The share of its larvae that die.
    pub deaths: f32,
    /// Its entries in [`LarvalDay::visits`].
    pub visits: Range<usize>,
    /// Why this is its last day, if it is.
    pub end: Option<End>,
}

/// Why an entity's larvae leave the water without settling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Exported,
    OutOfTime,
}

/// How the reaches of one kind release: so many entities each, once in so many days.
#[derive(Clone, Copy)]
struct Pace {
    reaches: usize,
    entities: usize,
    days: usize,
}

/// For the reaches that hold only test plots, and for those with reef.
fn paces(model: &Model<'_>) -> [Pace; 2] {
    let with_reef = model.bay.reaches.iter().filter(|reach| reach.has_reef).count();
    let usual = |reaches: usize| USUAL_IN_BAY.min(USUAL_IN_REACH * reaches);
    let each = |all: usize, reaches: usize| all.div_ceil(reaches.max(1)).max(1);
    let bare = model.bay.reaches.len() - with_reef;
    let entities = each(model.setup.larvae.unwrap_or(usual(with_reef)), with_reef);
    [
        Pace {
            reaches: bare,
            entities: each(usual(bare), bare),
            days: RELEASE_DAYS * each(bare, USUAL_IN_BAY),
        },
        Pace { reaches: with_reef, entities, days: RELEASE_DAYS },
    ]
}

/// The most larva entities that can be in the water at once.
pub fn slots(model: &Model<'_>) -> usize {
    let life = &model.setup.species.larvae;
    let releases = |pace: &Pace| (life.brooded_d() + life.longest_life) as usize / pace.days + 2;
    paces(model).iter().map(|pace| releases(pace) * pace.entities * pace.reaches).sum()
}

/// The larva entities that are in the water.
pub struct Plume<'a> {
    model: &'a Model<'a>,
    luck: Luck,
    voyagers: Vec<Voyager>,
    /// For each voyager, its entity's row and its stage.
    larvae: Vec<(usize, Stage)>,
    free_slots: Vec<usize>,
    /// For each reach, whether eggs may have been shed since its last release.
    spawned: Vec<bool>,
    /// For each wet cell, its reach if it is in one.
    reach_of_cell: Vec<Option<u32>>,
}

/// What a [`Plume`] carries from one day to the next.
#[derive(Serialize, Deserialize)]
pub struct Adrift {
    particles: Vec<Particle>,
    larvae: Vec<(usize, Stage)>,
    free_slots: Vec<usize>,
    spawned: Vec<bool>,
}

impl<'a> Plume<'a> {
    pub fn new(model: &'a Model<'a>, luck: Luck) -> Self {
        let reaches = &model.bay.reaches;
        let reach_of = |cell| {
            let found =
                reaches.binary_search_by_key(&model.neighbourhoods.of(cell), |reach| reach.neighbourhood);
            found.ok().map(|reach| reach as u32)
        };
        Self {
            model,
            luck,
            voyagers: Vec::new(),
            larvae: Vec::new(),
            free_slots: (0..slots(model)).rev().collect(),
            spawned: vec![false; reaches.len()],
            reach_of_cell: (0..model.grid.len()).map(reach_of).collect(),
        }
    }

    pub fn save(&self) -> Adrift {
        Adrift {
            particles: self.voyagers.iter().map(|voyager| voyager.particle.clone()).collect(),
            larvae: self.larvae.clone(),
            free_slots: self.free_slots.clone(),
            spawned: self.spawned.clone(),
        }
    }

    pub fn restore(&mut self, Adrift { particles, larvae, free_slots, spawned }: Adrift) {
        self.voyagers = particles.into_iter().map(Voyager::new).collect();
        (self.larvae, self.free_slots, self.spawned) = (larvae, free_slots, spawned);
    }

    /// Each entity's row, and its place in local metres.
    pub fn places(&self) -> (Vec<usize>, Vec<[f32; 2]>) {
        let place = |voyager: &Voyager| voyager.particle.place.position(self.model.grid).to_array();
        self.larvae.iter().zip(&self.voyagers).map(|((slot, _), voyager)| (*slot, place(voyager))).unzip()
    }

    /// Releases the day's entities, and carries all of them through the day.
    pub fn advance(
        &mut self,
        water: &spatfall_environment::Day<'_>,
        number: u32,
        rates: &[Rates],
    ) -> Result<LarvalDay, WaterError> {
        let mut day = LarvalDay { releases: self.release(number, rates), ..LarvalDay::default() };
        let Species { larvae: life, swimming, .. } = &self.model.setup.species;
        for (voyager, (_, stage)) in self.voyagers.iter_mut().zip(&self.larvae) {
            voyager.swimming = (!stage.is_brooded()).then(|| swimming.at(stage.developed));
        }
        self.model.drift.advance(water, &mut self.voyagers)?;
        for (voyager, (slot, stage)) in self.voyagers.iter().zip(&mut self.larvae) {
            let first = day.visits.len();
            let hours =
                if stage.is_competent() { (stage.window_d * HOURS as f32).ceil() as usize } else { 0 };
            for (cell, near_bed) in voyager.trail().take(hours) {
                // A reach's volume is that before the sea rises.
                let near_bed = near_bed / (1.0 + water.rise_m() / self.model.grid.depth_m(cell));
                match (self.reach_of_cell[cell], day.visits[first..].last_mut()) {
                    (Some(reach), Some((last, days))) if *last == reach => *days += near_bed / HOURS as f32,
                    (Some(reach), _) => day.visits.push((reach, near_bed / HOURS as f32)),
                    (None, _) => {}
                }
            }
            let (deaths, end) = if voyager.particle.is_exported {
                (0.0, Some(End::Exported))
            } else {
                let hazard = life.live(stage, 1.0, voyager.water);
                (share_lost(hazard.into()) as f32, life.is_over(stage).then_some(End::OutOfTime))
            };
            day.voyages.push(Voyage { slot: *slot, deaths, visits: first..day.visits.len(), end });
        }
        for (index, voyage) in day.voyages.iter().enumerate().rev().filter(|(_, voyage)| voyage.end.is_some())
        {
            self.voyagers.swap_remove(index);
            self.larvae.swap_remove(index);
            self.free_slots.push(voyage.slot);
        }
        Ok(day)
    }

    fn release(&mut self, number: u32, rates: &[Rates]) -> Vec<(usize, Vec<usize>)> {
        let (mut releases, paces) = (Vec::new(), paces(self.model));
        for (index, reach) in self.model.bay.reaches.iter().enumerate() {
            let Pace { entities, days, .. } = paces[usize::from(reach.has_reef)];
            self.spawned[index] |= reach.patches.iter().any(|&patch| rates[patch].spawning > 0.0);
            // The reaches take turns, so that some release on every day and state of the tide.
            if !(self.spawned[index] && (number as usize + index).is_multiple_of(days)) {
                continue;
            }
            self.spawned[index] = false;
            let slots = self.free_slots.split_off(self.free_slots.len() - entities);
            for (&slot, count) in slots.iter().zip(0..) {
                let mut luck = self.luck.with(u64::from(number)).with(index as u64).with(count);
                self.larvae.push((slot, self.model.setup.species.larvae.fertilised(&mut luck)));
                self.voyagers.push(Voyager::new(Particle::new(
                    self.over_a_reef(reach, &mut luck),
                    1.0,
                    luck,
                )));
            }
            releases.push((index, slots));
        }
        releases
    }

    /// A place in the cell of one of a reach's patches, which is drawn in proportion to its area.
    fn over_a_reef(&self, reach: &Reach, luck: &mut Luck) -> Place {
        let patches = || reach.patches.iter().map(|&patch| &self.model.setup.patches[patch]);
        let mut left_m2 = luck.random::<f64>() * patches().map(|patch| patch.area_m2).sum::<f64>();
        let mut cell = 0;
        for patch in patches() {
            cell = patch.cell;
            left_m2 -= patch.area_m2;
            if left_m2 < 0.0 {
                break;
            }
        }
        Place::new(self.model.grid, cell, Vec2::new(luck.random(), luck.random()))
    }
}
