//! What an oyster entity keeps for life, or nearly. Each component costs 8 bytes beyond its data, so these share one.

use bevy_ecs::prelude::*;
use bytemuck::{Pod, Zeroable};
use fearless_simd::{prelude::*, u32x16};

use super::lanes::{LANES, Lanes, load};

/// The fields are those of [`Oyster`](super::columns::Oyster).
#[derive(Component, Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Traits {
    pub vigour: f32,
    pub female: f32,
    pub settled_day: f32,
    pub identity: u32,
}

impl Traits {
    /// Each one's vigour, and its day of settlement.
    #[inline(always)]
    pub fn vigour_and_day<S: Simd>(simd: S, block: &[Self; LANES]) -> [Lanes<S>; 2] {
        let [a, b, c, d] = quarters(simd, block);
        let (first, second) = (a.unzip_low(b), c.unzip_low(d));
        [first.unzip_low(second), first.unzip_high(second)]
    }

    #[inline(always)]
    pub fn females<S: Simd>(simd: S, block: &[Self; LANES]) -> Lanes<S> {
        let [a, b, c, d] = quarters(simd, block);
        a.unzip_high(b).unzip_low(c.unzip_high(d))
    }

    #[inline(always)]
    pub fn identities<S: Simd>(simd: S, block: &[Self; LANES]) -> u32x16<S> {
        let [a, b, c, d] = quarters(simd, block);
        a.unzip_high(b).unzip_high(c.unzip_high(d)).to_bits()
    }
}

#[inline(always)]
fn quarters<S: Simd>(simd: S, block: &[Traits; LANES]) -> [Lanes<S>; 4] {
    let [a, b, c, d]: &[[f32; LANES]; 4] = bytemuck::cast_ref(block);
    [load(simd, a), load(simd, b), load(simd, c), load(simd, d)]
}
