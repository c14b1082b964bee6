//! Arithmetic on sixteen oysters at once.
//!
//! The width is fixed, and a multiply and an add are fused either on every instruction set or on
//! none, so all give the same bits.

use fearless_simd::{f32x16, prelude::*, u32x16};
use rand::Rng;
use spatfall_environment::Luck;

use super::traits::Traits;

/// Oysters in a block.
pub const LANES: usize = 16;

/// One number for each oyster of a block.
pub type Lanes<S> = f32x16<S>;

/// Reads a block of a column.
#[inline(always)]
pub fn load<S: Simd>(simd: S, block: &[f32; LANES]) -> Lanes<S> {
    Lanes::load_array_ref(simd, block)
}

/// `value` where `size` is at least `least`, and zero elsewhere.
#[inline(always)]
pub fn from_size<S: Simd>(size: Lanes<S>, least: f32, value: Lanes<S>) -> Lanes<S> {
    Lanes::from_bits(value.to_bits() & size.simd_ge(least).to_vector().cast_unsigned())
}

/// `a * b + c`, rounded once. A processor with no such instruction works it out more slowly.
#[inline(always)]
pub fn fused<S: Simd>(a: Lanes<S>, b: impl SimdInto<Lanes<S>, S>, c: impl SimdInto<Lanes<S>, S>) -> Lanes<S> {
    a.mul_add_precise(b, c)
}

/// `1 - share`.
#[inline(always)]
pub fn rest<S: Simd>(share: Lanes<S>) -> Lanes<S> {
    Lanes::splat(share.simd, 1.0) - share
}

/// The logarithm of a positive number. With [`exp2`] it gives a power to about one part in a million.
#[inline(always)]
pub fn log2<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    const MANTISSA: u32 = (1 << 23) - 1;
    let least = std::f32::consts::FRAC_1_SQRT_2.to_bits();
    // x = m * 2^whole, with m between sqrt(1/2) and sqrt(2).
    let shifted: u32x16<S> = x.to_bits() - least;
    let whole: Lanes<S> = (shifted.cast_signed() >> 23).to_float();
    let m = Lanes::from_bits((shifted & MANTISSA) + least);
    // ln(m) = 2 atanh(z). Here and below, the coefficients are those with the least greatest error.
    let z = (m - 1.0) / (m + 1.0);
    let zz = z * z;
    fused(z, fused(fused(zz, 0.598_973_9, 0.961_470_8), zz, 2.885_391_2), whole)
}

/// Two to a power.
#[inline(always)]
pub fn exp2<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    // Adding this leaves the nearest whole number in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let rounded = x + ROUNDER;
    let y = x - (rounded - ROUNDER);
    let tail = fused(fused(y, 0.001_326_472_7, 0.009_671_513), y, 0.055_507_336);
    #[expect(clippy::approx_constant, reason = "it is fitted, and not the logarithm of 2")]
    let series = fused(fused(fused(tail, y, 0.240_222_42), y, 0.693_147), y, 1.0);
    Lanes::from_bits(series.to_bits() + (rounded.to_bits() << 23))
}

/// [`crate::curves::share_lost`] for a block.
#[inline(always)]
pub fn share_lost<S: Simd>(hazard: Lanes<S>) -> Lanes<S> {
    let odds = hazard * fused(fused(hazard, 1.0 / 6.0, 0.5), hazard, 1.0);
    odds / (odds + 1.0)
}

/// How a chance befalls an entity in one process on one day.
#[derive(Clone, Copy, Debug)]
pub enum Fate {
    /// An entity that stands for many oysters takes its expected share.
    Expected,
    /// A single oyster draws a lot, from this key and its identity.
    Drawn(u32),
}

impl Fate {
    /// Lots keyed by this luck.
    pub fn drawn(mut luck: Luck) -> Self {
        Self::Drawn(luck.next_u32())
    }

    /// The share of each entity to which something with this chance happens.
    #[inline(always)]
    pub fn share<S: Simd>(self, chance: Lanes<S>, traits: &[Traits; LANES]) -> Lanes<S> {
        let Self::Drawn(key) = self else {
            return chance;
        };
        let simd = chance.simd;
        // The finaliser of MurmurHash3 (Appleby): 32-bit lanes have a vector multiply everywhere.
        let bits = Traits::identities(simd, traits) ^ key;
        let bits = (bits ^ (bits >> 16)) * 0x85EB_CA6B;
        let bits = (bits ^ (bits >> 13)) * 0xC2B2_AE35;
        let lot: Lanes<S> = (bits >> 8).cast_signed().to_float();
        let happens = lot.simd_lt(chance * 16_777_216.0);
        happens.select(Lanes::splat(simd, 1.0), Lanes::splat(simd, 0.0))
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;

    #[test]
    fn the_vector_power_agrees_with_the_library_from_spat_to_giant() {
        for exponent in [0.30432, 0.6577] {
            for step in 0..100 {
                let bases = std::array::from_fn(|i| 1e-6 * 1.011_f32.powi((step * LANES + i) as i32));
                let ours =
                    dispatch!(Level::new(), simd => exp2(log2(load(simd, &bases)) * exponent).to_array());
                for (base, ours) in bases.into_iter().zip(ours) {
                    let exact = f64::from(base).powf(f64::from(exponent));
                    assert!((f64::from(ours) / exact - 1.0).abs() < 2e-6, "{base}");
                }
            }
        }
    }

    #[test]
    fn lots_come_up_as_often_as_their_chance() {
        let mut happened = 0.0;
        for day in 0..100 {
            let fate = Fate::drawn(Luck::new(1, 0).with(day));
            for block in 0..625 {
                let traits = std::array::from_fn(|i| Traits {
                    identity: (block * LANES + i) as u32,
                    ..Traits::default()
                });
                happened += dispatch!(Level::new(), simd => {
                    fate.share(Lanes::splat(simd, 0.01), &traits).reduce_sum()
                });
            }
        }
        // A million lots: a mean of 10,000 with a standard deviation of 99.5.
        assert!((happened - 10_000.0).abs() < 4.0 * 99.5, "{happened}");
    }
}
