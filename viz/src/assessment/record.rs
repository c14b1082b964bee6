//! `assessment.json`: an assessment's answer, inputs, short tables and charts.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::Error;

pub const RECORD: &str = "assessment.json";
const FORMAT: u64 = 1;

#[derive(Deserialize, Serialize)]
pub struct Record {
    version: String,
    /// The study, or empty for a published model.
    #[serde(default)]
    pub command: String,
    /// The side of a cell, if the folder has maps.
    pub cell_m: Option<f64>,
    #[serde(default)]
    notes: Vec<String>,
    model: String,
    question: String,
    citation: String,
    answer: Vec<String>,
    results: Vec<Figure>,
    warnings: Vec<String>,
    limits: Vec<String>,
    inputs: Vec<Input>,
    tables: Vec<Table>,
    #[serde(skip_serializing)]
    pub charts: Vec<Chart>,
}

#[derive(Deserialize, Serialize)]
struct Figure {
    key: String,
    label: String,
    value: Value,
}

#[derive(Deserialize, Serialize)]
struct Input {
    key: String,
    value: Value,
    unit: String,
    about: String,
    changed: bool,
}

#[derive(Deserialize, Serialize)]
struct Table {
    file: String,
    about: String,
    columns: Vec<String>,
    length: usize,
    /// Empty for a long table.
    rows: Vec<Vec<Value>>,
}

#[derive(Deserialize)]
pub struct Chart {
    pub title: String,
    pub caption: String,
    pub x_label: String,
    pub y_label: String,
    pub from_zero: bool,
    #[serde(default)]
    pub powers_of_ten: [bool; 2],
    #[serde(default)]
    pub land: Vec<u8>,
    #[serde(default)]
    pub names: [Vec<String>; 2],
    pub layers: Vec<Layer>,
}

#[derive(Deserialize)]
pub struct Layer {
    pub name: String,
    #[serde(flatten)]
    pub marks: Marks,
}

/// A null is a gap.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Marks {
    Line { points: Vec<[Option<f64>; 2]> },
    Points { points: Vec<[Option<f64>; 2]> },
    Band { spans: Vec<[Option<f64>; 3]> },
    Level { y: Option<f64> },
    Heat { x: Vec<f64>, y: Vec<f64>, values: Vec<Option<f64>> },
}

impl Record {
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(RECORD);
        let bytes = fs::read(&path).map_err(|error| Error::read(&path, error))?;
        let document: Value = serde_json::from_slice(&bytes).map_err(|error| Error::read(&path, error))?;
        if document["format"] != FORMAT {
            return Err(Error::read(&path, format!("it is not of format {FORMAT}")));
        }
        Self::of(document, &path)
    }

    /// The record that a document holds. `path` is blamed if it holds none.
    pub fn of(document: Value, path: &Path) -> Result<Self, Error> {
        let record = Self::deserialize(document).map_err(|error| Error::read(path, error))?;
        let is_ragged = |layer: &Layer| match &layer.marks {
            Marks::Heat { x, y, values } => values.is_empty() || x.len() * y.len() != values.len(),
            _ => false,
        };
        match record.charts.iter().find(|chart| chart.layers.iter().any(is_ragged)) {
            Some(chart) => {
                Err(Error::read(path, format!("the map {:?} does not fill its grid", chart.title)))
            }
            None => Ok(record),
        }
    }
}
