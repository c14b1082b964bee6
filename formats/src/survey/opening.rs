//! A survey's tables, found and read.

use std::path::PathBuf;

use super::{Options, effort};
use crate::table::{self, Column, Header, Source, Table};
use crate::{Dialect, Error};

/// The test of a table's header.
type Fits = fn(&[Column]) -> bool;

pub(super) fn find_header(text: &str, dialect: &Dialect, fits: impl Fn(&[Column]) -> bool) -> Option<Header> {
    let plain =
        |column: &Column| effort::area_in_heading(column).map_or_else(|| column.clone(), |found| found.1);
    Header::find_as(text, dialect, |columns| fits(&columns.iter().map(plain).collect::<Vec<_>>()))
}

/// The table, and the options with the quadrat's area if its headings give that.
pub(super) fn open(text: &str, header: Header, options: &Options) -> Result<(Table, Options), Error> {
    let (mut table, mut options) = (Table::read(text, header)?, options.clone());
    table.lift_units();
    for column in &mut table.columns {
        let Some((m2, plain)) = effort::area_in_heading(column) else { continue };
        if options.quadrat_m2.is_none() {
            table.notes.push(format!(
                "a quadrat is {m2} m2, by the heading {:?}; `quadrat` overrules that",
                column.name
            ));
            options.quadrat_m2 = Some(m2);
        }
        *column = plain;
    }
    Ok((table, options))
}

/// Reads a table that goes with the survey, and hands it to `then`.
pub(super) fn with_companion<T>(
    (path, dialect): &(PathBuf, Dialect),
    (fits, needs, help): (Fits, &str, &str),
    options: &Options,
    then: impl FnOnce(Table, Options) -> Result<T, Error>,
) -> Result<T, Error> {
    let header = |text: &str| find_header(text, dialect, fits);
    let parse = |text: &str| {
        let (table, options) =
            open(text, header(text).ok_or_else(|| table::no_header(text, needs, help))?, options)?;
        then(table, options)
    };
    Source::parse(path, dialect, |text| header(text).is_some(), parse).map(|(parsed, _)| parsed)
}
