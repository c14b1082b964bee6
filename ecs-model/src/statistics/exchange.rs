//! The larvae that each patch gives to the water and takes from it. No checkpoint keeps these.

use bevy_ecs::prelude::*;

/// One patch's totals since its world was made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exchange {
    /// Larvae released.
    pub released: f64,
    /// Days spent over it, in a cubic metre, by competent larvae from the scenario's own reefs.
    pub met: f64,
    /// The same for larvae from outside.
    pub imported: f64,
    /// The larvae of both kinds that left the water for it, before any died for lack of room.
    pub settlers: f64,
    /// The days of outside supply, each weighted by its strength.
    pub season_d: f64,
}

impl Exchange {
    /// The water that it has cleared of larvae in a day, on average while there were any.
    pub fn clearance_m3_d(&self) -> f64 {
        crate::curves::ratio(self.settlers, self.met + self.imported)
    }
}

/// For each patch.
#[derive(Resource)]
pub struct Exchanges(pub Vec<Exchange>);
