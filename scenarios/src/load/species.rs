//! `species` and `[parameters]`: a preset, and the changes made to it.

use std::sync::Arc;

use spatfall_ecs_model::{Fishing, Preset, Species};

use super::Log;
use super::settings::Settings;
use crate::InputError;
use crate::document::{Entry, Node, Source, Spot, Table};
use crate::error::{nearest, suggest};

const DEFAULT: &str = "eastern-gulf";

/// The preset as it is named, the same after the scenario's changes, and its best values.
pub(super) fn read(
    top: Table,
    settings: &Settings,
    log: &mut Log,
) -> Result<([Preset; 2], Species), InputError> {
    let mut preset = match top.get("species") {
        Some(node) => named_preset(node, log)?,
        None => {
            log.defaults("the species", &[DEFAULT.to_owned()]);
            Preset::bundled(DEFAULT).ok_or_else(|| unknown(top.node, DEFAULT))?
        }
    };
    let named = preset.clone();
    if let Some(node) = top.get("plausible") {
        let is_drawn =
            node.as_flag().ok_or_else(|| node.mismatch("true or false", "write it without quotes"))?;
        preset = if is_drawn { preset } else { preset.without_doubt() };
    }
    if let Some(parameters) = top.get("parameters") {
        if !parameters.is_table() {
            let help = "put each below a [parameters] line, as in growth.method = \"energy-budget\"";
            return Err(parameters.mismatch("a table", help));
        }
        for entry in parameters.entries() {
            set(&mut preset, entry)?;
        }
    }
    let blamed = top.get("parameters").or(top.get("species")).unwrap_or(top.node);
    let species = preset.species().map_err(|error| blamed.error(error.message, error.help))?;
    let place = |key: &str| {
        key.split('.').try_fold(top.get("parameters")?, |node, name| Some(&node.entry(name)?.node))
    };
    if let Some(clash) = species.clash() {
        let node = clash.keys.into_iter().find_map(place).unwrap_or(blamed);
        return Err(node.error(clash.message, clash.help));
    }
    if species.harvest.method != Fishing::Vessels && top.get("fleet").is_none() {
        return Err(place("harvest.method").unwrap_or(blamed).error(
            "this `harvest.method` takes its season, size limit and price from [fleet], and there is none",
            "add a [fleet] table; with vessels = 0 in it, nothing is fished",
        ));
    }
    let sets = preset.declarations().values().map(|declared| declared.plausible.len()).max().unwrap_or(0);
    for replicate in (2..=settings.replicates).take(sets) {
        preset.species_with(&preset.drawn(settings.seed, replicate)).map_err(|error| {
            let message = format!("with the plausible values of replicate {replicate}, {}", error.message);
            blamed.error(message, format!("{}; or add plausible = false", error.help))
        })?;
    }
    Ok(([named, preset], species))
}

fn named_preset(node: &Node, log: &mut Log) -> Result<Preset, InputError> {
    let name = node.text()?;
    if let Some(preset) = Preset::bundled(name) {
        return Ok(preset);
    }
    if !name.contains(['.', '/', '\\']) && !node.path()?.is_file() {
        return Err(unknown(node, name));
    }
    let path = log.file(node)?;
    let source = Source::read(path.display().to_string(), &path, node.spot.source.generation);
    let source = Arc::new(source.map_err(|error| error.at(node.spot.location()))?);
    log.warnings.extend(source.encoding_warning());
    Preset::parse(&source.text).map_err(|error| match error.span {
        Some(span) => Spot::new(&source, span.start).error(error.message, error.help),
        None => node.error(format!("{}: {}", source.name, error.message), error.help),
    })
}

fn unknown(node: &Node, name: &str) -> InputError {
    node.error(
        format!("there is no species `{name}`"),
        format!("give a species file's path, or a preset: {}", suggest(name, Preset::BUNDLED)),
    )
}

/// Changes the parameter that an entry names, or each one below it.
fn set(preset: &mut Preset, entry: &Entry) -> Result<(), InputError> {
    let node = &entry.node;
    if node.is_table() {
        return node.entries().iter().try_for_each(|entry| set(preset, entry));
    }
    let key = node.key.strip_prefix("parameters.").unwrap_or(&node.key);
    let Some(declared) = preset.declarations().get(key) else {
        let keys: Vec<&String> = preset.declarations().keys().collect();
        return Err(entry.spot.error(format!("unknown parameter `{key}`"), similar(key, &keys)));
    };
    let numeric = declared.value.is_float() || declared.value.is_integer();
    let value = match node.as_text() {
        Some(_) if numeric => toml::Value::Float(node.convert(&declared.unit)?),
        _ => toml::Value::try_from(node.to_json())
            .map_err(|_| node.mismatch("a finite number or a word", "write a value in its range"))?,
    };
    preset.set(key, value).map_err(|error| node.error(error.message, error.help))
}

/// The fix for an unknown parameter: the nearest of its own process, or else the processes.
fn similar(key: &str, keys: &[&String]) -> String {
    let (process, name) = key.split_once('.').unwrap_or((key, ""));
    let parts = || keys.iter().filter_map(|key| key.split_once('.'));
    let mut processes: Vec<&str> = parts().map(|(process, _)| process).collect();
    processes.dedup();
    let Some(process) = nearest(process, &processes) else {
        return format!("a parameter starts with its process: {}", processes.join(", "));
    };
    let names: Vec<&str> = parts().filter(|part| part.0 == process).map(|part| part.1).collect();
    match nearest(name, &names) {
        Some(name) => format!("did you mean `{process}.{name}`?"),
        None => format!("`{process}` has {}", names.join(", ")),
    }
}
