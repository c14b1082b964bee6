//! `areas.geojson`: the outlines of reefs, zones and plantings.

use std::fs;
use std::path::Path;

use geo::{CoordsIter, Geometry, MultiPolygon};
use geojson::{Feature, FeatureCollection};
use serde::Deserialize;

use crate::Error;

pub struct Area {
    pub name: String,
    pub kind: AreaKind,
    pub area_m2: f64,
    /// In longitude and latitude.
    pub shape: MultiPolygon,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum AreaKind {
    Reef,
    Zone,
    Planting,
}

pub fn read(folder: &Path) -> Result<Vec<Area>, Error> {
    features(&folder.join("areas.geojson"), |_| {})
}

/// The plantings of a siting.
pub fn chosen_sites(folder: &Path) -> Result<Vec<Area>, Error> {
    features(&folder.join("sites.geojson"), |feature| {
        feature.set_property("name", feature.property("site").cloned().unwrap_or_default());
        feature.set_property("kind", "planting");
    })
}

fn features(path: &Path, complete: fn(&mut Feature)) -> Result<Vec<Area>, Error> {
    let text = fs::read_to_string(path).map_err(|error| Error::read(path, error))?;
    let features: FeatureCollection =
        serde_json::from_str(&text).map_err(|error| Error::read(path, error))?;
    (features.into_iter().zip(1..))
        .map(|(mut feature, number)| {
            complete(&mut feature);
            area(feature).map_err(|fault| Error::read(path, format!("feature {number}: {fault}")))
        })
        .collect()
}

fn area(feature: Feature) -> Result<Area, Box<dyn std::error::Error>> {
    #[derive(Deserialize)]
    struct Properties {
        name: String,
        kind: AreaKind,
        area_m2: f64,
    }

    let Properties { name, kind, area_m2 } =
        serde_json::from_value(feature.properties.unwrap_or_default().into())?;
    let shape: MultiPolygon = match Geometry::try_from(feature.geometry.ok_or("it has no outline")?)? {
        Geometry::Polygon(polygon) => polygon.into(),
        Geometry::MultiPolygon(polygons) => polygons,
        _ => return Err("it is not a polygon".into()),
    };
    if shape.coords_iter().any(|at| at.x.abs() > 360.0 || at.y.abs() > 90.0) {
        return Err("its positions are not longitude and latitude".into());
    }
    Ok(Area { name, kind, area_m2, shape })
}
