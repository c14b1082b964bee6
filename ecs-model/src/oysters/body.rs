//! How an oyster's height, shell and surface follow from its weight.

use fearless_simd::Simd;
use serde::Deserialize;

use super::lanes::{Lanes, exp2, log2};

/// Spat are under this height, and seed from it up to [`MARKET_MM`].
pub const SEED_MM: f32 = 25.0;
/// Market oysters are this height or more.
pub const MARKET_MM: f32 = 75.0;
/// The height at which [`Body::weight_at_76_mm`] is stated.
const REFERENCE_MM: f32 = 76.0;
/// Two valves of `0.8 * height * width`, with a width of `2.71 * height^0.71` in mm
/// (Solinger 2022), in m2.
const SURFACE_M2_AT_1_MM: f32 = 2.0 * 0.8 * 2.71 * 1e-6;
const SURFACE_EXPONENT: f32 = 1.71;

/// The proportions of an oyster. Shells never shrink, so all follow its greatest weight so far.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Body {
    /// Ash-free dry tissue, g.
    pub weight_at_76_mm: f32,
    /// The power of height to which weight is proportional.
    pub weight_exponent: f32,
    /// Grams of shell for each gram of tissue.
    pub shell_per_tissue: f64,
}

impl Body {
    /// The greatest weight of an oyster of this height.
    pub fn weight_g(&self, height_mm: f32) -> f32 {
        self.weight_at_76_mm * (height_mm / REFERENCE_MM).powf(self.weight_exponent)
    }

    /// The height of an oyster of this greatest weight.
    pub fn height_mm(&self, peak_g: f32) -> f32 {
        REFERENCE_MM * (peak_g / self.weight_at_76_mm).powf(self.weight_exponent.recip())
    }

    /// The same to a micrometre, so that an oyster which started on the edge of a class is still on it.
    pub fn measure_mm(&self, peak_g: f32) -> f64 {
        (1e3 * f64::from(self.height_mm(peak_g))).round() / 1e3
    }

    /// The shell of oysters whose greatest weights add up to this.
    pub fn shell_kg(&self, peak_g: f64) -> f64 {
        peak_g * self.shell_per_tissue * 1e-3
    }

    /// Height as a power of greatest weight.
    pub fn height_law(&self) -> PowerLaw {
        PowerLaw { at_1_g: self.height_mm(1.0), exponent: self.weight_exponent.recip() }
    }

    /// The outer surface of both valves, in m2, as a power of greatest weight.
    pub fn surface_law(&self) -> PowerLaw {
        PowerLaw {
            at_1_g: SURFACE_M2_AT_1_MM * self.height_mm(1.0).powf(SURFACE_EXPONENT),
            exponent: SURFACE_EXPONENT / self.weight_exponent,
        }
    }
}

/// A quantity proportional to a power of weight.
#[derive(Clone, Copy, Debug)]
pub struct PowerLaw {
    at_1_g: f32,
    exponent: f32,
}

impl PowerLaw {
    /// The law that a function of weight follows, which must be a power.
    pub fn through(function: impl Fn(f32) -> f64) -> Self {
        let [small, large] = [1.0 / 256.0, 1.0].map(function);
        Self { at_1_g: large as f32, exponent: (large / small).log(256.0) as f32 }
    }

    /// Its value for one oyster.
    pub fn of(self, peak_g: f32) -> f32 {
        self.at_1_g * peak_g.powf(self.exponent)
    }

    /// Its value for a block of oysters.
    #[inline(always)]
    pub fn of_lanes<S: Simd>(self, peak_g: Lanes<S>) -> Lanes<S> {
        self.of_log2(log2(peak_g))
    }

    /// The same from the [`log2`] of their weights.
    #[inline(always)]
    pub fn of_log2<S: Simd>(self, log2_g: Lanes<S>) -> Lanes<S> {
        exp2(log2_g * self.exponent) * self.at_1_g
    }
}

#[cfg(test)]
mod tests {
    use crate::species::gulf;

    #[test]
    fn height_and_surface_match_the_published_check_values() {
        let body = gulf().body;
        // Lai (2018) as restated for the whole life, and Solinger (2022) at 60 months.
        assert!((body.height_mm(0.1) / 31.347 - 1.0).abs() < 1e-4);
        let surface_m2 = body.surface_law().of(body.weight_g(83.5572));
        assert!((surface_m2 / 8.38845e-3 - 1.0).abs() < 1e-4);
    }
}
