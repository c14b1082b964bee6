//! Recruits in proportion to the bay's spawners and a patch's dead shell, less its crowding (Pine et al. 2015).
//!
//! Each term is a share of its value on an unfished reef. The paper's shell is an index of recent deaths;
//! here it is the effective surface of boxes and cultch, so that a planting counts.

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};
use spatfall_assessment::apalachicola::{parameters::Parameters, processes as apalachicola};
use spatfall_assessment::delaware::processes::{self as delaware, lasting};

use super::monthly_shell::{bed, loose_esa_m2};
use super::recruitment::Recruiting;
use crate::curves::ratio;
use crate::oysters::kernel::Oysters;
use crate::setup::Material;
use crate::species::Species;
use crate::statistics::census::Reef;
use crate::today::Today;

/// An unfished recruit is followed for this many months.
const LIFE_MONTHS: u32 = 1200;

/// The shape of the curve.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpawnersAndShell {
    /// How many times more recruits an unfished reef would get if it were not crowded.
    compensation: f64,
    /// The power of the spawners.
    exponent: f64,
}

/// A square metre of unfished reef, of average oysters with no disease.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Unfished {
    squares_mm2: f64,
    cubes_mm3: f64,
    dead_esa_m2: f64,
}

/// The oysters as the month began.
#[derive(Resource, Clone, Debug, Default, Serialize, Deserialize)]
pub struct Opening {
    /// For each patch, the sum of their squared heights.
    squares_mm2: Vec<f64>,
    /// For the bay, the sum of their cubed heights.
    cubes_mm3: f64,
}

/// Measures the oysters before the month's deaths.
pub fn measure(species: Res<Species>, today: Res<Today>, mut oysters: Oysters, mut opening: ResMut<Opening>) {
    if species.recruitment.method != Recruiting::SpawnersAndShell || today.date.day() != 1 {
        return;
    }
    *opening = Opening { squares_mm2: vec![0.0; today.rates.len()], cubes_mm3: 0.0 };
    oysters.look(|patch, oyster| {
        let (count, height_mm) = (f64::from(oyster.count), species.body.measure_mm(oyster.peak_g));
        opening.squares_mm2[patch] += count * height_mm.powi(2);
        opening.cubes_mm3 += count * height_mm.powi(3);
    });
}

impl Unfished {
    pub fn of(species: &Species) -> Self {
        let (curve, traits) = (species.growth.von_bertalanffy.bed(), species.materials.get(Material::Shell));
        let shell = bed(species, traits);
        let [box_months, cultch_months] = [shell.box_half_life_months, shell.cultch_half_life_months]
            .map(|half_life| 1.0 / (1.0 - lasting(half_life)));
        let (mut reef, mut alive) = (Self::default(), species.recruitment.rate / 12.0);
        for age in 1..=LIFE_MONTHS {
            let height_mm = curve.length_mm(age.into()).max(species.settlement.height.into());
            reef.squares_mm2 += alive * height_mm.powi(2);
            reef.cubes_mm3 += alive * height_mm.powi(3);
            let dead = alive * -(-species.mortality.lorenzen.hazard(height_mm)).exp_m1();
            let surface_m2 = delaware::surface_m2(height_mm);
            let shell_kg = species.body.shell_kg(species.body.weight_g(height_mm as f32).into());
            reef.dead_esa_m2 += dead
                * match height_mm >= f64::from(species.boxes.least_height) {
                    true => {
                        shell.box_surface(surface_m2) * box_months
                            + loose_esa_m2(&shell, surface_m2) * cultch_months
                    }
                    false => traits.surface * shell_kg * cultch_months,
                };
            alive -= dead;
        }
        reef
    }

    /// Each patch's recruits in a northern month.
    pub fn recruits(
        &self,
        species: &Species,
        month: i8,
        habitat_m2: &[f64],
        reefs: &[Reef],
        opening: &Opening,
    ) -> Vec<f64> {
        let (usual, per_month) = (Parameters::default(), species.recruitment.rate / 12.0);
        let SpawnersAndShell { compensation, exponent } = species.recruitment.spawners_and_shell;
        let curve = apalachicola::Recruitment::Ricker {
            l0: ratio(per_month * compensation, self.dead_esa_m2),
            beta: exponent,
            unfished_spawners: 1.0,
            k_density: ratio(compensation.ln(), self.squares_mm2),
        };
        let season = apalachicola::settlement_season(usual.settlement_peak, usual.settlement_spread)
            [month as usize - 1];
        let spawners = ratio(opening.cubes_mm3, self.cubes_mm3 * habitat_m2.iter().sum::<f64>());
        (habitat_m2.iter().zip(reefs).zip(&opening.squares_mm2))
            .map(|((&area_m2, reef), &squares_mm2)| {
                let [crowding, shell] = [squares_mm2, reef.dead_esa_m2].map(|total| ratio(total, area_m2));
                season * area_m2 * curve.recruits(spawners, crowding, shell)
            })
            .collect()
    }
}
