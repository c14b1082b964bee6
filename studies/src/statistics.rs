//! Quantiles, and intervals by resampling.

use rand::RngExt;
use spatfall_environment::Luck;

const RESAMPLES: u64 = 1000;

/// A quantile, interpolated as R and NumPy do by default; not a number if there are no values.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    let place = share * values.len().saturating_sub(1) as f64;
    let [below, above] =
        [place.floor(), place.ceil()].map(|at| values.get(at as usize).copied().unwrap_or(f64::NAN));
    below + (above - below) * place.fract()
}

/// The 5th, 50th and 95th percentiles.
pub fn percentiles(mut values: Vec<f64>) -> [f64; 3] {
    [0.05, 0.5, 0.95].map(|share| quantile(&mut values, share))
}

/// The mean; not a number if there are no values.
pub fn average(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// A figure, with the 90% interval of its own estimate.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    /// A statistic of `count` independent rows, with its bootstrap percentiles. One row gives no interval.
    pub fn of(count: usize, statistic: impl Fn(&[usize]) -> f64) -> Self {
        let resampled = |draw: u64| {
            let mut luck = Luck::new(draw, 0).of("bootstrap");
            statistic(&Vec::from_iter((0..count).map(|_| luck.random_range(0..count))))
        };
        let draws = (0..RESAMPLES).filter(|_| count > 1).map(resampled).filter(|value| !value.is_nan());
        let [low, _, high] = percentiles(draws.collect());
        Self { value: statistic(&Vec::from_iter(0..count)), low, high }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_of_a_mean_is_near_the_normal_one() {
        let found = Estimate::of(400, |rows| average(rows.iter().map(|&row| row as f64)));
        let half_width = 1.645 * (400.0 / 12_f64.sqrt()) / 20.0;
        assert_eq!(found.value, 199.5);
        assert!(((found.high - found.low) / (2.0 * half_width) - 1.0).abs() < 0.1, "{found:?}");
        assert!(Estimate::of(1, |_| 1.0).low.is_nan());
    }
}
