//! A reef close up, from the entities of one patch.

mod quadrat;
mod shells;

use geo::Coord;
use jiff::civil::Date;
use rayon::prelude::*;
use resvg::tiny_skia::{Color, Pixmap, PixmapPaint, Transform};

use super::palette::Palette;
use super::{Screen, Show};
use crate::axis::{Axis, day};
use crate::canvas::{Canvas, Lettering, circle, line, outline, rect};
use crate::colours::{FAINT_INK, INK, PAPER, PLACE, RULE};
use crate::results::{CloseUp, Reel, Results};
use crate::{Error, words};
use quadrat::{Quadrat, Shell, lot};
use shells::{MUD, Thing};

const SIZE: [f64; 2] = [1200.0, 720.0];
/// The window's top left corner, and the most that it may take.
const CORNER: [f64; 2] = [14.0, 56.0];
const ROOM: [f64; 2] = [890.0, 624.0];
const SIDE: f64 = 926.0;
/// The frames of a month, and of one in which gear passes; and the hundredths of a second that each stays.
const FRAMES: [u32; 2] = [2, 7];
const FRAME_CS: u16 = 14;
/// For shell and for rock: the kilograms and the length in mm of one piece.
const PIECES: [(Thing, f64, f32); 2] = [(Thing::Cultch, 0.022, 60.0), (Thing::Rock, 0.055, 55.0)];
const MOST_PIECES: f64 = 3000.0;
const KEY: [(Thing, f32, &str); 7] = [
    (Thing::Live, 38.0, "Market oysters"),
    (Thing::Live, 22.0, "Seed"),
    (Thing::Live, 5.0, "Spat"),
    (Thing::Sick, 30.0, "With Dermo"),
    (Thing::Box, 30.0, "Boxes"),
    (Thing::Cultch, 32.0, "Loose shell, kg"),
    (Thing::Rock, 28.0, "Rock, kg"),
];
const KEY_TOP: f64 = 84.0;
const KEY_ROW: f64 = 46.0;

pub struct CloseUpShow<'a> {
    results: &'a Results,
    reel: &'a Reel,
    plan: usize,
    frames: u32,
    /// Each scene's date, and its seed and market oysters on a square metre.
    history: Vec<(Date, f64)>,
    axes: [Axis; 2],
    /// Pixels to the millimetre.
    zoom: f32,
    ground: Pixmap,
}

/// The figures of the key, on a square metre.
fn figures(view: &CloseUp, reel: &Reel) -> [f64; KEY.len()] {
    let count = |of: &dyn Fn(f32, f32) -> f32| {
        view.oysters.iter().map(|(_, [count, mm, sick])| f64::from(count * of(*mm, *sick))).sum()
    };
    let between = |from: f32, to: f32| count(&|mm, _| f32::from((from..to).contains(&mm)));
    let sick = count(&|mm, sick| if mm >= 25.0 { sick } else { 0.0 });
    [
        between(75.0, f32::MAX),
        between(25.0, 75.0),
        between(0.0, 25.0),
        sick,
        view.boxes,
        view.cultch_kg[0],
        view.cultch_kg[1],
    ]
    .map(|total| total / (reel.window_m[0] * reel.window_m[1]))
}

impl<'a> CloseUpShow<'a> {
    pub fn new(results: &'a Results, reel: &'a Reel, plan: usize) -> Result<Self, Error> {
        let (mut frames, mut history, mut area) = (0, Vec::new(), 0);
        follow(results, reel, plan, |date, view, quadrat| {
            (frames, area) = (frames + FRAMES[usize::from(!quadrat.landed.is_empty())], view.area);
            history.push((date, figures(view, reel)[..2].iter().sum()));
            Ok(())
        })?;
        let axes = [
            Axis::dates(results.run.start, results.run.end, 3),
            Axis::from_zero(history.iter().map(|point| point.1), 4),
        ];
        let zoom = (ROOM[0] / reel.window_m[0]).min(ROOM[1] / reel.window_m[1]) / 1e3;

        let mut canvas = Canvas::new(SIZE[0], SIZE[1]);
        canvas.fill(&outline(rect(0.0, 0.0, SIZE[0], SIZE[1])), PAPER);
        let (title, heading, note) = (
            Lettering::new(18.0, INK).bold(),
            Lettering::new(12.5, INK).bold(),
            Lettering::new(11.0, FAINT_INK),
        );
        canvas.text(
            CORNER[0],
            27.0,
            &title.fit(&format!("{}, close up: {}", reel.areas[area], results.run.plans[plan].name), ROOM[0]),
            title,
        );
        let what = if reel.single_oysters {
            "Each oyster is one of the model's"
        } else {
            "An even sample of the model's oysters"
        };
        canvas.text(
            CORNER[0],
            46.0,
            &format!("{what}, in the first replicate. Their places are drawn by lot."),
            note,
        );
        let (left, level, length) = (CORNER[0], SIZE[1] - 16.0, 100.0 * zoom);
        canvas.stroke(
            &line(
                [(left, level - 5.0), (left, level), (left + length, level), (left + length, level - 5.0)]
                    .map(Coord::from),
            ),
            INK,
            1.4,
        );
        canvas.text(left + length + 8.0, level + 1.0, "10 cm (4 in)", Lettering::new(11.5, INK));
        canvas.text(SIDE, KEY_TOP - 14.0, "On a square metre", heading);
        for ((_, _, name), row) in KEY.iter().zip(0..) {
            let top = KEY_TOP + KEY_ROW * f64::from(row);
            canvas.fill(&outline(rect(SIDE, top, 48.0, KEY_ROW - 4.0)), MUD);
            canvas.text(SIDE + 58.0, top + 26.0, name, Lettering::new(12.5, INK));
        }
        canvas.text(SIDE, 440.0, "Seed and market oysters per m²", heading);
        for (value, text) in &axes[1].ticks {
            let [from, to] = [axes[0].range.start, axes[0].range.end].map(|day| point(&axes, day, *value));
            canvas.stroke(&line([from, to]), if *value == 0.0 { FAINT_INK } else { RULE }, 1.0);
            canvas.text(from.x - 5.0, from.y + 4.0, text, note.right_aligned());
        }
        for (day, text) in &axes[0].ticks {
            let at = point(&axes, *day, 0.0);
            canvas.text(at.x, at.y + 17.0, text, note.centred());
        }
        let mut ground = canvas.pixels(1.0)?;
        for (&(thing, length, _), row) in KEY.iter().zip(0..) {
            shells::draw(
                &mut ground,
                thing,
                7,
                [SIDE as f32 + 24.0, (KEY_TOP + KEY_ROW * f64::from(row)) as f32 + 21.0],
                length,
            );
        }
        Ok(Self { results, reel, plan, frames, history, axes, zoom: zoom as f32, ground })
    }

    /// The bottom, a share of the way from the scene before to this one. `cultch` is its loose shell and rock.
    fn window(&self, cultch: &Pixmap, quadrat: &Quadrat, share: f32) -> Pixmap {
        let mut picture = cultch.clone();
        let teeth_x = (1.25 * share - 0.1) * picture.width() as f32;
        let mut lay = |thing: Thing, shell: &Shell, scale: f32| {
            let [from, to] = shell.heights_mm;
            shells::draw(
                &mut picture,
                thing,
                shell.identity,
                place(cultch, shell.identity),
                scale * self.zoom * (from + share * (to - from)),
            );
        };
        quadrat
            .crumbled
            .iter()
            .filter(|_| share < 1.0)
            .for_each(|shell| lay(Thing::Cultch, shell, 1.0 - 0.5 * share));
        quadrat.boxes.iter().for_each(|shell| lay(Thing::Box, shell, 1.0));
        let waiting = quadrat.landed.iter().filter(|shell| place(cultch, shell.identity)[0] > teeth_x);
        waiting
            .chain(&quadrat.live)
            .for_each(|shell| lay(if shell.is_sick { Thing::Sick } else { Thing::Live }, shell, 1.0));
        if let Some(gear) = self.reel.gear.as_ref().filter(|_| !quadrat.landed.is_empty() && share < 1.0) {
            shells::gear(&mut picture, teeth_x, gear == "dredge");
        }
        picture
    }

    fn cultch(&self, view: &CloseUp) -> Result<Pixmap, Error> {
        let [width, height] = self.reel.window_m.map(|m| (1e3 * m as f32 * self.zoom) as u32);
        let mut picture = Pixmap::new(width, height).ok_or_else(|| Error::draw("the picture has no size"))?;
        picture.fill(Color::from_rgba8(MUD.0[0], MUD.0[1], MUD.0[2], u8::MAX));
        for (((thing, kg_each, length_mm), kg), first) in
            PIECES.into_iter().zip(view.cultch_kg).zip([1 << 30, 1 << 31])
        {
            for identity in (first..).take((kg / kg_each).min(MOST_PIECES) as usize) {
                let at = place(&picture, identity);
                shells::draw(
                    &mut picture,
                    thing,
                    identity,
                    at,
                    self.zoom * length_mm * (0.6 + 0.8 * lot(identity, 6)),
                );
            }
        }
        Ok(picture)
    }

    /// All but the window.
    fn surround(&self, date: Date, view: &CloseUp, is_fished: bool) -> Result<Pixmap, Error> {
        let (mut picture, mut canvas) = (self.ground.clone(), Canvas::new(SIZE[0], SIZE[1]));
        canvas.text(SIDE, 27.0, &words::date(date), Lettering::new(18.0, INK).bold());
        for (figure, row) in figures(view, self.reel).into_iter().zip(0..) {
            let figure = if figure < 10.0 { format!("{:.1}", figure.abs()) } else { words::count(figure) };
            canvas.text(
                SIZE[0] - 14.0,
                KEY_TOP + KEY_ROW * f64::from(row) + 26.0,
                &figure,
                Lettering::new(13.0, INK).bold().right_aligned(),
            );
        }
        if is_fished {
            canvas.text(
                CORNER[0] + ROOM[0],
                SIZE[1] - 15.0,
                "Fished this month",
                Lettering::new(12.5, INK).bold().right_aligned(),
            );
        }
        let so_far = self
            .history
            .iter()
            .take_while(|(own, _)| *own <= date)
            .map(|&(date, grown)| point(&self.axes, day(date), grown));
        canvas.stroke(&line(so_far.clone()), PLACE, 1.9);
        so_far.last().into_iter().for_each(|now| canvas.fill(&circle(now, 3.2), PLACE));
        canvas.draw_on(&mut picture, 1.0).map(|()| picture)
    }
}

/// Where a shell lies for life.
fn place(window: &Pixmap, identity: u32) -> [f32; 2] {
    [lot(identity, 1) * window.width() as f32, lot(identity, 2) * window.height() as f32]
}

/// A place on the running chart.
fn point([across, up]: &[Axis; 2], day: f64, value: f64) -> Coord {
    Coord { x: SIDE + 40.0 + 204.0 * across.share(day), y: 672.0 - 212.0 * up.share(value) }
}

/// Hands over each scene's close-up, with the oysters that it has come to.
fn follow(
    results: &Results,
    reel: &Reel,
    plan: usize,
    mut take: impl FnMut(Date, &CloseUp, &Quadrat) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut quadrat = Quadrat::default();
    reel.each(results, |scene| {
        let view = scene.plans[plan].close_up.as_ref().ok_or_else(|| {
            Error::refused(
                "these results have no reef to show close up",
                "run a scenario that has a reef or a planting, and keep its scenes.jsonl",
            )
        })?;
        quadrat.follow(view, reel.single_oysters);
        if scene.date == results.run.start {
            quadrat.live.iter_mut().for_each(|shell| shell.heights_mm[0] = shell.heights_mm[1]);
        }
        take(scene.date, view, &quadrat)
    })
}

impl Show for CloseUpShow<'_> {
    fn size(&self) -> [u32; 3] {
        [SIZE[0] as u32, SIZE[1] as u32, self.frames]
    }

    fn palette(&self) -> Palette {
        Palette::new(&shells::colours(), &[MUD, PLACE, RULE])
    }

    fn play(&self, screen: Screen) -> Result<(), Error> {
        follow(self.results, self.reel, self.plan, |date, view, quadrat| {
            let (cultch, surround) =
                rayon::join(|| self.cultch(view), || self.surround(date, view, view.harvested > 0.0));
            let (cultch, surround, frames) =
                (cultch?, surround?, FRAMES[usize::from(!quadrat.landed.is_empty())]);
            let frame = |number: u32| {
                let (mut picture, window) =
                    (surround.clone(), self.window(&cultch, quadrat, number as f32 / frames as f32));
                picture.draw_pixmap(
                    CORNER[0] as i32,
                    CORNER[1] as i32,
                    window.as_ref(),
                    &PixmapPaint::default(),
                    Transform::identity(),
                    None,
                );
                picture
            };
            let pictures: Vec<Pixmap> = (1..=frames).into_par_iter().map(frame).collect();
            pictures.iter().try_for_each(|picture| screen(picture, FRAME_CS))
        })
    }
}
