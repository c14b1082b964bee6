//! `spatfall inspect`: what is read from one input file.

use std::path::PathBuf;

use crate::InputError;
use clap::Args;
use serde_json::json;
use spatfall_formats::inspect::{Options, inspect};
use spatfall_formats::series::Variable;
use spatfall_formats::{DateOrder, Error, quantity};

use super::figures::typed;
use super::{Console, Failure};

#[derive(Args)]
pub struct Inspect {
    /// A station or river record, polygons, a depth raster, soundings, a survey, tide constants or an ocean model
    file: PathBuf,
    /// Keep only this station or site (repeatable)
    #[arg(long, value_name = "CODE")]
    select: Vec<String>,
    /// Name a variable's column, as in salinity=S1 (repeatable)
    #[arg(long, value_name = "VARIABLE=HEADING", value_parser = variable_and_text)]
    column: Vec<(Variable, String)>,
    /// State a variable's unit, as in discharge=m3/s (repeatable)
    #[arg(long, value_name = "VARIABLE=UNIT", value_parser = variable_and_text)]
    unit: Vec<(Variable, String)>,
    /// How to read a date such as 01/02/2020: month-first or day-first
    #[arg(long, value_name = "ORDER", value_parser = |text: &str| text.parse::<DateOrder>().map_err(with_help))]
    date_order: Option<DateOrder>,
    /// The area of a survey's sample, as in "0.25 m2"
    #[arg(long, value_name = "AREA", value_parser = |text: &str| quantity::convert(text, "m2").map_err(with_help))]
    quadrat: Option<f64>,
    /// Any other key that says how to read a table, as in sheet=Data or layer=surface (repeatable)
    #[arg(long, value_name = "KEY=VALUE")]
    with: Vec<String>,
    /// The file in a zip archive, or the table in a GeoPackage
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
    /// A GIS file's coordinate system, as in EPSG:26917
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
}

impl Inspect {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        if self.file.extension().is_some_and(|extension| extension == "toml") {
            let message = format!("{} is a scenario, not a data file", self.file.display());
            return Err(Failure::bad_input(
                message,
                &format!("read it with: spatfall check {}", typed(&self.file)),
            ));
        }
        let mut options = Options::default();
        options.series.select.clone_from(&self.select);
        options.series.columns = self.column.iter().cloned().collect();
        options.series.units = self.unit.iter().cloned().collect();
        options.series.date_order = self.date_order;
        options.survey.select.clone_from(&self.select);
        options.survey.quadrat_m2 = self.quadrat;
        options.survey.date_order = self.date_order;
        self.with.iter().try_for_each(|setting| options.set(setting)).map_err(InputError::from)?;
        options.depths.gis.layer.clone_from(&self.layer);
        options.depths.gis.crs.clone_from(&self.crs);
        let inspection = inspect(&self.file, &options).map_err(InputError::from)?;
        console.warn(&inspection.warnings);
        // The text is all that this command makes, so being quiet does not hide it.
        Console { quiet: false, ..console }.answer(&inspection.to_string(), &json!(inspection))
    }
}

fn variable_and_text(argument: &str) -> Result<(Variable, String), String> {
    let (variable, text) =
        argument.split_once('=').ok_or("write the variable, an equals sign and the value")?;
    Ok((variable.trim().parse().map_err(with_help)?, text.trim().to_owned()))
}

fn with_help(error: Error) -> String {
    format!("{}; {}", error.message, error.help)
}
