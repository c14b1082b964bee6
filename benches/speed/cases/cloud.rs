//! Particles spread evenly over the built-in bay, which `run`'s own transport carries through a day of June.

use glam::Vec2;
use jiff::civil::{Date, date};
use rand::RngExt;
use spatfall_ecs_model::weather;
use spatfall_environment::{Luck, Weather};
use spatfall_larval_transport::{Drift, Particle, Place, Voyager};
use spatfall_scenarios::{Scenario, Study};

use super::{Result, median, seconds};

pub const DAY: Date = date(2015, 6, 1);
pub const PARTICLES: usize = 100_000;

pub fn bay() -> Result<Scenario> {
    Ok(spatfall_scenarios::load("apalachicola", &["end=2016-01-01"])?)
}

pub struct Cloud<'a> {
    pub weather: Weather<'a>,
    drift: Drift<'a>,
    pub start: Vec<Voyager>,
}

impl<'a> Cloud<'a> {
    /// Larvae of every age, which mix and swim; or else particles that only the current moves.
    pub fn new(bay: &'a Scenario, particles: usize, are_larvae: bool) -> Self {
        let ((grid, water), species) = (Study(bay).bay(), &Study(bay).setup().species);
        let voyager = |id: usize| {
            let mut luck = Luck::new(1, 0).with(id as u64);
            let place =
                Place::new(grid, luck.random_range(0..grid.len()), Vec2::new(luck.random(), luck.random()));
            let swimming = species.swimming_at(1.5 * luck.random::<f32>());
            let mut voyager = Voyager::new(Particle::new(place, 1.0, luck));
            if are_larvae {
                voyager.swimming = Some(swimming);
            }
            voyager
        };
        let drift = Drift::new(grid, water.currents());
        Self {
            weather: weather(water, 1, 1),
            drift: if are_larvae { drift } else { drift.unmixed() },
            start: (0..particles).map(voyager).collect(),
        }
    }

    pub fn advance(&self, voyagers: &mut [Voyager]) -> Result<()> {
        Ok(self.drift.advance(&self.weather.day(DAY)?, voyagers)?)
    }

    /// The nanoseconds for one hourly step of one particle that is still in the bay.
    pub fn ns(&self, tries: usize) -> Result<f64> {
        median(tries, |_| {
            let mut voyagers = self.start.clone();
            let day_s = seconds(|| self.advance(&mut voyagers))?;
            Ok(1e9 * day_s / voyagers.iter().map(|voyager| voyager.trail().count()).sum::<usize>() as f64)
        })
    }
}
