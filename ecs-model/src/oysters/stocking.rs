//! The oysters that are on the reefs at the start.

use bevy_ecs::prelude::*;
use rand::{Rng, RngExt};
use serde::Deserialize;
use spatfall_environment::Luck;

use super::body::SEED_MM;
use super::columns::Oyster;
use super::layout::{self, Layout, Run, rows_per_patch};
use super::merging::thin;
use crate::curves::YEAR_D;
use crate::processes::{dermo::Disease, growth::Growing};
use crate::setup::{Agents, Setup, SizeClass, Stock};
use crate::species::Species;

/// A range of heights is split into entities this far apart.
const HEIGHT_STEP_MM: f64 = 5.0;

/// What a survey of heights does not say about the first oysters.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Start {
    /// Turns height into age, mm/y.
    pub height_per_year: f32,
    /// The share of seed and market oysters with Dermo.
    pub dermo_prevalence: f32,
    /// The Mackin score of those that have it.
    pub dermo_burden: f32,
    /// The height of the boxes, mm.
    pub box_height: f32,
}

/// One average oyster of this height, `age_d` old on day zero.
pub fn oyster_of(species: &Species, height_mm: f32, age_d: f32) -> Oyster {
    let weight_g = species.body.weight_g(height_mm);
    Oyster {
        count: 1.0,
        tissue_g: weight_g,
        peak_g: weight_g,
        settled_day: -age_d,
        female: species.spawning.female_at_first,
        ..Oyster::NONE
    }
}

/// One oyster drawn from those that an entity describes.
pub fn individual(species: &Species, kind: Oyster, mut luck: Luck) -> Oyster {
    Oyster {
        count: 1.0,
        identity: luck.next_u32(),
        vigour: species.growth.draw_vigour(&mut luck),
        female: f32::from(luck.random::<f32>() < kind.female),
        infected: f32::from(luck.random::<f32>() < kind.infected),
        ..kind
    }
}

/// A whole number whose mean is `expected`.
pub fn whole(expected: f64, mut luck: Luck) -> f64 {
    (expected + luck.random::<f64>()).floor()
}

/// A starting oyster, with the age, sex and infection that are likely at its height.
fn surveyed(species: &Species, height_mm: f32) -> Oyster {
    let Species { start, growth, spawning, disease, .. } = species;
    let years = |mm: f32| mm.max(0.0) / start.height_per_year;
    let can_have_dermo = disease.method == Disease::Dermo && height_mm >= SEED_MM;
    let age_y = match growth.method {
        Growing::VonBertalanffy => growth.von_bertalanffy.age_y(height_mm.into()) as f32,
        _ => years(height_mm),
    };
    Oyster {
        female: spawning.female_share(years(height_mm - spawning.sex_change_height)),
        infected: if can_have_dermo { start.dermo_prevalence } else { 0.0 },
        burden: start.dermo_burden,
        ..oyster_of(species, height_mm, age_y * YEAR_D)
    }
}

fn height_within(class: &SizeClass, share: f64) -> f32 {
    (class.from_mm + (class.to_mm - class.from_mm) * share) as f32
}

/// Entities for one square metre of a stock.
fn groups(species: &Species, stock: &Stock, rows: usize) -> Vec<Oyster> {
    let mut oysters = Vec::new();
    for class in &stock.oysters {
        let steps = ((class.to_mm - class.from_mm) / HEIGHT_STEP_MM).ceil().max(1.0);
        for step in 0..steps as usize {
            let kind = surveyed(species, height_within(class, (step as f64 + 0.5) / steps));
            oysters.extend(species.growth.split_by_vigour(kind, class.per_m2 / steps, rows));
        }
    }
    oysters.retain(|oyster| oyster.count > 0.0);
    thin(&mut oysters, rows, species.class_edges_g());
    oysters
}

/// Each class of a stock, with its whole number of oysters on an area, and their luck.
fn numbers<'a>(
    stock: &'a Stock,
    area_m2: f64,
    luck: &'a Luck,
) -> impl Iterator<Item = (&'a SizeClass, f64, Luck)> {
    let lucks = (0..).map(|index| luck.with(index));
    stock
        .oysters
        .iter()
        .zip(lucks)
        .map(move |(class, luck)| (class, whole(class.per_m2 * area_m2, luck.clone()), luck))
}

/// An entity for each oyster of a stock on an area.
fn individuals<'a>(
    species: &'a Species,
    stock: &'a Stock,
    area_m2: f64,
    luck: &'a Luck,
) -> impl Iterator<Item = Oyster> {
    numbers(stock, area_m2, luck).flat_map(move |(class, number, luck)| {
        (0..number as u64).map(move |i| {
            let height_mm = height_within(class, (i as f64 + 0.5) / number);
            individual(species, surveyed(species, height_mm), luck.with(i))
        })
    })
}

/// Spawns the oyster entities of a new world.
pub fn stock_reefs(world: &mut World, setup: &Setup, luck: &Luck) {
    let (species, luck) = (&setup.species, luck.of("stocking"));
    let rows = match setup.agents {
        Agents::Budget(budget) => rows_per_patch(budget, setup.patches.len()),
        Agents::All => 0,
    };
    let per_m2: Vec<_> = setup.stocks.iter().map(|stock| groups(species, stock, rows)).collect();
    let lots = |patch: usize| luck.with(patch as u64);
    let wanted = setup.patches.iter().enumerate().map(|(index, patch)| match (patch.stock, setup.agents) {
        (None, _) => rows,
        (Some(stock), Agents::All) => numbers(&setup.stocks[stock], patch.area_m2, &lots(index))
            .map(|(_, number, _)| number as usize)
            .sum(),
        (Some(stock), Agents::Budget(_)) => per_m2[stock].len().max(rows),
    });
    world.insert_resource(Layout(vec![Run::default(); setup.patches.len()]));
    layout::reserve(world, wanted);
    layout::edit(world, |columns, layout| {
        for (index, (run, patch)) in layout.0.iter_mut().zip(&setup.patches).enumerate() {
            match (patch.stock, setup.agents) {
                (None, _) => {}
                (Some(stock), Agents::All) => {
                    individuals(species, &setup.stocks[stock], patch.area_m2, &lots(index))
                        .for_each(|oyster| run.push(columns, oyster))
                }
                (Some(stock), Agents::Budget(_)) => per_m2[stock].iter().for_each(|&kind| {
                    run.push(
                        columns,
                        Oyster { count: (f64::from(kind.count) * patch.area_m2) as f32, ..kind },
                    );
                }),
            }
        }
    });
}
