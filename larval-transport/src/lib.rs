//! The drift, mixing and swimming of larvae, in three dimensions.
//!
//! Paths depend on the water alone, never on the reefs, so one transport serves every plan of a
//! replicate. This crate knows where larvae go; what they do on the way is biology, and lives in
//! the model.

mod advection;
mod coast;
mod column;
mod exponential;
mod glide;
mod neighbourhoods;
mod room;
mod step;
mod voyage;
mod walk;

pub use coast::Place;
pub use column::{NEAR_BED_M, Swimming};
pub use neighbourhoods::Neighbourhoods;
pub use step::{Drift, Particle, Step};
pub use voyage::{HOURS, Voyager};
