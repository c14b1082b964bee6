//! Turns one replicate's weather into the days that its plans share.

use std::sync::Arc;

use jiff::civil::Date;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use spatfall_environment::{Luck, WaterError, Weather};

use crate::curves::lognormal;
use crate::plume::{Adrift, Plume};
use crate::recording::{PatchWater, RecordedDay, Recording};
use crate::replicate::Model;
use crate::setup::Patch;
use crate::species::Species;
use crate::statistics::services::Filtering;
use crate::statistics::water::AreaWater;
use crate::today::{Conditions, Day, Rates};

/// The fewest patches whose water is worth a thread.
const LEAST_PATCHES: usize = 128;

/// The part of a replicate that no plan can change: its water, and where that carries larvae.
pub struct Forecast<'a> {
    pub model: &'a Model<'a>,
    weather: Weather<'a>,
    pub plume: Plume<'a>,
    recording: Option<&'a Recording>,
    area_water: AreaWater<'a>,
    reckoner: Reckoner<'a>,
}

/// Turns each day's water into the rates of one species.
struct Reckoner<'a> {
    species: &'a Species,
    luck: Luck,
    days: u32,
    /// For each patch, its recent days of harmful fresh water.
    exposure_d: Vec<f32>,
    /// For each patch, since the last report.
    filtering: Vec<Filtering>,
}

/// What a [`Forecast`] carries past a report.
#[derive(Serialize, Deserialize)]
pub struct SavedForecast {
    days: u32,
    exposure_d: Vec<f32>,
    adrift: Adrift,
}

impl<'a> Forecast<'a> {
    pub fn new(model: &'a Model<'a>, weather: Weather<'a>, luck: &Luck) -> Self {
        Self {
            model,
            weather,
            plume: Plume::new(model, luck.of("larvae")),
            recording: None,
            area_water: AreaWater::new(model.setup),
            reckoner: Reckoner {
                species: &model.setup.species,
                luck: luck.clone(),
                days: 0,
                exposure_d: vec![0.0; model.setup.patches.len()],
                filtering: vec![Filtering::default(); model.setup.patches.len()],
            },
        }
    }

    pub fn save(&self) -> SavedForecast {
        SavedForecast {
            days: self.reckoner.days,
            exposure_d: self.reckoner.exposure_d.clone(),
            adrift: self.plume.save(),
        }
    }

    pub fn restore(&mut self, SavedForecast { days, exposure_d, adrift }: SavedForecast) {
        (self.reckoner.days, self.reckoner.exposure_d) = (days, exposure_d);
        self.plume.restore(adrift);
    }

    /// Takes its days from a recording for as long as that lasts, and cannot go on after it.
    pub fn replay(&mut self, recording: &'a Recording) {
        self.recording = Some(recording);
    }

    /// The next day, which has this date.
    pub fn advance(&mut self, date: Date) -> Result<Day, WaterError> {
        let Some(recording) = self.recording else { return self.foresee(date).map(|(day, _)| day) };
        let recorded = &recording.0[self.reckoner.days as usize];
        let rates = self.reckoner.rates(date, &recorded.patches);
        Ok(self.reckoner.day(date, rates, recorded))
    }

    /// The next day from the weather, and what a recording keeps of it.
    pub fn foresee(&mut self, date: Date) -> Result<(Day, RecordedDay), WaterError> {
        let Model { grid, setup, .. } = self.model;
        let water = self.weather.day(date)?;
        if self.model.paths.is_none() {
            self.area_water.add(&water);
        }
        let over = |&Patch { cell, .. }: &Patch| PatchWater {
            conditions: Conditions {
                temperature_c: water.temperature_c(cell),
                salinity: water.salinity(cell),
                chlorophyll_ug_l: water.chlorophyll_ug_l(cell),
                particulates_mg_l: water.particulates_mg_l(cell),
            },
            speed_m_s: water.speed_m_s(cell),
            depth_m: grid.depth_m(cell) + water.rise_m(),
            oxygen_mg_l: water.oxygen_mg_l(cell),
            silt_m: water.silt_m(cell),
        };
        let patches: Vec<PatchWater> =
            setup.patches.par_iter().with_min_len(LEAST_PATCHES).map(over).collect();
        let rates = self.reckoner.rates(date, &patches);
        let larvae = Arc::new(match &self.model.paths {
            Some(paths) => paths.day(self.reckoner.days as usize, &self.model.bay),
            None => self.plume.advance(&water, self.reckoner.days, &rates)?,
        });
        let recorded = RecordedDay { patches, discharge_m3_s: water.discharge_m3_s(), larvae };
        Ok((self.reckoner.day(date, rates, &recorded), recorded))
    }

    /// What each patch's water has let its oysters filter since this was last asked.
    pub fn filtering(&mut self) -> Vec<Filtering> {
        self.reckoner.filtering.iter_mut().map(std::mem::take).collect()
    }

    /// Each area's mean temperature and salinity over the days since this was last asked, or on a date
    /// if there were none. A recording has none.
    pub fn area_water(&mut self, date: Date) -> Result<Vec<Option<[f32; 2]>>, WaterError> {
        if self.recording.is_some() || self.model.paths.is_some() {
            return Ok(vec![None; self.model.setup.areas.len()]);
        } else if self.area_water.is_empty() {
            self.area_water.add(&self.weather.day(date)?);
        }
        Ok(self.area_water.take())
    }
}

impl Reckoner<'_> {
    /// How good a year this is for a process; 1 on average.
    fn year(&self, date: Date, process: &str, log_sd: f32) -> f32 {
        lognormal(log_sd, self.luck.of(process).with(date.year() as u64).sample(StandardNormal))
    }

    fn rates(&mut self, date: Date, patches: &[PatchWater]) -> Vec<Rates> {
        let species = self.species;
        let predators = self.year(date, "predators", species.predation.year_to_year);
        let day_of_year = species.calendar.day_of_year(date);
        let by_larvae = f32::from(species.recruits_by_larvae());
        (patches.par_iter().zip(&mut self.exposure_d).zip(&mut self.filtering))
            .with_min_len(LEAST_PATCHES)
            .map(|((water, exposure_d), filtering)| {
                let here = &water.conditions;
                filtering.add(here);
                Rates {
                    feeding: species.growth.feeding(here, day_of_year),
                    renewal_l_m2: species.crowding.renewal_l_m2(water.speed_m_s, water.depth_m),
                    dermo: species.disease.day(here),
                    predation: species.predation.hazard(here) * predators,
                    predator_habitat: species.predation.habitat(here.salinity),
                    fresh_water: species.fresh_water.hazard(here, exposure_d),
                    low_oxygen: species.low_oxygen.hazard(here.temperature_c, water.oxygen_mg_l),
                    silt_m: water.silt_m,
                    spawning: by_larvae * species.spawning.readiness(here.temperature_c, here.salinity),
                    settling_m_d: species.settlement.speed_m_d(here.salinity),
                }
            })
            .collect()
    }

    fn day(&mut self, date: Date, rates: Vec<Rates>, recorded: &RecordedDay) -> Day {
        self.days += 1;
        Day {
            date,
            number: self.days - 1,
            is_stormy: rates.iter().any(|rates| rates.silt_m > 0.0),
            discharge_m3_s: recorded.discharge_m3_s,
            larvae: Arc::clone(&recorded.larvae),
            larval_year: self.year(date, "larval supply", self.species.larvae.year_to_year),
            rates,
        }
    }
}
