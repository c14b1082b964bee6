//! `spatfall sweep`: a scenario over many values of some keys.

use clap::Args;
use serde_json::{Value, json};
use spatfall_scenarios::{Design, Purpose};
use spatfall_studies::sweep;

use super::study::Common;
use super::{Console, Failure};

#[derive(Args)]
pub struct Sweep {
    /// A key with its values, as fleet.vessels=0,50,100, or its range, as parameters.shell.burial=0.1..0.5
    /// (repeatable; in place of the scenario's `sweep.vary`)
    #[arg(long, value_name = "KEY=VALUES")]
    vary: Vec<String>,
    /// How the points are chosen [default: grid]
    #[arg(long, value_parser = Design::ALL.map(|(name, _)| name))]
    method: Option<String>,
    /// The points of a hypercube, the paths of morris, or the base points of sobol
    #[arg(long, value_name = "N")]
    samples: Option<u32>,
    /// The metric of summary.csv that the answer and charts are about [default: market_oysters]
    #[arg(long)]
    metric: Option<String>,
    #[command(flatten)]
    common: Common,
}

/// One `--vary` as an entry of `sweep.vary`.
fn entry(text: &str) -> String {
    let Some((key, values)) = text.split_once('=') else { return json!(text).to_string() };
    let value = |text: &str| match serde_json::from_str(text) {
        Ok(Value::Number(_) | Value::Bool(_) | Value::String(_)) => text.to_owned(),
        _ => json!(text.trim()).to_string(),
    };
    let range = values
        .split_once("..")
        .filter(|(least, _)| least.contains(|c: char| c.is_ascii_digit()) && !values.contains(','));
    let (kind, list) = match range {
        _ if values.trim_start().starts_with('[') => ("values", values.to_owned()),
        Some((least, most)) => ("range", format!("[{}, {}]", value(least), value(most))),
        None => ("values", format!("[{}]", Vec::from_iter(values.split(',').map(value)).join(", "))),
    };
    format!("{{ key = {}, {kind} = {list} }}", json!(key))
}

impl Sweep {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let entries: Vec<String> = self.vary.iter().map(|text| entry(text)).collect();
        let flags = [
            (!entries.is_empty()).then(|| format!("sweep.vary=[{}]", entries.join(", "))),
            self.method.as_ref().map(|method| format!("sweep.method={method}")),
            self.samples.map(|samples| format!("sweep.samples={samples}")),
            self.metric.as_ref().map(|metric| format!("sweep.metric={metric}")),
        ];
        let scenario = self.common.chosen.load_for(Purpose::Sweep, flags.into_iter().flatten().collect())?;
        self.common.conduct(console, "sweep", &[&scenario], |how| sweep(&scenario, how))
    }
}
