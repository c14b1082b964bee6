//! Reading species files.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::de::{DeTable, DeValue, ValueDeserializer};
use toml::{Spanned, Value};

use super::{Declaration, ParameterError, Preset, Status};

const EXAMPLE: &str = "write growth.intake = 1.1, or growth.intake = { value = 1.1, status = \"calibrated\", source = \"...\" }";

/// A new value, with where it comes from.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Change {
    value: Value,
    status: Option<Status>,
    source: Option<String>,
    #[serde(default)]
    plausible: Vec<f64>,
}

/// Reads a file that declares every parameter in full.
pub(super) fn declare(text: &str) -> Result<BTreeMap<String, Declaration>, ParameterError> {
    let mut declarations = BTreeMap::new();
    for (key, entry) in entries(parse(text)?, "") {
        declarations.insert(key, read(entry)?);
    }
    Ok(declarations)
}

/// Reads a file that changes a bundled preset.
pub(super) fn extend(text: &str) -> Result<Preset, ParameterError> {
    let mut table = parse(text)?;
    let help = format!("start the file with extends = \"{}\"", Preset::BUNDLED.join("\" or \""));
    let Some(base) = table.remove("extends") else {
        return Err(
            ParameterError::new("the species file does not say which preset it extends", help).at(0..0)
        );
    };
    let preset = (base.get_ref().as_str().and_then(Preset::bundled))
        .ok_or_else(|| ParameterError::new("there is no such preset", help).at(base.span()))?;
    change(preset, table)
}

/// Makes the changes that a species file lists, whatever it says that it extends.
pub(super) fn change(mut preset: Preset, mut table: DeTable<'_>) -> Result<Preset, ParameterError> {
    table.remove("extends");
    for (key, entry) in entries(table, "") {
        let span = entry.span();
        let change = match entry.get_ref().is_table() {
            true => read(entry)?,
            false => Change { value: read(entry)?, status: None, source: None, plausible: Vec::new() },
        };
        preset.set(&key, change.value).map_err(|error| error.at(span.clone()))?;
        preset.doubt(&key, change.plausible).map_err(|error| error.at(span))?;
        let declared = preset.declaration(&key)?;
        declared.status = change.status.unwrap_or(declared.status);
        if let Some(source) = change.source {
            declared.source = source;
        }
    }
    Ok(preset)
}

pub(super) fn parse(text: &str) -> Result<DeTable<'_>, ParameterError> {
    DeTable::parse(text).map(Spanned::into_inner).map_err(refused)
}

fn read<'a, T: Deserialize<'a>>(entry: Spanned<DeValue<'a>>) -> Result<T, ParameterError> {
    T::deserialize(ValueDeserializer::from(entry)).map_err(refused)
}

fn refused(error: toml::de::Error) -> ParameterError {
    ParameterError { span: error.span(), ..ParameterError::new(error.message(), EXAMPLE) }
}

/// The parameters below a table, by dotted key: each a bare value, or a table that has a `value`.
fn entries<'a>(table: DeTable<'a>, prefix: &str) -> Vec<(String, Spanned<DeValue<'a>>)> {
    let mut found = Vec::new();
    for (name, entry) in table {
        let key = format!("{prefix}{}", name.get_ref());
        match entry.get_ref().as_table() {
            Some(inner) if !inner.contains_key("value") => {
                found.extend(entries(inner.clone(), &format!("{key}.")))
            }
            _ => found.push((key, entry)),
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_species_file_changes_only_what_it_names() {
        let text = "extends = 'eastern-atlantic'\ngrowth.intake = 1.1\n[predation.rate]\nvalue = 2\nstatus = 'published'";
        let preset = extend(text).unwrap();
        let species = preset.species().unwrap();
        assert_eq!((species.growth.intake, species.predation.rate), (1.1, 2.0));
        assert_eq!(species.food.particulates_mg_l, 25.0);
        assert_eq!(preset.declarations()["predation.rate"].status, Status::Published);
    }

    #[test]
    fn a_fault_in_a_species_file_is_pointed_at() {
        for (line, at, help) in
            [("growth.intak = 1.1", "1.1", "`growth.intake`"), ("growth.intake = -4", "-4", "from ")]
        {
            let text = format!("extends = 'eastern-gulf'\n{line}");
            let error = extend(&text).unwrap_err();
            assert_eq!(&text[error.span.unwrap()], at);
            assert!(error.help.contains(help), "{}", error.help);
        }
    }
}
