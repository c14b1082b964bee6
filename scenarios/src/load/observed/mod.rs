//! `[[observed]]`: files of what was seen, as observations that a simulation can be set beside.

mod landed;
mod surveys;

use jiff::civil::Date;
use spatfall_ecs_model::Setup;
use spatfall_formats::label_key;

use super::Log;
use super::names::{self, Names};
use crate::InputError;
use crate::document::{Node, Table};
use crate::error::suggest;
use crate::observation::{Observation, Observed};

/// The keys of any `[[observed]]`.
const KEYS: [&str; 9] = ["name", "file", "plan", "area", "from", "until", "withhold", "weight", "date_order"];

/// What the reading of one entry needs.
struct Entry<'a> {
    node: &'a Node,
    setup: &'a Setup,
    /// The plan that says what was really done, if one is named.
    plan: Option<usize>,
    /// The first day taken, and the first not taken.
    dates: [Date; 2],
    withhold: Withhold<'a>,
    /// The shape of the negative binomial counts of a survey.
    clumping: f64,
}

/// What the fit may not see: all that meets any of these.
#[derive(Default)]
struct Withhold<'a> {
    dates: Option<[Date; 2]>,
    sites: &'a [Node],
    treatments: &'a [Node],
}

pub(super) fn read(
    nodes: &[Node],
    setup: &Setup,
    clumping: f64,
    log: &mut Log,
) -> Result<Vec<Observed>, InputError> {
    let mut taken = Names::new("sets of observations", None);
    let one = |node: &Node| {
        let get = |key: &str| node.entry(key).map(|entry| &entry.node);
        let is_landings = get("landings").or(get("catch_per_trip")).is_some();
        let table =
            node.table(&[&KEYS[..], &if is_landings { landed::keys() } else { surveys::keys() }].concat())?;
        let named_at = table.need("name", "name = \"Fall survey\"")?;
        let name = names::read(named_at)?;
        taken.claim(name, named_at)?;
        let plans: Vec<(&str, usize)> = setup.plans.iter().map(|plan| plan.name.as_str()).zip(0..).collect();
        let entry = Entry {
            node,
            setup,
            plan: table.read("plan", |node| node.choice(&plans))?,
            dates: span(table)?,
            withhold: table.read("withhold", Withhold::read)?.unwrap_or_default(),
            clumping,
        };
        let mut observations =
            if is_landings { landed::read(table, &entry, log) } else { surveys::read(table, &entry, log) }?;
        entry.keep_those_in_the_run(name, &mut observations, log)?;
        let withheld = observations.iter().filter(|seen| seen.is_withheld).count();
        log.note(format!(
            "\"{name}\" has {} observations, of which {withheld} are withheld",
            observations.len()
        ));
        if let Some(node) = table.get("withhold").filter(|node| withheld == 0 && node.as_flag().is_none()) {
            log.warn(node, format!("nothing of \"{name}\" is withheld"));
        }
        let weight = table.read("weight", |node| node.number(1e-3..=1e3))?.unwrap_or(1.0);
        Ok(Observed { name: name.to_owned(), weight, observations })
    };
    nodes.iter().map(one).collect()
}

/// A table's `from` and `until`, each of which may be left open.
fn span(table: Table) -> Result<[Date; 2], InputError> {
    Ok([
        table.read("from", Node::date)?.unwrap_or(Date::MIN),
        table.read("until", Node::date)?.unwrap_or(Date::MAX),
    ])
}

impl<'a> Withhold<'a> {
    fn read(node: &'a Node) -> Result<Self, InputError> {
        if let Some(is_all) = node.as_flag() {
            return Ok(Self { dates: is_all.then_some([Date::MIN, Date::MAX]), ..Self::default() });
        }
        let table = node.table(&["from", "until", "sites", "treatments"])?;
        let dates = table.get("from").or(table.get("until")).map(|_| span(table)).transpose()?;
        Ok(Self { dates, sites: table.each("sites"), treatments: table.each("treatments") })
    }

    /// Whether any day from the first to the last is withheld.
    fn touches(&self, first: Date, last: Date) -> bool {
        self.dates.is_some_and(|[from, until]| from <= last && first < until)
    }
}

impl Entry<'_> {
    /// The area of this name, however it is spelt, and the plan under which it was seen.
    fn place(&self, name: &str, named_at: &Node, help: &str) -> Result<(usize, usize), InputError> {
        let Setup { areas, plans, .. } = self.setup;
        let exact = areas.iter().position(|area| area.name == name);
        let area = exact.or_else(|| areas.iter().position(|area| label_key(&area.name) == label_key(name)));
        let area = area.ok_or_else(|| {
            let known: Vec<&str> = areas.iter().map(|area| area.name.as_str()).collect();
            named_at.error(
                format!("there is no reef, zone or planting \"{name}\""),
                format!("{}{help}", suggest(name, &known)),
            )
        })?;
        let planter = plans.iter().find(|plan| plan.plantings.iter().any(|planting| planting.area == area));
        match (self.plan, planter) {
            _ if areas[area].patches.is_empty() => {
                Err(named_at.error(format!("\"{name}\" holds no reef"), "name an area that does"))
            }
            (None, Some(plan)) => Err(self.node.error(
                format!("\"{name}\" is planted only under a plan, and none is named"),
                format!("add plan = \"{}\", or plan = \"no action\" if it was not planted", plan.name),
            )),
            (plan, _) => Ok((plan.unwrap_or(0), area)),
        }
    }

    fn keep_those_in_the_run(
        &self,
        name: &str,
        all: &mut Vec<Observation>,
        log: &mut Log,
    ) -> Result<(), InputError> {
        let (Setup { start, end, .. }, before) = (self.setup, all.len());
        all.retain(|seen| *start <= seen.probe.dates[0] && seen.probe.dates[1] <= *end);
        if all.is_empty() {
            let help = "check `from`, `until` and `select`, and the scenario's `start` and `end`";
            return Err(self
                .node
                .error(format!("\"{name}\" has no observation from {start} to {end}"), help));
        } else if all.len() < before {
            log.assume(format!(
                "left out {} observations of \"{name}\" that lie outside the run",
                before - all.len()
            ));
        }
        Ok(())
    }
}
