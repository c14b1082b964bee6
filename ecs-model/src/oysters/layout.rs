//! Which rows of the oyster table belong to which patch.
//!
//! Each patch owns a run of whole blocks and keeps its entities at the front of it. A kernel then
//! meets one patch's water at a time, with no look-up for each oyster, and a death or a
//! settlement overwrites a row instead of despawning or spawning an entity.

use std::ops::Range;

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::columns::{Columns, Oyster, OysterData};
use super::lanes::LANES;
use crate::setup::{Agents, Setup};

/// Fewer entities than this cannot hold a patch's sizes in three growth types.
const LEAST_ROWS: usize = 48;
/// More entities than this add nothing to one patch.
const MOST_ROWS: usize = 1024;

/// The most oyster entities in one plan's world: about 8 GB.
pub const MOST_ENTITIES: usize = 50_000_000;

/// The rows that each patch may use under a budget. It is the same under every plan, so that
/// planting one patch leaves the others as they were.
pub fn rows_per_patch(budget: usize, patches: usize) -> usize {
    (budget / patches.max(1) / LANES * LANES).clamp(LEAST_ROWS, MOST_ROWS)
}

/// The oyster entities in one plan's world at the start.
pub fn oyster_entities(setup: &Setup) -> usize {
    let patches = &setup.patches;
    match setup.agents {
        Agents::Budget(budget) => rows_per_patch(budget, patches.len()) * patches.len(),
        Agents::All => {
            let oysters = patches.iter().filter_map(|patch| {
                let classes = setup.stocks[patch.stock?].oysters.iter();
                Some(classes.map(|class| class.per_m2).sum::<f64>() * patch.area_m2)
            });
            oysters.sum::<f64>().ceil() as usize
        }
    }
}

/// One patch's rows.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Run {
    /// The first row.
    pub start: usize,
    /// How many are in use, some perhaps by the dead.
    pub used: usize,
    /// How many it owns.
    pub capacity: usize,
}

impl Run {
    /// The rows in use.
    pub fn rows(&self) -> Range<usize> {
        self.start..self.start + self.used
    }

    /// The blocks in use.
    pub fn blocks(&self) -> Range<usize> {
        self.start / LANES..(self.start + self.used).div_ceil(LANES)
    }

    /// Copies out the living.
    pub fn living(&self, columns: &Columns<'_>) -> Vec<Oyster> {
        let mut oysters = columns.read(self.rows());
        oysters.retain(|oyster| oyster.count > 0.0);
        oysters
    }

    /// Adds an entity, for which there must be room.
    #[inline]
    pub fn push(&mut self, columns: &mut Columns<'_>, oyster: Oyster) {
        assert!(self.used < self.capacity, "room is made before oysters are added");
        columns.set(self.start + self.used, oyster);
        self.used += 1;
    }

    /// Puts these entities in place of those that were there.
    pub fn replace(&mut self, columns: &mut Columns<'_>, oysters: &[Oyster]) {
        for row in self.rows().skip(oysters.len()) {
            columns.set(row, Oyster::NONE);
        }
        assert!(oysters.len() <= self.capacity, "room is made before oysters are added");
        columns.write(self.start, oysters);
        self.used = oysters.len();
    }
}

/// Every patch's rows, in the order of the patches.
#[derive(Resource, Clone, Debug, Serialize, Deserialize)]
pub struct Layout(pub Vec<Run>);

impl Layout {
    /// The rows in the table.
    pub fn rows(&self) -> usize {
        self.0.last().map_or(0, |run| run.start + run.capacity)
    }
}

/// Gives each patch at least the rows asked for, spawning entities and moving runs to suit.
pub fn reserve(world: &mut World, wanted: impl Iterator<Item = usize>) {
    let old = world.resource::<Layout>().clone();
    let mut new = old.clone();
    let mut start = 0;
    for (run, wanted) in new.0.iter_mut().zip(wanted) {
        run.start = start;
        run.capacity = run.capacity.max(wanted.next_multiple_of(LANES));
        start += run.capacity;
    }
    spawn_free(world, new.rows() - old.rows());
    edit(world, |columns, _| {
        // Runs only move towards the end, so going backwards overwrites nothing still needed.
        for (from, to) in old.0.iter().zip(&new.0).rev() {
            for (from, to) in from.rows().zip(to.rows()).rev() {
                let oyster = columns.get(from);
                columns.set(from, Oyster::NONE);
                columns.set(to, oyster);
            }
        }
    });
    world.insert_resource(new);
}

/// Spawns the last first. The world then sizes its list of entities once, where it would double it and fill the whole.
fn spawn_free(world: &mut World, rows: usize) {
    let mut entities: Vec<Entity> = world.entity_allocator().alloc_many(rows as u32).collect();
    while let Some(entity) = entities.pop() {
        world.spawn_at(entity, Oyster::NONE.bundle()).expect("the entity is new");
        if entities.len().is_power_of_two() {
            entities.shrink_to_fit();
        }
    }
}

/// Works on the oysters from outside a system.
pub fn edit(world: &mut World, work: impl FnOnce(&mut Columns<'_>, &mut Layout)) {
    world.resource_scope(|world, mut layout: Mut<Layout>| {
        let mut state = world.query::<OysterData>();
        work(&mut Columns::of(&mut state.query_mut(world)), &mut layout);
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn making_room_keeps_each_patch_its_own_oysters() {
        let mut world = World::new();
        world.insert_resource(Layout(vec![Run::default(); 3]));
        let oysters = |patch: u32| -> Vec<Oyster> {
            let one = |i| Oyster { count: 1.0, identity: 100 * patch + i, ..Oyster::NONE };
            (0..20).map(one).collect()
        };
        reserve(&mut world, [20; 3].into_iter());
        edit(&mut world, |columns, layout| {
            for (run, patch) in layout.0.iter_mut().zip(0..) {
                run.replace(columns, &oysters(patch));
            }
        });
        reserve(&mut world, [40, 0, 100].into_iter());
        edit(&mut world, |columns, layout| {
            assert_eq!(layout.rows(), 48 + 32 + 112);
            for (run, patch) in layout.0.iter().zip(0..) {
                assert_eq!(run.living(columns), oysters(patch));
            }
            assert_eq!(columns.count.as_flattened().iter().sum::<f32>(), 60.0);
        });
    }
}
