//! Drills, and with them crabs and other predators, which come into a bay with salty water.
//!
//! They build up over a drought, and gather where there are oysters. They take seed most, and find
//! fewer on a tall reef. Each can eat only so much, so a rich reef loses a smaller share than a poor one.

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use crate::bay::Bay;
use crate::curves::{YEAR_D, ramp, share_lost};
use crate::species::{Method, Species};
use crate::statistics::census::Reefs;
use crate::today::{Conditions, Today};

/// How many predators there are, how hard they feed, and on what.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Predation {
    pub method: Method,
    /// The yearly hazard of an oyster of the right size, alone on flat bottom among the most predators.
    pub rate: f32,
    /// The most drills on a square metre. They stand for all the predators.
    pub drills: f64,
    /// Predators do not stay at this salinity...
    pub least_salinity: f32,
    /// ...and are at home at this one.
    pub full_salinity: f32,
    /// The time constant with which their numbers rise, d.
    pub arrival: f64,
    /// The same as they fall.
    pub departure: f64,
    /// The share of them that stay on ground with no oysters.
    pub resident_share: f64,
    /// The oyster tissue that draws half of the rest, g/m2.
    pub gathering_prey: f64,
    /// The oyster tissue that halves each oyster's risk, g/m2.
    pub satiating_prey: f64,
    /// They do not feed at this temperature...
    pub least_temperature: f32,
    /// ...and feed fully at this one.
    pub full_temperature: f32,
    /// The height over which oysters are mostly too large for them, mm.
    pub prey_height: f32,
    /// The height under which spat are mostly passed over, mm.
    pub least_prey_height: f32,
    /// The share of the risk that the tallest reef removes.
    pub refuge: f64,
    /// The relief that gives half that refuge, m.
    pub refuge_relief: f64,
    /// The standard deviation of the logarithm of the rate between years.
    pub year_to_year: f32,
}

impl Predation {
    /// The daily hazard of an oyster of the right size, alone on flat bottom among the most predators.
    pub fn hazard(&self, water: &Conditions) -> f32 {
        self.method.factor() * self.rate / YEAR_D
            * ramp(water.temperature_c, self.least_temperature, self.full_temperature)
    }

    /// How well a salinity suits them, from 0 to 1.
    pub fn habitat(&self, salinity: f32) -> f32 {
        self.method.factor() * ramp(salinity, self.least_salinity, self.full_salinity)
    }

    /// The share of the most predators that some prey would draw in time, in the best water.
    fn drawn(&self, prey_g_m2: f64) -> f64 {
        self.resident_share + (1.0 - self.resident_share) * prey_g_m2 / (prey_g_m2 + self.gathering_prey)
    }

    /// The share of their hazard that is left by a reef's relief, and by its other oysters (Holling 1959).
    fn exposure(&self, relief_m: f64, prey_g_m2: f64) -> f64 {
        (1.0 - self.refuge * relief_m / (relief_m + self.refuge_relief))
            / (1.0 + prey_g_m2 / self.satiating_prey)
    }
}

/// The predators on one patch.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Pack {
    /// As a share of the most.
    pub present: f64,
    /// The share of [`Predation::hazard`] that the patch's oysters meet today.
    pub exposure: f32,
}

/// Each patch's predators.
#[derive(Resource, Clone, Debug, Serialize, Deserialize)]
pub struct Predators(pub Vec<Pack>);

/// Moves each patch's predators towards what its water and its oysters can hold. They start at that.
pub fn gather(
    (species, bay, today): (Res<Species>, Res<Bay>, Res<Today>),
    reefs: Res<Reefs>,
    mut predators: ResMut<Predators>,
) {
    let (predation, kg_per_g) = (&species.predation, species.body.shell_kg(1.0));
    let pace = |days: f64| if today.number == 0 { 1.0 } else { share_lost(days.recip()) };
    let (rising, falling) = (pace(predation.arrival), pace(predation.departure));
    for (patch, (pack, reef)) in predators.0.iter_mut().zip(&reefs.0).enumerate() {
        let prey_g_m2 = reef.live_kg / (kg_per_g * bay.area_m2[patch]);
        let lack = f64::from(today.rates[patch].predator_habitat) * predation.drawn(prey_g_m2) - pack.present;
        pack.present += lack * if lack > 0.0 { rising } else { falling };
        pack.exposure = (pack.present * predation.exposure(reef.relief_m, prey_g_m2)) as f32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::species::gulf;

    #[test]
    fn predators_need_warm_salty_water() {
        let predation = gulf().predation;
        let hazard = |t| predation.hazard(&Conditions::of(t, 30.0));
        assert_eq!([hazard(8.0), hazard(30.0)], [0.0, predation.rate / 365.25]);
        assert_eq!([predation.habitat(0.0), predation.habitat(40.0)], [0.0, 1.0]);
    }

    #[test]
    fn relief_and_other_oysters_shelter_from_them() {
        let predation = gulf().predation;
        assert_eq!(predation.exposure(0.0, 0.0), 1.0);
        assert!(
            (predation.exposure(predation.refuge_relief, 0.0) - (1.0 - predation.refuge / 2.0)).abs() < 1e-12
        );
        assert_eq!(predation.exposure(0.0, predation.satiating_prey), 0.5);
    }
}
