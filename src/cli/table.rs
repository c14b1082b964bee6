//! The comparison of plans, as short tables.

use crate::{Comparison, SummaryRow};

use super::figures::{dollars, short, signed};

/// Longer names go on a line of their own, so that the table fits a terminal.
const LONGEST_NAME: usize = 26;

const HEADINGS: [[&str; 5]; 2] = [
    ["market oysters", "shell and rock", "harvest", "cost", "cost per"],
    ["at the end", "exposed, kg", "oysters", "", "added oyster"],
];

const SERVICES: [&str; 4] = ["water_filtered_m3", "nitrogen_removed_kg", "fish_produced_kg", "services_usd"];
const SERVICE_HEADINGS: [[&str; 4]; 2] = [
    ["water", "nitrogen", "fish and crabs", "value"],
    ["filtered, m3", "removed, kg", "produced, kg", "US dollars"],
];

const FLEET: [&str; 5] = ["meat_lb", "revenue_usd", "profit_usd", "days_fished", "vessels"];
const FLEET_HEADINGS: [[&str; 5]; 2] = [
    ["meat", "revenue", "profit", "days", "vessels left"],
    ["pounds", "US dollars", "US dollars", "fished", "at the end"],
];

const LEGEND: &str = "\
Each figure is the mean of the replicates, for the whole bay; under it is the range of the middle 90%.
k is thousand, M million and B billion.
";

/// A line of the table: a plan's name and its figures.
type Line<'a, const N: usize> = (&'a str, [String; N]);

/// A mean, and the range under it.
type Cell = [String; 2];

pub fn comparison(comparison: &Comparison) -> String {
    let oysters = by_plan(comparison, HEADINGS, |plan, as_change| cells(comparison, plan, as_change));
    let services = by_plan(comparison, SERVICE_HEADINGS, |plan, as_change| {
        SERVICES.map(|metric| outcome(comparison.get(plan, metric), as_change))
    });
    let sails = |plan: &&str| comparison.get(plan, "days_fished").is_some_and(|row| row.mean > Some(0.0));
    let fleet = match comparison.plans().iter().any(sails) {
        true => {
            let cells =
                |plan: &str, as_change| FLEET.map(|metric| outcome(comparison.get(plan, metric), as_change));
            format!("\nThe fleet over the run\n{}", by_plan(comparison, FLEET_HEADINGS, cells))
        }
        false => String::new(),
    };
    let method = textwrap::fill(&comparison.services_method, 100);
    let alone =
        if comparison.plans().len() == 1 { "There is no [[plan]] to compare with no action.\n" } else { "" };
    format!("{oysters}{fleet}\nThe reefs' services over the run\n{services}\n{LEGEND}{method}\n{alone}")
}

/// No action's figures, then each plan's change from them.
fn by_plan<const N: usize>(
    comparison: &Comparison,
    headings: [[&str; N]; 2],
    cells: impl Fn(&str, bool) -> [Cell; N],
) -> String {
    let mut lines: Vec<Line<N>> = headings.iter().map(|words| ("", words.map(str::to_owned))).collect();
    for (index, plan) in comparison.plans().into_iter().enumerate() {
        if index == 1 {
            lines.push(("\nChange from no action", [const { String::new() }; N]));
        }
        let cells = cells(plan, index > 0);
        lines.push((plan, cells.clone().map(|[mean, _]| mean)));
        if cells.iter().any(|[_, range]| !range.is_empty()) {
            lines.push(("", cells.map(|[_, range]| range)));
        }
    }
    align(&lines)
}

fn outcome(row: Option<&SummaryRow>, as_change: bool) -> Cell {
    // A stock that has died out dwindles for ever, as groups have fractional counts.
    let whole = |number: f64| if number.abs() < 0.005 { 0.0 } else { number };
    match row {
        Some(row) if as_change => {
            cell([row.change, row.change_low, row.change_high], |change| signed(whole(change)))
        }
        row => level(row, |number| short(whole(number))),
    }
}

fn cells(comparison: &Comparison, plan: &str, as_change: bool) -> [Cell; 5] {
    let outcome = |metric| outcome(comparison.get(plan, metric), as_change);
    let cost = comparison.get(plan, "cost_usd");
    let mut per_oyster = level(comparison.get(plan, "cost_per_added_oyster_usd"), dollars);
    if per_oyster[0] == "-" && cost.and_then(|row| row.mean).is_some_and(|usd| usd > 0.0) {
        per_oyster[0] = "no gain".to_owned();
    }
    [
        outcome("market_oysters"),
        outcome("cultch_kg"),
        outcome("harvested_oysters"),
        level(cost, dollars),
        per_oyster,
    ]
}

fn level(row: Option<&SummaryRow>, show: impl Fn(f64) -> String) -> Cell {
    cell(row.map_or([None; 3], |row| [row.mean, row.low, row.high]), show)
}

fn cell([mean, low, high]: [Option<f64>; 3], show: impl Fn(f64) -> String) -> Cell {
    let range = match (low.map(&show), high.map(&show)) {
        (Some(low), Some(high)) if low != high => format!("{low} to {high}"),
        // A replicate with no gain has no cost for each oyster gained.
        (Some(low), None) => format!("{low} or more"),
        _ => String::new(),
    };
    [mean.map_or("-".to_owned(), show), range]
}

pub fn align<const N: usize>(lines: &[Line<N>]) -> String {
    let width = |name: &str| textwrap::core::display_width(name);
    let has_figures = |(_, figures): &&Line<N>| figures.iter().any(|figure| !figure.is_empty());
    let names = lines.iter().filter(has_figures).map(|(name, _)| width(name));
    let name_width = names.filter(|width| *width <= LONGEST_NAME).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines.iter().map(|(_, figures)| figures[column].len()).max().unwrap_or(0)
    });
    let mut text = String::new();
    for (name, figures) in lines {
        let mut line = match name_width.checked_sub(width(name)) {
            Some(padding) => format!("{name}{:padding$}", ""),
            None => format!("{name}\n{:name_width$}", ""),
        };
        for (figure, width) in figures.iter().zip(widths) {
            line += &format!("  {figure:>width$}");
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}
