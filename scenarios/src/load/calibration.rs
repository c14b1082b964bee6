//! `[calibrate]`: the parameters to fit, and how hard to try.

use spatfall_ecs_model::Preset;

use super::Log;
use crate::InputError;
use crate::document::{Measure, Node};
use crate::figures::plain;
use crate::observation::{Calibration, Unknown};

pub(super) const KEYS: [&str; 5] = ["fit", "with", "trials", "plausible", "replicates"];
const TRIALS_EACH: u64 = 20;
const PLAUSIBLE: u64 = 24;

pub(super) fn read(node: &Node, preset: &Preset, log: &mut Log) -> Result<Calibration, InputError> {
    let table = node.table(&KEYS)?;
    let mut unknowns = Vec::<Unknown>::new();
    for node in table.each("fit") {
        let unknown = unknown(node, preset)?;
        if unknowns.iter().any(|earlier| earlier.key == unknown.key) {
            return Err(node.error(format!("`{}` is listed twice", unknown.key), "remove one"));
        }
        unknowns.push(unknown);
    }
    let mut defaults = Vec::new();
    let mut whole = |key: &str, range, default: u64| {
        defaults.extend(table.get(key).is_none().then(|| format!("{key} = {default}")));
        Ok::<_, InputError>(table.read(key, |node| node.whole(range))?.unwrap_or(default))
    };
    let trials = whole("trials", 0..=1_000_000, TRIALS_EACH * (unknowns.len() as u64 + 10))? as usize;
    let plausible = whole("plausible", 0..=1000, PLAUSIBLE)? as usize;
    let replicates = whole("replicates", 1..=100, 1)? as u32;
    if !unknowns.is_empty() {
        log.defaults("the fit", &defaults);
    }
    let with = table.each("with").iter().map(|node| log.file(node)).collect::<Result<_, _>>()?;
    Ok(Calibration { unknowns, with, trials, plausible, replicates, observed: Vec::new() })
}

/// A parameter's key, or a table with its `name` and perhaps a `start` and a narrower `range`.
fn unknown(node: &Node, preset: &Preset) -> Result<Unknown, InputError> {
    let table = node.is_table().then(|| node.table(&["name", "start", "range"])).transpose()?;
    let named = table.map_or(Ok(node), |table| table.need("name", "name = \"predation.rate\""))?;
    let key = named.text()?;
    preset.can_vary(key).map_err(|error| named.error(error.message, error.help))?;
    if key.ends_with(".year_to_year") {
        let message = format!("`{key}` cannot be fitted, because the fit is made in average years");
        return Err(named.error(message, "give it a value under [parameters] instead"));
    }
    let declared = &preset.declarations()[key];
    let value = |node: &Node, [least, most]: [f64; 2]| match node.as_text() {
        Some(_) => node.bounded(node.convert(&declared.unit)?, &(least..=most), &declared.unit),
        None => node.number_or_quantity(&Measure::new("", least..=most, "1")),
    };
    let mut range = declared.range.unwrap_or_default();
    if let Some(node) = table.and_then(|table| table.get("range")) {
        let ends = node.one_or_more().iter().map(|end| value(end, range)).collect::<Result<Vec<_>, _>>()?;
        range = match ends[..] {
            [least, most] if least < most => [least, most],
            _ => return Err(node.mismatch("a least and a greatest value", "write it as range = [1, 20]")),
        };
    }
    let given = table.and_then(|table| table.get("start"));
    let start = given.map_or(Ok(declared.number().unwrap_or_default()), |node| value(node, range))?;
    if start <= range[0] || start >= range[1] {
        let [start, least, most] = [start, range[0], range[1]].map(plain);
        return Err(given.unwrap_or(node).error(
            format!("the search for `{key}` would start at {start}, which is not inside {least} to {most}"),
            format!("give a guess between them, as in {{ name = \"{key}\", start = ... }}"),
        ));
    }
    Ok(Unknown { key: key.to_owned(), start, range })
}
