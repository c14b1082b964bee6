//! The text of a scenario file, and places in it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{InputError, Location};

/// A scenario file, a species file or one override.
#[derive(Debug)]
pub(crate) struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// The folder that its relative paths start from.
    pub folder: PathBuf,
    /// The root of the mirror that its paths lead into, if it is another machine's.
    pub mirror: Option<PathBuf>,
    /// 0 for an override, 1 for the scenario, 2 for the one that it extends, and so on.
    pub generation: usize,
    /// Whether it is not valid Unicode, so that its accented letters are a guess.
    pub is_guessed: bool,
}

impl Source {
    /// Reads a TOML file as editors save it: UTF-8, UTF-16 or Windows-1252, with any line ends.
    pub fn read(name: String, path: &Path, generation: usize) -> Result<Self, InputError> {
        const LARGEST_BYTES: u64 = 16 << 20;
        let mut bytes = Vec::new();
        File::open(path).and_then(|file| file.take(LARGEST_BYTES + 1).read_to_end(&mut bytes)).map_err(
            |error| {
                InputError::new(format!("{name} cannot be read: {error}"), "check its path and permissions")
            },
        )?;
        let encoding = match (Encoding::for_bom(&bytes), &bytes[..]) {
            (Some((marked, _)), _) => marked,
            (None, [1..=127, 0, ..]) => UTF_16LE,
            (None, [0, 1..=127, ..]) => UTF_16BE,
            (None, _) if str::from_utf8(&bytes).is_ok() => UTF_8,
            (None, _) => WINDOWS_1252,
        };
        let (text, _, is_damaged) = encoding.decode(&bytes);
        // DOS tools end a file with Ctrl-Z.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        if bytes.len() as u64 > LARGEST_BYTES || text.contains('\0') {
            return Err(InputError::new(
                format!("{name} is not a TOML file"),
                "`spatfall new DIR` writes a scenario to start from, and `spatfall inspect FILE` reads a data file",
            ));
        }
        Ok(Self {
            name,
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
            folder: path.parent().unwrap_or(Path::new("")).to_owned(),
            mirror: None,
            generation,
            is_guessed: is_damaged || encoding == WINDOWS_1252,
        })
    }

    /// Where a path that is written in it leads.
    pub fn locate(&self, written: impl AsRef<Path>) -> PathBuf {
        crate::parcel::locate(self.mirror.as_deref(), &self.folder, written.as_ref())
    }

    /// The warning for a file whose accented letters are a guess, with the first line that has one.
    pub fn encoding_warning(&self) -> Option<String> {
        let mut lines = self.text.lines().zip(1..).filter(|_| self.is_guessed);
        let (text, line) = lines.find(|(text, _)| !text.is_ascii() && !text.trim_start().starts_with('#'))?;
        Some(format!(
            "{}:{line} is not UTF-8, and was read as `{}`; if that is wrong, save it as UTF-8",
            self.name,
            text.trim()
        ))
    }
}

/// The start of something written in a source.
#[derive(Clone, Debug)]
pub(crate) struct Spot {
    pub source: Arc<Source>,
    /// In bytes.
    pub offset: usize,
}

impl Spot {
    pub fn new(source: &Arc<Source>, offset: usize) -> Self {
        Self { source: Arc::clone(source), offset }
    }

    /// Whether this was written over `other`: by an override, or by a file that extends its file.
    pub fn overrules(&self, other: &Spot) -> bool {
        self.source.generation < other.source.generation
    }

    pub fn location(&self) -> Location {
        let text = &self.source.text;
        // A parser that runs out of text points past the last line that has any.
        let offset = text.floor_char_boundary(self.offset.min(text.trim_end().len()));
        let (before, _) = text.split_at(offset);
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Location {
            file: self.source.name.clone(),
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            text: text[line_start..].lines().next().unwrap_or("").to_owned(),
        }
    }

    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> InputError {
        let mut help = help.into();
        if self.source.generation > 1 {
            help += "; this is inherited through `extends`, so a key or a list of your own replaces it";
        }
        InputError::new(message, help).at(self.location())
    }

    /// The file and line, for a message that has another place of its own.
    pub fn file_and_line(&self) -> String {
        let Location { file, line, .. } = self.location();
        format!("{file}:{line}")
    }
}
