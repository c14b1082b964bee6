//! A siting's answer in words and figures.

use spatfall_assessment::{Assessment, rounded};
use spatfall_scenarios::{Benefit, material_name};

use super::plans::cost_usd;
use super::{Sited, files, pictures};
use crate::statistics::Estimate;

const M2_PER_ACRE: f64 = 4_046.856_422_4;
/// With fewer replicates than this, a bootstrap's interval is too narrow.
const ENOUGH_REPLICATES: u32 = 20;

/// What the objective is counted in.
pub fn unit(sited: &Sited) -> &'static str {
    let mut counted =
        Benefit::ALL.iter().zip(sited.siting.valuing.weights).filter(|(_, weight)| *weight > 0.0);
    match (counted.next(), counted.next()) {
        (Some((benefit, 1.0)), None) => benefit.words,
        _ => "points of the weighted objective",
    }
}

fn dollars(usd: f64) -> String {
    format!("${}", rounded(usd, 4))
}

fn with_interval(Estimate { value, low, high }: Estimate) -> String {
    let [value, from, to] = [value, low, high].map(|figure| rounded(figure, 3));
    if low.is_nan() { value } else { format!("{value} (90% interval {from} to {to})") }
}

/// How much to plant of what.
fn shopping(sited: &Sited) -> String {
    let (siting, plan) = (sited.siting, &sited.trials[0].plantings);
    let of = |(at, how): (usize, &spatfall_scenarios::Treatment)| {
        let own = || plan.iter().filter(|planting| planting.treatment == at);
        let (sites, m2) =
            (own().count(), own().map(|planting| planting.parts(siting).0.area_m2).sum::<f64>());
        let (acres, noun) = (rounded(m2 / M2_PER_ACRE, 3), if sites == 1 { "site" } else { "sites" });
        (sites > 0).then(|| {
            format!("{} at {} on {sites} {noun} ({acres} acres)", material_name(how.material), how.amount)
        })
    };
    let parts: Vec<String> = siting.treatments.iter().enumerate().filter_map(of).collect();
    format!(
        "{}, for {} of a budget of {}",
        parts.join(" and "),
        dollars(cost_usd(plan, siting)),
        dollars(siting.budget_usd)
    )
}

pub fn write(sited: &Sited) -> Assessment {
    let (siting, [(_, chosen), index, random]) = (sited.siting, sited.rivals());
    let (plan, replicates) = (&chosen[0].plantings, sited.study.draws().1);
    let (gain, spent_usd) = (sited.estimate(|rows| sited.gain(chosen, rows)), cost_usd(plan, siting));
    let needed = siting.worth_usd.map_or(0.0, |usd| spent_usd * sited.discounting() / usd);
    let pays = gain.value > needed;
    let mut found = crate::findings::begin(sited.study);

    let aim = siting.worth_usd.map_or("adds anything".to_owned(), |_| "is worth its cost".to_owned());
    found.answer.push(match (plan.is_empty(), pays) {
        (true, _) => format!(
            "No planting pays: on none of the {} candidates was one found that {aim}.",
            siting.candidates.len()
        ),
        (_, false) => format!(
            "No planting pays: the full model does not confirm that the best plan found {aim}. It is {}.",
            shopping(sited)
        ),
        (_, true) => format!("Plant {}.", shopping(sited)),
    });
    if !plan.is_empty() {
        let kind = siting
            .quantile
            .map_or("mean".to_owned(), |share| format!("{}% quantile", rounded(100.0 * share, 3)));
        let discounted = if siting.valuing.discount > 0.0 { ", discounted" } else { "" };
        let unsure = pays && (gain.low.is_nan() || gain.low <= needed);
        found.answer.push(format!(
            "It adds {} {}{discounted}. That is the {kind} of {replicates} runs of the full model, on seeds that the search never saw.{}",
            with_interval(gain),
            unit(sited),
            if unsure { " They cannot show that it pays at all." } else { "" }
        ));
        found.answer.extend(siting.worth_usd.map(|usd| {
            format!(
                "That is worth {}, against a discounted cost of {}.",
                dollars(usd * gain.value),
                dollars(usd * needed)
            )
        }));
        for ((_, rival), whose) in [(index, "Siting by the suitability index"), (random, "Siting at random")]
        {
            let lead = sited.estimate(|rows| sited.gain(chosen, rows) - sited.gain(rival, rows));
            found.answer.push(format!(
                "{whose} adds {} for the same money. The plan's lead is {}{}.",
                rounded(gain.value - lead.value, 3),
                with_interval(lead),
                if lead.low > 0.0 || lead.high < 0.0 { "" } else { ", which may be chance" }
            ));
        }
        if !(0.5..=2.0).contains(&(gain.value / sited.hoped)) {
            found.warnings.push(format!(
                "the full model gave {:.0}% of the gain that the search expected, so a better plan may have been missed; \
                 raise `site.replicates` and `replicates`",
                100.0 * gain.value / sited.hoped
            ));
        }
    }

    found.tables = files::tables(sited);
    found.charts = pictures::charts(sited);
    found.result("pays", "A planting pays", pays);
    found.result("candidates", "Candidates", siting.candidates.len());
    found.result("sites_chosen", "Sites chosen", plan.len());
    found.result("budget_usd", "The budget, dollars", siting.budget_usd);
    found.result("cost_usd", "The cost, with hauling", spent_usd);
    found.result("gain", "The confirmed gain", gain.value);
    found.result("gain_low", "The low end of its 90% interval", gain.low);
    found.result("gain_high", "The high end", gain.high);
    for (key, at) in [("sites", 0), ("comparison", 1), ("budgets", 2)] {
        found.result(key, found.tables[at].about.clone(), found.tables[at].objects());
    }
    let own = [
        "The maps and each site's own figure come from a stand-in for the reefs. They rank sites; only the plans' gains are confirmed.".to_owned(),
        format!(
            "An interval is that of the estimate, by resampling the replicates; single futures vary far more.{}",
            if replicates < ENOUGH_REPLICATES { " With under 20 replicates it is too narrow." } else { "" }
        ),
        "The model's mud is the same everywhere. It knows of soft bottom, channels and leases only what `[site]` tells it.".to_owned(),
    ];
    found.limits.splice(1..1, own);
    found
}
