//! What the reports and the planner's page share: their look, their map, and the data behind a chart.

pub mod atlas;

use base64::prelude::{BASE64_STANDARD, Engine};
use minijinja::{Environment, UndefinedBehavior, Value};
use serde::Serialize;

use crate::{Error, words};

/// The look of every page.
pub const CSS: &str = concat!(include_str!("page.css"), include_str!("../assessment/assessment.css"));
/// The look of a map: Leaflet's, then ours.
pub const MAP_CSS: &str = concat!(include_str!("../../vendor/leaflet/leaflet.css"), include_str!("map.css"));
/// Leaflet, and the `BayMap` that is built on it.
pub const MAP_JS: &str = concat!(
    "/*\n",
    include_str!("../../vendor/leaflet/LICENSE"),
    "*/\n",
    include_str!("../../vendor/leaflet/leaflet.js"),
    "\n",
    include_str!("words.js"),
    include_str!("layers.js"),
    include_str!("bay-map.js"),
);

/// The templates, with the filters that all of them use. A name that ends in `.html` turns on the escaping of every value.
pub fn templates() -> Result<Environment<'static>, Error> {
    let mut templates = Environment::new();
    templates.set_undefined_behavior(UndefinedBehavior::Strict);
    for (name, text) in [
        ("layout.html", include_str!("layout.html")),
        ("parts.html", include_str!("parts.html")),
        ("report.html", include_str!("../report/report.html")),
        ("macros.html", include_str!("../report/macros.html")),
        ("reefs.html", include_str!("../report/reefs.html")),
        ("inputs.html", include_str!("../report/inputs.html")),
        ("assessment.html", include_str!("../assessment/assessment.html")),
    ] {
        templates.add_template(name, text).map_err(Error::draw)?;
    }
    templates.add_filter("plural", |how_many: usize, noun: &str| words::plural(how_many, noun));
    Ok(templates)
}

/// One page that needs no other file. With an `atlas` it has a map.
pub fn render(
    mut templates: Environment,
    name: &str,
    values: Value,
    atlas: Option<serde_json::Value>,
) -> Result<String, Error> {
    for (name, text) in
        [("css", CSS), ("map_css", MAP_CSS), ("map_js", MAP_JS), ("viewer_js", include_str!("viewer.js"))]
    {
        templates.add_global(name, text);
    }
    // Written so, no name can end the element that holds it.
    templates.add_global("atlas", atlas.map(|atlas| atlas.to_string().replace('<', "\\u003c")));
    templates
        .get_template(name)
        .and_then(|page| page.render(values))
        .map_err(|error| Error::draw(format!("{error:#}")))
}

/// A chart's figures, as a CSV file inside the page.
#[derive(Serialize)]
pub struct Download {
    name: String,
    base64: String,
}

impl Download {
    /// Each row has its labels, which may be the user's, and then its numbers. The `name` is ours.
    pub fn new(
        name: &str,
        headings: &[&str],
        rows: impl IntoIterator<Item = (Vec<String>, Vec<f64>)>,
    ) -> Result<Self, Error> {
        // A spreadsheet would run such a label as a formula.
        let label = |text: &str| {
            if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
                format!("'{text}")
            } else {
                text.to_owned()
            }
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(headings.iter().map(|heading| label(heading))).map_err(Error::draw)?;
        for (labels, numbers) in rows {
            let numbers = numbers
                .into_iter()
                .map(|number| if number.is_finite() { (number as f32).to_string() } else { String::new() });
            writer.write_record(labels.iter().map(|text| label(text)).chain(numbers)).map_err(Error::draw)?;
        }
        Ok(Self {
            name: name.to_owned(),
            base64: BASE64_STANDARD.encode(writer.into_inner().map_err(Error::draw)?),
        })
    }
}
