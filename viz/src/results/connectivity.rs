//! `connectivity.csv`: which reef's larvae settled where.

use std::collections::BTreeMap;
use std::path::Path;

use super::table::{Table, names};
use super::{Area, Run};
use crate::Error;

const FILE: &str = "connectivity.csv";

/// For each plan: by destination, then by source, the mean spat of a replicate.
pub struct Recruits(pub Vec<BTreeMap<String, BTreeMap<String, f64>>>);

impl Recruits {
    /// Reads the table of a run.
    pub fn read(folder: &Path, run: &Run, areas: &[Area]) -> Result<Self, Error> {
        let mut table = Table::open(&folder.join(FILE))?;
        let [plan, source, destination, settled] =
            table.columns(["plan", "source", "destination", "settled"])?;
        let mut plans = vec![BTreeMap::<String, BTreeMap<String, f64>>::new(); run.plans.len()];
        while table.advance()? {
            let [source, destination] =
                [source, destination].map(|column| name_in(table.text(column), areas));
            let spat =
                plans[table.plan(plan, run)?].entry(destination).or_default().entry(source).or_default();
            *spat += table.number(settled)? / run.replicates as f64;
        }
        Ok(Self(plans))
    }
}

/// From the table of a drift: the larvae that settled on each reef.
pub fn settled_by_reef(folder: &Path, areas: &[Area]) -> Result<BTreeMap<String, f64>, Error> {
    let mut table = Table::open(&folder.join(FILE))?;
    let [destination, settled] = table.columns(["destination", "settled"])?;
    let mut reefs = BTreeMap::new();
    while table.advance()? {
        *reefs.entry(name_in(table.text(destination), areas)).or_default() += table.number(settled)?;
    }
    Ok(reefs)
}

/// The name that a field stands for.
pub fn name_in(field: &str, areas: &[Area]) -> String {
    areas.iter().find(|area| names(field, &area.name)).map_or(field, |area| &area.name).to_owned()
}
