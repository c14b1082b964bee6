//! Fishing without vessels, as in the published models: on the first of each open month, after its deaths.

use bevy_ecs::prelude::*;
use spatfall_assessment::foveaux::processes as foveaux;
use spatfall_assessment::louisiana::processes::Biology;

use super::{Fishery, Fishing, Harvest};
use crate::bay::{Bay, Site};
use crate::chance::Chance;
use crate::curves::ratio;
use crate::ledger::{Bookkeeper, Flow, Ledger};
use crate::management::manager::{Manager, Terms};
use crate::oysters::kernel::Oysters;
use crate::processes::{bonamia::Epidemic, cultch::Cultch, monthly_deaths::Hazards};
use crate::species::Species;
use crate::statistics::census::Reefs;
use crate::statistics::tallies::Tallies;
use crate::today::Today;

/// How much of the full fishing rate falls on an oyster of this height.
fn selectivity(harvest: &Harvest, terms: &Terms, height_mm: f64) -> f64 {
    // Heights are measured to a micrometre, so the limit is too.
    let limit_mm = (1e3 * terms.least_mm).round() / 1e3;
    match harvest.selectivity_width {
        _ if !terms.is_open || height_mm > terms.most_mm => 0.0,
        0.0 => f64::from(height_mm >= limit_mm),
        width_mm => foveaux::Logistic { half_mm: limit_mm, width_mm }.at(height_mm),
    }
}

/// Lands the month's catch from the open patches.
pub fn fish(
    (species, bay, today): (Res<Species>, Res<Bay>, Res<Today>),
    (fishery, manager, chance): (Option<Res<Fishery>>, Res<Manager>, Res<Chance>),
    (reefs, epidemic): (Res<Reefs>, Res<Epidemic>),
    mut oysters: Oysters,
    mut cultch: Query<(&Site, &mut Cultch)>,
    mut tallies: ResMut<Tallies>,
    mut keeper: ResMut<Bookkeeper>,
) {
    let Species { harvest, body, .. } = &*species;
    let Some(Fishery(fleet)) = fishery.as_deref() else { return };
    if harvest.method == Fishing::Vessels || today.date.day() != 1 {
        return;
    }
    let terms = |patch: usize| &manager.terms[bay.ground_of[patch]];
    let share = match harvest.method {
        Fishing::Quota => {
            let mut legal = 0.0;
            oysters.look(|patch, oyster| {
                legal += f64::from(oyster.count)
                    * selectivity(harvest, terms(patch), body.measure_mm(oyster.peak_g));
            });
            foveaux::exploitation(
                harvest.quota / fleet.open_months().max(1) as f64,
                legal,
                harvest.most_share,
            )
        }
        _ => harvest.share,
    };

    let with_seed = harvest.method == Fishing::SackAndSeed;
    let hazards = with_seed.then(|| Hazards::new(&species, &today, &epidemic));
    let lots = chance.lots("monthly catch", &today);
    oysters.each(|patch, oyster| {
        if !terms(patch).is_open {
            return;
        }
        let height_mm = body.measure_mm(oyster.peak_g);
        let legal = selectivity(harvest, terms(patch), height_mm);
        let shares = [
            share * legal,
            f64::from(with_seed && height_mm <= terms(patch).most_mm) * harvest.seed_share * (1.0 - legal),
        ];
        let fished: f64 = shares.iter().sum();
        // Sack and seed shares are of the month's first count, from which its dead have since gone.
        let spared = hazards
            .as_ref()
            .map_or(1.0, |hazards| (-hazards.of(patch, oyster, height_mm).iter().sum::<f64>()).exp());
        let landed = oyster.lose(ratio(fished, spared).min(1.0), lots.as_ref());
        let sold = landed * ratio(shares[0], fished);
        let landed_g = landed * f64::from(oyster.peak_g);
        tallies.land(patch, landed, landed_g);
        tallies.landings.sell(harvest, sold, sold * f64::from(oyster.peak_g), fleet.usd_per_oyster);
        if with_seed {
            let per_sack = Biology::BRETON_SOUND.oysters_per_sack(height_mm);
            tallies.landings.sacks[0] += sold / per_sack;
            tallies.landings.sacks[1] += (landed - sold) / per_sack;
        } else {
            tallies.landings.sacks[0] += harvest.sacks(sold);
        }
        keeper.lose(Ledger::Oysters, Flow::Harvested, landed);
        keeper.lose(Ledger::Shell, Flow::Harvested, body.shell_kg(landed_g));
    });

    if with_seed {
        let mut exposed_kg = vec![0.0; bay.patches()];
        cultch.iter().for_each(|(&Site(patch), cultch)| exposed_kg[patch] += cultch.exposed_kg);
        for (&Site(patch), mut cultch) in cultch.iter_mut().filter(|(site, _)| terms(site.0).is_open) {
            let kg =
                cultch.take(ratio(harvest.seed_share * reefs.0[patch].cultch_kg, exposed_kg[patch]).min(1.0));
            tallies.landings.sacks[1] += 1e3 * kg / Biology::BRETON_SOUND.cultch_g_per_sack;
            tallies.landings.cultch_kg += kg;
            keeper.lose(Ledger::Shell, Flow::Harvested, kg);
        }
    }
}
