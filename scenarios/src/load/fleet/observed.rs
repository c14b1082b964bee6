//! `fleet.observed`: a file of trips or landings for the fleet to follow.

use jiff::ToSpan;
use jiff::civil::Date;
use spatfall_ecs_model::{Fleet, Followed, Observed, Species};
use spatfall_formats::Dialect;
use spatfall_formats::landings::{self, Amount, Options};

use crate::InputError;
use crate::document::{Node, Table};
use crate::figures::plain;
use crate::load::{Log, dialect, settings::Period};

const KEYS: [&str; 6] = ["file", "select", "column", "unit", "fill", "date_order"];

/// How a table says to read a file of landings.
pub(in crate::load) fn options(table: Table) -> Result<Options, InputError> {
    let mut options = Options::default();
    dialect::state(table, &Dialect::KEYS, |key, values| options.dialect.set(key, values))?;
    options.select = table.read("select", Node::codes)?.unwrap_or_default();
    options.column = table.read("column", Node::code)?;
    options.unit = table.read("unit", Node::code)?;
    options.date_order = table.read("date_order", Node::word)?;
    Ok(options)
}

/// What the model counts in place of a file's amount, how many of that each is, and its name.
pub(in crate::load) fn counted_as(amount: Amount, species: &Species) -> (Followed, f64, &'static str) {
    match amount {
        Amount::Trips => (Followed::Trips, 1.0, "trips"),
        Amount::Oysters => (Followed::Oysters, 1.0, "oysters"),
        Amount::Litres => (Followed::Oysters, species.harvest.oysters_per_litre, "oysters"),
        Amount::Kilograms => (Followed::Meat, 1e3, "g of meat"),
    }
}

pub(super) fn read(
    node: &Node,
    fleet: &Fleet,
    species: &Species,
    period: Period,
    log: &mut Log,
) -> Result<Observed, InputError> {
    let (mut options, mut file, mut fills) = (Options::default(), node, false);
    if node.is_table() {
        let table = node.table(&[&KEYS[..], &Dialect::KEYS].concat())?;
        file = table.need("file", "file = \"landings.csv\"")?;
        options = self::options(table)?;
        fills = table.read("fill", |node| node.choice(&[("zero", true)]))?.is_some();
    }
    let record = log.read_file(file, |path| landings::read(path, &options))?;
    log.warn_of_file(file, &record.warnings);
    let (followed, each, unit) = counted_as(record.amount, species);

    let days = |from: Date, until: Date| from.series(1.day()).take_while(move |&day| day < until);
    let open_days = |from, until| days(from, until).filter(|&day| fleet.is_open(day)).count() as f64;
    let (mut periods, mut gaps, mut reached) = (Vec::new(), Vec::new(), period.start);
    for &(first, last, amount) in
        record.periods.iter().filter(|(first, last, _)| *last > period.start && *first < period.end)
    {
        let (from, until) = (first.max(period.start), last.min(period.end));
        gaps.extend((from > reached).then_some((reached, from)));
        // A period that the run cuts keeps the part of its total that falls on the run's open days.
        let kept = if (from, until) == (first, last) {
            1.0
        } else {
            open_days(from, until) / open_days(first, last).max(1.0)
        };
        periods.push((from, until, amount * each * kept));
        reached = until;
    }
    gaps.extend((reached < period.end).then_some((reached, period.end)));
    gaps.retain(|&(from, until)| open_days(from, until) > 0.0);
    if let Some(&(from, until)) = gaps.first() {
        let what = format!("{} has no figure from {from} until {until}", file.shown());
        if !fills {
            let help =
                "add the rows, shorten the run, or say that nothing was fished then with fill = \"zero\"";
            return Err(file.error(what, help));
        }
        log.assume(format!("{what}, which is one of {} gaps taken as no fishing", gaps.len()));
    }
    periods.extend(gaps.into_iter().map(|(from, until)| (from, until, 0.0)));
    periods.sort_by_key(|&(from, ..)| from);
    let total = plain(periods.iter().map(|(.., amount)| amount).sum());
    log.note(format!(
        "the fleet follows the column \"{}\" of {}: {total} {unit} over the run",
        record.column,
        file.shown()
    ));
    Ok(Observed { followed, periods })
}
