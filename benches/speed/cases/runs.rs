//! Whole runs of the built-in example, tables only.

use spatfall_scenarios::{RunOptions, load, run};

use super::Result;

/// Loads it with some settings, and runs it into a temporary folder.
pub fn example(settings: &[&str]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    run(&load("apalachicola", settings)?, &RunOptions::new(folder.path()), &|_, _| {})?;
    Ok(())
}
