//! What a particle feels of the depth, when it stands for larvae that have found their equilibrium.

use std::sync::LazyLock;

use spatfall_environment::{LAYERS, Moment, Shear};

use crate::column::{Column, Swimming};
use crate::voyage::Voyager;

/// The mean shear in each layer.
static LAYER_SHEARS: LazyLock<[Shear; LAYERS]> = LazyLock::new(|| {
    const PARTS: usize = 200;
    std::array::from_fn(|layer| {
        let shears = (0..PARTS)
            .map(|part| Shear::at((layer as f32 + (part as f32 + 0.5) / PARTS as f32) / LAYERS as f32));
        mean(shears.map(|shear| (shear, 1.0 / PARTS as f32)))
    })
});

/// The mean shear that its larvae feel, and their enrichment near the bed.
#[inline(always)]
pub(super) fn equilibrium(water: &Moment<'_>, voyager: &Voyager) -> (Shear, f32) {
    let at = voyager.particle.place.spot();
    if let Some(swimming) = voyager.swimming.filter(|swimming| *swimming != Swimming::default())
        && let Some(column) = Column::new(water, at, water.daily_diffusivities(at), &swimming)
    {
        let shares = column.equilibrium();
        let shear = match water.currents().are_uniform() {
            true => Shear::MEAN,
            false => mean(LAYER_SHEARS.iter().copied().zip(shares)),
        };
        return (shear, column.enrichment(&shares));
    }
    (Shear::MEAN, 1.0)
}

#[inline(always)]
fn mean(weighted: impl Iterator<Item = (Shear, f32)>) -> Shear {
    weighted.fold(Shear::default(), |sum, (shear, weight)| Shear {
        current: sum.current + weight * shear.current,
        wind: sum.wind + weight * shear.wind,
    })
}
