//! The shell budget: dead shell joins the cultch, which dissolves, fouls and sinks into the mud.

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::cultch::{Cultch, Fall};
use crate::bay::{Bay, Site};
use crate::curves::{YEAR_D, daily_share, ratio, share_lost};
use crate::ledger::{Bookkeeper, Flow, Ledger};
use crate::setup::Material;
use crate::species::Species;
use crate::statistics::census::Reefs;

/// How shell wears away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Wear {
    Budget,
    Monthly,
    Off,
}

/// How cultch is lost. Each material has its own rate of dissolution.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ShellBudget {
    pub method: Wear,
    /// The depth of the exposed layer, mm, which is also its litres on a square metre.
    pub exposed_layer: f64,
    /// Dissolution in the base, as a share of that in the exposed layer.
    pub base_dissolution: f64,
    /// The yearly rate at which exposed cultch on flat bottom is buried.
    pub burial: f64,
    /// The relief at which that rate is halved, m.
    pub burial_relief: f64,
    /// How fast the mud rises round the base, or the base sinks into it, mm/y.
    pub siltation: f64,
    /// How fast waves and gear bring up a base that has no exposed layer on it, mm/y.
    pub uncovering: f64,
    /// The share of planted material that sinks into the mud or misses the plot.
    pub planting_loss: f64,
    /// Days until planted material has lost half its freshness.
    pub freshness_half_life: f64,
    /// The share of the oysters under newly planted material that die.
    pub smothering: f64,
}

impl ShellBudget {
    /// The yearly rate of burial on a reef of this relief.
    fn burial_at(&self, relief_m: f64) -> f64 {
        self.burial / (1.0 + (relief_m / self.burial_relief).powi(2))
    }
}

/// For each patch, the kilograms of shell that came loose today.
#[derive(Resource, Clone, Serialize, Deserialize)]
pub struct LooseShell(pub Vec<f64>);

/// Adds the day's loose shell to the cultch, and takes the day's losses.
pub fn weather(
    species: Res<Species>,
    bay: Res<Bay>,
    reefs: Res<Reefs>,
    mut loose: ResMut<LooseShell>,
    mut cultch: Query<(&Site, &mut Cultch)>,
    mut keeper: ResMut<Bookkeeper>,
) {
    let Species { shell: budget, materials, .. } = &*species;
    let fouling = daily_share(budget.freshness_half_life);
    if budget.method == Wear::Monthly {
        // `monthly_shell.rs` takes the losses.
        for (&Site(patch), mut cultch) in &mut cultch {
            cultch.fresh_kg *= 1.0 - fouling;
            if cultch.material == Material::Shell {
                let kg = std::mem::take(&mut loose.0[patch]);
                cultch.blend(kg, materials.get(Material::Shell).surface);
                cultch.exposed_kg += kg;
            }
        }
        return;
    }
    let years = f64::from(f32::from(budget.method == Wear::Budget) / YEAR_D);
    let (mut exposed_l, mut base_l) = (vec![0.0; bay.patches()], vec![0.0; bay.patches()]);
    for (&Site(patch), cultch) in &cultch {
        exposed_l[patch] += materials.get(cultch.material).litres(cultch.exposed_kg);
        base_l[patch] += materials.get(cultch.material).litres(cultch.base_kg);
    }
    let (mut dissolved_kg, mut buried_kg) = (0.0, 0.0);
    for (&Site(patch), mut cultch) in &mut cultch {
        let cultch = cultch.bypass_change_detection();
        let dissolving = materials.get(cultch.material).dissolution * years;
        let burying = budget.burial_at(reefs.0[patch].relief_m) * years;
        let lost = share_lost(dissolving + burying);
        let lost_kg = cultch.exposed_kg * lost;
        cultch.exposed_kg -= lost_kg;
        cultch.fresh_kg *= (1.0 - lost) * (1.0 - fouling);

        let sunk = ratio(budget.siltation * years * bay.area_m2[patch], base_l[patch]).min(1.0);
        let sunk_kg = cultch.base_kg * sunk;
        let rotted_kg = (cultch.base_kg - sunk_kg) * budget.base_dissolution * dissolving;
        cultch.base_kg = cultch.base_kg - sunk_kg - rotted_kg;

        let under_mud_kg = lost_kg * ratio(burying, dissolving + burying);
        buried_kg += under_mud_kg + sunk_kg;
        dissolved_kg += lost_kg - under_mud_kg + rotted_kg;

        let bare_m2 = (bay.area_m2[patch] - exposed_l[patch] / budget.exposed_layer).max(0.0);
        let uncovered_kg =
            cultch.base_kg * ratio(budget.uncovering * years * bare_m2, base_l[patch]).min(1.0);
        cultch.base_kg -= uncovered_kg;
        cultch.exposed_kg += uncovered_kg;

        let litres = materials.get(Material::Shell).litres(loose.0[patch]);
        let fall = Fall::of(litres / (budget.exposed_layer * bay.area_m2[patch]));
        cultch.cover(fall.covers);
        if cultch.material == Material::Shell {
            cultch.receive(loose.0[patch], fall);
        }
    }
    loose.0.fill(0.0);
    keeper.lose(Ledger::Shell, Flow::Dissolved, dissolved_kg);
    keeper.lose(Ledger::Shell, Flow::Buried, buried_kg);
}
