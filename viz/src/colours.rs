//! Every colour of the pictures.

use std::fmt;

use serde::{Serialize, Serializer};

/// An sRGB colour, which prints as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

const fn hex(rgb: u32) -> Colour {
    Colour([(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8])
}

pub const PAPER: Colour = hex(0xffffff);
pub const INK: Colour = hex(0x1d2730);
pub const FAINT_INK: Colour = hex(0x56626c);
pub const RULE: Colour = hex(0xe0e4e7);
pub const LAND: Colour = hex(0xefebe0);
pub const COAST: Colour = hex(0x6f8794);
pub const REEF: Colour = hex(0xc9ad7f);
pub const REEF_EDGE: Colour = hex(0x6b5433);
pub const SETTLED: Colour = hex(0xd55e00);
pub const PLACE: Colour = hex(0x174a6b);
pub const PLUME: Colour = hex(0x6a2c91);
pub const NO_ACTION: Colour = hex(0x3d444b);
/// Shared by the plans that are left when the distinct colours run out.
pub const OTHER_PLAN: Colour = hex(0xa9afb5);

/// Okabe and Ito's colour-blind-safe set without its yellow, then Paul Tol's wine.
const PLANS: [Colour; 7] =
    [hex(0xd55e00), hex(0x0072b2), hex(0x009e73), hex(0xcc79a7), hex(0xe69f00), hex(0x56b4e9), hex(0x882255)];

// Each ramp darkens steadily, so it reads in grey too. The water stays pale under the reefs.
pub const DEPTH: &[Colour] = &[hex(0xdff0f5), hex(0xa9d2e6), hex(0x6ba6cf)];
pub const SALINITY: &[Colour] = &[hex(0xe2f7e4), hex(0xb2e3df), hex(0x8ec2e4), hex(0x7d9bd4)];
pub const LARVAE: &[Colour] = &[hex(0xf4fafc), hex(0xc3e6e0), hex(0x6dbcc9), hex(0x3a7fb8)];
pub const DENSITY: &[Colour] = &[hex(0xffffff), hex(0xffe98a), hex(0xfca33c), hex(0xd93a2b), hex(0x5c0a33)];

impl Colour {
    /// This colour moved a share of the way to another.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|i| {
            (f64::from(self.0[i]) * (1.0 - share) + f64::from(other.0[i]) * share).round() as u8
        }))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl Serialize for Colour {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A colour for each plan, no action first. When there are too many, the head of `ranking` get them.
pub fn of_plans(plans: usize, ranking: &[usize]) -> Vec<Colour> {
    let chosen = &ranking[..ranking.len().min(PLANS.len())];
    let mut unused = PLANS.into_iter();
    (0..plans)
        .map(|plan| match plan {
            0 => NO_ACTION,
            _ if chosen.contains(&plan) => unused.next().unwrap_or(OTHER_PLAN),
            _ => OTHER_PLAN,
        })
        .collect()
}

/// Classes of a quantity, each with a colour. The last class has no upper end.
#[derive(Serialize)]
pub struct Classes {
    /// The lower end of each class, ascending.
    pub from: Vec<f64>,
    pub colours: Vec<Colour>,
}

impl Classes {
    /// Spreads a ramp evenly over the classes.
    pub fn new(from: Vec<f64>, ramp: &[Colour]) -> Self {
        let step = (ramp.len() - 1) as f64 / (from.len().max(2) - 1) as f64;
        let colours = (0..from.len())
            .map(|class| {
                let along = class as f64 * step;
                let stop = (along as usize).min(ramp.len() - 2);
                ramp[stop].towards(ramp[stop + 1], along - stop as f64)
            })
            .collect();
        Self { from, colours }
    }

    /// From river to sea in every bay, so that pictures can be compared.
    pub fn of_salinity() -> Self {
        Self::new((0..9).map(|class| f64::from(class) * 4.0).collect(), SALINITY)
    }

    /// The colour of the class that holds a value.
    pub fn colour(&self, value: f64) -> Colour {
        self.colours[self.from.partition_point(|&from| from <= value).saturating_sub(1)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_too_many_plans_the_best_keep_distinct_colours() {
        let ranking: Vec<usize> = (1..31).rev().collect();
        let colours = of_plans(31, &ranking);
        assert_eq!(colours[0], NO_ACTION);
        assert_eq!(colours[1..24], [OTHER_PLAN; 23]);
        assert_eq!(colours[24..], PLANS);
    }

    #[test]
    fn every_scale_darkens_from_class_to_class() {
        // Luma as in ITU-R BT.709.
        let luma = |Colour([r, g, b]): &Colour| {
            0.2126 * f64::from(*r) + 0.7152 * f64::from(*g) + 0.0722 * f64::from(*b)
        };
        for ramp in [DEPTH, SALINITY, LARVAE, DENSITY] {
            let classes = Classes::new((0..10).map(f64::from).collect(), ramp);
            assert!(classes.colours.is_sorted_by(|a, b| luma(a) > luma(b)), "{ramp:?}");
        }
    }

    #[test]
    fn a_class_holds_its_lower_end_and_the_outer_classes_are_open() {
        let classes = Classes::new(vec![0.0, 1.0, 2.0], DEPTH);
        let found = [-1.0, 0.9, 1.0, 50.0].map(|value| classes.colour(value));
        assert_eq!(found, [DEPTH[0], DEPTH[0], DEPTH[1], DEPTH[2]]);
    }
}
