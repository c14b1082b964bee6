//! Larvae hatch, die and leave the bay. `plume.rs` has where they go.

use bevy_ecs::{change_detection::ContiguousMut, prelude::*};
use serde::{Deserialize, Serialize};

use super::spawning::Eggs;
use crate::bay::Bay;
use crate::curves::ratio;
use crate::ledger::{Bookkeeper, Flow, Ledger};
use crate::plume::End;
use crate::species::Species;
use crate::statistics::exchange::Exchanges;
use crate::statistics::links::Links;
use crate::today::Today;

/// For each larva entity, the homes of its mothers and their shares of it.
#[derive(Resource, Clone, Serialize, Deserialize)]
pub struct Mothers(pub Vec<Vec<(usize, f64)>>);

/// How many larvae an entity stands for. Its row is its slot in the plume; zero marks a free one.
#[derive(Component, Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Larvae(pub f64);

/// The larva entities, by slot.
pub fn slots<'a>(query: &'a mut Query<'_, '_, &'static mut Larvae>) -> &'a mut [Larvae] {
    let column = query.contiguous_iter_mut().into_iter().flatten().next();
    column.map(|column| ContiguousMut::bypass_change_detection_split(column).0).unwrap_or_default()
}

/// Spawns the entities, all free.
pub fn spawn(world: &mut World, slots: usize) {
    world.spawn_batch(std::iter::repeat_n(Larvae(0.0), slots));
    world.insert_resource(Mothers(vec![Vec::new(); slots]));
}

/// Shares out the eggs of each reach that releases larvae today.
pub fn hatch(
    (species, bay, today): (Res<Species>, Res<Bay>, Res<Today>),
    mut eggs: ResMut<Eggs>,
    (mut mothers, mut links, mut exchanges): (ResMut<Mothers>, ResMut<Links>, ResMut<Exchanges>),
    mut larvae: Query<&'static mut Larvae>,
    mut keeper: ResMut<Bookkeeper>,
) {
    let larvae = slots(&mut larvae);
    for (reach, slots) in &today.larvae.releases {
        let reach = &bay.reaches[*reach];
        let mut broods: Vec<(usize, f64)> = reach.homes.iter().map(|&home| (home, 0.0)).collect();
        for &patch in &reach.patches {
            let brood =
                std::mem::take(&mut eggs.0[patch]) * species.larvae.per_egg * f64::from(today.larval_year);
            broods[reach.homes.partition_point(|&home| home < bay.home[patch])].1 += brood;
            links.released[bay.home[patch]] += brood;
            exchanges.0[patch].released += brood;
        }
        let hatched: f64 = broods.iter().map(|(_, brood)| brood).sum();
        broods.iter_mut().for_each(|(_, brood)| *brood = ratio(*brood, hatched));
        for &slot in slots {
            mothers.0[slot].clone_from(&broods);
            larvae[slot].0 = hatched / slots.len() as f64;
        }
        keeper.gain(Ledger::Larvae, Flow::Released, hatched);
    }
}

/// Takes the larvae that die on today's stretch of each path.
pub fn drift(today: Res<Today>, mut larvae: Query<&'static mut Larvae>, mut keeper: ResMut<Bookkeeper>) {
    let larvae = slots(&mut larvae);
    let mut died = 0.0;
    for voyage in &today.larvae.voyages {
        let dead = larvae[voyage.slot].0 * f64::from(voyage.deaths);
        larvae[voyage.slot].0 -= dead;
        died += dead;
    }
    keeper.lose(Ledger::Larvae, Flow::Died, died);
}

/// Frees the entities that have left the bay or run out of time.
pub fn depart(today: Res<Today>, mut larvae: Query<&'static mut Larvae>, mut keeper: ResMut<Bookkeeper>) {
    let larvae = slots(&mut larvae);
    for voyage in &today.larvae.voyages {
        let flow = match voyage.end {
            Some(End::Exported) => Flow::Exported,
            Some(End::OutOfTime) => Flow::Died,
            None => continue,
        };
        keeper.lose(Ledger::Larvae, flow, std::mem::take(&mut larvae[voyage.slot].0));
    }
}
