//! The table of where each reef's spat came from.

use serde::Serialize;

use crate::results::Results;

/// The source that a run gives to larvae from reefs that it does not have.
const OUTSIDE: &str = "outside the scenario";
const MOST_ROWS: usize = 25;
const MOST_SOURCES: usize = 3;

#[derive(Serialize)]
pub struct Origins {
    plan: usize,
    rows: Vec<Row>,
    any_outside: bool,
    left_out: usize,
}

#[derive(Serialize)]
struct Row {
    name: String,
    spat: f64,
    /// These three are shares of the spat.
    own: f64,
    others: f64,
    outside: f64,
    /// The largest of the others.
    chief: Vec<(String, f64)>,
}

/// Under one plan; the reefs with the most spat first.
pub fn origins(results: &Results, plan: usize) -> Origins {
    let mut rows = Vec::new();
    for (name, sources) in &results.recruits.0[plan] {
        let spat = sources.values().sum::<f64>().max(f64::MIN_POSITIVE);
        let share = |source: &str| sources.get(source).map_or(0.0, |from| from / spat);
        let others = sources.keys().filter(|&source| source != name && source != OUTSIDE);
        let mut chief: Vec<_> = others.map(|source| (source.clone(), share(source))).collect();
        let others = chief.iter().fold(0.0, |sum, (_, share)| sum + share);
        chief.sort_by(|a, b| b.1.total_cmp(&a.1));
        chief.truncate(MOST_SOURCES);
        rows.push(Row { name: name.clone(), spat, own: share(name), others, outside: share(OUTSIDE), chief });
    }
    rows.sort_by(|a, b| b.spat.total_cmp(&a.spat));
    let left_out = rows.len().saturating_sub(MOST_ROWS);
    rows.truncate(MOST_ROWS);
    Origins { plan, any_outside: rows.iter().any(|row| row.outside > 0.0), rows, left_out }
}
