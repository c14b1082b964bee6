//! The best values, by rounds of Levenberg-Marquardt. The weights, and the drag of good and bad years, are worked out afresh for each.
//!
//! Each place is also held to its start, as by one observation with an error of 1, so that a parameter which
//! the data say nothing of stays there.

use std::cell::{Cell, RefCell};

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::storage::Owned;
use nalgebra::{DMatrix, DVector, Dyn};
use spatfall_scenarios::RunError;

use super::trials::Trials;

/// Vessels and size classes make the model rough, so a slope is measured over a step that moves the weighted
/// errors by at least the first of these in all, and by the second times the roughness...
const STEP_SIZES: [f64; 2] = [1.5, 5.0];
/// ...within these bounds, and at first over one between them.
const STEPS: [f64; 3] = [0.01, 0.1, 0.8];
/// Over so short a move, all that is not a straight line is roughness.
const NUDGE: f64 = 0.003;
/// A round's first move is at most this long.
const FIRST_MOVE: f64 = 1.0;
const SLOPES_IN_A_ROUND: usize = 2;
/// A round ends after this many moves in a row that gain nothing.
const MOST_FAILURES: usize = 5;
/// The search has converged when two rounds in a row each take less than this, or the roughness, off the sum of squares.
const LEAST_GAIN: f64 = 1.0;

/// A place, and its errors before they are weighted.
#[derive(Clone)]
pub struct Point {
    pub place: Vec<f64>,
    pub errors: Vec<f64>,
}

pub struct Search<'a> {
    pub trials: &'a Trials<'a>,
    pub best: Point,
    pub weights: Vec<f64>,
    /// What good and bad years add to each error of the trials, which have average ones.
    drag: Vec<f64>,
    /// For each parameter, the step of its slope. The sign turns each time.
    pub steps: Vec<f64>,
    /// The length of the part of the weighted errors that is luck, which the least change draws anew.
    roughness: f64,
}

pub fn square(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

impl<'a> Search<'a> {
    pub fn begin(trials: &'a Trials<'a>) -> Result<Self, RunError> {
        let start = points(trials, vec![vec![0.0; trials.unknowns.len()]])?.pop().flatten();
        let best = start
            .ok_or_else(|| RunError::refused("the starting values give no answer", "give another `start`"))?;
        Ok(Self {
            trials,
            drag: vec![0.0; best.errors.len()],
            weights: trials.misfit.weights(&best.errors),
            best,
            steps: vec![STEPS[1]; trials.unknowns.len()],
            roughness: 0.0,
        })
    }

    pub fn weighted(&self, point: &Point) -> Vec<f64> {
        (point.errors.iter().zip(&self.drag).zip(&self.weights))
            .map(|((error, drag), weight)| (error + drag) * weight)
            .collect()
    }

    fn cost(&self, point: &Point) -> f64 {
        square(&self.weighted(point)) + square(&point.place)
    }

    /// Searches until it converges, which it says, or has tried so many places.
    pub fn descend(&mut self, most_trials: usize, status: &dyn Fn(&str)) -> Result<bool, RunError> {
        let mut idle = 0;
        while idle < 2 && self.trials.count() < most_trials {
            self.reweigh()?;
            self.measure_roughness()?;
            let (before, origin) = (self.cost(&self.best), self.best.clone());
            let round = Round {
                offset: DVector::zeros(origin.place.len()),
                here: RefCell::new(origin.clone()),
                origin: origin.place,
                search: RefCell::new(self),
                most_trials,
                slopes: Cell::new(0),
                failures: Cell::new(0),
                fault: Cell::new(None),
            };
            let optimiser =
                LevenbergMarquardt::new().with_ftol(1e-4).with_stepbound(FIRST_MOVE).with_scale_diag(false);
            optimiser.minimize(round).0.fault.take().map_or(Ok(()), Err)?;
            let gain = before - self.cost(&self.best);
            idle = if gain < LEAST_GAIN.max(self.roughness) { idle + 1 } else { 0 };
            status(&format!(
                "trial {}: this round took {:.1}% off the misfit",
                self.trials.count(),
                100.0 * gain / before.max(f64::MIN_POSITIVE)
            ));
        }
        Ok(idle >= 2)
    }

    /// Works out the drag and the weights at the best place.
    fn reweigh(&mut self) -> Result<(), RunError> {
        let lucky = self.trials.predict_with_luck(&self.best.place)?;
        let errors =
            lucky.map_or_else(|| self.best.errors.clone(), |medians| self.trials.misfit.errors(&medians));
        self.drag = errors.iter().zip(&self.best.errors).map(|(lucky, average)| lucky - average).collect();
        self.weights = self.trials.misfit.weights(&errors);
        Ok(())
    }

    /// Tries a place just beside the best on each side, and returns them.
    pub fn measure_roughness(&mut self) -> Result<Vec<Point>, RunError> {
        let places = [NUDGE, -NUDGE].map(|nudge| self.best.place.iter().map(|place| place + nudge).collect());
        let beside: Vec<Point> = points(self.trials, places.into())?.into_iter().flatten().collect();
        if let [above, below] = &beside[..] {
            let [above, here, below] = [above, &self.best, below].map(|point| self.weighted(point));
            let bends: Vec<f64> = (0..here.len()).map(|at| above[at] - 2.0 * here[at] + below[at]).collect();
            self.roughness = (square(&bends) / 6.0).sqrt();
        }
        Ok(beside)
    }

    /// For each parameter, the slope of each weighted error from a point to a step on each of some `sides` of it.
    /// Slopes that roughness could explain are shrunk to nothing.
    pub fn slopes(&self, from: &Point, sides: &[f64]) -> Result<Vec<Vec<f64>>, RunError> {
        let stepped = |at: usize, side: f64| {
            let mut place = from.place.clone();
            place[at] += side * self.steps[at];
            place
        };
        let places = (0..self.steps.len()).flat_map(|at| sides.iter().map(move |&side| stepped(at, side)));
        let (found, here) = (points(self.trials, places.collect())?, self.weighted(from));
        let column = |(at, ends): (usize, &[Option<Point>])| {
            let (mut slopes, sound) = (vec![0.0; here.len()], ends.iter().flatten().count() as f64);
            for end in ends.iter().flatten() {
                for ((slope, there), here) in slopes.iter_mut().zip(self.weighted(end)).zip(&here) {
                    *slope += (there - here) / ((end.place[at] - from.place[at]) * sound);
                }
            }
            let by_luck = 2.0 * (self.roughness / (self.steps[at] * sound.max(1.0))).powi(2);
            let real = (1.0 - by_luck / square(&slopes).max(f64::MIN_POSITIVE)).max(0.0);
            slopes.into_iter().map(|slope| slope * real).collect()
        };
        Ok(found.chunks(sides.len()).enumerate().map(column).collect())
    }
}

/// Tries some places; none for one that cannot be simulated.
pub fn points(trials: &Trials, places: Vec<Vec<f64>>) -> Result<Vec<Option<Point>>, RunError> {
    let point = |(predicted, place): (Option<Vec<f64>>, Vec<f64>)| {
        let errors = trials.misfit.errors(&predicted?);
        errors.iter().all(|error| error.is_finite()).then_some(Point { place, errors })
    };
    Ok(trials.predict(&places)?.into_iter().zip(places).map(point).collect())
}

/// One round, as the optimiser sees it. To give it no answer is to end the round.
struct Round<'r, 'a> {
    search: RefCell<&'r mut Search<'a>>,
    origin: Vec<f64>,
    offset: DVector<f64>,
    /// The place last tried.
    here: RefCell<Point>,
    most_trials: usize,
    slopes: Cell<usize>,
    failures: Cell<usize>,
    fault: Cell<Option<RunError>>,
}

impl Round<'_, '_> {
    fn unless_failed<T>(&self, outcome: Result<T, RunError>) -> Option<T> {
        outcome.map_err(|error| self.fault.set(Some(error))).ok()
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Round<'_, '_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, offset: &DVector<f64>) {
        self.offset.copy_from(offset);
    }

    fn params(&self) -> DVector<f64> {
        self.offset.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        let (mut search, mut here) = (self.search.borrow_mut(), self.here.borrow_mut());
        let place: Vec<f64> =
            self.origin.iter().zip(&self.offset).map(|(origin, offset)| origin + offset).collect();
        if place != here.place {
            if self.failures.get() >= MOST_FAILURES {
                return None;
            }
            // Where the values cannot go together, the misfit is taken to be far worse.
            let worse = Point {
                errors: search.best.errors.iter().map(|error| 3.0 * error).collect(),
                place: place.clone(),
            };
            *here = self.unless_failed(points(search.trials, vec![place]))?.pop()?.unwrap_or(worse);
            let is_better = search.cost(&here) < search.cost(&search.best);
            self.failures.set(if is_better { 0 } else { self.failures.get() + 1 });
            if is_better {
                search.best = here.clone();
            }
        }
        Some(DVector::from_vec([search.weighted(&here), here.place.clone()].concat()))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let mut search = self.search.borrow_mut();
        if self.slopes.replace(self.slopes.get() + 1) >= SLOPES_IN_A_ROUND
            || search.trials.count() >= self.most_trials
        {
            return None;
        }
        let columns = self.unless_failed(search.slopes(&self.here.borrow(), &[1.0]))?;
        let size = STEP_SIZES[0].max(STEP_SIZES[1] * search.roughness);
        for (step, column) in search.steps.iter_mut().zip(&columns) {
            *step = -step.signum() * (size / square(column).sqrt()).clamp(STEPS[0], STEPS[2]);
        }
        let (errors, unknowns) = (search.weights.len(), columns.len());
        Some(DMatrix::from_fn(errors + unknowns, unknowns, |row, column| {
            columns[column].get(row).copied().unwrap_or(f64::from(row == errors + column))
        }))
    }
}
