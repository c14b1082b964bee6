//! Temperature, salinity, food and currents for any cell and day.
//!
//! A [`WaterSpec`] is checked and solved once into a [`Water`]. Each replicate draws its
//! [`Weather`] from that, and each [`Day`] of the weather answers for any cell. A [`Moment`] of a
//! day answers for any depth.

mod changes;
mod check;
mod circulation;
mod currents;
mod day;
mod error;
mod field;
mod fitting;
mod hindcast;
mod luck;
mod moment;
mod ocean;
mod places;
mod rivers;
mod salinity;
mod sea;
mod season;
mod solution;
mod spec;
mod stations;
mod variable;
mod water;
mod weather;
mod wind;

pub use changes::{Amount, Changes, FlowChange, FlowEdit, Storm, Trend};
pub use currents::Currents;
pub use day::Day;
pub use error::{Part, WaterError};
pub use fitting::{Constants, Fit, Fitting, Unknown};
pub use hindcast::{Bottom, Flow, Hindcast, LAYERS, Profile, Spot, Stream};
pub use luck::Luck;
pub use moment::{BED_DRAG, Moment, Shear};
pub use ocean::{Ocean, Request, model_depths};
pub use spec::{Circulation, Climate, Constituent, Discharge, Inlet, Mouth, River, Station, WaterSpec};
pub use variable::Variable;
pub use water::Water;
pub use weather::Weather;
pub use wind::Wind;
