//! A reef's `survey`: its files, and which of their samples stand for the reef.

use std::path::PathBuf;

use geo::MultiPolygon;
use spatfall_formats::Dialect;
use spatfall_formats::survey::{self, Options, Survey};

use super::{Log, dialect};
use crate::InputError;
use crate::document::{Measure, Node, Table};

const KEYS: [&str; 8] = ["select", "from", "until", "quadrat", "date_order", "counts", "sites", "within"];
pub(super) const QUADRAT: Measure = Measure::new("m2", 1e-3..=1e4, "0.25 m2");
const WITHIN: Measure = Measure::new("m", 0.0..=1e6, "500 m");

pub(super) fn read(node: &Node, reef: &MultiPolygon, log: &mut Log) -> Result<Survey, InputError> {
    let (file, table, dialect) = file_and_form(node, &KEYS)?;
    let mut options = Options { dialect, reef: Some(reef.clone()), ..Options::default() };
    if let Some(table) = table {
        options.select = table.read("select", Node::codes)?.unwrap_or_default();
        options.from = table.read("from", Node::date)?;
        options.until = table.read("until", Node::date)?;
        options.quadrat_m2 = table.read("quadrat", |node| node.quantity(&QUADRAT))?;
        options.date_order = table.read("date_order", Node::word)?;
        options.counts = table.get("counts").map(|node| companion(node, log)).transpose()?;
        options.sites = table.get("sites").map(|node| companion(node, log)).transpose()?;
        options.within_m = table.read("within", |node| match node.as_text() {
            Some("anywhere") => Ok(f64::INFINITY),
            _ => node.quantity(&WITHIN),
        })?;
    }
    let survey = log.read_file(file, |path| survey::read(path, &options))?;
    log.note_of_file(file, &survey.notes);
    log.warn_of_file(file, &survey.warnings);
    Ok(survey)
}

fn companion(node: &Node, log: &mut Log) -> Result<(PathBuf, Dialect), InputError> {
    let (file, _, dialect) = file_and_form(node, &[])?;
    Ok((log.file(file)?, dialect))
}

/// A file's name, or a table of `file`, the keys of its form and some `others`.
fn file_and_form<'a>(
    node: &'a Node,
    others: &[&str],
) -> Result<(&'a Node, Option<Table<'a>>, Dialect), InputError> {
    if !node.is_table() {
        return Ok((node, None, Dialect::default()));
    }
    let table = node.table(&[&["file"], others, &["columns"], &Dialect::KEYS].concat())?;
    let form = form(table)?;
    Ok((table.need("file", "file = \"quadrats.csv\"")?, Some(table), form))
}

/// How a table says that its file is written, with the other names of its columns.
pub(super) fn form(table: Table) -> Result<Dialect, InputError> {
    let mut form = Dialect::default();
    dialect::state(table, &Dialect::KEYS, |key, values| form.set(key, values))?;
    if let Some(columns) = table.get("columns") {
        if !columns.is_table() {
            return Err(columns.mismatch("a table", "write it as columns = { height_mm = \"SH\" }"));
        }
        for entry in columns.entries() {
            form.name(&entry.name, entry.node.text()?);
        }
    }
    Ok(form)
}
