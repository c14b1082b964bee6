//! One plan's map in the animation.

use geo::{Buffer, Rect};
use jiff::civil::Date;
use resvg::tiny_skia::Pixmap;

use super::scales::Scales;
use super::traffic;
use crate::canvas::{Canvas, Lettering, line, outline, rect};
use crate::colours::{COAST, Colour, INK, PAPER, PLACE, REEF_EDGE};
use crate::map::labels::{self, Ground, Label, Name, disc};
use crate::map::shapes::{self, Shape};
use crate::map::{Shading, View, coast, furniture};
use crate::results::{AreaKind, PlaceKind, Reel, Results, Run, Scene, Sight};
use crate::{Error, words};

/// The room above a map for its plan's name.
pub const HEADING: f64 = 24.0;
/// The room for a planting's rim and ring.
const RING: f64 = 8.0;
/// Only the largest reefs are named, to leave the water in sight.
const REEFS_NAMED: usize = 5;
const PLANTINGS_NAMED: usize = 3;

/// A planting is coloured by its own density, which its cell's would dilute.
struct Planting<'a> {
    shape: Shape<'a>,
    laid: Date,
    label: Option<Label>,
}

pub struct Panel<'a> {
    plan: usize,
    pub colour: Colour,
    view: View<'a>,
    reel: &'a Reel,
    /// The name and edge of each area, drawn wide enough to show round a reef.
    closable: Vec<(&'a str, String)>,
    rims: Vec<Shape<'a>>,
    water: Shading,
    reefs: Shading,
    plantings: Vec<Planting<'a>>,
}

impl<'a> Panel<'a> {
    /// Also draws the lines and names, which never change, on `overlay`.
    pub fn new(
        (results, reel): (&'a Results, &'a Reel),
        [plan, lead]: [usize; 2],
        colour: Colour,
        frame: Rect,
        blank: &Canvas,
        overlay: &mut Canvas,
    ) -> Result<Self, Error> {
        let view = View::new(&results.bay, frame);
        let coast = coast::path(&view);
        let mut reefs = shapes::of_kind(&results.bay, AreaKind::Reef, &view, 3.5);
        reefs.sort_by(|a, b| b.area.area_m2.total_cmp(&a.area.area_m2));
        // No action leaves room for the other map's plantings, so that names stand in the same places on both.
        let planted = if plan == 0 { lead } else { plan };
        let planting = |shape: Shape<'a>| {
            let name = &shape.area.name;
            let laid = results.run.plans[planted]
                .plantings
                .iter()
                .filter(|p| p.name == *name)
                .map(|p| p.date)
                .min()?;
            (laid < results.run.end).then_some(Planting { laid, label: None, shape })
        };
        let mut plantings: Vec<Planting> = shapes::of_kind(&results.bay, AreaKind::Planting, &view, 5.5)
            .into_iter()
            .filter_map(planting)
            .collect();

        let (mut water, mut reef) = (blank.clone(), blank.clone());
        water.within(frame, |canvas| canvas.fill(&coast, INK));
        reef.within(frame, |canvas| {
            reefs.iter().flat_map(|r| &r.parts).for_each(|part| canvas.fill(part, INK))
        });

        overlay.within(frame, |canvas| canvas.stroke(&coast, COAST, 1.0));
        overlay.within(frame, |canvas| {
            reefs.iter().for_each(|reef| canvas.stroke(&reef.edge(), REEF_EDGE, 0.7))
        });
        overlay.stroke(&outline(frame), COAST, 0.6);
        let heading = Lettering::new(14.0, colour).bold();
        let name = heading.fit(&results.run.plans[plan].name, frame.width());
        overlay.text(frame.min().x, frame.min().y - 7.0, &name, heading);
        let mut labels = label(overlay, &view, &results.run, &reefs, &plantings, colour).into_iter();
        for planting in plantings.iter_mut().take(PLANTINGS_NAMED) {
            planting.label = labels.next().flatten();
        }
        labels.flatten().for_each(|label| label.draw(overlay));
        plantings.retain(|_| plan == planted);
        let kinds = [AreaKind::Zone, AreaKind::Reef, AreaKind::Planting].into_iter();
        let closable = kinds.flat_map(|kind| shapes::of_kind(&results.bay, kind, &view, 4.0)).map(|shape| {
            let edge = match shape.area.kind {
                AreaKind::Zone => shape.edge(),
                _ => shape
                    .outlines
                    .iter()
                    .flat_map(|part| part.buffer(13.0))
                    .map(|part| line(part.exterior().coords().copied()) + "Z")
                    .collect(),
            };
            (shape.area.name.as_str(), edge)
        });

        Ok(Self {
            plan,
            colour,
            view,
            reel,
            closable: closable.collect(),
            rims: reefs,
            water: Shading::of_water(&view, &water.pixels(1.0)?, 1.0),
            reefs: Shading::of_reefs(&view, &reef.pixels(1.0)?, 1.0, &results.history.reef_area_m2),
            plantings,
        })
    }

    pub fn paint_water(&self, picture: &mut Pixmap, scene: &Scene, scales: &Scales) {
        self.water.paint(picture, &scene.salinity, &scales.salinity);
    }

    pub fn paint_reefs(&self, picture: &mut Pixmap, scene: &Scene, scales: &Scales) {
        let mut values = vec![f32::NAN; scene.salinity.len()];
        self.reel
            .reef_cells
            .iter()
            .zip(&scene.plans[self.plan].market_per_m2)
            .for_each(|(&cell, &density)| values[cell] = density);
        self.reefs.paint(picture, &values, &scales.density);
    }

    /// An area's market oysters and cultch on a square metre.
    fn state(&self, sight: &Sight, shape: &Shape) -> Option<[f64; 2]> {
        Some(sight.areas[self.reel.areas.iter().position(|name| *name == shape.area.name)?])
    }

    /// Draws what lies under the reefs: closures, larvae, and each reef's rim of shell.
    pub fn draw_under(&self, canvas: &mut Canvas, scene: &Scene, scales: &Scales) {
        let sight = &scene.plans[self.plan];
        canvas.within(self.view.frame, |canvas| {
            let is_closed = |name: &str| {
                sight.closed.iter().any(|&area| self.reel.areas.get(area).is_some_and(|own| own == name))
            };
            self.closable
                .iter()
                .filter(|(name, _)| is_closed(name))
                .for_each(|(_, edge)| traffic::closure(canvas, edge));
            traffic::plume(
                canvas,
                scene
                    .larvae_at
                    .iter()
                    .map(|&at| self.view.place(at.into()))
                    .zip(sight.larvae.iter().copied()),
                scales,
            );
            for reef in &self.rims {
                let cultch_kg = self.state(sight, reef).map_or(0.0, |[_, kg]| kg);
                canvas.stroke(&reef.edge(), REEF_EDGE, 2.0 * traffic::rim(cultch_kg, scales));
            }
        });
    }

    /// Draws the plantings that have been laid, the vessels, and the bay's stock.
    pub fn draw_over(&self, canvas: &mut Canvas, scene: &Scene, scales: &Scales) {
        let (sight, corner, lettering) = (
            &scene.plans[self.plan],
            self.view.frame.max(),
            Lettering::new(13.0, INK).haloed().right_aligned(),
        );
        canvas.text(
            corner.x - 12.0,
            corner.y - 12.0,
            &format!("{} market oysters", words::count(sight.market_oysters)),
            lettering,
        );
        if sight.closed.contains(&0) {
            canvas.text(corner.x - 12.0, corner.y - 30.0, "The whole bay is closed", lettering.bold());
        }
        canvas.within(self.view.frame, |canvas| {
            for Planting { shape, label, .. } in
                self.plantings.iter().filter(|planting| planting.laid <= scene.date)
            {
                let [density, cultch_kg] = self.state(sight, shape).unwrap_or_default();
                let rim = 2.0 * traffic::rim(cultch_kg, scales);
                label.iter().for_each(|label| label.draw(canvas));
                canvas.stroke(&shape.edge(), self.colour, rim + 6.0);
                canvas.stroke(&shape.edge(), PAPER, rim + 1.6);
                canvas.stroke(&shape.edge(), REEF_EDGE, rim);
                shape.parts.iter().for_each(|part| canvas.fill(part, scales.density.colour(density)));
            }
            let columns = self.view.grid.columns;
            let middle = |&cell: &usize| {
                self.view.place_cells(((cell % columns) as f64 + 0.5, (cell / columns) as f64 + 0.5).into())
            };
            traffic::vessels(
                canvas,
                self.reel.reef_cells.iter().map(middle).zip(sight.trips.iter().copied()),
            );
        });
    }
}

/// A label for each planting, then those of the largest reefs, the rivers and the inlets.
fn label(
    canvas: &mut Canvas,
    view: &View,
    run: &Run,
    reefs: &[Shape],
    plantings: &[Planting],
    colour: Colour,
) -> Vec<Option<Label>> {
    let is_water = |point| view.is_water(point);
    let mut ground = Ground::new(view.frame, &is_water);
    let stock = rect(view.frame.max().x - 200.0, view.frame.max().y - 28.0, 200.0, 28.0);
    ground.symbols = [furniture::scale_bar(canvas, view), stock].map(Rect::to_polygon).into();
    ground.symbols.extend(plantings.iter().map(|planting| planting.shape.ringed(RING)));
    ground.reefs = reefs.iter().flat_map(|reef| reef.outlines.clone()).collect();

    let planted = plantings.iter().take(PLANTINGS_NAMED).map(|Planting { shape, laid, .. }| Name {
        text: format!("planted {}", laid.strftime("%b %Y")),
        ..shape.name(RING, Lettering::new(11.0, colour.towards(INK, 0.3)).bold())
    });
    let reefs = reefs.iter().take(REEFS_NAMED).map(|reef| reef.name(3.0, Lettering::new(10.5, INK)));
    let places =
        run.places.iter().filter(|place| ![PlaceKind::Station, PlaceKind::Port].contains(&place.kind)).map(
            |place| {
                let anchor = view.place(place.at.into());
                Name {
                    text: place.name.clone(),
                    lettering: Lettering::new(10.0, PLACE),
                    mark: disc(anchor, 2.0),
                    anchor,
                }
            },
        );
    labels::place(&ground, &planted.chain(reefs).chain(places).collect::<Vec<_>>())
}
