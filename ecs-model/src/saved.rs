//! All that a world carries from one day to the next, copied out for a checkpoint.
//!
//! The types named here are the checkpoint's format. A change to any of them needs a new format
//! version and a migration, in `scenarios/src/run/checkpoint/`.

use bevy_ecs::component::Mutable;
use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use crate::fishery::{observed::Following, vessel::Vessel};
use crate::ledger::Bookkeeper;
use crate::management::{Journal, manager::Manager};
use crate::oysters::columns::Oyster;
use crate::oysters::layout::{self, Layout};
use crate::processes::{
    bonamia::Epidemic,
    boxes::Boxes,
    cultch::Cultch,
    growth::Appetite,
    larvae::{Larvae, Mothers},
    predation::Predators,
    recruitment::Broodstock,
    recruits::Nursery,
    shell::LooseShell,
    spawners_and_shell::Opening,
    spawning::Eggs,
};
use crate::statistics::census::Reefs;
use crate::statistics::links::Links;
use crate::statistics::services::LastReport;
use crate::statistics::tallies::{Effort, Tallies};

/// Declares each resource and component once, and derives the copy and its return from the lists.
macro_rules! saved_world {
    (resources { $($resource:ident: $Resource:ty,)* } components { $($column:ident: $Component:ty,)* }) => {
        /// A world between two days, without what its scenario gives it.
        #[derive(Serialize, Deserialize)]
        pub struct SavedWorld {
            $($resource: $Resource,)*
            $($column: Vec<$Component>,)*
            oysters: Vec<Oyster>,
        }

        impl SavedWorld {
            pub fn of(world: &mut World) -> Self {
                Self {
                    $($resource: world.resource::<$Resource>().clone(),)*
                    $($column: world.query::<&$Component>().iter(world).cloned().collect(),)*
                    oysters: oysters_of(world),
                }
            }

            /// Puts this into a new world of its scenario; none if that has other entities.
            pub fn restore(self, world: &mut World) -> Option<()> {
                restore_oysters(world, &self.layout, self.oysters)?;
                $(restore_column(world, self.$column)?;)*
                $(world.insert_resource(self.$resource);)*
                Some(())
            }
        }
    };
}

saved_world! {
    resources {
        appetite: Appetite,
        bookkeeper: Bookkeeper,
        broodstock: Broodstock,
        effort: Effort,
        eggs: Eggs,
        epidemic: Epidemic,
        following: Following,
        journal: Journal,
        last_report: LastReport,
        layout: Layout,
        links: Links,
        loose_shell: LooseShell,
        manager: Manager,
        mothers: Mothers,
        nursery: Nursery,
        opening: Opening,
        predators: Predators,
        reefs: Reefs,
        tallies: Tallies,
    }
    components {
        boxes: Boxes,
        cultch: Cultch,
        larvae: Larvae,
        vessels: Vessel,
    }
}

fn oysters_of(world: &mut World) -> Vec<Oyster> {
    let mut oysters = Vec::new();
    layout::edit(world, |columns, layout| oysters = columns.read(0..layout.rows()));
    oysters
}

fn restore_oysters(world: &mut World, saved: &Layout, oysters: Vec<Oyster>) -> Option<()> {
    layout::reserve(world, saved.0.iter().map(|run| run.capacity));
    let layout = world.resource::<Layout>();
    (layout.0.len() == saved.0.len() && layout.rows() == oysters.len()).then(|| {
        layout::edit(world, |columns, _| columns.write(0, &oysters));
    })
}

/// Only oysters are ever spawned during a run, so the others are met in the order in which they were saved.
fn restore_column<C: Component<Mutability = Mutable>>(world: &mut World, saved: Vec<C>) -> Option<()> {
    let mut saved = saved.into_iter();
    for mut component in world.query::<&mut C>().iter_mut(world) {
        *component = saved.next()?;
    }
    saved.next().is_none().then_some(())
}
