//! Tables whose keys are all known.

use super::{Entry, Node, Value};
use crate::InputError;
use crate::error::suggest;

/// A table that has been checked for unknown keys.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    pub node: &'a Node,
    entries: &'a [Entry],
}

impl Node {
    /// This value as a table that may hold only the `known` keys.
    pub fn table(&self, known: &[&str]) -> Result<Table<'_>, InputError> {
        let Value::Table(entries) = &self.value else {
            return Err(self.mismatch("a table", &format!("its keys are {}", known.join(", "))));
        };
        match entries.iter().find(|e| !known.contains(&e.name.as_str())) {
            Some(unknown) => Err(unknown.spot.error(
                format!("unknown key `{}`{}", unknown.name, self.within()),
                misplaced(&unknown.name, self).unwrap_or_else(|| suggest(&unknown.name, known)),
            )),
            None => Ok(Table { node: self, entries }),
        }
    }

    /// The entries of a table whose keys are not known beforehand; none if it is not a table.
    pub fn entries(&self) -> &[Entry] {
        match &self.value {
            Value::Table(entries) => entries,
            _ => &[],
        }
    }

    /// The entry called `name`, if this is a table that has one.
    pub fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries().iter().find(|entry| entry.name == name)
    }

    fn within(&self) -> String {
        match self.key.as_str() {
            "" => String::new(),
            key => format!(" in `{key}`"),
        }
    }
}

/// TOML puts a key added at the foot of a file into the last table, which is seldom meant.
fn misplaced(name: &str, table: &Node) -> Option<String> {
    const TOP: [&str; 10] = [
        "format",
        "extends",
        "start",
        "end",
        "seed",
        "replicates",
        "species",
        "plausible",
        "agents",
        "larvae",
    ];
    (!table.key.is_empty() && TOP.contains(&name))
        .then(|| format!("the scenario's `{name}` goes at the top, above the first [table]"))
}

impl<'a> Table<'a> {
    pub fn get(&self, name: &str) -> Option<&'a Node> {
        let entry = self.entries.iter().find(|entry| entry.name == name)?;
        Some(&entry.node)
    }

    /// A value that must be there; `example` shows how to write it.
    pub fn need(&self, name: &str, example: &str) -> Result<&'a Node, InputError> {
        self.get(name).ok_or_else(|| {
            self.node.error(
                format!("`{name}` is missing{}", self.node.within()),
                format!("add it, as in {example}"),
            )
        })
    }

    /// Reads a value if it is there.
    pub fn read<T>(
        &self,
        name: &str,
        reader: impl FnOnce(&'a Node) -> Result<T, InputError>,
    ) -> Result<Option<T>, InputError> {
        self.get(name).map(reader).transpose()
    }

    /// Refuses two keys that say the same thing in different ways.
    pub fn at_most_one_of(&self, first: &str, second: &str) -> Result<(), InputError> {
        match self.get(first).and(self.get(second)) {
            Some(node) => Err(node.error(
                format!("`{first}` and `{second}` are both given{}", self.node.within()),
                "remove one of them",
            )),
            None => Ok(()),
        }
    }

    /// The entries of a list that may be absent, or may be a single value.
    pub fn each(&self, name: &str) -> &'a [Node] {
        self.get(name).map_or(&[], Node::one_or_more)
    }
}
