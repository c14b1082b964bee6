//! What every study hands back.

use serde_json::{Value, json};
use spatfall_assessment::{Assessment, File};
use spatfall_scenarios::{RunError, Study};

/// What a study found.
pub struct Findings {
    /// The answer, tables and charts.
    pub assessment: Assessment,
    /// Its folder, but for the report.
    pub files: Vec<File>,
}

impl Findings {
    /// The tables and record of an assessment, with `others` among them. `about` has at least the record's
    /// `command` and `question`.
    pub(crate) fn new(
        study: Study,
        assessment: Assessment,
        others: Vec<File>,
        about: &Value,
    ) -> Result<Self, RunError> {
        let mut record = json!({
            "model": study.0.name(),
            "citation": "",
            "inputs": [],
            "seed": study.draws().0,
            "replicates": study.draws().1,
            "scenario": study.resolved(),
            "notes": study.0.notes(),
        });
        about.as_object().into_iter().flatten().for_each(|(key, value)| record[key] = value.clone());
        let files = assessment
            .files_about(others, record)
            .map_err(|error| RunError::other(error.to_string(), error.help))?;
        Ok(Self { assessment, files })
    }
}

/// An assessment that has a scenario's limits and warnings, and nothing else yet.
pub fn begin(study: Study) -> Assessment {
    let (limits, warnings) = study.limits_and_warnings();
    Assessment { limits, warnings: [study.0.warnings(), &warnings].concat(), ..Assessment::default() }
}
