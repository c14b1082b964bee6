//! One step of one particle: advection, then a random walk
//! across the bay and one through the depth.

use glam::Vec2;
use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};
use spatfall_environment::{Currents, Day, Luck, Moment, Shear, WaterError};
use spatfall_spatial_grid::Grid;

use crate::coast::{Coast, Exit, Place};
use crate::column::{Column, NEAR_BED_M, Swimming};
use crate::exponential::exp;

/// Something carried by the water.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Particle {
    /// Where it is, or where it left the bay.
    pub place: Place,
    /// Its depth over that of the water: 0 at the surface and 1 at the bed.
    pub share: f32,
    /// Whether it has passed through an open boundary. It then moves no more.
    pub is_exported: bool,
    pub(crate) luck: Luck,
}

impl Particle {
    /// A particle whose path will depend only on this start, this luck and the water.
    pub fn new(place: Place, share: f32, luck: Luck) -> Self {
        Self { place, share, is_exported: false, luck }
    }

    #[inline]
    pub(crate) fn arrive(&mut self, end: Result<Place, Exit>) {
        match end {
            Ok(place) => self.place = place,
            Err(Exit(place)) => (self.place, self.is_exported) = (place, true),
        }
    }
}

/// What the random walk across the bay needs of a cell.
#[derive(Clone, Copy)]
pub(crate) struct Stirring {
    pub mixing_m2_s: f32,
    /// That of the grid.
    pub depth_m: f32,
}

/// Moves particles about one bay.
pub struct Drift<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) coast: Coast<'a>,
    /// For each cell.
    pub(crate) stirring: Vec<Stirring>,
    /// For the south edge of each row and the north edge of the last, the cells in a true metre.
    cells_per_m: Vec<Vec2>,
}

impl<'a> Drift<'a> {
    /// Prepares the coast of a grid.
    pub fn new(grid: &'a Grid, currents: &Currents) -> Self {
        let open = (0..grid.len()).map(|cell| currents.open_faces(cell));
        let cells_per_m =
            (0..=grid.rows()).map(|row| grid.stretch(row as f32 * grid.cell_m()) / grid.cell_m());
        Self {
            grid,
            coast: Coast::new(grid, open.collect()),
            stirring: (0..grid.len())
                .map(|cell| Stirring { mixing_m2_s: currents.mixing_m2_s(cell), depth_m: grid.depth_m(cell) })
                .collect(),
            cells_per_m: cells_per_m.collect(),
        }
    }

    /// The same with no random walk across the bay, to compare advection with other programs'.
    pub fn unmixed(mut self) -> Self {
        self.stirring.iter_mut().for_each(|cell| cell.mixing_m2_s = 0.0);
        self
    }

    /// The step that starts some seconds after a day's midnight.
    ///
    /// # Errors
    /// If an ocean model's file can no longer be read.
    pub fn step<'s>(&'s self, day: &'s Day<'s>, from_s: f64, seconds: f64) -> Result<Step<'s>, WaterError> {
        let moment = |share: f64| Moment::new(self.grid, day, from_s + share * seconds);
        Ok(Step { drift: self, moments: [moment(0.0)?, moment(0.5)?, moment(1.0)?], seconds: seconds as f32 })
    }

    #[inline]
    pub(crate) fn cells_per_m(&self, at: Place) -> Vec2 {
        self.cells_per_m[at.row()].lerp(self.cells_per_m[at.row() + 1], at.within.y)
    }
}

/// The water through one step of time.
pub struct Step<'a> {
    pub(crate) drift: &'a Drift<'a>,
    /// Its start, middle and end.
    pub(crate) moments: [Moment<'a>; 3],
    seconds: f32,
}

impl<'a> Step<'a> {
    /// The water at its start.
    pub fn start(&self) -> &Moment<'a> {
        &self.moments[0]
    }

    /// The water at its middle.
    pub fn middle(&self) -> &Moment<'a> {
        &self.moments[1]
    }

    /// The water at its end.
    pub fn end(&self) -> &Moment<'a> {
        &self.moments[2]
    }

    /// Its length.
    pub fn seconds(&self) -> f32 {
        self.seconds
    }

    /// Whether a particle lies on a flat that is dry, where it waits for the water.
    #[inline]
    pub fn strands(&self, particle: &Particle) -> bool {
        self.middle().dry().is_some_and(|dry| dry[particle.place.cell()])
    }

    /// Moves a particle through the step.
    pub fn carry(&self, particle: &mut Particle, swimming: &Swimming) {
        if particle.is_exported || self.strands(particle) {
            return;
        }
        self.advect(particle, Shear::at(particle.share));
        self.scatter(particle);
        let at = particle.place.spot();
        let mixing = self.middle().diffusivities(at);
        if let Some(column) =
            Column::new(self.middle(), at, mixing, swimming).filter(|_| !particle.is_exported)
        {
            particle.share = column.walk(particle.share, self.seconds, &mut particle.luck);
        }
    }

    /// A particle's part in the concentration near the bed, as a multiple of its part in the mean
    /// over the depth.
    pub fn near_bed(&self, particle: &Particle) -> f32 {
        let depth_m = self.end().depth_m(particle.place.spot());
        let is_near = (1.0 - particle.share) * depth_m <= NEAR_BED_M && !self.strands(particle);
        if is_near { (depth_m / NEAR_BED_M).max(1.0) } else { 0.0 }
    }

    /// One jump of the horizontal random walk. It is taken with the chance that leaves an even cloud
    /// even (Metropolis and Hastings), or larvae would gather over shoals and where mixing is weak.
    #[inline]
    pub(crate) fn scatter(&self, particle: &mut Particle) {
        let (drift, from, luck) = (self.drift, particle.place, &mut particle.luck);
        let mixing = drift.stirring[from.cell()].mixing_m2_s;
        if particle.is_exported || mixing == 0.0 {
            return;
        }
        let jump = Vec2::new(luck.sample(StandardNormal), luck.sample(StandardNormal));
        let cells = jump * (2.0 * mixing * self.seconds).sqrt() * drift.cells_per_m(from);
        let end = drift.coast.travel(from, cells, self.middle().dry());
        if let Ok(to) = end {
            let deeper = self.middle().depth_m(to.spot()) / self.middle().depth_m(from.spot());
            let weaker = mixing / drift.stirring[to.cell()].mixing_m2_s;
            if !is_taken(jump.length_squared(), deeper, weaker, luck.random()) {
                return;
            }
        }
        particle.arrive(end);
    }
}

/// Whether a jump is taken, from its square in standard deviations, the depth at its end over that at its
/// start, the mixing at its start over that at its end, and a lot from 0 to 1.
#[inline(always)]
pub(crate) fn is_taken(square: f32, deeper: f32, weaker: f32, lot: f32) -> bool {
    (lot < deeper * weaker * exp(0.5 * square * (1.0 - weaker))) & (weaker < f32::INFINITY)
}
