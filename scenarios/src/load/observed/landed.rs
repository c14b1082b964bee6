//! Landings, and the catch of a trip, as observations.

use jiff::civil::Date;
use spatfall_ecs_model::Followed;
use spatfall_formats::Dialect;
use spatfall_formats::landings::{self, Amount};

use super::Entry;
use crate::InputError;
use crate::document::{Node, Table};
use crate::load::Log;
use crate::load::fleet::observed::{counted_as, options};
use crate::observation::{Observation, Probe, Quantity};

/// Ratios are taken with this share of the greatest figure added, so that a closed year has one.
const LEAST_SHARE: f64 = 1e-3;

pub(super) fn keys() -> Vec<&'static str> {
    [&["landings", "catch_per_trip", "trips", "unit", "select"][..], &Dialect::KEYS].concat()
}

pub(super) fn read(table: Table, entry: &Entry, log: &mut Log) -> Result<Vec<Observation>, InputError> {
    table.at_most_one_of("landings", "catch_per_trip")?;
    let catch = table.get("landings").map_or_else(|| table.need("catch_per_trip", ""), Ok)?;
    if entry.setup.fleet.is_none() {
        return Err(catch.error("nothing is landed, because the scenario has no [fleet]", "add one"));
    } else if let Some(node) = entry.withhold.sites.iter().chain(entry.withhold.treatments).next() {
        return Err(
            node.error("landings have no sites or treatments", "withhold them with `from` and `until`")
        );
    }
    let (file, mut options) = (table.need("file", "file = \"landings.csv\"")?, options(table)?);
    options.column = Some(catch.code()?);
    let record = log.read_file(file, |path| landings::read(path, &options))?;
    log.warn_of_file(file, &record.warnings);
    let (followed, each, _) = counted_as(record.amount, &entry.setup.species);
    let each = if followed == Followed::Meat { each / 1e3 } else { each };
    let mut periods: Vec<(Date, Date, f64)> =
        record.periods.iter().map(|&(from, until, amount)| (from, until, amount * each)).collect();

    let mut quantity = Quantity::Landings(followed);
    if table.get("catch_per_trip").is_some() {
        options.column = Some(table.need("trips", "trips = \"Trips\"")?.code()?);
        options.unit = Some("trips".to_owned());
        if record.amount == Amount::Trips {
            return Err(catch.error("this column counts trips", "name the column of the catch"));
        }
        let trips = log.read_file(file, |path| landings::read(path, &options))?.periods;
        let per_trip = |(from, until, amount): (Date, Date, f64)| {
            let (.., trips) = trips.iter().find(|period| period.0 == from && period.2 > 0.0)?;
            Some((from, until, amount / trips))
        };
        (periods, quantity) =
            (periods.into_iter().filter_map(per_trip).collect(), Quantity::CatchPerTrip(followed));
    }
    periods.retain(|&(from, until, _)| entry.dates[0] <= from && until <= entry.dates[1]);

    let name = table.read("area", Node::text)?.unwrap_or(&entry.setup.areas[0].name);
    let (plan, area) = entry.place(name, table.get("area").unwrap_or(entry.node), "")?;
    let least = LEAST_SHARE * periods.iter().fold(f64::EPSILON, |most, period| most.max(period.2));
    let observation = |(from, until, value): (Date, Date, f64)| Observation {
        probe: Probe { plan, area, quantity, dates: [from, until] },
        treatment: String::new(),
        survey: String::new(),
        value,
        error: 0.0,
        least,
        rows: 1,
        is_withheld: entry.withhold.touches(from, until.yesterday().unwrap_or(from)),
    };
    Ok(periods.into_iter().map(observation).collect())
}
