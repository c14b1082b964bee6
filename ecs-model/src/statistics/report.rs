//! The description of the bay that goes into the results.

use bevy_ecs::prelude::*;
use fearless_simd::Simd;
use serde::{Deserialize, Serialize};

use super::calendar::ReportDate;
use super::census::Reefs;
use super::fitness::{self, Fitness};
use super::services::{Filtering, LastReport, Services, filtration_law};
use super::tallies::{Effort, Landings, Tallies, Turnover};
use crate::bay::Bay;
use crate::fishery::{Fishery, vessel::Vessel};
use crate::ledger::{Bookkeeper, Books};
use crate::oysters::body::PowerLaw;
use crate::oysters::columns::Block;
use crate::oysters::kernel::{Kernel, Oysters};
use crate::oysters::lanes::{Lanes, from_size, load};
use crate::processes::predation::Predators;
use crate::species::Species;
use crate::today::Today;

/// The width of the bins of a size frequency.
pub const SIZE_BIN_MM: usize = 10;

/// The days since the last report, as every plan has had them.
pub struct Interval {
    pub until: ReportDate,
    pub days: usize,
    /// For each patch.
    pub filtering: Vec<Filtering>,
}

/// One plan of one replicate on one date.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    /// For each area.
    pub areas: Vec<AreaState>,
    /// The ledgers since the last report.
    pub books: Books,
    /// The fleet's work since the last report.
    pub landings: Landings,
    /// On a date with a map: each patch's market oysters, kilograms of exposed cultch, and days fished so far.
    pub patches: Vec<[f32; 3]>,
}

/// Totals over the patches of an area.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct AreaState {
    /// Reef, and bottom that is planted under any plan.
    pub area_m2: f64,
    /// Oysters under 25 mm.
    pub spat: f64,
    /// Oysters from 25 mm to under 75 mm.
    pub seed: f64,
    /// Oysters of 75 mm or more.
    pub market: f64,
    /// The sum of all their heights.
    pub heights_mm: f64,
    /// Seed and market oysters with Dermo.
    pub infected: f64,
    /// Boxes.
    pub boxes: f64,
    /// Drills.
    pub drills: f64,
    /// Exposed cultch.
    pub cultch_kg: f64,
    /// Exposed cultch, with the shell of boxes and of live oysters.
    pub reef_kg: f64,
    /// How it measures up for restoration and for fishing.
    pub fitness: Fitness,
    /// Effective surface area.
    pub esa_m2: f64,
    /// Relief times area.
    pub volume_m3: f64,
    /// Since the last report.
    pub turnover: Turnover,
    /// Since the last report.
    pub services: Services,
    /// On a date with sizes: oysters in each bin of height, from zero.
    pub sizes: Vec<f64>,
}

impl AreaState {
    /// Live oysters of every size.
    pub fn oysters(&self) -> f64 {
        self.spat + self.seed + self.market
    }

    /// The share of seed and market oysters with Dermo, if there are any.
    pub fn dermo_prevalence(&self) -> Option<f64> {
        let grown = self.seed + self.market;
        (grown > 0.0).then(|| (self.infected / grown).min(1.0))
    }
}

struct Measure {
    edges_g: [f32; 2],
    height: PowerLaw,
    filtration: PowerLaw,
}

impl Kernel<5> for Measure {
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, _: usize, oysters: Block<'_>) -> [Lanes<S>; 5] {
        let (count, peak_g) = (load(simd, oysters.count), load(simd, oysters.peak_g));
        let grown = from_size(peak_g, self.edges_g[0], count);
        let market = from_size(peak_g, self.edges_g[1], count);
        [
            count - grown,
            grown - market,
            market,
            count * self.height.of_lanes(peak_g),
            count * self.filtration.of_lanes(peak_g),
        ]
    }
}

/// Describes the bay, and starts the tallies and the books afresh.
pub fn compile(
    InRef(interval): InRef<Interval>,
    (species, bay, reefs, predators): (Res<Species>, Res<Bay>, Res<Reefs>, Res<Predators>),
    (fishery, effort, today): (Option<Res<Fishery>>, Res<Effort>, Res<Today>),
    vessels: Query<&Vessel>,
    (mut last, mut tallies): (ResMut<LastReport>, ResMut<Tallies>),
    mut oysters: Oysters,
    mut keeper: ResMut<Bookkeeper>,
) -> Report {
    let tallies = std::mem::replace(&mut *tallies, Tallies::new(bay.patches()));
    let (date, body, valuation) = (interval.until, &species.body, &species.services);
    let measured = oysters.sweep(&Measure {
        edges_g: species.class_edges_g(),
        height: body.height_law(),
        filtration: filtration_law(body),
    });
    let standing = |patch: usize| valuation.standing(measured[patch][4], &reefs.0[patch]);
    if last.0.is_empty() {
        last.0 = (0..bay.patches()).map(standing).collect();
    }
    let services: Vec<Services> = (last.0.iter_mut().enumerate())
        .map(|(patch, last)| {
            let water = (interval.days, interval.filtering[patch]);
            valuation.since(last, standing(patch), water, bay.area_m2[patch], &tallies.turnover[patch])
        })
        .collect();
    let edges_mm = (1..100).map(|bin| (bin * SIZE_BIN_MM) as f64);
    let sizes = if date.sizes { size_frequencies(&species, &mut oysters, edges_mm) } else { Vec::new() };
    let fitness = fitness::of_patches(&species, &bay, fishery.as_deref(), &today, &mut oysters);
    let describe = |patches: &Vec<usize>| {
        let mut area = AreaState { services: valuation.nothing(), ..AreaState::default() };
        for &patch in patches {
            let ([spat, seed, market, heights_mm, _], reef) = (measured[patch], reefs.0[patch]);
            area.area_m2 += bay.area_m2[patch];
            area.spat += spat;
            area.seed += seed;
            area.market += market;
            area.heights_mm += heights_mm;
            area.infected += reef.infected;
            area.boxes += reef.boxes;
            area.drills += species.predation.drills * predators.0[patch].present * bay.area_m2[patch];
            area.cultch_kg += reef.cultch_kg;
            area.reef_kg += reef.cultch_kg + reef.boxes_kg + reef.live_kg;
            area.fitness.add(&fitness[patch]);
            area.esa_m2 += reef.esa_m2;
            area.volume_m3 += reef.relief_m * bay.area_m2[patch];
            area.services.add(&services[patch]);
            area.turnover.add(&tallies.turnover[patch]);
            for (bin, &count) in sizes.get(patch).into_iter().flatten().enumerate() {
                add_to_bin(&mut area.sizes, bin, count);
            }
        }
        area
    };
    let mapped = measured.iter().zip(&reefs.0).zip(&effort.0).filter(|_| date.map);
    Report {
        areas: bay.areas.iter().map(describe).collect(),
        books: keeper.take(),
        landings: Landings {
            vessels: vessels.iter().filter(|vessel| !vessel.has_left).count(),
            ..tallies.landings
        },
        patches: mapped
            .map(|((measured, reef), &trips)| [measured[2], reef.cultch_kg, trips].map(|total| total as f32))
            .collect(),
    }
}

/// Each patch's oysters in each bin of height, up to the last that holds any.
pub fn size_frequencies(
    species: &Species,
    oysters: &mut Oysters,
    edges_mm: impl Iterator<Item = f64>,
) -> Vec<Vec<f64>> {
    // Comparing weights puts an oyster that starts on an edge in the bin above it, despite rounding.
    let edges_g: Vec<f32> = edges_mm.map(|mm| species.body.weight_g(mm as f32)).collect();
    let (columns, runs) = oysters.table();
    (runs.iter())
        .map(|run| {
            let mut bins = Vec::new();
            for oyster in run.rows().map(|row| columns.get(row)).filter(|oyster| oyster.count > 0.0) {
                let bin = edges_g.partition_point(|&edge_g| edge_g <= oyster.peak_g);
                add_to_bin(&mut bins, bin, f64::from(oyster.count));
            }
            bins
        })
        .collect()
}

fn add_to_bin(bins: &mut Vec<f64>, bin: usize, count: f64) {
    if bins.len() <= bin {
        bins.resize(bin + 1, 0.0);
    }
    bins[bin] += count;
}
