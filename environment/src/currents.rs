//! The current as a sum of a few fixed patterns, whose weights change with time.

use std::f32::consts::FRAC_2_PI;

use glam::{Vec2, Vec4};
use spatfall_spatial_grid::Grid;

/// The tide has a daily and a half-daily band.
pub(crate) const BANDS: usize = 2;

/// Velocities on the west, east, south and north faces of every cell.
pub(crate) type Mode = Vec<Vec4>;

/// The patterns of a bay's depth-averaged current, its openings and its mixing.
///
/// The modes are two for each band of the tide, then one for each river, two for the wind if there
/// is any, and one for the tide's pumping between inlets. A uniform current is one mode.
pub struct Currents {
    modes: usize,
    tidal_modes: usize,
    /// The steady modes that the rivers and the wind drive. Any others have a weight of 1.
    driven_modes: usize,
    /// The one mode is a uniform current.
    uniform: bool,
    /// There are no modes, because an ocean model has the currents.
    modelled: bool,
    /// For each cell, each mode.
    faces: Vec<Vec4>,
    /// For each cell and band, the squared amplitude of the current at unit strength.
    tidal_squares: Vec<[f32; BANDS]>,
    open: Vec<[bool; 4]>,
    /// For each cell.
    mixing_m2_s: Vec<f32>,
}

impl Currents {
    pub(crate) fn new(tidal: &[Mode], steady: &[Mode], open: Vec<[bool; 4]>, mixing_m2_s: Vec<f32>) -> Self {
        let faces = (0..open.len()).flat_map(|cell| tidal.iter().chain(steady).map(move |mode| mode[cell]));
        let squares = |cell: usize| {
            std::array::from_fn(|band| {
                tidal.iter().skip(2 * band).take(2).map(|mode| middle(mode[cell]).length_squared()).sum()
            })
        };
        Self {
            modes: tidal.len() + steady.len(),
            tidal_modes: tidal.len(),
            driven_modes: 0,
            uniform: false,
            modelled: false,
            faces: faces.collect(),
            tidal_squares: (0..open.len()).map(squares).collect(),
            open,
            mixing_m2_s,
        }
    }

    pub(crate) fn driven_by(self, driven_modes: usize) -> Self {
        Self { driven_modes, ..self }
    }

    pub(crate) fn still(grid: &Grid, mixing_m2_s: f32) -> Self {
        Self::new(&[], &[], vec![[false; 4]; grid.len()], vec![mixing_m2_s; grid.len()])
    }

    pub(crate) fn modelled(open: Vec<[bool; 4]>, mixing_m2_s: f32) -> Self {
        let mixing_m2_s = vec![mixing_m2_s; open.len()];
        Self { modelled: true, ..Self::new(&[], &[], open, mixing_m2_s) }
    }

    /// One velocity on every face but the coast's, with the edges of the grid open.
    pub(crate) fn uniform(grid: &Grid, [east, north]: [f32; 2], mixing_m2_s: f32) -> Self {
        let last = (grid.columns() as i32 - 1, grid.rows() as i32 - 1);
        let edges = |(column, row)| [column == 0, column == last.0, row == 0, row == last.1];
        let open: Vec<_> = (0..grid.len()).map(|cell| edges(grid.column_row(cell))).collect();
        let mode = open.iter().enumerate().map(|(cell, open)| {
            let neighbours = grid.neighbours(cell);
            let passes = [0, 1, 2, 3].map(|side| f32::from(open[side] || neighbours[side].is_some()));
            Vec4::new(east, east, north, north) * Vec4::from(passes)
        });
        let mode = mode.collect();
        Self { uniform: true, ..Self::new(&[], &[mode], open, vec![mixing_m2_s; grid.len()]) }
    }

    /// The number of patterns.
    #[inline]
    pub fn modes(&self) -> usize {
        self.modes
    }

    /// For each mode, the m/s east on the west and east faces and north on the south and north
    /// faces. Each is the flow through the face over this cell's own cross-section.
    #[inline]
    pub fn faces(&self, cell: usize) -> &[Vec4] {
        &self.faces[cell * self.modes..][..self.modes]
    }

    /// Those of every cell in turn.
    #[inline]
    pub fn all_faces(&self) -> &[Vec4] {
        &self.faces
    }

    /// A cell's faces for all the modes together, at these weights.
    #[inline(always)]
    pub fn sum(&self, cell: usize, weights: &[f32]) -> Vec4 {
        self.faces(cell).iter().zip(weights).fold(Vec4::ZERO, |sum, (mode, weight)| sum + *mode * *weight)
    }

    /// Which of the west, east, south and north faces lead to the sea.
    #[inline]
    pub fn open_faces(&self, cell: usize) -> [bool; 4] {
        self.open[cell]
    }

    /// The diffusivity of a particle's random walk in a cell.
    #[inline]
    pub fn mixing_m2_s(&self, cell: usize) -> f32 {
        self.mixing_m2_s[cell]
    }

    /// Whether an ocean model has the currents.
    #[inline]
    pub fn are_modelled(&self) -> bool {
        self.modelled
    }

    /// Whether the current is one given velocity, at every depth.
    #[inline]
    pub fn are_uniform(&self) -> bool {
        self.uniform
    }

    /// The weights of the steady modes, from each river's flow followed by the wind's stress.
    #[inline]
    pub(crate) fn steady_weights(&self, drivers: &[f32]) -> impl Iterator<Item = f32> {
        drivers[..self.driven_modes].iter().copied().chain([1.0])
    }

    /// A tide alone has a mean speed of 2/pi of its amplitude. The fourth-power sum of that and
    /// the steady speed is within 5% of the exact mean when the two run along one line.
    #[inline]
    pub(crate) fn mean_speed(&self, cell: usize, strengths: [f32; BANDS], drivers: &[f32]) -> f32 {
        let modes = self.faces(cell)[self.tidal_modes..].iter().zip(self.steady_weights(drivers));
        let steady = middle(modes.map(|(mode, weight)| *mode * weight).sum()).length_squared();
        let tidal = FRAC_2_PI * FRAC_2_PI * Vec2::from(self.tidal_squares[cell]).dot(strengths.into());
        (steady * steady + tidal * tidal).sqrt().sqrt()
    }
}

/// The velocity in the middle of a cell.
#[inline]
fn middle(faces: Vec4) -> Vec2 {
    0.5 * Vec2::new(faces.x + faces.y, faces.z + faces.w)
}
