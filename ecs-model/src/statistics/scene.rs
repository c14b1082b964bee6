//! What an animation shows of one replicate on one date.

use bevy_ecs::prelude::*;
use jiff::civil::Date;
use rand::RngExt;
use serde::{Deserialize, Serialize};
use spatfall_environment::Luck;

use super::census::Reefs;
use super::report::size_frequencies;
use super::tallies::Tallies;
use crate::bay::{Bay, Site};
use crate::chance::Chance;
use crate::management::{Actions, manager::Manager};
use crate::oysters::kernel::Oysters;
use crate::processes::{
    cultch::Cultch,
    larvae::{self, Larvae},
};
use crate::setup::{Material, Plan, Setup};
use crate::species::Species;

/// The width and height of the bottom that a close-up shows, m.
pub const WINDOW_M: [f64; 2] = [1.0, 0.7];

/// The bay as a day begins.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scene {
    /// That day.
    pub date: Date,
    /// Where each larva entity is, in local metres.
    pub larvae_at: Vec<[f32; 2]>,
    /// For each plan.
    pub plans: Vec<Sight>,
}

/// One plan's part of a scene.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sight {
    /// Each patch's market oysters, kilograms of exposed cultch, and days fished since the last report.
    pub patches: Vec<[f32; 3]>,
    /// The larvae that each entity stands for.
    pub larvae: Vec<f32>,
    /// The areas that a rule closes.
    pub closed: Vec<usize>,
    /// None if the bay has no reef.
    pub close_up: Option<CloseUp>,
}

/// What lies in a window of [`WINDOW_M`] on one patch.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CloseUp {
    /// The area that it was chosen from.
    pub area: usize,
    /// For each entity: its identity; and its oysters in the window, their height in mm and their share with Dermo.
    pub oysters: Vec<(u32, [f32; 3])>,
    /// Boxes.
    pub boxes: f64,
    /// Exposed shell, and exposed rock or concrete.
    pub cultch_kg: [f64; 2],
    /// The oysters landed from it since the last report.
    pub harvested: f64,
}

/// What is to be pictured.
pub struct Shot {
    pub date: Date,
    /// The rows of the larva entities that are in the water.
    pub slots: Vec<usize>,
    /// The area of the close-up, and its patch.
    pub focus: Option<(usize, usize)>,
}

/// The largest patch of the area that the scenario names, or else of the plan's first planting, or else of the bay.
pub fn focus(setup: &Setup, plan: &Plan) -> Option<(usize, usize)> {
    let area = setup.close_up.or(plan.plantings.first().map(|planting| planting.area)).unwrap_or(0);
    let size = |&&patch: &&usize| {
        (area > 0 || setup.patches[patch].stock.is_some(), setup.patches[patch].area_m2 as u64)
    };
    let patch = *setup.areas[area].patches.iter().rev().max_by_key(size)?;
    Some((if area == 0 { setup.patches[patch].home } else { area }, patch))
}

/// Pictures one plan, before its tallies are started afresh.
pub fn take(
    InRef(shot): InRef<Shot>,
    (species, bay, reefs, tallies): (Res<Species>, Res<Bay>, Res<Reefs>, Res<Tallies>),
    (manager, actions, chance): (Res<Manager>, Res<Actions>, Res<Chance>),
    (mut swarm, cultch): (Query<&'static mut Larvae>, Query<(&Site, &Cultch)>),
    mut oysters: Oysters,
) -> Sight {
    let sizes = size_frequencies(&species, &mut oysters, [75.0].into_iter());
    let of_patch = |patch: usize| {
        [sizes[patch].get(1).copied().unwrap_or(0.0), reefs.0[patch].cultch_kg, tallies.turnover[patch].trips]
            .map(|total| total as f32)
    };
    let close_up = shot.focus.map(|(area, patch)| {
        let share = WINDOW_M[0] * WINDOW_M[1] / bay.area_m2[patch];
        let (columns, runs) = oysters.table();
        let shown = runs[patch].living(&columns).into_iter().filter_map(|oyster| {
            let lies_in_it = || Luck::new(oyster.identity.into(), 0).random::<f64>() < share;
            let count =
                if chance.single_oysters { f32::from(lies_in_it()) } else { oyster.count * share as f32 };
            (count > 1e-3)
                .then(|| (oyster.identity, [count, species.body.height_mm(oyster.peak_g), oyster.infected]))
        });
        let mut cultch_kg = [0.0; 2];
        for (_, cultch) in cultch.iter().filter(|(site, _)| site.0 == patch) {
            cultch_kg[usize::from(matches!(cultch.material, Material::Limestone | Material::Concrete))] +=
                share * cultch.exposed_kg;
        }
        let (boxes, harvested) = (share * reefs.0[patch].boxes, share * tallies.turnover[patch].harvested);
        CloseUp { area, oysters: shown.collect(), boxes, cultch_kg, harvested }
    });
    let counts = larvae::slots(&mut swarm);
    Sight {
        patches: (0..bay.patches()).map(of_patch).collect(),
        larvae: shot.slots.iter().map(|&slot| counts[slot].0 as f32).collect(),
        closed: manager.closed_areas(&actions.0.rules, shot.date),
        close_up,
    }
}
