//! Running a process over every oyster: vector code within a block, rayon across fixed chunks.

use bevy_ecs::{prelude::*, system::SystemParam};
use fearless_simd::{Level, dispatch, prelude::*};
use rayon::prelude::*;

use super::columns::{Block, Columns, Oyster, OysterData};
use super::lanes::{LANES, Lanes};
use super::layout::{Layout, Run};

/// Blocks in one thread's task. It is fixed, so sums are added in one order on any thread count.
const CHUNK: usize = 512;

/// What a process does to a block of oysters, and `N` sums that it wants for each patch.
pub trait Kernel<const N: usize>: Sync {
    /// Whether it has nothing to do on a patch.
    fn skips(&self, _patch: usize) -> bool {
        false
    }

    /// Updates the block and returns each entity's part of the sums.
    ///
    /// It must be `#[inline(always)]`, to be compiled for each instruction set.
    fn apply<S: Simd>(&self, simd: S, patch: usize, oysters: Block<'_>) -> [Lanes<S>; N];
}

/// Blocks in a tile, which stays in the processor's nearest cache.
pub const TILE: usize = 16;

/// For each block of a tile, room for what one loop leaves to the next.
pub type Notes<S> = [[Lanes<S>; 6]];

/// The same for a tile of blocks on one patch. Several short loops over a tile are quicker than one long one.
pub trait Pass<const N: usize>: Sync {
    /// As [`Kernel::skips`].
    fn skips(&self, _patch: usize) -> bool {
        false
    }

    /// Updates the tile and adds to the sums. It must be `#[inline(always)]` too.
    fn over<S: Simd>(
        &self,
        simd: S,
        patch: usize,
        tile: &mut Columns<'_>,
        notes: &mut Notes<S>,
        sums: &mut [Lanes<S>; N],
    );
}

impl<K: Kernel<N>, const N: usize> Pass<N> for K {
    fn skips(&self, patch: usize) -> bool {
        Kernel::skips(self, patch)
    }

    #[inline(always)]
    fn over<S: Simd>(
        &self,
        simd: S,
        patch: usize,
        tile: &mut Columns<'_>,
        _: &mut Notes<S>,
        sums: &mut [Lanes<S>; N],
    ) {
        for block in 0..tile.blocks() {
            let values = self.apply(simd, patch, tile.block(block));
            for i in 0..N {
                sums[i] += values[i];
            }
        }
    }
}

/// The oyster entities, for a system.
#[derive(SystemParam)]
pub struct Oysters<'w, 's> {
    query: Query<'w, 's, OysterData>,
    layout: ResMut<'w, Layout>,
}

impl Oysters<'_, '_> {
    /// The columns, and each patch's rows in them.
    pub fn table(&mut self) -> (Columns<'_>, &mut [Run]) {
        (Columns::of(&mut self.query), &mut self.layout.0)
    }

    /// Applies a kernel to every oyster and returns its sums for each patch.
    pub fn sweep<const N: usize>(&mut self, kernel: &impl Pass<N>) -> Vec<[f64; N]> {
        let (mut columns, runs) = self.table();
        let runs = &*runs;
        let blocks = columns.blocks();
        let chunks: Vec<_> = (0..blocks)
            .step_by(CHUNK)
            .map(|first| (first, columns.split_off(CHUNK.min(blocks - first))))
            .collect();
        let level = Level::new();
        let parts: Vec<_> = chunks
            .into_par_iter()
            .map(|(first, chunk)| dispatch!(level, simd => sweep_chunk(simd, kernel, runs, first, chunk)))
            .collect();
        let mut sums = vec![[0.0; N]; runs.len()];
        for (patch, part) in parts.iter().flatten() {
            for (sum, part) in sums[*patch].iter_mut().zip(part) {
                *sum += f64::from(*part);
            }
        }
        sums
    }

    /// Works on each patch's rows, sharing the patches among threads. Returns the answers in order.
    pub fn by_patch<T: Send>(
        &mut self,
        work: impl Fn(usize, &mut Run, &mut Columns<'_>) -> T + Sync,
    ) -> Vec<T> {
        let (mut columns, runs) = self.table();
        let rows = |runs: &[Run]| runs.iter().map(|run| run.capacity).sum::<usize>();
        let patches = (runs.len() * CHUNK).div_ceil(columns.blocks().max(1)).max(1);
        let chunks: Vec<_> =
            runs.chunks_mut(patches).map(|runs| (columns.split_off(rows(runs) / LANES), runs)).collect();
        let chunk = |(index, (mut columns, runs)): (usize, (Columns<'_>, &mut [Run]))| {
            let first_row = runs[0].start;
            let one = |(patch, run): (usize, &mut Run)| {
                let mut within = Run { start: run.start - first_row, ..*run };
                let answer = work(patch, &mut within, &mut columns);
                run.used = within.used;
                answer
            };
            (index * patches..).zip(runs).map(one).collect::<Vec<T>>()
        };
        let answers: Vec<_> = chunks.into_par_iter().enumerate().map(chunk).collect();
        answers.into_iter().flatten().collect()
    }

    /// Visits each living entity with its patch, one at a time. That is quick enough once a month.
    pub fn each(&mut self, mut visit: impl FnMut(usize, &mut Oyster)) {
        let (mut columns, runs) = self.table();
        for (patch, row) in
            runs.iter().enumerate().flat_map(|(patch, run)| run.rows().map(move |row| (patch, row)))
        {
            let mut oyster = columns.get(row);
            if oyster.count > 0.0 {
                visit(patch, &mut oyster);
                columns.set(row, oyster);
            }
        }
    }

    /// The same, only to look.
    pub fn look(&mut self, mut visit: impl FnMut(usize, Oyster)) {
        let (columns, runs) = self.table();
        for (patch, run) in runs.iter().enumerate() {
            run.rows()
                .map(|row| columns.get(row))
                .filter(|oyster| oyster.count > 0.0)
                .for_each(|oyster| visit(patch, oyster));
        }
    }

    /// Takes a share of a patch's oysters. Returns their number and the sum of their greatest weights.
    ///
    /// Single oysters are taken at even steps along the rows, from the offset `lot` (0 to 1), so
    /// that the number taken is the expected one, rounded up or down.
    pub fn remove(&mut self, patch: usize, share: f64, mut lot: Option<f64>) -> (f64, f64) {
        let (columns, runs) = self.table();
        let rows = runs[patch].rows();
        let counts = &mut columns.count.as_flattened_mut()[rows.clone()];
        let peaks = &columns.peak_g.as_flattened()[rows];
        let (mut taken, mut taken_g) = (0.0, 0.0);
        for (count, &peak_g) in counts.iter_mut().zip(peaks) {
            if *count == 0.0 {
                continue;
            }
            let before = f64::from(*count);
            *count = match &mut lot {
                None => (before * (1.0 - share)) as f32,
                Some(lot) => {
                    let is_taken = *lot + share >= 1.0;
                    *lot += share - f64::from(is_taken);
                    f32::from(!is_taken)
                }
            };
            let lost = before - f64::from(*count);
            taken += lost;
            taken_g += lost * f64::from(peak_g);
        }
        (taken, taken_g)
    }
}

#[inline(always)]
fn sweep_chunk<S: Simd, const N: usize>(
    simd: S,
    kernel: &impl Pass<N>,
    runs: &[Run],
    first: usize,
    mut chunk: Columns<'_>,
) -> Vec<(usize, [f32; N])> {
    let end = first + chunk.blocks();
    let from = runs.partition_point(|run| run.blocks().end <= first);
    let to = runs.partition_point(|run| run.blocks().start < end);
    let mut parts = Vec::with_capacity(to.saturating_sub(from));
    let mut notes = [[Lanes::splat(simd, 0.0); 6]; TILE];
    for (patch, run) in (from..).zip(&runs[from..to.max(from)]) {
        let blocks = run.blocks();
        if blocks.is_empty() || kernel.skips(patch) {
            continue;
        }
        let mut sums = [Lanes::splat(simd, 0.0); N];
        let (mut block, last) = (blocks.start.max(first) - first, blocks.end.min(end) - first);
        while block < last {
            let blocks = TILE.min(last - block);
            kernel.over(simd, patch, &mut chunk.part(block..block + blocks), &mut notes[..blocks], &mut sums);
            block += blocks;
        }
        let mut part = [0.0; N];
        for i in 0..N {
            part[i] = sums[i].reduce_sum();
        }
        parts.push((patch, part));
    }
    parts
}

/// Applies a kernel to one entity on patch 0, and checks that the plainest instruction set gives
/// the same bits as the best.
#[cfg(test)]
pub fn apply_to_one<const N: usize>(kernel: &impl Pass<N>, oyster: Oyster) -> (Oyster, [f32; N]) {
    let [plainest, best] = [Level::baseline(), Level::new()].map(|level| {
        let mut world = World::new();
        world.spawn_batch([oyster.bundle(); LANES]);
        let mut state = world.query::<OysterData>();
        let mut query = state.query_mut(&mut world);
        let mut columns = Columns::of(&mut query);
        let sums = dispatch!(level, simd => {
            let mut sums = [Lanes::splat(simd, 0.0); N];
            kernel.over(simd, 0, &mut columns, &mut [[Lanes::splat(simd, 0.0); 6]], &mut sums);
            sums.map(|sum| sum[0])
        });
        (columns.get(0), sums)
    });
    assert_eq!(plainest, best);
    best
}
