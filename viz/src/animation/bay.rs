//! The bay through time, under one plan or under two side by side.

use geo::{Coord, Rect};
use rayon::prelude::*;
use resvg::tiny_skia::{Pixmap, PixmapPaint, Transform};

use super::palette::Palette;
use super::panel::{self, Panel};
use super::running_chart::RunningChart;
use super::scales::Scales;
use super::{Screen, Show, traffic};
use crate::canvas::{Canvas, Lettering, outline, rect};
use crate::colours::{COAST, Colour, FAINT_INK, INK, LAND, PAPER, PLACE, PLUME, REEF_EDGE, RULE};
use crate::map::{aspect, furniture};
use crate::results::{Reel, Results, Scene};
use crate::{Error, words};

const MARGIN: f64 = 14.0;
const TOP: f64 = 46.0;
const SIDE_WIDTH: f64 = 262.0;
/// The width of the maps, if there is one and if there are two.
const MAPS_WIDTH: [f64; 2] = [970.0, 790.0];
/// Room for the keys, at their fullest.
const KEYS_HEIGHT: f64 = 270.0;
/// How long the whole is meant to take, and the bounds on one frame, in hundredths of a second.
const WHOLE_CS: u32 = 2400;
const FRAME_CS: [u32; 2] = [12, 50];

/// Everything that is worked out once for all frames.
pub struct Maps<'a> {
    results: &'a Results,
    reel: &'a Reel,
    panels: Vec<Panel<'a>>,
    chart: RunningChart,
    scales: Scales,
    side_left: f64,
    blank: Canvas,
    /// What lies under the water and the reefs, and what lies over them.
    ground: Pixmap,
    overlay: Pixmap,
}

impl<'a> Maps<'a> {
    pub fn new(
        results: &'a Results,
        reel: &'a Reel,
        colours: &[Colour],
        plans: &[usize],
    ) -> Result<Self, Error> {
        let (maps_width, lead) = (MAPS_WIDTH[plans.len() - 1], plans[plans.len() - 1]);
        let (side_left, scales) = (MARGIN + maps_width + 20.0, Scales::new(results, reel, plans)?);
        let width = side_left + SIDE_WIDTH + MARGIN;
        let least = KEYS_HEIGHT + RunningChart::least_height(results);
        let frames = frames(aspect(&results.bay), plans.len(), maps_width, least);
        let height =
            2.0 * ((frames[frames.len() - 1].max().y + MARGIN).max(TOP + least + MARGIN) / 2.0).ceil();
        let blank = Canvas::new(width, height);
        let (mut ground, mut overlay) = (blank.clone(), blank.clone());
        ground.fill(&outline(rect(0.0, 0.0, width, height)), PAPER);
        let mut panels = Vec::new();
        for (&plan, frame) in plans.iter().zip(frames) {
            ground.fill(&outline(frame), LAND);
            panels.push(Panel::new(
                (results, reel),
                [plan, lead],
                colours[plan],
                frame,
                &blank,
                &mut overlay,
            )?);
        }
        let title = Lettering::new(18.0, INK).bold();
        ground.text(MARGIN, 30.0, &title.fit(&results.run.name, maps_width), title);
        let whose = match (results.run.replicates, reel.is_one_replicate()) {
            (1, _) => "one replicate".to_owned(),
            (all, true) => format!("in the first of {all} replicates"),
            (all, false) => format!("mean of {all} replicates"),
        };
        let top = keys(&mut ground, side_left, &scales, &whose);
        let chart = RunningChart::new(
            results,
            colours,
            lead,
            rect(side_left, top, SIDE_WIDTH, height - top - MARGIN),
            &mut ground,
        );
        let (ground, overlay) = (ground.pixels(1.0)?, overlay.pixels(1.0)?);
        Ok(Self { results, reel, panels, chart, scales, side_left, blank, ground, overlay })
    }

    fn frame(&self, scene: &Scene) -> Result<Pixmap, Error> {
        let (mut picture, mut under, mut over) =
            (self.ground.clone(), self.blank.clone(), self.blank.clone());
        for panel in &self.panels {
            panel.paint_water(&mut picture, scene, &self.scales);
            panel.draw_under(&mut under, scene, &self.scales);
            panel.draw_over(&mut over, scene, &self.scales);
        }
        under.draw_on(&mut picture, 1.0)?;
        self.panels.iter().for_each(|panel| panel.paint_reefs(&mut picture, scene, &self.scales));
        picture.draw_pixmap(
            0,
            0,
            self.overlay.as_ref(),
            &PixmapPaint::default(),
            Transform::identity(),
            None,
        );
        over.text(self.side_left, 30.0, &words::date(scene.date), Lettering::new(18.0, INK).bold());
        self.chart.draw(&mut over, scene.date);
        over.draw_on(&mut picture, 1.0).map(|()| picture)
    }
}

impl Show for Maps<'_> {
    fn size(&self) -> [u32; 3] {
        [self.ground.width(), self.ground.height(), self.scales.scenes]
    }

    fn palette(&self) -> Palette {
        let flats = [&[LAND, RULE][..], &self.scales.salinity.colours, &self.scales.density.colours].concat();
        let plans = self.panels.iter().map(|panel| panel.colour).chain(self.chart.colours());
        Palette::new(
            &flats,
            &Vec::from_iter([PLUME, REEF_EDGE, COAST].into_iter().chain(plans).chain([PLACE])),
        )
    }

    fn play(&self, screen: Screen) -> Result<(), Error> {
        let (delay, mut waiting) =
            ((WHOLE_CS / self.scales.scenes).clamp(FRAME_CS[0], FRAME_CS[1]) as u16, Vec::new());
        let mut flush = |scenes: Vec<Scene>| {
            let pictures = scenes.par_iter().map(|scene| self.frame(scene)).collect::<Result<Vec<_>, _>>()?;
            pictures.iter().try_for_each(|picture| screen(picture, delay))
        };
        self.reel.each(self.results, |scene| {
            waiting.push(scene);
            if waiting.len() < rayon::current_num_threads().clamp(4, 16) {
                Ok(())
            } else {
                flush(std::mem::take(&mut waiting))
            }
        })?;
        flush(waiting)
    }
}

/// A frame for each map: one above the other for a wide bay, side by side for a tall one. They fill at least a height.
fn frames(aspect: f64, maps: usize, maps_width: f64, least: f64) -> Vec<Rect> {
    let rows = if aspect > 1.25 { maps as f64 } else { 1.0 };
    let columns = maps as f64 / rows;
    let (width, least) =
        ((maps_width + MARGIN) / columns - MARGIN, (least + 6.0) / rows - panel::HEADING - 6.0);
    let height = (width / aspect).min(760.0 / rows).max(least).round();
    let step = if rows > 1.0 { (0.0, height + panel::HEADING + 6.0) } else { (width + MARGIN, 0.0) };
    (0..maps)
        .map(|map| {
            rect(MARGIN + step.0 * map as f64, TOP + panel::HEADING + step.1 * map as f64, width, height)
        })
        .collect()
}

/// Draws the keys, and returns where they end.
fn keys(canvas: &mut Canvas, left: f64, scales: &Scales, whose: &str) -> f64 {
    let (heading, note) = (Lettering::new(12.5, INK).bold(), Lettering::new(11.0, FAINT_INK));
    let keys = [
        ("Market oysters per m² of reef", whose, &scales.density),
        ("Salinity", "on the day", &scales.salinity),
    ];
    for ((title, detail, classes), y) in keys.into_iter().zip([TOP + 17.0, TOP + 97.0]) {
        canvas.text(left, y, title, heading);
        canvas.text(left, y + 16.0, detail, note);
        furniture::colour_key(canvas, rect(left, y + 24.0, SIDE_WIDTH, 14.0), classes);
    }
    TOP + 180.0 + traffic::key(canvas, Coord { x: left, y: TOP + 162.0 }, scales)
}
