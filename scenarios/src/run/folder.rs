//! The result folder: nothing in it is replaced unasked, and only a run's own files ever are.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::checkpoint::{self, Checkpoint, Identity};
use super::{FolderLock, RunError, RunOptions, maps, record};

/// The files of a run or a drift, the pictures included. `run.json` marks a finished run, so it goes first.
const FILES: [&str; 24] = [
    "run.json",
    "timeseries.csv",
    "summary.csv",
    "sizes.csv",
    "ledger.csv",
    "fleet.csv",
    "actions.csv",
    "quotas.csv",
    "success.csv",
    "effort.png",
    "services.csv",
    "connectivity.csv",
    "parameters.csv",
    "maps.nc",
    "areas.geojson",
    "report.html",
    "scenes.jsonl",
    "map.png",
    "particles.csv",
    "fates.csv",
    "edges.csv",
    "units.csv",
    "tracks.nc",
    "settlement.png",
];

/// The animations. Each may be a file of any of these kinds, or a folder of numbered frames.
const FILMS: [&str; 3] = ["animation", "bay", "reef"];
const FILM_KINDS: [&str; 3] = ["gif", "apng", "mp4"];

const ELSEWHERE: &str = "give another folder with `--out`, or replace them with `--overwrite`";

/// Where new results are written, so that the earlier ones stay until they are whole.
const DRAFTS: &str = ".spatfall-drafts";

/// A result folder that this process alone may write to.
pub(super) struct Claim<'a> {
    options: &'a RunOptions,
    _lock: FolderLock,
}

impl<'a> Claim<'a> {
    pub fn new(options: &'a RunOptions) -> Result<Self, RunError> {
        create(&options.out)?;
        Ok(Self { options, _lock: FolderLock::take(&options.out)? })
    }

    fn refusal(&self, what: &str, help: &str) -> RunError {
        RunError::refused(format!("{} {what}", self.options.out.display()), help)
    }

    /// Checks that a run may use the folder, and opens its checkpoint there.
    pub fn for_run(&self, identity: Identity, dates: usize) -> Result<Checkpoint, RunError> {
        let RunOptions { out, overwrite, resume, .. } = self.options;
        if checkpoint::is_in(out) {
            let unfinished = Checkpoint::open(out, dates).and_then(|earlier| match identity.change_since(&earlier.identity) {
                None if *resume => Ok(earlier),
                None => Err(self.refusal("holds an unfinished run", "go on with `--resume`, or start again with `--overwrite`")),
                Some(change) => Err(self.refusal(
                    &format!("holds an unfinished run, and {change}"),
                    "go on with its own inputs and `--resume`, start again with `--overwrite`, or give another `--out`",
                )),
            });
            if unfinished.is_ok() || !overwrite {
                return unfinished;
            }
        } else if !overwrite && !results(out).is_empty() {
            // Simulating the same run again gives the same files, so that loses nothing.
            if !resume {
                return Err(self.refusal("already holds results", ELSEWHERE));
            } else if record::stored_fingerprint(out) != Some(identity.fingerprint()) {
                return Err(
                    self.refusal("holds results of another scenario, or of another version", ELSEWHERE)
                );
            }
        }
        Checkpoint::start(out, identity, dates)
    }

    /// Checks that a drift may use the folder.
    pub fn for_drift(self) -> Result<Self, RunError> {
        let RunOptions { out, overwrite, .. } = self.options;
        match *overwrite || (results(out).is_empty() && !checkpoint::is_in(out)) {
            true => Ok(self),
            false => Err(self.refusal("already holds results", ELSEWHERE)),
        }
    }

    /// An empty folder for the new results.
    pub fn drafts(&self) -> Result<PathBuf, RunError> {
        let drafts = self.options.out.join(DRAFTS);
        let _ = fs::remove_dir_all(&drafts);
        fs::create_dir(&drafts).map_err(|error| RunError::file(&drafts, error))?;
        Ok(drafts)
    }

    /// Puts the drafts in place of any earlier results, with `run.json` last, and then drops the checkpoint.
    pub fn publish(self) -> Result<(), RunError> {
        let out = &self.options.out;
        let drafts = out.join(DRAFTS);
        let files = results(&drafts);
        for file in &files {
            let stored = File::options().write(true).open(file).and_then(|file| file.sync_all());
            stored.map_err(|error| RunError::file(file, error))?;
        }
        create(&out.join(maps::FOLDER))?;
        results(out).iter().try_for_each(|path| remove(path))?;
        for file in files.iter().rev() {
            let place = out.join(file.strip_prefix(&drafts).unwrap_or(file));
            fs::rename(file, &place).map_err(|error| RunError::file(&place, error))?;
        }
        checkpoint::remove(out)
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.options.out.join(DRAFTS));
    }
}

pub(super) fn create(folder: &Path) -> Result<(), RunError> {
    // Its tables would be left among the new ones.
    if folder.join("assessment.json").exists() {
        let message = format!("{} holds an assessment or an evaluation", folder.display());
        return Err(RunError::refused(message, "give another folder with `--out`"));
    }
    if let Some(file) = folder.ancestors().find(|path| path.exists() && !path.is_dir()) {
        return Err(RunError::refused(
            format!("{} is not a folder", file.display()),
            "give a folder with `--out`",
        ));
    }
    fs::create_dir_all(folder).map_err(|error| RunError::file(folder, error))
}

pub(super) fn remove(path: &Path) -> Result<(), RunError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(RunError::file(path, error)),
        _ => Ok(()),
    }
}

/// The files in a folder whose names pass a test.
pub(super) fn files_in(folder: &Path, wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter(|entry| entry.file_name().to_str().is_some_and(&wanted))
        .map(|entry| entry.path())
        .collect()
}

fn results(out: &Path) -> Vec<PathBuf> {
    let films = FILMS.iter().flat_map(|film| FILM_KINDS.map(|kind| out.join(format!("{film}.{kind}"))));
    let files =
        FILES.iter().map(|name| out.join(name)).chain(films).filter(|path| path.symlink_metadata().is_ok());
    let is_frame = |name: &str| {
        name.strip_suffix(".png").is_some_and(|stem| stem.len() == 5 && stem.parse::<u32>().is_ok())
    };
    let frames = FILMS.iter().flat_map(|film| files_in(&out.join("frames").join(film), is_frame));
    files.chain(frames).chain(files_in(&out.join(maps::FOLDER), maps::is_final_map)).collect()
}
