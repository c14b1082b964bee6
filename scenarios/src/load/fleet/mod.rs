//! `[fleet]`: the vessels, and the limits that hold where no rule says otherwise.

pub(super) mod limits;
pub(super) mod observed;
mod ports;

use spatfall_ecs_model::{Fishing, Fleet, Season, Species};

use super::Log;
use super::areas::Ground;
use super::settings::Period;
use crate::InputError;
use crate::document::{Measure, Node};
use crate::figures::plain;
use crate::scenario::Place;
pub(super) use ports::Harbours;

const KEYS: [&str; 10] = [
    "vessels",
    "season",
    "trip_limit",
    "size_limit",
    "days_per_week",
    "price",
    "seed_price",
    "port",
    "ports",
    "observed",
];
/// The keys that mean something under any `harvest.method`.
const WITHOUT_VESSELS: [&str; 3] = ["season", "size_limit", "price"];
const SEED_PRICE: Measure = Measure::new("usd/L", 0.0..=100.0, "15 usd/sack");
const ALL_YEAR: Season = Season { first: (1, 1), last: (12, 31) };

/// The fleet and its ports on the map, or none if it is given no vessels.
pub(super) fn read(
    node: &Node,
    (species, period): (&Species, Period),
    (harbours, ground): (Harbours<'_>, &Ground),
    log: &mut Log,
) -> Result<Option<(Fleet, Vec<Place>)>, InputError> {
    let table = node.table(&[&KEYS[..], &ports::CRAFT].concat())?;
    let usual = &species.harvest;
    let by_vessels = usual.method == Fishing::Vessels;
    let vessels = table.read("vessels", ports::vessels)?;
    let seasons = table.read("season", limits::seasons)?;
    let trip_limit = table.read("trip_limit", |node| limits::load(node, species))?;
    let size_limit = table.read("size_limit", |node| node.quantity(&limits::HEIGHT))?;
    let days_per_week = table.read("days_per_week", |node| node.number(0.0..=7.0))?;
    let price = table.read("price", |node| price(node, usual.oysters_per_litre))?;
    let seed_price = table.read("seed_price", |node| node.quantity(&SEED_PRICE))?;
    let usual_craft = ports::craft(&[table], species)?;
    if vessels == Some(0) {
        return Ok(None);
    }

    let (ports, places) = match by_vessels {
        true => ports::read(table, vessels, species, (harbours, ground), log)?,
        false => (vec![ports::nowhere(0, usual_craft, ground)], Vec::new()),
    };
    let mut fleet = Fleet {
        ports,
        seasons: seasons.unwrap_or(vec![ALL_YEAR]),
        trip_limit: trip_limit.unwrap_or(f64::INFINITY),
        size_limit_mm: size_limit.unwrap_or(usual.size_limit),
        days_per_week: days_per_week.unwrap_or(usual.days_per_week),
        usd_per_oyster: price.unwrap_or(usual.price),
        usd_per_seed_litre: seed_price.unwrap_or(usual.seed_price / 1e3),
        observed: None,
    };
    if let Some(node) = table.get("observed").filter(|_| by_vessels) {
        fleet.observed = Some(observed::read(node, &fleet, species, period, log)?);
    }
    let matters = |key: &str| by_vessels || WITHOUT_VESSELS.contains(&key);
    for entry in node.entries().iter().filter(|entry| !matters(&entry.name)) {
        let key = &entry.name;
        log.warn(
            &entry.node,
            format!("the fleet's `{key}` changes nothing, since `harvest.method` is not \"vessels\""),
        );
    }
    if !by_vessels && fleet.open_months() == 0 {
        return Err(table.get("season").unwrap_or(node).error(
            "this `harvest.method` fishes on the first of each month, and the season holds no such day",
            "give whole months, as in { from = \"09-01\", until = \"04-30\" }",
        ));
    }
    let defaults = [
        ("season", "open all year".to_owned()),
        ("trip_limit", "no trip limit".to_owned()),
        ("size_limit", format!("a size limit of {} mm", plain(fleet.size_limit_mm))),
        ("days_per_week", format!("{} days a week", plain(fleet.days_per_week))),
        ("price", format!("{} usd an oyster", plain(fleet.usd_per_oyster))),
    ];
    let taken = defaults.into_iter().filter(|(key, _)| table.get(key).is_none() && matters(key));
    let mut taken: Vec<String> = taken.map(|(_, text)| text).collect();
    if seed_price.is_none()
        && fleet.ports.iter().any(|port| port.craft.target == spatfall_ecs_model::Target::Seed)
    {
        taken.push(format!("{} usd for a cubic metre of seed", plain(usual.seed_price)));
    }
    log.defaults("the fleet", &taken);
    Ok(Some((fleet, places)))
}

/// The price of one oyster, from that of an oyster or of a volume.
fn price(node: &Node, oysters_per_litre: f64) -> Result<f64, InputError> {
    let (usd, oysters) = node.convert_any(
        &[("usd/L", oysters_per_litre), ("usd/oyster", 1.0)],
        "the price of an oyster or of a volume",
        "write it as \"0.4 usd/oyster\" or \"60 usd/bushel\"",
    )?;
    node.bounded(usd / oysters, &(0.0..=100.0), "usd an oyster")
}
