//! The water at one instant and any depth, from whichever source a scenario has.

use glam::{Vec2, Vec3};
use spatfall_spatial_grid::Grid;

use crate::hindcast::{Flow, LAYERS, Profile, Spot};
use crate::{Currents, Day, Variable, WaterError};

const VON_KARMAN: f32 = 0.4;
/// The usual quadratic drag of a muddy bed on the depth-averaged current.
pub const BED_DRAG: f32 = 0.0025;
/// Vertical mixing in slack water. Assumed.
const BACKGROUND_M2_S: f32 = 1e-4;
/// Deep water is seldom mixed to the bed, so the parabola is cut off here. Assumed.
const MOST_MIXING_M2_S: f32 = 1e-2;

/// How the built-in current at some depth compares with its mean over the depth. It is linear, so
/// the mean of several stands for larvae that are spread over their depths.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shear {
    /// The multiple of the mean current.
    pub current: f32,
    /// The multiple of the wind's stress over the friction velocity.
    pub wind: f32,
}

impl Shear {
    /// That of larvae spread evenly through the depth.
    pub const MEAN: Self = Self { current: 1.0, wind: 0.0 };

    /// The current follows Soulsby's one-seventh power law. The wind drives the surface one way and
    /// the water below back, as it does at a constant eddy viscosity equal to the parabola's mean.
    #[inline]
    pub fn at(share: f32) -> Self {
        Self {
            current: 8.0 / 7.0 * (1.0 - share).powf(1.0 / 7.0),
            wind: 1.5 / VON_KARMAN * (1.0 - share) * (1.0 - 3.0 * share),
        }
    }
}

/// One instant of a [`Day`].
pub struct Moment<'a> {
    grid: &'a Grid,
    day: &'a Day<'a>,
    currents: &'a Currents,
    weights: Vec<f32>,
    model: Option<Box<dyn Flow>>,
}

impl<'a> Moment<'a> {
    /// The instant some seconds after the day's midnight in UTC, which may be a little past its end.
    pub fn new(grid: &'a Grid, day: &'a Day<'a>, seconds: f64) -> Result<Self, WaterError> {
        let mut weights = vec![0.0; day.currents.modes()];
        day.mode_weights(seconds as f32, &mut weights);
        Ok(Self { grid, day, currents: day.currents, weights, model: day.model_flow(seconds)? })
    }

    /// The ocean model, if its currents carry the larvae.
    #[inline]
    pub fn carrier(&self) -> Option<&dyn Flow> {
        self.model.as_deref().filter(|_| self.currents.are_modelled())
    }

    /// The patterns of the built-in current.
    pub fn currents(&self) -> &'a Currents {
        self.currents
    }

    /// The weight of each of their modes.
    pub fn weights(&self) -> &[f32] {
        &self.weights
    }

    /// The wind's stress over the water's density, if it shears the current.
    #[inline]
    pub fn shearing_stress_m2_s2(&self) -> Option<Vec2> {
        Some(self.day.wind_stress_m2_s2)
            .filter(|&stress| stress != Vec2::ZERO && !self.currents.are_uniform())
    }

    /// Whether nothing flows anywhere.
    pub fn is_still(&self) -> bool {
        self.weights.is_empty() && self.carrier().is_none()
    }

    /// Metres a second east and north, and the change in level in a second. An ocean model answers
    /// for the level, and the built-in circulation for the shear.
    #[inline(always)]
    pub fn velocity(&self, at: Spot, level: f32, shear: Shear) -> Vec3 {
        if let Some(model) = self.carrier() {
            return model.velocity(at, level);
        }
        let mean = self.mean_current(at);
        if self.currents.are_uniform() {
            return mean.extend(0.0);
        }
        let Some(stress) = self.shearing_stress_m2_s2() else { return (mean * shear.current).extend(0.0) };
        let blown = stress * (shear.wind / self.friction_velocity(mean.length_squared()));
        (mean * shear.current + blown).extend(0.0)
    }

    /// Linear between opposite faces, so that none flows into a coast.
    #[inline]
    fn mean_current(&self, at: Spot) -> Vec2 {
        let faces = self.currents.sum(at.cell, &self.weights);
        let (behind, ahead) = (Vec2::new(faces.x, faces.z), Vec2::new(faces.y, faces.w));
        behind + (ahead - behind) * at.within
    }

    #[inline]
    fn friction_velocity(&self, squared_speed: f32) -> f32 {
        (BED_DRAG * squared_speed + self.day.wind_stress_m2_s2.length()).sqrt()
    }

    /// The depth of the water.
    #[inline]
    pub fn depth_m(&self, at: Spot) -> f32 {
        self.model
            .as_ref()
            .map_or_else(|| self.grid.depth_m(at.cell) + self.day.rise_m(), |model| model.depth_m(at))
    }

    /// How far the sea has risen above the level of the grid's depths.
    pub fn rise_m(&self) -> f32 {
        self.day.rise_m()
    }

    /// For each cell, whether it is dry; none when no cell is.
    #[inline]
    pub fn dry(&self) -> Option<&[bool]> {
        self.model.as_ref()?.dry()
    }

    /// Temperature and salinity at a share of the depth.
    pub fn temperature_and_salinity(&self, at: Spot, share: f32) -> [f32; 2] {
        let modelled = |variable| self.model.as_ref()?.value(variable, at, share);
        let warmed = modelled(Variable::Temperature).map(|value| value + self.day.warming_c);
        [
            warmed.unwrap_or_else(|| self.day.temperature_c(at.cell)),
            modelled(Variable::Salinity).unwrap_or_else(|| self.day.salinity(at.cell)),
        ]
    }

    /// Salinity through the depth, if it is known to vary.
    pub fn salinities(&self, at: Spot) -> Option<Profile> {
        self.model.as_ref()?.salinities(at)
    }

    /// The vertical diffusivity in m2/s; none if the water does not mix.
    pub fn diffusivities(&self, at: Spot) -> Option<Profile> {
        self.mixing(at, || match self.carrier() {
            // The power law has its mean at about this share.
            Some(model) => model.velocity(at, model.level_of(at, 0.6)).truncate().length(),
            None => self.mean_current(at).length(),
        })
    }

    /// [`Self::diffusivities`] at the day's mean speed.
    #[inline(always)]
    pub fn daily_diffusivities(&self, at: Spot) -> Option<Profile> {
        self.mixing(at, || self.day.speed_m_s(at.cell))
    }

    /// The scenario's value, or else the ocean model's, or else the parabola of a well-mixed channel.
    #[inline(always)]
    fn mixing(&self, at: Spot, speed_m_s: impl FnOnce() -> f32) -> Option<Profile> {
        if let Some(given) = self.day.vertical_mixing_m2_s {
            return (given > 0.0).then_some([given; LAYERS + 1]);
        }
        let modelled = self.model.as_ref().and_then(|model| model.diffusivities(at));
        if modelled.is_some() || self.currents.mixing_m2_s(at.cell) == 0.0 {
            return modelled;
        }
        let scale = VON_KARMAN * self.friction_velocity(speed_m_s().powi(2)) * self.depth_m(at);
        let scale = scale.min(4.0 * MOST_MIXING_M2_S);
        let mut profile = [BACKGROUND_M2_S; LAYERS + 1];
        for (boundary, mixing) in profile.iter_mut().enumerate() {
            let share = boundary as f32 / LAYERS as f32;
            *mixing += scale * share * (1.0 - share);
        }
        Some(profile)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shear_moves_no_water_overall() {
        let shears = || (0..10_000).map(|layer| Shear::at((layer as f32 + 0.5) / 1e4));
        assert!((shears().map(|shear| f64::from(shear.current)).sum::<f64>() / 1e4 - 1.0).abs() < 1e-4);
        assert!((shears().map(|shear| f64::from(shear.wind)).sum::<f64>() / 1e4).abs() < 1e-4);
        assert!(Shear::at(0.0).wind > 0.0 && Shear::at(0.7).wind < 0.0);
    }
}
