//! The state of every patch at the end of a day, counted from its entities.

use bevy_ecs::prelude::*;
use fearless_simd::Simd;
use serde::{Deserialize, Serialize};

use crate::bay::{Bay, Site};
use crate::ledger::Bookkeeper;
use crate::oysters::body::PowerLaw;
use crate::oysters::columns::Columns;
use crate::oysters::kernel::{Notes, Oysters, Pass};
use crate::oysters::lanes::{Lanes, from_size, fused, load, log2};
use crate::processes::{boxes::Boxes, cultch::Cultch, larvae::Larvae};
use crate::setup::Material;
use crate::species::Species;

/// Totals for one patch.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Reef {
    /// Live oysters of every size.
    pub oysters: f64,
    /// Seed and market oysters.
    pub grown: f64,
    /// Those of them with Dermo.
    pub infected: f64,
    /// The sum of their Mackin scores.
    pub burden: f64,
    pub boxes: f64,
    /// Exposed cultch of every material.
    pub cultch_kg: f64,
    /// The shell of the live oysters.
    pub live_kg: f64,
    /// That of the boxes.
    pub boxes_kg: f64,
    /// Effective surface area.
    pub esa_m2: f64,
    /// The part of it that is boxes and cultch.
    pub dead_esa_m2: f64,
    /// The height of everything on the patch above the mud.
    pub relief_m: f64,
}

impl Reef {
    fn add_dead_surface(&mut self, esa_m2: f64) {
        self.esa_m2 += esa_m2;
        self.dead_esa_m2 += esa_m2;
    }

    pub fn spat(&self) -> f64 {
        (self.oysters - self.grown).max(0.0)
    }
}

/// Each patch as it was at the end of yesterday.
#[derive(Resource, Clone, Debug, Default, Serialize, Deserialize)]
pub struct Reefs(pub Vec<Reef>);

struct Count {
    seed_g: f32,
    surface: PowerLaw,
}

impl Pass<6> for Count {
    #[inline(always)]
    fn over<S: Simd>(
        &self,
        simd: S,
        _: usize,
        tile: &mut Columns<'_>,
        notes: &mut Notes<S>,
        sums: &mut [Lanes<S>; 6],
    ) {
        let [oysters, grown, infected, burden, weight_g, surface_m2] = sums;
        for (block, [log2_g, ..]) in notes.iter_mut().enumerate() {
            let block = tile.block(block);
            let (count, peak_g) = (load(simd, block.count), load(simd, block.peak_g));
            let large = from_size(peak_g, self.seed_g, count);
            let sick = large * load(simd, block.infected);
            (*oysters, *grown, *infected) = (*oysters + count, *grown + large, *infected + sick);
            *burden = fused(sick, load(simd, block.burden), *burden);
            *weight_g = fused(count, peak_g, *weight_g);
            *log2_g = log2(peak_g);
        }
        for (count, &[log2_g, ..]) in tile.count.iter().zip(&*notes) {
            *surface_m2 = fused(load(simd, count), self.surface.of_log2(log2_g), *surface_m2);
        }
    }
}

/// Counts every patch, and returns the stocks of oysters, larvae and shell.
pub fn take(
    species: Res<Species>,
    bay: Res<Bay>,
    mut oysters: Oysters,
    boxes: Query<(&Site, &Boxes)>,
    cultch: Query<(&Site, &Cultch)>,
    larvae: Query<&Larvae>,
    mut reefs: ResMut<Reefs>,
) -> [f64; 3] {
    let Species { body, materials, settlement, .. } = &*species;
    let shell = materials.get(Material::Shell);
    let kernel = Count { seed_g: species.class_edges_g()[0], surface: body.surface_law() };
    let mut shell_kg = 0.0;
    let mut litres = Vec::with_capacity(bay.patches());
    reefs.0.clear();
    for [oysters, grown, infected, burden, peak_g, esa_m2] in oysters.sweep(&kernel) {
        shell_kg += body.shell_kg(peak_g);
        litres.push(shell.litres(body.shell_kg(peak_g)));
        reefs.0.push(Reef {
            oysters,
            grown,
            infected,
            burden,
            esa_m2,
            live_kg: body.shell_kg(peak_g),
            ..Reef::default()
        });
    }
    for (&Site(patch), boxes) in &boxes {
        shell_kg += boxes.shell_kg;
        litres[patch] += shell.litres(boxes.shell_kg);
        reefs.0[patch].boxes += boxes.count;
        reefs.0[patch].boxes_kg += boxes.shell_kg;
        reefs.0[patch].add_dead_surface(species.boxes.esa_m2(boxes));
    }
    for (&Site(patch), cultch) in &cultch {
        let traits = materials.get(cultch.material);
        shell_kg += cultch.exposed_kg + cultch.base_kg;
        litres[patch] += traits.litres(cultch.exposed_kg + cultch.base_kg);
        reefs.0[patch].cultch_kg += cultch.exposed_kg;
        reefs.0[patch].add_dead_surface(settlement.esa_m2(cultch));
    }
    for ((reef, litres), area_m2) in reefs.0.iter_mut().zip(litres).zip(&bay.area_m2) {
        reef.relief_m = 1e-3 * litres / area_m2;
        let clear = settlement.clear_of_silt(reef.relief_m);
        (reef.esa_m2, reef.dead_esa_m2) = (reef.esa_m2 * clear, reef.dead_esa_m2 * clear);
    }
    [reefs.0.iter().map(|reef| reef.oysters).sum(), larvae.iter().map(|larvae| larvae.0).sum(), shell_kg]
}

/// Checks the day's books against the census.
pub fn balance(In(stocks): In<[f64; 3]>, mut keeper: ResMut<Bookkeeper>) {
    keeper.close_day(stocks);
}
