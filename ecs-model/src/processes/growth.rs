//! Growth by a daily energy budget (Powell et al. 1992, as given by Lai 2018), extended to spat.

use bevy_ecs::prelude::*;
use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};
use spatfall_assessment::mobile::processes::budget::{self, Budget, Water};

use super::dermo::HEAVIEST;
use super::francis::Francis;
use super::von_bertalanffy::{Curve, SeasonalCurve};
use crate::bay::Bay;
use crate::ledger::{Bookkeeper, Flow, Ledger};
use crate::oysters::ahead::fetch_ahead;
use crate::oysters::columns::Columns;
use crate::oysters::kernel::{Notes, Pass};
use crate::oysters::lanes::{Lanes, exp2, from_size, fused, load, log2};
use crate::oysters::traits::Traits;
use crate::species::Species;
use crate::today::{Conditions, Rates};

pub const FILTRATION_EXPONENT: f32 = budget::FILTRATION_EXPONENT as f32;
pub const RIPE_SHARE: f32 = budget::RIPE_SHARE as f32;
/// A starving oyster's tissue stays above this share of its greatest weight.
pub const LEAST_CONDITION: f32 = 0.05;

/// How oysters grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Growing {
    EnergyBudget,
    VonBertalanffy,
    SeasonalVonBertalanffy,
    Francis,
    Off,
}

/// The parts of the energy budget that differ between stocks, and the other methods' coefficients.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Growth {
    pub method: Growing,
    /// Scales the food that every oyster takes in.
    pub intake: f32,
    /// The standard deviation of the logarithm of intake between oysters.
    pub variation: f32,
    /// Below this weight, g, filtration keeps in step with respiration.
    pub juvenile_knee: f32,
    /// The share of a departure from `usual_chlorophyll` that counts as a change in food.
    pub chlorophyll_response: f32,
    /// ug/L.
    pub usual_chlorophyll: f32,
    /// Feeding and respiration stop at this temperature.
    pub dormant_temperature: f32,
    /// They are no longer held back by cold at this one.
    pub active_temperature: f32,
    /// The share of the published rise in respiration at low salinity.
    pub salinity_stress: f32,
    /// On either curve, the standard deviation of greatest height as a share of its mean.
    pub height_variation: f64,
    #[serde(rename = "von-bertalanffy")]
    pub von_bertalanffy: Curve,
    pub seasonal: SeasonalCurve,
    pub francis: Francis,
}

/// One day's coefficients for an oyster of one gram.
#[derive(Clone, Copy, Debug, Default)]
pub struct Feeding {
    /// Water cleared, L.
    pub filtration_l: f32,
    /// Food assimilated, g.
    pub intake_g: f32,
    /// Tissue burned, g.
    pub respiration_g: f32,
    /// The share of a mature oyster's gain that goes to its gonad.
    pub to_gonad: f32,
    pub is_end_of_season: bool,
    pub temperature_c: f32,
}

impl Growth {
    /// The budget of the Mobile Bay model, with this stock's values.
    fn budget(&self) -> Budget {
        Budget {
            juvenile_knee_g: Some(self.juvenile_knee.into()),
            cold_ramp_c: Some([self.dormant_temperature.into(), self.active_temperature.into()]),
            salinity_stress: self.salinity_stress.into(),
            ..Budget::WHOLE_LIFE
        }
    }

    /// The coefficients in some water, on a day of the northern year from 1 to 365.
    pub fn feeding(&self, water: &Conditions, day_of_year: u16) -> Feeding {
        if self.method != Growing::EnergyBudget {
            return Feeding::default();
        }
        let departure = water.chlorophyll_ug_l - self.usual_chlorophyll;
        let here = Water {
            temperature_c: water.temperature_c.into(),
            salinity: water.salinity.into(),
            chlorophyll_ug_l: (water.chlorophyll_ug_l - (1.0 - self.chlorophyll_response) * departure).into(),
            particulates_mg_l: water.particulates_mg_l.into(),
        };
        let day = self.budget().day(&here, day_of_year);
        Feeding {
            filtration_l: day.filtration_l as f32,
            intake_g: self.intake * day.intake_g as f32,
            respiration_g: day.respiration_g as f32,
            to_gonad: day.to_gonad as f32,
            is_end_of_season: day_of_year == budget::END_OF_SEASON,
            temperature_c: water.temperature_c.max(0.0),
        }
    }
}

/// For each patch, yesterday's filtration as a number of one-gram oysters.
#[derive(Resource, Clone, Serialize, Deserialize)]
pub struct Appetite(pub Vec<f64>);

/// Feeds every oyster for a day. Sums the filtration, as a number of one-gram oysters, and the weight grown.
pub struct Grow<'a> {
    rates: &'a [Rates],
    /// For each patch, the share of the food that crowding leaves.
    pub food: Vec<f32>,
    knee: f32,
    mature_g: f32,
    spawning_c: f32,
    slowing_per_score: f32,
}

impl<'a> Grow<'a> {
    fn new(species: &Species, rates: &'a [Rates], food: Vec<f32>) -> Self {
        Self {
            rates,
            food,
            knee: species.growth.juvenile_knee.powf(FILTRATION_EXPONENT - 0.75),
            mature_g: species.body.weight_g(species.spawning.mature_height),
            spawning_c: species.spawning.least_temperature,
            slowing_per_score: species.disease.slowing / HEAVIEST,
        }
    }

    /// None unless oysters grow by the energy budget.
    pub fn today(species: &Species, bay: &Bay, rates: &'a [Rates], appetite: &Appetite) -> Option<Self> {
        let food = (rates.iter().zip(&appetite.0).zip(&bay.area_m2)).map(|((rates, appetite), area_m2)| {
            let cleared_l_m2 = rates.feeding.filtration_l * (appetite / area_m2) as f32;
            species.crowding.food_left(cleared_l_m2, rates.renewal_l_m2)
        });
        (species.growth.method == Growing::EnergyBudget).then(|| Self::new(species, rates, food.collect()))
    }
}

impl Pass<2> for Grow<'_> {
    #[inline(always)]
    fn over<S: Simd>(
        &self,
        simd: S,
        patch: usize,
        tile: &mut Columns<'_>,
        notes: &mut Notes<S>,
        sums: &mut [Lanes<S>; 2],
    ) {
        let (day, zero) = (self.rates[patch].feeding, Lanes::splat(simd, 0.0));
        for (tissue, [_, filtering, ..]) in tile.tissue_g.iter().zip(&mut *notes) {
            *filtering = log2(load(simd, tissue)) * FILTRATION_EXPONENT;
        }
        for (tissue, [burning, filtering, ..]) in tile.tissue_g.iter().zip(&mut *notes) {
            fetch_ahead(simd, tissue);
            let root = load(simd, tissue).sqrt();
            *burning = root * root.sqrt();
            *filtering = exp2(*filtering).min(*burning * self.knee);
        }
        let intake_g = day.intake_g * self.food[patch];
        for (block, &[burning, filtering, ..]) in notes.iter().enumerate() {
            let oysters = tile.block(block);
            for column in [&*oysters.count, &*oysters.gonad_g, &*oysters.peak_g] {
                fetch_ahead(simd, column);
            }
            let (tissue, gonad) = (load(simd, oysters.tissue_g), load(simd, oysters.gonad_g));
            let (count, peak) = (load(simd, oysters.count), load(simd, oysters.peak_g));
            let [vigour, _] = Traits::vigour_and_day(simd, oysters.traits);
            let sickness = load(simd, oysters.infected) * load(simd, oysters.burden);
            let fed = fused(sickness, -self.slowing_per_score * intake_g, intake_g);
            let gain = fused(filtering * vigour, fed, burning * -day.respiration_g);
            // A gain is shared with the gonad, and a loss is taken from the gonad first.
            let to_gonad = gain.min(from_size(peak, self.mature_g, gain * day.to_gonad)).max(-gonad);
            let tissue = (tissue + (gain - to_gonad)).max(peak * LEAST_CONDITION);
            let mut gonad = gonad + to_gonad;
            if day.is_end_of_season {
                gonad = zero;
            } else if day.temperature_c > self.spawning_c {
                gonad = gonad.simd_gt(tissue * (RIPE_SHARE / (1.0 - RIPE_SHARE))).select(zero, gonad);
            }
            let new_peak = peak.max(tissue);
            *oysters.tissue_g = tissue.to_array();
            *oysters.gonad_g = gonad.to_array();
            *oysters.peak_g = new_peak.to_array();
            *sums = [fused(count, filtering, sums[0]), fused(count, new_peak - peak, sums[1])];
        }
    }
}

/// Enters each patch's sums.
pub fn enter(
    species: &Species,
    sums: impl Iterator<Item = [f64; 2]>,
    appetite: &mut Appetite,
    keeper: &mut Bookkeeper,
) {
    let mut all_g = 0.0;
    for ([filtering, grown_g], appetite) in sums.zip(&mut appetite.0) {
        *appetite = filtering;
        all_g += grown_g;
    }
    keeper.gain(Ledger::Shell, Flow::Grown, species.body.shell_kg(all_g));
}

#[cfg(test)]
#[path = "growth_tests.rs"]
mod tests;
