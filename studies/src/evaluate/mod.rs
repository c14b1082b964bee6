//! Strategy evaluation, with the spatial model as the truth.
//!
//! The loop from survey to quota to fleet runs inside every simulation. This adds plans that fish at steady
//! rates, finds each area's reference points from them, and judges the scenario's plans against those.

mod judge;
mod report;
mod years;

use serde_json::json;
use spatfall_ecs_model::{Fishing, LEDGER_TOLERANCE, Model, Plan, report_dates};
use spatfall_scenarios::{RunError, Scenario, Study};

use crate::work::{Check, Crew, Job, Task};
use crate::{Findings, Working};
use judge::{Histories, Performance, Steady};
use years::Year;

/// All that was found about one area.
struct Verdict<'a> {
    name: &'a str,
    area_m2: f64,
    /// At each steady rate.
    curve: Vec<Steady>,
    /// The place of the greatest catch on it.
    best: usize,
    /// For each of the scenario's plans.
    plans: Vec<(Histories<'a>, Performance)>,
}

impl Verdict<'_> {
    fn msy(&self) -> Steady {
        self.curve[self.best]
    }
}

/// Judges every plan of a scenario.
///
/// # Errors
/// If the scenario has no vessels, no reef or under two whole years, or cannot be simulated.
pub fn evaluate(scenario: &Scenario, how: Working) -> Result<Findings, RunError> {
    let study = Study(scenario);
    let (setup, asked) = (study.setup(), study.evaluation());
    let bounds = years::bounds(&report_dates(setup.start, setup.end, 2), setup.start);
    let lacks = |what: &str, help: &str| Err(RunError::refused(format!("`evaluate` needs {what}"), help));
    if setup.fleet.is_none() || setup.species.harvest.method != Fishing::Vessels {
        return lacks(
            "vessels, and the scenario has none",
            "give it a [fleet] with `vessels`, and leave harvest.method = \"vessels\"",
        );
    } else if setup.patches.is_empty() {
        return lacks("a reef, and the scenario has none", "add a [[reef]]");
    } else if bounds.len() < 3 {
        return lacks(
            "two whole years or more",
            "make `end` later; twenty years or more give sounder reference points",
        );
    }

    let count = study.draws().1;
    let task = |number| Task { recipe: study.recipe().clone(), job: Job::Evaluate { number } };
    let crew = Crew::new(how, ("evaluate", count.into()), &[scenario], &[])?;
    let at_once = study.room_for(setup.plans.len() + asked.rates.len());
    let replicates: Vec<Digest> = crew.answers(&Vec::from_iter((1..=count).map(task)), at_once)?;

    let verdict = |(place, &area): (usize, &usize)| {
        let histories = |plan: usize| -> Histories {
            replicates.iter().map(|(areas, _)| &areas[place][plan][..]).collect()
        };
        let curve: Vec<Steady> =
            (0..asked.rates.len()).map(|rate| Steady::of(&histories(setup.plans.len() + rate))).collect();
        let best = judge::best(&curve);
        Verdict {
            name: &setup.areas[area].name,
            area_m2: setup.areas[area].patches.iter().map(|&patch| setup.patches[patch].area_m2).sum(),
            plans: (0..setup.plans.len())
                .map(|plan| (histories(plan), Performance::of(&histories(plan), curve[best])))
                .collect(),
            curve,
            best,
        }
    };
    let mut assessment =
        report::write(study, &asked.areas.iter().enumerate().map(verdict).collect::<Vec<_>>());
    if !replicates.iter().all(|(_, is_balanced)| *is_balanced) {
        assessment.warnings.push(
            "a ledger did not balance; this is a fault in spatfall, so do not rely on these results".into(),
        );
    }
    let about = json!({
        "command": "evaluate",
        "question": "Which way of managing the fishery keeps its risks within the tolerance?",
        "citation": "The risks and the tolerance follow Solinger (2022), chapters II and III.",
    });
    Findings::new(study, assessment, Vec::new(), &about)
}

/// A replicate's years by area, then by plan; and whether its books balanced.
type Digest = (Vec<Vec<Vec<Year>>>, bool);

/// Simulates the scenario's plans, and after them one at each steady rate.
pub fn replicate(study: Study, number: u32, check: Check) -> Result<Digest, RunError> {
    let ((seed, _), (grid, water), asked) = (study.draws(), study.bay(), study.evaluation());
    let mut setup = study.setup_of(seed, number)?;
    setup.plans.extend(asked.rates.iter().map(|&rate| Plan { fishing_rate: Some(rate), ..Plan::default() }));
    let (model, dates) = (Model::new(grid, water, &setup), report_dates(setup.start, setup.end, 2));
    let mut replicate = model.begin(seed, number);
    for &date in &dates {
        check()?;
        replicate.advance(date)?;
    }
    let (plans, bounds) = (replicate.take_reports().plans, years::bounds(&dates, setup.start));
    let of = |&area: &usize| plans.iter().map(|reports| years::gather(reports, &bounds, area)).collect();
    let mut accounts = plans.iter().flatten().flat_map(|report| report.books);
    Ok((
        asked.areas.iter().map(of).collect(),
        accounts.all(|account| account.worst_daily_error <= LEDGER_TOLERANCE),
    ))
}
