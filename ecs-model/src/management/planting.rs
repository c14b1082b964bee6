//! A plan lays shell or rock on the bottom, over whatever lives there, and perhaps spat with it.

use std::collections::BTreeMap;

use bevy_ecs::{prelude::*, system::SystemParam};

use super::arrivals::Arrivals;
use super::manager::Manager;
use super::survey::Surveyor;
use super::{Actions, Deed, Doing, Journal};
use crate::bay::Site;
use crate::ledger::{Bookkeeper, Flow, Ledger};
use crate::oysters::stocking::{individual, oyster_of, whole};
use crate::processes::boxes::Boxes;
use crate::processes::cultch::{Cultch, Fall};
use crate::processes::shell::Wear;
use crate::setup::{Material, Planting, Provision};
use crate::statistics::tallies::{Cause, Tallies};

/// Landed shell goes back on the first of this northern month, before the spatfall.
const RETURN_MONTH: i8 = 5;

/// What laying material changes.
#[derive(SystemParam)]
pub struct Bottom<'w, 's> {
    view: Surveyor<'w, 's>,
    boxes: Query<'w, 's, (&'static Site, &'static mut Boxes)>,
    cultch: Query<'w, 's, (&'static Site, &'static mut Cultch)>,
    tallies: ResMut<'w, Tallies>,
    keeper: ResMut<'w, Bookkeeper>,
    journal: ResMut<'w, Journal>,
}

/// Lays today's plantings.
pub fn plant(actions: Res<Actions>, mut bottom: Bottom, mut arrivals: ResMut<Arrivals>) {
    for (index, planting) in actions.0.plantings.iter().enumerate() {
        if !bottom.view.is_due(&planting.timing, planting.area) {
            continue;
        }
        let Surveyor { bay, reefs, today, .. } = &bottom.view;
        let dose = |&patch: &usize| (patch, planting.dose.litres_per_m2(reefs.0[patch].relief_m));
        let (doses, date): (Vec<_>, _) = (bay.areas[planting.area].iter().map(dose).collect(), today.date);
        let litres = bottom.lay(planting.material, &doses);
        let oysters = bottom.set_spat(planting, index, &mut arrivals);
        let cost_usd = planting.price.of(litres, oysters);
        bottom.journal.deeds.push(Deed {
            date,
            doing: Doing::Plant,
            area: planting.area,
            litres,
            oysters,
            cost_usd,
        });
    }
}

/// Once a year, spreads the shell that was saved from each ground's catch over that ground.
pub fn return_shell(actions: Res<Actions>, mut manager: ResMut<Manager>, mut bottom: Bottom) {
    let Surveyor { species, bay, today, .. } = &bottom.view;
    let date = today.date;
    if !species.calendar.begins(RETURN_MONTH, date) {
        return;
    }
    let mut by_rule = BTreeMap::<usize, Vec<(usize, f64)>>::new();
    for (ground, piles) in bay.grounds.iter().zip(&mut manager.piles_kg) {
        for (rule, kg) in piles.drain(..).filter(|(_, kg)| *kg > 0.0) {
            let litres_per_m2 = species.materials.get(Material::Shell).litres(kg) / ground.area_m2;
            by_rule
                .entry(rule)
                .or_default()
                .extend(ground.patches.iter().map(|&patch| (patch, litres_per_m2)));
        }
    }
    for (rule, doses) in by_rule {
        let rule = &actions.0.rules[rule];
        let Provision::ShellReturned { usd_per_litre, .. } = rule.provision else { continue };
        let litres = bottom.lay(Material::Shell, &doses);
        let cost_usd = litres * usd_per_litre;
        bottom.journal.deeds.push(Deed {
            date,
            doing: Doing::ReturnShell,
            area: rule.area,
            litres,
            oysters: 0.0,
            cost_usd,
        });
    }
}

impl Bottom<'_, '_> {
    /// Lays so many litres on a square metre of each of some patches, and returns the litres in all.
    fn lay(&mut self, material: Material, doses: &[(usize, f64)]) -> f64 {
        let Surveyor { species, bay, today, chance, oysters, .. } = &mut self.view;
        let traits = species.materials.get(material);
        // The published monthly budgets count all that is planted.
        let kept = if species.shell.method == Wear::Budget { 1.0 - species.shell.planting_loss } else { 1.0 };
        // For each patch: how the material falls, its mass, and the shell that ends up underneath.
        let mut laid: Vec<Option<(Fall, f64, f64)>> = vec![None; bay.patches()];
        let mut all_litres = 0.0;
        for &(patch, litres_per_m2) in doses {
            let fall = Fall::of(kept * litres_per_m2 / species.shell.exposed_layer);
            let litres = litres_per_m2 * bay.area_m2[patch];
            let share = fall.covers * species.shell.smothering;
            let (dead, dead_g) = oysters.remove(patch, share, chance.lot("smothering", today, patch));
            laid[patch] = Some((fall, kept * litres * traits.bulk_density, species.body.shell_kg(dead_g)));
            all_litres += litres;
            self.tallies.turnover[patch].died[Cause::Planting as usize] += dead;
            self.keeper.lose(Ledger::Oysters, Flow::Died, dead);
        }
        self.keeper.gain(Ledger::Shell, Flow::Planted, all_litres * traits.bulk_density);
        self.keeper.lose(Ledger::Shell, Flow::Buried, (1.0 - kept) * all_litres * traits.bulk_density);
        for (&Site(patch), mut boxes) in &mut self.boxes {
            if let Some((fall, _, smothered_kg)) = &mut laid[patch] {
                *smothered_kg += boxes.take(fall.covers);
            }
        }
        for (&Site(patch), mut cultch) in &mut self.cultch {
            let Some((fall, kg, smothered_kg)) = laid[patch] else { continue };
            cultch.cover(fall.covers);
            if cultch.material == Material::Shell {
                cultch.base_kg += smothered_kg;
            }
            if cultch.material == material {
                cultch.blend(kg * fall.showing, traits.surface);
                let showing_kg = cultch.receive(kg, fall);
                cultch.fresh_kg += showing_kg;
            }
        }
        all_litres
    }

    /// Sends a planting's spat to their patches, and returns their number.
    fn set_spat(&mut self, planting: &Planting, index: usize, arrivals: &mut Arrivals) -> f64 {
        let Surveyor { species, bay, today, chance, oysters, .. } = &mut self.view;
        let kind = oyster_of(species, planting.spat_mm as f32, -(today.number as f32));
        let mut all = 0.0;
        for &patch in bay.areas[planting.area].iter().filter(|_| planting.spat_per_m2 > 0.0) {
            let number = planting.spat_per_m2 * bay.area_m2[patch];
            let spat = match chance.lots("planted spat", today) {
                Some(lots) => {
                    let lots = lots.with(index as u64).with(patch as u64);
                    (0..whole(number, lots.clone()) as u64)
                        .map(|each| individual(species, kind, lots.with(each)))
                        .collect()
                }
                None => species.growth.split_by_vigour(kind, number, oysters.table().1[patch].capacity),
            };
            let count: f64 = spat.iter().map(|oyster| f64::from(oyster.count)).sum();
            self.keeper.gain(Ledger::Oysters, Flow::Planted, count);
            self.keeper.gain(
                Ledger::Shell,
                Flow::Planted,
                species.body.shell_kg(count * f64::from(kind.peak_g)),
            );
            arrivals.0.push((patch, spat));
            all += count;
        }
        all
    }
}
