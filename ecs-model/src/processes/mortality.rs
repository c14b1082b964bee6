//! Death from every cause but harvest, as competing hazards. The dead leave their shell.

use bevy_ecs::{prelude::*, system::SystemParam};
use fearless_simd::prelude::*;
use serde::Deserialize;

use super::boxes::Boxes;
use super::dermo;
use super::monthly_deaths::{Lorenzen, SeasonalDeaths};
use super::predation::Predators;
use super::shell::LooseShell;
use crate::bay::Site;
use crate::chance::Chance;
use crate::curves::YEAR_D;
use crate::ledger::{Bookkeeper, Flow, Ledger};
use crate::oysters::ahead::fetch_ahead;
use crate::oysters::body::PowerLaw;
use crate::oysters::columns::{Columns, LEAST_COUNT};
use crate::oysters::kernel::{Notes, Pass};
use crate::oysters::lanes::{Fate, Lanes, from_size, fused, load, log2, rest, share_lost};
use crate::oysters::traits::Traits;
use crate::species::Species;
use crate::statistics::tallies::{Cause, Tallies};
use crate::today::{Day, Rates};

/// Keeps a share of nothing at zero.
const TINY: f32 = 1e-20;

/// How oysters die of no cause in particular. All but the first act once a month.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Dying {
    SizeAndAge,
    Constant,
    Stages,
    Lorenzen,
    Seasonal,
    Off,
}

/// Death by size, age and starvation, and the other methods' coefficients.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mortality {
    pub method: Dying,
    /// The yearly hazard of every oyster.
    pub adult_rate: f32,
    /// The further yearly hazard of the smallest spat.
    pub spat_rate: f32,
    /// The height at which half of that is left, mm.
    pub spat_height: f32,
    /// The further yearly hazard at `old_age`. It rises with the fourth power of age.
    pub old_age_rate: f32,
    /// Years.
    pub old_age: f32,
    /// An oyster starves when its tissue is under this share of its greatest weight.
    pub starving_condition: f32,
    /// The daily hazard of a starving oyster.
    pub starving_rate: f32,
    pub lorenzen: Lorenzen,
    pub seasonal: SeasonalDeaths,
}

/// Takes the day's dead. Sums them; those of predators, Dermo, stress and starvation; the boxes' number,
/// weight and surface; and the weight of those too small to be boxes.
pub struct Die<'a> {
    rates: &'a [Rates],
    /// For each patch, the share of the predators' hazard that it meets.
    pub exposure: Vec<f32>,
    mortality: &'a Mortality,
    per_day: f32,
    starving_rate: f32,
    pub today: f32,
    spat_g: f32,
    prey_g: f32,
    least_prey_g: f32,
    box_g: f32,
    surface: PowerLaw,
    fate: Fate,
}

impl<'a> Die<'a> {
    fn new(species: &'a Species, day: &'a Day, exposure: Vec<f32>, fate: Fate) -> Self {
        let Species { body, mortality, predation, .. } = species;
        let by_size = f32::from(mortality.method == Dying::SizeAndAge);
        Self {
            rates: &day.rates,
            exposure,
            mortality,
            per_day: by_size / YEAR_D,
            starving_rate: by_size * mortality.starving_rate,
            today: day.number as f32,
            spat_g: body.weight_g(mortality.spat_height),
            prey_g: body.weight_g(predation.prey_height),
            least_prey_g: body.weight_g(predation.least_prey_height).max(TINY),
            box_g: body.weight_g(species.boxes.least_height),
            surface: body.surface_law(),
            fate,
        }
    }

    /// None if nothing kills today.
    pub fn today(species: &'a Species, day: &'a Day, predators: &Predators, chance: &Chance) -> Option<Self> {
        let harms = |rates: &Rates| {
            rates.predation + rates.fresh_water + rates.low_oxygen + rates.dermo.lethality > 0.0
        };
        let exposure = predators.0.iter().map(|pack| pack.exposure);
        (species.mortality.method == Dying::SizeAndAge || day.rates.iter().any(harms))
            .then(|| Self::new(species, day, exposure.collect(), chance.fate("death", day)))
    }
}

impl Pass<9> for Die<'_> {
    #[inline(always)]
    fn over<S: Simd>(
        &self,
        simd: S,
        patch: usize,
        tile: &mut Columns<'_>,
        notes: &mut Notes<S>,
        sums: &mut [Lanes<S>; 9],
    ) {
        let (rates, m, zero) = (&self.rates[patch], self.mortality, Lanes::splat(simd, 0.0));
        let stress = rates.fresh_water + rates.low_oxygen;
        let (of_all, hunting) =
            (m.adult_rate * self.per_day + stress, rates.predation * self.exposure[patch] * self.prey_g);
        let (of_spat, of_old) = (m.spat_rate * self.spat_g * self.per_day, m.old_age_rate * self.per_day);
        let per_old_age = (m.old_age * YEAR_D).recip();
        for (peak, [.., surface]) in tile.peak_g.iter().zip(&mut *notes) {
            *surface = log2(load(simd, peak));
        }
        for (block, [hazard, predators, starvation, by_others, ..]) in notes.iter_mut().enumerate() {
            let oysters = tile.block(block);
            fetch_ahead(simd, oysters.traits);
            let peak = load(simd, oysters.peak_g);
            let age = (Lanes::splat(simd, self.today) - Traits::vigour_and_day(simd, oysters.traits)[1])
                * per_old_age;
            let square = age * age;
            let background =
                Lanes::splat(simd, of_spat) / (peak + self.spat_g) + fused(square * square, of_old, of_all);
            *predators = peak * hunting / ((peak + self.prey_g) * (peak + self.least_prey_g));
            let starving = load(simd, oysters.tissue_g).simd_lt(peak * m.starving_condition);
            *starvation = starving.select(Lanes::splat(simd, self.starving_rate), zero);
            *hazard = background + *predators + *starvation;
            *by_others = share_lost(*hazard);
        }
        for (block, [.., by_others, by_dermo, _]) in notes.iter_mut().enumerate() {
            *by_dermo = rest(*by_others) * dermo::kill(simd, rates.dermo.lethality, &mut tile.block(block));
        }
        for [.., surface] in &mut *notes {
            *surface = self.surface.of_log2(*surface);
        }
        for (block, &[hazard, predators, starvation, by_others, by_dermo, surface_m2]) in
            notes.iter().enumerate()
        {
            let oysters = tile.block(block);
            for column in [&*oysters.infected, &*oysters.burden, &*oysters.burden_variance] {
                fetch_ahead(simd, column);
            }
            let (count, peak) = (load(simd, oysters.count), load(simd, oysters.peak_g));
            let chance = by_others + by_dermo;
            let left = count - count * self.fate.share(chance, oysters.traits);
            let left = from_size(left, LEAST_COUNT, left);
            *oysters.count = left.to_array();

            let dead = count - left;
            let of_dermo = dead * by_dermo / (chance + TINY);
            let per_hazard = (dead - of_dermo) / (hazard + TINY);
            let boxes = from_size(peak, self.box_g, dead);
            *sums = [
                sums[0] + dead,
                fused(per_hazard, predators, sums[1]),
                sums[2] + of_dermo,
                fused(per_hazard, stress, sums[3]),
                fused(per_hazard, starvation, sums[4]),
                sums[5] + boxes,
                fused(boxes, peak, sums[6]),
                fused(boxes, surface_m2, sums[7]),
                fused(dead - boxes, peak, sums[8]),
            ];
        }
    }
}

/// Where the dead go.
#[derive(SystemParam)]
pub struct Remains<'w, 's> {
    pub boxes: Query<'w, 's, (&'static Site, &'static mut Boxes)>,
    pub loose: ResMut<'w, LooseShell>,
    pub tallies: ResMut<'w, Tallies>,
    pub keeper: ResMut<'w, Bookkeeper>,
}

/// Enters each patch's sums. The larger dead become boxes, and the smaller loose shell.
pub fn enter(species: &Species, today: &Day, sums: impl Fn(usize) -> [f64; 9], remains: &mut Remains) {
    let (loose, turnover) = (&mut remains.loose.0, &mut remains.tallies.turnover);
    let mut all_dead = 0.0;
    for (&Site(patch), mut boxes) in &mut remains.boxes {
        let [dead, predators, dermo, stress, starvation, count, boxes_g, surface_m2, small_g] = sums(patch);
        boxes.add(Boxes { count, shell_kg: species.body.shell_kg(boxes_g), surface_m2 });
        loose[patch] += species.body.shell_kg(small_g);
        let died = &mut turnover[patch].died;
        died[Cause::Background as usize] += (dead - predators - dermo - stress - starvation).max(0.0);
        died[Cause::Predators as usize] += predators;
        died[Cause::Dermo as usize] += dermo;
        if stress > 0.0 {
            let Rates { fresh_water, low_oxygen, .. } = today.rates[patch];
            died[Cause::FreshWater as usize] += stress * f64::from(fresh_water / (fresh_water + low_oxygen));
            died[Cause::LowOxygen as usize] += stress * f64::from(low_oxygen / (fresh_water + low_oxygen));
        }
        died[Cause::Starvation as usize] += starvation;
        all_dead += dead;
    }
    remains.keeper.lose(Ledger::Oysters, Flow::Died, all_dead);
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use spatfall_environment::Luck;

    use super::*;
    use crate::oysters::columns::Oyster;
    use crate::oysters::kernel::apply_to_one;
    use crate::oysters::stocking::oyster_of;
    use crate::processes::dermo::DermoDay;
    use crate::species::gulf;

    #[test]
    fn the_kernel_is_the_plain_equation() {
        let (species, mut luck) = (gulf(), Luck::new(1, 0));
        let m = &species.mortality;
        for _ in 0..500 {
            let (height_mm, age_y): (f32, f32) =
                (luck.random_range(2.0..150.0), luck.random_range(0.0..15.0));
            let (condition, score): (f32, f32) = (luck.random_range(0.2..1.0), luck.random_range(0.0..5.0));
            let mut oyster = oyster_of(&species, height_mm, age_y * 365.25);
            oyster = Oyster { tissue_g: oyster.peak_g * condition, infected: 0.6, burden: score, ..oyster };
            let dermo = DermoDay { lethality: 2e-4, ..DermoDay::default() };
            let rates = Rates { predation: 0.02, fresh_water: 0.003, dermo, ..Rates::default() };
            let day = Day { rates: vec![rates], ..Day::default() };
            let (after, sums) = apply_to_one(&Die::new(&species, &day, vec![0.5], Fate::Expected), oyster);

            let smallness =
                |half_mm: f32| 1.0 / (1.0 + (height_mm / half_mm).powf(species.body.weight_exponent));
            let yearly = m.adult_rate
                + m.spat_rate * smallness(m.spat_height)
                + m.old_age_rate * (age_y / m.old_age).powi(4);
            let predators = 0.02
                * 0.5
                * smallness(species.predation.prey_height)
                * (1.0 - smallness(species.predation.least_prey_height));
            let starvation = if condition < m.starving_condition { m.starving_rate } else { 0.0 };
            let hazard = yearly / 365.25 + predators + starvation + 0.003;
            let (healthy, sick) = (0.4 * (-hazard).exp(), 0.6 * (-hazard - 2e-4 * score.powi(3)).exp());
            assert!((after.count - (healthy + sick)).abs() < 2e-5, "{oyster:?}");
            assert!((after.infected - sick / (healthy + sick)).abs() < 1e-6);
            assert!((sums[1] - (1.0 - (-hazard).exp()) * predators / hazard).abs() < 2e-6);
            assert_eq!(sums[5] > 0.0, height_mm >= species.boxes.least_height);
        }
    }
}
