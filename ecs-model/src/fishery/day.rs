//! The fleet's day: the vessels choose, fish one after another, and land what the reefs lose.

use bevy_ecs::{change_detection::ContiguousMut, prelude::*, system::SystemParam};
use jiff::ToSpan;
use jiff::civil::Date;
use rand::RngExt;
use spatfall_environment::Luck;

use super::observed::Following;
use super::removal::{Count, Edges, Mesh};
use super::trip::{Bed, Catchable, Sailing};
use super::vessel::{Choice, Outlook, Vessel};
use super::{Fishery, Fishing};
use crate::bay::{Bay, Site};
use crate::chance::Chance;
use crate::curves::ratio;
use crate::ledger::Bookkeeper;
use crate::management::{Actions, Journal, manager::Manager};
use crate::oysters::kernel::Oysters;
use crate::processes::{cultch::Cultch, shell::LooseShell};
use crate::setup::{Fleet, Followed, Gear, Material, Target};
use crate::species::Species;
use crate::statistics::census::Reefs;
use crate::statistics::tallies::{Effort, Tallies};
use crate::today::Today;

/// Draws of a ground at random, after which a vessel looks through all of them for one that is open.
const QUICK_DRAWS: usize = 4;

/// All that fishing reads and changes, apart from the vessels.
#[derive(SystemParam)]
pub struct Sea<'w, 's> {
    pub(super) species: Res<'w, Species>,
    pub(super) bay: Res<'w, Bay>,
    pub(super) today: Res<'w, Today>,
    pub(super) chance: Res<'w, Chance>,
    pub(super) reefs: Res<'w, Reefs>,
    pub(super) oysters: Oysters<'w, 's>,
    pub(super) cultch: Query<'w, 's, (&'static Site, &'static mut Cultch)>,
    pub(super) manager: ResMut<'w, Manager>,
    pub(super) journal: ResMut<'w, Journal>,
    pub(super) following: ResMut<'w, Following>,
    pub(super) loose: ResMut<'w, LooseShell>,
    pub(super) tallies: ResMut<'w, Tallies>,
    pub(super) effort: ResMut<'w, Effort>,
    pub(super) keeper: ResMut<'w, Bookkeeper>,
}

/// Sends out the vessels, and lands their catch.
pub fn fish(
    (fishery, actions): (Option<Res<Fishery>>, Res<Actions>),
    mut vessels: Query<&mut Vessel>,
    mut sea: Sea,
) {
    let Some(Fishery(fleet)) = fishery.as_deref() else { return };
    if sea.species.harvest.method != Fishing::Vessels {
        return;
    } else if let Some(rate) = actions.0.fishing_rate {
        return sea.fish_at_rate(fleet, rate);
    }
    let date = sea.today.date;
    let mut owed = fleet.observed.as_ref().map(|observed| sea.following.begin_day(fleet, observed, date));
    let column = vessels.contiguous_iter_mut().into_iter().flatten().next();
    let vessels =
        column.map(|column| ContiguousMut::bypass_change_detection_split(column).0).unwrap_or_default();
    if !sea.manager.terms.iter().any(|terms| terms.is_open || terms.violators > 0.0) {
        return;
    }
    let choices = sea.choose(fleet, vessels, owed);
    // The gears take turns to be first, so that neither is always first to a quota.
    let mut gears = [Gear::Tongs, Gear::Dredge];
    gears.rotate_left(sea.today.number as usize % 2);
    let mut worked = Vec::new();
    for gear in gears {
        let sailing: Vec<(usize, Choice)> = choices
            .iter()
            .copied()
            .filter(|&(row, _)| fleet.ports[vessels[row].port].craft.gear == gear)
            .collect();
        if sailing.is_empty() {
            continue;
        }
        let (edges, mut beds) = sea.beds(gear, sailing.iter().map(|(_, choice)| choice.ground));
        for (row, choice) in sailing {
            sea.sail(fleet, (row, &mut vessels[row]), choice, &mut beds[choice.ground], &mut owed);
        }
        sea.land(fleet, gear, &edges, &beds);
        worked.extend(beds.into_iter().filter(|bed| bed.trips > 0.0));
    }
    if vessels.iter().any(|vessel| !vessel.has_left) {
        sea.fish_plots(fleet, &worked);
    }
}

impl Sea<'_, '_> {
    /// The vessels that mean to sail, from a first one that is drawn each day.
    fn choose(&self, fleet: &Fleet, vessels: &mut [Vessel], owed: Option<f64>) -> Vec<(usize, Choice)> {
        let (habits, grounds) = (&self.species.vessels, &self.bay.grounds);
        let luck = self.chance.of("fishing", &self.today);
        let first = luck.clone().random_range(0..vessels.len().max(1));
        let wanted = match (owed, &fleet.observed) {
            (Some(owed), Some(observed)) if observed.followed == Followed::Trips || owed <= 0.0 => {
                owed.round() as usize
            }
            _ => usize::MAX,
        };
        let mut choices = Vec::new();
        for row in (first..vessels.len()).chain(0..first) {
            let mut luck = luck.with(row as u64);
            if choices.len() == wanted {
                break;
            } else if owed.is_none() && 7.0 * luck.random::<f64>() >= fleet.days_per_week {
                continue;
            }
            let mate = luck.random_range(vessels[row].mates.clone());
            let heard = vessels[mate].news.filter(|_| luck.random::<f64>() < habits.copying);
            let vessel = &mut vessels[row];
            let (papers, craft) = (vessel.papers(), &fleet.ports[vessel.port].craft);
            let port = vessel.port;
            let is_open = |ground: usize| {
                (papers.violates(&self.manager.terms[ground])
                    || self.manager.allowance(ground, craft, papers) >= 1.0)
                    && craft.steaming_h(grounds[ground].metres[port]) < craft.hours
            };
            let any_ground = |luck: &mut Luck| self.any_ground(&is_open, luck);
            let outlook = Outlook {
                is_open: &is_open,
                any_ground: &any_ground,
                heard,
                must_sail: owed.is_some(),
                grounds: self.bay.running_m2.len(),
            };
            choices.extend(vessel.choose(habits, &outlook, &mut luck).map(|choice| (row, choice)));
        }
        choices
    }

    /// An open ground, drawn in proportion to its area.
    fn any_ground(&self, is_open: &dyn Fn(usize) -> bool, luck: &mut Luck) -> Option<usize> {
        let running_m2 = &self.bay.running_m2;
        let grounds = &self.bay.grounds[..running_m2.len()];
        let all_m2 = running_m2.last()?;
        for _ in 0..QUICK_DRAWS {
            let lot_m2 = all_m2 * luck.random::<f64>();
            let ground = running_m2.partition_point(|&sum| sum <= lot_m2).min(grounds.len() - 1);
            if is_open(ground) {
                return Some(ground);
            }
        }
        let open = || (0..grounds.len()).filter(|&ground| is_open(ground));
        let mut left_m2 = luck.random::<f64>() * open().map(|ground| grounds[ground].area_m2).sum::<f64>();
        open().find(|&ground| {
            left_m2 -= grounds[ground].area_m2;
            left_m2 < 0.0
        })
    }

    /// The size limits of some grounds, and what a gear can catch on each.
    pub(super) fn beds(
        &mut self,
        gear: Gear,
        visited: impl Iterator<Item = usize>,
    ) -> (Vec<Option<Edges>>, Vec<Bed>) {
        let (species, bay) = (&*self.species, &*self.bay);
        let gear = species.gear.get(gear);
        let mut edges = vec![None; bay.grounds.len()];
        for ground in visited {
            edges[ground].get_or_insert_with(|| Edges::new(species, &self.manager.terms[ground]));
        }
        let counted = self.oysters.sweep(&Count {
            mesh: Mesh::new(species, gear),
            ground_of: &bay.ground_of,
            edges: &edges,
        });
        let per_kg = species.harvest.oysters_per_litre * species.materials.get(Material::Shell).litres(1.0);
        let beds = bay.grounds.iter().zip(&edges).map(|(ground, edges)| {
            let mut stock = Catchable::default();
            for &patch in ground.patches.iter().filter(|_| edges.is_some()) {
                let [legal, legal_g, forbidden, small_g] = counted[patch];
                stock.legal += legal;
                stock.legal_g += legal_g;
                stock.forbidden += forbidden;
                stock.seed += per_kg
                    * (species.body.shell_kg(small_g) + gear.cultch_catch * self.reefs.0[patch].cultch_kg);
            }
            Bed::new(ground.area_m2, stock)
        });
        let beds = beds.collect();
        (edges, beds)
    }

    /// One vessel's trip, unless the vessels before it have filled the quota or the record.
    fn sail(
        &mut self,
        fleet: &Fleet,
        (row, vessel): (usize, &mut Vessel),
        choice: Choice,
        bed: &mut Bed,
        owed: &mut Option<f64>,
    ) {
        let (species, craft, ground) = (&*self.species, &fleet.ports[vessel.port].craft, choice.ground);
        let allowed = self.manager.allowance(ground, craft, vessel.papers());
        let violates = vessel.papers().violates(&self.manager.terms[ground]);
        // What each oyster counts for in a record of landings.
        let worth = fleet.observed.as_ref().and_then(|observed| match observed.followed {
            Followed::Trips => None,
            Followed::Oysters => Some(1.0),
            Followed::Meat => {
                Some(species.harvest.meat_per_tissue * ratio(bed.at_dawn.legal_g, bed.at_dawn.legal))
            }
        });
        let worth = worth.map(|worth| if craft.target == Target::Sack { worth } else { 0.0 });
        let wanted = owed
            .zip(worth)
            .map_or(f64::INFINITY, |(owed, worth)| if owed > 0.0 { owed / worth } else { 0.0 });
        let room = if violates { craft.hold } else { craft.hold.min(allowed) }.min(wanted);
        if room < 1.0 {
            return;
        }
        let usd_each = match craft.target {
            Target::Sack => fleet.usd_per_oyster,
            Target::Seed => fleet.usd_per_seed_litre / species.harvest.oysters_per_litre,
        };
        let sailing = Sailing {
            craft,
            gear: species.gear.get(craft.gear),
            steaming_h: craft.steaming_h(self.bay.grounds[ground].metres[vessel.port]),
            room,
            keeps_any_size: violates,
            usd_each,
            trial_h: if owed.is_some() { f64::INFINITY } else { species.vessels.trial },
        };
        let trip = bed.fish(sailing, self.chance.lots("load", &self.today).map(|lots| lots.with(row as u64)));

        let lawful = trip.legal.min(allowed);
        if craft.target == Target::Sack {
            self.manager.count_against_quotas(ground, lawful, &mut self.journal);
            self.tallies.landings.unlawful += trip.load - lawful;
        }
        if let Some(owed) = owed {
            let done = worth.map_or(1.0, |worth| worth * trip.load);
            *owed -= done;
            self.following.enter(done);
        }
        let landings = &mut self.tallies.landings;
        landings.trips += 1;
        landings.hours += trip.hours;
        landings.cost_usd += trip.cost_usd;
        // A trip cut short by the last of a quota or a record says little about the ground.
        if trip.load < room || room >= craft.hold.min(self.manager.terms[ground].trip_limit).floor() {
            vessel.learn(&species.vessels, choice, trip.load * usd_each - trip.cost_usd);
        }
    }

    /// Sweeps every open ground evenly with the first port's gear, at a yearly rate.
    fn fish_at_rate(&mut self, fleet: &Fleet, rate: f64) {
        let open: Vec<usize> =
            (0..self.bay.grounds.len()).filter(|&ground| self.manager.terms[ground].is_open).collect();
        if open.is_empty() || rate == 0.0 {
            return;
        }
        let year = Date::constant(2001, 1, 1).series(1.day()).take(365);
        let hazard = rate / year.filter(|&day| fleet.is_open(day)).count().max(1) as f64;
        let gear = fleet.ports[0].craft.gear;
        let (edges, mut beds) = self.beds(gear, open.iter().copied());
        for ground in open {
            beds[ground].left.legal *= (-hazard).exp();
            beds[ground].passes[Target::Sack as usize] = hazard / self.species.gear.get(gear).efficiency;
        }
        self.land(fleet, gear, &edges, &beds);
    }
}
