//! An hour's random walk of a shoal across the bay. It is [`Step::scatter`] for many.

use fearless_simd::{i32x16, prelude::*};
use glam::Vec4;
use rand::RngExt;
use rand_distr::StandardNormal;
use spatfall_environment::Luck;

use super::Glide;
use super::pod::{LANES, Pod, Shoal, load};
use crate::step::{Step, is_taken};

impl Glide<'_> {
    #[inline(always)]
    pub(super) fn scatter<S: Simd>(&self, simd: S, step: &Step<'_>, shoal: &mut Shoal, lucks: &mut [Luck]) {
        let (coast, stirring, rise_m) = (&self.drift.coast, &self.drift.stirring[..], step.middle().rise_m());
        let water =
            move |cell: usize| Vec4::new(stirring[cell].mixing_m2_s, stirring[cell].depth_m, 0.0, 0.0);
        // For each pod: two normal scores and a lot, then the mixing and the depth at the start.
        let mut terms = vec![[[0.0; LANES]; 5]; shoal.pods.len()];
        for (lucks, [east, north, lots, ..]) in lucks.chunks_mut(LANES).zip(&mut terms) {
            for (lane, kept) in lucks.iter_mut().enumerate().take(LANES) {
                let mut luck = kept.clone();
                (east[lane], north[lane]) = (luck.sample(StandardNormal), luck.sample(StandardNormal));
                lots[lane] = luck.random();
                *kept = luck;
            }
        }
        shoal.look_here(coast, water);
        for ((pod, marks), terms) in shoal.pods.iter_mut().zip(&mut shoal.marks).zip(&mut terms) {
            let [mixing, depth_m, ..] = pod.found(simd);
            (terms[3], terms[4]) = (mixing.to_array(), (depth_m + rise_m).to_array());
            let spread_m = (mixing * (2.0 * step.seconds())).sqrt() * load(simd, &pod.afloat);
            let [east, north] = self.current.cells_per_m(simd, &pod.at);
            let cells = [load(simd, &terms[0]) * spread_m * east, load(simd, &terms[1]) * spread_m * north];
            *marks = pod.aim(simd, coast, cells);
        }
        shoal.meet_coast(coast, true);
        shoal.look_ahead(coast, water);
        for (pod, [east, north, lots, mixing, depth_m]) in shoal.pods.iter_mut().zip(&terms) {
            let [mixing_there, depth_there, ..] = pod.found(simd);
            let deeper = ((depth_there + rise_m) / load(simd, depth_m)).to_array();
            let weaker = (load(simd, mixing) / mixing_there).to_array();
            let mut goes = [0; LANES];
            for lane in 0..LANES {
                let square = east[lane] * east[lane] + north[lane] * north[lane];
                goes[lane] = i32::from(
                    is_taken(square, deeper[lane], weaker[lane], lots[lane]) | (pod.afloat[lane] == 0.0),
                );
            }
            let goes = i32x16::load_array(simd, goes).simd_eq(1);
            let Pod { at, ahead, .. } = pod;
            at.slot = goes
                .select(i32x16::load_array(simd, ahead.slot), i32x16::load_array(simd, at.slot))
                .to_array();
            for (at, ahead) in at.within.iter_mut().zip(&ahead.within) {
                *at = goes.select(load(simd, ahead), load(simd, at)).to_array();
            }
        }
    }
}
