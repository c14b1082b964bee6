//! `--set dotted.key=VALUE`: one value changed from the command line.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Entry, Node, Source, Spot, Value, parse};
use crate::{InputError, Mirror};

/// A value and the key that it is to be put under.
pub(super) struct Override {
    key: Vec<String>,
    spot: Spot,
    value: Node,
}

impl Override {
    pub fn parse(text: &str, mirror: Option<&Mirror>) -> Result<Self, InputError> {
        const DEEPEST: usize = 16;
        let source = Arc::new(Source {
            name: "--set".to_owned(),
            text: text.to_owned(),
            folder: mirror.map_or_else(PathBuf::new, |mirror| mirror.folders()[1].to_owned()),
            mirror: mirror.map(|mirror| mirror.folders()[0].to_owned()),
            generation: 0,
            is_guessed: false,
        });
        let spot = Spot::new(&source, 0);
        let malformed = || {
            spot.error(
                "an override is a dotted key, an equals sign and a value",
                "write it as --set bay.cell=\"100 m\" or --set plan.0.plant.0.material=shell",
            )
        };
        let (dotted, _) = text.split_once('=').ok_or_else(malformed)?;
        let key: Vec<String> = dotted.split('.').map(|s| s.trim().to_owned()).collect();
        if key.len() > DEEPEST || key.iter().any(String::is_empty) {
            return Err(malformed());
        }
        let value = parse::value_or_text(&source, dotted.len() + 1)?;
        Ok(Self { key, spot, value })
    }

    /// Whether it changes what the scenario extends, and so must come before the rest.
    pub fn changes_parent(&self) -> bool {
        self.key == ["extends"]
    }

    pub fn apply(self, root: &mut Node) -> Result<(), InputError> {
        let mut node = root;
        for depth in 0..self.key.len() {
            node = self.descend(node, depth)?;
            // A shape is refused as a whole, and its line in the file would show the old figures.
            if ["where", "outline"].contains(&self.key[depth].as_str()) {
                node.spot = self.spot.clone();
            }
        }
        *node = self.value;
        Ok(())
    }

    /// The value under one more part of the key; a table gains the key if it lacks it.
    fn descend<'a>(&self, node: &'a mut Node, depth: usize) -> Result<&'a mut Node, InputError> {
        let name = &self.key[depth];
        let above = self.key[..depth].join(".");
        let no_entry = |count: usize| {
            self.spot.error(
                format!("`{above}` has no entry `{name}`"),
                match count {
                    0 => format!("it is empty; set the whole list, as in {above}=[...]"),
                    _ => format!("count its entries from 0 to {}", count - 1),
                },
            )
        };
        match &mut node.value {
            Value::Table(entries) => {
                let found = entries.iter().position(|entry| entry.name == *name);
                if found.is_none() && name.parse::<usize>().is_ok() {
                    return Err(no_entry(0));
                }
                let index = found.unwrap_or_else(|| {
                    entries.push(Entry {
                        name: name.clone(),
                        spot: self.spot.clone(),
                        node: Node::new(Value::Table(Vec::new()), self.spot.clone()),
                    });
                    entries.len() - 1
                });
                Ok(&mut entries[index].node)
            }
            Value::List(items) => {
                let count = items.len();
                let index = name.parse::<usize>().ok();
                index.and_then(|index| items.get_mut(index)).ok_or_else(|| no_entry(count))
            }
            _ => Err(self.spot.error(
                format!("`{above}` is a single value, with no `{name}` inside it"),
                format!("set the whole of it, as in {above}=VALUE"),
            )),
        }
    }
}
