//! One file for each process: its parameters, its science, then its system.
//!
//! Values, units, ranges and sources are declared in `presets/`. `docs/model.md` has the equations.

pub mod bonamia;
pub mod boxes;
pub mod crowding;
pub mod cultch;
pub mod dermo;
pub mod development;
pub mod francis;
pub mod fresh_water;
pub mod growth;
pub mod larvae;
pub mod living;
pub mod low_oxygen;
pub mod monthly_deaths;
pub mod monthly_shell;
pub mod mortality;
pub mod predation;
pub mod recruitment;
pub mod recruits;
pub mod settlement;
pub mod shell;
pub mod spawners_and_shell;
pub mod spawning;
pub mod storms;
pub mod swimming;
pub mod von_bertalanffy;
