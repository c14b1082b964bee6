//! Mixing and swimming through the depth.
//!
//! The concentration obeys `dC/dt = d/dz (K dC/dz - wC)`, so it tends to `exp(P)`, where the
//! potential `P` is the integral of `w / K`. Here `z` is in layers from the surface.

use spatfall_environment::{LAYERS, Luck, Moment, Profile, Spot};

use crate::exponential::exp;
use crate::walk::Walk;

/// Larvae within this height of the bed can settle.
pub const NEAR_BED_M: f32 = 1.0;

/// About molecular diffusion. LTRANS has the same floor.
const LEAST_MIXING_M2_S: f32 = 1e-6;
/// A swimmer's substep is no longer, or it would overshoot the depths at which it turns.
const LONGEST_SWIM_S: f32 = 120.0;
/// Beyond this the substeps grow. The cloud then mixes a little slowly, but to the right profile.
const MOST_SUBSTEPS: f32 = 64.0;
const BED: f32 = LAYERS as f32;

/// How a larva moves itself. The default is passive.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Swimming {
    /// Its mean upward speed.
    pub up_m_s: f32,
    /// The same within [`NEAR_BED_M`] of the bed.
    pub up_near_bed_m_s: f32,
    /// The gradient of salinity, for each metre, above which it has another speed; and that speed.
    pub halocline: Option<(f32, f32)>,
    /// The diffusivity that its changes of speed and direction amount to.
    pub scatter_m2_s: f32,
}

/// The water over one spot, as one larva feels it.
pub(crate) struct Column {
    /// In layers squared a second.
    mixing: Profile,
    potential: Profile,
    is_swimming: bool,
    depth_m: f32,
}

impl Column {
    /// None if neither the water nor the larva moves up or down.
    #[inline(always)]
    pub fn new(
        water: &Moment<'_>,
        at: Spot,
        mixing_m2_s: Option<Profile>,
        swimming: &Swimming,
    ) -> Option<Self> {
        if mixing_m2_s.is_none() && *swimming == Swimming::default() {
            return None;
        }
        let salinities = swimming.halocline.and_then(|_| water.salinities(at));
        Some(Self::of(water.depth_m(at), mixing_m2_s.unwrap_or_default(), salinities, swimming))
    }

    #[inline(always)]
    fn of(depth_m: f32, mut mixing: Profile, salinities: Option<Profile>, swimming: &Swimming) -> Self {
        let per_m = BED / depth_m;
        for water in &mut mixing {
            *water = (*water + swimming.scatter_m2_s).max(LEAST_MIXING_M2_S) * per_m * per_m;
        }
        let is_swimming = *swimming != Swimming::default();
        let mut potential = [0.0; LAYERS + 1];
        if is_swimming {
            let mut up_m_s = near_bed(depth_m);
            for up_m_s in &mut up_m_s {
                *up_m_s = swimming.up_m_s + *up_m_s * (swimming.up_near_bed_m_s - swimming.up_m_s);
            }
            if let Some(((least, in_halocline), salt)) = swimming.halocline.zip(salinities) {
                let is_sharp = |layer: &usize| (salt[layer + 1] - salt[*layer]).abs() * per_m > least;
                (0..LAYERS).filter(is_sharp).for_each(|layer| up_m_s[layer] = in_halocline);
            }
            for layer in 0..LAYERS {
                potential[layer + 1] = -2.0 * per_m * up_m_s[layer] / (mixing[layer] + mixing[layer + 1]);
            }
            for layer in 0..LAYERS {
                potential[layer + 1] += potential[layer];
            }
        }
        Self { mixing, potential, is_swimming, depth_m }
    }

    /// Short enough that a jump spans a fifth of the depth at most, and the mixing is nearly straight
    /// over it (Visser 1997).
    fn substeps(&self, seconds: f32) -> f32 {
        let most = self.mixing.iter().fold(0.0_f32, |most, &mixing| most.max(mixing));
        let bend = self.mixing.windows(3).fold(0.0_f32, |most, k| most.max((k[0] - 2.0 * k[1] + k[2]).abs()));
        let swims = if self.is_swimming { LONGEST_SWIM_S.recip() } else { 0.0 };
        (seconds * (most / 8.0).max(10.0 * bend).max(swims)).ceil().clamp(1.0, MOST_SUBSTEPS)
    }

    /// The share of the depth after a walk from another.
    pub fn walk(&self, share: f32, seconds: f32, luck: &mut Luck) -> f32 {
        let substeps = self.substeps(seconds);
        Walk::new(&self.mixing, &self.potential).take(share * BED, substeps as u32, seconds / substeps, luck)
            / BED
    }

    /// The share of a cloud that each layer holds in the end.
    #[inline(always)]
    pub fn equilibrium(&self) -> [f32; LAYERS] {
        let highest = self.potential.iter().fold(f32::MIN, |most, &potential| most.max(potential));
        let (mut edges, mut weights) = (self.potential, [0.0; LAYERS]);
        for edge in &mut edges {
            *edge = exp(*edge - highest);
        }
        for layer in 0..LAYERS {
            let rise = self.potential[layer + 1] - self.potential[layer];
            let (upper, lower) = (edges[layer], edges[layer + 1]);
            weights[layer] = if rise.abs() < 0.05 { 0.5 * (upper + lower) } else { (lower - upper) / rise };
        }
        let per_total = weights.iter().sum::<f32>().recip();
        for weight in &mut weights {
            *weight *= per_total;
        }
        weights
    }

    /// The concentration near the bed over its mean, when the layers hold these shares.
    #[inline(always)]
    pub fn enrichment(&self, shares: &[f32; LAYERS]) -> f32 {
        let near: f32 = shares.iter().zip(near_bed(self.depth_m)).map(|(share, near)| share * near).sum();
        near * (self.depth_m / NEAR_BED_M).max(1.0)
    }
}

/// The share of each layer that is near the bed.
#[inline(always)]
fn near_bed(depth_m: f32) -> [f32; LAYERS] {
    let mut shares = [NEAR_BED_M * BED / depth_m; LAYERS];
    for (layer, share) in shares.iter_mut().enumerate() {
        *share = (*share - (LAYERS - 1 - layer) as f32).clamp(0.0, 1.0);
    }
    shares
}

#[cfg(test)]
#[path = "column_tests.rs"]
mod tests;
