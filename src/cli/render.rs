//! `spatfall render`: the pictures of a result folder, without simulating.

use std::path::{Path, PathBuf};

use clap::Args;
use spatfall_scenarios::FolderLock;

use super::figures::typed;
use super::{Console, Failure};

#[derive(Args)]
pub struct Render {
    /// The folder of a finished run, drift or assessment
    results: PathBuf,
}

impl Render {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let files = draw(&self.results)?;
        let paths: Vec<String> = files.iter().map(|file| file.display().to_string()).collect();
        let stems = files.iter().map(|file| file.file_stem().unwrap_or_default().to_string_lossy());
        console.answer(&format!("Wrote {}", paths.join(", ")), &stems.zip(paths.iter().cloned()).collect())
    }
}

fn draw(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let _lock = folder.is_dir().then(|| FolderLock::take(folder)).transpose()?;
    Ok(crate::render(folder)?)
}

/// Draws the results that have just been written.
pub fn after_simulating(folder: &Path) -> Result<(), Failure> {
    draw(folder).map(drop).map_err(|mut failure| {
        failure.text +=
            &format!("\n  the tables are complete; to draw again: spatfall render {}", typed(folder));
        failure.bad_input = false;
        failure
    })
}
