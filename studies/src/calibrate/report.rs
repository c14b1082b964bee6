//! A calibration's answer and tables.

use std::collections::BTreeMap;

use serde_json::Value;
use spatfall_assessment::{Assessment, Cell, Table, rounded, row};

use super::case::Case;
use super::score::{Forecast, Pair, Score, mean};
use super::{Fit, charts};
use crate::statistics::percentiles;

/// A parameter is determined if the data leave under the first share of its spread, and undetermined over the second.
const SPREADS: [f64; 2] = [0.35, 0.7];
/// A value this near to an end of its range, as a share of its start's distance from that, is pressed against it.
const NEAR_END: f64 = 0.01;

/// The fitted or the withheld observations of one quantity in one set.
struct Group<'a> {
    pairs: Vec<&'a Pair<'a>>,
    model: Score,
    naive: Option<Score>,
}

fn table(name: &str, about: &str, columns: &str, rows: impl IntoIterator<Item = Vec<Cell>>) -> Table {
    Table::new(name, about, &columns.split_whitespace().collect::<Vec<_>>(), rows)
}

fn part(pair: &Pair) -> &'static str {
    if pair.seen.is_withheld { "withheld" } else { "fitted" }
}

fn inside(pairs: &[&Pair]) -> Option<f64> {
    mean(pairs.iter().map(|pair| f64::from(pair.is_inside())))
}

pub fn write(cases: &[Case], forecasts: &[Forecast], fit: Option<&Fit>) -> Assessment {
    let pairs: Vec<&Pair> = forecasts.iter().flat_map(|forecast| &forecast.pairs).collect();
    let mut members = BTreeMap::<_, Vec<&Pair>>::new();
    for pair in &pairs {
        members
            .entry((!pair.seen.is_withheld, &pair.set.name, pair.seen.probe.quantity.name()))
            .or_default()
            .push(pair);
    }
    let groups: Vec<Group> = (members.into_values())
        .filter_map(|own| {
            let naive =
                own[0].naive(&pairs).and_then(|naive| Score::of(own.iter().map(|pair| (pair.seen, naive))));
            Some(Group {
                model: Score::of(own.iter().map(|pair| (pair.seen, pair.median)))?,
                naive,
                pairs: own,
            })
        })
        .collect();

    let mut found =
        Assessment { answer: answer(&groups), charts: charts::draw(forecasts), ..Assessment::default() };
    let withheld: Vec<&Pair> = pairs.iter().copied().filter(|pair| pair.seen.is_withheld).collect();
    found.result("fitted", "Observations open to a fit", pairs.len() - withheld.len());
    found.result("withheld", "Observations withheld", withheld.len());
    found.result("withheld_inside_90", "The share of those inside the 90% interval", inside(&withheld));
    found.tables.push(scores(&groups));
    found.result("scores", "Each quantity of each set", found.tables[0].objects());
    if let Some(fit) = fit {
        describe(fit, cases, &mut found);
    }
    found.tables.extend([observations(&groups, &pairs), months(cases, forecasts)]);

    found.limits.push(
        "Withheld observations test the model only if nobody looked at them while choosing its parameters, bounds or processes.".into(),
    );
    found.limits.push(
        "An interval covers the plausible values, weather, chance and the survey's own error. It leaves out what is wrong \
         with the model, so fewer than 90% of the observations may fall inside it."
            .into(),
    );
    for case in cases {
        let (limits, warnings) = case.study.limits_and_warnings();
        for (all, more) in [
            (&mut found.limits, limits),
            (&mut found.warnings, [case.study.0.warnings(), &warnings].concat()),
        ] {
            let new: Vec<String> = more.into_iter().filter(|text| !all.contains(text)).collect();
            all.extend(new);
        }
    }
    found
}

fn answer(groups: &[Group]) -> Vec<String> {
    let withheld: Vec<&Group> = groups.iter().filter(|group| group.pairs[0].seen.is_withheld).collect();
    let pairs: Vec<&Pair> = withheld.iter().flat_map(|group| &group.pairs).copied().collect();
    let Some(share) = inside(&pairs) else {
        return vec!["Nothing was withheld, so these scores show how well the model fits, and not whether it predicts.".into()];
    };
    let contests: Vec<bool> =
        withheld.iter().filter_map(|group| Some(group.model.error < group.naive?.error)).collect();
    let mut lead = format!(
        "Of the {} withheld observations, {:.0}% fall inside the model's 90% interval.",
        pairs.len(),
        100.0 * share
    );
    if !contests.is_empty() {
        let won = contests.iter().filter(|&&is_won| is_won).count();
        lead += &format!(
            " It beats a naive forecast, the mean of the fitted data, in {won} of {} comparisons.",
            contests.len()
        );
    }
    let each = withheld.iter().map(|Group { pairs, model, naive }| {
        let (quantity, error) = (pairs[0].seen.probe.quantity, |score: &Score| rounded(score.error, 3));
        format!(
            "\"{}\", {}: the withheld are missed by {}{}{}.",
            pairs[0].set.name,
            quantity.name().replace('_', " "),
            if quantity.is_share() { "" } else { "a factor of " },
            error(model),
            naive
                .map_or(String::new(), |naive| format!(", against {} for the naive forecast", error(&naive))),
        )
    });
    [lead].into_iter().chain(each).collect()
}

fn scores(groups: &[Group]) -> Table {
    let rows = groups.iter().map(|Group { pairs, model, naive }| {
        let quantity = pairs[0].seen.probe.quantity;
        row![
            &pairs[0].set.name,
            quantity.name(),
            part(pairs[0]),
            pairs.len(),
            if quantity.is_share() { "difference" } else { "factor" },
            model.error,
            naive.map(|naive| naive.error),
            model.bias,
            model.close,
            naive.map(|naive| naive.close),
            inside(pairs),
        ]
    });
    let about = "Scores: the RMS error and the bias, and the shares that are close (a factor of 2, or 0.2) and inside the interval";
    table(
        "scores",
        about,
        "set quantity part count scale error naive_error bias close naive_close inside_90",
        rows,
    )
    .shown(true)
}

fn observations(groups: &[Group], all: &[&Pair]) -> Table {
    let rows = groups.iter().flat_map(|group| {
        let naive = group.pairs[0].naive(all);
        group.pairs.iter().map(move |pair @ Pair { set, seen, area, median, interval: [low, high] }| {
            let [date, until] = seen.probe.dates;
            row![
                &set.name,
                seen.probe.quantity.name(),
                part(pair),
                *area,
                &seen.treatment,
                &seen.survey,
                date.to_string(),
                (until > date).then(|| until.to_string()),
                seen.rows,
                seen.value,
                seen.error,
                seen.least,
                *median,
                *low,
                *high,
                pair.is_inside(),
                naive,
            ]
        })
    });
    let columns = "set quantity part area treatment survey date until rows observed standard_error least modelled low high inside_90 naive";
    table("observations", "Each observation beside its forecast", columns, rows).shown(false)
}

fn months(cases: &[Case], forecasts: &[Forecast]) -> Table {
    let rows = cases.iter().zip(forecasts).flat_map(|(case, forecast)| {
        let setup = case.study.setup();
        forecast.months.iter().map(move |&(probe, [low, median, high])| {
            let (plan, area) = (&setup.plans[probe.plan].name, &setup.areas[probe.area].name);
            row![
                case.study.0.name(),
                plan,
                area,
                probe.quantity.name(),
                probe.dates[0].to_string(),
                median,
                low,
                high
            ]
        })
    });
    table(
        "modelled",
        "What was observed, as the replicates have it each month",
        "scenario plan area quantity date modelled low high",
        rows,
    )
    .shown(false)
}

/// Adds what is known of the parameters.
fn describe(
    Fit { unknowns, best, doubt, trials, has_converged }: &Fit,
    cases: &[Case],
    found: &mut Assessment,
) {
    let main = cases[0].study;
    let verdict = |at: usize| {
        ["determined", "loose", "undetermined"][SPREADS.partition_point(|&most| most < doubt.spread(at))]
    };
    let rows = unknowns.iter().enumerate().map(|(at, unknown)| {
        let [low, _, high] = percentiles(doubt.sets.iter().map(|set| set[at]).collect());
        let (partner, unit) = (doubt.partner(at), &main.presets()[1].declarations()[&unknown.key].unit);
        let partner_key = partner.map(|(other, _)| &unknowns[other].key);
        row![
            &unknown.key,
            unit,
            unknown.start,
            best[at],
            low,
            high,
            doubt.spread(at),
            verdict(at),
            partner_key,
            partner.map(|(_, r)| r)
        ]
    });
    let columns = "parameter unit start best low high spread_left verdict trades_with correlation";
    let parameters = table("parameters", "The fitted parameters", columns, rows).shown(true);
    found.result("parameters", "The fitted parameters", parameters.objects());
    let sets = doubt.sets.iter().zip(1_u32..).flat_map(|(set, number)| {
        unknowns.iter().zip(set).map(move |(unknown, &value)| row![number, &unknown.key, value])
    });
    found.tables.extend([
        parameters,
        table("plausible", "Sets of values that the data allow", "set parameter value", sets).shown(false),
    ]);

    let open: Vec<&str> = (0..best.len())
        .filter(|&at| verdict(at) == "undetermined")
        .map(|at| unknowns[at].key.as_str())
        .collect();
    found.answer.push(match open.is_empty() {
        true => "The data narrow every fitted parameter.".to_owned(),
        false => {
            format!("The data leave these undetermined, so they rest on their starts: {}.", open.join(", "))
        }
    });
    found.answer.push("To use the fit, name species.toml as a scenario's `species`. Its replicates then draw from the plausible sets.".into());
    found.result("undetermined", "Parameters that the data leave undetermined", Value::from(open));
    found.result("trials", "Sets of values tried in the search", *trials);
    found.result("converged", "The search converged", *has_converged);
    found.result("plausible_sets", "Plausible sets", doubt.sets.len());
    found.result("narrowed_sets", "Those that had to be brought nearer to the best", doubt.narrowed);
    found.result("redundancy", "Observations that carry as much as one independent one", doubt.redundancy);

    let wanted = main.calibration().plausible;
    found
        .warnings
        .extend((!has_converged).then(|| {
            "the search was still gaining when its trials ran out; raise `calibrate.trials`".into()
        }));
    found.warnings.extend((doubt.sets.len() < wanted).then(|| {
        format!("only {} of {wanted} sets fitted well enough to be plausible; the fit may lie beside a tipping point", doubt.sets.len())
    }));
    for (unknown, value) in unknowns.iter().zip(best) {
        let key = &unknown.key;
        if let Some(end) =
            unknown.range.iter().find(|&end| (value - end).abs() < NEAR_END * (unknown.start - end).abs())
        {
            found.warnings.push(format!("`{key}` ended against {end}, an end of its range"));
        }
        let setting = |case: &&Case| {
            key.split('.')
                .try_fold(&case.study.resolved()["parameters"], |table, name| table.get(name))
                .is_some()
        };
        found.warnings.extend(cases.iter().find(setting).map(|case| {
            format!(
                "\"{}\" sets `{key}` under [parameters]; remove that, or it will overrule species.toml",
                case.study.0.name()
            )
        }));
    }
    found.limits.push(
        "The search is local, and the plausible sets lie round its answer. Another start may explain the data as well in another way.".into(),
    );
}
