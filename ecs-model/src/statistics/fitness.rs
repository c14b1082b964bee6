//! How each patch measures up to the Chesapeake's metrics of success (Oyster Metrics Workgroup 2011), and
//! whether it is worth fishing. Only oysters of 25 mm and over count, as divers miss most new spat.

use serde::{Deserialize, Serialize};

use crate::bay::Bay;
use crate::curves::YEAR_D;
use crate::fishery::Fishery;
use crate::oysters::kernel::Oysters;
use crate::species::Species;
use crate::today::Day;

/// The threshold and the target, both in oysters and in grams of dry tissue on a square metre.
const LEVELS: [f64; 2] = [15.0, 50.0];
/// Older oysters count with the last of this many years' spat.
const YEAR_CLASSES: usize = 16;

/// Totals over some patches.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Fitness {
    /// Dry tissue, with gonad.
    pub tissue_g: f64,
    /// The bottom that meets the threshold, and the target.
    pub meeting_m2: [f64; 2],
    /// Oysters that settled in the year of the last day, in the year before, and so on.
    pub year_classes: [f32; YEAR_CLASSES],
    /// Oysters of the fleet's own size limit and over, or market oysters if there is no fleet.
    pub legal: f64,
    /// The bottom that is dense enough in those to pay the first port's vessels.
    pub fishable_m2: f64,
}

impl Fitness {
    pub(crate) fn add(&mut self, more: &Self) {
        self.tissue_g += more.tissue_g;
        self.legal += more.legal;
        self.fishable_m2 += more.fishable_m2;
        self.meeting_m2.iter_mut().zip(more.meeting_m2).for_each(|(sum, more)| *sum += more);
        self.year_classes.iter_mut().zip(more.year_classes).for_each(|(sum, more)| *sum += more);
    }
}

/// Measures each patch at the end of a day.
pub fn of_patches(
    species: &Species,
    bay: &Bay,
    fishery: Option<&Fishery>,
    day: &Day,
    oysters: &mut Oysters,
) -> Vec<Fitness> {
    let [seed_g, market_g] = species.class_edges_g();
    let fleet = fishery.map(|fishery| &fishery.0);
    let legal_g = fleet.map_or(market_g, |fleet| species.body.weight_g(fleet.size_limit_mm as f32));
    let paying_per_m2 = fleet.map_or(f64::INFINITY, |fleet| {
        let craft = &fleet.ports[0].craft;
        species.gear.get(craft.gear).paying_per_m2(craft, fleet.usd_per_oyster)
    });
    let year_end = day.number as f32 + 366.0 - f32::from(species.calendar.day_of_year(day.date));
    let mut patches = vec![Fitness::default(); bay.patches()];
    oysters.look(|patch, oyster| {
        let (patch, count) = (&mut patches[patch], f64::from(oyster.count));
        if oyster.peak_g >= legal_g {
            patch.legal += count;
        }
        if oyster.peak_g >= seed_g {
            patch.tissue_g += count * f64::from(oyster.tissue_g + oyster.gonad_g);
            patch.year_classes
                [(((year_end - oyster.settled_day) / YEAR_D) as usize).min(YEAR_CLASSES - 1)] += oyster.count;
        }
    });
    for (patch, &area_m2) in patches.iter_mut().zip(&bay.area_m2) {
        let least = patch.tissue_g.min(patch.year_classes.iter().sum::<f32>().into());
        patch.meeting_m2 = LEVELS.map(|level| if least >= level * area_m2 { area_m2 } else { 0.0 });
        patch.fishable_m2 = if patch.legal >= paying_per_m2 * area_m2 { area_m2 } else { 0.0 };
    }
    patches
}
