//! The stand-in's simulation: a test plot on every kind of bottom, under every treatment, on one set of larval paths.
//!
//! A plot is too small to change the bay, so all can be planted at once and each shows what it would do alone.
//! A second pass doubles the supply of larvae, to show what more would be worth to each plot and reef.

use serde::{Deserialize, Serialize};
use spatfall_ecs_model::{
    Agents, Area, Connections, Dose, Model, Patch, Plan, Planting, Price, Provision, Rule, Setup, Timing,
};
use spatfall_scenarios::{RunError, Siting, Study};

use super::benefits::{Lived, live};
use super::suitability;
use crate::statistics::{average, percentiles};
use crate::work::Check;

const PLOT_M2: f64 = 4.0;
/// The best plots of each treatment, which alone take part in the second pass.
const RETESTED: usize = 80;
/// The search's seed is the scenario's with these bits changed, so it shares no weather or luck with any replicate of that.
const SEARCH_BITS: u64 = 0x5EA2_C400_0000_0000;

/// What a square metre of planting adds to a square metre of its bottom.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Yield {
    /// To the objective.
    pub gain: f64,
    /// To the objective, for each further day that a larva spends in a cubic metre over it.
    pub slope: f64,
    /// Larvae released.
    pub larvae: f64,
    /// The cubic metres that it clears of larvae in a day.
    pub clearance: f64,
}

impl Yield {
    pub fn add(&mut self, other: Self, times: f64) {
        self.gain += times * other.gain;
        self.slope += times * other.slope;
        self.larvae += times * other.larvae;
        self.clearance += times * other.clearance;
    }
}

/// What one replicate shows.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Screening {
    /// By treatment, then by bottom.
    pub yields: Vec<Vec<Yield>>,
    /// The reach of each bottom.
    pub reach_of: Vec<usize>,
    /// For each reach: the slope of the reefs that are there, and the days that the bay's own larvae spend in a cubic metre.
    pub reef_slopes: Vec<f64>,
    pub met: Vec<f64>,
    pub connections: Connections,
    /// For each wet cell.
    pub suitability: Vec<f32>,
}

/// The bay with its plots, and an area for each patch after its own. The plans are no action and the treatments.
fn with_plots(mut setup: Setup, siting: &Siting) -> Setup {
    let plot = |bottom: &spatfall_scenarios::Bottom| Patch {
        cell: bottom.cell,
        area_m2: PLOT_M2,
        stock: bottom.stock,
        home: 0,
    };
    setup.patches.extend(siting.bottoms.iter().map(plot));
    setup.patches.iter_mut().for_each(|patch| patch.home = 0);
    setup.plots = siting.bottoms.iter().map(|bottom| bottom.areas.clone()).collect();
    setup
        .fleet
        .iter_mut()
        .flat_map(|fleet| &mut fleet.ports)
        .for_each(|port| port.metres.resize(setup.patches.len(), 0.0));
    setup.agents = Agents::Budget(0);
    let alone = |patch: usize| Area { name: String::new(), patches: vec![patch], cells: Vec::new() };
    setup.areas.extend((0..setup.patches.len()).map(alone));
    // An area that holds no patch, and whose rules every plot obeys.
    let everywhere = setup.areas.len();
    setup.areas.push(Area { patches: Vec::new(), ..alone(0) });
    setup.plots.iter_mut().for_each(|areas| areas.push(everywhere));
    let closure =
        Rule { area: everywhere, from: siting.date, until: setup.end, provision: Provision::Closed };
    for treatment in &siting.treatments {
        let mut plan: Plan = setup.plans[0].clone();
        plan.rules.extend(siting.is_closed.then(|| closure.clone()));
        plan.plantings = vec![Planting {
            area: setup.areas.len(),
            timing: Timing { dates: vec![siting.date], trigger: None },
            material: treatment.material,
            dose: Dose::LitresPerM2(treatment.litres_per_m2),
            spat_per_m2: 0.0,
            spat_mm: 1.0,
            price: Price::default(),
        }];
        setup.plans.push(plan);
        setup.areas.push(Area { patches: (setup.first_plot()..setup.patches.len()).collect(), ..alone(0) });
    }
    setup
}

/// Simulates one replicate of the search.
pub fn screen(study: Study, number: u32, check: Check) -> Result<Screening, RunError> {
    let (siting, (grid, water)) = (super::asked(study)?, study.bay());
    let draws @ (seed, _) = (study.draws().0 ^ SEARCH_BITS, number);
    let setup = with_plots(study.setup_of(seed, number)?, siting);
    let (first, patches) = (setup.first_plot(), setup.patches.len());
    let areas = study.setup().areas.len()..study.setup().areas.len() + patches;
    let model = Model::new(grid, water, &setup);
    let recording = model.record(draws, setup.end, (0.5 * study.room().1) as usize, || check().is_ok())?;
    check()?;
    let recording = recording.ok_or_else(|| {
        let message = "the water over the candidates, through the whole run, does not fit in memory";
        RunError::refused(message, "narrow the candidates, or make `end` earlier")
    })?;
    let pass = |setup: &Setup| {
        live((&model.with(setup), setup, Some(&recording)), draws, areas.clone(), siting.valuing, check)
    };
    let usual = pass(&setup)?;
    let value = |lived: &Lived, patch: usize| siting.valuing.of(&lived.benefits[patch]);
    let gain =
        |plans: &[Lived], plan: usize, patch: usize| value(&plans[plan], patch) - value(&plans[0], patch);

    let base = &usual[0].exchanges;
    let supply = average(base.iter().map(|patch| patch.met + patch.imported));
    let more_per_m3 =
        Some(supply / average(base.iter().map(|patch| patch.season_d))).filter(|more| more.is_normal());
    let mut richer = Setup {
        species: setup.species.clone().with_more_larvae(more_per_m3.unwrap_or(0.0)),
        ..setup.clone()
    };
    let planted = |plan: usize| setup.plans[plan].plantings[0].area;
    for plan in 1..setup.plans.len() {
        let plots = &mut richer.areas[planted(plan)].patches;
        plots.sort_by(|&a, &b| gain(&usual, plan, b).total_cmp(&gain(&usual, plan, a)));
        plots.truncate(RETESTED);
    }
    let fed = more_per_m3.map(|_| pass(&richer)).transpose()?;
    let fed = fed.as_deref().unwrap_or(&usual);
    // The rise from outside alone is the cause. The rest follows from it, as it would from a planting's larvae.
    let per_larva = |rise: f64, patch: usize| match fed[0].exchanges[patch].imported - base[patch].imported {
        cause if cause > 0.0 => rise / cause,
        _ => 0.0,
    };

    let of_plan = |plan: usize| {
        let (retested, own) = (&richer.areas[planted(plan)].patches, &usual[plan].exchanges);
        let rise = |patch: usize| gain(fed, plan, patch) - gain(&usual, plan, patch);
        let shares = retested
            .iter()
            .map(|&patch| rise(patch) / gain(&usual, plan, patch))
            .filter(|share| share.is_finite());
        let usual_share =
            Some(percentiles(shares.collect())[1]).filter(|share| share.is_finite()).unwrap_or(0.0);
        let of_plot = |patch: usize| {
            let gain = gain(&usual, plan, patch);
            Yield {
                gain: gain / PLOT_M2,
                slope: per_larva(
                    if retested.contains(&patch) { rise(patch) } else { usual_share * gain },
                    patch,
                ) / PLOT_M2,
                larvae: (own[patch].released - base[patch].released) / PLOT_M2,
                clearance: (own[patch].clearance_m3_d() - base[patch].clearance_m3_d()) / PLOT_M2,
            }
        };
        (first..patches).map(of_plot).collect()
    };
    let (reach_of, connections) = (model.reaches(), model.connections(&recording, base));
    let (mut reef_slopes, mut met) =
        (vec![0.0; connections.released.len()], vec![0.0; connections.released.len()]);
    for (patch, &reach) in reach_of.iter().enumerate() {
        met[reach] = base[patch].met;
        reef_slopes[reach] += if patch < first {
            per_larva(value(&fed[0], patch) - value(&usual[0], patch), patch)
        } else {
            0.0
        };
    }
    Ok(Screening {
        yields: (1..setup.plans.len()).map(of_plan).collect(),
        reach_of: reach_of[first..].to_vec(),
        reef_slopes,
        met,
        connections,
        suitability: suitability::map(study, draws, setup.species.siltation_mm_y())?,
    })
}
