//! An hour's advection of a shoal.

use fearless_simd::{f32x16, prelude::*};
use spatfall_environment::Shear;

use super::Glide;
use super::pod::{LANES, Shoal, load};
use crate::advection::{LONGEST_STRIDE_M, STAGES, STRIDES, gait};

impl Glide<'_> {
    /// Those in a fast current take their several strides apart, in `hurried`.
    #[inline(always)]
    pub(super) fn advect<S: Simd>(&self, simd: S, hour: usize, shoal: &mut Shoal, hurried: &mut Shoal) {
        let seconds = self.steps[hour].seconds();
        let hour_m = seconds * self.drift.grid.cell_m();
        self.begin_stride(simd, shoal, hour, 0.0, seconds);
        for (pod, marks) in shoal.pods.iter().zip(&mut shoal.marks) {
            let fastest = load(simd, &pod.sum[0]).abs().max(load(simd, &pod.sum[1]).abs());
            *marks =
                (fastest * hour_m * load(simd, &pod.afloat)).simd_ge(LONGEST_STRIDE_M).to_bitmask() as u16;
        }
        let mut by_gait: [Vec<usize>; STRIDES.len()] = Default::default();
        shoal.each_marked(|pod, index| {
            let lane = index % LANES;
            by_gait[gait(pod.sum[0][lane].abs().max(pod.sum[1][lane].abs()) * hour_m)].push(index);
            pod.seconds[lane] = 0.0;
        });
        self.end_stride(simd, shoal, hour, 0, 1);

        for (members, strides) in by_gait.iter().zip(STRIDES).filter(|(members, _)| !members.is_empty()) {
            hurried.clear();
            for &index in members {
                let (pod, lane) = (&shoal.pods[index / LANES], index % LANES);
                hurried
                    .push(pod.at.get(lane), Shear { current: pod.shear[0][lane], wind: pod.shear[1][lane] });
            }
            for stride in 0..strides {
                self.begin_stride(
                    simd,
                    hurried,
                    hour,
                    stride as f32 / strides as f32,
                    seconds / strides as f32,
                );
                self.end_stride(simd, hurried, hour, stride, strides);
            }
            for (from, &to) in members.iter().enumerate() {
                let (its, pod) = (&hurried.pods[from / LANES], &mut shoal.pods[to / LANES]);
                pod.at.set(to % LANES, its.at.get(from % LANES));
                pod.afloat[to % LANES] = its.afloat[from % LANES];
            }
        }
    }

    /// Takes the first rates, at a share of the way through the hour.
    #[inline(always)]
    fn begin_stride<S: Simd>(&self, simd: S, shoal: &mut Shoal, hour: usize, when: f32, seconds: f32) {
        self.current.look(shoal, hour, when, false);
        for pod in &mut shoal.pods {
            let [east, north] = self.current.rate(simd, pod, &pod.at);
            pod.sum = [east.to_array(), north.to_array()];
            pod.seconds = (load(simd, &pod.afloat) * seconds).to_array();
        }
    }

    /// Takes the other stages of one of so many strides, and then the stride itself.
    #[inline(always)]
    fn end_stride<S: Simd>(&self, simd: S, shoal: &mut Shoal, hour: usize, stride: u32, strides: u32) {
        let coast = &self.drift.coast;
        for (pod, marks) in shoal.pods.iter_mut().zip(&mut shoal.marks) {
            let seconds = load(simd, &pod.seconds) * STAGES[0].0;
            *marks =
                pod.aim(simd, coast, [load(simd, &pod.sum[0]) * seconds, load(simd, &pod.sum[1]) * seconds]);
        }
        for (stage, (through, weight)) in STAGES.into_iter().enumerate() {
            shoal.meet_coast(coast, false);
            self.current.look(shoal, hour, (stride as f32 + through) / strides as f32, true);
            for (pod, marks) in shoal.pods.iter_mut().zip(&mut shoal.marks) {
                let rate = self.current.rate(simd, pod, &pod.ahead);
                let sum =
                    [load(simd, &pod.sum[0]) + rate[0] * weight, load(simd, &pod.sum[1]) + rate[1] * weight];
                pod.sum = [sum[0].to_array(), sum[1].to_array()];
                let ([east, north], share): ([f32x16<S>; 2], f32) =
                    STAGES.get(stage + 1).map_or((sum, 1.0 / 6.0), |&(through, _)| (rate, through));
                let seconds = load(simd, &pod.seconds) * share;
                *marks = pod.aim(simd, coast, [east * seconds, north * seconds]);
            }
        }
        shoal.meet_coast(coast, true);
        shoal.pods.iter_mut().for_each(|pod| pod.at = pod.ahead);
    }
}
