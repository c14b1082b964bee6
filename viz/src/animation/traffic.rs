//! What moves on a map, and the key to it: larvae, vessels, closures, and the shell round each reef.

use std::collections::BTreeMap;

use geo::Coord;

use super::scales::Scales;
use crate::canvas::{Canvas, Lettering, circle, line, outline, rect};
use crate::colours::{INK, PAPER, PLUME, REEF_EDGE};
use crate::words;

/// Vessels within this many points of each other share a mark.
const MOORING: f64 = 26.0;
/// The days fished in a month that give a boat of the usual size.
const USUAL_TRIPS: f64 = 100.0;
const LINE_HEIGHT: f64 = 19.0;

/// Draws each larva entity with a size that grows over the top four powers of ten.
pub fn plume(canvas: &mut Canvas, larvae: impl Iterator<Item = (Coord, f64)>, scales: &Scales) {
    for (at, count) in larvae {
        let share = 1.0 + (count / scales.most_larvae).log10() / 4.0;
        if share > 0.0 {
            canvas.tint(&circle(at, 0.7 + 4.0 * share * share), PLUME, 0.6);
        }
    }
}

/// The width of the band round a reef that has this much exposed cultch.
pub fn rim(cultch_kg: f64, scales: &Scales) -> f64 {
    0.6 + 4.5 * cultch_kg / scales.most_cultch_kg.max(1e-9)
}

fn boat(canvas: &mut Canvas, at: Coord, trips: f64) {
    let size = (trips / USUAL_TRIPS).powf(0.25).clamp(0.55, 1.7);
    let corners = [
        (-7.0, -1.0),
        (-3.0, -1.0),
        (-3.0, -5.5),
        (1.5, -5.5),
        (2.5, -1.0),
        (8.0, -2.0),
        (5.0, 3.0),
        (-6.0, 3.0),
    ];
    let hull = line(corners.map(|corner| at + Coord::from(corner) * size)) + "Z";
    canvas.stroke(&hull, PAPER, 2.2);
    canvas.fill(&hull, INK);
}

/// Draws a boat a little above each place where at least a day was fished.
pub fn vessels(canvas: &mut Canvas, trips: impl Iterator<Item = (Coord, f64)>) {
    let mut moorings = BTreeMap::<_, (Coord, f64)>::new();
    for (at, days) in trips.filter(|(_, days)| *days > 0.0) {
        let (sum, all) = moorings.entry(((at.x / MOORING) as i64, (at.y / MOORING) as i64)).or_default();
        (*sum, *all) = (*sum + at * days, *all + days);
    }
    for (sum, days) in moorings.into_values().filter(|(_, days)| *days >= 1.0) {
        boat(canvas, sum / days + Coord { x: 6.0, y: -11.0 }, days);
    }
}

pub fn closure(canvas: &mut Canvas, edge: &str) {
    canvas.hatch(edge, INK);
    canvas.dash(edge, INK, 1.4);
}

/// Draws the key to those that ever appear, and returns its height.
pub fn key(canvas: &mut Canvas, corner: Coord, scales: &Scales) -> f64 {
    let mut height = 0.0;
    let mut entry = |is_used: bool, text: &str, mark: &dyn Fn(&mut Canvas, Coord)| {
        if is_used {
            mark(canvas, corner + Coord { x: 10.0, y: height + 9.0 });
            canvas.text(corner.x + 28.0, corner.y + height + 13.0, text, Lettering::new(11.0, INK));
            height += LINE_HEIGHT;
        }
    };
    entry(
        scales.most_cultch_kg > 0.0,
        &format!("Rim: exposed shell, up to {} kg/m²", words::count(scales.most_cultch_kg)),
        &|canvas, at| {
            canvas.fill(&circle(at, 8.0), REEF_EDGE);
            canvas.fill(&circle(at, 3.0), PAPER);
        },
    );
    entry(scales.most_larvae > 0.0, "Larvae, larger where they are many", &|canvas, at| {
        let dots = [(-6.0, 2.0, 1e-3), (0.0, -2.0, 3e-2), (7.0, 1.0, 0.5)];
        plume(
            canvas,
            dots.into_iter().map(|(x, y, share)| (at + Coord { x, y }, share * scales.most_larvae)),
            scales,
        );
    });
    entry(scales.has_trips, "Vessels, by days fished in the month", &|canvas, at| {
        boat(canvas, at, USUAL_TRIPS)
    });
    entry(scales.has_closures, "Closed to fishing", &|canvas, at| {
        closure(canvas, &outline(rect(at.x - 9.0, at.y - 6.0, 18.0, 12.0)))
    });
    height
}
