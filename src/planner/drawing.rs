//! What the page has drawn, and the same as a scenario's keys.

use geo::{CoordsIter, LineString};
use serde::Deserialize;
use serde_json::{Value, json};
use spatfall_formats::polygons;
use spatfall_scenarios::{InputError, Recipe};

/// The endings of the files that may be uploaded.
const KINDS: [&str; 6] = ["geojson", "json", "kml", "kmz", "zip", "gpkg"];
const MOST_CORNERS: usize = 50_000;

/// All the plans on the page.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Drawing {
    pub plans: Vec<Plan>,
    /// Whether the scenario's own plans are run beside them.
    with_own: bool,
}

#[derive(Clone, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    pub name: String,
    actions: Vec<Action>,
}

/// A planting or a closure. Quantities are text with their units, as in a scenario.
#[derive(Clone, Deserialize, PartialEq)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub enum Action {
    Plant { name: String, shape: Shape, material: String, amount: String, date: String, cost: Option<String> },
    Close { name: String, shape: Shape, from: String, until: String },
}

/// In longitude and latitude.
#[derive(Clone, Deserialize, PartialEq)]
#[serde(untagged, deny_unknown_fields)]
pub enum Shape {
    Round {
        at: [f64; 2],
        area: String,
    },
    /// Each is its edge, and then its holes.
    Polygons {
        polygons: Vec<Vec<Vec<[f64; 2]>>>,
    },
}

fn text(words: &str) -> String {
    toml::Value::from(words).to_string()
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

impl Shape {
    fn to_toml(&self) -> String {
        match self {
            Self::Round { at, area } => format!("{{ at = {at:?}, area = {} }}", text(area)),
            Self::Polygons { polygons } => list(polygons.iter().map(|rings| match &rings[..] {
                [edge, holes @ ..] if !holes.is_empty() => {
                    format!("{{ polygon = {edge:?}, holes = {holes:?} }}")
                }
                _ => format!("{{ polygon = {:?} }}", rings.concat()),
            })),
        }
    }
}

impl Action {
    /// Its entry in a plan's `plant` or `close`, and for a closure its zone.
    fn to_toml(&self) -> (String, Option<String>) {
        match self {
            Self::Plant { name, shape, material, amount, date, cost } => {
                let [name, material, amount, date] = [name, material, amount, date].map(|words| text(words));
                let cost = cost.as_ref().map_or(String::new(), |cost| format!(", cost = {}", text(cost)));
                (
                    format!(
                        "{{ name = {name}, date = {date}, material = {material}, amount = {amount}{cost}, where = {} }}",
                        shape.to_toml()
                    ),
                    None,
                )
            }
            Self::Close { name, shape, from, until } => {
                let [name, from, until] = [name, from, until].map(|words| text(words));
                let zone = format!("{{ name = {name}, where = {} }}", shape.to_toml());
                (format!("{{ zone = {name}, from = {from}, until = {until} }}"), Some(zone))
            }
        }
    }
}

impl Drawing {
    pub fn of(plans: Vec<Plan>) -> Self {
        Self { plans, with_own: false }
    }

    pub fn of_action(action: &Action) -> Self {
        Self::of(vec![Plan { name: "this plan".to_owned(), actions: vec![action.clone()] }])
    }

    /// The scenario with these plans, and a zone for each of their closures.
    pub fn recipe(&self, base: &Recipe) -> Result<Recipe, InputError> {
        let (mut plans, mut zones) =
            (if self.with_own { base.entries("plan")? } else { Vec::new() }, base.entries("zone")?);
        for Plan { name, actions } in &self.plans {
            let (close, plant): (Vec<_>, Vec<_>) =
                actions.iter().map(Action::to_toml).partition(|(_, zone)| zone.is_some());
            for zone in close.iter().filter_map(|(_, zone)| zone.clone()) {
                zones.extend((!zones.contains(&zone)).then_some(zone));
            }
            let [plant, close] =
                [plant, close].map(|entries| list(entries.into_iter().map(|(entry, _)| entry)));
            plans.push(format!("{{ name = {}, plant = {plant}, close = {close} }}", text(name)));
        }
        let mut sets = vec![format!("plan={}", list(plans)), format!("zone={}", list(zones))];
        // It may name a planting of the plans that are left out.
        if !self.with_own && !base.entries("close_up")?.is_empty() {
            sets.push("close_up=bay".to_owned());
        }
        Ok(base.run_with(sets))
    }
}

/// A refusal as a sentence or two, with no place in a file that the planner never wrote.
pub fn told(message: &str, help: &str) -> String {
    let sentence = |words: &str| {
        let mut letters = words.chars();
        letters.next().map_or(String::new(), |first| format!("{}{}.", first.to_uppercase(), letters.as_str()))
    };
    // Such as `plan.0.plant.0.amount`, of which only the end means anything here.
    let plain = message.split('`').enumerate().map(|(at, part)| match part.rsplit_once('.') {
        Some((_, key)) if at % 2 == 1 && (part.starts_with("plan.") || part.starts_with("zone.")) => key,
        _ => part,
    });
    format!("{} {}", sentence(&Vec::from_iter(plain).join("`")), sentence(help)).trim_end().to_owned()
}

/// The polygons of an uploaded file whose name ends in `kind`. It is read from a temporary folder, under a name of ours.
pub fn outline(kind: &str, bytes: &[u8]) -> Result<Value, String> {
    let kind = KINDS.iter().find(|known| known.eq_ignore_ascii_case(kind));
    let kind =
        kind.ok_or("Upload GeoJSON, KML, KMZ, a GeoPackage, or a shapefile with all its parts in one zip.")?;
    let unkept = |error| format!("The upload cannot be kept: {error}.");
    let folder = tempfile::tempdir().map_err(unkept)?;
    let path = folder.path().join(format!("upload.{kind}"));
    std::fs::write(&path, bytes).map_err(unkept)?;
    let layer = polygons::read(&path, &Default::default())
        .map_err(|error| told(&format!("the file cannot be read: {}", error.message), &error.help))?;
    if layer.shape.coords_count() > MOST_CORNERS {
        return Err(format!(
            "The file has over {MOST_CORNERS} corners. Keep only the outlines that you need."
        ));
    }
    let ring = |ring: &LineString| Vec::from_iter(ring.coords().map(|at| [at.x, at.y]));
    let polygons = layer
        .shape
        .iter()
        .map(|part| Vec::from_iter([part.exterior()].into_iter().chain(part.interiors()).map(ring)));
    Ok(json!({ "polygons": Vec::from_iter(polygons), "warnings": layer.warnings }))
}
