//! A siting's tables, outlines, maps and scenario.

use std::path::Path;

use geo::orient::{Direction, Orient};
use serde_json::json;
use spatfall_assessment::{File, Table, row};
use spatfall_scenarios::{Benefit, RunError, material_name};

use super::plans::{self, Planting, cost_usd};
use super::{BUDGETS, Prospect, Sited, Trial};
use crate::statistics::{Estimate, average};

fn table(name: &str, about: &str, columns: &str) -> Table {
    Table::new(name, about, &Vec::from_iter(columns.split_whitespace()), [])
}

/// Each budget of the curve, rising, with its plan and that plan's gain.
pub fn curve<'a>(sited: &'a Sited) -> Vec<(f64, &'a Trial, Estimate)> {
    let point = |(times, trial): (&f64, &'a [Trial])| {
        (times * sited.siting.budget_usd, &trial[0], sited.estimate(|rows| sited.gain(trial, rows)))
    };
    let mut points: Vec<_> = BUDGETS.iter().zip(sited.trials.chunks(1)).map(point).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points
}

/// `sites`, `comparison` and `budgets` come first.
pub fn tables(sited: &Sited) -> Vec<Table> {
    let (siting, chosen) = (sited.siting, &sited.trials[..1]);
    let mut sites = table(
        "sites",
        "The plantings",
        "site lon lat area_m2 material amount volume_m3 date cost_usd depth_m haul_km chosen_share",
    );
    let mut laid = table(
        "plans",
        "The plantings of every plan that was confirmed",
        "plan site lon lat material volume_m3 cost_usd",
    );
    for (at, trial) in sited.trials.iter().enumerate() {
        for &planting in &trial.plantings {
            let ((site, how), usd) = (planting.parts(siting), planting.cost_usd(siting));
            let ([lon, lat], material, m3) =
                (site.at, material_name(how.material), planting.scale * site.litres(how) / 1e3);
            let (date, share) = (siting.date.to_string(), sited.prospects[planting.candidate].chosen_share);
            laid.rows.push(row![&trial.name, &site.name, lon, lat, material, m3, usd]);
            sites.rows.extend((at == 0).then(|| {
                row![
                    &site.name,
                    lon,
                    lat,
                    site.area_m2,
                    material,
                    &how.amount,
                    m3,
                    date,
                    usd,
                    site.depth_m,
                    site.haul_m / 1e3,
                    share
                ]
            }));
        }
    }

    let mut comparison = table(
        "comparison",
        "The plan beside other ways to spend the same, with its lead over each",
        "plan cost_usd discounted_cost_usd gain gain_low gain_high lead lead_low lead_high",
    );
    let mut benefits = table(
        "benefits",
        "What each adds of every benefit, as a mean",
        "plan metric gain gain_low gain_high",
    );
    for (name, trials) in sited.rivals() {
        let gain = sited.estimate(|rows| sited.gain(trials, rows));
        let lead = sited.estimate(|rows| sited.gain(chosen, rows) - sited.gain(trials, rows));
        let usd = average(trials.iter().map(|trial| cost_usd(&trial.plantings, siting)));
        comparison.rows.push(row![
            name,
            usd,
            usd * sited.discounting(),
            gain.value,
            gain.low,
            gain.high,
            lead.value,
            lead.low,
            lead.high
        ]);
        for (kind, benefit) in Benefit::ALL.iter().enumerate() {
            let mean = |rows: &[usize]| {
                average(trials.iter().flat_map(|trial| rows.iter().map(|&at| trial.gains[at][kind])))
            };
            let Estimate { value, low, high } = sited.estimate(mean);
            benefits.rows.push(row![name, benefit.metric, value, low, high]);
        }
    }

    let mut budgets = table(
        "budgets",
        "The best plan for other budgets",
        "budget_usd cost_usd sites gain gain_low gain_high",
    );
    budgets.rows.extend(curve(sited).into_iter().map(|(usd, Trial { plantings, .. }, gain)| {
        row![usd, cost_usd(plantings, siting), plantings.len(), gain.value, gain.low, gain.high]
    }));
    let mut gains = table("gains", "Each plan's gain in each replicate", "plan replicate gain");
    for trial in &sited.trials {
        gains.rows.extend(
            trial
                .gains
                .iter()
                .zip(1..)
                .map(|(gain, number): (_, u32)| row![&trial.name, number, siting.valuing.of(gain)]),
        );
    }
    let mut candidates = table(
        "candidates",
        "Each candidate, with its best treatment under the stand-in",
        "site lon lat area_m2 depth_m haul_km suitability material amount cost_usd benefit_per_usd chosen_share",
    );
    for (site, &Prospect { suitability, treatment, per_usd, chosen_share }) in
        siting.candidates.iter().zip(&sited.prospects)
    {
        let (how, [lon, lat], km) = (&siting.treatments[treatment], site.at, site.haul_m / 1e3);
        let (material, usd) = (material_name(how.material), siting.cost_usd(site, how));
        candidates.rows.push(row![
            &site.name,
            lon,
            lat,
            site.area_m2,
            site.depth_m,
            km,
            suitability,
            material,
            &how.amount,
            usd,
            per_usd,
            chosen_share
        ]);
    }
    vec![
        sites.shown(true),
        comparison,
        budgets,
        benefits,
        gains.shown(false),
        laid.shown(false),
        candidates.shown(false),
    ]
}

/// A figure of the candidates on the wet cells; not a number where there is no candidate.
pub fn on_cells(sited: &Sited, of: fn(&Prospect) -> f64) -> Vec<f64> {
    let mut values = vec![f64::NAN; sited.suitability.len()];
    for (site, prospect) in sited.siting.candidates.iter().zip(&sited.prospects) {
        site.cells.iter().chain([&site.cell]).for_each(|&cell| values[cell] = values[cell].max(of(prospect)));
    }
    values
}

/// The files that are not tables.
pub fn others(sited: &Sited, folder: &Path) -> Result<Vec<File>, RunError> {
    let (siting, plan) = (sited.siting, &sited.trials[0].plantings[..]);
    let feature = |&planting: &Planting| {
        let (site, how) = planting.parts(siting);
        let properties = json!({
            "site": site.name, "lon": site.at[0], "lat": site.at[1], "area_m2": site.area_m2,
            "material": material_name(how.material), "amount": how.amount, "volume_m3": site.litres(how) / 1e3,
            "date": siting.date, "cost_usd": planting.cost_usd(siting),
            "chosen_share": sited.prospects[planting.candidate].chosen_share,
        });
        json!({ "type": "Feature", "properties": properties, "geometry": geojson::Geometry::from(&site.shape.orient(Direction::Default)) })
    };
    let outlines =
        json!({ "type": "FeatureCollection", "features": Vec::from_iter(plan.iter().map(feature)) });
    let saved = sited
        .study
        .recipe()
        .run_with([plans::as_override([("sited", plan)].into_iter(), siting)])
        .saved(folder)?;
    let scenario = format!(
        "# Written by `spatfall site`. To run its plan, \"sited\": spatfall run plan.toml\n\n{}",
        saved.text
    );
    let maps = sited.study.maps(&[
        (
            (
                "benefit_per_usd",
                "the objective gained for a dollar by one planting alone, under the stand-in",
                "",
            ),
            &on_cells(sited, |each| each.per_usd),
        ),
        (
            ("chosen_share", "the share of the search's replicates whose best plan plants here", "1"),
            &on_cells(sited, |each| each.chosen_share),
        ),
        (super::suitability::ABOUT, &sited.suitability),
    ])?;
    let own = [("sites.geojson", format!("{outlines}\n")), ("plan.toml", scenario)]
        .map(|(name, text)| (name.to_owned(), text.into_bytes()));
    Ok(own.into_iter().chain(saved.companions).chain(maps).collect())
}
