//! One set of colours for every frame, so that the key does not flicker.

use std::collections::HashMap;

use crate::colours::{Colour, FAINT_INK, INK, PAPER};

/// A GIF has 256 colours, and one of them must mean "as in the frame before".
const MOST_COLOURS: usize = 255;

/// A blend whose squared distance from a known colour is less than this adds nothing.
const LEAST_GAP: u32 = 120;

pub struct Palette {
    colours: Vec<Colour>,
    nearest: HashMap<[u8; 3], u8>,
}

impl Palette {
    /// Some flat colours, and then as many as fit of their blends with each of the inks that are drawn over them.
    pub fn new(flats: &[Colour], inks: &[Colour]) -> Self {
        let mut colours: Vec<Colour> =
            [PAPER, INK, FAINT_INK].iter().chain(inks).chain(flats).copied().collect();
        let flats = || [&PAPER].into_iter().chain(flats);
        let blends = [(INK, 0.5), (PAPER, 0.55), (INK, 0.25), (INK, 0.75), (PAPER, 0.8)]
            .into_iter()
            .chain(inks.iter().map(|&ink| (ink, 0.6)));
        let on_paper = inks
            .iter()
            .chain([&INK])
            .flat_map(|ink| [0.25, 0.5, 0.7, 0.8, 0.9].map(|share| ink.towards(PAPER, share)));
        for next in
            on_paper.chain(blends.flat_map(|(ink, share)| flats().map(move |flat| flat.towards(ink, share))))
        {
            if colours.len() < MOST_COLOURS && colours.iter().all(|known| distance(known, next.0) > LEAST_GAP)
            {
                colours.push(next);
            }
        }
        Self { colours, nearest: HashMap::new() }
    }

    /// Red, green and blue for each index, and for the one spare index.
    pub fn table(&self) -> Vec<u8> {
        self.colours.iter().chain([&PAPER]).flat_map(|colour| colour.0).collect()
    }

    /// The index that no colour has.
    pub fn spare(&self) -> u8 {
        self.colours.len() as u8
    }

    /// The index of the nearest colour to each RGBA pixel.
    pub fn indices(&mut self, pixels: &[u8]) -> Vec<u8> {
        let (mut last, mut index) = (self.colours[0].0, 0);
        let look_up = |&[red, green, blue, _]: &[u8; 4]| {
            if [red, green, blue] != last {
                last = [red, green, blue];
                index = *self.nearest.entry(last).or_insert_with(|| nearest(&self.colours, last));
            }
            index
        };
        pixels.as_chunks().0.iter().map(look_up).collect()
    }
}

fn distance(colour: &Colour, to: [u8; 3]) -> u32 {
    (0..3).map(|i| u32::from(colour.0[i].abs_diff(to[i])).pow(2)).sum()
}

fn nearest(colours: &[Colour], to: [u8; 3]) -> u8 {
    colours
        .iter()
        .enumerate()
        .min_by_key(|(_, colour)| distance(colour, to))
        .map_or(0, |(index, _)| index as u8)
}
