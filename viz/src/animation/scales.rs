//! Scales that hold for the whole animation.

use crate::Error;
use crate::axis::steps_up_to;
use crate::colours::{Classes, DENSITY};
use crate::results::{Reel, Results};

pub struct Scales {
    pub salinity: Classes,
    pub density: Classes,
    /// The most exposed cultch on a square metre of any area, and the most larvae of any entity.
    pub most_cultch_kg: f64,
    pub most_larvae: f64,
    /// Whether a vessel ever sails, and whether anything is ever closed.
    pub has_trips: bool,
    pub has_closures: bool,
    pub scenes: u32,
}

impl Scales {
    /// Reads every scene of some plans.
    pub fn new(results: &Results, reel: &Reel, plans: &[usize]) -> Result<Self, Error> {
        let (mut most, mut scenes) = ([2.0, 0.0, 0.0, 0.0, 0.0], 0);
        reel.each(results, |scene| {
            scenes += 1;
            for sight in plans.iter().map(|&plan| &scene.plans[plan]) {
                let mut raise = |at: usize, values: &mut dyn Iterator<Item = f64>| {
                    most[at] = values.fold(most[at], f64::max)
                };
                raise(
                    0,
                    &mut sight
                        .market_per_m2
                        .iter()
                        .map(|&each| each.into())
                        .chain(sight.areas.iter().map(|area| area[0])),
                );
                raise(1, &mut sight.areas.iter().map(|area| area[1]));
                raise(2, &mut sight.larvae.iter().copied());
                raise(3, &mut sight.trips.iter().copied());
                raise(4, &mut sight.closed.iter().map(|_| 1.0));
            }
            Ok(())
        })?;
        Ok(Self {
            salinity: Classes::of_salinity(),
            density: Classes::new(steps_up_to(most[0].min(1e9)), DENSITY),
            most_cultch_kg: most[1],
            most_larvae: most[2],
            has_trips: most[3] > 0.0,
            has_closures: most[4] > 0.0,
            scenes,
        })
    }
}
