//! `ledger.csv`: the shell budget.

use std::collections::BTreeMap;
use std::path::Path;

use jiff::civil::Date;

use super::Run;
use super::table::Table;
use crate::Error;
use crate::band::Band;

const FLOWS: [&str; 5] = ["grown", "planted", "harvested", "dissolved", "buried"];

/// One plan's, in kilograms.
pub struct ShellBudget {
    /// Over the run: grown, planted, landed, dissolved and buried, then their sum. Losses are negative.
    pub flows: [Band; FLOWS.len() + 1],
    /// Everything above the mud.
    pub stock: Vec<(Date, Band)>,
}

/// For each plan; empty if the folder has no ledger.
pub fn read(folder: &Path, run: &Run) -> Result<Vec<ShellBudget>, Error> {
    let path = folder.join("ledger.csv");
    if !path.exists() {
        return Ok(Vec::new());
    }
    let mut table = Table::open(&path)?;
    let [plan, replicate, date, ledger, closing] =
        table.columns(["plan", "replicate", "date", "ledger", "closing"])?;
    let (flows, mut plans) =
        (table.columns(FLOWS)?, vec![(BTreeMap::new(), BTreeMap::<Date, Vec<f64>>::new()); run.plans.len()]);
    while table.advance()? {
        if table.text(ledger) == "shell" {
            let (sums, stock) = &mut plans[table.plan(plan, run)?];
            let sums = sums.entry(table.replicate(replicate, run)?).or_insert([0.0; FLOWS.len() + 1]);
            for (at, &column) in flows.iter().enumerate() {
                let kg = table.number(column)?;
                (sums[at], sums[FLOWS.len()]) = (sums[at] + kg, sums[FLOWS.len()] + kg);
            }
            stock.entry(table.date(date)?).or_default().push(table.number(closing)?);
        }
    }
    if plans.iter().any(|(_, stock)| stock.get(&run.end).is_none_or(|ends| ends.len() != run.replicates)) {
        return Err(Error::read(&path, "it does not reach the end of every replicate"));
    }
    let budgets = plans.into_iter().map(|(sums, stock)| ShellBudget {
        flows: std::array::from_fn(|at| Band::of(sums.values().map(|sums| sums[at])).unwrap_or_default()),
        stock: stock.into_iter().filter_map(|(date, kg)| Some((date, Band::of(kg)?))).collect(),
    });
    Ok(budgets.collect())
}
