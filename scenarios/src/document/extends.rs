//! A scenario file laid over the files that it extends, with the overrides on top.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::overrides::Override;
use super::{Node, Source, Value, parse};
use crate::error::nearest;
use crate::examples::{Example, SCENARIO_FILE, Unpacked};
use crate::parcel::locate;
use crate::{InputError, Mirror, Recipe};

/// The newest scenario format that this version reads.
const FORMAT: i128 = 1;
/// The most files that one scenario may build on.
const MOST_PARENTS: usize = 32;

/// One scenario, merged from all its sources.
pub(crate) struct Document {
    pub root: Node,
    /// The name to use if the scenario gives none.
    pub default_name: String,
    /// Each scenario file that was read, as it was named and where it lies.
    pub files: Vec<(String, PathBuf)>,
    pub warnings: Vec<String>,
    /// The bundled examples in use, whose files last as long as the document does.
    unpacked: Vec<Unpacked>,
}

/// The files met so far on the way up through `extends`.
#[derive(Default)]
struct Chain {
    mirror: Option<PathBuf>,
    /// What tells each from the others, however its path is spelt.
    identities: Vec<PathBuf>,
    files: Vec<(String, PathBuf)>,
    warnings: Vec<String>,
    unpacked: Vec<Unpacked>,
}

impl Document {
    /// Reads a file or bundled example, all that it extends, and `dotted.key=VALUE` overrides.
    pub fn read(
        Recipe { scenario, overrides, .. }: &Recipe,
        mirror: Option<&Mirror>,
    ) -> Result<Self, InputError> {
        let overrides: Result<Vec<_>, _> = overrides.iter().map(|o| Override::parse(o, mirror)).collect();
        let (first, last): (Vec<_>, Vec<_>) = overrides?.into_iter().partition(Override::changes_parent);

        let folders = mirror.map(Mirror::folders);
        let mut chain = Chain { mirror: folders.map(|[root, _]| root.to_owned()), ..Chain::default() };
        let path =
            folders.map_or_else(|| scenario.clone(), |[root, home]| locate(Some(root), home, scenario));
        let mut root = chain.open(&scenario.to_string_lossy(), &path, None)?;
        first.into_iter().try_for_each(|set| set.apply(&mut root))?;
        while let Some(named) = take_extends(&mut root) {
            if chain.files.len() > MOST_PARENTS {
                let message =
                    format!("`extends` goes more than {MOST_PARENTS} files deep, which is the limit");
                return Err(named.error(message, "merge some of the files into one"));
            }
            let mut parent = chain.open(named.text()?, &named.path()?, Some(&named))?;
            parent.merge(root);
            root = parent;
        }
        last.into_iter().try_for_each(|set| set.apply(&mut root))?;
        root.label(String::new());
        check_format(&root)?;

        // The top file's own folder is no part of the scenario, and would differ between machines.
        let top = scenario.file_name().unwrap_or_default().to_string_lossy();
        chain.files[0].0 = top.to_string();
        Ok(Self {
            root,
            default_name: top.trim_end_matches(".toml").to_owned(),
            files: chain.files,
            warnings: chain.warnings,
            unpacked: chain.unpacked,
        })
    }

    /// Whether a file is one of a bundled example's.
    pub fn is_bundled(&self, path: &Path) -> bool {
        self.unpacked.iter().any(|example| path.parent() == example.scenario().parent())
    }

    /// A message with each unpacked example's passing folder replaced by the example's name.
    pub fn tidy(&self, message: &str) -> String {
        let tidy = |message: String, example: &Unpacked| example.tidy(&message);
        self.unpacked.iter().fold(message.to_owned(), tidy)
    }
}

impl Chain {
    /// Parses the example called `written`, or else the file at `path`.
    fn open(&mut self, written: &str, path: &Path, by: Option<&Node>) -> Result<Node, InputError> {
        let placed = |error: InputError| match by {
            Some(node) => error.at(node.spot.location()),
            None => error,
        };
        let (name, path, identity) = match Example::named(written).filter(|_| !path.is_file()) {
            Some(example) => {
                if by.is_none() && path.join(SCENARIO_FILE).is_file() {
                    self.warnings.push(format!(
                        "this is the bundled example `{written}`; for the one in the folder of that name, give {written}/{SCENARIO_FILE}"
                    ));
                }
                let unpacked = example.unpack().map_err(placed)?;
                let path = unpacked.scenario();
                let name = unpacked.tidy(&path.to_string_lossy());
                self.unpacked.push(unpacked);
                (name, path, PathBuf::from(written))
            }
            None => {
                let path = match path.is_dir() {
                    true => path.join(SCENARIO_FILE),
                    false => path.to_owned(),
                };
                let identity = path.canonicalize().map_err(|_| placed(missing(&path)))?;
                (path.display().to_string(), path, identity)
            }
        };
        if self.identities.contains(&identity) {
            return Err(placed(InputError::new(
                format!("`extends` goes round in a circle, back to {name}"),
                "remove `extends` from the file that the others build on",
            )));
        }
        self.identities.push(identity);
        let source = Source::read(name, &path, self.identities.len()).map_err(placed)?;
        let source = Arc::new(Source { mirror: self.mirror.clone(), ..source });
        self.warnings.extend(source.encoding_warning());
        self.files.push((written.to_owned(), path));
        let mut root = parse::file(&source)?;
        root.label(String::new());
        check_format(&root)?;
        Ok(root)
    }
}

fn missing(path: &Path) -> InputError {
    let examples: Vec<&str> = Example::ALL.iter().map(Example::name).collect();
    let help = match nearest(&path.file_name().unwrap_or_default().to_string_lossy(), &examples) {
        _ if path.with_extension("toml").is_file() => {
            format!("did you mean `{}`?", path.with_extension("toml").display())
        }
        Some(example) => format!("did you mean `{example}`?"),
        None => format!("check the path, or name an example: {}", examples.join(" or ")),
    };
    InputError::new(format!("there is no scenario file or bundled example {}", path.display()), help)
}

fn take_extends(root: &mut Node) -> Option<Node> {
    let Value::Table(entries) = &mut root.value else {
        return None;
    };
    let index = entries.iter().position(|entry| entry.name == "extends")?;
    let mut node = entries.remove(index).node;
    node.label("extends".to_owned());
    Some(node)
}

/// A newer file is refused before its keys are looked at, since they may mean something else.
fn check_format(root: &Node) -> Result<(), InputError> {
    let Some(format) = root.entry("format").map(|entry| &entry.node) else {
        return Ok(());
    };
    match format.value {
        Value::Integer(FORMAT) => Ok(()),
        Value::Integer(newer) if newer > FORMAT => Err(format.error(
            format!("this scenario is in format {newer}, and this version reads format {FORMAT}"),
            "install a newer spatfall",
        )),
        _ => Err(format.mismatch("a format's number", &format!("write format = {FORMAT}"))),
    }
}
