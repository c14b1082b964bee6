//! The other values that the data allow, and which parameters they leave undetermined.
//!
//! Sets are drawn from the normal approximation at the best values. Each is simulated, and one that fits too badly
//! is moved back into the valley, and then towards the best.

use rand::RngExt;
use rand_distr::StandardNormal;
use spatfall_assessment::inference::matrix::{Cholesky, Matrix, dot};
use spatfall_environment::Luck;
use spatfall_scenarios::RunError;

use super::search::{Point, Search, points, square};

/// The tries at one set. After every second one, its distance from the best is halved.
const MOST_TRIES: usize = 6;

pub struct Doubt {
    /// The plausible values, by set and then by parameter.
    pub sets: Vec<Vec<f64>>,
    /// How many of them had to be brought nearer to the best.
    pub narrowed: usize,
    /// Of the places. Before the data, each has a variance of 1.
    pub covariance: Matrix,
    /// How many observations carry as much as one that stood alone.
    pub redundancy: f64,
}

/// A set on its way to being accepted.
struct Draw {
    /// From the best, as it was drawn or last halved.
    aim: Vec<f64>,
    place: Vec<f64>,
    tries: usize,
    is_accepted: bool,
}

impl Doubt {
    pub fn find(search: &mut Search, wanted: usize, seed: u64) -> Result<Self, RunError> {
        let beside = search.measure_roughness()?;
        let (best, unknowns) = (&search.best, search.steps.len());
        let (slopes, at_best) = (search.slopes(best, &[1.0, -1.0])?, search.weighted(best));
        let redundancy = search.trials.misfit.redundancy(&at_best);
        let row = |one: &Vec<f64>| slopes.iter().map(|other| dot(one, other) / redundancy).collect();
        let precision = Cholesky::new(&slopes.iter().map(row).collect::<Matrix>(), 1.0).map_err(|_| {
            RunError::refused("the fit is too steep to say how sure it is", "fit fewer parameters")
        })?;
        let cost = |point: &Point| square(&search.weighted(point)) / redundancy + square(&point.place);
        // The best place was also a lucky one. To its neighbours' cost are added the mean of a chi-squared
        // variable and three of its standard deviations.
        let most_cost = beside.iter().map(cost).fold(cost(best), f64::max)
            + unknowns as f64
            + 3.0 * (2.0 * unknowns as f64).sqrt();
        let from_best =
            |offsets: &[f64]| best.place.iter().zip(offsets).map(|(place, offset)| place + offset).collect();

        let mut luck = Luck::new(seed, 0).of("plausible");
        let mut draws = Vec::<Draw>::new();
        for index in 0..wanted {
            // Each second draw mirrors the one before it, which centres a small set.
            let aim = match draws.last().filter(|_| index % 2 == 1) {
                Some(last) => last.aim.iter().map(|offset| -offset).collect(),
                None => precision.unwhiten((0..unknowns).map(|_| luck.sample(StandardNormal)).collect()),
            };
            draws.push(Draw { place: from_best(&aim), aim, tries: 0, is_accepted: false });
        }
        for _ in 0..MOST_TRIES {
            let open: Vec<&mut Draw> = draws.iter_mut().filter(|draw| !draw.is_accepted).collect();
            let found = points(search.trials, open.iter().map(|draw| draw.place.clone()).collect())?;
            for (draw, point) in open.into_iter().zip(found) {
                (draw.tries, draw.is_accepted) =
                    (draw.tries + 1, point.as_ref().is_some_and(|point| cost(point) <= most_cost));
                match point {
                    _ if draw.is_accepted => {}
                    Some(point) if draw.tries % 2 == 1 => {
                        // One Gauss-Newton step takes off what the slopes did not foresee.
                        let mut surprise: Vec<f64> =
                            search.weighted(&point).iter().zip(&at_best).map(|(a, b)| a - b).collect();
                        for (column, offset) in slopes.iter().zip(&draw.aim) {
                            surprise.iter_mut().zip(column).for_each(|(left, slope)| *left -= slope * offset);
                        }
                        let pull: Vec<f64> =
                            slopes.iter().map(|column| dot(column, &surprise) / redundancy).collect();
                        draw.place
                            .iter_mut()
                            .zip(precision.solve(&pull))
                            .for_each(|(place, step)| *place -= step);
                    }
                    _ => {
                        draw.aim.iter_mut().for_each(|offset| *offset *= 0.5);
                        draw.place = from_best(&draw.aim);
                    }
                }
            }
        }
        draws.retain(|draw| draw.is_accepted);
        Ok(Self {
            sets: draws.iter().map(|draw| search.trials.values(&draw.place)).collect(),
            narrowed: draws.iter().filter(|draw| draw.tries > 2).count(),
            covariance: precision.inverse(),
            redundancy,
        })
    }

    /// The share of a parameter's first spread that the data leave.
    pub fn spread(&self, at: usize) -> f64 {
        self.covariance[at][at].sqrt()
    }

    /// The parameter that can best make up for a change in this one, and their correlation.
    pub fn partner(&self, at: usize) -> Option<(usize, f64)> {
        let others = (0..self.covariance.len()).filter(|&other| other != at);
        let correlation =
            |other: usize| (other, self.covariance[at][other] / (self.spread(at) * self.spread(other)));
        others.map(correlation).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
    }
}
