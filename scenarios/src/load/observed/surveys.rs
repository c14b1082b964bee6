//! Quadrats and measured oysters, pooled into one observation for each area, survey and quantity.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use spatfall_formats::survey::Options;
use spatfall_formats::survey::samples::{self, Kind, Request, Sample, Wanted};
use spatfall_formats::{Dialect, label_key};

use super::Entry;
use crate::InputError;
use crate::document::{Measure, Node, Table};
use crate::error::suggest;
use crate::load::Log;
use crate::load::survey::{QUADRAT, form};
use crate::observation::{Observation, Probe, Quantity};

/// The keys that name a column of text, in the order of [`Sample::labels`].
const LABELS: [&str; 3] = ["site", "treatment", "survey"];
const OTHERS: [(&str, Quantity, Kind); 6] = [
    ("boxes", Quantity::Boxes, Kind::Count),
    ("drills", Quantity::Drills, Kind::Count),
    ("cultch", Quantity::Cultch, Kind::Weight),
    ("reef_mass", Quantity::Weight, Kind::Weight),
    ("height", Quantity::Height, Kind::Height),
    ("dermo", Quantity::Dermo, Kind::Share),
];
const HEIGHT: Measure = Measure::new("mm", 0.0..=400.0, "25 mm");
/// The least weight that a sample's scales are taken to show, kg.
const LEAST_KG: f64 = 0.1;

pub(super) fn keys() -> Vec<&'static str> {
    let own = ["measures", "sizes", "quadrat", "date", "select", "rename", "columns"];
    [&own[..], &LABELS, &Dialect::KEYS].concat()
}

pub(super) fn read(table: Table, entry: &Entry, log: &mut Log) -> Result<Vec<Observation>, InputError> {
    let (request, quantities) = request(table)?;
    let options = Options {
        dialect: form(table)?,
        quadrat_m2: table.read("quadrat", |node| node.quantity(&QUADRAT))?,
        date_order: table.read("date_order", Node::word)?,
        ..Options::default()
    };
    let file = table.need("file", "file = \"quadrats.csv\"")?;
    let mut samples = log.read_file(file, |path| samples::read(path, &options, &request))?;
    log.note_of_file(file, &samples.notes);
    log.warn_of_file(file, &samples.warnings);
    rename(table, &mut samples.rows)?;
    let (selected, sites) =
        (chosen(table.each("select"), 0, &samples.rows)?, chosen(entry.withhold.sites, 0, &samples.rows)?);
    let treatments = chosen(entry.withhold.treatments, 1, &samples.rows)?;

    let named_at = table
        .get("area")
        .or(table.get("site"))
        .map_or_else(|| table.need("area", "area = \"Cat Point\""), Ok)?;
    let pattern = table.read("area", Node::text)?.unwrap_or("{site}");
    let mut places = BTreeMap::new();
    // By place, whether it is withheld, treatment, and survey or else date.
    let mut surveys = BTreeMap::<_, Vec<&Sample>>::new();
    for row in samples.rows.iter().filter(|row| (entry.dates[0]..entry.dates[1]).contains(&row.date)) {
        let [site, treatment, survey] = [0, 1, 2].map(|at| label_key(&row.labels[at]));
        if !selected.is_empty() && !selected.contains(&site) {
            continue;
        }
        let name = pattern.split("{site}").map(|part| part.replace("{treatment}", &row.labels[1]));
        let name = name.collect::<Vec<_>>().join(&row.labels[0]);
        let place = match places.get(&name) {
            Some(&place) => place,
            None => {
                entry.place(&name, named_at, " (`select` chooses sites, and `rename` mends their names)")?
            }
        };
        places.insert(name, place);
        let is_withheld = entry.withhold.touches(row.date, row.date)
            || sites.contains(&site)
            || treatments.contains(&treatment);
        let date = survey.is_empty().then_some(row.date);
        surveys.entry((place, is_withheld, treatment, survey, date)).or_default().push(row);
    }

    let mut observations = Vec::new();
    for &(quantity, column) in &quantities {
        let first = observations.len();
        for (&((plan, area), is_withheld, ..), rows) in &surveys {
            let value = |row: &Sample| match (quantity, row.values[column]?) {
                (Quantity::Share(_, least), mm) if mm < least => None,
                (Quantity::Share([from, to], _), mm) => Some(f64::from((from..to).contains(&mm))),
                (_, value) => Some(value),
            };
            let values: Vec<_> = rows.iter().filter_map(|row| Some((value(row)?, row.area_m2))).collect();
            let mut dates: Vec<Date> = rows.iter().map(|row| row.date).collect();
            dates.sort();
            let Some([value, error, least]) = pool(&values, quantity, options.quadrat_m2, entry.clumping)
            else {
                continue;
            };
            observations.push(Observation {
                probe: Probe { plan, area, quantity, dates: [dates[dates.len() / 2]; 2] },
                treatment: rows[0].labels[1].clone(),
                survey: rows[0].labels[2].clone(),
                value,
                error,
                least,
                rows: values.len(),
                is_withheld,
            });
        }
        observations[first..].sort_by_key(|seen| (seen.probe.area, seen.probe.dates));
    }
    Ok(observations)
}

/// What to read, and each quantity with its place among a sample's values.
fn request(table: Table) -> Result<(Request, Vec<(Quantity, usize)>), InputError> {
    let classes = Quantity::CLASSES.map(|(name, heights)| (name, Quantity::Oysters(heights), Kind::Count));
    let known = [&classes[..], &OTHERS].concat();
    let names: Vec<&str> = known.iter().map(|(name, ..)| *name).collect();
    let measures = table.read("measures", |node| node.table(&names))?;
    let mut request = Request { date: table.read("date", Node::date)?, ..Request::default() };
    request.labels = LABELS.iter().map(|key| table.read(key, Node::code)).collect::<Result<_, _>>()?;
    let mut quantities = Vec::new();
    for (name, quantity, kind) in known {
        let Some(node) = measures.and_then(|measures| measures.get(name)) else { continue };
        let own = node.is_table().then(|| node.table(&["column", "unit"])).transpose()?;
        let heading = own.map_or(Ok(node), |own| own.need("column", "column = \"Weight\""))?.code()?;
        let unit = own.and_then(|own| own.get("unit")).map(Node::code).transpose()?;
        quantities.push((quantity, request.columns.len()));
        request.columns.push(Wanted { heading, kind, unit });
    }

    let edges_mm =
        table.each("sizes").iter().map(|node| node.quantity(&HEIGHT)).collect::<Result<Vec<_>, _>>()?;
    if let Some(node) = table.get("sizes").filter(|_| !edges_mm.is_sorted_by(|a, b| a < b)) {
        return Err(node.error("`sizes` must rise", "write it as [\"25 mm\", \"50 mm\", \"75 mm\"]"));
    }
    let class = |at: usize| [edges_mm[at], edges_mm.get(at + 1).copied().unwrap_or(f64::INFINITY)];
    match quantities.iter().position(|(quantity, _)| *quantity == Quantity::Height) {
        Some(heights) if !edges_mm.is_empty() => {
            quantities.remove(heights);
            quantities
                .extend((0..edges_mm.len()).map(|at| (Quantity::Share(class(at), edges_mm[0]), heights)));
        }
        _ => {
            quantities.extend(
                (0..edges_mm.len()).map(|at| (Quantity::Oysters(class(at)), request.columns.len() + at)),
            );
            request.edges_mm = edges_mm;
        }
    }
    if quantities.is_empty() {
        let help = "add measures = { live = \"COLUMN\" }, `sizes`, `landings` or `catch_per_trip`";
        return Err(table.node.error("nothing is named to be read from the file", help));
    }
    Ok((request, quantities))
}

/// Gives sites the names in `rename`.
fn rename(table: Table, rows: &mut [Sample]) -> Result<(), InputError> {
    let Some(node) = table.get("rename") else { return Ok(()) };
    if !node.is_table() {
        return Err(node.mismatch("a table", "write it as rename = { \"Old name\" = \"New name\" }"));
    }
    for entry in node.entries() {
        let (old, new) = (label_key(&entry.name), entry.node.text()?);
        rows.iter_mut()
            .filter(|row| label_key(&row.labels[0]) == old)
            .for_each(|row| new.clone_into(&mut row.labels[0]));
    }
    Ok(())
}

/// The keys of some sites or treatments, each of which the file must have.
fn chosen(nodes: &[Node], label: usize, rows: &[Sample]) -> Result<Vec<String>, InputError> {
    let known: BTreeSet<&str> =
        rows.iter().map(|row| row.labels[label].as_str()).filter(|name| !name.is_empty()).collect();
    let key = |node: &Node| {
        let name = node.as_number().map_or_else(|| node.code(), |number| Ok(number.to_string()))?;
        if known.iter().any(|known| label_key(known) == label_key(&name)) {
            return Ok(label_key(&name));
        }
        let help = match known.is_empty() {
            true => format!("name its column, as in {} = \"NAME\"", LABELS[label]),
            false => suggest(&name, &Vec::from_iter(known.iter().copied())),
        };
        Err(node.error(format!("the file has no {} \"{name}\"", LABELS[label]), help))
    };
    nodes.iter().map(key).collect()
}

/// The mean of some values with their areas, its standard error, and the least that they could have shown.
fn pool(
    values: &[(f64, Option<f64>)],
    quantity: Quantity,
    quadrat_m2: Option<f64>,
    clumping: f64,
) -> Option<[f64; 3]> {
    let is_by_area = !quantity.is_share() && quantity != Quantity::Height;
    let weighted = || values.iter().map(|&(value, m2)| (value, m2.filter(|_| is_by_area).unwrap_or(1.0)));
    let (rows, whole) = (values.len() as f64, weighted().map(|(_, weight)| weight).sum::<f64>());
    let mean = weighted().map(|(value, weight)| value * weight).sum::<f64>() / whole;
    let (least, is_count) = match quantity {
        Quantity::Share(..) | Quantity::Dermo => (0.0, false),
        Quantity::Height => (0.1, false),
        Quantity::Cultch | Quantity::Weight => (LEAST_KG / whole, false),
        _ => (1.0 / whole, true),
    };
    let variance = match values {
        [] => return None,
        // One row may sum many quadrats, whose spread is then taken to be the usual.
        [(_, Some(m2))] if is_count => {
            mean / m2 + mean * mean * quadrat_m2.map_or(0.0, |each| each / (m2 * clumping))
        }
        [_] => 0.0,
        _ => {
            weighted().map(|(value, weight)| ((value - mean) * weight / whole).powi(2)).sum::<f64>() * rows
                / (rows - 1.0)
        }
    };
    Some([mean, variance.sqrt(), least])
}
