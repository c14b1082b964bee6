//! What a reader of the answer must know about it.

use spatfall_ecs_model::{Declaration, Preset};

use crate::Scenario;
use crate::figures::plain;

/// With fewer replicates, the 5th and 95th percentiles fall outside their range.
const ENOUGH_REPLICATES: u32 = 20;
/// On cells up to this many times an outbreak's distance, its infection adds up to within about a tenth.
const WIDEST_CELL: f64 = 1.5;

/// What the run does not take into account.
pub(super) fn limits(scenario: &Scenario) -> Vec<String> {
    if let Some(drifting) = &scenario.drifting {
        let larvae = "Swimming and death follow laboratory studies, and have not been tested against larvae in any bay. \
             Compare the shares with each other; their level is far less sure.";
        let weather = "This is one drift through one spell of weather.";
        let larvae = (!drifting.dispersal.is_passive).then_some(larvae);
        return larvae.into_iter().chain([weather]).chain(currents(scenario)).map(str::to_owned).collect();
    }
    let is_doubted = scenario.preset.declarations().values().any(|declared| !declared.plausible.is_empty());
    let intervals = match is_doubted {
        true => {
            "Intervals cover weather, chance and doubt about the fitted parameters, but not what is wrong with the \
             model. In Apalachicola Bay, two thirds of the withheld surveys fell inside its 90% intervals."
        }
        false => "Intervals cover weather and chance. They leave out doubt about the parameters.",
    };
    let mut limits = vec![track_record(scenario), intervals.to_owned()];
    limits.extend(match scenario.replicates {
        1 => Some("One replicate gives no interval.".to_owned()),
        few @ ..ENOUGH_REPLICATES => Some(format!(
            "Intervals from {few} replicates are too narrow; use {ENOUGH_REPLICATES} or more for a decision."
        )),
        _ => None,
    });
    limits.push(
        "Services use rates and prices from Mobile Bay, Alabama, and assume that no oyster filters water \
         that another has cleared. On a dense reef they are too high."
            .to_owned(),
    );
    limits.extend(of_the_bay(scenario));
    limits
}

/// What any study of the scenario leaves out.
pub(crate) fn of_the_model(scenario: &Scenario) -> Vec<String> {
    [vec![track_record(scenario)], of_the_bay(scenario)].concat()
}

/// What the species has and has not been shown to predict. `docs/hindcasts.md` has the evidence.
fn track_record(scenario: &Scenario) -> String {
    let base = scenario.preset.base();
    let record = match base {
        "eastern-gulf" => {
            "The Gulf preset was fitted in Apalachicola Bay, and tested only there, on surveys that were not fully \
             independent of it. It predicted the collapse of 2012, and the loss of most oysters on shell planted in \
             2015. It has not been shown to predict which site does best, or the catch of a depleted bay, and it \
             gave many failed sites ten times too many oysters. Gains here may be far too high."
        }
        "eastern-atlantic" => {
            "The Atlantic preset predicted one season's growth in Maine, and Dermo in Maryland no better than the \
             average did. It has not been shown to predict a planting, a stock or a catch. Gains here may be far too high."
        }
        _ => {
            "The Foveaux preset follows a published assessment, and has not been shown to predict any survey."
        }
    };
    let is_changed = Preset::bundled(base).is_some_and(|bundled| {
        let differs = |(key, own): (&String, &Declaration)| own.value != bundled.declarations()[key].value;
        scenario.preset.declarations().iter().filter(|(key, _)| *key != "larvae.outside_supply").any(differs)
    });
    format!("{record}{}", if is_changed { " This scenario changes some of its values." } else { "" })
}

fn of_the_bay(scenario: &Scenario) -> Vec<String> {
    let mut limits = Vec::new();
    let has_vessels = scenario.setup.fleet.as_ref().is_some_and(|fleet| fleet.vessels() > 0);
    limits.extend(has_vessels.then(|| "The vessels' habits are assumed, and have not been tested against a real fleet. Prices never change.".to_owned()));
    let small_limit = scenario.setup.fleet.as_ref().map(|fleet| fleet.size_limit_mm).filter(|&mm| mm < 70.0);
    limits.extend(small_limit.map(|mm| {
        format!("Market oysters are counted from 75 mm, but the fleet may land them from {} mm.", plain(mm))
    }));
    if !scenario.setup.species.recruits_by_larvae() {
        limits.push(
            "No larvae drift: `recruitment.method` sets the spat, and the currents play no part.".to_owned(),
        );
        return limits;
    }
    let is_closed = number(scenario, "larvae.outside_supply") == Some(0.0);
    limits.extend(is_closed.then(|| "Larvae come only from the scenario's own reefs.".to_owned()));
    limits.extend(currents(scenario).map(str::to_owned));
    limits
}

fn currents(scenario: &Scenario) -> Option<&'static str> {
    let currents = scenario.water.currents();
    match currents.modes() {
        _ if currents.are_modelled() || currents.are_uniform() => None,
        0 => Some("The water is still, so larvae spread by mixing alone."),
        _ => Some(
            "The built-in circulation has no layers of fresh and salt water, which hold larvae in some estuaries.",
        ),
    }
}

/// What is doubtful about this run in particular.
pub(crate) fn warnings(scenario: &Scenario) -> Vec<String> {
    let [_, latitude] = scenario.grid.to_lon_lat(scenario.grid.centre(0));
    let (side, calendar) = if latitude < 0.0 { ("south", "southern") } else { ("north", "northern") };
    let is_amiss = scenario.setup.species.is_southern() != (latitude < 0.0);
    let mut warnings = Vec::from_iter(is_amiss.then(|| {
        format!(
            "the bay is {side} of the equator, but the species' year is that of the other hemisphere; \
             set calendar.hemisphere = \"{calendar}\" under [parameters]"
        )
    }));
    let is_uncrowded = !matches!(word(scenario, "growth.method"), Some("energy-budget" | "off"));
    warnings.extend((is_uncrowded && scenario.setup.species.recruits_by_larvae()).then(|| {
        "the supply of larvae is fitted for the energy budget, and this `growth.method` has no crowding, so the \
         reefs may grow far too dense; lower `larvae.per_egg`, or choose a curve with `recruitment.method`"
            .to_owned()
    }));
    let reach_m = number(scenario, "disease.outbreak.distance")
        .filter(|_| word(scenario, "disease.outbreak.method") != Some("off"));
    warnings.extend(reach_m.filter(|&m| f64::from(scenario.grid.cell_m()) > WIDEST_CELL * m).map(|m| {
        format!(
            "the cells are too large for `disease.outbreak.distance`, so the outbreak is too strong within each; \
             use cells of at most {} m",
            plain(WIDEST_CELL * m)
        )
    }));
    warnings
}

fn word<'a>(scenario: &'a Scenario, key: &str) -> Option<&'a str> {
    scenario.preset.declarations().get(key)?.value.as_str()
}

fn number(scenario: &Scenario, key: &str) -> Option<f64> {
    scenario.preset.declarations().get(key)?.number()
}
