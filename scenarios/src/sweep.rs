//! What `[sweep]` asks for, once it is checked.

/// Some keys of a scenario, and how their values are to be combined.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// How the points are chosen.
    pub design: Design,
    /// Never empty.
    pub factors: Vec<Factor>,
    /// The points of a hypercube, the paths of Morris, or the base points of Sobol.
    pub samples: usize,
    /// The metric of `summary.csv` that the answer and the charts are about.
    pub metric: &'static str,
}

/// A way to choose points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Design {
    /// Every combination.
    Grid,
    /// A Latin hypercube.
    Latin,
    /// Paths that change one key at a time.
    Morris,
    /// The pairs of points that give Sobol's indices.
    Sobol,
}

/// One key that is varied.
#[derive(Clone, Debug)]
pub struct Factor {
    /// As `--set` takes it.
    pub key: String,
    /// What it may be.
    pub levels: Levels,
    /// How many values it has in a grid.
    pub steps: usize,
    /// Of its numbers; empty if they have none.
    pub unit: String,
}

/// The values of a key.
#[derive(Clone, Debug)]
pub enum Levels {
    /// Each as TOML, and as its label.
    Listed(Vec<(String, String)>),
    /// Any number between two.
    Between {
        /// The least and the greatest.
        ends: [f64; 2],
        /// Whether they are spread by ratios.
        is_log: bool,
        /// Whether both were written as whole numbers.
        are_whole: bool,
    },
}

impl Design {
    /// With their names in a scenario.
    pub const ALL: [(&str, Self); 4] =
        [("grid", Self::Grid), ("latin", Self::Latin), ("morris", Self::Morris), ("sobol", Self::Sobol)];
}
