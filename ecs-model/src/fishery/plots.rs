//! Test plots are too small for a vessel, so they are fished as a planting in their place would be.
//!
//! Vessels crowd onto a ground that is richer than those that they work, until it is no longer so.

use super::day::Sea;
use super::trip::Bed;
use crate::curves::ratio;
use crate::setup::{Fleet, Target};

/// The days between visits.
const EVERY_D: u32 = 7;
/// The open days in which a fleet finds a rich ground and takes most of its excess. Assumed.
const FINDING_D: f64 = 45.0;

impl Sea<'_, '_> {
    /// Thins each open plot towards the density on the beds that were worked today, or the least that pays.
    pub(super) fn fish_plots(&mut self, fleet: &Fleet, worked: &[Bed]) {
        let plots = self.bay.running_m2.len()..self.bay.grounds.len();
        if plots.is_empty() || !self.today.number.is_multiple_of(EVERY_D) {
            return;
        }
        let open: Vec<usize> = plots.filter(|&ground| self.manager.terms[ground].is_open).collect();
        let craft = &fleet.ports[0].craft;
        let traits = self.species.gear.get(craft.gear).clone();
        let per_m2 = |bed: &Bed| bed.at_dawn.legal / bed.area_m2;
        let trips = worked.iter().map(|bed| bed.trips).sum();
        let usual = ratio(worked.iter().map(|bed| bed.trips * per_m2(bed)).sum(), trips);
        let paying = fleet.observed.is_none().then(|| traits.paying_per_m2(craft, fleet.usd_per_oyster));
        let level = usual.max(paying.unwrap_or(0.0));
        if level == 0.0 {
            return;
        }
        let (edges, mut beds) = self.beds(craft.gear, open.iter().copied());
        for ground in open {
            let hazard = (per_m2(&beds[ground]) / level).ln().max(0.0) * f64::from(EVERY_D) / FINDING_D;
            beds[ground].left.legal *= (-hazard).exp();
            beds[ground].passes[Target::Sack as usize] = hazard / traits.efficiency;
        }
        self.land(fleet, craft.gear, &edges, &beds);
    }
}
