//! `[sweep]`: the keys to vary, their values, and the design.

use spatfall_ecs_model::Preset;

use super::Log;
use crate::document::{Node, Table, Value};
use crate::figures::plain;
use crate::run::metric_names;
use crate::{Design, Factor, InputError, Levels, Sweep};

pub(super) const KEYS: [&str; 4] = ["vary", "method", "samples", "metric"];
const STEPS: u64 = 5;
const MOST_FACTORS: usize = 100;
const MOST_POINTS: f64 = 200_000.0;
const EXAMPLE: &str = "--vary fleet.vessels=0,50,100 or --vary parameters.shell.burial=0.1..0.5";

pub(super) fn read(top: Table, preset: &Preset, log: &mut Log) -> Result<Sweep, InputError> {
    let nothing =
        || InputError::new("there is nothing to vary", format!("add a [[sweep.vary]], or {EXAMPLE}"));
    let table = top.get("sweep").ok_or_else(nothing)?.table(&KEYS)?;
    let design = table.read("method", |node| node.choice(&Design::ALL))?.unwrap_or(Design::Grid);
    let mut defaults = Vec::from_iter(table.get("method").is_none().then(|| "method = \"grid\"".to_owned()));
    let mut factors = Vec::<Factor>::new();
    for node in table.each("vary") {
        let factor = factor(node, design, preset, &mut defaults)?;
        if factors.iter().any(|earlier| earlier.key == factor.key) {
            return Err(node.error(format!("`{}` is varied twice", factor.key), "remove one"));
        }
        factors.push(factor);
    }
    if factors.is_empty() {
        return Err(nothing());
    }
    let count = factors.len();
    let (usual, each) = match design {
        Design::Grid => (1, factors.iter().map(|factor| factor.steps as f64).product()),
        Design::Latin => (10 * count, 1.0),
        Design::Morris => (10, count as f64 + 1.0),
        Design::Sobol => (128, count as f64 + 2.0),
    };
    let samples = match table.get("samples") {
        Some(node) if design == Design::Grid => {
            return Err(node
                .error("a grid has no `samples`", "give each key its `steps`, or choose another `method`"));
        }
        Some(node) => node.whole(2..=65_536)? as usize,
        None => {
            defaults.extend((design != Design::Grid).then(|| format!("samples = {usual}")));
            usual
        }
    };
    if count > MOST_FACTORS || each * samples as f64 > MOST_POINTS {
        return Err(table.node.error(
            format!("the sweep has {} points and {count} keys", plain(each * samples as f64)),
            format!(
                "keep to {} and {MOST_FACTORS}: give fewer, or use method = \"latin\"",
                plain(MOST_POINTS)
            ),
        ));
    }
    let metrics: Vec<_> = metric_names().map(|name| (name, name)).collect();
    defaults.extend(table.get("metric").is_none().then(|| format!("metric = \"{}\"", metrics[0].0)));
    let metric = table.read("metric", |node| node.choice(&metrics))?.unwrap_or(metrics[0].0);
    log.defaults("the sweep", &defaults);
    Ok(Sweep { design, factors, samples, metric })
}

/// A key, or a table with its `key` and its `values` or `range`.
fn factor(
    node: &Node,
    design: Design,
    preset: &Preset,
    defaults: &mut Vec<String>,
) -> Result<Factor, InputError> {
    let table =
        node.is_table().then(|| node.table(&["key", "values", "range", "steps", "scale"])).transpose()?;
    let get = |key| table.and_then(|table| table.get(key));
    let named = table.map_or(Ok(node), |table| table.need("key", "key = \"fleet.vessels\""))?;
    let key = named.text()?.trim().to_owned();
    if key.contains('=') || key.split('.').any(str::is_empty) || key.split('.').next() == Some("sweep") {
        return Err(named.mismatch("a key as `--set` takes it", "write it as \"plan.0.plant.0.amount\""));
    }
    if let Some(values) = get("values") {
        if let Some(other) = get("range").or(get("steps")).or(get("scale")) {
            return Err(other.error(format!("`{}` means nothing beside `values`", other.key), "remove one"));
        }
        let listed = values.as_list().filter(|values| values.len() > 1);
        let listed =
            listed.ok_or_else(|| values.mismatch("a list of two or more", "write it as [0, 50, 100]"))?;
        let level = |node: &Node| {
            let label = node.as_text().map_or_else(|| node.to_toml(&|_| None), str::to_owned);
            (node.to_toml(&Node::full_path), label)
        };
        let levels = Levels::Listed(listed.iter().map(level).collect());
        return Ok(Factor { key, levels, steps: listed.len(), unit: String::new() });
    }

    let declared = key.strip_prefix("parameters.").and_then(|key| preset.declarations().get(key)?.range);
    let (ends, unit, are_whole) = match (get("range"), declared) {
        (Some(range), _) => ends(range)?,
        (None, Some(ends)) => {
            defaults.push(format!(
                "`{key}` from {} to {}, as it is declared",
                plain(ends[0]),
                plain(ends[1])
            ));
            (ends, String::new(), false)
        }
        (None, None) => {
            let help = format!(
                "give it `values` or a `range`, as in {EXAMPLE}; only a number under `parameters.` has its own"
            );
            return Err(named.error(format!("`{key}` has no values to take"), help));
        }
    };
    let is_log = get("scale").map_or(Ok(false), |node| node.choice(&[("linear", false), ("log", true)]))?;
    if is_log && ends[0] <= 0.0 {
        return Err(node.error(
            format!("`{key}` cannot be spread by ratios from {}", ends[0]),
            "start its `range` above zero",
        ));
    }
    defaults.extend(
        (design == Design::Grid && get("steps").is_none()).then(|| format!("{STEPS} steps for `{key}`")),
    );
    let steps = get("steps").map_or(Ok(STEPS), |node| node.whole(2..=10_000))? as usize;
    Ok(Factor { key, levels: Levels::Between { ends, is_log, are_whole }, steps, unit })
}

/// Two numbers, in the unit of the first if it has one; and whether both are written as whole.
fn ends(node: &Node) -> Result<([f64; 2], String, bool), InputError> {
    let help =
        "write it as [0.1, 0.5] or [\"100 yd3/acre\", \"400 yd3/acre\"]; for anything else, list `values`";
    let refusal = || node.mismatch("a least and a greatest value", help);
    let Some([least, most]) = node.as_list() else { return Err(refusal()) };
    let unit = least
        .as_text()
        .map(|text| text.trim().trim_start_matches(|c: char| c.is_ascii_digit() || "+-.,".contains(c)));
    let unit = unit.map(str::trim).unwrap_or_default();
    let value =
        |end: &Node| if unit.is_empty() { end.as_number().ok_or_else(refusal) } else { end.convert(unit) };
    let ends = [value(least)?, value(most)?];
    let are_whole = [least, most].iter().all(|end| matches!(end.value, Value::Integer(_)));
    if ends[0] < ends[1] { Ok((ends, unit.to_owned(), are_whole)) } else { Err(refusal()) }
}
