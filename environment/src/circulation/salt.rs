//! Salinity: the steady balance between the flows, which carry salt out, and dispersion, which
//! brings it in, `div(qS - HK grad S) = 0`.
//!
//! The answer is kept as the *dilution*, `-ln(S / S of the sea)`, which along a channel is in
//! proportion to the discharge. Its response to the wind and to each river comes from the same
//! equations, linearised.

use rayon::prelude::*;

use super::balance::{Equations, gains};
use super::mesh::{Beyond, Face};
use super::mixing::Setting;
use super::steady::{Flows, Steady};
use super::table::{Scale, Table};
use crate::{Constants, WaterError};

/// Water with a smaller share of the sea's salt is taken to have this.
const LEAST_SALT: f64 = 1e-200;

/// The wind's effect is a multiple of the dilution, which rounding can swamp below this.
const LEAST_DILUTION: f64 = 1e-6;

/// The faces that salt crosses, and what flows through them.
pub(super) struct Transport<'a> {
    pub cells: usize,
    pub faces: &'a [Face],
    pub settings: &'a [Setting],
    pub steady: &'a Steady,
}

impl Transport<'_> {
    /// Solves at each discharge of the scale, and keeps the answer for some of the cells.
    pub fn table(&self, constants: &Constants, scale: &Scale, kept: &[usize]) -> Result<Table, WaterError> {
        let rivers = self.steady.rivers(&constants.shares);
        let usual =
            |face: usize| rivers.iter().zip(&scale.shares).map(|(flows, share)| flows[face] * share).sum();
        let usual: Flows = (0..self.faces.len()).map(usual).collect();
        let exchanges: Vec<f64> = (self.faces.iter().zip(self.settings))
            .map(|(face, &at)| face.shape * face.depth_m * f64::from(constants.calm_mixing_m2_s(at)))
            .collect();

        let solve = |level: usize| {
            let discharge = scale.discharge_m3_s(level);
            let stirring = constants.stirring(discharge);
            let flow = |face: usize| {
                discharge * usual[face] + self.steady.pumped.as_ref().map_or(0.0, |flows| flows[face])
            };
            let peclets: Vec<f64> =
                (0..self.faces.len()).map(|face| flow(face) / (stirring * exchanges[face])).collect();
            let laws =
                peclets.iter().zip(&exchanges).map(|(&peclet, exchange)| law(peclet, stirring * exchange));
            let equations = Equations::new(self.faces, &vec![false; self.cells], laws.collect(), 0.0)?;
            let salt = equations.solve(|_| 1.0, &vec![0.0; self.cells])?.values;

            let carried: Vec<f64> =
                self.faces.iter().zip(&peclets).map(|(face, &peclet)| carried(face, peclet, &salt)).collect();
            let response = |salt_flow: &dyn Fn(usize) -> f64| {
                let sources = gains(self.faces, self.cells, (0..self.faces.len()).map(salt_flow));
                equations.solve(|_| 0.0, &sources).map(|balance| balance.values)
            };
            let wind = |axis| response(&|face| self.blown(axis, face, carried[face]));
            let mut responses = vec![wind(0)?, wind(1)?];
            for river in rivers.iter().take(scale.rivers_apart()) {
                responses.push(response(&|face| discharge * river[face] * carried[face])?);
            }

            Ok((discharge / stirring, salt, responses))
        };
        let levels = (0..scale.levels).into_par_iter().map(solve).collect::<Result<Vec<_>, WaterError>>()?;

        let mut table = Table::new(kept.len(), scale);
        for (level, (load, salt, responses)) in levels.into_iter().enumerate() {
            for (row, &cell) in kept.iter().enumerate() {
                let salt = salt[cell].clamp(LEAST_SALT, 1.0);
                let (dilution, entry) = (-salt.ln(), table.entry_mut(row, level));
                entry[0] = (dilution / load) as f32;
                for (term, response) in responses.iter().enumerate().filter(|_| salt > LEAST_SALT) {
                    let per = if term < 2 { dilution + LEAST_DILUTION } else { load };
                    entry[1 + term] = (-response[cell] / salt / per).clamp(-1e30, 1e30) as f32;
                }
            }
        }
        Ok(table)
    }

    /// The salt that a unit of stress sends through a face. Besides the mean flow, the fresher water
    /// floats and runs before the wind, and saltier water returns beneath it. That exchange is taken
    /// as the wind's whole push, and vanishes where the water is all fresh or all salt.
    fn blown(&self, axis: usize, face: usize, salt: f64) -> f64 {
        salt * (self.steady.wind[axis][face] - (1.0 - salt) * self.steady.wind_push[axis][face])
    }
}

/// Exponential fitting (Scharfetter and Gummel 1969), which is exact along a channel. Taking the
/// upstream value instead would add a dispersion that grows with the cell.
fn law(peclet: f64, exchange: f64) -> [f64; 2] {
    [-peclet, peclet].map(|against| exchange * bernoulli(against))
}

fn bernoulli(x: f64) -> f64 {
    if x.abs() < 1e-9 { 1.0 } else { x / x.exp_m1() }
}

/// The salt that a little more flow would carry through a face: the derivative of its [`law`].
fn carried(face: &Face, peclet: f64, salt: &[f64]) -> f64 {
    let weight = |against: f64| {
        if against.abs() < 1e-4 { 0.5 } else { bernoulli(against) * (bernoulli(-against) - 1.0) / against }
    };
    let beyond = match face.beyond {
        Beyond::Cell(next) => salt[next],
        Beyond::Inlet(_) => 1.0,
    };
    weight(-peclet) * salt[face.cell] + weight(peclet) * beyond
}
