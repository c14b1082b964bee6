//! `spatfall site`: where to plant, how much and of what.

use clap::Args;
use spatfall_scenarios::Purpose;
use spatfall_studies::site;

use super::study::Common;
use super::{Console, Failure};

#[derive(Args)]
pub struct Site {
    /// The dollars to spend, with hauling, in place of the scenario's `site.budget`
    #[arg(long, value_name = "USD", value_parser = dollars)]
    budget: Option<f64>,
    #[command(flatten)]
    common: Common,
}

fn dollars(text: &str) -> Result<f64, String> {
    let text = text.trim().trim_start_matches('$').trim_end_matches("usd").trim_end();
    let marks_thousands =
        text.split('.').take(1).flat_map(|whole| whole.split(',').skip(1)).all(|group| group.len() == 3);
    let usd = text.replace(',', "").parse().ok().filter(|_| marks_thousands);
    usd.filter(|usd: &f64| usd.is_finite())
        .ok_or_else(|| "write a number of dollars, such as 2000000".to_owned())
}

impl Site {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let budget = Vec::from_iter(self.budget.map(|usd| format!("site.budget={usd}")));
        let scenario = self.common.chosen.load_for(Purpose::Site, budget)?;
        self.common.conduct(console, "siting", &[&scenario], |how| site(&scenario, how))
    }
}
