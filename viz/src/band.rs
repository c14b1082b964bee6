//! The spread of a quantity over replicates.

use serde::Serialize;

/// The mean with the 5th and 95th percentiles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Band {
    pub mean: f64,
    pub low: f64,
    pub high: f64,
}

impl Band {
    /// The same in another unit.
    pub fn map(self, convert: impl Fn(f64) -> f64) -> Self {
        Self { mean: convert(self.mean), low: convert(self.low), high: convert(self.high) }
    }

    /// Percentiles interpolate between ranks, as in NumPy and R. None if there are no values.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<f64> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        let last = values.len().checked_sub(1)?;
        let percentile = |share: f64| {
            let rank = share * last as f64;
            let (below, above) = (values[rank.floor() as usize], values[rank.ceil() as usize]);
            below + (above - below) * rank.fract()
        };
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        mean.is_finite().then(|| Self { mean, low: percentile(0.05), high: percentile(0.95) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_interpolate_between_ranks() {
        // Ranks 0.2 and 3.8 of 0, 10, 20, 30, 140.
        let band = Band::of([30.0, 0.0, 140.0, 10.0, 20.0]).unwrap();
        assert_eq!(band.mean, 40.0);
        assert!((band.low - 2.0).abs() < 1e-9 && (band.high - 118.0).abs() < 1e-9);
        assert_eq!(Band::of([]), None);
    }
}
