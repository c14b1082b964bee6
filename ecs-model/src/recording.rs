//! One replicate's water and larval paths, kept so that many trials of other parameters can share them.

use std::sync::Arc;

use jiff::{ToSpan, civil::Date};
use spatfall_environment::{Luck, WaterError};

use crate::forecast::Forecast;
use crate::plume::{LarvalDay, Voyage};
use crate::replicate::{Model, weather};
use crate::today::Conditions;

/// The water over one patch on one day.
#[derive(Clone, Copy)]
pub struct PatchWater {
    pub conditions: Conditions,
    pub speed_m_s: f32,
    pub depth_m: f32,
    pub oxygen_mg_l: Option<f32>,
    pub silt_m: f32,
}

/// All that a day takes from the weather.
pub struct RecordedDay {
    pub patches: Vec<PatchWater>,
    pub discharge_m3_s: f32,
    pub larvae: Arc<LarvalDay>,
}

/// The days of one replicate, from its start.
pub struct Recording(pub(crate) Vec<RecordedDay>);

impl Recording {
    /// Whether a recording serves a species in which this parameter has another value.
    pub fn outlasts(key: &str) -> bool {
        match key.split_once('.') {
            Some(("larvae", name)) => ["per_egg", "outside_supply", "year_to_year"].contains(&name),
            Some(("spawning", name)) => !name.ends_with("_temperature") && !name.ends_with("_salinity"),
            Some((process, _)) => process != "swimming",
            None => false,
        }
    }
}

impl Model<'_> {
    /// Records a replicate up to a date; none if that would take more than so many bytes, or it `is_wanted` no longer.
    pub fn record(
        &self,
        (seed, replicate): (u64, u32),
        until: Date,
        most_bytes: usize,
        is_wanted: impl Fn() -> bool,
    ) -> Result<Option<Recording>, WaterError> {
        let mut forecast =
            Forecast::new(self, weather(self.water, seed, replicate), &Luck::new(seed, replicate));
        let (mut days, mut bytes) = (Vec::new(), 0);
        for date in self.setup.start.series(1.day()).take_while(|&date| date < until) {
            let (_, day) = forecast.foresee(date)?;
            bytes += size_of::<PatchWater>() * day.patches.capacity()
                + size_of::<Voyage>() * day.larvae.voyages.capacity()
                + size_of::<(u32, f32)>() * day.larvae.visits.capacity();
            if bytes > most_bytes || !is_wanted() {
                return Ok(None);
            }
            days.push(day);
        }
        Ok(Some(Recording(days)))
    }
}
