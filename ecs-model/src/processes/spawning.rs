//! Maturity, sex change, spawning and fertilisation.
//!
//! Eggs follow the weight of mature females. The gonad of the energy budget is not used for this,
//! because its output falls in old oysters, which in life spawn the most.

use bevy_ecs::prelude::*;
use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use crate::bay::Bay;
use crate::chance::Chance;
use crate::curves::{ramp, ratio};
use crate::oysters::columns::Block;
use crate::oysters::kernel::{Kernel, Oysters};
use crate::oysters::lanes::{Fate, Lanes, from_size, load, rest};
use crate::oysters::traits::Traits;
use crate::species::{Method, Species};
use crate::today::{Rates, Today};

/// Who spawns, when, and with what success.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spawning {
    pub method: Method,
    /// The height at maturity, mm.
    pub mature_height: f32,
    /// The share that first mature as females.
    pub female_at_first: f32,
    /// The height from which males may change sex, mm.
    pub sex_change_height: f32,
    /// The share of those males that do so each winter.
    pub sex_change: f32,
    /// Nothing spawns at this temperature...
    pub least_temperature: f32,
    /// ...and spawning is at its height at this one.
    pub full_temperature: f32,
    /// Nothing spawns at this salinity...
    pub least_salinity: f32,
    /// ...and salinity is no hindrance at this one.
    pub full_salinity: f32,
    /// Eggs from a gram of female in a day, at the height of the season.
    pub fecundity: f64,
    /// The mature males on a square metre that fertilise half the eggs.
    pub half_fertilising_males: f64,
}

impl Spawning {
    /// How fit some water is for spawning, from 0 to 1.
    pub fn readiness(&self, temperature_c: f32, salinity: f32) -> f32 {
        self.method.factor()
            * ramp(temperature_c, self.least_temperature, self.full_temperature)
            * ramp(salinity, self.least_salinity, self.full_salinity)
    }

    /// The share of eggs that are fertilised. Sperm are soon diluted, so it fails in a sparse stock.
    pub fn fertilised(&self, males_per_m2: f64) -> f64 {
        ratio(males_per_m2, males_per_m2 + self.half_fertilising_males)
    }

    /// The share that are female, this long after they became large enough to change.
    pub fn female_share(&self, years: f32) -> f32 {
        1.0 - (1.0 - self.female_at_first) * (1.0 - self.sex_change).powf(years)
    }
}

/// For each patch, the eggs fertilised since its reach's last release of larvae.
#[derive(Resource, Clone, Serialize, Deserialize)]
pub struct Eggs(pub Vec<f64>);

struct ChangeSex {
    least_g: f32,
    share: f32,
    fate: Fate,
}

impl Kernel<0> for ChangeSex {
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, _: usize, oysters: Block<'_>) -> [Lanes<S>; 0] {
        let female = Traits::females(simd, oysters.traits);
        let chance = from_size(load(simd, oysters.peak_g), self.least_g, rest(female) * self.share);
        let female = (female + self.fate.share(chance, oysters.traits)).to_array();
        oysters.traits.iter_mut().zip(female).for_each(|(traits, female)| traits.female = female);
        []
    }
}

/// Turns some of the large males into females, once a year between the seasons.
pub fn change_sex(species: Res<Species>, today: Res<Today>, chance: Res<Chance>, mut oysters: Oysters) {
    if species.calendar.ends(12, today.date) {
        oysters.sweep(&ChangeSex {
            least_g: species.body.weight_g(species.spawning.sex_change_height),
            share: species.spawning.sex_change,
            fate: chance.fate("sex change", &today),
        });
    }
}

/// Sums the weight of mature females and the number of mature males.
struct Spawners<'a> {
    rates: &'a [Rates],
    mature_g: f32,
}

impl Kernel<2> for Spawners<'_> {
    fn skips(&self, patch: usize) -> bool {
        self.rates[patch].spawning == 0.0
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, _: usize, oysters: Block<'_>) -> [Lanes<S>; 2] {
        let mature = from_size(load(simd, oysters.peak_g), self.mature_g, load(simd, oysters.count));
        let females = mature * Traits::females(simd, oysters.traits);
        [females * load(simd, oysters.tissue_g), mature - females]
    }
}

/// Adds each patch's fertilised eggs to its store.
pub fn spawn(
    species: Res<Species>,
    bay: Res<Bay>,
    today: Res<Today>,
    mut oysters: Oysters,
    mut eggs: ResMut<Eggs>,
) {
    if today.rates.iter().all(|rates| rates.spawning == 0.0) {
        return;
    }
    let spawning = &species.spawning;
    let spawners = oysters
        .sweep(&Spawners { rates: &today.rates, mature_g: species.body.weight_g(spawning.mature_height) });
    for (patch, [females_g, males]) in spawners.into_iter().enumerate() {
        let shed = spawning.fecundity * females_g * f64::from(today.rates[patch].spawning);
        eggs.0[patch] += shed * spawning.fertilised(males / bay.area_m2[patch]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oysters::columns::Oyster;
    use crate::oysters::kernel::apply_to_one;

    #[test]
    fn only_large_males_change_sex() {
        let kernel = ChangeSex { least_g: 0.5, share: 0.5, fate: Fate::Expected };
        let female = |peak_g| apply_to_one(&kernel, Oyster { peak_g, female: 0.2, ..Oyster::NONE }).0.female;
        assert_eq!([female(0.4), female(0.6)], [0.2, 0.6]);
    }

    #[test]
    fn only_mature_oysters_spawn() {
        let group = |peak_g| Oyster { count: 100.0, female: 0.25, tissue_g: 0.5, peak_g, ..Oyster::NONE };
        assert_eq!(apply_to_one(&Spawners { rates: &[], mature_g: 0.8 }, group(1.0)).1, [12.5, 75.0]);
        assert_eq!(apply_to_one(&Spawners { rates: &[], mature_g: 0.8 }, group(0.7)).1, [0.0, 0.0]);
    }
}
