//! The work of an unfinished run, kept in `checkpoint/` until its results are in place.
//!
//! `run.bin` says which run it is. `replicate-N.bin` has how far a replicate has come, and its state
//! there. Its reports leave memory in blocks, as `replicate-N-K.bin`.

mod identity;
mod sealed;

use std::fs;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use spatfall_ecs_model::{Closing, Reports, Snapshot};

pub(crate) use identity::Identity;
pub use sealed::{decode, encode};

use super::{RunError, folder};
use sealed::Fault;

const FOLDER: &str = "checkpoint";
const HEAD: &str = "run.bin";
const NOTICE: &str = "UNFINISHED.txt";
const NOTICE_TEXT: &str = "A run into this folder is under way, or was stopped. Its work so far is in checkpoint/.\n\
    To finish it, give the same command with --resume.\n\
    Tables here are complete only if run.json is here too, and may be those of an earlier run.\n";

/// The months of reports in a block.
pub(super) const BLOCK_MONTHS: usize = 120;

/// How a replicate stands.
#[derive(Serialize, Deserialize)]
pub(super) enum Stage {
    Ongoing(Box<Snapshot>),
    Finished(Closing),
}

/// The saved work of one run.
pub(super) struct Checkpoint {
    out: PathBuf,
    /// As it was when the run began.
    pub identity: Identity,
    fingerprint: String,
    /// How many report dates the run has.
    dates: usize,
}

fn state_name(number: u32) -> String {
    format!("replicate-{number}.bin")
}

fn block_name(number: u32, block: usize) -> String {
    format!("replicate-{number}-{block}.bin")
}

fn refusal(path: &Path, fault: Fault, help: &str) -> RunError {
    let file = path.display();
    match fault {
        Fault::Damaged => {
            RunError::refused(format!("the checkpoint {file} is damaged, or is not of this run"), help)
        }
        Fault::Unreadable(cause) => {
            RunError::refused(format!("the checkpoint {file} cannot be read: {cause}"), help)
        }
        Fault::Newer(format) => RunError::refused(
            format!(
                "the checkpoint {file} has format {format}, and this version reads up to {}",
                sealed::FORMAT
            ),
            "go on with the newer spatfall that wrote it, or start again with `--overwrite`",
        ),
    }
}

/// Whether a folder holds an unfinished run.
pub(super) fn is_in(out: &Path) -> bool {
    out.join(FOLDER).join(HEAD).exists()
}

/// Removes a folder's unfinished run.
pub(super) fn remove(out: &Path) -> Result<(), RunError> {
    let place = out.join(FOLDER);
    folder::remove(&place.join(HEAD))?;
    let is_ours = |name: &str| {
        name.rsplit_once('.').is_some_and(|(stem, ending)| {
            (stem == "run" || stem.starts_with("replicate-")) && ["bin", sealed::UNFINISHED].contains(&ending)
        })
    };
    folder::files_in(&place, is_ours).iter().try_for_each(|path| folder::remove(path))?;
    // The folder stays if the user has put anything else in it.
    let _ = fs::remove_dir(&place);
    folder::remove(&out.join(NOTICE))
}

impl Checkpoint {
    fn new(out: &Path, identity: Identity, dates: usize) -> Self {
        Self { out: out.to_owned(), fingerprint: identity.fingerprint(), identity, dates }
    }

    /// The unfinished run that a folder holds.
    pub fn open(out: &Path, dates: usize) -> Result<Self, RunError> {
        let path = out.join(FOLDER).join(HEAD);
        let identity = sealed::read(&path, HEAD)
            .map_err(|fault| refusal(&path, fault, "start again with `--overwrite`"))?;
        Ok(Self::new(out, identity, dates))
    }

    /// Begins a run, in place of any that is unfinished.
    pub fn start(out: &Path, identity: Identity, dates: usize) -> Result<Self, RunError> {
        remove(out)?;
        folder::create(&out.join(FOLDER))?;
        let (notice, head) = (out.join(NOTICE), out.join(FOLDER).join(HEAD));
        fs::write(&notice, NOTICE_TEXT).map_err(|error| RunError::file(&notice, error))?;
        sealed::write(&head, HEAD, &identity).map_err(|error| RunError::file(&head, error))?;
        Ok(Self::new(out, identity, dates))
    }

    /// How many blocks of reports are full when this many dates have been reached.
    pub fn blocks(&self, reached: usize) -> usize {
        let months = reached.saturating_sub(1);
        if reached == self.dates { months.div_ceil(BLOCK_MONTHS) } else { months / BLOCK_MONTHS }
    }

    /// How many report dates a replicate has reached, once every file of it is found sound.
    pub fn reached(&self, number: u32) -> Result<usize, RunError> {
        if !self.path(&state_name(number)).exists() {
            return Ok(0);
        }
        let reached = self.read(number, &state_name(number))?;
        (1..=self.blocks(reached))
            .try_for_each(|block| self.read::<()>(number, &block_name(number, block)))?;
        Ok(reached)
    }

    pub fn save_stage(&self, number: u32, reached: usize, stage: &Stage) -> Result<(), RunError> {
        self.write(&state_name(number), &(reached, stage))
    }

    pub fn stage(&self, number: u32) -> Result<Stage, RunError> {
        self.read::<(usize, Stage)>(number, &state_name(number)).map(|(_, stage)| stage)
    }

    pub fn save_block(&self, number: u32, reports: &Reports) -> Result<(), RunError> {
        self.write(&block_name(number, self.blocks(reports.places().end)), reports)
    }

    /// One of a replicate's blocks of reports, counted from 1.
    pub fn block(&self, number: u32, block: usize) -> Result<Reports, RunError> {
        self.read(number, &block_name(number, block))
    }

    /// The error for a replicate whose saved state does not fit.
    pub fn misfit(&self, number: u32) -> RunError {
        self.refusal(number, &state_name(number), Fault::Damaged)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.out.join(FOLDER).join(name)
    }

    fn label(&self, name: &str) -> String {
        format!("{} {name}", self.fingerprint)
    }

    fn write(&self, name: &str, content: &impl Serialize) -> Result<(), RunError> {
        let path = self.path(name);
        sealed::write(&path, &self.label(name), content).map_err(|error| RunError::file(&path, error))
    }

    fn read<T: DeserializeOwned>(&self, number: u32, name: &str) -> Result<T, RunError> {
        sealed::read(&self.path(name), &self.label(name)).map_err(|fault| self.refusal(number, name, fault))
    }

    fn refusal(&self, number: u32, name: &str, fault: Fault) -> RunError {
        let state = self.path(&state_name(number));
        let help = format!(
            "delete {}; `--resume` then simulates that replicate again, and keeps the others",
            state.display()
        );
        refusal(&self.path(name), fault, &help)
    }
}
