//! A scenario's files, packed for a machine that shares no disk with this one.
//!
//! They are unpacked under one folder at their full paths, so that paths from one to another still hold.

use std::collections::BTreeMap;
use std::fs;
use std::path::{self, Component, Path, PathBuf};

use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use crate::{RunError, decode, encode};

/// A parcel is held in memory, and sent as one message.
const MOST_BYTES: u64 = 1 << 30;
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Serialize, Deserialize)]
struct Contents {
    /// The sender's working folder.
    home: PathBuf,
    files: BTreeMap<PathBuf, Vec<u8>>,
}

/// The copies of another machine's files, which go when this does.
#[derive(Debug)]
pub struct Mirror {
    root: TempDir,
    home: PathBuf,
}

/// A path with no root, and no `..` that could lead out of the folder that it is joined to.
fn within(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => drop(plain.pop()),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
    }
    plain
}

/// Packs some files.
///
/// # Errors
/// If one cannot be read, or they come to more than a gigabyte.
pub fn pack(files: &[PathBuf]) -> Result<Vec<u8>, RunError> {
    let unread = |path: &Path, error| {
        RunError::other(format!("cannot read {}: {error}", path.display()), "check its permissions")
    };
    let place =
        |path: &Path| path::absolute(path).map(|path| within(&path)).map_err(|error| unread(path, error));
    let placed =
        files.iter().map(|path| Ok((place(path)?, path))).collect::<Result<BTreeMap<_, _>, RunError>>()?;
    let bytes: u64 = placed.values().filter_map(|path| path.metadata().ok()).map(|file| file.len()).sum();
    if bytes > MOST_BYTES {
        return Err(RunError::refused(
            format!(
                "the scenario's files come to {:.1} GB, and at most 1 GB is sent to workers",
                bytes as f64 / 1e9
            ),
            "cut them down to the bay and its dates, or run on one machine",
        ));
    }
    let read = |(place, path): (PathBuf, &PathBuf)| {
        Ok((place, fs::read(path).map_err(|error| unread(path, error))?))
    };
    let files = placed.into_iter().map(read).collect::<Result<_, RunError>>()?;
    // Every version begins a parcel with its own number on a line.
    Ok([format!("{VERSION}\n").into_bytes(), encode(&Contents { home: place(Path::new("."))?, files })]
        .concat())
}

impl Mirror {
    /// Unpacks what [`pack`] made into a temporary folder.
    ///
    /// # Errors
    /// If it is of another version, or cannot be written.
    pub fn unpack(parcel: &[u8]) -> Result<Self, RunError> {
        let contents = parcel.strip_prefix(format!("{VERSION}\n").as_bytes()).and_then(decode);
        let Contents { home, files } = contents.ok_or_else(|| {
            let message =
                format!("a worker has spatfall {VERSION}, and the work was sent by another version");
            RunError::other(message, "install the same version on every machine")
        })?;
        let unwritten = |error| {
            let message = format!("a worker cannot keep the scenario's files: {error}");
            RunError::other(message, "set its TMPDIR to a folder that has room")
        };
        let root = TempDir::with_prefix("spatfall-").map_err(unwritten)?;
        let home = root.path().join(within(&home));
        fs::create_dir_all(&home).map_err(unwritten)?;
        for (place, bytes) in files {
            let path = root.path().join(within(&place));
            fs::create_dir_all(path.parent().unwrap_or(&home))
                .and_then(|()| fs::write(&path, bytes))
                .map_err(unwritten)?;
        }
        Ok(Self { root, home })
    }

    /// The folder that stands for the sender's root, and that for its working folder.
    pub(crate) fn folders(&self) -> [&Path; 2] {
        [self.root.path(), &self.home]
    }
}

/// Where a path that is written in a file of `folder` leads, in the mirror at `root` if there is one.
pub(crate) fn locate(root: Option<&Path>, folder: &Path, written: &Path) -> PathBuf {
    match root.map(|root| (root, folder.strip_prefix(root))) {
        Some((root, Ok(folder))) => root.join(within(&folder.join(written))),
        _ => folder.join(written),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_of_any_form_lead_to_the_copies_and_none_leads_out() {
        let sender = tempfile::tempdir().unwrap();
        fs::create_dir(sender.path().join("empty")).unwrap();
        let file = sender.path().join("depths.csv");
        fs::write(&file, "2").unwrap();
        let mirror = Mirror::unpack(&pack(&[sender.path().join("empty/../depths.csv")]).unwrap()).unwrap();
        drop(sender);
        let [root, home] = mirror.folders();
        let copy = locate(Some(root), home, &file);
        assert_eq!(fs::read_to_string(&copy).unwrap(), "2");
        assert_eq!(locate(Some(root), copy.parent().unwrap(), "empty/../depths.csv".as_ref()), copy);
        assert_eq!(locate(Some(root), home, ("../".repeat(99) + "x").as_ref()), root.join("x"));
        assert!(Mirror::unpack(b"0.0.0\n").unwrap_err().help().contains("same version"));
    }
}
