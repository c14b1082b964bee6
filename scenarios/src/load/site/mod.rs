//! `[site]`: the candidates, the materials, the money and the objective.

mod candidates;
mod limits;
mod materials;

use spatfall_ecs_model::Setup;
use spatfall_spatial_grid::Grid;

use super::Log;
use super::settings::Period;
use super::shore::Shore;
use crate::document::{Measure, Node, Table, Value};
use crate::figures::plain;
use crate::scenario::{Outline, Place};
use crate::{Benefit, InputError, Siting, Valuing};

pub(super) const KEYS: [&str; 19] = [
    "budget",
    "candidates",
    "area",
    "depth",
    "firm",
    "firmness",
    "within",
    "exclude",
    "port",
    "material",
    "hauling",
    "mobilisation",
    "date",
    "closed",
    "objective",
    "quantile",
    "discount",
    "worth",
    "replicates",
];
const BUDGET: Measure = Measure::new("usd", 0.0..=1e12, "2000000 usd");
const MOBILISATION: Measure = Measure::new("usd", 0.0..=1e9, "20000 usd");
const WORTH: Measure = Measure::new("usd", 1e-30..=1e12, "0.40 usd");
const HAULING: Measure = Measure::new("usd/m3/km", 0.0..=1e4, "0.50 usd/yd3/mi");
/// Assumed, for a barge and tug that go out full and come back empty.
const USUAL_HAULING: f64 = 0.5;
const REPLICATES: u64 = 8;

/// The scenario as it has been read so far.
#[derive(Clone, Copy)]
pub(super) struct Bay<'a> {
    pub grid: &'a Grid,
    pub shore: &'a Shore,
    pub setup: &'a Setup,
    pub outlines: &'a [Outline],
    /// The fleet's.
    pub ports: &'a [Place],
}

pub(super) fn read(top: Table, bay: Bay, period: Period, log: &mut Log) -> Result<Siting, InputError> {
    let nothing =
        Node { value: Value::Table(Vec::new()), spot: top.node.spot.clone(), key: "site".to_owned() };
    let table = top.get("site").unwrap_or(&nothing).table(&KEYS)?;
    let budget = table.get("budget").ok_or_else(|| {
        InputError::new(
            "there is no budget",
            "give one in dollars, as in --budget 2000000, or as `site.budget`",
        )
    })?;
    let mut defaults = Vec::new();
    let mut given = |key: &str, default: String| {
        defaults.extend(table.get(key).is_none().then(|| format!("{key} = {default}")));
        table.get(key)
    };
    let date =
        given("date", period.start.to_string()).map_or(Ok(period.start), |node| period.date_of(node))?;
    let weights =
        given("objective", "\"market\"".into()).map_or(Ok([1.0, 0.0, 0.0, 0.0, 0.0, 0.0]), objective)?;
    let discount = given("discount", "0".into()).map_or(Ok(0.0), super::rules::share)?;
    let mobilisation_usd =
        given("mobilisation", "0".into()).map_or(Ok(0.0), |node| node.quantity(&MOBILISATION))?;
    let replicates =
        given("replicates", REPLICATES.to_string()).map_or(Ok(REPLICATES), |node| node.whole(1..=1000))?;
    let is_closed = given("closed", "false".into()).map_or(Ok(false), |node| {
        node.as_flag().ok_or_else(|| node.mismatch("true or false", "write it without quotes"))
    })?;
    let hauls_m = limits::hauls_m(table, bay)?;
    let hauling = match &hauls_m {
        Some(_) => given("hauling", format!("\"{USUAL_HAULING} usd/m3/km\""))
            .map_or(Ok(USUAL_HAULING), |node| node.quantity(&HAULING))?,
        None => 0.0,
    };
    log.defaults("siting", &defaults);
    if hauls_m.is_none() {
        log.assume("there is no port, so nothing is paid for hauling".to_owned());
    }
    if !top.each("plan").is_empty() {
        log.note("the scenario's plans play no part in siting".to_owned());
    }
    if !(period.start..period.end).contains(&date) || (period.end - period.start).get_days() < 365 {
        return Err(table.get("date").or(top.get("end")).unwrap_or(top.node).error(
            format!("siting needs a run of a year or more that holds the planting's date, {date}"),
            format!("the run is from {} to {}; change `site.date` or `end`", period.start, period.end),
        ));
    }

    let (treatments, supplies_l) = materials::read(table, &bay.setup.species, log)?;
    let (candidates, bottoms) = candidates::find(table, bay, hauls_m.as_deref(), log)?;
    let siting = Siting {
        budget_usd: budget.number_or_quantity(&BUDGET)?,
        candidates,
        bottoms,
        treatments,
        supplies_l,
        hauling_usd: hauling / 1e6,
        mobilisation_usd,
        date,
        is_closed,
        valuing: Valuing { weights, discount },
        quantile: table.read("quantile", |node| node.number(0.0..=0.5))?,
        worth_usd: table.read("worth", |node| node.quantity(&WORTH))?,
        replicates: replicates as u32,
    };
    check_means(&siting, table, budget)?;
    Ok(siting)
}

/// One benefit's name, or a table of weights.
fn objective(node: &Node) -> Result<[f64; 6], InputError> {
    let (keys, mut weights) = (Benefit::ALL.map(|benefit| benefit.key), [0.0; 6]);
    if !node.is_table() {
        weights[node.choice(&Vec::from_iter(keys.into_iter().zip(0..)))?] = 1.0;
        return Ok(weights);
    }
    let table = node.table(&keys)?;
    for (weight, key) in weights.iter_mut().zip(keys) {
        *weight = table.read(key, |node| node.number(0.0..=1e12))?.unwrap_or(0.0);
    }
    match weights == [0.0; 6] {
        true => Err(node
            .error("the objective gives nothing any weight", "write it as { market = 0.4, nitrogen = 20 }")),
        false => Ok(weights),
    }
}

/// Refuses a budget or supplies that allow no planting at all.
fn check_means(siting: &Siting, table: Table, budget: &Node) -> Result<(), InputError> {
    let pairs =
        || siting.candidates.iter().flat_map(|site| siting.treatments.iter().map(move |how| (site, how)));
    let supplied = pairs().filter(|(site, how)| site.litres(how) <= siting.supplies_l[how.supply]);
    let costs = supplied.map(|(site, how)| (siting.cost_usd(site, how), how));
    match costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
        None => {
            let least_m3 = pairs().map(|(site, how)| site.litres(how) / 1e3).fold(f64::INFINITY, f64::min);
            Err(table.get("material").unwrap_or(table.node).error(
                format!(
                    "no material's `supply` is enough for one site: the least planting takes {} m3",
                    plain(least_m3)
                ),
                "raise a `supply`, or give a smaller `amount` or `site.area`",
            ))
        }
        Some((usd, how)) if usd > siting.budget_usd => Err(budget.error(
            format!(
                "the budget of {} usd is too small for one site: the cheapest costs {} usd, with {} at {}",
                plain(siting.budget_usd),
                plain(usd.ceil()),
                super::material_name(how.material),
                how.amount
            ),
            "raise the budget, or give a smaller `site.area`, or a smaller `amount` of a material",
        )),
        Some(_) => Ok(()),
    }
}
