//! `[[plan]]`: the futures to compare.

mod moves;
mod plantings;
mod timing;

use spatfall_ecs_model::Plan;

use super::Log;
use super::areas::Areas;
use super::names::{self, NO_ACTION, Names};
use super::rules::{self, Context, Written};
use super::settings::Period;
use super::shore::Shore;
use crate::InputError;
use crate::document::Node;
use plantings::Order;
pub use plantings::material_name;
pub(super) use plantings::{MATERIALS, MOST_LITRES_PER_M2};

/// A plan whose areas are not yet cut into patches.
#[derive(Default)]
pub(super) struct Draft<'a> {
    name: &'a str,
    orders: Vec<Order<'a>>,
    moves: &'a [Node],
    closures: &'a [Node],
    rules: &'a [Node],
}

/// Reads the plans, with no action first, and adds their plantings to the areas.
pub(super) fn read<'a>(
    nodes: &'a [Node],
    period: Period,
    shore: &Shore,
    areas: &mut Areas<'a>,
    log: &mut Log,
) -> Result<Vec<Draft<'a>>, InputError> {
    let mut taken = Names::new("plans", Some(NO_ACTION));
    let mut drafts = vec![Draft { name: NO_ACTION, ..Draft::default() }];
    for node in nodes {
        let table = node.table(&["name", "plant", "move", "close", "rule"])?;
        let named_at = table.need("name", "name = \"rock\"")?;
        let name = names::read(named_at)?;
        taken.claim(name, named_at)?;
        let mut orders = Vec::new();
        for (index, planting) in table.each("plant").iter().enumerate() {
            let unnamed = format!("{name} planting {}", index + 1);
            orders.push(Order::read(planting, &unnamed, period, shore, areas, log)?);
        }
        drafts.push(Draft {
            name,
            orders,
            moves: table.each("move"),
            closures: table.each("close"),
            rules: table.each("rule"),
        });
    }
    Ok(drafts)
}

impl Draft<'_> {
    /// The plan, under the scenario's rules and its own. Actions after the end are left out.
    pub fn finish(&self, common: &[Written], context: Context, log: &mut Log) -> Result<Plan, InputError> {
        let mut plan = Plan { name: self.name.to_owned(), ..Plan::default() };
        for order in &self.orders {
            let planting = order.fill(context, log)?;
            if timing::is_in_time(&planting.timing, "a planting", self.name, order.table, context.period, log)
            {
                plan.plantings.push(planting);
            }
        }
        for node in self.moves {
            plan.moves.extend(moves::read(node, self.name, context, log)?);
        }
        let own = rules::read(self.rules, Some(self.name), context, log)?;
        let closures = rules::closures(self.closures, self.name, context, log)?;
        plan.rules = rules::combine([common.to_vec(), own, closures].concat(), context)?;
        Ok(plan)
    }
}
