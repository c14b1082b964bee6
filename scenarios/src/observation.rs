//! What was seen on the reefs, and what `calibrate` is asked to do with it.

use std::path::PathBuf;

use jiff::civil::Date;
use spatfall_ecs_model::Followed;

use crate::figures::plain;

/// Something that both a survey and the model can tell of an area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    /// Live oysters on a square metre, from one height in mm up to another.
    Oysters([f64; 2]),
    /// Those of these heights, as a share of all from a least height up.
    Share([f64; 2], f64),
    /// Boxes on a square metre.
    Boxes,
    /// Drills on a square metre.
    Drills,
    /// Kilograms of exposed cultch on a square metre.
    Cultch,
    /// The same with the boxes and the live oysters.
    Weight,
    /// The mean height, mm.
    Height,
    /// The share of the seed and market oysters that have Dermo.
    Dermo,
    /// Trips, oysters or kilograms of meat over a period.
    Landings(Followed),
    /// The same for each trip.
    CatchPerTrip(Followed),
}

impl Quantity {
    /// The size classes that have names.
    pub(crate) const CLASSES: [(&str, [f64; 2]); 4] = [
        ("live", [0.0, f64::INFINITY]),
        ("spat", [0.0, 25.0]),
        ("seed", [25.0, 75.0]),
        ("market", [75.0, f64::INFINITY]),
    ];

    /// Its name in the results, with its unit.
    pub fn name(self) -> String {
        let class = |[from, to]: [f64; 2]| match Self::CLASSES.iter().find(|(_, class)| *class == [from, to])
        {
            Some((name, _)) => (*name).to_owned(),
            None if to.is_finite() => format!("{}_to_{}_mm", plain(from), plain(to)),
            None => format!("over_{}_mm", plain(from)),
        };
        let landed = |followed| match followed {
            Followed::Trips => "trips",
            Followed::Oysters => "oysters",
            Followed::Meat => "meat_kg",
        };
        match self {
            Self::Oysters(heights) => format!("{}_per_m2", class(heights)),
            Self::Share(heights, _) => format!("{}_share", class(heights)),
            Self::Boxes => "boxes_per_m2".into(),
            Self::Drills => "drills_per_m2".into(),
            Self::Cultch => "cultch_kg_per_m2".into(),
            Self::Weight => "reef_mass_kg_per_m2".into(),
            Self::Height => "mean_height_mm".into(),
            Self::Dermo => "dermo_prevalence".into(),
            Self::Landings(followed) => landed(followed).into(),
            Self::CatchPerTrip(followed) => format!("{}_per_trip", landed(followed)),
        }
    }

    /// Whether it runs from 0 to 1, and so is compared by its difference and not its ratio.
    pub fn is_share(self) -> bool {
        matches!(self, Self::Share(..) | Self::Dermo)
    }
}

/// A question put to a simulation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Probe {
    /// One of the setup's plans.
    pub plan: usize,
    /// One of its areas.
    pub area: usize,
    /// What is asked.
    pub quantity: Quantity,
    /// The first day and the day after the last; one date twice for the state of a reef.
    pub dates: [Date; 2],
}

/// One figure from one survey of one area.
#[derive(Clone, Debug)]
pub struct Observation {
    /// What it is a figure for.
    pub probe: Probe,
    /// The file's own name for its treatment; empty if it has none.
    pub treatment: String,
    /// The same for its survey.
    pub survey: String,
    /// The mean of its samples.
    pub value: f64,
    /// The standard error of that.
    pub error: f64,
    /// The least above zero that the survey could have found.
    pub least: f64,
    /// The rows that went into it.
    pub rows: usize,
    /// Whether the fit may not see it.
    pub is_withheld: bool,
}

/// One `[[observed]]`.
#[derive(Clone, Debug)]
pub struct Observed {
    /// Its name in the results.
    pub name: String,
    /// How many times each of its observations counts in the fit.
    pub weight: f64,
    /// By quantity, area and date.
    pub observations: Vec<Observation>,
}

/// A parameter to be fitted.
#[derive(Clone, Debug)]
pub struct Unknown {
    /// Its dotted key.
    pub key: String,
    /// Where the search begins; inside the range.
    pub start: f64,
    /// What it never leaves.
    pub range: [f64; 2],
}

/// `[calibrate]` and `[[observed]]`.
#[derive(Clone, Debug, Default)]
pub struct Calibration {
    /// None if the parameters are only to be scored.
    pub unknowns: Vec<Unknown>,
    /// Other scenarios, whose observations the same parameters must explain.
    pub with: Vec<PathBuf>,
    /// The sets of values after which the search begins no further step.
    pub trials: usize,
    /// How many plausible sets are wanted.
    pub plausible: usize,
    /// The replicates of each trial.
    pub replicates: u32,
    /// The scenario's own.
    pub observed: Vec<Observed>,
}
