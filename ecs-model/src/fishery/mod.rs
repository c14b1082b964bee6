//! Fishing. `docs/fleet.md` has the equations.
//!
//! Each day a `vessel` chooses among the `grounds`, and works one with its `gear`. A `trip` is
//! counted against that ground's oysters, and the day's `landing` then takes them from the entities.

pub mod day;
pub mod gear;
pub mod grounds;
mod landing;
pub mod monthly;
pub mod observed;
mod plots;
pub mod removal;
pub mod trip;
pub mod vessel;

use bevy_ecs::prelude::*;
use serde::Deserialize;

use crate::setup::Fleet;

/// The litres in a Louisiana sack.
pub const SACK_L: f64 = 52.858_6;

/// The fleet. A world without one has no such resource.
#[derive(Resource)]
pub struct Fishery(pub Fleet);

/// How the catch is taken. All but the first are in `monthly.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fishing {
    /// By vessels that choose their grounds each day.
    Vessels,
    /// As a share of the legal oysters in each open month.
    Share,
    /// The same, with a share of the seed and of the cultch.
    SackAndSeed,
    /// As a number of legal oysters in a year.
    Quota,
}

/// The usual rules and prices of the region.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Harvest {
    /// How the catch is taken.
    pub method: Fishing,
    /// The share of the legal oysters that is taken in an open month.
    pub(crate) share: f64,
    /// The same for seed and cultch.
    pub(crate) seed_share: f64,
    /// Oysters in a year.
    pub(crate) quota: f64,
    /// The greatest share that a quota takes in a month.
    pub(crate) most_share: f64,
    /// How far above the size limit 95% are taken, where half are taken at it, mm.
    pub(crate) selectivity_width: f64,
    /// Legal oysters in a litre, for limits and prices that are given by volume.
    pub oysters_per_litre: f64,
    /// The least legal height, mm.
    pub size_limit: f64,
    /// Dollars for one oyster at the dock.
    pub price: f64,
    /// Dollars for a cubic metre of seed with its cultch.
    pub seed_price: f64,
    /// The days in an open week on which a vessel can sail.
    pub days_per_week: f64,
    /// Grams of wet meat for each gram of dry tissue.
    pub meat_per_tissue: f64,
}

impl Harvest {
    /// The sacks that hold this many legal oysters.
    pub(crate) fn sacks(&self, oysters: f64) -> f64 {
        oysters / (self.oysters_per_litre * SACK_L)
    }
}

impl Harvest {
    /// The wet meat of oysters whose greatest weights come to this.
    pub fn meat_kg(&self, tissue_g: f64) -> f64 {
        1e-3 * tissue_g * self.meat_per_tissue
    }
}
