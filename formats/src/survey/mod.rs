//! Quadrat surveys, pooled into oysters per square metre by shell height.

mod by_column;
mod by_row;
mod choice;
mod classes;
mod effort;
mod ground;
mod heights;
mod opening;
mod positions;
pub mod samples;
mod totals;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use geo::MultiPolygon;
use jiff::civil::Date;
use serde::Serialize;

use self::opening::{find_header, open, with_companion};
use self::positions::Sites;
use self::totals::Chosen;
use crate::table::{self, Column, Header, Source, label_key};
use crate::{DateOrder, Dialect, Error};

const NEEDS: &str = "heights or size classes";
const HELP: &str = "a survey has the columns height_from_mm,height_to_mm,count,area_m2, or a column for each class, such as \"25-50 mm\"; `columns` gives any column such a name, and a table of totals goes in `counts`";

/// What a scenario may state about a survey.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// The sites to take; all, if empty.
    pub select: Vec<String>,
    /// The first day taken.
    pub from: Option<Date>,
    /// The first day not taken.
    pub until: Option<Date>,
    /// The area of one quadrat, for a file that does not give it.
    pub quadrat_m2: Option<f64>,
    /// For dates that do not show it.
    pub date_order: Option<DateOrder>,
    /// The form of the table, and other names for its columns.
    pub dialect: Dialect,
    /// A table of each sample's live oysters, for a survey that has the heights of only some.
    pub counts: Option<(PathBuf, Dialect)>,
    /// A table of the sites' positions.
    pub sites: Option<(PathBuf, Dialect)>,
    /// The ground that the samples are to stand for, in degrees.
    pub reef: Option<MultiPolygon>,
    /// How far from it a sample may lie; infinite if positions do not matter.
    pub within_m: Option<f64>,
}

/// Oysters within a range of heights, which may be a single height.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct SizeClass {
    /// The least height.
    pub from_mm: f64,
    /// The greatest height.
    pub to_mm: f64,
    /// All those counted, over all the area sampled.
    pub per_m2: f64,
}

/// The chosen samples of a survey, pooled.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Survey {
    /// The classes that hold any oyster, the smallest first.
    pub classes: Vec<SizeClass>,
    /// Dead oysters, if they were counted.
    pub boxes_per_m2: Option<f64>,
    /// Shell and rock, if they were weighed.
    pub cultch_kg_per_m2: Option<f64>,
    /// What was pooled, and how the classes were read.
    pub notes: Vec<String>,
    /// What was left out or is in doubt.
    pub warnings: Vec<String>,
    pub(crate) samples: usize,
    pub(crate) span: Option<(Date, Date)>,
    pub(crate) sites: Vec<String>,
    /// The first position of each site that has one.
    pub(crate) positions: BTreeMap<String, [f64; 2]>,
}

/// Reads a survey with a row for each oyster or size class, or a column for each class.
///
/// # Errors
/// When the classes, counts or area sampled cannot be read surely, or no sample is chosen.
pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Survey, Error> {
    let path = path.as_ref();
    let fits = |text: &str| header(text, options).is_some();
    let (mut survey, notes) = Source::parse(path, &options.dialect, fits, |text| parse(text, options))?;
    survey.notes.extend(notes);
    Ok(survey)
}

fn fits(columns: &[Column]) -> bool {
    by_row::fits(columns) || classes::fits(columns)
}

pub(crate) fn header(text: &str, options: &Options) -> Option<Header> {
    find_header(text, &options.dialect, fits)
}

/// Whether a table counts live oysters, which without sizes makes it the `counts` of a survey.
pub(crate) fn has_totals(text: &str, options: &Options) -> bool {
    find_header(text, &options.dialect, totals::fits).is_some()
}

/// Whether the error asks for the quadrat's area.
pub(crate) fn lacks_area(error: &Error) -> bool {
    error.message == effort::NO_AREA
}

pub(crate) fn parse(text: &str, options: &Options) -> Result<Survey, Error> {
    let header = header(text, options).ok_or_else(|| table::no_header(text, NEEDS, HELP))?;
    let (mut table, options) = open(text, header, options)?;
    let (options, mut survey) = (&options, Survey::default());
    let sites = match &options.sites {
        Some(file) => {
            let kind = (positions::fits as _, "positions", "name the columns as in site,lon,lat");
            with_companion(file, kind, options, |table, _| positions::sites(&table))?
        }
        // Positions that cannot be read matter only once samples are chosen by them.
        None => positions::sites(&table).unwrap_or_default(),
    };
    let dates = choice::choose(&mut table, &sites, options)?;
    let mut sizes = Chosen { table, dates };
    describe(&mut survey, &sizes, &sites);
    match (&options.counts, by_row::fits(&sizes.table.columns)) {
        (None, true) => by_row::pool(&mut sizes.table, &sizes.dates, options, &mut survey)?,
        (None, false) => by_column::pool(&mut sizes.table, options, &mut survey)?,
        (Some(_), false) => {
            return Err(sizes
                .table
                .header_error("the survey counts its own size classes", "remove `counts`"));
        }
        (Some(file), true) => {
            let kind = (totals::fits as _, totals::NEEDS, totals::HELP);
            let (counts, live) = with_companion(file, kind, options, |mut table, options| {
                let dates = choice::choose(&mut table, &sites, &options)?;
                let mut counts = Chosen { table, dates };
                counts.keep_one_row_a_sample();
                totals::count(&counts, &options, &mut survey).map(|live| (counts, live))
            })?;
            totals::share(&mut sizes, &counts, live, &mut survey)?;
            describe(&mut survey, &counts, &sites);
            survey.notes.extend(counts.table.notes.iter().map(|note| format!("in `counts`, {note}")));
            survey
                .warnings
                .extend(counts.table.warnings.iter().map(|warning| format!("in `counts`, {warning}")));
        }
    }
    survey.notes.append(&mut sizes.table.notes);
    survey.warnings.append(&mut sizes.table.warnings);
    survey.classes.retain(|class| class.per_m2 > 0.0);
    survey.classes.sort_by(|a, b| a.from_mm.total_cmp(&b.from_mm).then(a.to_mm.total_cmp(&b.to_mm)));
    if survey.classes.is_empty() {
        survey.warnings.push("the chosen samples hold no live oyster".into());
    }
    choice::report(&mut survey, options);
    Ok(survey)
}

fn describe(survey: &mut Survey, Chosen { table, dates }: &Chosen, sites: &Sites) {
    survey.span = dates.iter().min().copied().zip(dates.iter().max().copied());
    survey.sites = table.places();
    let placed = |name: &String| Some((name.clone(), *sites.get(&label_key(name))?.first()?));
    survey.positions = survey.sites.iter().filter_map(placed).collect();
}
