//! The report of an assessment or a study, drawn from its `assessment.json`; and that of a drift, in the same form.

mod chart;
mod data;
mod drift;
mod record;
mod scale;

use std::path::Path;

use minijinja::context;
use minijinja::value::Serde;

use crate::results::{self, AreaKind, Bay, Run};
use crate::{Error, page};
use record::{RECORD, Record};

/// Whether a folder holds an assessment, and no simulation that was made there since.
pub fn is_in(folder: &Path) -> bool {
    folder.join(RECORD).exists() && !folder.join("run.json").exists()
}

/// The report of the assessment or study in a folder.
pub fn page(folder: &Path) -> Result<String, Error> {
    let record = Record::read(folder)?;
    let atlas = record.cell_m.map(|cell_m| {
        let (mut bay, stills) = Bay::read(folder, cell_m)?;
        bay.areas.extend(results::chosen_sites(folder)?);
        Ok(page::atlas::still(&bay, &stills, None))
    });
    render(&record, atlas.transpose()?)
}

/// The report of a drift.
pub fn drift_page(folder: &Path, run: &Run) -> Result<String, Error> {
    let (mut bay, stills) = Bay::read(folder, run.cell_m)?;
    bay.areas.retain(|area| area.kind != AreaKind::Planting);
    render(&drift::record(folder, run, &bay.areas)?, Some(page::atlas::still(&bay, &stills, Some(run))))
}

fn render(record: &Record, atlas: Option<serde_json::Value>) -> Result<String, Error> {
    let figures = record
        .charts
        .iter()
        .zip(1..)
        .map(|(chart, number)| chart::draw(chart, number))
        .collect::<Result<Vec<_>, _>>()?;
    let mut templates = page::templates()?;
    templates.add_filter("figure", scale::figure);
    templates.add_filter("exact", |number: f64| number.to_string());
    page::render(
        templates,
        "assessment.html",
        context! { record => Serde(record), figures => Serde(figures) },
        atlas,
    )
}
