//! A drift's answer, tables and chart, from its `fates.csv` and `connectivity.csv`.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};

use super::record::Record;
use crate::results::{Area, Run, Table, name_in};
use crate::{Error, words};

const FATES: [&str; 5] = ["released", "drifting", "settled", "dead", "exported"];
/// The chart has room for the names of this many sources and reefs, and the tables for this many rows.
const MOST_NAMES: usize = 16;
const MOST_ROWS: usize = 40;

fn table(file: &str, about: &str, columns: &[&str], rows: &[Value]) -> Value {
    json!({ "file": file, "about": about, "columns": columns, "length": rows.len(), "rows": rows[..rows.len().min(MOST_ROWS)] })
}

pub fn record(folder: &Path, run: &Run, areas: &[Area]) -> Result<Record, Error> {
    let (mut file, mut sources, mut all) =
        (Table::open(&folder.join("fates.csv"))?, Vec::new(), [0.0; FATES.len()]);
    let ([source], fates) = (file.columns(["source"])?, file.columns(FATES)?);
    while file.advance()? {
        let counts = fates.iter().map(|&column| file.number(column)).collect::<Result<Vec<_>, _>>()?;
        all.iter_mut().zip(&counts).for_each(|(sum, count)| *sum += count);
        sources.push(Value::from_iter(
            [json!(name_in(file.text(source), areas))].into_iter().chain(counts.into_iter().map(Value::from)),
        ));
    }
    let (mut file, mut links) = (Table::open(&folder.join("connectivity.csv"))?, Vec::new());
    let [source, destination, share, settled] =
        file.columns(["source", "destination", "share", "settled"])?;
    while file.advance()? {
        links.push((
            [source, destination].map(|column| name_in(file.text(column), areas)),
            file.number(share)?,
            file.number(settled)?,
        ));
    }
    links.retain(|link| link.2 > 0.0);
    links.sort_by(|a, b| b.2.total_cmp(&a.2));
    // The sources and the reefs, each from the most settled down.
    let [from, to] = [0, 1].map(|end| {
        let mut totals = BTreeMap::<&str, f64>::new();
        links.iter().for_each(|(ends, _, settled)| *totals.entry(&ends[end]).or_default() += settled);
        let mut totals = Vec::from_iter(totals);
        totals.sort_by(|a, b| b.1.total_cmp(&a.1));
        totals.truncate(MOST_NAMES);
        totals
    });

    let [drifting, settled, dead, exported] =
        [1, 2, 3, 4].map(|fate| words::percent(all[fate] / all[0].max(1.0)));
    let mut answer = vec![
        format!(
            "Of {} released, {settled} settled on a reef and {exported} left the bay.",
            words::count(all[0])
        ),
        format!("{dead} died or ran out of time, and {drifting} were still adrift at the end."),
    ];
    answer.extend(from.first().zip(to.first()).map(|(source, reef)| {
        let [gave, took] = [source.1, reef.1].map(|larvae| words::percent(larvae / all[2]));
        format!(
            "“{}” supplied the most settlers, {gave} of all. “{}” took the most, {took}.",
            source.0, reef.0
        )
    }));
    let link = |source: &str, reef: &str| {
        links.iter().find(|(ends, ..)| *ends == [source, reef]).map_or(0.0, |link| 100.0 * link.1)
    };
    let numbered = Vec::from_iter(to.iter().zip(1..).map(|((name, _), number)| format!("{number}: {name}")));
    let chart = json!({
        "title": "Which source feeds which reef", "x_label": "Settled on", "y_label": "Released from", "from_zero": false,
        "caption": format!("The reefs are {}.", numbered.join("; ")),
        "names": [Vec::from_iter((1..=to.len()).map(|number| number.to_string())), Vec::from_iter(from.iter().rev().map(|each| each.0))],
        "layers": [{
            "kind": "heat", "name": "Percent of the source's larvae", "x": Vec::from_iter(0..to.len()), "y": Vec::from_iter(0..from.len()),
            "values": Vec::from_iter(from.iter().rev().flat_map(|source| to.iter().map(|reef| link(source.0, reef.0)))),
        }],
    });
    let strongest = Vec::from_iter(
        links.iter().map(|([source, reef], share, settled)| json!([source, reef, share, settled])),
    );
    let document = json!({
        "version": run.version, "command": "drift", "notes": run.notes, "model": run.name, "question": "Where do the larvae go?",
        "citation": "", "answer": answer, "results": [], "warnings": run.warnings, "limits": run.limits, "inputs": [],
        "tables": [
            table("fates.csv", "What became of each source's larvae", &[&["source"][..], &FATES].concat(), &sources),
            table("connectivity.csv", "The strongest links", &["source", "destination", "share", "settled"], &strongest),
        ],
        "charts": Vec::from_iter((!links.is_empty()).then_some(chart)),
    });
    Record::of(document, &folder.join("fates.csv"))
}
