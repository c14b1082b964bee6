//! What `[site]` asks for, once it is checked.

use geo::MultiPolygon;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use spatfall_ecs_model::Material;

/// Where a planting may go, what it may be, and what it is for.
#[derive(Clone, Debug)]
pub struct Siting {
    /// In dollars as they are paid. It buys at least one planting.
    pub budget_usd: f64,
    /// Never empty. They do not overlap.
    pub candidates: Vec<Candidate>,
    /// The kinds of bottom under them.
    pub bottoms: Vec<Bottom>,
    /// Each material at each of its doses.
    pub treatments: Vec<Treatment>,
    /// The litres that can be had of each material; infinite if there is no limit.
    pub supplies_l: Vec<f64>,
    /// For carrying a litre a metre.
    pub hauling_usd: f64,
    /// For each site, whatever is laid on it.
    pub mobilisation_usd: f64,
    /// When everything is planted.
    pub date: Date,
    /// Whether the plantings are closed to fishing from then on.
    pub is_closed: bool,
    /// How the benefits add up.
    pub valuing: Valuing,
    /// The quantile of the replicates that is to be raised, in place of their mean.
    pub quantile: Option<f64>,
    /// The dollars that one unit of the objective is worth.
    pub worth_usd: Option<f64>,
    /// The replicates of the search.
    pub replicates: u32,
}

/// Bottom that may be planted, as a whole or not at all.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// As a planting; no area of the scenario has it.
    pub name: String,
    /// In longitude and latitude.
    pub shape: MultiPolygon,
    /// A longitude and latitude inside it.
    pub at: [f64; 2],
    /// The wet cell there.
    pub cell: usize,
    /// All the wet cells whose centres it holds.
    pub cells: Vec<usize>,
    /// Its true area.
    pub area_m2: f64,
    /// Its mean depth.
    pub depth_m: f64,
    /// From the nearest port, through water; zero if there is none.
    pub haul_m: f64,
    /// Entries of [`Siting::bottoms`], each with its square metres.
    pub parts: Vec<(usize, f64)>,
}

/// Bottom in one reach that starts alike, and has the same rules.
#[derive(Clone, Debug)]
pub struct Bottom {
    /// A wet cell of it.
    pub cell: usize,
    /// What lies on it at the start, if it is reef.
    pub stock: Option<usize>,
    /// The areas with rules that hold it.
    pub areas: Vec<usize>,
}

/// One material at one dose.
#[derive(Clone, Debug)]
pub struct Treatment {
    /// What is laid.
    pub material: Material,
    /// Its entry in [`Siting::supplies_l`].
    pub supply: usize,
    /// The dose as it was written.
    pub amount: String,
    /// The same as a number.
    pub litres_per_m2: f64,
    /// Before hauling.
    pub usd_per_litre: f64,
}

/// Something that a planting may add to the bay.
#[derive(Clone, Copy, Debug)]
pub struct Benefit {
    /// In `site.objective`.
    pub key: &'static str,
    /// In the results.
    pub metric: &'static str,
    /// After a number.
    pub words: &'static str,
}

impl Benefit {
    /// In the order of every list of them.
    pub const ALL: [Self; 6] = [
        Self {
            key: "market",
            metric: "mean_market_oysters",
            words: "market oysters, on average over the run",
        },
        Self { key: "harvest", metric: "harvested_oysters", words: "oysters landed" },
        Self { key: "shell", metric: "cultch_kg", words: "kg of exposed cultch at the end" },
        Self { key: "larvae", metric: "larvae_released", words: "larvae released" },
        Self { key: "nitrogen", metric: "nitrogen_removed_kg", words: "kg of nitrogen removed" },
        Self { key: "fish", metric: "fish_produced_kg", words: "kg of fish and crabs" },
    ];
}

/// How benefits of different kinds and dates add up.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Valuing {
    /// For one of each [`Benefit`].
    pub weights: [f64; 6],
    /// The yearly rate.
    pub discount: f64,
}

impl Valuing {
    /// What something on a date counts for at the start.
    pub fn factor(&self, start: Date, date: Date) -> f64 {
        (1.0 + self.discount).powf(-f64::from((date - start).get_days()) / 365.25)
    }

    /// The objective.
    pub fn of(&self, benefits: &[f64; 6]) -> f64 {
        self.weights.iter().zip(benefits).map(|(weight, benefit)| weight * benefit).sum()
    }
}

impl Siting {
    /// The cost of a whole dose, but for its mobilisation.
    pub fn laying_usd(&self, candidate: &Candidate, treatment: &Treatment) -> f64 {
        candidate.litres(treatment) * (treatment.usd_per_litre + self.hauling_usd * candidate.haul_m)
    }

    /// The cost of a planting.
    pub fn cost_usd(&self, candidate: &Candidate, treatment: &Treatment) -> f64 {
        self.mobilisation_usd + self.laying_usd(candidate, treatment)
    }
}

impl Candidate {
    /// The material that it takes.
    pub fn litres(&self, treatment: &Treatment) -> f64 {
        self.area_m2 * treatment.litres_per_m2
    }
}
