//! How oysters, boxes, cultch and gear look from above.

use std::f32::consts::TAU;

use resvg::tiny_skia::{FillRule, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, Transform};

use super::quadrat::lot;
use crate::colours::{Colour, INK};

pub const MUD: Colour = Colour([0x4a, 0x4f, 0x4c]);
const CULTCH: Colour = Colour([0x8f, 0x87, 0x73]);
const ROCK: Colour = Colour([0x79, 0x82, 0x89]);
const LIVE: Colour = Colour([0x7c, 0xc4, 0xee]);
const SICK: Colour = Colour([0xf0, 0x9a, 0x1c]);
const BOX: Colour = Colour([0xfa, 0xf7, 0xee]);
const STEEL: Colour = Colour([0x1a, 0x1d, 0x20]);
const SHADES: [f64; 3] = [0.0, 0.18, 0.36];

/// What can lie on the bottom.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Thing {
    Live,
    Sick,
    Box,
    Cultch,
    Rock,
}

impl Thing {
    fn colour(self) -> Colour {
        [LIVE, SICK, BOX, CULTCH, ROCK][self as usize]
    }
}

/// Every flat colour of the bottom.
pub fn colours() -> Vec<Colour> {
    let shaded = [LIVE, SICK, BOX, CULTCH, ROCK]
        .into_iter()
        .flat_map(|colour| SHADES.map(|share| colour.towards(MUD, share)));
    shaded.chain([MUD, STEEL]).collect()
}

fn paint(Colour([red, green, blue]): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

/// An outline one unit long, with its hinge at the origin: a ruffled teardrop, or for rock and broken shell a chip.
fn outline(identity: u32, thing: Thing) -> Option<Path> {
    let (corners, roughness) = match thing {
        Thing::Rock => (7, 0.35),
        Thing::Cultch => (9, 0.3),
        _ => (22, 0.09),
    };
    let (mut path, width) =
        (PathBuilder::new(), if thing == Thing::Rock { 0.45 } else { 0.27 + 0.1 * lot(identity, 4) });
    for corner in 0..corners {
        let (sin, cos) = (TAU * corner as f32 / corners as f32).sin_cos();
        let (radius, taper) = (
            1.0 - roughness * lot(identity, 10 + corner),
            if thing == Thing::Rock { 1.0 } else { 1.0 - 0.38 * cos },
        );
        let (x, y) = (0.5 - 0.52 * radius * cos, width * radius * taper * sin);
        if corner == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
    }
    path.close();
    path.finish()
}

/// Draws one thing of a length in pixels, with its middle at a place.
pub fn draw(picture: &mut Pixmap, thing: Thing, identity: u32, [x, y]: [f32; 2], length: f32) {
    let is_ground = matches!(thing, Thing::Cultch | Thing::Rock);
    let colour =
        thing.colour().towards(MUD, if is_ground { SHADES[(3.0 * lot(identity, 5)) as usize] } else { 0.0 });
    if length < 6.0 {
        let dot = PathBuilder::from_circle(x, y, (0.42 * length).max(1.1));
        return dot.iter().for_each(|dot| {
            picture.fill_path(dot, &paint(colour), FillRule::Winding, Transform::identity(), None)
        });
    }
    let Some(path) = outline(identity, thing) else { return };
    let place = Transform::from_translate(x, y)
        .pre_rotate(360.0 * lot(identity, 3))
        .pre_scale(length, length)
        .pre_translate(-0.5, 0.0);
    let mut line = |colour, scale: f32, width: f32| {
        let stroke = Stroke { width: width / (length * scale), ..Stroke::default() };
        picture.stroke_path(&path, &paint(colour), &stroke, place.pre_scale(scale, scale), None);
    };
    line(if is_ground { MUD } else { INK }, 1.0, 2.0);
    picture.fill_path(&path, &paint(colour), FillRule::Winding, place, None);
    if thing == Thing::Box {
        // The valves gape, and there is nothing between them.
        picture.fill_path(
            &path,
            &paint(STEEL),
            FillRule::Winding,
            place.pre_translate(0.3, 0.0).pre_scale(0.62, 0.5),
            None,
        );
    } else if !is_ground && length > 16.0 {
        for ring in [0.78, 0.55, 0.3] {
            let stroke = Stroke { width: 0.9 / (length * ring), ..Stroke::default() };
            picture.stroke_path(
                &path,
                &paint(colour.towards(MUD, SHADES[2])),
                &stroke,
                place.pre_scale(ring, ring),
                None,
            );
        }
    }
}

/// Draws gear whose teeth have reached `x`: a dredge's frame and chain bag, or the two rakes of tongs.
pub fn gear(picture: &mut Pixmap, x: f32, is_dredge: bool) {
    let (height, mut path) = (picture.height() as f32, PathBuilder::new());
    let mut bar = |x: f32, y: f32, width: f32, depth: f32| {
        Rect::from_xywh(x, y, width, depth).into_iter().for_each(|rect| path.push_rect(rect))
    };
    let (top, span) = (0.06 * height, 0.88 * height);
    let rakes: &[(f32, f32)] = if is_dredge { &[(0.0, 0.0)] } else { &[(0.0, 0.0), (190.0, -34.0)] };
    for &(offset, teeth) in rakes {
        bar(x + offset - 7.0, top, 14.0, span);
        (0..=14)
            .for_each(|tooth| bar(x + offset + teeth, top + tooth as f32 * (span - 6.0) / 14.0, 34.0, 6.0));
    }
    if is_dredge {
        (0..=18).for_each(|chain| bar(x - 230.0, top + chain as f32 * (span - 3.0) / 18.0, 230.0, 3.0));
        (1..=7).for_each(|chain| bar(x - chain as f32 * 33.0, top, 3.0, span));
    }
    let mut tow = PathBuilder::new();
    let ends =
        if is_dredge { [(x, top), (x, top + span)] } else { [(x, 0.5 * height), (x + 190.0, 0.5 * height)] };
    for (index, (from_x, from_y)) in ends.into_iter().enumerate() {
        tow.move_to(from_x, from_y);
        if is_dredge {
            tow.line_to(x + 330.0, 0.5 * height)
        } else {
            tow.line_to(x + [150.0, 40.0][index], -20.0)
        }
    }
    path.finish().iter().for_each(|path| {
        picture.fill_path(path, &paint(STEEL), FillRule::Winding, Transform::identity(), None)
    });
    let stroke = Stroke { width: 11.0, ..Stroke::default() };
    tow.finish()
        .iter()
        .for_each(|tow| picture.stroke_path(tow, &paint(STEEL), &stroke, Transform::identity(), None));
}
