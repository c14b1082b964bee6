//! An evaluation's answer, tables and charts.

use spatfall_assessment::{Assessment, Chart, Table, rounded, row};
use spatfall_scenarios::Study;

use super::Verdict;
use super::years::{Year, mean};

/// With fewer years than this, a reef has not settled to a steady rate of fishing.
const ENOUGH_YEARS: usize = 20;
/// More areas than this would crowd one chart.
const MOST_CURVES: usize = 8;

/// Everything that is said of the areas, of which the first is the bay.
pub fn write(study: Study, verdicts: &[Verdict]) -> Assessment {
    let plans: Vec<&str> = study.setup().plans.iter().map(|plan| plan.name.as_str()).collect();
    let (tolerance, bay) = (study.evaluation().tolerance, &verdicts[0]);
    let mut found = Assessment { answer: answer(&plans, bay, tolerance), ..crate::findings::begin(study) };
    found.tables = tables(&plans, verdicts, tolerance);
    found.charts = charts(&plans, verdicts, study.setup().start.year().into());
    found.result("tolerance", "The greatest acceptable risk", tolerance);
    found.result("f_msy", "The bay's Fmsy, per year", bay.msy().rate);
    found.result("msy_per_year", "Its greatest steady catch, oysters a year", bay.msy().catch);
    found.result("n_msy_per_m2", "Its Nmsy, legal oysters per m2", bay.msy().legal / bay.area_m2);
    found.result("e_msy_ha", "Its Emsy, ha of effective surface", bay.msy().esa_m2 / 1e4);
    found.result("performance", "Each plan in each area", found.tables[0].objects());
    found.result("reference_points", "Each area's reference points", found.tables[1].objects());

    for Verdict { name, best, curve, .. } in verdicts {
        found.warnings.extend(match *best {
            0 => Some(format!("\"{name}\" yields nothing at any steady rate, so it has no useful reference points")),
            last if last + 1 == curve.len() => Some(format!(
                "the catch from \"{name}\" still rises at the highest rate tried, so its Fmsy is a lower bound; add higher `evaluate.rates`"
            )),
            _ => None,
        });
    }
    let (years, replicates) = (bay.plans[0].0[0].len(), f64::from(study.draws().1));
    found.limits.extend([
        format!(
            "Reference points are means over the last {} years at steady rates on every reef at once. Fmsy is the best of the rates tried.{}",
            years - years / 2,
            if years < ENOUGH_YEARS { " In so short a run the reefs have not settled, and Fmsy is likely too high." } else { "" }
        ),
        format!(
            "A risk near the tolerance has a standard error of {} points from {replicates} replicates.",
            rounded(100.0 * (tolerance * (1.0 - tolerance) / replicates).sqrt(), 2)
        ),
        "There is one model here, and one set of reference points. A rule that passes should be tried again with other methods and other water.".to_owned(),
    ]);
    found
}

fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

fn answer(plans: &[&str], bay: &Verdict, tolerance: f64) -> Vec<String> {
    let results = || plans.iter().zip(bay.plans.iter().map(|(_, found)| found));
    let passing = results().filter(|(_, found)| found.passes(tolerance));
    let lead = match passing.clone().rev().max_by(|a, b| a.1.catch.total_cmp(&b.1.catch)) {
        None => format!("No plan keeps both risks for the bay within {}.", percent(tolerance)),
        Some((plan, _)) if passing.count() == 1 => {
            format!("Only \"{plan}\" keeps both risks for the bay within {}.", percent(tolerance))
        }
        Some((plan, _)) => format!(
            "Of the plans that keep both risks for the bay within {}, \"{plan}\" lands the most.",
            percent(tolerance)
        ),
    };
    let each = results().map(|(plan, found)| {
        let [overfished, overfishing] = found.risks.map(percent);
        format!(
            "\"{plan}\" {}: overfished in {overfished} of the replicates, and overfishing in {overfishing}. It lands {} oysters a year, \
             the reefs' mass changes by {:+.0}%, and {} of the ground pays.",
            if found.passes(tolerance) { "passes" } else { "fails" },
            rounded(found.catch, 3),
            100.0 * found.shell_change,
            percent(found.fishable),
        )
    });
    let terms = "Overfished is a year with under half of Nmsy, and overfishing a year over Fmsy.".to_owned();
    [lead].into_iter().chain(each).chain([terms]).collect()
}

fn tables(plans: &[&str], verdicts: &[Verdict], tolerance: f64) -> Vec<Table> {
    let table = |name, about, columns: &str| {
        Table::new(name, about, &columns.split_whitespace().collect::<Vec<_>>(), [])
    };
    let mut performance = table(
        "performance",
        "Each plan in each area",
        "area plan passes risk_overfished risk_overfishing years_overfished years_overfishing catch_per_year catch_cv \
         reef_mass_change fishable_share last_stock_over_n_msy profit_usd_per_year",
    );
    let mut points = table(
        "reference_points",
        "Each area's reference points",
        "area f_msy msy_per_year n_msy n_msy_per_m2 e_msy_ha unfished_per_m2",
    );
    let mut curves =
        table("yield", "Each area at each steady rate", "area f catch_per_year legal_per_m2 esa_ha")
            .shown(false);
    let mut history = table(
        "years",
        "Each year of each replicate",
        "area plan replicate year catch legal_per_m2 f reef_mass_change fishable_share",
    )
    .shown(false);
    for (place, verdict @ Verdict { name, area_m2, curve, .. }) in verdicts.iter().enumerate() {
        let msy = verdict.msy();
        points.rows.push(row![
            *name,
            msy.rate,
            msy.catch,
            msy.legal,
            msy.legal / area_m2,
            msy.esa_m2 / 1e4,
            curve[0].legal / area_m2
        ]);
        curves.rows.extend(
            curve.iter().map(|at| row![*name, at.rate, at.catch, at.legal / area_m2, at.esa_m2 / 1e4]),
        );
        for (&plan, (histories, found)) in plans.iter().zip(&verdict.plans) {
            let (risks, years) = (found.risks, found.years_at_fault);
            performance.rows.push(row![
                *name,
                plan,
                found.passes(tolerance),
                risks[0],
                risks[1],
                years[0],
                years[1],
                found.catch,
                found.catch_cv,
                found.shell_change,
                found.fishable,
                found.last_stock,
                (place == 0).then_some(found.profit_usd),
            ]);
            for (years, replicate) in histories.iter().zip(1..) {
                history.rows.extend(years.iter().zip(1..).map(|(year, number): (_, u32)| {
                    row![
                        *name,
                        plan,
                        replicate,
                        number,
                        year.catch,
                        year.legal / area_m2,
                        year.rate(),
                        year.shell - 1.0,
                        year.fishable
                    ]
                }));
            }
        }
    }
    vec![performance.shown(true), points.shown(true), curves, history]
}

fn charts(plans: &[&str], verdicts: &[Verdict], first_year: f64) -> Vec<Chart> {
    let bay = &verdicts[0];
    let yearly = |title: &str, unit: &str, of: &dyn Fn(&Year) -> f64| {
        let chart = Chart::new(title, "The year that starts in", unit).caption("The mean of the replicates.");
        plans.iter().zip(&bay.plans).fold(chart, |chart, (plan, (histories, _))| {
            let point = |year: usize| {
                (first_year + year as f64, mean(histories.iter().map(|years| of(&years[year]))))
            };
            chart.line(plan, (0..histories[0].len()).map(point))
        })
    };
    let curves = Chart::new("The catch at steady rates of fishing", "F, per year", "Oysters per m2 a year")
        .caption("The top of each curve gives that area's Fmsy.");
    let curves = verdicts.iter().take(MOST_CURVES).fold(
        curves,
        |chart, Verdict { name, curve, area_m2, best, .. }| {
            let points = || curve.iter().map(|at| (at.rate, at.catch / area_m2));
            chart.line(name, points()).points(name, points().nth(*best))
        },
    );
    vec![
        yearly("The bay's legal stock", "Oysters per m2", &|year| year.legal / bay.area_m2)
            .level("half of Nmsy", 0.5 * bay.msy().legal / bay.area_m2),
        yearly("The rate of fishing", "F, per year", &Year::rate).level("Fmsy", bay.msy().rate),
        yearly("The catch", "Oysters a year", &|year| year.catch),
        yearly("The reefs' mass", "Percent of that at the start", &|year| 100.0 * year.shell),
        yearly("Ground that pays", "Percent of the reef", &|year| 100.0 * year.fishable),
        curves,
    ]
}
