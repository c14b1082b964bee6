//! Oysters, boxes, cultch, larvae and vessels as entities, and the day that moves them.
//!
//! Start with `schedule.rs`, which lists the day, and `processes/`, which has one file for each
//! process: its parameters, its science, then its system. `fishery/` and `management/` are what people do.
//! Parameter values are in `presets/`.

mod bay;
mod chance;
mod clashes;
mod connections;
mod curves;
mod dispersal;
mod fishery;
mod forecast;
mod ledger;
mod management;
mod oysters;
mod paths;
mod plume;
mod preset;
mod processes;
mod recording;
mod replicate;
mod saved;
mod schedule;
mod setup;
mod species;
mod statistics;
mod today;
mod trial;
mod world;
mod year;

pub use clashes::Clash;
pub use connections::{Connections, Shares};
pub use dispersal::{Dispersal, Dispersed, Ending, Fate, Fix, Observer, Start};
pub use fishery::{Fishing, SACK_L};
pub use ledger::{Account, Books, Flow, LEDGER_TOLERANCE, Ledger};
pub use management::{Allocation, Deed, Doing, Journal};
pub use oysters::layout::{MOST_ENTITIES, oyster_entities};
pub use paths::Paths;
pub use preset::{Declaration, ParameterError, Preset, Status};
pub use processes::cultch::MaterialTraits;
pub use recording::Recording;
pub use replicate::{Closing, Halt, Model, Replicate, Reports, Snapshot, weather};
pub use setup::{
    Agents, Area, Control, Craft, Dose, Fleet, Followed, Gear, Material, Move, Observed, Patch, Plan,
    Planting, Port, Portion, Price, Provision, Rule, Sampling, Season, Setup, SizeClass, Stock, Survey,
    Target, Timing, Trigger,
};
pub use species::Species;
pub use statistics::calendar::{ReportDate, report_dates};
pub use statistics::exchange::Exchange;
pub use statistics::fitness::Fitness;
pub use statistics::links::Links;
pub use statistics::report::{AreaState, Report, SIZE_BIN_MM};
pub use statistics::scene::{CloseUp, Scene, Sight, WINDOW_M};
pub use statistics::services::Services;
pub use statistics::tallies::{Cause, Landings, Turnover};
pub use trial::Trial;
