//! The files of a station or a river, read and brought to one value a day.

use std::collections::BTreeMap;

use spatfall_formats::Dialect;
use spatfall_formats::series::{self, Fill, Options, Record, Variable};

use crate::InputError;
use crate::document::{Node, Table};
use crate::error::suggest;
use crate::load::settings::Period;
use crate::load::{Log, dialect};

/// The keys that say how to read a file, on its own table or on that of the station or river.
pub(super) fn reading() -> Vec<&'static str> {
    [&["select", "columns", "units"][..], &Options::KEYS, &Dialect::KEYS].concat()
}

/// Everything recorded at one place.
pub(super) struct Records<'a> {
    /// The place, as messages name it.
    pub what: String,
    /// Its `file`.
    pub node: &'a Node,
    pub record: Record,
    fill: Option<Fill>,
    /// Whether a river's gaps are to be filled from salinity.
    pub is_inferred: bool,
}

impl<'a> Records<'a> {
    /// Reads the files in a table's `file`, in which only `variables` may be named.
    pub fn read(
        table: Table<'a>,
        what: String,
        variables: &[Variable],
        log: &mut Log,
    ) -> Result<Self, InputError> {
        let node = table.need("file", "file = \"record.csv\"")?;
        let is_inferred = variables == [Variable::Discharge]
            && table.get("fill").and_then(Node::as_text) == Some("salinity");
        let fill = if is_inferred { None } else { table.read("fill", Node::word)? };
        let mut variables = variables.to_vec();
        if variables.contains(&Variable::Salinity) {
            variables.extend([Variable::Conductance, Variable::Conductivity]);
        }
        // A fault in a river gauge's temperatures, say, must not cost its discharge.
        let unwanted = Variable::ALL.into_iter().filter(|other| !variables.contains(other));
        let variables = &variables[..];
        let shared =
            options(table, Options { unwanted: unwanted.collect(), ..Options::default() }, variables)?;
        let mut records = Vec::new();
        for entry in node.one_or_more() {
            let (file, options) = match entry.is_table() {
                false => (entry, shared.clone()),
                true => {
                    let own = entry.table(&[&["file"][..], &reading()].concat())?;
                    (own.need("file", "file = \"record.csv\"")?, options(own, shared.clone(), variables)?)
                }
            };
            let record = log.read_file(file, |path| series::read(path, &options))?;
            log.note_of_file(file, &record.notes);
            log.warn_of_file(file, &record.warnings);
            records.push(record);
        }
        if records.is_empty() {
            return Err(node.mismatch("at least one file", "write its path in quotes"));
        }
        Ok(Self { what, node, record: Record::merge(records), fill, is_inferred })
    }

    pub fn has(&self, variable: Variable) -> bool {
        self.record.has(variable)
    }

    /// A value for each day of the run, with what was bridged or filled put in the log.
    pub fn daily(&self, variable: Variable, period: Period, log: &mut Log) -> Result<Vec<f32>, InputError> {
        let what = &self.what;
        let daily = self.record.daily(variable, period.start, period.end, self.fill).map_err(|error| {
            InputError::from(error).prefixed(&format!("at {what}, ")).at(self.node.spot.location())
        })?;
        daily.notes.iter().for_each(|note| log.assume(format!("at {what}, {note}")));
        log.warnings.extend(daily.warnings.iter().map(|warning| format!("at {what}, {warning}")));
        Ok(daily.values)
    }
}

pub(super) fn names(variables: &[Variable]) -> Vec<&'static str> {
    variables.iter().map(|variable| variable.name()).collect()
}

/// The one of `variables` that a value names.
pub(super) fn variable(node: &Node, variables: &[Variable]) -> Result<Variable, InputError> {
    let name = node.text()?;
    let found = variables.iter().copied().find(|variable| variable.name() == name);
    found
        .ok_or_else(|| node.error(format!("there is no variable `{name}`"), suggest(name, &names(variables))))
}

/// The `inherited` way of reading a file, with a table's own keys laid over it.
fn options(table: Table, inherited: Options, variables: &[Variable]) -> Result<Options, InputError> {
    let mut options = inherited;
    let by_variable = |given: Table, texts: &mut BTreeMap<Variable, String>| {
        for &variable in variables {
            texts.extend(given.read(variable.name(), Node::code)?.map(|text| (variable, text)));
        }
        Ok::<_, InputError>(())
    };
    if let Some(node) = table.get("columns") {
        let given = node.table(&[&names(variables)[..], &Options::ROLES].concat())?;
        by_variable(given, &mut options.columns)?;
        for role in Options::ROLES {
            given.read(role, Node::text)?.inspect(|heading| options.dialect.name(role, heading));
        }
    }
    if let Some(node) = table.get("units") {
        by_variable(node.table(&names(variables))?, &mut options.units)?;
    }
    options.select = table.read("select", Node::codes)?.unwrap_or(options.select);
    dialect::state(table, &[&Options::KEYS[..], &Dialect::KEYS].concat(), |key, values| {
        options.set(key, values)
    })?;
    Ok(options)
}
