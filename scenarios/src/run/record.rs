//! `run.json` and `areas.geojson`: what was run, and where.

use std::fs;
use std::path::Path;

use geo::orient::{Direction, Orient};
use serde_json::{Value, json};
use spatfall_ecs_model::{Agents, Plan};

use super::{RunError, limits};
use crate::Scenario;
use crate::account::Account;
use crate::scenario::AreaKind;

/// The version of the result folder's layout.
const FORMAT: u32 = 1;
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// How a run went.
pub(super) struct Outcome {
    /// None for a drift, which cannot be resumed.
    pub fingerprint: Option<String>,
    /// What came from a checkpoint, if anything did.
    pub resumed_from: Option<Value>,
    /// For each plan; empty for a drift.
    pub costs_usd: Vec<f64>,
    pub warnings: Vec<String>,
}

/// The fingerprint of the finished run in a folder.
pub(super) fn stored_fingerprint(out: &Path) -> Option<String> {
    let record: Value = serde_json::from_slice(&fs::read(out.join("run.json")).ok()?).ok()?;
    Some(record["fingerprint"].as_str()?.to_owned())
}

/// Writes both files; `outcome` is none for a preview.
pub(super) fn write(scenario: &Scenario, outcome: Option<Outcome>, out: &Path) -> Result<(), RunError> {
    let save = |name: &str, text: String| {
        let path = out.join(name);
        fs::write(&path, text + "\n").map_err(|error| RunError::file(&path, error))
    };
    save("areas.geojson", areas(scenario).to_string())?;
    save("run.json", format!("{:#}", record(scenario, outcome.as_ref())))
}

fn record(scenario: &Scenario, outcome: Option<&Outcome>) -> Value {
    let setup = &scenario.setup;
    let warnings = scenario.warnings.iter().chain(outcome.into_iter().flat_map(|outcome| &outcome.warnings));
    let cost_usd = |plan: usize| outcome?.costs_usd.get(plan);
    json!({
        "format": FORMAT,
        "program": "spatfall",
        "version": VERSION,
        "command": if scenario.drifting.is_some() { "drift" } else { "run" },
        "complete": outcome.is_some(),
        "fingerprint": outcome.and_then(|outcome| outcome.fingerprint.as_ref()),
        "resumed_from": outcome.and_then(|outcome| outcome.resumed_from.as_ref()),
        "name": scenario.name,
        "start": setup.start,
        "end": setup.end,
        "seed": scenario.seed,
        "replicates": if scenario.drifting.is_some() { 1 } else { scenario.replicates },
        "agents": match setup.agents {
            Agents::Budget(budget) => json!(budget),
            Agents::All => json!("all"),
        },
        "cell_m": scenario.grid.cell_m(),
        "scenario": scenario.resolved,
        "parameters": scenario.preset.declarations(),
        "inputs": scenario.inputs,
        "notes": scenario.notes,
        "warnings": warnings.collect::<Vec<_>>(),
        "limits": limits::limits(scenario),
        "services_method": scenario.drifting.is_none().then(|| setup.species.services.description()),
        "places": scenario.places,
        "plans": setup.plans.iter().enumerate().map(|(index, plan)| describe(scenario, plan, cost_usd(index))).collect::<Vec<_>>(),
    })
}

/// A plan, with what it cost as the mean of the replicates.
fn describe(scenario: &Scenario, plan: &Plan, cost_usd: Option<&f64>) -> Value {
    let mut account = json!(Account::of(&scenario.setup, plan));
    account["cost_usd"] = json!(cost_usd.unwrap_or(&0.0));
    account
}

/// The reef and planted bottom in an area.
fn reef_m2(scenario: &Scenario, area: usize) -> f64 {
    let setup = &scenario.setup;
    setup.areas[area].patches.iter().fold(0.0, |sum, &patch| sum + setup.patches[patch].area_m2)
}

pub(crate) fn areas(scenario: &Scenario) -> Value {
    let outlines = scenario.outlines.iter().enumerate().filter(|(_, outline)| outline.kind != AreaKind::Bay);
    let features = outlines.map(|(area, outline)| {
        json!({
            "type": "Feature",
            "properties": { "name": scenario.setup.areas[area].name, "kind": outline.kind, "area_m2": reef_m2(scenario, area) },
            "geometry": geojson::Geometry::from(&outline.shape.orient(Direction::Default)),
        })
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() })
}
