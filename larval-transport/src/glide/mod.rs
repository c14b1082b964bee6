//! A day in the built-in circulation, for many particles at once.
//!
//! It does what `advection.rs` and `step.rs` do for one. Each stage waits on the one before, so all the
//! particles take each stage in turn: sixteen at a time where that is arithmetic, and one by one where
//! it is a look-up or a meeting with the coast. No particle's path depends on its companions.

mod current;
mod depths;
mod jumps;
mod pod;
mod strides;
#[cfg(test)]
mod tests;

use fearless_simd::{Level, Simd, dispatch};
use spatfall_environment::Luck;

use crate::step::{Drift, Step};
use crate::voyage::{HOURS, Voyager};
use current::Current;
use pod::{LANES, Shoal};

/// The water of one day.
pub(crate) struct Glide<'a> {
    drift: &'a Drift<'a>,
    steps: &'a [Step<'a>],
    current: Current<'a>,
    is_mixed: bool,
}

impl<'a> Glide<'a> {
    /// Prepares the hours for about this many particles.
    pub fn new(steps: &'a [Step<'a>], particles: usize) -> Self {
        let drift = steps[0].drift;
        let is_mixed = drift.stirring.iter().any(|cell| cell.mixing_m2_s > 0.0);
        Self { drift, steps, current: Current::new(steps, particles), is_mixed }
    }

    /// Moves those that are not held, and leaves their trails.
    pub fn carry(&self, level: Level, voyagers: &mut [&mut Voyager]) {
        let is_free = |voyager: &&mut Voyager| voyager.swimming.is_some() && !voyager.particle.is_exported;
        let mut free: Vec<&mut Voyager> =
            voyagers.iter_mut().map(|voyager| &mut **voyager).filter(is_free).collect();
        dispatch!(level, simd => self.day(simd, &mut free));
    }

    #[inline(always)]
    fn day<S: Simd>(&self, simd: S, voyagers: &mut [&mut Voyager]) {
        let coast = &self.drift.coast;
        let (mut shoal, mut hurried) = (Shoal::with_room(voyagers.len()), Shoal::default());
        for voyager in voyagers.iter_mut() {
            let (shear, near_bed) = depths::equilibrium(self.steps[0].start(), voyager);
            shoal.push(coast.berth(voyager.particle.place), shear);
            voyager.trail.near_bed = [near_bed; HOURS];
        }
        let mut lucks: Vec<Luck> = voyagers.iter().map(|voyager| voyager.particle.luck.clone()).collect();
        // For each pod and hour.
        let mut slots = vec![[[0; LANES]; HOURS]; shoal.pods.len()];
        let mut hours = vec![[0.0; LANES]; shoal.pods.len()];
        for (hour, step) in self.steps.iter().enumerate() {
            if !step.start().is_still() {
                self.advect(simd, hour, &mut shoal, &mut hurried);
            }
            if self.is_mixed {
                self.scatter(simd, step, &mut shoal, &mut lucks);
            }
            for ((pod, slots), hours) in shoal.pods.iter().zip(&mut slots).zip(&mut hours) {
                slots[hour] = pod.at.slot;
                hours.iter_mut().zip(pod.afloat).for_each(|(hours, afloat)| *hours += afloat);
            }
        }
        for (index, (Voyager { particle, trail, .. }, luck)) in voyagers.iter_mut().zip(lucks).enumerate() {
            let (pod, lane) = (index / LANES, index % LANES);
            particle.place = coast.place(shoal.pods[pod].at.get(lane));
            particle.is_exported = shoal.pods[pod].afloat[lane] == 0.0;
            particle.luck = luck;
            trail.hours = hours[pod][lane] as usize;
            for (cell, slots) in trail.cells.iter_mut().zip(&slots[pod]) {
                *cell = coast.cell(slots[lane]) as u32;
            }
        }
    }
}
