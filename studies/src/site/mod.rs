//! Siting: where to plant, how much, and of what, for a budget.
//!
//! `screen.rs` simulates test plots, `stand_in.rs` turns them into the gain of any plan, and `search.rs` finds the
//! best. The full model then runs that plan and its yardsticks on other seeds, and only those gains are reported.

mod answer;
mod benefits;
mod files;
mod pictures;
mod plans;
mod screen;
mod search;
mod stand_in;
mod suitability;

use rayon::prelude::*;
use serde_json::json;
use spatfall_scenarios::{RunError, Scenario, Siting, Study};

use crate::statistics::{Estimate, average};
use crate::work::{Crew, Job, Task};
use crate::{Findings, Working};
use benefits::Benefits;
pub use benefits::benefits;
use plans::Planting;
use screen::Screening;
pub use screen::screen;
use search::Goal;
use stand_in::{Basket, StandIn};
pub use suitability::suitability_maps;

/// The budgets of the curve, as multiples of the one given. That one is first.
const BUDGETS: [f64; 4] = [1.0, 0.25, 0.5, 2.0];
/// The random plans, whose mean is the yardstick.
const RANDOM_PLANS: u32 = 3;

fn asked(study: Study<'_>) -> Result<&Siting, RunError> {
    study
        .siting()
        .ok_or_else(|| RunError::refused("the scenario was not loaded for siting", "use `spatfall site`"))
}

/// What the search made of one candidate.
struct Prospect {
    suitability: f64,
    /// Its best treatment, and what that gains for a discounted dollar if it is the only planting.
    treatment: usize,
    per_usd: f64,
    /// The share of the search's replicates whose own best plan has it.
    chosen_share: f64,
}

/// A plan, and what the full model made of it.
struct Trial {
    name: String,
    plantings: Vec<Planting>,
    /// For each replicate, over no action.
    gains: Vec<Benefits>,
}

/// All that was found.
struct Sited<'a> {
    study: Study<'a>,
    siting: &'a Siting,
    prospects: Vec<Prospect>,
    /// For each wet cell.
    suitability: Vec<f64>,
    /// One for each of [`BUDGETS`], then that of the index, then the random ones.
    trials: Vec<Trial>,
    /// The stand-in's gain for the first.
    hoped: f64,
}

impl Sited<'_> {
    /// The trials that stand for the chosen plan, the index and random siting.
    fn rivals(&self) -> [(&'static str, &[Trial]); 3] {
        let (index, random) = self.trials[BUDGETS.len()..].split_at(1);
        [("sited", &self.trials[..1]), ("suitability index", index), ("random", random)]
    }

    /// The gain that counts, over some replicates; for several trials, the mean of theirs.
    fn gain(&self, trials: &[Trial], replicates: &[usize]) -> f64 {
        let goal = Goal { replicates, ..goal(self.siting, &[]) };
        average(
            trials
                .iter()
                .map(|trial| goal.gain(&mut Vec::new(), |at| self.siting.valuing.of(&trial.gains[at]))),
        )
    }

    fn estimate(&self, statistic: impl Fn(&[usize]) -> f64) -> Estimate {
        Estimate::of(self.study.draws().1 as usize, statistic)
    }

    /// What a dollar paid on the day of planting counts for at the start.
    fn discounting(&self) -> f64 {
        self.siting.valuing.factor(self.study.setup().start, self.siting.date)
    }
}

fn goal<'a>(siting: &'a Siting, replicates: &'a [usize]) -> Goal<'a> {
    Goal {
        budget_usd: siting.budget_usd,
        supplies_l: &siting.supplies_l,
        replicates,
        quantile: siting.quantile,
        toll: 0.0,
    }
}

/// Chooses plantings for the budget of a scenario that was loaded for siting, and confirms their gain.
///
/// # Errors
/// If a simulation fails or is stopped.
pub fn site(scenario: &Scenario, how: Working) -> Result<Findings, RunError> {
    let study = Study(scenario);
    let (siting, (seed, replicates)) = (asked(study)?, study.draws());
    let crew = Crew::new(how, ("site", (siting.replicates + replicates).into()), &[scenario], &[])?;
    (how.status)(&format!(
        "simulating {} test plots for {} candidates",
        siting.bottoms.len() * siting.treatments.len(),
        siting.candidates.len()
    ));
    let task = |number| Task { recipe: study.recipe().clone(), job: Job::Screen { number } };
    let screenings: Vec<Screening> =
        crew.answers(&Vec::from_iter((1..=siting.replicates).map(task)), at_once(study, siting))?;

    (how.status)("searching for the best plan");
    let stand_in = StandIn::new(siting, &screenings);
    let of_cell = |cell: usize| average(screenings.iter().map(|each| each.suitability[cell].into()));
    let suitability: Vec<f64> = (0..study.bay().0.len()).map(of_cell).collect();
    drop(screenings);
    let (all, discounting) =
        (Vec::from_iter(0..stand_in.replicates), siting.valuing.factor(study.setup().start, siting.date));
    let goal = Goal { toll: siting.worth_usd.map_or(0.0, |usd| discounting / usd), ..goal(siting, &all) };
    let goals = BUDGETS.map(|times| Goal { budget_usd: times * goal.budget_usd, ..goal });
    let goals: Vec<Goal> =
        goals.into_iter().chain(all.chunks(1).map(|replicates| Goal { replicates, ..goal })).collect();
    let baskets: Vec<Basket> = goals.par_iter().map(|&goal| search::best(&stand_in, goal)).collect();
    let (by_budget, by_replicate) = baskets.split_at(BUDGETS.len());
    let prospects = prospects(siting, &stand_in, (goal, discounting), by_replicate, &suitability);

    let planting = |&at: &usize| Planting {
        candidate: stand_in.choices[at].candidate,
        treatment: stand_in.choices[at].treatment,
        scale: 1.0,
    };
    let mut plans: Vec<(String, Vec<Planting>)> = BUDGETS
        .iter()
        .zip(by_budget)
        .map(|(times, basket)| {
            (
                if *times == 1.0 { "sited".to_owned() } else { format!("sited for {times} budgets") },
                basket.chosen.iter().map(planting).collect(),
            )
        })
        .collect();
    let order = plans::by_suitability(siting, &Vec::from_iter(prospects.iter().map(|each| each.suitability)));
    plans.push(("suitability index".to_owned(), plans::yardstick(&plans[0].1, &order, siting)));
    for draw in 1..=RANDOM_PLANS {
        plans.push((
            format!("random {draw}"),
            plans::yardstick(&plans[0].1, &plans::at_random(siting, seed, draw), siting),
        ));
    }
    let trials = confirm(study, siting, plans, &crew)?;

    let hoped = goal.gain(&mut Vec::new(), |replicate| by_budget[0].gains[replicate]);
    let sited = Sited { study, siting, prospects, suitability, trials, hoped };
    let about = json!({
        "command": "site",
        "cell_m": study.bay().0.cell_m(),
        "question": "Where should the money be planted, how much, and of what?",
        "citation": "The suitability index is that of Soniat and others (2013), as revised for Louisiana's Coastal Master Plan of 2023.",
    });
    Findings::new(study, answer::write(&sited), files::others(&sited, how.folder)?, &about)
}

/// How many screenings fit side by side. Each holds a day's water for every plot.
fn at_once(study: Study, siting: &Siting) -> usize {
    const BYTES_PER_PLOT_DAY: f64 = 80.0;
    let days = f64::from((study.setup().end - study.setup().start).get_days());
    let bytes = BYTES_PER_PLOT_DAY * days * (siting.bottoms.len() + study.setup().patches.len()) as f64;
    ((0.5 * study.room().1 / bytes) as usize).clamp(1, rayon::current_num_threads())
}

fn prospects(
    siting: &Siting,
    stand_in: &StandIn,
    (goal, discounting): (Goal, f64),
    by_replicate: &[Basket],
    suitability: &[f64],
) -> Vec<Prospect> {
    let of_site = |site: &spatfall_scenarios::Candidate| {
        let cells = if site.cells.is_empty() { &[site.cell][..] } else { &site.cells };
        let suitability = average(cells.iter().map(|&cell| suitability[cell]));
        Prospect { suitability, treatment: 0, per_usd: f64::NEG_INFINITY, chosen_share: 0.0 }
    };
    let mut prospects: Vec<Prospect> = siting.candidates.iter().map(of_site).collect();
    for choice in &stand_in.choices {
        let per_usd = goal.gain(&mut Vec::new(), |replicate| choice.effects[replicate].alone)
            / (discounting * choice.cost_usd);
        let prospect = &mut prospects[choice.candidate];
        if per_usd > prospect.per_usd {
            (prospect.treatment, prospect.per_usd) = (choice.treatment, per_usd);
        }
    }
    for &at in by_replicate.iter().flat_map(|basket| &basket.chosen) {
        prospects[stand_in.choices[at].candidate].chosen_share += 1.0 / by_replicate.len() as f64;
    }
    prospects
}

/// Runs each different plan beside no action in the full model, on the scenario's own seed.
fn confirm(
    study: Study,
    siting: &Siting,
    plans: Vec<(String, Vec<Planting>)>,
    crew: &Crew,
) -> Result<Vec<Trial>, RunError> {
    let mut distinct = Vec::<(&str, &[Planting])>::new();
    for (name, plantings) in plans.iter().filter(|(_, plantings)| !plantings.is_empty()) {
        if distinct.iter().all(|(_, earlier)| earlier != plantings) {
            distinct.push((name, plantings));
        }
    }
    let recipe = study.recipe().run_with([plans::as_override(distinct.iter().copied(), siting)]);
    let task =
        |number| Task { recipe: recipe.clone(), job: Job::Confirm { valuing: siting.valuing, number } };
    let tasks: Vec<Task> = (1..=study.draws().1).filter(|_| !distinct.is_empty()).map(task).collect();
    (crew.how.status)(&format!("confirming {} plans with the full model, on other seeds", distinct.len()));
    let runs: Vec<Vec<Benefits>> = crew.answers(&tasks, study.room_for(distinct.len() + 1))?;
    let trial = |(name, plantings): &(String, Vec<Planting>)| {
        let plan = distinct.iter().position(|(_, own)| own == plantings);
        let gain = |at: usize| {
            plan.map_or([0.0; 6], |plan| {
                std::array::from_fn(|kind| runs[at][plan + 1][kind] - runs[at][0][kind])
            })
        };
        Trial {
            name: name.clone(),
            plantings: plantings.clone(),
            gains: (0..study.draws().1 as usize).map(gain).collect(),
        }
    };
    Ok(plans.iter().map(trial).collect())
}
