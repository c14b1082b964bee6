//! One replicate: every plan through the same weather and luck.

use std::ops::Range;
use std::sync::Arc;

use jiff::{ToSpan, civil::Date};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use spatfall_environment::{Luck, Water, WaterError, Weather};
use spatfall_larval_transport::{Drift, Neighbourhoods};
use spatfall_spatial_grid::Grid;

use crate::bay::Bay;
use crate::forecast::{Forecast, SavedForecast};
use crate::management::Journal;
use crate::oysters::layout::MOST_ENTITIES;
use crate::paths::Paths;
use crate::recording::Recording;
use crate::saved::SavedWorld;
use crate::setup::Setup;
use crate::statistics::calendar::ReportDate;
use crate::statistics::exchange::Exchange;
use crate::statistics::links::Links;
use crate::statistics::report::{Interval, Report};
use crate::statistics::scene::{self, Scene, Shot};
use crate::trial::Trial;
use crate::world::Future;

/// A bay that is ready to be simulated any number of times.
pub struct Model<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) water: &'a Water,
    pub(crate) setup: &'a Setup,
    pub(crate) neighbourhoods: Arc<Neighbourhoods>,
    pub(crate) bay: Bay,
    pub(crate) drift: Arc<Drift<'a>>,
    /// Those that its larvae take, in place of their own.
    pub(crate) paths: Option<&'a Paths>,
}

/// One replicate under way, on a report date or before the first.
pub struct Replicate<'a> {
    forecast: Forecast<'a>,
    /// By plan.
    futures: Vec<Future>,
    /// The report dates from one scene to the next, if it is filmed.
    filming: Option<usize>,
    date: Date,
    reports: Reports,
}

/// What one replicate reports on some dates in a row.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Reports {
    /// The place of the first of them among the report dates.
    pub first: usize,
    /// By plan, then by date.
    pub plans: Vec<Vec<Report>>,
    /// By date, then by area: mean temperature and salinity since the date before, or on the first
    /// day. None for an area with no water.
    pub water: Vec<Vec<Option<[f32; 2]>>>,
    /// Those of its dates that were pictured.
    pub scenes: Vec<Scene>,
}

impl Reports {
    fn none(first: usize, plans: usize) -> Self {
        Self { first, plans: vec![Vec::new(); plans], water: Vec::new(), scenes: Vec::new() }
    }

    /// The places of its dates among the report dates.
    pub fn places(&self) -> Range<usize> {
        self.first..self.first + self.water.len()
    }
}

/// What one replicate reports once, at its end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Closing {
    /// By plan.
    pub links: Vec<Links>,
    /// By plan.
    pub journals: Vec<Journal>,
}

/// All that a [`Replicate`] needs to go on, beside its scenario.
#[derive(Serialize, Deserialize)]
pub struct Snapshot {
    forecast: SavedForecast,
    worlds: Vec<SavedWorld>,
    date: Date,
    reports: Reports,
}

/// Why a simulation could not go on.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Halt {
    /// A run of single oysters has outgrown the memory that one world may have.
    #[error("on {0} the oysters needed more than {millions} million entities", millions = MOST_ENTITIES / 1_000_000)]
    TooManyOysters(Date),
    /// An ocean model's file could no longer be read.
    #[error(transparent)]
    Water(#[from] WaterError),
}

/// The weather of one replicate.
pub fn weather(water: &Water, seed: u64, replicate: u32) -> Weather<'_> {
    water.weather(Luck::new(seed, replicate).of("weather"))
}

impl<'a> Model<'a> {
    /// Prepares what the replicates have in common.
    pub fn new(grid: &'a Grid, water: &'a Water, setup: &'a Setup) -> Self {
        let neighbourhoods = Arc::new(Neighbourhoods::new(grid));
        let bay = Bay::new(setup, grid, &neighbourhoods);
        Self {
            grid,
            water,
            setup,
            neighbourhoods,
            bay,
            drift: Arc::new(Drift::new(grid, water.currents())),
            paths: None,
        }
    }

    /// The same bay, for a setup that differs only in its species or its plans.
    pub fn with<'b>(&self, setup: &'b Setup) -> Model<'b>
    where
        'a: 'b,
    {
        let (neighbourhoods, drift) = (Arc::clone(&self.neighbourhoods), Arc::clone(&self.drift));
        let bay = Bay::new(setup, self.grid, &neighbourhoods);
        Model { grid: self.grid, water: self.water, setup, neighbourhoods, bay, drift, paths: None }
    }

    /// One replicate before its first day.
    pub fn begin(&self, seed: u64, replicate: u32) -> Replicate<'_> {
        let (luck, plans) = (Luck::new(seed, replicate), &self.setup.plans);
        Replicate {
            forecast: Forecast::new(self, weather(self.water, seed, replicate), &luck),
            futures: plans.par_iter().map(|plan| Future::new(self, plan, &luck)).collect(),
            filming: None,
            date: self.setup.start,
            reports: Reports::none(0, plans.len()),
        }
    }
}

impl<'a> Replicate<'a> {
    /// Takes the water and the larvae's paths of a replicate that has just begun from its own recording,
    /// which must reach as far as it will go.
    pub fn replaying(mut self, recording: &'a Recording) -> Self {
        self.forecast.replay(recording);
        self
    }

    /// Also pictures the bay at its end, and on the first of every so many report dates.
    pub fn filmed(self, every: Option<usize>) -> Self {
        Self { filming: every, ..self }
    }

    /// Under one plan, each patch's oysters under the first of some rising heights, between each two, and
    /// over the last. Empty classes at the top are left off.
    pub fn by_height(&mut self, plan: usize, edges_mm: &[f64]) -> Vec<Vec<f64>> {
        self.futures[plan].by_height(edges_mm)
    }

    /// Under one plan, each patch's larvae since the replicate began or was restored.
    pub fn exchanges(&self, plan: usize) -> &[Exchange] {
        self.futures[plan].exchanges()
    }

    /// Hands the oysters of no action to a benchmark. Its books will not balance afterwards.
    pub fn try_kernels<T>(&mut self, work: impl FnOnce(Trial<'_>) -> T) -> T {
        self.futures[0].try_kernels(work)
    }

    /// How many report dates it has reached.
    pub fn reached(&self) -> usize {
        self.reports.places().end
    }

    /// Simulates up to the next of the [`report_dates`](crate::report_dates), and returns the days that took.
    pub fn advance(&mut self, until: ReportDate) -> Result<u64, Halt> {
        let Self { forecast, futures, filming, date, reports } = self;
        let dates = date.series(1.day()).take_while(|&date| date < until.date);
        let days = dates.map(|date| forecast.advance(date).map(Arc::new)).collect::<Result<Vec<_>, _>>()?;
        let interval = Interval { until, days: days.len(), filtering: forecast.filtering() };
        let setup = forecast.model.setup;
        let is_due = |every: &usize| reports.places().end.is_multiple_of(*every) || until.date == setup.end;
        let larvae = filming.filter(is_due).map(|_| forecast.plume.places());
        let live = |((future, reports), plan): ((&mut Future, &mut Vec<Report>), _)| {
            let shot = larvae.as_ref().map(|(slots, _)| Shot {
                date: until.date,
                slots: slots.clone(),
                focus: scene::focus(setup, plan),
            });
            future.live(&days, &interval, shot).map(|(report, sight)| {
                reports.push(report);
                sight
            })
        };
        let sights: Vec<_> = futures
            .par_iter_mut()
            .zip(&mut reports.plans)
            .zip(&setup.plans)
            .map(live)
            .collect::<Result<_, _>>()?;
        let plans = sights.into_iter().flatten().collect();
        reports.scenes.extend(larvae.map(|(_, larvae_at)| Scene { date: until.date, larvae_at, plans }));
        reports.water.push(forecast.area_water(*date)?);
        *date = until.date;
        Ok(days.len() as u64)
    }

    /// The reports since these were last taken.
    pub fn take_reports(&mut self) -> Reports {
        let next = Reports::none(self.reached(), self.futures.len());
        std::mem::replace(&mut self.reports, next)
    }

    /// What it has to say at its end.
    pub fn closing(&self) -> Closing {
        Closing {
            links: self.futures.iter().map(Future::links).collect(),
            journals: self.futures.iter().map(Future::journal).collect(),
        }
    }

    /// A copy of its state, with the reports that have not been taken.
    pub fn snapshot(&mut self) -> Snapshot {
        Snapshot {
            forecast: self.forecast.save(),
            worlds: self.futures.iter_mut().map(Future::save).collect(),
            date: self.date,
            reports: self.reports.clone(),
        }
    }

    /// Takes a replicate that has just begun to where a snapshot left it; none if that is of another bay.
    pub fn restored(self, Snapshot { forecast: saved, worlds, date, reports }: Snapshot) -> Option<Self> {
        let Self { mut forecast, futures, filming, .. } = self;
        let worlds = Some(worlds).filter(|worlds| worlds.len() == futures.len())?;
        let futures = futures.into_iter().zip(worlds).map(|(future, saved)| future.restored(saved));
        forecast.restore(saved);
        Some(Self { forecast, futures: futures.collect::<Option<_>>()?, filming, date, reports })
    }
}
