//! The current under each particle of a shoal.

use fearless_simd::{f32x16, i32x16, prelude::*};
use glam::{Vec2, Vec4};
use rayon::prelude::*;
use spatfall_environment::{BED_DRAG, Currents, Moment};

use super::pod::{Berths, Pod, Shoal, load};
use crate::advection::parabola;
use crate::coast::Coast;
use crate::step::Step;

/// The current of one day.
pub(super) struct Current<'a> {
    steps: &'a [Step<'a>],
    coast: &'a Coast<'a>,
    currents: &'a Currents,
    /// For each half hour and cell, the sum of the modes; empty if there are too few particles for that to pay.
    summed: Vec<Vec<Vec4>>,
    stress_m2_s2: Option<Vec2>,
    /// The cells in a true metre, as a parabola in the slot.
    cells_per_m: [Vec2; 3],
}

impl<'a> Current<'a> {
    pub fn new(steps: &'a [Step<'a>], particles: usize) -> Self {
        let (drift, midnight) = (steps[0].drift, steps[0].start());
        let (currents, cells) = (midnight.currents(), drift.grid.len());
        let sum = |moment: &Moment<'_>| (0..cells).map(|cell| currents.sum(cell, moment.weights())).collect();
        let moments = [midnight].into_iter().chain(steps.iter().flat_map(|step| &step.moments[1..]));
        let moments: Vec<_> = moments.filter(|_| particles >= cells && !midnight.is_still()).collect();

        // A slot's row, but for its share of a row, is in proportion to its number.
        let (rows, width) = (drift.grid.rows() as f32, drift.coast.width as f32);
        let [south, middle, north] = [0.0, 0.5, 1.0].map(|share| {
            drift.grid.stretch((share * rows - 1.0) * drift.grid.cell_m()) / drift.grid.cell_m()
        });
        let slots = rows * width;
        let bend = 2.0 * (south - 2.0 * middle + north);
        Self {
            steps,
            coast: &drift.coast,
            currents,
            summed: moments.into_par_iter().map(sum).collect(),
            stress_m2_s2: midnight.shearing_stress_m2_s2(),
            cells_per_m: [south, (north - south - bend) / slots, bend / (slots * slots)],
        }
    }

    /// Finds the current on the faces of each particle's cell, or of that ahead, at a share of the way through an hour.
    #[inline(always)]
    pub fn look(&self, shoal: &mut Shoal, hour: usize, when: f32, is_ahead: bool) {
        let half_hour = [0.0, 0.5, 1.0].iter().position(|&share| share == when);
        if let Some(summed) = half_hour.and_then(|half| self.summed.get(2 * hour + half)).map(Vec::as_slice) {
            return self.look_with(shoal, is_ahead, move |cell| summed[cell]);
        }
        let [start, middle, end] = self.steps[hour].moments.each_ref().map(Moment::weights);
        let [a, b, c] = parabola(when);
        let weights: Vec<f32> = (0..start.len()).map(|i| a * start[i] + b * middle[i] + c * end[i]).collect();
        // A known number of modes is summed with no loop.
        match weights.len() {
            6 => self.look_with(shoal, is_ahead, self.sum_of::<6>(&weights)),
            8 => self.look_with(shoal, is_ahead, self.sum_of::<8>(&weights)),
            _ => self.look_with(shoal, is_ahead, |cell| self.currents.sum(cell, &weights)),
        }
    }

    /// [`Currents::sum`], where there are `N` modes.
    #[inline(always)]
    fn sum_of<const N: usize>(&self, weights: &[f32]) -> impl Fn(usize) -> Vec4 {
        let (cells, weights) = (
            self.currents.all_faces().as_chunks::<N>().0,
            std::array::from_fn::<_, N, _>(|mode| Vec4::splat(weights[mode])),
        );
        move |cell| {
            cells[cell].iter().zip(weights).fold(Vec4::ZERO, |sum, (mode, weight)| sum + *mode * weight)
        }
    }

    #[inline(always)]
    fn look_with(&self, shoal: &mut Shoal, is_ahead: bool, faces: impl Fn(usize) -> Vec4) {
        if is_ahead { shoal.look_ahead(self.coast, faces) } else { shoal.look_here(self.coast, faces) }
    }

    /// Cells a second east and north, from the faces that were found. It is [`Moment::velocity`] for a pod.
    #[inline(always)]
    pub fn rate<S: Simd>(&self, simd: S, pod: &Pod, at: &Berths) -> [f32x16<S>; 2] {
        let [west, east, south, north] = pod.found(simd);
        let east = west + (east - west) * load(simd, &at.within[0]);
        let north = south + (north - south) * load(simd, &at.within[1]);
        let multiple = load(simd, &pod.shear[0]);
        let mut velocity = [east * multiple, north * multiple];
        if let Some(stress) = self.stress_m2_s2 {
            let friction = ((east * east + north * north) * BED_DRAG + stress.length()).sqrt();
            let blown = load(simd, &pod.shear[1]) / friction;
            velocity = [velocity[0] + blown * stress.x, velocity[1] + blown * stress.y];
        }
        let [per_m_east, per_m_north] = self.cells_per_m(simd, at);
        [velocity[0] * per_m_east, velocity[1] * per_m_north]
    }

    /// The cells in a true metre east and north.
    #[inline(always)]
    pub fn cells_per_m<S: Simd>(&self, simd: S, at: &Berths) -> [f32x16<S>; 2] {
        let slot: f32x16<S> = i32x16::load_array_ref(simd, &at.slot).to_float();
        let [a, b, c] = self.cells_per_m;
        [(slot * c.x + b.x) * slot + a.x, (slot * c.y + b.y) * slot + a.y]
    }
}
