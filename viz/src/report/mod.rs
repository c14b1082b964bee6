//! `report.html`: one page that needs no other file.

mod answer;
mod chart;
mod figure;
mod figures;
mod origins;
mod tables;

use base64::prelude::{BASE64_STANDARD, Engine};
use minijinja::context;
use minijinja::value::Serde;

use crate::colours::Colour;
use crate::results::{Metric, Results, Summary};
use crate::{Error, page, units, words};

/// The report, with the maps' PNG bytes inside it.
pub fn page(
    results: &Results,
    colours: &[Colour],
    map_png: &[u8],
    effort_png: Option<&[u8]>,
) -> Result<String, Error> {
    let mut templates = page::templates()?;
    templates.add_filter("count", words::count);
    templates.add_filter("change", words::change);
    templates.add_filter("dollars", words::dollars);
    templates.add_filter("percent", words::percent);
    templates.add_filter("area", words::area);
    templates.add_filter("volume", words::volume);
    templates.add_filter("date", |iso: &str| iso.parse().map_or_else(|_| iso.to_owned(), words::date));
    // Tonnes would round a small plot's shell to nothing.
    let is_heavy =
        (0..colours.len()).any(|plan| results.summary.outcome(plan, Metric::CultchKg).level.mean >= 1e5);
    let mass = if is_heavy { units::TONNES } else { units::KILOGRAMS };
    let figures = figures::draw(results, colours, mass)?;
    let plans = &figures.named_plans;
    let globals = context! {
        run => Serde(&results.run),
        colours => Serde(colours),
        spread => results.run.replicates > 1,
        // Each unit, with the figures of the tables that make one of it.
        unit => context! {
            none => Serde((units::NONE, 1.0)),
            mass => Serde((mass, if is_heavy { 1e3 } else { 1.0 })),
            kg => Serde((units::KILOGRAMS, 1.0)),
            meat => Serde((units::KILOGRAMS, units::KILOGRAMS.factor)),
            water => Serde((units::WATER, 1.0)),
        },
    };
    templates.add_global("g", globals);
    let values = context! {
        map => BASE64_STANDARD.encode(map_png),
        answer => Serde(answer::answer(results)),
        first_plan => results.best_plan().unwrap_or(0),
        comparison => Serde(tables::comparison(results)),
        effort => effort_png.map(|png| BASE64_STANDARD.encode(png)),
        services => Serde(tables::figures(results, Summary::services)),
        fleet => Serde(tables::figures(results, Summary::fleet)),
        success => Serde(tables::success(results)),
        judged => results.success.len(),
        deaths => Serde(tables::deaths(results, plans)?),
        shell => Serde(tables::shell(results, plans)?),
        origins => Serde(Vec::from_iter(plans.iter().map(|&plan| origins::origins(results, plan)))),
        figures => Serde(&figures),
    };
    page::render(templates, "report.html", values, Some(page::atlas::of_run(results, colours)))
}
