//! The oyster entities: their components, their order in memory, and how their number is bounded.

pub mod ahead;
pub mod body;
pub mod columns;
pub mod entrants;
pub mod growth_types;
pub mod kernel;
pub mod lanes;
pub mod layout;
pub mod merging;
pub mod stocking;
pub mod traits;
