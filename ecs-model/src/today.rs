//! What the water does on one day, worked out once for all the plans of a replicate.

use std::collections::VecDeque;
use std::ops::Deref;
use std::sync::Arc;

use bevy_ecs::prelude::*;
use jiff::civil::Date;

use crate::plume::LarvalDay;
use crate::processes::{dermo::DermoDay, growth::Feeding};

/// The water over a patch.
#[derive(Clone, Copy, Debug)]
pub struct Conditions {
    pub temperature_c: f32,
    pub salinity: f32,
    pub chlorophyll_ug_l: f32,
    pub particulates_mg_l: f32,
}

#[cfg(test)]
impl Conditions {
    /// Water with the usual food of the Gulf.
    pub fn of(temperature_c: f32, salinity: f32) -> Self {
        Self { temperature_c, salinity, chlorophyll_ug_l: 8.8, particulates_mg_l: 16.0 }
    }
}

/// Every rate that depends on the water alone, for one patch.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rates {
    pub feeding: Feeding,
    /// The water that brings food to a square metre, L/d.
    pub renewal_l_m2: f32,
    pub dermo: DermoDay,
    /// The daily hazard of an oyster of the right size, alone on flat bottom among the most predators.
    pub predation: f32,
    /// How well the water suits predators, from 0 to 1.
    pub predator_habitat: f32,
    /// The daily hazard from fresh water.
    pub fresh_water: f32,
    /// The daily hazard from low oxygen.
    pub low_oxygen: f32,
    /// The sediment that a storm lays down.
    pub silt_m: f32,
    /// From 0, when nothing spawns, to 1.
    pub spawning: f32,
    /// The water that a square metre of effective surface clears of competent larvae, m3/d.
    pub settling_m_d: f32,
}

/// One day of one replicate.
#[derive(Debug, Default)]
pub struct Day {
    pub date: Date,
    /// Days since the start.
    pub number: u32,
    /// For each patch.
    pub rates: Vec<Rates>,
    /// Whether sediment falls on any patch.
    pub is_stormy: bool,
    /// The flow of all the rivers together.
    pub discharge_m3_s: f32,
    /// How good a year this is for larvae; 1 on average.
    pub larval_year: f32,
    pub larvae: Arc<LarvalDay>,
}

/// The day being simulated.
#[derive(Resource, Default)]
pub struct Today(pub Arc<Day>);

impl Deref for Today {
    type Target = Day;

    fn deref(&self) -> &Day {
        &self.0
    }
}

/// The days that are ready to be simulated.
#[derive(Resource, Default)]
pub struct DaysAhead(pub VecDeque<Arc<Day>>);

/// Moves on to the next day's water.
pub fn begin_day(mut ahead: ResMut<DaysAhead>, mut today: ResMut<Today>) {
    if let Some(day) = ahead.0.pop_front() {
        today.0 = day;
    }
}
