//! A scenario after every check: all that a run needs, with nothing left to read.

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;
use spatfall_ecs_model::{Dispersal, Preset, Setup};
use spatfall_environment::Water;
use spatfall_spatial_grid::Grid;

use crate::observation::Calibration;
use crate::{Recipe, RunError, Siting, Study, Sweep};

/// A bay, its water, its reefs and the plans to compare, read and checked by [`load`](crate::load).
pub struct Scenario {
    pub(crate) name: String,
    pub(crate) seed: u64,
    pub(crate) replicates: u32,
    /// The wall time between checkpoints.
    pub(crate) checkpoint: Duration,
    pub(crate) grid: Grid,
    pub(crate) water: Water,
    /// Its first area is `bay`, with every patch and wet cell, and its first plan is `no action`.
    pub(crate) setup: Setup,
    /// One for each of the setup's areas.
    pub(crate) outlines: Vec<Outline>,
    pub(crate) evaluation: Evaluation,
    pub(crate) places: Vec<Place>,
    /// If it was loaded for `drift`. Its water then covers only the hours of that.
    pub(crate) drifting: Option<Drifting>,
    /// The species' declarations, as `species` names them.
    pub(crate) named_preset: Preset,
    /// The declarations after `[parameters]`.
    pub(crate) preset: Preset,
    /// Empty unless it was loaded for `calibrate`.
    pub(crate) calibration: Calibration,
    /// If it was loaded for `site`. It then has no plans, and wide patches.
    pub(crate) siting: Option<Siting>,
    /// If it was loaded for `sweep`.
    pub(crate) sweep: Option<Sweep>,
    pub(crate) recipe: Recipe,
    /// Where its inputs lie, but for those of the bundled examples.
    pub(crate) files: Vec<PathBuf>,
    /// The scenario as written, after `extends` and `--set`.
    pub(crate) resolved: serde_json::Value,
    pub(crate) inputs: Vec<Input>,
    pub(crate) notes: Vec<String>,
    pub(crate) assumptions: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

impl Scenario {
    /// The title of the results.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The setup of one replicate, with the plausible values that it draws.
    pub(crate) fn setup_of(&self, replicate: u32) -> Result<Setup, RunError> {
        Study(self).setup_of(self.seed, replicate)
    }

    /// Whether it has a `[drift]`, and no reef for a run to simulate.
    #[doc(hidden)]
    pub fn is_only_a_drift(&self) -> bool {
        self.resolved.get("drift").is_some() && self.setup.patches.is_empty()
    }

    /// What was understood, taken by default or filled in.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Those of the notes that say what was put in place of something not given.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// What is allowed but may not be what was meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// What `evaluate` is asked to look at.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// The areas to judge, with the bay first.
    pub areas: Vec<usize>,
    /// The greatest risk that is acceptable.
    pub tolerance: f64,
    /// The yearly rates of fishing that are tried for the reference points, rising from zero.
    pub rates: Vec<f64>,
}

/// The particles of a drift.
pub(crate) struct Drifting {
    pub sources: Vec<Source>,
    pub dispersal: Dispersal,
}

/// A place that particles come from. One with a reef's name counts as that reef.
#[derive(Clone)]
pub(crate) struct Source {
    pub name: String,
    /// The longitude and latitude of its middle.
    pub at: [f64; 2],
}

/// Where an area lies.
pub(crate) struct Outline {
    pub kind: AreaKind,
    /// In longitude and latitude; empty for the bay.
    pub shape: geo::MultiPolygon,
}

/// Why an area is reported on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum AreaKind {
    Bay,
    Reef,
    Zone,
    Planting,
}

impl AreaKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Bay => "bay",
            Self::Reef => "reef",
            Self::Zone => "zone",
            Self::Planting => "planting",
        }
    }
}

/// A named point on the map.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Place {
    pub name: String,
    /// `station`, `river`, `inlet`, `port` or `release`.
    pub kind: &'static str,
    /// Longitude and latitude.
    pub at: [f64; 2],
}

/// A file that was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Input {
    /// As written in the scenario.
    pub path: String,
    pub sha256: String,
}
