//! What a simulation is given: checked values in fixed units, with nothing left to parse.

mod fleet;
mod plan;
mod rule;

use jiff::civil::Date;

use crate::Species;
pub use fleet::{Craft, Fleet, Followed, Gear, Observed, Port, Season, Target};
pub use plan::{Dose, Material, Move, Plan, Planting, Portion, Price, Timing, Trigger};
pub use rule::{Control, Provision, Rule, Sampling, Survey};

/// Everything but the grid and the water.
#[derive(Clone, Debug)]
pub struct Setup {
    /// The methods and parameters of every process.
    pub species: Species,
    /// The first day simulated.
    pub start: Date,
    /// The day after the last one simulated.
    pub end: Date,
    /// How many entities stand for the oysters.
    pub agents: Agents,
    /// How many larva entities are released each week, over the whole bay; none to suit its reefs.
    pub larvae: Option<usize>,
    /// Every piece of bottom that is reef, or is planted under any plan.
    pub patches: Vec<Patch>,
    /// The last patches may be test plots: tiny stand-ins for plantings, which no vessel visits. For each, the
    /// areas whose rules it obeys.
    pub plots: Vec<Vec<usize>>,
    /// What lies on each reef at the start; [`Patch::stock`] points here.
    pub stocks: Vec<Stock>,
    /// The areas reported on, closed or planted.
    pub areas: Vec<Area>,
    /// The one of them that an animation shows close up, if the scenario says.
    pub close_up: Option<usize>,
    /// The vessels, the same under every plan.
    pub fleet: Option<Fleet>,
    /// How managers learn what is on the reefs.
    pub survey: Survey,
    /// The plans, with no action first.
    pub plans: Vec<Plan>,
}

impl Setup {
    /// The place of the first test plot among the patches.
    pub fn first_plot(&self) -> usize {
        self.patches.len() - self.plots.len()
    }
}

/// How many entities stand for the oysters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agents {
    /// About this many, shared equally among the patches.
    Budget(usize),
    /// One for each oyster.
    All,
}

/// A piece of bottom inside one cell that belongs to the same areas throughout.
#[derive(Clone, Debug)]
pub struct Patch {
    /// The wet cell whose water it has.
    pub cell: usize,
    /// Its true area.
    pub area_m2: f64,
    /// Its entry in [`Setup::stocks`], or none for bare bottom.
    pub stock: Option<usize>,
    /// The one entry of [`Setup::areas`] that it counts for in connectivity: its planting, or else its reef.
    pub home: usize,
}

/// The oysters and shell on a square metre of reef at the start.
#[derive(Clone, Debug, Default)]
pub struct Stock {
    /// Exposed shell.
    pub cultch_kg_per_m2: f64,
    /// The height of the reef's base above the mud, under the exposed shell.
    pub relief_m: f64,
    /// Boxes.
    pub boxes_per_m2: f64,
    /// Live oysters by size.
    pub oysters: Vec<SizeClass>,
}

/// Oysters spread evenly over a range of heights, which may be a single height.
#[derive(Clone, Copy, Debug)]
pub struct SizeClass {
    /// The least height.
    pub from_mm: f64,
    /// The greatest height.
    pub to_mm: f64,
    /// How many there are.
    pub per_m2: f64,
}

/// A named set of patches.
#[derive(Clone, Debug)]
pub struct Area {
    /// The name in the results.
    pub name: String,
    /// Entries of [`Setup::patches`].
    pub patches: Vec<usize>,
    /// The wet cells whose water is reported when the area has no patch.
    pub cells: Vec<usize>,
}
