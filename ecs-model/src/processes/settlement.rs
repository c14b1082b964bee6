//! Competent larvae settle on effective surface area, ESA (Solinger 2022).
//!
//! An entity leaves a share of its larvae in every reach that it passes through, and the patches
//! there divide them by their ESA. Spat already present leave less room for more.

use bevy_ecs::prelude::*;
use serde::Deserialize;

use super::cultch::Cultch;
use super::larvae::{Larvae, Mothers, slots};
use super::recruits::Nursery;
use crate::bay::Bay;
use crate::chance::Chance;
use crate::curves::{ramp, ratio, share_lost};
use crate::ledger::{Bookkeeper, Flow, Ledger};
use crate::species::{Method, Species};
use crate::statistics::census::{Reef, Reefs};
use crate::statistics::exchange::Exchanges;
use crate::statistics::links::Links;
use crate::today::Today;

/// How larvae find a surface, and how many of them become spat.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settlement {
    pub method: Method,
    /// The water that a square metre of ESA clears of competent larvae near the bed, m3/d.
    pub speed: f32,
    /// None settle at this salinity...
    pub least_salinity: f32,
    /// ...and salinity is no hindrance at this one.
    pub full_salinity: f32,
    /// The extra ESA of newly planted material, as a multiple of its lasting ESA.
    pub fresh_bonus: f64,
    /// The relief at which silt covers half of a reef's surface, m.
    pub silted_relief: f64,
    /// The share of settlers that become spat where there is room.
    pub survival: f64,
    /// The most spat that a square metre of reef can hold.
    pub most_spat: f64,
    /// The ESA on a square metre that holds half as many.
    pub half_room_esa: f64,
    /// The height of a new spat, mm.
    pub height: f32,
}

impl Settlement {
    /// [`Self::speed`] at a salinity.
    pub fn speed_m_d(&self, salinity: f32) -> f32 {
        self.method.factor() * self.speed * ramp(salinity, self.least_salinity, self.full_salinity)
    }

    /// The ESA of a patch of cultch, before silt.
    pub fn esa_m2(&self, cultch: &Cultch) -> f64 {
        cultch.m2_per_kg * (cultch.exposed_kg + self.fresh_bonus * cultch.fresh_kg)
    }

    /// The share of a reef's surface that stands clear of the silt.
    pub fn clear_of_silt(&self, relief_m: f64) -> f64 {
        ratio(relief_m, relief_m + self.silted_relief)
    }

    /// The spat that these settlers add to a reef. However they are spread over the days, the total
    /// is a Beverton-Holt curve of all the settlers, which levels off at the reef's room.
    fn survivors(&self, settlers: f64, reef: &Reef, area_m2: f64) -> f64 {
        if settlers == 0.0 {
            return 0.0;
        }
        let room = self.most_spat * area_m2 * reef.esa_m2 / (reef.esa_m2 + self.half_room_esa * area_m2);
        let free = (1.0 - ratio(reef.spat(), room)).max(0.0);
        let hopeful = self.survival * settlers * free;
        ratio(hopeful * free * room, room + hopeful)
    }
}

/// Moves larvae out of the water, and leaves the new spat in the nursery.
pub fn settle(
    (species, bay, today): (Res<Species>, Res<Bay>, Res<Today>),
    (reefs, mothers, chance): (Res<Reefs>, Res<Mothers>, Res<Chance>),
    (mut links, mut exchanges): (ResMut<Links>, ResMut<Exchanges>),
    mut larvae: Query<&'static mut Larvae>,
    mut nursery: ResMut<Nursery>,
    mut keeper: ResMut<Bookkeeper>,
) {
    let outside_per_m3 = species.larvae.outside_supply * f64::from(today.larval_year);
    if today.larvae.visits.is_empty() && outside_per_m3 == 0.0 {
        return;
    }
    let cleared_m3 = |patch: usize| f64::from(today.rates[patch].settling_m_d) * reefs.0[patch].esa_m2;
    let hazards: Vec<f64> = (bay.reaches.iter())
        .map(|reach| reach.patches.iter().map(|&patch| cleared_m3(patch)).sum::<f64>() / reach.volume_m3)
        .collect();

    let larvae = slots(&mut larvae);
    // By reach, then by the home of their mothers.
    let homes = bay.home.iter().max().map_or(1, |last| last + 1);
    let mut larva_days = vec![0.0; bay.reaches.len() * homes];
    for voyage in today.larvae.voyages.iter().filter(|voyage| !voyage.visits.is_empty()) {
        let visits = &today.larvae.visits[voyage.visits.clone()];
        let hazard = visits.iter().map(|&(reach, days)| hazards[reach as usize] * f64::from(days)).sum();
        let leaving = larvae[voyage.slot].0 * share_lost(hazard);
        larvae[voyage.slot].0 -= leaving;
        let present = ratio(leaving, hazard);
        for &(reach, days) in visits {
            for &(home, share) in &mothers.0[voyage.slot] {
                larva_days[reach as usize * homes + home] += present * share * f64::from(days);
            }
        }
    }

    let luck = chance.lots("settlement", &today);
    let (mut all_imported, mut all_settlers, mut all_spat) = (0.0, 0.0, 0.0);
    let mut home_spat = Vec::new();
    for (reach, larva_days) in bay.reaches.iter().zip(larva_days.chunks(homes)) {
        let all_days: f64 = larva_days.iter().sum();
        let per_m3 = all_days / reach.volume_m3;
        home_spat.clear();
        home_spat.resize(reach.homes.len(), 0.0);
        for &patch in &reach.patches {
            let imported = cleared_m3(patch) * outside_per_m3 * f64::from(today.rates[patch].spawning);
            let settlers = imported + cleared_m3(patch) * per_m3;
            let expected = species.settlement.survivors(settlers, &reefs.0[patch], bay.area_m2[patch]);
            let spat = Nursery::number(expected, luck.as_ref(), patch);
            nursery.spat[patch] = spat;
            let (exchange, season) = (&mut exchanges.0[patch], f64::from(today.rates[patch].spawning));
            exchange.met += per_m3;
            exchange.imported += outside_per_m3 * season;
            exchange.settlers += settlers;
            exchange.season_d += f64::from(today.larval_year) * season;
            all_imported += imported;
            all_settlers += settlers;
            all_spat += spat;
            let from_outside = spat * ratio(imported, settlers);
            links.from_outside[bay.home[patch]] += from_outside;
            home_spat[reach.homes.partition_point(|&home| home < bay.home[patch])] += spat - from_outside;
        }
        for (&home, spat) in reach.homes.iter().zip(&home_spat).filter(|_| all_days > 0.0) {
            let each = spat / all_days;
            links.spat[home].iter_mut().zip(larva_days).for_each(|(spat, days)| *spat += each * days);
        }
    }
    keeper.gain(Ledger::Larvae, Flow::Imported, all_imported);
    keeper.lose(Ledger::Larvae, Flow::Settled, all_spat);
    keeper.lose(Ledger::Larvae, Flow::Died, all_settlers - all_spat);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::species::gulf;

    #[test]
    fn settlers_give_the_same_spat_in_one_day_or_many() {
        let settlement = gulf().settlement;
        let (area_m2, settlers) = (10.0, 80_000.0);
        let hopeful = settlement.survival * settlers;
        let beverton_holt = hopeful / (1.0 + hopeful / (0.5 * settlement.most_spat * area_m2));
        for days in [1, 7, 100] {
            let mut reef = Reef { esa_m2: settlement.half_room_esa * area_m2, ..Reef::default() };
            for _ in 0..days {
                reef.oysters += settlement.survivors(settlers / f64::from(days), &reef, area_m2);
            }
            assert!((reef.oysters / beverton_holt - 1.0).abs() < 1e-9, "{days} days");
        }
    }

    #[test]
    fn nothing_settles_on_mud() {
        assert_eq!(gulf().settlement.survivors(1e9, &Reef::default(), 10.0), 0.0);
    }
}
