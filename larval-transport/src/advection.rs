//! Carrying one particle with the current, by the classical fourth-order Runge-Kutta method.

use glam::{Vec3, Vec3Swizzles};
use spatfall_environment::Shear;

use crate::coast::{Exit, Place};
use crate::step::{Particle, Step};

/// A faster current is followed in several strides, since it turns within a short distance.
pub(crate) const LONGEST_STRIDE_M: f32 = 800.0;
/// The numbers of strides that a step may be cut into.
pub(crate) const STRIDES: [u32; 4] = [1, 2, 4, 8];
/// For each stage after the first: how far through the stride it is, and its weight.
pub(crate) const STAGES: [(f32, f32); 3] = [(0.5, 2.0), (0.5, 2.0), (1.0, 1.0)];

/// Which of [`STRIDES`] suits a step of this length.
#[inline(always)]
pub(crate) fn gait(reach_m: f32) -> usize {
    STRIDES[..3].iter().filter(|&&strides| reach_m >= strides as f32 * LONGEST_STRIDE_M).count()
}

/// The weights of a step's start, middle and end in the parabola through them, at a share of the way.
#[inline(always)]
pub(crate) fn parabola(when: f32) -> [f32; 3] {
    [(1.0 - when) * (1.0 - 2.0 * when), 4.0 * when * (1.0 - when), when * (2.0 * when - 1.0)]
}

impl Step<'_> {
    pub(crate) fn advect(&self, particle: &mut Particle, shear: Shear) {
        if self.start().is_still() {
            return;
        }
        let (coast, dry) = (&self.drift.coast, self.middle().dry());
        let mut level =
            self.start().carrier().map_or(0.0, |model| model.level_of(particle.place.spot(), particle.share));
        let mut rate = self.rate(particle.place, level, shear, 0.0);
        let strides =
            STRIDES[gait(rate.xy().abs().max_element() * self.seconds() * self.drift.grid.cell_m())];
        let seconds = self.seconds() / strides as f32;
        for stride in 0..strides {
            let when = |through: f32| (stride as f32 + through) / strides as f32;
            if particle.is_exported {
                break;
            } else if stride > 0 {
                rate = self.rate(particle.place, level, shear, when(0.0));
            }
            let mut sum = rate;
            for (through, weight) in STAGES {
                let ahead = rate * (through * seconds);
                let (Ok(at) | Err(Exit(at))) = coast.travel(particle.place, ahead.xy(), dry);
                rate = self.rate(at, level + ahead.z, shear, when(through));
                sum += weight * rate;
            }
            let moved = sum * (seconds / 6.0);
            particle.arrive(coast.travel(particle.place, moved.xy(), dry));
            level += moved.z;
        }
        if let Some(model) = self.end().carrier() {
            particle.share = model.share_of(particle.place.spot(), level);
        }
    }

    /// Cells a second east and north, and levels a second, at a share of the way through the step.
    fn rate(&self, at: Place, level: f32, shear: Shear, when: f32) -> Vec3 {
        let moments = self.moments.iter().zip(parabola(when)).filter(|(_, weight)| *weight != 0.0);
        let velocity: Vec3 =
            moments.map(|(moment, weight)| moment.velocity(at.spot(), level, shear) * weight).sum();
        velocity * self.drift.cells_per_m(at).extend(1.0)
    }
}
