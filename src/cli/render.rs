//! `spatfall render`: the pictures of a result folder, without simulating.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Value, json};
use spatfall_scenarios::FolderLock;
use spatfall_viz::{Format, Subject, Wanted};

use super::figures::typed;
use super::{Console, Failure};

const SUBJECTS: [(&str, &[Subject]); 5] = [
    ("plans", &[Subject::Plans]),
    ("bay", &[Subject::Bay]),
    ("reef", &[Subject::Reef]),
    ("all", &[Subject::Plans, Subject::Bay, Subject::Reef]),
    ("none", &[]),
];
const FORMATS: [(&str, Format); 4] =
    [("gif", Format::Gif), ("apng", Format::Apng), ("mp4", Format::Mp4), ("png", Format::Frames)];

/// Takes one of some words to its meaning.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    let meaning = move |word: String| choices.iter().find(|(own, _)| *own == word).unwrap_or(&choices[0]).1;
    PossibleValuesParser::new(choices.map(|(word, _)| word)).map(meaning)
}

/// Which animations of a run are drawn.
#[derive(Args)]
pub struct Animations {
    /// Two plans side by side, the bay under one, or a reef close up (repeatable)
    #[arg(long, value_name = "KIND", value_delimiter = ',', default_value = "plans", value_parser = one_of(SUBJECTS))]
    animation: Vec<&'static [Subject]>,
    /// How each animation is stored; png is a folder of numbered frames (repeatable)
    #[arg(long, value_delimiter = ',', default_value = "gif", value_parser = one_of(FORMATS))]
    format: Vec<Format>,
    /// The plan to animate; twice for two side by side [default: the first of the ranking]
    #[arg(long, value_name = "NAME")]
    plan: Vec<String>,
}

impl Animations {
    pub fn wanted(&self) -> Wanted {
        Wanted { subjects: self.animation.concat(), formats: self.format.clone(), plans: self.plan.clone() }
    }
}

#[derive(Args)]
pub struct Render {
    /// The folder of a finished run, drift, study or assessment
    results: PathBuf,
    #[command(flatten)]
    animations: Animations,
}

impl Render {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let files = draw(&self.results, &self.animations.wanted())?;
        let paths: Vec<String> = files.iter().map(|file| file.display().to_string()).collect();
        // Of an animation in several formats, the first has its name.
        let stems = files.iter().map(|file| file.file_stem().unwrap_or_default().to_string_lossy());
        let mut document =
            Value::from_iter(Vec::from_iter(stems.zip(paths.iter().cloned())).into_iter().rev());
        document["files"] = json!(paths);
        console.answer(&format!("Wrote {}", paths.join(", ")), &document)
    }
}

fn draw(folder: &Path, wanted: &Wanted) -> Result<Vec<PathBuf>, Failure> {
    let _lock = folder.is_dir().then(|| FolderLock::take(folder)).transpose()?;
    Ok(spatfall_viz::render_with(folder, wanted)?)
}

/// Draws the results that have just been written.
pub fn after_simulating(folder: &Path, wanted: &Wanted) -> Result<(), Failure> {
    draw(folder, wanted).map(drop).map_err(|mut failure| {
        failure.text +=
            &format!("\n  the tables are complete; to draw again: spatfall render {}", typed(folder));
        failure.bad_input = false;
        failure
    })
}
