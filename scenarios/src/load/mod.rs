//! Reads a scenario and its files, and refuses whatever a run could not use.

mod areas;
mod bay;
mod calibration;
mod dialect;
mod drift;
mod evaluation;
mod fleet;
mod gis;
mod log;
mod model;
mod names;
mod need;
mod observed;
mod plans;
mod reefs;
mod rules;
mod settings;
mod shapes;
mod shore;
mod site;
mod species;
mod survey;
mod sweep;
mod water;

use std::path::Path;
use std::sync::Arc;

use spatfall_ecs_model::{Agents, MOST_ENTITIES, Planting, Provision, Setup, oyster_entities};
use spatfall_environment::Hindcast;

use crate::document::{Document, Node, Table};
use crate::figures::plain;
use crate::observation::Calibration;
use crate::{InputError, Mirror, Purpose, Recipe, Scenario};
use areas::Areas;
pub(crate) use drift::middle;
use log::Log;
use need::Need;
pub(crate) use need::instant;
pub use plans::material_name;

const KEYS: [&str; 28] = [
    "format",
    "extends",
    "name",
    "start",
    "end",
    "seed",
    "replicates",
    "species",
    "plausible",
    "agents",
    "larvae",
    "checkpoint",
    "close_up",
    "parameters",
    "bay",
    "water",
    "reef",
    "zone",
    "fleet",
    "rule",
    "survey",
    "evaluate",
    "plan",
    "drift",
    "calibrate",
    "observed",
    "site",
    "sweep",
];

/// Reads and checks a scenario: a TOML file, a folder that holds `scenario.toml`, or a bundled example.
///
/// Each override is `dotted.key=VALUE`, as `--set` takes it.
///
/// # Errors
/// At the first fault in the scenario or in a file that it names.
pub fn load(scenario: impl AsRef<Path>, overrides: &[&str]) -> Result<Scenario, InputError> {
    Recipe::new(Purpose::Run, scenario.as_ref(), overrides).load(None)
}

/// As [`load`], for [`drift`](crate::drift). The water need cover only the hours of the drift.
///
/// # Errors
/// At the first fault in the scenario or in a file that it names.
pub fn load_drift(scenario: impl AsRef<Path>, overrides: &[&str]) -> Result<Scenario, InputError> {
    Recipe::new(Purpose::Drift, scenario.as_ref(), overrides).load(None)
}

/// As [`load`], with `[calibrate]` and the files of `[[observed]]`.
///
/// # Errors
/// At the first fault in the scenario or in a file that it names.
pub fn load_calibration(scenario: impl AsRef<Path>, overrides: &[&str]) -> Result<Scenario, InputError> {
    Recipe::new(Purpose::Calibrate, scenario.as_ref(), overrides).load(None)
}

pub(crate) fn follow(recipe: &Recipe, mirror: Option<&Mirror>) -> Result<Scenario, InputError> {
    let document = Document::read(recipe, mirror)?;
    let tidy = |text: &str| document.tidy(text);
    let mut scenario = check(recipe, &document).map_err(|error| error.reworded(tidy))?;
    for text in scenario.notes.iter_mut().chain(&mut scenario.assumptions).chain(&mut scenario.warnings) {
        *text = tidy(text);
    }
    Ok(scenario)
}

fn check(recipe: &Recipe, document: &Document) -> Result<Scenario, InputError> {
    let (job, mut log) = (recipe.purpose, Log::begin(document)?);
    let root = &document.root;
    let top = root.table(&KEYS)?;
    let settings = settings::read(top, &document.default_name, &mut log)?;
    let period = settings.period;
    let ([named_preset, preset], species) = species::read(top, &settings, &mut log)?;
    let bay_at = top.need("bay", "a [bay] table with `depth` and `outline`")?;
    let water_at = top.need("water", "a [water] table with `temperature` and `salinity`")?;
    let model = model::read(water_at, &mut log)?;
    let (grid, shore, is_models) = bay::read(bay_at, model.as_ref().map(|named| &named.model), &mut log)?;

    let mut areas = Areas::new(bay_at);
    let stocks = reefs::read(top.each("reef"), &species, &shore, &mut areas, &mut log)?;
    for zone in top.each("zone") {
        areas.add_zone(zone, &shore, &mut log)?;
    }
    let is_sited = job == Purpose::Site;
    let written = if is_sited { &[] } else { top.each("plan") };
    let drafts = plans::read(written, period, &shore, &mut areas, &mut log)?;
    let drift = match job {
        Purpose::Drift => Some(drift::read(top, period, &species, (&areas, &shore), &mut log)?),
        // A run has no use for it, but a misspelt key is still a fault.
        _ => top
            .read("drift", |_| drift::read(top, period, &species, (&areas, &shore), &mut Log::default()))?
            .and(None),
    };
    let need = drift.as_ref().map_or(Need::of_run(period), drift::Draft::need);
    if job == Purpose::Drift {
        areas.ignore_plantings();
    }
    let named_at: Vec<&Node> =
        areas.all().iter().map(|area| area.node.entry("name").map_or(area.node, |name| &name.node)).collect();
    let ground = areas.cut(&grid, bay::has_wide_patches(bay_at)? || is_sited, &mut log);
    let harbours = fleet::Harbours { grid: &grid, shore: &shore };
    let fleet =
        top.read("fleet", |node| fleet::read(node, (&species, period), (harbours, &ground), &mut log))?;
    let (fleet, ports) = fleet.flatten().map_or((None, Vec::new()), |(fleet, ports)| (Some(fleet), ports));
    let context = rules::Context {
        ground: &ground,
        named_at: &named_at,
        species: &species,
        period,
        fleet: fleet.as_ref().zip(top.get("fleet")),
    };
    let common = rules::read(top.each("rule"), None, context, &mut log)?;
    let plans =
        drafts.iter().map(|plan| plan.finish(&common, context, &mut log)).collect::<Result<Vec<_>, _>>()?;
    let survey = rules::survey::read(top.get("survey"), fleet.as_ref(), &plans, &mut log)?;
    let evaluation = evaluation::read(top.get("evaluate"), &plans, context)?;

    let close_up = top.read("close_up", |node| {
        let empty = || {
            node.error(
                format!("{} holds no reef or planting to show", node.shown()),
                "name a reef or a planting",
            )
        };
        Some(context.area(node)?).filter(|&area| !ground.areas[area].patches.is_empty()).ok_or_else(empty)
    });

    let setup = Setup {
        // Siting leaves out the plans, whose planting it may be.
        close_up: if is_sited { None } else { close_up? },
        species,
        start: period.start,
        end: period.end,
        agents: settings.agents,
        larvae: settings.larvae,
        patches: ground.patches,
        plots: Vec::new(),
        stocks,
        areas: ground.areas,
        fleet,
        survey,
        plans,
    };
    check_population(&setup, top, job, &mut log)?;
    top.read("calibrate", |node| node.table(&calibration::KEYS))?;
    let mut calibration = Calibration::default();
    if job == Purpose::Calibrate {
        calibration =
            top.read("calibrate", |node| calibration::read(node, &preset, &mut log))?.unwrap_or_default();
        let clumping = preset.declarations()["survey.clumping"].number().unwrap_or(f64::INFINITY);
        calibration.observed = observed::read(top.each("observed"), &setup, clumping, &mut log)?;
    }
    top.read("site", |node| node.table(&site::KEYS))?;
    top.read("sweep", |node| node.table(&sweep::KEYS))?;
    let bay =
        site::Bay { grid: &grid, shore: &shore, setup: &setup, outlines: &ground.outlines, ports: &ports };
    let siting = is_sited.then(|| site::read(top, bay, period, &mut log)).transpose()?;
    let sweep = (job == Purpose::Sweep).then(|| sweep::read(top, &preset, &mut log)).transpose()?;
    let fitted = model.as_ref().map(|named| named.fit(water_at, (&grid, is_models), &setup, need, &mut log));
    let ocean = fitted.transpose()?;
    let hindcast = ocean.clone().map(|ocean| ocean as Arc<dyn Hindcast>);
    // The water comes last because its circulation is the one slow step.
    let (water, places) =
        water::read(water_at, (&grid, &shore), period, need, hindcast, &setup.species, &mut log)?;

    let has_river = places.iter().any(|place| place.kind == "river");
    if !has_river
        && setup
            .plans
            .iter()
            .flat_map(|plan| &plan.rules)
            .any(|rule| matches!(rule.provision, Provision::CloseAbove { .. }))
    {
        return Err(rules::without_a_river(top, water_at));
    }

    let mut scenario = Scenario {
        name: settings.name,
        seed: settings.seed,
        replicates: settings.replicates,
        checkpoint: settings.checkpoint,
        grid,
        water,
        setup,
        outlines: ground.outlines,
        evaluation,
        places: [places, ports].concat(),
        named_preset,
        preset,
        calibration,
        siting,
        sweep,
        recipe: recipe.clone(),
        files: Vec::new(),
        resolved: root.to_json(),
        drifting: None,
        inputs: Vec::new(),
        notes: Vec::new(),
        assumptions: Vec::new(),
        warnings: Vec::new(),
    };
    drift.map_or(Ok(()), |drift| drift.finish(&mut scenario, &mut log))?;
    if let Some((named, ocean)) = model.zip(ocean) {
        named.launch(&ocean, &mut scenario, &mut log)?;
    }
    let Log { notes, assumptions, warnings, inputs, mut files } = log;
    files.retain(|path| !document.is_bundled(path));
    Ok(Scenario { inputs, files, notes, assumptions, warnings, ..scenario })
}

/// Refuses more entities than fit in memory, and warns of a bay in which nothing can live.
fn check_population(setup: &Setup, top: Table, job: Purpose, log: &mut Log) -> Result<(), InputError> {
    let planted = |planting: &Planting| {
        let patches = setup.areas[planting.area].patches.iter();
        planting.spat_per_m2 * patches.map(|&patch| setup.patches[patch].area_m2).sum::<f64>()
    };
    let spat = setup.plans.iter().map(|plan| plan.plantings.iter().map(planted).sum::<f64>() as usize).max();
    let entities =
        oyster_entities(setup).saturating_add(spat.filter(|_| setup.agents == Agents::All).unwrap_or(0));
    if entities > MOST_ENTITIES {
        let help = match setup.agents {
            Agents::All => "give a budget, such as agents = 30000; \"all\" suits plots of a few hundred m2",
            Agents::Budget(_) => "lower `agents`, or use larger cells so that there are fewer patches",
        };
        let message = format!(
            "the reefs and plantings need {} oyster entities, and the limit is {}",
            plain(entities as f64),
            plain(MOST_ENTITIES as f64)
        );
        return Err(top.get("agents").unwrap_or(top.node).error(message, help));
    }
    if let Some([least, machine]) =
        crate::run::beyond_memory(setup, entities).filter(|_| job != Purpose::Drift)
    {
        let message = format!(
            "{} plans of {} oyster entities need at least {:.1} GB of memory, and this machine has {:.1} GB",
            setup.plans.len(),
            plain(entities as f64),
            least / 1e9,
            machine / 1e9
        );
        let help = "give a smaller budget, such as agents = 30000, fewer `larvae`, or fewer plans at a time";
        return Err(top.get("agents").unwrap_or(top.node).error(message, help));
    }
    if job != Purpose::Drift
        && !setup.stocks.iter().flat_map(|stock| &stock.oysters).any(|class| class.per_m2 > 0.0)
    {
        log.warnings.push(
            "the bay starts with no oysters, so nothing spawns in it; give a [[reef]] some `oysters`"
                .to_owned(),
        );
    }
    Ok(())
}
