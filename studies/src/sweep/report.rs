//! A sweep's answer and tables.

use spatfall_assessment::{Assessment, Cell, Table, rounded, row};
use spatfall_scenarios::{Design, Levels, metric_names};

use super::{Key, Swept, charts, indices};
use crate::statistics::{Estimate, average};

/// The places of the mean and of the change among a row's figures.
const MEAN: usize = 0;
const CHANGE: usize = 3;
/// More warnings than this are counted, and not shown.
const MOST_WARNINGS: usize = 10;
/// The metrics of which less is better.
const COSTS: [&str; 3] = ["dermo_prevalence", "cost_usd", "cost_per_added_oyster_usd"];

/// One metric under one plan: its mean under no action, and its change from that under any other.
pub struct Outcome<'a> {
    pub plan: &'a str,
    pub metric: &'a str,
    pub of: &'static str,
    /// For each point; not a number where it is undefined.
    pub values: Vec<f64>,
}

impl Outcome<'_> {
    pub fn title(&self) -> String {
        let metric = self.metric.replace('_', " ");
        if self.of == "mean" {
            format!("{metric} under \"{}\"", self.plan)
        } else {
            format!("the change in {metric} under \"{}\"", self.plan)
        }
    }
}

impl Key<'_> {
    pub fn heading(&self) -> String {
        let unit = &self.factor.unit;
        if unit.is_empty() { self.factor.key.clone() } else { format!("{} ({unit})", self.factor.key) }
    }

    fn cell(&self, share: f64) -> Cell {
        match &self.factor.levels {
            Levels::Listed(values) => {
                let (toml, label) = &values[self.number(share) as usize];
                toml.parse::<f64>().map_or_else(|_| label.into(), Cell::from)
            }
            Levels::Between { .. } => self.number(share).into(),
        }
    }
}

impl Swept<'_> {
    fn outcomes<'a>(&'a self, metric: &'a str) -> Vec<Outcome<'a>> {
        let plans = self.runs[0].0.iter().filter(|row| row.1 == metric).enumerate();
        let outcome = |(at, (plan, ..)): (usize, &'a (String, String, _))| {
            let (of, figure) =
                if at == 0 || metric == COSTS[2] { ("mean", MEAN) } else { ("change", CHANGE) };
            let value = |(rows, _): &(super::Summary, _)| {
                rows.iter().find(|row| row.0 == *plan && row.1 == metric)?.2[figure]
            };
            Outcome {
                plan,
                metric,
                of,
                values: self.runs.iter().map(|run| value(run).unwrap_or(f64::NAN)).collect(),
            }
        };
        plans.map(outcome).collect()
    }

    /// How much a key matters to an outcome, and the design's other figures; none for a design that has no indices.
    pub fn importance(&self, outcome: &Outcome, key: usize) -> Option<(Estimate, [f64; 3])> {
        match self.asked.design {
            Design::Morris => {
                let (size, mean, deviation) = indices::morris(&self.points, &outcome.values, key);
                Some((size, [mean, deviation, f64::NAN]))
            }
            Design::Sobol => {
                let [first, total] = indices::sobol(&outcome.values, self.keys.len(), key);
                Some((total, [first.value, first.low, first.high]))
            }
            Design::Grid | Design::Latin => None,
        }
    }

    /// At each point, the plan with the best mean; the first of equals.
    fn winners(&self) -> Vec<&str> {
        let sign = if COSTS.contains(&self.asked.metric) { -1.0 } else { 1.0 };
        let winners = self.runs.iter().filter_map(|(rows, _)| {
            let means = rows
                .iter()
                .filter(|row| row.1 == self.asked.metric)
                .filter_map(|row| Some((&row.0, sign * row.2[MEAN]?)));
            means.rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(plan, _)| plan.as_str())
        });
        winners.collect()
    }

    fn tidy(&self) -> Table {
        let figures = "plan metric mean low high change change_low change_high chance_of_gain".split(' ');
        let mut table = Table::new("sweep", "Each plan's metrics at each point", &[], []).shown(false);
        table.columns = ["point".to_owned()]
            .into_iter()
            .chain(self.keys.iter().map(Key::heading))
            .chain(figures.map(str::to_owned))
            .collect();
        for ((point, (rows, _)), number) in self.points.iter().zip(&self.runs).zip(1_u32..) {
            let values: Vec<Cell> =
                self.keys.iter().zip(point).map(|(key, &share)| key.cell(share)).collect();
            table.rows.extend(rows.iter().map(|(plan, metric, figures)| {
                [row![number], values.clone(), row![plan, metric], figures.map(Cell::from).to_vec()].concat()
            }));
        }
        table
    }

    fn indices<'a>(&'a self, name: &str, metrics: impl Iterator<Item = &'a str>) -> Option<Table> {
        let figures = match self.asked.design {
            Design::Morris => "mu_star mu_star_low mu_star_high mu sigma",
            Design::Sobol => "total total_low total_high first first_low first_high",
            Design::Grid | Design::Latin => return None,
        };
        let columns = Vec::from_iter(["plan", "metric", "of", "key"].into_iter().chain(figures.split(' ')));
        let mut table = Table::new(name, "How much each key matters", &columns, []);
        for outcome in metrics.flat_map(|metric| self.outcomes(metric)) {
            for (at, key) in self.keys.iter().enumerate() {
                let (Estimate { value, low, high }, [a, b, c]) = self.importance(&outcome, at)?;
                let mut cells = row![
                    outcome.plan,
                    outcome.metric,
                    outcome.of,
                    &key.factor.key,
                    value,
                    low,
                    high,
                    a,
                    b,
                    c
                ];
                cells.truncate(columns.len());
                table.rows.push(cells);
            }
        }
        Some(table)
    }

    /// An outcome's range, and the key that moves it most.
    fn told(&self, outcome: &Outcome) -> String {
        let known = || outcome.values.iter().copied().filter(|value| value.is_finite());
        let [least, most] = [f64::min, f64::max].map(|pick| known().fold(f64::NAN, pick));
        let mut text = outcome.title();
        text[..1].make_ascii_uppercase();
        if least.is_nan() {
            return text + " is undefined at every point.";
        } else if least == most {
            return format!("{text} is {} at every point.", rounded(least, 3));
        }
        let weight = |key: usize| match self.importance(outcome, key) {
            Some((found, _)) => found.value,
            None => {
                let means = charts::means(self, outcome, &[key]);
                let centre = average(known());
                average(means.into_iter().filter(|mean| mean.is_finite()).map(|mean| (mean - centre).powi(2)))
            }
        };
        text += &format!(" runs from {} to {}.", rounded(least, 3), rounded(most, 3));
        let weights =
            (0..self.keys.len()).map(|key| (key, weight(key))).filter(|(_, weight)| weight.is_finite());
        if let Some((key, weight)) =
            weights.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| self.keys.len() > 1)
        {
            let share = format!(", with a part in {:.0}% of the variance", 100.0 * weight.min(1.0));
            text += &format!(
                " {} moves it most{}.",
                self.keys[key].factor.key,
                if self.asked.design == Design::Sobol { &share } else { "" }
            );
        }
        text
    }
}

pub fn write(swept: &Swept) -> Assessment {
    let (outcomes, winners) = (swept.outcomes(swept.asked.metric), swept.winners());
    let mut found = crate::findings::begin(swept.study);
    let wins = |outcome: &Outcome| winners.iter().filter(|plan| **plan == outcome.plan).count();
    let (points, metric) = (swept.points.len(), swept.asked.metric.replace('_', " "));
    let winning: Vec<String> = outcomes
        .iter()
        .filter(|outcome| wins(outcome) > 0)
        .map(|outcome| format!("\"{}\" at {}", outcome.plan, wins(outcome)))
        .collect();
    found.answer.extend((outcomes.len() > 1 && !winning.is_empty()).then(|| match winning.len() {
        1 => {
            format!("The choice holds. For {metric}, the best plan is {} of the {points} points.", winning[0])
        }
        _ => format!(
            "The choice depends on these keys. For {metric}, the best plan is {} of the {points} points.",
            winning.join(", and ")
        ),
    }));
    found.answer.extend(outcomes.iter().map(|outcome| swept.told(outcome)));

    found.result("points", "Points", points);
    found.result("metric", "The metric of the answer", swept.asked.metric);
    found.result(
        "best_at",
        "The points at which each plan is best",
        serde_json::Value::from_iter(outcomes.iter().map(|outcome| (outcome.plan, wins(outcome)))),
    );
    if let Some(own) = swept.indices("drivers", [swept.asked.metric].into_iter()) {
        found.result("drivers", own.about.clone(), own.objects());
        found.tables.push(own.shown(true));
    }
    found.tables.extend(
        swept.indices("indices", metric_names().map(|name| -> &str { name })).map(|table| table.shown(false)),
    );
    found.tables.push(swept.tidy());
    found.charts = charts::all(swept, &outcomes);

    let mut warnings: Vec<&String> = swept
        .runs
        .iter()
        .flat_map(|(_, warnings)| warnings)
        .filter(|text| !found.warnings.contains(text))
        .collect();
    warnings.sort_unstable();
    warnings.dedup();
    let more = warnings
        .len()
        .checked_sub(MOST_WARNINGS + 1)
        .map(|more| format!("and {} more warnings at some points", more + 1));
    found.warnings.extend(
        warnings.iter().take(MOST_WARNINGS).map(|text| format!("at some points, {text}")).chain(more),
    );
    let whole = swept
        .keys
        .iter()
        .filter(|key| key.is_whole)
        .map(|key| format!("{} takes only whole numbers, so its values are rounded.", key.factor.key));
    found.limits.extend(whole);
    found.limits.push(
        "Every point has the same weather and luck. Each key is spread evenly and apart from the rest, so its importance \
         depends on the range that it was given."
            .to_owned(),
    );
    found
}
