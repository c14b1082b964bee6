//! The components of an oyster entity, and three views of them: by column, block and row.

use std::ops::Range;

use bevy_ecs::{change_detection::ContiguousMut, prelude::*};
use bytemuck::{Pod, Zeroable};
use rand::RngExt;
use serde::{Deserialize, Serialize};
use spatfall_environment::Luck;

use super::lanes::LANES;
use super::traits::Traits;

/// An entity that stands for less than this much of an oyster dies outright.
pub const LEAST_COUNT: f32 = 1e-6;

/// A copy of one entity.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Oyster {
    /// How many oysters the entity stands for. Zero marks a row that is free.
    pub count: f32,
    /// Body weight without gonad, g ash-free dry.
    pub tissue_g: f32,
    /// Gonad weight, g ash-free dry.
    pub gonad_g: f32,
    /// The greatest body weight so far, which sets the size of the shell.
    pub peak_g: f32,
    /// Growth propensity: food intake, or on a curve greatest height, relative to an average oyster's.
    pub vigour: f32,
    /// The day of settlement, counted from the start of the run.
    pub settled_day: f32,
    /// The share that are female, or will mature as females; 0 or 1 for a single oyster.
    pub female: f32,
    /// The share with Dermo; 0 or 1 for a single oyster.
    pub infected: f32,
    /// The mean log burden of those with Dermo, as a Mackin score from 0 to 5.
    pub burden: f32,
    /// The variance of that score among them; 0 for a single oyster.
    pub burden_variance: f32,
    /// The key to a single oyster's random draws, which it keeps for life.
    pub identity: u32,
}

/// Declares a component for each field that changes daily, and derives the views from the list.
macro_rules! oyster_components {
    ($($field:ident: $component:ident,)*) => {
        $(
            #[derive(Component, Clone, Copy, Pod, Zeroable)]
            #[repr(transparent)]
            pub struct $component(f32);
        )*

        /// Every component of the oyster entities.
        pub type OysterData = ($(&'static mut $component,)* &'static mut Traits);

        impl Oyster {
            /// The components to spawn.
            pub fn bundle(self) -> ($($component,)* Traits) {
                ($($component(self.$field),)* self.traits())
            }
        }

        /// Sixteen neighbouring entities.
        pub struct Block<'a> {
            $(pub $field: &'a mut [f32; LANES],)*
            pub traits: &'a mut [Traits; LANES],
        }

        /// A run of entities, as a slice of blocks for each component.
        #[derive(Default)]
        pub struct Columns<'a> {
            $(pub $field: &'a mut [[f32; LANES]],)*
            pub traits: &'a mut [[Traits; LANES]],
        }

        impl<'a> Columns<'a> {
            /// All the oysters. They share one table, since none ever gains or loses a component.
            pub fn of(query: &'a mut Query<'_, '_, OysterData>) -> Self {
                match query.contiguous_iter_mut().into_iter().flatten().next() {
                    Some(($($field,)* traits)) => Self { $($field: blocks($field),)* traits: blocks(traits) },
                    None => Self::default(),
                }
            }

            /// The number of blocks.
            #[inline(always)]
            pub fn blocks(&self) -> usize {
                self.traits.len()
            }

            /// Takes this many blocks off the front.
            pub fn split_off(&mut self, blocks: usize) -> Self {
                Self {
                    $($field: self.$field.split_off_mut(..blocks).unwrap_or_default(),)*
                    traits: self.traits.split_off_mut(..blocks).unwrap_or_default(),
                }
            }

            /// Some of the blocks.
            #[inline(always)]
            pub fn part(&mut self, blocks: Range<usize>) -> Columns<'_> {
                Columns { $($field: &mut self.$field[blocks.clone()],)* traits: &mut self.traits[blocks] }
            }

            /// One block.
            #[inline(always)]
            pub fn block(&mut self, index: usize) -> Block<'_> {
                Block { $($field: &mut self.$field[index],)* traits: &mut self.traits[index] }
            }

            /// Copies one entity out.
            #[inline(always)]
            pub fn get(&self, row: usize) -> Oyster {
                let Traits { vigour, female, settled_day, identity } = self.traits.as_flattened()[row];
                Oyster { $($field: self.$field.as_flattened()[row],)* vigour, female, settled_day, identity }
            }

            /// Copies some entities out, a column at a time.
            pub fn read(&self, rows: Range<usize>) -> Vec<Oyster> {
                let with = |&Traits { vigour, female, settled_day, identity }| {
                    Oyster { vigour, female, settled_day, identity, ..Oyster::NONE }
                };
                let mut oysters: Vec<Oyster> = self.traits.as_flattened()[rows.clone()].iter().map(with).collect();
                $(for (oyster, &value) in oysters.iter_mut().zip(&self.$field.as_flattened()[rows.clone()]) {
                    oyster.$field = value;
                })*
                oysters
            }

            /// Overwrites the entities from a row on, a column at a time.
            pub fn write(&mut self, first: usize, oysters: &[Oyster]) {
                $(for (value, oyster) in self.$field.as_flattened_mut()[first..].iter_mut().zip(oysters) {
                    *value = oyster.$field;
                })*
                for (traits, oyster) in self.traits.as_flattened_mut()[first..].iter_mut().zip(oysters) {
                    *traits = oyster.traits();
                }
            }

            /// Overwrites one entity.
            #[inline(always)]
            pub fn set(&mut self, row: usize, oyster: Oyster) {
                $(self.$field.as_flattened_mut()[row] = oyster.$field;)*
                self.traits.as_flattened_mut()[row] = oyster.traits();
            }
        }
    };
}

oyster_components! {
    count: Count,
    tissue_g: Tissue,
    gonad_g: Gonad,
    peak_g: PeakTissue,
    infected: Infected,
    burden: Burden,
    burden_variance: BurdenVariance,
}

fn blocks<'a, C: Pod, T: Pod>(column: ContiguousMut<'a, C>) -> &'a mut [[T; LANES]] {
    let (values, _) = ContiguousMut::bypass_change_detection_split(column);
    bytemuck::cast_slice_mut(values).as_chunks_mut().0
}

impl Oyster {
    /// A free row. Kernels run over it too, so its other values are harmless ones.
    pub const NONE: Self = Self {
        count: 0.0,
        tissue_g: 1.0,
        gonad_g: 0.0,
        peak_g: 1.0,
        vigour: 1.0,
        settled_day: 0.0,
        female: 0.0,
        infected: 0.0,
        burden: 0.0,
        burden_variance: 0.0,
        identity: 0,
    };

    fn traits(self) -> Traits {
        let Self { vigour, female, settled_day, identity, .. } = self;
        Traits { vigour, female, settled_day, identity }
    }

    /// The sum of its oysters' greatest weights.
    pub fn weight_g(&self) -> f64 {
        f64::from(self.count) * f64::from(self.peak_g)
    }

    /// Brings its oysters up to a weight, in full condition, and returns what that adds. None shrinks.
    pub fn grow_to(&mut self, weight_g: f32) -> f64 {
        let before_g = self.weight_g();
        self.peak_g = self.peak_g.max(weight_g);
        self.tissue_g = self.peak_g;
        self.weight_g() - before_g
    }

    /// Takes a share of a group, or a single oyster by lot, and returns the number taken.
    pub fn lose(&mut self, share: f64, lots: Option<&Luck>) -> f64 {
        let before = f64::from(self.count);
        let left = match lots {
            Some(lots) => f32::from(lots.with(self.identity.into()).random::<f64>() >= share),
            None => (before * (1.0 - share)) as f32,
        };
        self.count = if left < LEAST_COUNT && share > 0.0 { 0.0 } else { left };
        before - f64::from(self.count)
    }
}
