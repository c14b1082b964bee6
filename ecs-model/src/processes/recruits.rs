//! Giving the day's spat their rows in the oyster table.
//!
//! Under a budget, the spat of a few days share one entity of each growth type, and older
//! entities are merged to make room. Single oysters take over the rows of the dead.

use bevy_ecs::prelude::*;
use rand::RngExt;
use rand_distr::Poisson;
use serde::{Deserialize, Serialize};
use spatfall_environment::Luck;

use crate::chance::Chance;
use crate::ledger::{Bookkeeper, Flow, Ledger};
use crate::oysters::columns::{Columns, Oyster};
use crate::oysters::entrants::Entrants;
use crate::oysters::kernel::Oysters;
use crate::oysters::layout::{self, Layout, MOST_ENTITIES, Run};
use crate::oysters::merging::{merge, thin};
use crate::species::Species;
use crate::statistics::tallies::Tallies;
use crate::today::Today;

/// The spat that settled today and have no row yet.
#[derive(Resource, Clone, Serialize, Deserialize)]
pub struct Nursery {
    /// For each patch.
    pub spat: Vec<f64>,
    /// For each patch, the period whose spat are in its last rows, one of each growth type.
    open_period: Vec<Option<usize>>,
    /// Whether single oysters have needed more than [`MOST_ENTITIES`].
    pub overflowed: bool,
}

impl Nursery {
    pub fn new(patches: usize) -> Self {
        Self { spat: vec![0.0; patches], open_period: vec![None; patches], overflowed: false }
    }

    /// Drops a number of spat so small that its entities would die outright.
    pub fn countable(spat: f64) -> f64 {
        if spat < 1e-5 { 0.0 } else { spat }
    }

    /// A patch's spat, where this many are expected: a Poisson draw if there are lots for single oysters.
    pub fn number(expected: f64, lots: Option<&Luck>, patch: usize) -> f64 {
        match lots {
            Some(lots) => Poisson::new(expected).map_or(0.0, |spat| lots.with(patch as u64).sample(spat)),
            None => Self::countable(expected),
        }
    }

    /// The same as [`Self::close_cohorts`], for one patch.
    pub fn close_cohort(&mut self, patch: usize) {
        self.open_period[patch] = None;
    }

    /// Gives the next spat rows of their own, since the rows have been put in another order.
    pub fn close_cohorts(&mut self) {
        self.open_period.fill(None);
    }
}

/// The days whose spat share entities: a fortnight with 64 rows or fewer, and less with more.
fn period_days(rows: usize) -> usize {
    (14 * 64 / rows).clamp(2, 14)
}

/// Makes room for single oysters, by dropping the dead and, if that frees too little, by spawning.
pub fn make_room(world: &mut World) {
    if !world.resource::<Chance>().single_oysters {
        return;
    }
    let spat: Vec<usize> = world.resource::<Nursery>().spat.iter().map(|&spat| spat as usize).collect();
    let is_full = |run: &Run, spat: usize| run.used + spat > run.capacity;
    if !world.resource::<Layout>().0.iter().zip(&spat).any(|(run, &spat)| is_full(run, spat)) {
        return;
    }
    let mut wanted = Vec::new();
    layout::edit(world, |columns, layout| {
        for (run, &spat) in layout.0.iter_mut().zip(&spat) {
            if is_full(run, spat) {
                let living = run.living(columns);
                run.replace(columns, &living);
            }
            // With less than a fifth to spare, the patch would soon be full again.
            let needed = run.used + spat;
            wanted.push(if 5 * needed > 4 * run.capacity {
                (needed + needed / 2).max(run.capacity)
            } else {
                run.capacity
            });
        }
    });
    let rows: usize = wanted.iter().sum();
    if rows > MOST_ENTITIES {
        let mut nursery = world.resource_mut::<Nursery>();
        nursery.overflowed = true;
        nursery.spat.fill(0.0);
    } else if rows > world.resource::<Layout>().rows() {
        layout::reserve(world, wanted.into_iter());
    }
}

/// Puts the nursery's spat on their reefs.
pub fn attach(
    species: Res<Species>,
    today: Res<Today>,
    chance: Res<Chance>,
    mut nursery: ResMut<Nursery>,
    mut oysters: Oysters,
    mut tallies: ResMut<Tallies>,
    mut keeper: ResMut<Bookkeeper>,
) {
    let all_spat: f64 = nursery.spat.iter().sum();
    if all_spat == 0.0 {
        return;
    }
    let entrants = Entrants::new(&species, today.number);
    let edges_g = species.class_edges_g();
    let luck = chance.of("spat", &today);
    let Nursery { spat, open_period, .. } = &mut *nursery;
    // Under a budget every patch has the same rows.
    let rows = oysters.table().1[0].capacity;
    let (one_spat, days) = (entrants.groups(rows), period_days(rows.max(1)) as u32);
    let spat_g: f64 = one_spat.iter().map(Oyster::weight_g).sum();
    // The patches' periods are staggered, or the whole bay would reach market size in lumps.
    let period = |patch: usize| Some(((today.number + patch as u32) / days) as usize);
    let added_g = oysters.by_patch(|patch, run, columns| {
        let (spat, mut added_g) = (spat[patch], 0.0);
        let groups = one_spat.iter().map(|&group| Oyster { count: group.count * spat as f32, ..group });
        if spat == 0.0 {
            return 0.0;
        } else if chance.single_oysters {
            let luck = luck.with(patch as u64);
            for oyster in (0..spat as u64).map(|each| entrants.draw(luck.with(each))) {
                run.push(columns, oyster);
                added_g += oyster.weight_g();
            }
        } else if open_period[patch] == period(patch) {
            for (row, group) in run.rows().skip(run.used - groups.len()).zip(groups) {
                let cohort = columns.get(row);
                let joined = join(group, cohort);
                added_g += joined.weight_g() - cohort.weight_g();
                columns.set(row, joined);
            }
        } else {
            open_cohort(run, columns, groups, edges_g);
            added_g = spat * spat_g;
        }
        added_g
    });
    for (patch, spat) in spat.iter_mut().enumerate().filter(|(_, spat)| **spat != 0.0) {
        tallies.turnover[patch].settled += std::mem::take(spat);
        open_period[patch] = period(patch);
    }
    keeper.gain(Ledger::Oysters, Flow::Settled, all_spat);
    keeper.gain(Ledger::Shell, Flow::Grown, species.body.shell_kg(added_g.iter().sum()));
}

/// Adds today's spat to those of the last few days. The fourth root of a spat's weight rises evenly
/// with its age, so taking the mean of that root neither hastens nor delays the cohort.
fn join(today: Oyster, cohort: Oyster) -> Oyster {
    let both = merge(today, cohort);
    let root = |group: Oyster| group.count * group.peak_g.sqrt().sqrt();
    let peak_g = ((root(today) + root(cohort)) / both.count).powi(4);
    Oyster { peak_g, tissue_g: both.tissue_g * (peak_g / both.peak_g), ..both }
}

fn open_cohort(
    run: &mut Run,
    columns: &mut Columns<'_>,
    groups: impl ExactSizeIterator<Item = Oyster>,
    edges_g: [f32; 2],
) {
    if run.used + groups.len() > run.capacity {
        let mut living = run.living(columns);
        // Room for several cohorts at once, since thinning costs as much for one as for several.
        thin(&mut living, run.capacity - (3 * groups.len()).max(run.capacity / 8), edges_g);
        run.replace(columns, &living);
    }
    for group in groups {
        run.push(columns, group);
    }
}
