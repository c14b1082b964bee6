//! The places that vessels choose among, and to which rules apply.
//!
//! A ground is the patches of one reach that lie in the same areas. It is under 800 m across on a fine
//! grid, so the fleet does not behave differently when the cells are made smaller. A scrap of a reef is
//! fished with the rest, unless a rule treats it apart: else to mark out a plot would change how it is fished.

use std::collections::{BTreeMap, BTreeSet};

use crate::bay::Reach;
use crate::setup::Setup;

/// Vessels cannot aim at less than this.
const SCRAP_M2: f64 = 2e4;

/// Patches that are fished as one.
#[derive(Clone, Debug)]
pub struct Ground {
    pub patches: Vec<usize>,
    pub area_m2: f64,
    /// The named areas that hold it, in order, but for those of its scraps.
    pub areas: Vec<usize>,
    /// From each port, the mean distance through water.
    pub metres: Vec<f64>,
}

/// Groups the patches into grounds. Each test plot is one, after the rest.
pub fn grounds(setup: &Setup, reaches: &[Reach]) -> Vec<Ground> {
    let mut areas_of = vec![Vec::new(); setup.patches.len()];
    for (index, area) in setup.areas.iter().enumerate() {
        area.patches.iter().for_each(|&patch| areas_of[patch].push(index));
    }
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (index, reach) in reaches.iter().enumerate() {
        for &patch in reach.patches.iter().filter(|&&patch| patch < setup.first_plot()) {
            groups.entry((index, &areas_of[patch])).or_default().push(patch);
        }
    }
    join_scraps(setup, &mut groups);
    let ports = || setup.fleet.iter().flat_map(|fleet| &fleet.ports);
    let ground = |((_, areas), patches): ((usize, &Vec<usize>), Vec<usize>)| {
        let total = |each: &dyn Fn(usize) -> f32| -> f64 {
            patches.iter().map(|&patch| f64::from(each(patch)) * setup.patches[patch].area_m2).sum()
        };
        let area_m2 = total(&|_| 1.0);
        let metres = ports().map(|port| total(&|patch| port.metres[patch]) / area_m2).collect();
        Ground { area_m2, areas: areas.clone(), metres, patches }
    };
    let plots = setup.plots.iter().zip(setup.first_plot()..).map(|(areas, patch)| ((0, areas), vec![patch]));
    groups.into_iter().chain(plots).map(ground).collect()
}

/// Adds each scrap to the largest group that has its reach, its reef and its rules.
fn join_scraps(setup: &Setup, groups: &mut BTreeMap<(usize, &Vec<usize>), Vec<usize>>) {
    let ruled: BTreeSet<usize> =
        setup.plans.iter().flat_map(|plan| &plan.rules).map(|rule| rule.area).collect();
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for (&key @ (reach, areas), patches) in groups.iter() {
        let rules: Vec<&usize> = areas.iter().filter(|area| ruled.contains(area)).collect();
        let area_m2: f64 = patches.iter().map(|&patch| setup.patches[patch].area_m2).sum();
        alike.entry((reach, setup.patches[patches[0]].stock, rules)).or_default().push((area_m2, key));
    }
    for mut members in alike.into_values() {
        members.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, key) in members[1..].iter().filter(|(area_m2, _)| *area_m2 < SCRAP_M2) {
            let scrap = groups.remove(key).unwrap_or_default();
            groups.entry(members[0].1).or_default().extend(scrap);
        }
    }
}
