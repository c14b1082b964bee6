//! A scenario as written: a tree of TOML values, each of which remembers its file and line.
//!
//! Serde would lose the places when one file extends another, so sections are read from this tree.

mod extends;
mod overrides;
mod parse;
mod saving;
mod source;
mod table;
mod values;

pub(crate) use extends::Document;
pub use saving::Saved;
pub(crate) use source::{Source, Spot};
pub(crate) use table::Table;
pub(crate) use values::Measure;

use crate::InputError;

/// A value and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub value: Value,
    pub spot: Spot,
    /// Its dotted key from the top of the scenario, as `--set` takes it.
    pub key: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Text(String),
    Integer(i128),
    Float(f64),
    Boolean(bool),
    Datetime(toml::value::Datetime),
    List(Vec<Node>),
    Table(Vec<Entry>),
}

/// A key of a table, and its value.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub name: String,
    /// Where the key was written.
    pub spot: Spot,
    pub node: Node,
}

impl Node {
    fn new(value: Value, spot: Spot) -> Self {
        Self { value, spot, key: String::new() }
    }

    /// An error that points at this value.
    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> InputError {
        self.spot.error(message, help)
    }

    /// Lays `later` over this value: tables merge, and anything else is replaced.
    fn merge(&mut self, later: Node) {
        match (&mut self.value, later.value) {
            (Value::Table(entries), Value::Table(more)) => {
                more.into_iter().for_each(|entry| insert(entries, entry));
            }
            (value, replacement) => *value = replacement,
        }
        self.spot = later.spot;
    }

    /// Gives this value and all below it their dotted keys.
    fn label(&mut self, key: String) {
        let below = |name: &str| match key.as_str() {
            "" => name.to_owned(),
            key => format!("{key}.{name}"),
        };
        match &mut self.value {
            Value::List(items) => {
                for (index, item) in items.iter_mut().enumerate() {
                    item.label(below(&index.to_string()));
                }
            }
            Value::Table(entries) => {
                for entry in entries {
                    entry.node.label(below(&entry.name));
                }
            }
            _ => {}
        }
        self.key = key;
    }

    /// The same tree without its places; dates become text.
    pub fn to_json(&self) -> serde_json::Value {
        match &self.value {
            Value::Text(text) => text.as_str().into(),
            Value::Integer(number) => serde_json::Number::from_i128(*number).into(),
            Value::Float(number) => (*number).into(),
            Value::Boolean(flag) => (*flag).into(),
            Value::Datetime(time) => time.to_string().into(),
            Value::List(items) => items.iter().map(Node::to_json).collect(),
            Value::Table(entries) => {
                entries.iter().map(|entry| (entry.name.clone(), entry.node.to_json())).collect()
            }
        }
    }
}

/// Adds an entry to a table, over any of the same name.
fn insert(entries: &mut Vec<Entry>, entry: Entry) {
    let Some(earlier) = entries.iter_mut().find(|e| e.name == entry.name) else {
        return entries.push(entry);
    };
    // An outline is one shape: a box laid over a round patch would be neither.
    if entry.name == "outline" {
        *earlier = entry;
    } else {
        earlier.spot = entry.spot;
        earlier.node.merge(entry.node);
    }
}
