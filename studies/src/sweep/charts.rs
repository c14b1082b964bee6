//! A sweep's charts: each key's importance, heat maps of pairs of keys, and each key alone.

use spatfall_assessment::Chart;
use spatfall_scenarios::{Design, Levels};

use super::report::Outcome;
use super::{Key, Swept};

/// Past this many, only the first keys have heat maps, and only the first plans have charts.
const MOST_KEYS: usize = 4;
const MOST_PLANS: usize = 5;

/// The shares at the middles of the classes into which a key's points are put.
fn classes(swept: &Swept, key: usize, keys: usize) -> Vec<f64> {
    let factor = swept.keys[key].factor;
    let even = |count: usize| Vec::from_iter((0..count).map(|at| at as f64 / (count - 1) as f64));
    let count = match (&factor.levels, swept.asked.design) {
        (Levels::Between { .. }, Design::Grid) => return even(factor.steps),
        (Levels::Between { .. }, Design::Morris) => return even(4),
        (Levels::Between { .. }, _) => {
            ((swept.points.len() as f64 / 4.0).powf(1.0 / keys as f64) as usize).clamp(2, 10)
        }
        (Levels::Listed(values), _) => values.len(),
    };
    (0..count).map(|at| (at as f64 + 0.5) / count as f64).collect()
}

/// An outcome's mean in each class of some keys, with the first key changing fastest.
pub fn means(swept: &Swept, outcome: &Outcome, keys: &[usize]) -> Vec<f64> {
    let classes: Vec<Vec<f64>> = keys.iter().map(|&key| classes(swept, key, keys.len())).collect();
    let mut sums = vec![(0.0, 0.0); classes.iter().map(Vec::len).product()];
    for (point, &value) in swept.points.iter().zip(&outcome.values).filter(|(_, value)| value.is_finite()) {
        let place = keys.iter().zip(&classes).rev().fold(0, |place, (&key, middles)| {
            place * middles.len()
                + middles.windows(2).take_while(|pair| pair[0].midpoint(pair[1]) <= point[key]).count()
        });
        sums[place] = (sums[place].0 + value, sums[place].1 + 1.0);
    }
    sums.into_iter().map(|(sum, count)| sum / count).collect()
}

impl Key<'_> {
    fn is_log(&self) -> bool {
        matches!(self.factor.levels, Levels::Between { is_log: true, .. })
    }

    fn places(&self, shares: Vec<f64>) -> Vec<f64> {
        let exact = Key { is_whole: false, ..*self };
        shares
            .into_iter()
            .map(|share| if self.is_log() { exact.number(share).log10() } else { exact.number(share) })
            .collect()
    }

    fn names(&self) -> Vec<String> {
        match &self.factor.levels {
            Levels::Listed(values) => values.iter().map(|(_, label)| label.clone()).collect(),
            Levels::Between { .. } => Vec::new(),
        }
    }
}

fn capital(mut text: String) -> String {
    text[..1].make_ascii_uppercase();
    text
}

fn importance(swept: &Swept, outcome: &Outcome) -> Option<Chart> {
    let found = (0..swept.keys.len()).map(|key| Some((key, swept.importance(outcome, key)?)));
    let mut found: Vec<_> = found.collect::<Option<_>>()?;
    found.sort_by(|a, b| a.1.0.value.total_cmp(&b.1.0.value));
    found.drain(..found.len().saturating_sub(15));
    let (label, [main, other]) = match swept.asked.design {
        Design::Sobol => ("Share of the variance", ["with other keys (total)", "alone (first order)"]),
        _ => ("The effect of its whole range", ["mean size (mu*)", "spread (sigma)"]),
    };
    let rows = || found.iter().zip((0..).map(f64::from));
    let second = usize::from(swept.asked.design == Design::Morris);
    let names =
        found.iter().map(|(key, _)| swept.keys[*key].factor.key.trim_start_matches("parameters.").to_owned());
    let chart = Chart::new(format!("What drives {}", outcome.title()), label, "")
        .with_names([Vec::new(), names.collect()])
        .points(main, rows().map(|((_, (index, _)), row)| (index.value, row)))
        .line(
            main,
            rows().flat_map(|((_, (index, _)), row)| [(index.low, row), (index.high, row), (f64::NAN, row)]),
        )
        .points(other, rows().map(|((_, (_, others)), row)| (others[second], row - 0.2)));
    Some(chart.caption("Lines are 90% intervals, by resampling."))
}

pub fn all(swept: &Swept, outcomes: &[Outcome]) -> Vec<Chart> {
    let (keys, outcomes) = (&swept.keys, &outcomes[..outcomes.len().min(MOST_PLANS)]);
    let mut charts: Vec<Chart> = outcomes.iter().filter_map(|outcome| importance(swept, outcome)).collect();
    let over = |shown: usize| if keys.len() > shown { "Means over the other keys." } else { "" };
    let pairs = (0..keys.len().min(MOST_KEYS)).flat_map(|up| (0..up).map(move |across| [across, up]));
    for pair in pairs.filter(|_| swept.asked.design != Design::Morris) {
        let [across, up] = pair.map(|key| &keys[key]);
        let [x, y] = pair.map(|key| keys[key].places(classes(swept, key, 2)));
        charts.extend(outcomes.iter().map(|outcome| {
            Chart::new(capital(outcome.title()), &across.heading(), &up.heading())
                .heat(&outcome.metric.replace('_', " "), &x, &y, means(swept, outcome, &pair))
                .in_powers_of_ten([across.is_log(), up.is_log()])
                .with_names([across.names(), up.names()])
                .caption(over(2))
        }));
    }
    // No action has a level, and the rest have changes, so they do not share an axis.
    for group in outcomes.chunk_by(|a, b| a.of == b.of) {
        let metric = group[0].metric.replace('_', " ");
        let label = capital(if group[0].of == "mean" { metric } else { format!("change in {metric}") });
        for (at, key) in keys.iter().enumerate().take(3 * MOST_KEYS) {
            let chart = Chart::new(format!("{label} against {}", key.factor.key), &key.heading(), &label)
                .in_powers_of_ten([key.is_log(), false])
                .with_names([key.names(), Vec::new()]);
            charts.push(group.iter().fold(chart.caption(over(1)), |chart, outcome| {
                let points = Vec::from_iter(key.places(classes(swept, at, 1)).into_iter().zip(means(
                    swept,
                    outcome,
                    &[at],
                )));
                chart.line(outcome.plan, points.clone()).points(outcome.plan, points)
            }));
        }
    }
    charts
}
