//! `[[water.river]]`: where fresh water enters, and how much.

use spatfall_environment::{Discharge, Mouth, River};
use spatfall_formats::series::Variable;

use super::climate::{self, Seasonal};
use super::inferred;
use super::records::{Records, reading};
use crate::InputError;
use crate::document::{Measure, Node, Table};
use crate::load::settings::Period;
use crate::load::{Log, names};

pub(super) const FLOW: Seasonal =
    Seasonal { measure: Measure::new("m3/s", 0.0..=500_000.0, "500 m3/s"), bare: false };

/// A river as a scenario gives it.
pub(super) struct Given<'a> {
    pub river: River,
    pub records: Option<Records<'a>>,
    /// The mouths that state no share. They have equal parts of what the others leave.
    pub unshared: Vec<usize>,
}

pub(super) fn read<'a>(
    node: &'a Node,
    stations: &[(usize, Records)],
    period: Period,
    log: &mut Log,
) -> Result<Given<'a>, InputError> {
    let table =
        node.table(&[&["name", "at", "mouth", "discharge", "file", "fill"][..], &reading()].concat())?;
    let name = names::read(table.need("name", "name = \"Apalachicola\"")?)?;
    let (mouths, unshared) = mouths(table)?;
    table.at_most_one_of("file", "discharge")?;
    let (discharge, records) = match table.get("discharge") {
        Some(figures) => {
            if let Some(idle) = reading().iter().chain(&["fill"]).find_map(|key| table.get(key)) {
                log.warn(idle, format!("`{}` is not used, because the river has no `file`", idle.key));
            }
            (discharge(figures)?, None)
        }
        None => {
            table.need("file", "file = \"gauge.rdb\", or give discharge = \"500 m3/s\"")?;
            let records = Records::read(table, format!("the river \"{name}\""), &[Variable::Discharge], log)?;
            let flows = match records.is_inferred {
                true => inferred::discharge(&records, stations, period, log)?,
                false => records.daily(Variable::Discharge, period, log)?,
            };
            (Discharge::Daily(flows), Some(records))
        }
    };
    Ok(Given { river: River { name: name.to_owned(), mouths, discharge }, records, unshared })
}

fn mouths(table: Table) -> Result<(Vec<Mouth>, Vec<usize>), InputError> {
    table.at_most_one_of("at", "mouth")?;
    let position = |table: Table| table.need("at", "at = [-84.98, 29.727]")?.position();
    let Some(list) = table.get("mouth") else {
        return Ok((vec![Mouth { at: position(table)?, share: 1.0 }], Vec::new()));
    };
    let (mut mouths, mut unshared) = (Vec::new(), Vec::new());
    for node in list.one_or_more() {
        let table = node.table(&["at", "share"])?;
        let share = table.read("share", |node| node.number(0.0..=1.0))?;
        unshared.extend(share.is_none().then_some(mouths.len()));
        mouths.push(Mouth { at: position(table)?, share: share.unwrap_or(0.0) });
    }
    let left = (1.0 - mouths.iter().map(|mouth| mouth.share).sum::<f64>()).max(0.0);
    for &mouth in &unshared {
        mouths[mouth].share = left / unshared.len() as f64;
    }
    Ok((mouths, unshared))
}

fn discharge(node: &Node) -> Result<Discharge, InputError> {
    if node.is_table() {
        let table = node.table(&["mean", "unit", "log_sd", "persistence"])?;
        return Ok(Discharge::Statistics {
            monthly_m3_s: FLOW.means(table)?,
            log_sd: table.read("log_sd", |node| node.number(0.0..=2.0))?.unwrap_or(0.0) as f32,
            persistence_days: climate::persistence_days(table)?,
        });
    }
    let monthly_m3_s = FLOW.months(node, None)?;
    Ok(match node.one_or_more() {
        [_] => Discharge::Constant(monthly_m3_s[0]),
        _ => Discharge::Statistics { monthly_m3_s, log_sd: 0.0, persistence_days: 1.0 },
    })
}
