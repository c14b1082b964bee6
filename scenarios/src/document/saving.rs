//! A merged scenario, written out again as one file that may lie in another folder.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{self, Path, PathBuf};

use super::{Document, Entry, Node, Value};

/// Keys whose text is a label, even if a file has the same name.
const LABELS: [&str; 5] = ["name", "zone", "plan", "area", "select"];

/// A scenario as one file.
#[derive(Debug, Default)]
pub struct Saved {
    /// The TOML.
    pub text: String,
    /// The bundled examples' files that it names, by their paths from its folder.
    pub companions: BTreeMap<String, Vec<u8>>,
}

/// Other text for some of a value's own.
type Rewrite<'a> = &'a dyn Fn(&Node) -> Option<String>;

impl Document {
    /// The whole scenario, with its paths starting from `folder`.
    pub fn saved(&self, folder: &Path) -> Saved {
        let (folder, companions) = (real(folder), RefCell::new(BTreeMap::new()));
        let moved = |node: &Node| {
            let path = node.file()?;
            if !self.is_bundled(&path) {
                return Some(path_from(&folder, &real(&path)));
            }
            let name = format!("inputs/{}", node.as_text()?);
            companions.borrow_mut().insert(name.clone(), fs::read(&path).ok()?);
            Some(name)
        };
        let line = |Entry { name, node, .. }: &Entry| {
            let value = match node.as_list().filter(|items| items.len() > 1 && are_tables(items)) {
                Some(items) => format!("[\n    {},\n]", joined(items, ",\n    ", &moved)),
                None => node.to_toml(&moved),
            };
            format!("{} = {value}\n", key(name))
        };
        let (sections, plain): (Vec<&Entry>, Vec<_>) =
            self.root.entries().iter().partition(|entry| are_tables(entry.node.one_or_more()));
        let mut text: String = plain.into_iter().map(line).collect();
        for Entry { name, node, .. } in sections {
            let heading =
                if node.is_table() { format!("[{}]", key(name)) } else { format!("[[{}]]", key(name)) };
            for table in node.one_or_more() {
                text += &format!("\n{heading}\n");
                text.extend(table.entries().iter().map(line));
            }
        }
        Saved { text, companions: companions.into_inner() }
    }
}

impl Node {
    /// This value as TOML.
    pub fn to_toml(&self, rewrite: Rewrite) -> String {
        match &self.value {
            Value::Text(text) => toml::Value::from(rewrite(self).as_deref().unwrap_or(text)).to_string(),
            Value::Float(number) => toml::Value::from(*number).to_string(),
            Value::List(items) => format!("[{}]", joined(items, ", ", rewrite)),
            Value::Table(entries) => {
                let pair = |entry: &Entry| format!("{} = {}", key(&entry.name), entry.node.to_toml(rewrite));
                format!("{{ {} }}", entries.iter().map(pair).collect::<Vec<_>>().join(", "))
            }
            _ => self.shown(),
        }
    }

    /// The path from the working folder to the file that this text names, if it names one.
    pub fn full_path(&self) -> Option<String> {
        self.file().map(|path| path.to_string_lossy().into_owned())
    }

    /// The file, or the ocean model's files, that this text names.
    fn file(&self) -> Option<PathBuf> {
        let is_label = self.key.rsplit('.').next().is_some_and(|last| LABELS.contains(&last));
        let is_pattern = self.key.starts_with("water.model") && self.as_text()?.contains(['*', '?', '[']);
        self.path().ok().filter(|path| !is_label && (is_pattern || path.is_file()))
    }
}

fn joined(items: &[Node], between: &str, rewrite: Rewrite) -> String {
    items.iter().map(|item| item.to_toml(rewrite)).collect::<Vec<_>>().join(between)
}

fn are_tables(items: &[Node]) -> bool {
    !items.is_empty() && items.iter().all(Node::is_table)
}

fn key(name: &str) -> String {
    let is_bare = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if is_bare { name.to_owned() } else { serde_json::Value::from(name).to_string() }
}

/// A path from the root, through no links as far as it exists.
fn real(path: &Path) -> PathBuf {
    let path = path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let mut folders = path.ancestors().filter(|folder| folder.is_dir());
    let found =
        folders.find_map(|folder| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?)));
    found.unwrap_or(path)
}

/// The way from a folder to a file; or its full path, if they share no more than the root.
fn path_from(folder: &Path, file: &Path) -> String {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared < 2 {
        return file.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = file.iter().skip(shared).map(|name| name.to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}
