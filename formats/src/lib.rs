//! Users' files and units, in and out. Knows no biology.
//!
//! Every reader either returns values in fixed metric units, with warnings for whatever it dropped
//! or assumed, or an [`Error`] that names the place and the fix.

mod crs;
pub mod depths;
mod error;
pub mod gis;
pub mod inspect;
mod json;
pub mod landings;
pub mod maps;
pub mod ocean;
pub mod polygons;
pub mod quantity;
pub mod raster;
pub mod series;
pub mod sheet;
pub mod soundings;
pub mod survey;
mod table;
mod text;
pub mod tides;
pub mod tracks;
mod workbook;

pub use error::Error;
pub use table::{DateOrder, Dialect, Zone, label_key};
