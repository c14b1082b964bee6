//! Metric units, and the US ones that a reader may choose in their place.

use serde::Serialize;

/// A US value is the metric one times a factor, plus an offset.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub struct Unit {
    /// Metric, then US.
    pub words: [&'static str; 2],
    pub factor: f64,
    pub offset: f64,
}

const fn unit(metric: &'static str, us: &'static str, factor: f64) -> Unit {
    Unit { words: [metric, us], factor, offset: 0.0 }
}

const YARD_M: f64 = 0.9144;
const POUND_KG: f64 = 0.453_592_37;

pub const NONE: Unit = unit("", "", 1.0);
pub const METRES: Unit = unit("m", "ft", 3.0 / YARD_M);
pub const MILLIMETRES: Unit = unit("mm", "in", 1.0 / 25.4);
pub const PER_AREA: Unit = unit("per m²", "per yd²", YARD_M * YARD_M);
pub const PER_HECTARE: Unit = unit("per ha", "per acre", 0.404_685_642_24);
pub const MASS_PER_AREA: Unit = unit("kg per m²", "lb per yd²", YARD_M * YARD_M / POUND_KG);
pub const KILOGRAMS: Unit = unit("kg", "lb", 1.0 / POUND_KG);
pub const TONNES: Unit = unit("tonnes", "US tons", 0.5 / POUND_KG);
pub const WATER: Unit = unit("m³", "US gallons", 264.172_052_358);
pub const DEGREES: Unit = Unit { offset: 32.0, ..unit("°C", "°F", 1.8) };
