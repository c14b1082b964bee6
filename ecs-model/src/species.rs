//! The methods and parameters of every process, as a [`Preset`](crate::Preset) gives them.

use bevy_ecs::prelude::*;
use serde::Deserialize;

use crate::fishery::{Harvest, gear::Gears, vessel::Habits};
use crate::management::{Restoration, survey::Patchiness};
use crate::oysters::body::{Body, MARKET_MM, SEED_MM};
use crate::oysters::stocking::Start;
use crate::processes::{
    boxes::Disarticulation,
    crowding::Crowding,
    cultch::Materials,
    dermo::Dermo,
    development::LarvalLife,
    fresh_water::FreshWater,
    growth::Growth,
    low_oxygen::LowOxygen,
    mortality::Mortality,
    predation::Predation,
    recruitment::{Recruiting, Recruitment},
    settlement::Settlement,
    shell::ShellBudget,
    spawning::Spawning,
    swimming::Behaviour,
};
use crate::statistics::services::Valuation;
use crate::year::{Calendar, Hemisphere};

/// An oyster species in one region.
#[derive(Resource, Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Species {
    /// The food in its usual water.
    pub food: Food,
    /// What it settles on.
    pub materials: Materials,
    /// How it is fished and sold.
    pub harvest: Harvest,
    /// What it is fished with.
    pub gear: Gears,
    /// How its vessels decide.
    pub vessels: Habits,
    /// What its spat and seed cost to plant.
    pub restoration: Restoration,
    pub(crate) survey: Patchiness,
    /// How its reefs' services are worked out.
    pub services: Valuation,
    pub(crate) calendar: Calendar,
    pub(crate) body: Body,
    pub(crate) start: Start,
    pub(crate) growth: Growth,
    pub(crate) crowding: Crowding,
    pub(crate) disease: Dermo,
    pub(crate) mortality: Mortality,
    pub(crate) predation: Predation,
    pub(crate) fresh_water: FreshWater,
    pub(crate) low_oxygen: LowOxygen,
    pub(crate) spawning: Spawning,
    pub(crate) larvae: LarvalLife,
    pub(crate) swimming: Behaviour,
    pub(crate) settlement: Settlement,
    pub(crate) recruitment: Recruitment,
    pub(crate) boxes: Disarticulation,
    pub(crate) shell: ShellBudget,
}

impl Species {
    /// The swimming of larvae that are this share of the way to competence.
    pub fn swimming_at(&self, developed: f32) -> spatfall_larval_transport::Swimming {
        self.swimming.at(developed)
    }

    /// Whether its spat come from drifting larvae, and not from a curve.
    pub fn recruits_by_larvae(&self) -> bool {
        self.recruitment.method == Recruiting::Larvae
    }

    /// The same, with this many more competent larvae from outside in each cubic metre.
    pub fn with_more_larvae(mut self, per_m3: f64) -> Self {
        self.larvae.outside_supply += per_m3;
        self
    }

    /// How fast the mud rises, mm/y.
    pub fn siltation_mm_y(&self) -> f64 {
        self.shell.siltation
    }

    /// Whether its year is that of the southern hemisphere.
    pub fn is_southern(&self) -> bool {
        self.calendar.hemisphere == Hemisphere::Southern
    }

    /// The most days for which a larva drifts.
    pub fn larval_life_d(&self) -> f32 {
        self.larvae.longest_life
    }

    /// Whether it spawns at all in water of this temperature and salinity, and how many days later
    /// the larvae then drift.
    pub fn spawns(&self, temperature_c: f32, salinity: f32) -> Option<u32> {
        (self.spawning.readiness(temperature_c, salinity) > 0.0).then_some(self.larvae.brooded_d() as u32)
    }

    /// The weights at which spat become seed, and seed become market oysters.
    pub(crate) fn class_edges_g(&self) -> [f32; 2] {
        [SEED_MM, MARKET_MM].map(|height_mm| self.body.weight_g(height_mm))
    }
}

/// Food and silt, for a scenario that does not give them.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Food {
    /// Chlorophyll a.
    #[serde(rename = "chlorophyll")]
    pub chlorophyll_ug_l: f32,
    /// Suspended matter.
    #[serde(rename = "particulates")]
    pub particulates_mg_l: f32,
    /// Turns a station's turbidity into suspended matter, mg/L.
    pub particulates_per_ntu: f32,
}

/// Whether a process that has one method runs. The preset has checked its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Off,
    #[serde(other)]
    On,
}

impl Method {
    pub fn is_on(self) -> bool {
        self == Self::On
    }

    /// 1 when the process runs, and 0 when it does not.
    pub fn factor(self) -> f32 {
        f32::from(self.is_on())
    }
}

#[cfg(test)]
pub fn gulf() -> Species {
    crate::Preset::bundled("eastern-gulf").unwrap().species().unwrap()
}
