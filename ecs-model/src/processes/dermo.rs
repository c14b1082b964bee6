//! Dermo (*Perkinsus marinus*): infection, and the parasite's rise and fall within each oyster.
//!
//! The rates' dependence on the water is that of Hofmann et al. (1995) and Powell et al. (1996).
//! The burden is kept as a Mackin score, which is a logarithm of the parasite's density, and it
//! changes linearly. A group's mean and variance then follow exactly what its members would do.

use fearless_simd::prelude::*;
use serde::Deserialize;

use super::bonamia::{Bonamia, Outbreak};
use super::monthly_deaths::FixedToll;
use crate::bay::Bay;
use crate::chance::Chance;
use crate::curves::{YEAR_D, ramp, ratio, share_lost};
use crate::oysters::columns::Block;
use crate::oysters::kernel::Kernel;
use crate::oysters::lanes::{self, Fate, Lanes, from_size, fused, load, rest};
use crate::species::Species;
use crate::statistics::census::{Reef, Reefs};
use crate::today::{Conditions, Day, Rates};

/// The top of the Mackin scale.
pub const HEAVIEST: f32 = 5.0;
/// Neighbours are as infectious as they can be at this mean score (250,000 cells a gram)...
const INFECTIOUS_SCORE: f64 = 3.5;
/// ...and at this many oysters on a square metre.
const INFECTIOUS_DENSITY: f64 = 4000.0;
/// Smaller scores and variances are dropped, before they decay into numbers that are slow to use.
const NEGLIGIBLE: f32 = 1e-6;

/// Which disease there is, and how it is simulated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Disease {
    Dermo,
    Fixed,
    Bonamia,
    Off,
}

/// How Dermo spreads, grows and harms, and the other methods' coefficients.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dermo {
    pub method: Disease,
    /// The hazard of infection from the water of the bay at large, per year.
    pub infection_from_water: f64,
    /// The hazard added by each of three measures of the reef's own infection, per year.
    pub infection_from_neighbours: f64,
    /// Oysters smaller than this, mm, filter less and so meet fewer parasites.
    pub exposed_height: f32,
    /// The parasite does not divide at this salinity...
    pub least_salinity: f32,
    /// ...and divides at its full rate at this one.
    pub full_salinity: f32,
    /// The share of the way to the heaviest score gained for each unit of net division.
    pub proliferation: f32,
    /// The share of the score lost for each unit of net loss.
    pub regression: f32,
    /// The share of food intake lost at the heaviest score.
    pub slowing: f32,
    /// The daily hazard of death at the heaviest score, in hot water.
    pub lethality: f32,
    /// No oyster dies of Dermo at this temperature...
    pub harmless_temperature: f32,
    /// ...and it is fully lethal at this one.
    pub lethal_temperature: f32,
    pub fixed: FixedToll,
    pub bonamia: Bonamia,
    pub outbreak: Outbreak,
}

/// One day's rates.
#[derive(Clone, Copy, Debug, Default)]
pub struct DermoDay {
    /// The share of the way to the heaviest score that is gained.
    pub rise: f32,
    /// The share of the score that is lost.
    pub fall: f32,
    /// How well the parasite spreads, from 0 to 1.
    pub spread: f32,
    /// The hazard of death, over the cube of the score.
    pub lethality: f32,
}

impl Dermo {
    /// The rates in some water.
    pub fn day(&self, water: &Conditions) -> DermoDay {
        if self.method != Disease::Dermo {
            return DermoDay::default();
        }
        let (t, s) = (water.temperature_c, water.salinity);
        let division =
            0.555 * (0.06931 * (t - 20.0)).exp() * ramp(s, self.least_salinity, self.full_salinity);
        let loss = 0.277 * (0.8153 - 0.08153 * (s / 20.0) * (t.max(10.0) - 10.0)).exp();
        let net = division - loss;
        DermoDay {
            rise: self.proliferation * net.max(0.0),
            fall: self.regression * (-net).max(0.0),
            spread: net.clamp(0.0, 1.0),
            lethality: self.lethality * ramp(t, self.harmless_temperature, self.lethal_temperature)
                / HEAVIEST.powi(3),
        }
    }

    /// The chance that a large, healthy oyster on this reef is infected today.
    fn infection(&self, day: &DermoDay, reef: &Reef, area_m2: f64) -> f32 {
        if day.spread == 0.0 {
            return 0.0;
        }
        let prevalence = ratio(reef.infected, reef.grown);
        let intensity = (ratio(reef.burden, reef.grown) / INFECTIOUS_SCORE).min(1.0);
        let density = (reef.grown / area_m2 / INFECTIOUS_DENSITY).min(1.0);
        let yearly =
            self.infection_from_water + self.infection_from_neighbours * (prevalence + intensity + density);
        share_lost(yearly * f64::from(day.spread / YEAR_D)) as f32
    }
}

/// Returns the share of each entity that Dermo kills today, and leaves the infections of the rest.
///
/// The hazard is `lethality * score^3`. The heaviest infections die first, which lowers a group's
/// mean and variance; both that and the mean cube are worked out for a normal spread of scores.
#[inline(always)]
pub fn kill<S: Simd>(simd: S, lethality: f32, oysters: &mut Block<'_>) -> Lanes<S> {
    let zero = Lanes::splat(simd, 0.0);
    if lethality == 0.0 {
        return zero;
    }
    let infected = load(simd, oysters.infected);
    let (mean, variance) = (load(simd, oysters.burden), load(simd, oysters.burden_variance));
    let square = mean * mean;
    let dying = infected * lanes::share_lost(mean * lethality * fused(variance, 3.0, square));
    *oysters.infected = ((infected - dying) / rest(dying)).to_array();
    *oysters.burden = fused(variance * (square + variance), -3.0 * lethality, mean).max(zero).to_array();
    *oysters.burden_variance =
        fused(mean * variance * variance, -6.0 * lethality, variance).max(zero).to_array();
    dying
}

/// Infects the healthy, and lets every infection grow or wane.
pub struct Sicken<'a> {
    rates: &'a [Rates],
    /// For each patch.
    pub infection: Vec<f32>,
    exposed_g: f32,
    fate: Fate,
}

impl Kernel<0> for Sicken<'_> {
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, patch: usize, oysters: Block<'_>) -> [Lanes<S>; 0] {
        let day = &self.rates[patch].dermo;
        let kept = 1.0 - day.rise - day.fall;
        let mean = fused(load(simd, oysters.burden), kept, HEAVIEST * day.rise);
        let variance = load(simd, oysters.burden_variance) * (kept * kept);

        let before = load(simd, oysters.infected);
        let exposure = (load(simd, oysters.peak_g) * self.exposed_g.recip()).min(Lanes::splat(simd, 1.0));
        let chance = rest(before) * exposure * self.infection[patch];
        let after = before + self.fate.share(chance, oysters.traits);
        // New infections start at a score of zero.
        let old = before / after.max(Lanes::splat(simd, f32::MIN_POSITIVE));
        let variance = old * fused(mean - old * mean, mean, variance);
        let mean = old * mean;
        *oysters.infected = after.to_array();
        *oysters.burden = from_size(mean, NEGLIGIBLE, mean).to_array();
        *oysters.burden_variance = from_size(variance, NEGLIGIBLE, variance).to_array();
        []
    }
}

impl<'a> Sicken<'a> {
    /// None unless there is Dermo.
    pub fn today(species: &Species, bay: &Bay, day: &'a Day, reefs: &Reefs, chance: &Chance) -> Option<Self> {
        let dermo = &species.disease;
        let infection = (day.rates.iter().zip(&reefs.0).zip(&bay.area_m2))
            .map(|((rates, reef), &area_m2)| dermo.infection(&rates.dermo, reef, area_m2));
        (dermo.method == Disease::Dermo).then(|| Self {
            rates: &day.rates,
            infection: infection.collect(),
            exposed_g: species.body.weight_g(dermo.exposed_height),
            fate: chance.fate("infection", day),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oysters::columns::Oyster;
    use crate::oysters::kernel::apply_to_one;
    use crate::species::gulf;

    #[test]
    fn the_parasite_gains_in_warm_salty_water_and_wanes_in_cold_or_fresh() {
        let day = |t, s| gulf().disease.day(&Conditions::of(t, s));
        assert!(day(30.0, 28.0).rise > day(30.0, 15.0).rise && day(30.0, 15.0).rise > day(22.0, 15.0).rise);
        for wanes in [day(10.0, 28.0), day(30.0, 4.0)] {
            assert!(wanes.fall > 0.0 && wanes.rise == 0.0 && wanes.spread == 0.0);
        }
    }

    #[test]
    fn a_group_has_the_mean_and_variance_of_its_members() {
        let (rise, infection, days) = (0.004_f64, 0.01_f64, 200);
        let rates =
            [Rates { dermo: DermoDay { rise: rise as f32, ..DermoDay::default() }, ..Rates::default() }];
        let kernel =
            Sicken { rates: &rates, infection: vec![infection as f32], exposed_g: 0.5, fate: Fate::Expected };
        let group = (0..days).fold(Oyster::NONE, |group, _| apply_to_one(&kernel, group).0);

        // Those infected on each day, and the score that they have reached since.
        let cohorts = (0..days).map(|day| {
            (infection * (1.0 - infection).powi(day), 5.0 * (1.0 - (1.0 - rise).powi(days - 1 - day)))
        });
        let moment = |order| cohorts.clone().map(|(share, score)| share * score.powi(order)).sum::<f64>();
        let mean = moment(1) / moment(0);
        let exact = [moment(0), mean, moment(2) / moment(0) - mean * mean];
        for (ours, exact) in [group.infected, group.burden, group.burden_variance].into_iter().zip(exact) {
            assert!((f64::from(ours) / exact - 1.0).abs() < 1e-4, "{ours} against {exact}");
        }
    }
}
