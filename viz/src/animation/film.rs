//! One animation's file, which takes its frames one at a time and its place only once it is whole.

use std::error::Error as StdError;
use std::fs::{self, File};
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use resvg::tiny_skia::Pixmap;

use super::gif_file::GifFile;
use super::{Format, Show};
use crate::{Error, map};

pub type Fault = Box<dyn StdError + Send + Sync>;

enum Encoder {
    Gif(GifFile),
    /// With the pixels that are showing.
    Apng(png::Writer<BufWriter<File>>, Vec<u8>),
    #[cfg(feature = "mp4")]
    Mp4(Box<super::mp4_file::Mp4File>),
    /// With the frames so far.
    Frames(usize),
}

/// A file or folder that is removed unless it has been moved.
struct Draft(PathBuf);

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0).or_else(|_| fs::remove_dir_all(&self.0));
    }
}

pub struct Film {
    encoder: Encoder,
    draft: Draft,
    path: PathBuf,
}

fn frame_name(number: usize) -> String {
    format!("{number:05}.png")
}

impl Film {
    pub fn create(folder: &Path, name: &str, format: Format, show: &dyn Show) -> Result<Self, Error> {
        let path = match format {
            Format::Gif => folder.join(format!("{name}.gif")),
            Format::Apng => folder.join(format!("{name}.apng")),
            Format::Mp4 => folder.join(format!("{name}.mp4")),
            Format::Frames => folder.join("frames").join(name),
        };
        let (draft, [width, height, frames]) = (Draft(path.with_added_extension("part")), show.size());
        let open = || -> Result<Encoder, Fault> {
            Ok(match format {
                Format::Gif => {
                    Encoder::Gif(GifFile::create(&draft.0, width as u16, height as u16, show.palette())?)
                }
                Format::Apng => {
                    let mut encoder =
                        png::Encoder::new(BufWriter::new(File::create(&draft.0)?), width, height);
                    encoder.set_color(png::ColorType::Rgba);
                    encoder.set_filter(png::Filter::NoFilter);
                    encoder.set_animated(frames, 0)?;
                    encoder.set_blend_op(png::BlendOp::Over)?;
                    Encoder::Apng(encoder.write_header()?, Vec::new())
                }
                #[cfg(feature = "mp4")]
                Format::Mp4 => Encoder::Mp4(Box::new(super::mp4_file::Mp4File::create(&draft.0)?)),
                _ => fs::create_dir_all(&draft.0).map(|()| Encoder::Frames(0))?,
            })
        };
        Ok(Self { encoder: open().map_err(|fault| Error::write(&path, fault))?, draft, path })
    }

    /// Adds a picture that stays for some hundredths of a second.
    pub fn add(&mut self, picture: &Pixmap, delay: u16) -> Result<(), Error> {
        let mut add = || -> Result<(), Fault> {
            match &mut self.encoder {
                Encoder::Gif(file) => file.add(picture, delay)?,
                Encoder::Apng(writer, showing) => {
                    // What has not changed is left clear, which packs into next to nothing.
                    let mut changes = picture.data().to_vec();
                    let pairs = changes.as_chunks_mut::<4>().0.iter_mut().zip(showing.as_chunks::<4>().0);
                    pairs.filter(|(next, shown)| next == shown).for_each(|(next, _)| *next = [0; 4]);
                    picture.data().clone_into(showing);
                    writer.set_frame_delay(delay, 100)?;
                    writer.write_image_data(&changes)?;
                }
                #[cfg(feature = "mp4")]
                Encoder::Mp4(file) => file.add(picture, delay)?,
                Encoder::Frames(count) => {
                    *count += 1;
                    fs::write(self.draft.0.join(frame_name(*count)), map::quick_png(picture)?)?;
                }
            }
            Ok(())
        };
        add().map_err(|fault| Error::write(&self.path, fault))
    }

    pub fn finish(self) -> Result<PathBuf, Error> {
        let Self { encoder, draft, path } = self;
        let finish = || -> Result<(), Fault> {
            match encoder {
                Encoder::Gif(file) => file.finish()?,
                Encoder::Apng(writer, _) => writer.finish()?,
                #[cfg(feature = "mp4")]
                Encoder::Mp4(file) => file.finish()?,
                Encoder::Frames(count) => {
                    // Only frames are replaced, and those left from a longer animation go.
                    fs::create_dir_all(&path)?;
                    (1..=count)
                        .map(frame_name)
                        .try_for_each(|name| fs::rename(draft.0.join(&name), path.join(name)))?;
                    let stale = (count + 1..)
                        .map(|number| path.join(frame_name(number)))
                        .take_while(|path| path.exists());
                    return Ok(Vec::from_iter(stale).iter().try_for_each(fs::remove_file)?);
                }
            }
            Ok(fs::rename(&draft.0, &path)?)
        };
        finish().map_err(|fault| Error::write(&path, fault)).map(|()| path)
    }
}
