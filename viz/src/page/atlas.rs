//! All that a page's map shows, as JSON. `types.d.ts` describes it.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use geo::{Coord, InteriorPoint, LineString, Simplify};
use serde_json::{Value, json};

use crate::axis::{round_step, steps_up_to};
use crate::colours::{Classes, Colour, DENSITY, LARVAE, OTHER_PLAN};
use crate::map::{View, coast, depth_classes, extent};
use crate::results::{Area, AreaKind, Bay, Results, Row, Run};
use crate::units::{self, Unit};

/// The values that one layer may have through time. A larger bay gets fewer dates.
const MOST_VALUES: usize = 700_000;
/// What stands for no value among the steps of a layer.
const NONE: u16 = u16::MAX;

/// The name in `maps.nc` and the title of each still map that a page may show, in order.
const STILLS: [(&str, &str); 6] = [
    ("benefit_per_usd", "Benefit for a dollar"),
    ("chosen_share", "How often it is chosen"),
    ("competent_d_per_m3", "Days of larvae ready to settle, in a m³"),
    ("adrift_d_per_km2", "Days of larvae adrift, over a km²"),
    ("suitability", "Suitability index"),
    ("mean_salinity", "Mean salinity"),
];

/// A map of the reefs: its name, title and unit, and the same figure in a row of `timeseries.csv`.
type ReefLayer = (&'static str, &'static str, Unit, fn(&Row) -> Option<f64>);

/// Some maps of the same cells, as even steps in two bytes each.
fn layer(
    key: &str,
    (title, unit): (&str, Unit),
    maps: &[&[f32]],
    cells: &[usize],
    classes: &dyn Fn([f64; 2], f64) -> Classes,
) -> Value {
    let values = || maps.iter().flat_map(|map| cells.iter().map(|&cell| f64::from(map[cell])));
    let known = || values().filter(|value| value.is_finite());
    let range = [known().fold(0.0, f64::min), known().fold(0.0, f64::max)];
    let step = ((range[1] - range[0]) / f64::from(NONE - 1)).max(1e-30);
    let steps = values()
        .map(|value| if value.is_finite() { ((value - range[0]) / step).round() as u16 } else { NONE });
    let scale = |words: &str, factor: f64| json!({ "unit": words, "factor": factor, "classes": classes(range.map(|end| end * factor), factor) });
    json!({
        "key": key, "title": title, "low": range[0], "step": step,
        "packed": BASE64_STANDARD.encode(Vec::from_iter(steps.flat_map(u16::to_le_bytes))),
        "scales": { "metric": scale(unit.words[0], 1.0), "us": scale(unit.words[1], unit.factor) },
    })
}

fn even([low, high]: [f64; 2], _: f64) -> Classes {
    let step = round_step(((high - low) / 9.0).max(1e-30));
    let first = (low / step).ceil() as i64;
    Classes::new(
        (first..((high / step).ceil() as i64).max(first + 2)).map(|class| class as f64 * step).collect(),
        LARVAE,
    )
}

fn wet_cells(bay: &Bay) -> Vec<usize> {
    (0..bay.grid.depth_m.len()).filter(|&cell| bay.grid.depth_m[cell].is_finite()).collect()
}

/// The bay, with its depths and any other maps that do not change.
pub fn still(bay: &Bay, stills: &BTreeMap<String, Vec<f32>>, run: Option<&Run>) -> Value {
    let (grid, wet, shown) = (&bay.grid, wet_cells(bay), extent(bay));
    let metres = |lon_lat: Coord| {
        <[f64; 2]>::from(grid.cells_at(lon_lat) * grid.cell_m).map(|m| (100.0 * m).round() / 100.0)
    };
    let ring = |ring: &LineString| {
        Vec::from_iter(ring.simplify(1e-4 * grid.cell_degrees.y).coords().copied().map(metres))
    };
    let area = |Area { name, kind, shape, .. }: &Area| {
        let parts = shape
            .iter()
            .map(|part| Vec::from_iter([part.exterior()].into_iter().chain(part.interiors()).map(ring)));
        Some(
            json!({ "name": name, "kind": kind, "parts": Vec::from_iter(parts), "anchor": metres(shape.interior_point()?.0) }),
        )
    };
    let mut areas: Vec<&Area> = bay.areas.iter().collect();
    areas.sort_by(|a, b| b.area_m2.total_cmp(&a.area_m2));
    let of_still = |&(key, title): &(&str, &str)| {
        let by_ratios = |[_, high]: [f64; 2], _| Classes::new(steps_up_to(high.max(1e-20)), LARVAE);
        let classes: &dyn Fn([f64; 2], f64) -> Classes = match key {
            "mean_salinity" => &|_, _| Classes::of_salinity(),
            _ if key.contains("_d_per_") => &by_ratios,
            _ => &even,
        };
        let map = stills
            .get(key)
            .filter(|map| !key.starts_with("competent") || map.iter().any(|&days| days > 0.0))?;
        Some(layer(key, (title, units::NONE), &[map], &wet, classes))
    };
    let depth = layer("depth_m", ("Depth", units::METRES), &[&grid.depth_m], &wet, &|_, factor| {
        depth_classes(grid, factor)
    });
    // A grid of a few cells keeps its corners, as it does when it is drawn large.
    let cell_size = if grid.columns.max(grid.rows) < 25 { 100.0 } else { 10.0 };
    let place = |place: &crate::results::Place| json!({ "name": place.name, "kind": place.kind, "at": metres(place.at.into()) });
    json!({
        "columns": grid.columns, "rows": grid.rows, "cell_m": grid.cell_m,
        "south_west": <[f64; 2]>::from(grid.south_west), "cell_degrees": <[f64; 2]>::from(grid.cell_degrees),
        "extent": ([shown.min(), shown.max()].map(|corner| <[f64; 2]>::from(corner * grid.cell_m))),
        "coast": coast::path(&View::of_grid(grid, cell_size)), "coast_m": grid.cell_m / cell_size,
        "wet": BASE64_STANDARD.encode(Vec::from_iter(grid.depth_m.iter().map(|depth| u8::from(depth.is_finite())))),
        "areas": Vec::from_iter(areas.into_iter().filter_map(area)),
        "places": Vec::from_iter(run.iter().flat_map(|run| &run.places).map(place)),
        "water": Vec::from_iter(STILLS.iter().filter_map(of_still).chain([depth])),
        "dates": [], "plans": [], "reef_cells": [], "reefs": [],
    })
}

/// The same through a run, under each plan that has a colour of its own.
pub fn of_run(results: &Results, colours: &[Colour]) -> Value {
    let Results { bay, history, run, series, .. } = results;
    let mut atlas = still(bay, &BTreeMap::new(), Some(run));
    let plans: Vec<usize> = (0..colours.len()).filter(|&plan| colours[plan] != OTHER_PLAN).collect();
    let (wet, last) = (wet_cells(bay), history.dates.len() - 1);
    let reef: Vec<usize> = wet.iter().copied().filter(|&cell| history.reef_area_m2[cell] > 0.0).collect();
    let most = (MOST_VALUES / wet.len().max(reef.len() * plans.len())).max(2);
    let times: Vec<usize> =
        (0..=last).filter(|time| time % last.div_ceil(most - 1).max(1) == 0 || *time == last).collect();
    let salinity = layer(
        "salinity",
        ("Salinity", units::NONE),
        &Vec::from_iter(times.iter().map(|&time| history.salinity(time))),
        &wet,
        &|_, _| Classes::of_salinity(),
    );
    atlas["water"] = json!([salinity, atlas["water"][0]]);

    let of_reefs = |(key, title, unit, own): ReefLayer| {
        let maps =
            plans.iter().flat_map(|&plan| times.iter().map(move |&time| history.of_reefs(key, plan, time)));
        let mut layer =
            layer(key, (title, unit), &maps.collect::<Option<Vec<_>>>()?, &reef, &|[_, high], _| {
                Classes::new(steps_up_to(high.max(2.0)), DENSITY)
            });
        // A planting has its own figures, which its cell's would dilute.
        let planted = |area: &Area| {
            let of_plan = |&plan: &usize| {
                let bands = series.bands(plan, &area.name, own);
                Vec::from_iter(times.iter().filter_map(|&time| {
                    bands
                        .iter()
                        .find(|(date, _)| *date == history.dates[time])
                        .map(|(_, band)| band.mean as f32)
                }))
            };
            json!([area.name, Vec::from_iter(plans.iter().map(of_plan))])
        };
        layer["planted"] =
            bay.areas.iter().filter(|area| area.kind == AreaKind::Planting).map(planted).collect();
        (layer["step"].as_f64() > Some(1e-29) || key == "market_per_m2").then_some(layer)
    };
    let layers: [ReefLayer; 3] = [
        ("market_per_m2", "Market oysters", units::PER_AREA, |row| row.market_per_m2),
        ("cultch_kg_per_m2", "Exposed shell and rock", units::MASS_PER_AREA, |row| row.cultch_kg_per_m2),
        ("trips_per_ha", "Days fished so far", units::PER_HECTARE, |_| None),
    ];
    atlas["reefs"] = layers.into_iter().filter_map(of_reefs).collect();
    atlas["reef_cells"] = json!(reef);
    atlas["dates"] = times.iter().map(|&time| json!(history.dates[time])).collect();
    let plan = |&number: &usize| {
        let own = &run.plans[number];
        json!({ "number": number, "name": own.name, "colour": colours[number], "plantings": own.plantings, "closures": own.closures })
    };
    atlas["plans"] = plans.iter().map(plan).collect();
    atlas
}
