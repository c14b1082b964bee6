//! Particles in pods of sixteen, and their moves against the coast.

use bytemuck::Zeroable;
use fearless_simd::{f32x16, i32x16, prelude::*};
use glam::{Vec2, Vec4};
use spatfall_environment::Shear;

use crate::coast::{Berth, Coast, Exit, FAR_SIDE};
use crate::room::Room;

/// Particles in a pod. It is the same on every instruction set.
pub(super) const LANES: usize = 16;

/// One number for each particle of a pod.
pub(super) type Lanes = [f32; LANES];

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, lanes: &Lanes) -> f32x16<S> {
    f32x16::load_array_ref(simd, lanes)
}

/// A [`Berth`] for each particle.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Berths {
    pub slot: [i32; LANES],
    pub within: [Lanes; 2],
}

impl Berths {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Berth {
        Berth { slot: self.slot[lane], within: Vec2::new(self.within[0][lane], self.within[1][lane]) }
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, Berth { slot, within }: Berth) {
        (self.slot[lane], self.within[0][lane], self.within[1][lane]) = (slot, within.x, within.y);
    }
}

/// Pairs are east, then north.
#[derive(Clone, Copy, Zeroable)]
#[repr(align(64))]
pub(super) struct Pod {
    pub at: Berths,
    /// 1, or 0 for one that has left the bay and for an empty lane.
    pub afloat: Lanes,
    /// The two parts of a [`Shear`].
    pub shear: [Lanes; 2],
    /// That of its cell.
    pub room: [Room; LANES],
    /// The move in hand, in cells.
    pub cells: [Lanes; 2],
    /// Where that ends.
    pub ahead: Berths,
    /// What was last looked up: the current on four faces, or the terms of a jump.
    pub found: [[f32; 4]; LANES],
    /// The length of its stride, which is 0 if it sits this one out.
    pub seconds: Lanes,
    /// The weighted sum of a stride's rates so far.
    pub sum: [Lanes; 2],
}

impl Pod {
    /// Sets out on a move. Returns a bit for each particle that may meet the coast, whose end is not yet known.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, simd: S, coast: &Coast<'_>, cells: [f32x16<S>; 2]) -> u16 {
        let room = i32x16::load_array(simd, self.room.map(i32::from_le_bytes));
        let mut slot = i32x16::load_array_ref(simd, &self.at.slot);
        let mut spare = i32x16::splat(simd, 0);
        for (axis, cells) in cells.into_iter().enumerate() {
            let to = load(simd, &self.at.within[axis]) + cells;
            let floor = to.floor();
            let crossed: i32x16<S> = floor.to_int();
            let [back, forth] = [(room >> (16 * axis as u32)) & 255, (room >> (16 * axis as u32 + 8)) & 255];
            spare |= (back + crossed) | (forth - crossed);
            slot += if axis == 0 { crossed } else { crossed * coast.width };
            self.cells[axis] = cells.to_array();
            self.ahead.within[axis] = (to - floor).min(FAR_SIDE).to_array();
        }
        self.ahead.slot = slot.to_array();
        spare.simd_lt(0).to_bitmask() as u16
    }

    /// The four numbers that each particle has found, one vector for each.
    #[inline(always)]
    pub fn found<S: Simd>(&self, simd: S) -> [f32x16<S>; 4] {
        let [a, b, c, d]: &[Lanes; 4] = bytemuck::cast_ref(&self.found);
        let [a, b, c, d] = [load(simd, a), load(simd, b), load(simd, c), load(simd, d)];
        let [even, odd] = [[a.unzip_low(b), c.unzip_low(d)], [a.unzip_high(b), c.unzip_high(d)]];
        [
            even[0].unzip_low(even[1]),
            odd[0].unzip_low(odd[1]),
            even[0].unzip_high(even[1]),
            odd[0].unzip_high(odd[1]),
        ]
    }
}

/// Some particles. Lanes past the last are copies of it that never move.
#[derive(Default)]
pub(super) struct Shoal {
    pub pods: Vec<Pod>,
    /// For each pod, a bit for each particle that needs to be seen to alone.
    pub marks: Vec<u16>,
    len: usize,
}

impl Shoal {
    pub fn with_room(particles: usize) -> Self {
        Self { pods: Vec::with_capacity(particles.div_ceil(LANES)), ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.pods.clear();
        self.marks.clear();
        self.len = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, berth: Berth, shear: Shear) {
        let (pod, lane) = (self.len / LANES, self.len % LANES);
        if lane == 0 {
            self.pods.push(Pod::zeroed());
            self.pods[pod].at.slot = [berth.slot; LANES];
            self.marks.resize(self.pods.len().next_multiple_of(4), 0);
        }
        let pod = &mut self.pods[pod];
        pod.at.set(lane, berth);
        (pod.afloat[lane], pod.shear[0][lane], pod.shear[1][lane]) = (1.0, shear.current, shear.wind);
        self.len += 1;
    }

    /// Visits each marked particle, with its pod and its place among them all.
    #[inline(always)]
    pub fn each_marked(&mut self, mut visit: impl FnMut(&mut Pod, usize)) {
        // Four pods at a time, since the end of each loop is hard for a processor to foresee.
        for (word, marks) in self.marks.as_chunks::<4>().0.iter().enumerate() {
            let mut bits = marks.iter().rev().fold(0, |bits, &marks| bits << LANES | u64::from(marks));
            while bits != 0 {
                let index = 4 * LANES * word + bits.trailing_zeros() as usize;
                visit(&mut self.pods[index / LANES], index);
                bits &= bits - 1;
            }
        }
    }

    /// Ends the marked moves. One that reaches the sea ends there, and if it `is_real` the particle has left.
    #[inline(always)]
    pub fn meet_coast(&mut self, coast: &Coast<'_>, is_real: bool) {
        self.each_marked(
            #[inline(always)]
            |pod, index| {
                let lane = index % LANES;
                let end =
                    coast
                        .walk(pod.at.get(lane), Vec2::new(pod.cells[0][lane], pod.cells[1][lane]), |_| false);
                let (Ok(berth) | Err(Exit(berth))) = end;
                pod.ahead.set(lane, berth);
                if is_real && end.is_err() {
                    pod.afloat[lane] = 0.0;
                }
            },
        );
    }

    /// Finds something about each particle's own cell, and notes its room.
    #[inline(always)]
    pub fn look_here(&mut self, coast: &Coast<'_>, find: impl Fn(usize) -> Vec4) {
        let (cells, rooms) = (&coast.cells[..], &coast.rooms[..]);
        for pod in &mut self.pods {
            for lane in 0..LANES {
                let cell = cells[pod.at.slot[lane] as u32 as usize] as usize;
                (pod.room[lane], pod.found[lane]) = (rooms[cell], find(cell).to_array());
            }
        }
    }

    /// Finds something about the cell where each particle's move ends.
    #[inline(always)]
    pub fn look_ahead(&mut self, coast: &Coast<'_>, find: impl Fn(usize) -> Vec4) {
        let cells = &coast.cells[..];
        for pod in &mut self.pods {
            for lane in 0..LANES {
                pod.found[lane] = find(cells[pod.ahead.slot[lane] as u32 as usize] as usize).to_array();
            }
        }
    }
}
