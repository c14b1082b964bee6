//! The animations: the bay, two plans side by side, and a reef close up, in any of four formats.

mod bay;
mod close_up;
mod film;
mod gif_file;
#[cfg(feature = "mp4")]
mod mp4_file;
mod palette;
mod panel;
mod running_chart;
mod scales;
mod traffic;

use std::path::{Path, PathBuf};

use resvg::tiny_skia::Pixmap;

use crate::Error;
use crate::colours::Colour;
use crate::results::{Reel, Results};
use film::Film;
use palette::Palette;

/// How long the last frame stays, in hundredths of a second.
const LAST_FRAME_CS: u16 = 300;

/// What an animation shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Two plans side by side.
    Plans,
    /// The bay under one plan.
    Bay,
    /// A reef close up.
    Reef,
}

/// How an animation is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// 256 colours; plays anywhere.
    Gif,
    /// Every colour; plays in browsers.
    Apng,
    /// H.264 video.
    Mp4,
    /// A folder of numbered pictures.
    Frames,
}

/// The animations that are wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wanted {
    /// Each is made in every format.
    pub subjects: Vec<Subject>,
    /// How each is stored.
    pub formats: Vec<Format>,
    /// Up to two plans to show, in place of no action and the first of the ranking.
    pub plans: Vec<String>,
}

impl Default for Wanted {
    fn default() -> Self {
        Self { subjects: vec![Subject::Plans], formats: vec![Format::Gif], plans: Vec::new() }
    }
}

impl Wanted {
    /// The plans to show among these, if any were named. The last is the one that is shown alone.
    ///
    /// # Errors
    /// If one is unknown, there are more than two, or this build lacks a format.
    pub fn check(&self, plans: &[&str]) -> Result<Vec<usize>, Error> {
        if self.formats.contains(&Format::Mp4) && cfg!(not(feature = "mp4")) {
            return Err(Error::refused(
                "this build of spatfall cannot write MP4",
                "build it with its default features, or choose gif, apng or png",
            ));
        } else if self.plans.len() > 2 {
            return Err(Error::refused(
                "an animation shows at most two plans",
                "give `--plan` once or twice",
            ));
        }
        let find = |name: &String| {
            let unknown =
                || Error::refused(format!("there is no plan {name:?}"), format!("the plans are {plans:?}"));
            plans.iter().position(|plan| plan == name).ok_or_else(unknown)
        };
        self.plans.iter().map(find).collect()
    }
}

/// Is given each frame, and the hundredths of a second for which it stays.
type Screen<'a> = &'a mut dyn FnMut(&Pixmap, u16) -> Result<(), Error>;

/// An animation that has been read through once, and is ready to be drawn.
trait Show: Sync {
    /// Its width and height, both even, and its number of frames.
    fn size(&self) -> [u32; 3];
    fn palette(&self) -> Palette;
    /// Draws the frames in turn, a few at a time.
    fn play(&self, screen: Screen) -> Result<(), Error>;
}

/// The wanted animations of a run, once all that they need has been checked.
pub struct Programme<'a> {
    shows: Vec<(&'static str, Box<dyn Show + Send + 'a>)>,
    formats: &'a [Format],
}

impl<'a> Programme<'a> {
    pub fn new(
        results: &'a Results,
        reel: &'a Reel,
        colours: &[Colour],
        wanted: &'a Wanted,
    ) -> Result<Self, Error> {
        let mut plans =
            wanted.check(&Vec::from_iter(results.run.plans.iter().map(|plan| plan.name.as_str())))?;
        if plans.is_empty() {
            plans.extend(results.best_plan());
        }
        if plans.len() < 2 && plans != [0] {
            plans.insert(0, 0);
        }
        let (alone, mut shows) = (&plans[plans.len() - 1..], Vec::<(_, Box<dyn Show + Send>)>::new());
        for subject in [Subject::Plans, Subject::Bay, Subject::Reef]
            .into_iter()
            .filter(|each| wanted.subjects.contains(each))
        {
            shows.push(match subject {
                Subject::Plans => ("animation", Box::new(bay::Maps::new(results, reel, colours, &plans)?)),
                Subject::Bay => ("bay", Box::new(bay::Maps::new(results, reel, colours, alone)?)),
                Subject::Reef => ("reef", Box::new(close_up::CloseUpShow::new(results, reel, alone[0])?)),
            });
        }
        Ok(Self { shows, formats: &wanted.formats })
    }

    /// Writes each frame to every format as it is drawn, and returns the files.
    pub fn write(&self, folder: &Path) -> Result<Vec<PathBuf>, Error> {
        let mut written = Vec::new();
        for (name, show) in &self.shows {
            let formats = [Format::Gif, Format::Apng, Format::Mp4, Format::Frames]
                .into_iter()
                .filter(|each| self.formats.contains(each));
            let mut films = formats
                .map(|format| Film::create(folder, name, format, &**show))
                .collect::<Result<Vec<_>, _>>()?;
            let mut left = show.size()[2];
            show.play(&mut |picture, delay| {
                left = left.saturating_sub(1);
                films
                    .iter_mut()
                    .try_for_each(|film| film.add(picture, if left == 0 { LAST_FRAME_CS } else { delay }))
            })?;
            written.extend(films.into_iter().map(Film::finish).collect::<Result<Vec<_>, _>>()?);
        }
        Ok(written)
    }
}
