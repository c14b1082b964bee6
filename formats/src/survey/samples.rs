//! A survey's rows one by one, with the columns that a scenario names, for comparing with a model.

use std::path::Path;

use jiff::civil::Date;

use super::effort::{self, Effort, is_density};
use super::opening::{find_header, open};
use super::{Options, classes};
use crate::Error;
use crate::error::{counted, listed, quoted};
use crate::quantity::Unit;
use crate::table::{self, Calendar, Column, Row, Source, Table};

/// What a column holds, and the unit in which it is returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A number on a square metre.
    Count,
    /// Kilograms on a square metre.
    Weight,
    /// Millimetres.
    Height,
    /// From 0 to 1.
    Share,
}

/// A column to be read.
#[derive(Clone, Debug)]
pub struct Wanted {
    /// Its heading.
    pub heading: String,
    /// What it holds.
    pub kind: Kind,
    /// Its unit, if the heading does not say.
    pub unit: Option<String>,
}

/// What to take from each row.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The headings of columns of text.
    pub labels: Vec<Option<String>>,
    /// Columns of numbers.
    pub columns: Vec<Wanted>,
    /// Rising lower edges of size classes. The file's own classes are added up into these.
    pub edges_mm: Vec<f64>,
    /// The date of every row, for a file that has none.
    pub date: Option<Date>,
}

/// One row.
#[derive(Clone, Debug)]
pub struct Sample {
    /// When it was taken.
    pub date: Date,
    /// As requested; empty for one that was not.
    pub labels: Vec<String>,
    /// The bottom sampled, unless the file has densities or no counts.
    pub area_m2: Option<f64>,
    /// The columns as requested, and then the size classes.
    pub values: Vec<Option<f64>>,
}

/// The rows of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Samples {
    /// In the file's order.
    pub rows: Vec<Sample>,
    /// How it was read.
    pub notes: Vec<String>,
    /// What was left out or is in doubt.
    pub warnings: Vec<String>,
}

/// Reads the rows. Of the `options`, it takes the quadrat, the order of dates and the form of the table.
///
/// # Errors
/// When a column, a unit, a date or the area sampled is missing or in doubt.
pub fn read(path: &Path, options: &Options, request: &Request) -> Result<Samples, Error> {
    let headings =
        request.labels.iter().flatten().chain(request.columns.iter().map(|wanted| &wanted.heading));
    let fits = |columns: &[Column]| {
        headings.clone().all(|heading| columns.iter().any(|column| column.is_headed(heading)))
            && (request.edges_mm.is_empty() || classes::fits(columns))
    };
    let header = |text: &str| find_header(text, &options.dialect, fits);
    let parse = |text: &str| {
        let classes = if request.edges_mm.is_empty() { "" } else { " and a column for each size class" };
        let lacking = || {
            let needs = format!("the columns {}{classes}", listed(headings.clone()));
            table::no_header(text, &needs, "name each column as the file's header does")
        };
        let (table, options) = open(text, header(text).ok_or_else(lacking)?, options)?;
        rows(table, &options, request)
    };
    let (mut samples, notes) = Source::parse(path, &options.dialect, |text| header(text).is_some(), parse)?;
    samples.notes.extend(notes);
    Ok(samples)
}

/// Columns to be added up, and what turns their sum into the unit of its kind.
struct Sum {
    columns: Vec<usize>,
    kind: Kind,
    scale: f64,
    /// Whether it has yet to be divided by the area sampled.
    needs_area: bool,
}

fn rows(mut table: Table, options: &Options, request: &Request) -> Result<Samples, Error> {
    let calendar = if request.date.is_some() { None } else { Calendar::of(&mut table, options.date_order)? };
    let classes = classes_of(&mut table, &request.edges_mm)?;
    let find = |heading: &String| {
        let found = table.only(&quoted(heading), |column| column.is_headed(heading))?;
        found.ok_or_else(|| {
            table.header_error(format!("there is no column {}", quoted(heading)), "check its name")
        })
    };
    let labels = request.labels.iter().map(|heading| heading.as_ref().map(find).transpose());
    let labels = labels.collect::<Result<Vec<_>, _>>()?;
    let sums = request.columns.iter().map(|wanted| measured(&table, find(&wanted.heading)?, wanted));
    let sums = sums.chain(classes.into_iter().map(Ok)).collect::<Result<Vec<_>, _>>()?;
    let effort = sums.iter().any(|sum| sum.needs_area).then(|| Effort::of(&table, options, false));
    let effort = effort.transpose().map_err(|error| match super::lacks_area(&error) {
        true => table.header_error(effort::NO_AREA, "add quadrat = \"0.25 m2\", or a column area_m2"),
        false => error,
    })?;

    let sample = |row: &Row| {
        let date = match (&calendar, request.date) {
            (Some(calendar), _) => calendar.when(&table, row)?.date,
            (None, Some(date)) => date,
            (None, None) => {
                let help = "say which column has them with columns = { date = \"NAME\" }, or give one `date` for all";
                return Err(table.header_error("the samples have no dates", help));
            }
        };
        let area_m2 = effort.as_ref().map(|effort| effort.area_m2(&table, row)).transpose()?;
        let values = sums.iter().map(|sum| sum.of(&table, row, area_m2)).collect::<Result<_, _>>()?;
        let labels = labels.iter().map(|at| at.map_or("", |at| row.cell(at)).to_owned()).collect();
        Ok(Sample { date, labels, area_m2, values })
    };
    let rows = table.rows.iter().map(sample).collect::<Result<Vec<_>, _>>()?;
    let blanks = rows.iter().flat_map(|row| &row.values).filter(|value| value.is_none()).count();
    table
        .notes
        .extend((blanks > 0).then(|| format!("took {} as not measured", counted(blanks, "blank cell"))));
    Ok(Samples { rows, notes: table.notes, warnings: table.warnings })
}

impl Sum {
    fn of(&self, table: &Table, row: &Row, area_m2: Option<f64>) -> Result<Option<f64>, Error> {
        let amounts = self.columns.iter().map(|&at| effort::amount(table, row, at));
        let value = amounts.sum::<Result<Option<f64>, _>>()?.map(|sum| sum * self.scale);
        if self.kind == Kind::Share && value.is_some_and(|share| share > 1.0) {
            let help = "give a share from 0 to 1, or add unit = \"%\"";
            return Err(table.cell_error(row, self.columns[0], "is more than the whole", help));
        }
        Ok(value.map(|value| value / area_m2.filter(|_| self.needs_area).unwrap_or(1.0)))
    }
}

/// One column, in the unit that is stated or that ends its heading.
fn measured(table: &Table, at: usize, wanted: &Wanted) -> Result<Sum, Error> {
    let (column, kind) = (&table.columns[at], wanted.kind);
    let own =
        (0..column.words.len()).map(|from| column.words[from..].join(" ")).chain([column.remark.clone()]);
    let written: Vec<String> = wanted.unit.clone().map_or_else(|| own.collect(), |unit| vec![unit]);
    let scale = |target: &str| {
        written.iter().find_map(|unit| Unit::parse(unit).ok()?.convert(1.0, &Unit::parse(target).ok()?))
    };
    let (found, example) = match (kind, wanted.unit.as_deref()) {
        (Kind::Count, None) => (Some((1.0, !is_density(column))), ""),
        (Kind::Count, Some(_)) => (scale("/m2").map(|scale| (scale, false)), "/m2"),
        (Kind::Weight, _) => {
            let whole = || scale("kg").map(|scale| (scale, !is_density(column)));
            (scale("kg/m2").map(|scale| (scale, false)).or_else(whole), "kg")
        }
        (Kind::Height, _) => (scale("mm").map(|scale| (scale, false)), "mm"),
        (Kind::Share, None) if !column.name.contains('%') => (Some((1.0, false)), ""),
        (Kind::Share, unit) => (unit.is_none_or(|unit| unit == "%").then_some((0.01, false)), "%"),
    };
    let (scale, needs_area) = found.ok_or_else(|| {
        let name = table.names(&[at]);
        table.header_error(
            format!("the unit of the column {name} is not known, or does not suit it"),
            format!("state it, as in {{ column = {name}, unit = \"{example}\" }}"),
        )
    })?;
    Ok(Sum { columns: vec![at], kind, scale, needs_area })
}

/// The file's size classes, gathered between some edges.
fn classes_of(table: &mut Table, edges_mm: &[f64]) -> Result<Vec<Sum>, Error> {
    if edges_mm.is_empty() {
        return Ok(Vec::new());
    }
    let own = classes::find(table, &table.columns.clone())?;
    // Whole millimetres are often written 0-25, 26-74, and three inches as 75 mm.
    let first = |&edge_mm: &f64| {
        own.iter().position(|class| (class.from_mm - edge_mm).abs() <= 1.5).ok_or_else(|| {
            let starts = own.iter().map(|class| format!("{} mm", class.from_mm));
            let help = format!("`sizes` takes any of {}", listed(starts));
            table.header_error(format!("none of the file's size classes starts at {edge_mm} mm"), help)
        })
    };
    let firsts = edges_mm.iter().map(first).chain([Ok(own.len())]).collect::<Result<Vec<_>, _>>()?;
    let sum = |pair: &[usize]| {
        let columns: Vec<usize> = own[pair[0]..pair[1]].iter().map(|class| class.column).collect();
        let densities = columns.iter().filter(|&&at| is_density(&table.columns[at])).count();
        match columns.is_empty() || (1..columns.len()).contains(&densities) {
            true => Err(table.header_error(
                "the file's size classes cannot be added up into `sizes`",
                "give each of `sizes` a class of its own, and all as counts or all per m2",
            )),
            false => Ok(Sum { columns, kind: Kind::Count, scale: 1.0, needs_area: densities == 0 }),
        }
    };
    firsts.windows(2).map(sum).collect()
}
