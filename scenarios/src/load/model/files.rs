//! The files of an ocean model, and what the scenario states about them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::Timestamp;
use spatfall_formats::ocean::{Model, Options};

use crate::InputError;
use crate::document::{Node, Table};
use crate::load::Log;
use crate::load::need::midnight;

/// Indexes the files that `node` names, which are read as the keys of `table` say.
pub(in crate::load) fn open(
    node: &Node,
    table: Option<Table>,
    log: &mut Log,
) -> Result<Arc<Model>, InputError> {
    let options = table.map_or_else(|| Ok(Options::default()), options)?;
    let (mut paths, mut seen) = (Vec::new(), BTreeSet::new());
    for entry in node.one_or_more() {
        paths.extend(matches(entry, log)?.into_iter().filter(|path| seen.insert(path.clone())));
    }
    if paths.is_empty() {
        return Err(node.mismatch("at least one file", "write its path in quotes; * stands for any letters"));
    }
    let model =
        Model::open(paths, options).map_err(|error| InputError::from(error).at(node.spot.location()))?;
    model.notes.iter().for_each(|note| log.note(format!("the model: {note}")));
    model.warnings.iter().for_each(|warning| log.warn(node, warning));
    Ok(Arc::new(model))
}

/// The files that a path with wildcards stands for, recorded among the inputs.
fn matches(node: &Node, log: &mut Log) -> Result<Vec<PathBuf>, InputError> {
    let (path, written, folder) = (node.path()?, node.text()?, &node.spot.source.folder);
    if path.is_dir() {
        let help = format!("name its files, as in \"{}/*.nc\"", written.trim_end_matches('/'));
        return Err(node.error(format!("{} is a folder", path.display()), help));
    }
    if written.contains("://") {
        return Err(
            node.error("an ocean model is read only from files", "download the part over the bay first")
        );
    }
    if path.exists() || !written.contains(['*', '?', '[']) {
        return Ok(vec![log.file(node)?]);
    }
    // In a mirror, a full path starts from the mirror's root.
    let (start, rest) = match &node.spot.source.mirror {
        Some(root) if written.starts_with('/') => (root, &written[1..]),
        _ => (folder, written),
    };
    let pattern = Path::new(&glob::Pattern::escape(&start.to_string_lossy())).join(rest.replace('\\', "/"));
    let unusable = |cause: &dyn std::fmt::Display| {
        node.error(
            format!("\"{written}\" cannot be searched for: {cause}"),
            "* stands for any letters, and ? for one",
        )
    };
    // Some systems keep a hidden companion beside each file.
    let visible = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let found = glob::glob_with(&pattern.to_string_lossy(), visible).map_err(|cause| unusable(&cause))?;
    let mut paths = found.collect::<Result<Vec<_>, _>>().map_err(|cause| unusable(&cause))?;
    paths.retain(|path| path.is_file());
    if paths.is_empty() {
        let help = format!("check the path; it starts from the folder of {}", node.spot.source.name);
        return Err(node.error(format!("no file matches {}", path.display()), help));
    }
    for path in &paths {
        log.found(node, &path.strip_prefix(folder).unwrap_or(path).to_string_lossy(), path)?;
    }
    Ok(paths)
}

fn options(table: Table) -> Result<Options, InputError> {
    let by_key = |name: &str, keys: &[&str]| {
        let entries =
            table.read(name, |node| node.table(keys))?.map_or(&[][..], |given| given.node.entries());
        let texts = entries.iter().map(|entry| Ok((entry.name.clone(), entry.node.text()?.to_owned())));
        texts.collect::<Result<BTreeMap<_, _>, InputError>>()
    };
    let code = |text: String| if text.parse::<u32>().is_ok() { format!("EPSG:{text}") } else { text };
    Ok(Options {
        variables: by_key("variables", &Options::KEYS)?,
        units: by_key(
            "units",
            &Options::KEYS.into_iter().take_while(|key| *key != "wet").collect::<Vec<_>>(),
        )?,
        crs: table.read("crs", Node::code)?.map(code),
        epoch: table.read("epoch", epoch)?,
    })
}

fn epoch(node: &Node) -> Result<i64, InputError> {
    let instant = node.as_time().and_then(|written| written.parse::<Timestamp>().ok());
    node.as_date().map(midnight).or(instant.map(Timestamp::as_second)).ok_or_else(|| {
        node.mismatch("a date or a time", "write a date, or a time with its zone, as in 2020-01-01T06:00:00Z")
    })
}
