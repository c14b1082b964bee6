//! A species as data: every parameter declared once, with its unit, range, source and status.

mod file;
mod plausible;
#[cfg(test)]
mod reference;

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use crate::species::Species;

/// The file that declares every parameter. Each preset is some changes to it.
const DECLARATIONS: &str = include_str!("../../presets/declarations.toml");
/// A file called `fitted` is the species.toml that `spatfall calibrate` wrote.
const GULF_FITTED: &str = include_str!("../../presets/eastern-gulf.fitted.toml");
const ATLANTIC: &str = include_str!("../../presets/eastern-atlantic.toml");
const ATLANTIC_FITTED: &str = include_str!("../../presets/eastern-atlantic.fitted.toml");
const FOVEAUX: &str = include_str!("../../presets/foveaux.toml");

/// Every parameter of a species, by its dotted key.
#[derive(Clone, Debug)]
pub struct Preset {
    /// The bundled preset that it is, or that it extends.
    base: &'static str,
    declarations: BTreeMap<String, Declaration>,
}

/// One parameter.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Declaration {
    /// What it is.
    #[serde(skip_serializing)]
    pub about: String,
    /// A number, or the name of a method.
    pub value: Value,
    /// Empty for a pure number or a method.
    #[serde(default)]
    pub unit: String,
    /// The least and greatest values allowed for a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<[f64; 2]>,
    /// The names allowed for a method.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<String>,
    /// How far the value can be trusted.
    pub status: Status,
    /// Where it comes from.
    pub source: String,
    /// Other values that the data allow. Those of one calibration go together, by their place.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub plausible: Vec<f64>,
}

/// How a value was arrived at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Taken from the source.
    Published,
    /// Fitted so that the model shows something observed.
    Calibrated,
    /// A judgement.
    Assumed,
}

/// Why a parameter or a species file was refused.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct ParameterError {
    /// What is wrong.
    pub message: String,
    /// The likely fix.
    pub help: String,
    /// The bytes at fault, in a species file.
    pub span: Option<Range<usize>>,
}

impl ParameterError {
    fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { message: message.into(), help: help.into(), span: None }
    }

    fn at(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }
}

impl Preset {
    /// The presets in the program.
    pub const BUNDLED: &[&str] = &["eastern-gulf", "eastern-atlantic", "foveaux"];

    /// One of [`Self::BUNDLED`].
    pub fn bundled(name: &str) -> Option<Self> {
        let base = *Self::BUNDLED.iter().find(|&&known| known == name)?;
        let changes: &[&str] = match base {
            "eastern-gulf" => &[GULF_FITTED],
            "eastern-atlantic" => &[ATLANTIC, ATLANTIC_FITTED],
            _ => &[FOVEAUX],
        };
        let declared = file::declare(DECLARATIONS).map(|declarations| Self { base, declarations });
        let preset = changes.iter().fold(declared, |preset, text| file::change(preset?, file::parse(text)?));
        Some(preset.expect("the bundled presets are read by the tests"))
    }

    /// Reads a species file. It extends a bundled preset, so that it still opens when later versions
    /// have more parameters.
    pub fn parse(text: &str) -> Result<Self, ParameterError> {
        file::extend(text)
    }

    /// The bundled preset that it is, or that it extends.
    pub fn base(&self) -> &'static str {
        self.base
    }

    /// Every parameter.
    pub fn declarations(&self) -> &BTreeMap<String, Declaration> {
        &self.declarations
    }

    /// Changes one value, which then counts as assumed, and is the same in every replicate.
    pub fn set(&mut self, key: &str, value: Value) -> Result<(), ParameterError> {
        let declared = self.declaration(key)?;
        declared.check(key, &value)?;
        (declared.value, declared.status) = (value, Status::Assumed);
        declared.source = "set by the user".to_owned();
        declared.plausible.clear();
        Ok(())
    }

    fn declaration(&mut self, key: &str) -> Result<&mut Declaration, ParameterError> {
        let nearest = match self.declarations.contains_key(key) {
            true => None,
            false => self.declarations.keys().min_by_key(|known| strsim::levenshtein(key, known)).cloned(),
        };
        self.declarations.get_mut(key).ok_or_else(|| {
            let help =
                format!("did you mean `{}`? docs/parameters.md lists them all", nearest.unwrap_or_default());
            ParameterError::new(format!("unknown parameter `{key}`"), help)
        })
    }

    /// The values, as the model uses them.
    pub fn species(&self) -> Result<Species, ParameterError> {
        let mut tables = Table::new();
        for (key, declared) in &self.declarations {
            insert(&mut tables, key, declared.value.clone());
        }
        tables.try_into().map_err(|error: toml::de::Error| {
            ParameterError::new(error.message(), "docs/parameters.md lists the parameters")
        })
    }
}

fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}

fn insert(table: &mut Table, key: &str, value: Value) {
    let Some((first, rest)) = key.split_once('.') else {
        table.insert(key.to_owned(), value);
        return;
    };
    if let Value::Table(inner) = table.entry(first).or_insert(Table::new().into()) {
        insert(inner, rest, value);
    }
}

impl Declaration {
    /// Its value, unless that names a method.
    pub fn number(&self) -> Option<f64> {
        number(&self.value)
    }

    fn check(&self, key: &str, value: &Value) -> Result<(), ParameterError> {
        let number = number(value);
        let help = match self.range {
            Some([least, most]) if number.is_some_and(|number| (least..=most).contains(&number)) => {
                return Ok(());
            }
            Some([least, most]) => format!("give a number from {least} to {most} {}", self.unit),
            None if self.choices.iter().any(|choice| value.as_str() == Some(choice)) => return Ok(()),
            None => format!("use \"{}\"", self.choices.join("\" or \"")),
        };
        Err(ParameterError::new(format!("`{key}` cannot be {value}"), help.trim_end()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_bundled_value_is_in_its_range_and_has_a_source() {
        for name in Preset::BUNDLED {
            let preset = Preset::bundled(name).unwrap();
            preset.species().unwrap();
            for (key, declared) in preset.declarations() {
                declared.check(key, &declared.value).unwrap();
                assert!(!declared.source.is_empty() && !declared.about.is_empty(), "{key}");
            }
        }
    }

    #[test]
    fn a_value_outside_its_range_or_choices_is_refused() {
        let mut preset = Preset::bundled("eastern-gulf").unwrap();
        assert!(preset.set("growth.intake", Value::Float(f64::NAN)).is_err());
        assert!(preset.set("growth.intake", "fast".into()).is_err());
        assert_eq!(preset.set("crowding.method", 1.into()).unwrap_err().help, "use \"depletion\" or \"off\"");
        preset.set("crowding.method", "off".into()).unwrap();
        assert!(!preset.species().unwrap().crowding.method.is_on());
    }
}
