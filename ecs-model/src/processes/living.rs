//! The daily methods of growth, Dermo and death, in that order. They share one sweep of the oysters,
//! so that each is read from memory once.

use bevy_ecs::prelude::*;
use fearless_simd::Simd;

use super::dermo::Sicken;
use super::growth::{self, Appetite, Grow};
use super::mortality::{self, Die, Remains};
use super::predation::Predators;
use crate::bay::Bay;
use crate::chance::Chance;
use crate::oysters::columns::Columns;
use crate::oysters::kernel::{Notes, Oysters, Pass};
use crate::oysters::lanes::Lanes;
use crate::species::Species;
use crate::statistics::census::Reefs;
use crate::today::{Day, Today};

/// Its sums are [`Grow`]'s, then [`Die`]'s.
pub struct Live<'a> {
    pub grow: Option<Grow<'a>>,
    pub sicken: Option<Sicken<'a>>,
    pub die: Option<Die<'a>>,
}

impl<'a> Live<'a> {
    /// Each of the three that acts today.
    pub fn today(
        (species, bay, day): (&'a Species, &Bay, &'a Day),
        (reefs, predators, chance): (&Reefs, &Predators, &Chance),
        appetite: &Appetite,
    ) -> Self {
        Self {
            grow: Grow::today(species, bay, &day.rates, appetite),
            sicken: Sicken::today(species, bay, day, reefs, chance),
            die: Die::today(species, day, predators, chance),
        }
    }
}

impl Pass<11> for Live<'_> {
    #[inline(always)]
    fn over<S: Simd>(
        &self,
        simd: S,
        patch: usize,
        tile: &mut Columns<'_>,
        notes: &mut Notes<S>,
        sums: &mut [Lanes<S>; 11],
    ) {
        if let Some((grow, sums)) = self.grow.as_ref().zip(sums.first_chunk_mut()) {
            grow.over(simd, patch, tile, notes, sums);
        }
        if let Some(sicken) = &self.sicken {
            sicken.over(simd, patch, tile, notes, &mut []);
        }
        if let Some((die, sums)) = self.die.as_ref().zip(sums.last_chunk_mut()) {
            die.over(simd, patch, tile, notes, sums);
        }
    }
}

/// Lets every oyster grow, sicken and die for a day.
pub fn live(
    (species, bay, today): (Res<Species>, Res<Bay>, Res<Today>),
    (reefs, predators, chance): (Res<Reefs>, Res<Predators>, Res<Chance>),
    mut appetite: ResMut<Appetite>,
    mut oysters: Oysters,
    mut remains: Remains,
) {
    let live = Live::today((&species, &bay, &today), (&reefs, &predators, &chance), &appetite);
    if live.grow.is_none() && live.sicken.is_none() && live.die.is_none() {
        return;
    }
    let sums = oysters.sweep(&live);
    if live.grow.is_some() {
        growth::enter(
            &species,
            sums.iter().map(|sums| [sums[0], sums[1]]),
            &mut appetite,
            &mut remains.keeper,
        );
    }
    if live.die.is_some() {
        mortality::enter(
            &species,
            &today,
            |patch| std::array::from_fn(|sum| sums[patch][2 + sum]),
            &mut remains,
        );
    }
}
