//! A looping GIF file that stores only what changes from frame to frame.
//!
//! The image crate's encoder clears the screen between frames, so it would store the coast and every
//! word again in each one.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use resvg::tiny_skia::Pixmap;

use super::palette::Palette;

pub struct GifFile {
    encoder: Encoder<BufWriter<File>>,
    palette: Palette,
    /// The colour indices of the last frame; empty before the first.
    showing: Vec<u8>,
}

impl GifFile {
    pub fn create(path: &Path, width: u16, height: u16, palette: Palette) -> Result<Self, EncodingError> {
        let mut encoder = Encoder::new(BufWriter::new(File::create(path)?), width, height, &palette.table())?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, palette, showing: Vec::new() })
    }

    /// Adds a picture that stays for some hundredths of a second.
    pub fn add(&mut self, picture: &Pixmap, delay: u16) -> Result<(), EncodingError> {
        let (next, unchanged) = (self.palette.indices(picture.data()), self.palette.spare());
        let mut changes = next.clone();
        for (index, shown) in changes.iter_mut().zip(&self.showing) {
            if index == shown {
                *index = unchanged;
            }
        }
        self.showing = next;
        self.encoder.write_frame(&Frame {
            width: picture.width() as u16,
            height: picture.height() as u16,
            delay,
            dispose: DisposalMethod::Keep,
            transparent: Some(unchanged),
            buffer: changes.into(),
            ..Frame::default()
        })
    }

    pub fn finish(self) -> Result<(), EncodingError> {
        Ok(self.encoder.into_inner()?.flush()?)
    }
}
