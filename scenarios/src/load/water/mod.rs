//! `[water]`: climates, stations, rivers and inlets, gathered into one description of the water.

mod changes;
mod climate;
mod fitting;
mod inferred;
mod inlets;
mod records;
mod rivers;
mod stations;
mod wind;

use std::sync::Arc;

use spatfall_ecs_model::Species;
use spatfall_environment::{Climate, Hindcast, Part, Station, Variable, Water, WaterError, WaterSpec};
use spatfall_spatial_grid::Grid;

use super::Log;
use super::names::{self, Names};
use super::need::Need;
use super::settings::Period;
use super::shore::Shore;
use crate::InputError;
use crate::document::{Measure, Node, Table};
use crate::figures::plain;
use crate::scenario::Place;
use fitting::Sources;

const KEYS: [&str; 15] = [
    "temperature",
    "salinity",
    "chlorophyll",
    "particulates",
    "oxygen",
    "current",
    "mixing",
    "vertical_mixing",
    "model",
    "station",
    "river",
    "inlet",
    "circulation",
    "wind",
    "change",
];
const VERTICAL_MIXING: Measure = Measure::new("m2/s", 0.0..=1.0, "0.001 m2/s");
const SPEED: Measure = Measure::new("m/s", -5.0..=5.0, "0.1 m/s");

/// The water, and the stations, river mouths and inlets for the map.
///
/// A date that is written as a time after the start counts from that of the scenario's `period`.
pub(super) fn read(
    node: &Node,
    (grid, shore): (&Grid, &Shore),
    period: Period,
    need: Need,
    model: Option<Arc<dyn Hindcast>>,
    species: &Species,
    log: &mut Log,
) -> Result<(Water, Vec<Place>), InputError> {
    let table = node.table(&KEYS)?;
    let years = changes::years(table)?;
    let on_record = years.map_or(need.days, |(_, days)| days);
    let mut spec = WaterSpec {
        temperature_c: table.read("temperature", |node| climate::read(node, &climate::TEMPERATURE))?,
        salinity: table.read("salinity", |node| climate::read(node, &climate::SALINITY))?,
        chlorophyll_ug_l: table.read("chlorophyll", |node| climate::read(node, &climate::CHLOROPHYLL))?,
        particulates_mg_l: table.read("particulates", |node| climate::read(node, &climate::PARTICULATES))?,
        oxygen_mg_l: table.read("oxygen", |node| climate::read(node, &climate::OXYGEN))?,
        current_m_s: table.read("current", current)?,
        vertical_mixing_m2_s: table
            .read("vertical_mixing", |node| node.quantity(&VERTICAL_MIXING))?
            .map(|given| given as f32),
        currents_only: need.currents_only,
        model,
        ..WaterSpec::default()
    };
    for (key, things) in [("station", "stations"), ("river", "rivers"), ("inlet", "inlets")] {
        let mut taken = Names::new(things, None);
        for entry in table.each(key).iter().filter_map(|node| node.entry("name")) {
            taken.claim(names::read(&entry.node)?, &entry.node)?;
        }
    }
    let context = stations::Context {
        water: table,
        days: (!need.currents_only).then_some(on_record),
        is_divided: !table.each("station").is_empty()
            && grid.distances_m(&[0]).iter().any(|m| m.is_infinite()),
        species,
    };
    let (mut stations_at, mut salinities) = (Vec::new(), Vec::new());
    for node in table.each("station") {
        if let Some((station, records)) = stations::read(node, &context, log)? {
            salinities.extend(records.map(|records| (spec.stations.len(), records)));
            spec.stations.push(station);
            stations_at.push(node);
        }
    }
    let rivers = table.each("river").iter().map(|node| rivers::read(node, &salinities, on_record, log));
    let rivers = rivers.collect::<Result<_, _>>()?;
    let sources =
        Sources { salinities, rivers, wind: table.read("wind", |node| wind::read(node, on_record, log))? };
    spec.rivers = sources.rivers.iter().map(|given| given.river.clone()).collect();
    spec.inlets = table.each("inlet").iter().map(|node| inlets::read(node, log)).collect::<Result<_, _>>()?;
    if let Some(given) = &sources.wind {
        (spec.wind, spec.circulation.wind_exposure) =
            (Some(given.wind.clone()), given.exposure.unwrap_or(1.0));
    }
    if let Some(node) = table.get("change") {
        spec.changes = changes::read(node, &spec.rivers, (grid, shore), period, log)?;
        spec.changes.years = years.map(|(years, _)| years);
        changes::describe_years(node, &spec, log);
    }
    fitting::settle(table, &sources, &mut spec, log)?;
    inlets::read_constants(table, &mut spec.circulation, spec.fitting.is_some(), log)?;
    take_defaults(&mut spec, table, species, log);

    let places = places(&spec);
    let water = Water::new(grid, spec, need.days.start, need.days.end)
        .map_err(|error| refusal(error, table, &stations_at, shore))?;
    log.notes.extend_from_slice(water.notes());
    log.warnings.extend_from_slice(water.warnings());
    Ok((water, places))
}

fn current(node: &Node) -> Result<[f32; 2], InputError> {
    let Some([east, north]) = node.as_list() else {
        return Err(node.mismatch("a pair of speeds", "write [east, north] in m/s, as in [0.1, 0.0]"));
    };
    Ok([east.number_or_quantity(&SPEED)? as f32, north.number_or_quantity(&SPEED)? as f32])
}

/// Gives food and silt the species' values where nothing else gives them, and says so.
fn take_defaults(spec: &mut WaterSpec, table: Table, species: &Species, log: &mut Log) {
    let mut defaults = Vec::new();
    let mut take = |climate: &mut Option<Climate>, measured: fn(&Station) -> bool, key, value: f32, unit| {
        if climate.is_none() && !spec.stations.iter().any(measured) {
            *climate = Some(Climate::constant(value));
            defaults.push(format!("{key} = \"{} {unit}\" (the preset's)", plain(f64::from(value))));
        }
    };
    let food = &species.food;
    let measured = |station: &Station| station.chlorophyll_ug_l.is_some();
    if !spec.model.as_ref().is_some_and(|model| model.gives(Variable::Chlorophyll)) {
        take(&mut spec.chlorophyll_ug_l, measured, "chlorophyll", food.chlorophyll_ug_l, "ug/L");
    }
    let measured = |station: &Station| station.particulates_mg_l.is_some();
    take(&mut spec.particulates_mg_l, measured, "particulates", food.particulates_mg_l, "mg/L");
    if table.get("mixing").is_none() && spec.fitting.is_none() {
        defaults.push(format!("mixing = \"{} m2/s\"", spec.mixing_m2_s));
    }
    log.defaults("the water", &defaults);
}

fn places(spec: &WaterSpec) -> Vec<Place> {
    let place = |name: &String, kind, at| Place { name: name.clone(), kind, at };
    let stations = spec.stations.iter().map(|station| place(&station.name, "station", station.at));
    let rivers = spec.rivers.iter().filter_map(|river| {
        let main = river.mouths.iter().max_by(|a, b| a.share.total_cmp(&b.share))?;
        Some(place(&river.name, "river", main.at))
    });
    let inlets = spec.inlets.iter().map(|inlet| place(&inlet.name, "inlet", inlet.at));
    stations.chain(rivers).chain(inlets).collect()
}

/// Points a refusal at the part of the scenario that caused it.
fn refusal(error: WaterError, table: Table, stations_at: &[&Node], shore: &Shore) -> InputError {
    let change = |key| Some(&table.get("change")?.entry(key)?.node);
    let blamed = match error.part {
        Part::Variable(variable) => table.get(variable.name()),
        Part::Station(index) => stations_at.get(index).copied(),
        Part::River(index) => table.each("river").get(index),
        Part::Inlet(index) => table.each("inlet").get(index),
        Part::Model => table.get("model"),
        Part::Current => table.get("current"),
        Part::Mixing => table.get("mixing"),
        Part::Circulation => table.get("circulation"),
        Part::Wind => table.get("wind"),
        Part::FlowChange(_) => change("flow").or_else(|| change("freshet")),
        Part::Warming => change("warming"),
        Part::SeaLevel => change("sea_level"),
        Part::Resample => change("resample"),
        Part::Dates => None,
    };
    let blamed = blamed.unwrap_or(table.node);
    let mouths = blamed.entry("mouth").map_or(&[][..], |entry| entry.node.one_or_more());
    let positions = mouths.iter().chain([blamed]).filter_map(|node| Some(&node.entry("at")?.node));
    match positions.into_iter().find_map(|at| Some((at, shore.slip(at.position().ok()?)?))) {
        Some((at, help)) => at.error(error.message, help),
        None => blamed.error(error.message, error.help),
    }
}
