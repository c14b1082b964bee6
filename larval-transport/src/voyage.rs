//! A whole day at a time, as a run of many years needs it.
//!
//! The built-in circulation is for shallow bays, which mix from top to bottom within the hour. There
//! a particle stands for larvae at their equilibrium depths, and takes hourly steps. An ocean model
//! may be stratified, so there it walks through the depth.

use fearless_simd::Level;
use rayon::prelude::*;
use spatfall_environment::{Day, WaterError};

use crate::column::Swimming;
use crate::glide::Glide;
use crate::step::{Drift, Particle, Step};

/// A particle's place is noted this often in a day. A step of an hour follows a half-daily tide.
pub const HOURS: usize = 24;
const HOUR_S: f64 = 3600.0;
const MODEL_STEPS_PER_HOUR: usize = 3;
/// The fewest and the most particles that one thread moves together. No path depends on it.
const CHUNK: [usize; 2] = [64, 512];

/// A particle, and where it has been today.
#[derive(Clone, Debug)]
pub struct Voyager {
    /// The particle.
    pub particle: Particle,
    /// How it swims today; none while it is held where it is.
    pub swimming: Option<Swimming>,
    /// The temperature and salinity around it at the end of the day.
    pub water: [f32; 2],
    pub(crate) trail: Trail,
}

impl Voyager {
    /// A passive particle.
    pub fn new(particle: Particle) -> Self {
        Self { particle, swimming: Some(Swimming::default()), water: [0.0; 2], trail: Trail::default() }
    }

    /// After each of the last day's hours in the bay: its cell, and its concentration near the bed
    /// over its mean through the depth.
    pub fn trail(&self) -> impl Iterator<Item = (usize, f32)> + '_ {
        self.trail.cells.iter().map(|&cell| cell as usize).zip(self.trail.near_bed).take(self.trail.hours)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    pub cells: [u32; HOURS],
    pub near_bed: [f32; HOURS],
    pub hours: usize,
}

impl Trail {
    #[inline]
    fn note(&mut self, particle: &Particle, near_bed: f32) {
        if !particle.is_exported {
            (self.cells[self.hours], self.near_bed[self.hours]) = (particle.place.cell() as u32, near_bed);
            self.hours += 1;
        }
    }
}

impl Drift<'_> {
    /// Carries every particle through one day.
    ///
    /// # Errors
    /// If an ocean model's file can no longer be read.
    pub fn advance(&self, day: &Day<'_>, voyagers: &mut [Voyager]) -> Result<(), WaterError> {
        self.advance_with(Level::new(), day, voyagers)
    }

    /// The same on one instruction set.
    pub(crate) fn advance_with(
        &self,
        level: Level,
        day: &Day<'_>,
        voyagers: &mut [Voyager],
    ) -> Result<(), WaterError> {
        if voyagers.is_empty() {
            return Ok(());
        }
        let per_hour = if day.has_model() { MODEL_STEPS_PER_HOUR } else { 1 };
        let seconds = HOUR_S / per_hour as f64;
        let steps = (0..HOURS * per_hour).map(|step| self.step(day, step as f64 * seconds, seconds));
        let steps = steps.collect::<Result<Vec<_>, _>>()?;
        let glide = (!day.has_model()).then(|| Glide::new(&steps, voyagers.len()));
        let share = voyagers.len().div_ceil(rayon::current_num_threads());
        let chunk = share.div_ceil(share.div_ceil(CHUNK[1])).max(CHUNK[0]);
        // Neighbours look up the same water, which then stays in the processor's cache.
        let mut voyagers: Vec<_> =
            voyagers.iter_mut().map(|voyager| (voyager.particle.place.cell(), voyager)).collect();
        voyagers.sort_unstable_by_key(|(cell, _)| *cell);
        let mut voyagers: Vec<_> = voyagers.into_iter().map(|(_, voyager)| voyager).collect();
        voyagers.par_chunks_mut(chunk).for_each(|chunk| {
            chunk.iter_mut().for_each(|voyager| voyager.trail.hours = 0);
            match &glide {
                Some(glide) => glide.carry(level, chunk),
                None => chunk.iter_mut().for_each(|voyager| walk(&steps, voyager)),
            }
            let midnight = steps[steps.len() - 1].end();
            for Voyager { particle, water, .. } in chunk {
                *water = midnight.temperature_and_salinity(particle.place.spot(), particle.share);
            }
        });
        Ok(())
    }
}

fn walk(steps: &[Step<'_>], voyager: &mut Voyager) {
    let Some(swimming) = voyager.swimming else { return };
    for hour in steps.chunks(MODEL_STEPS_PER_HOUR) {
        let mut near_bed = 0.0;
        for step in hour {
            step.carry(&mut voyager.particle, &swimming);
            near_bed += step.near_bed(&voyager.particle);
        }
        voyager.trail.note(&voyager.particle, near_bed / hour.len() as f32);
    }
}
