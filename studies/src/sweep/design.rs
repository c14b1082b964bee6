//! The points of a sweep, each as a share from 0 to 1 along every key.

use rand::RngExt;
use rand::seq::SliceRandom;
use spatfall_environment::Luck;

pub type Point = Vec<f64>;

/// The levels of a Morris path; each step spans half of them.
const LEVELS: u32 = 4;

/// Every combination of so many even steps, with the last key changing fastest.
pub fn grid(steps: &[usize]) -> Vec<Point> {
    steps.iter().fold(vec![Vec::new()], |points, &count| {
        let longer = |point: Point| {
            (0..count).map(move |step| [&point[..], &[step as f64 / (count - 1) as f64]].concat())
        };
        points.into_iter().flat_map(longer).collect()
    })
}

/// Points of which one lies in each equal part of every key (McKay and others 1979).
pub fn latin(keys: usize, samples: usize, mut luck: Luck) -> Vec<Point> {
    let mut points = vec![Vec::new(); samples];
    for _ in 0..keys {
        let mut parts = Vec::from_iter(0..samples);
        parts.shuffle(&mut luck);
        points
            .iter_mut()
            .zip(parts)
            .for_each(|(point, part)| point.push((part as f64 + luck.random::<f64>()) / samples as f64));
    }
    points
}

/// Paths of one point more than there are keys, each step of which moves one key (Morris 1991).
pub fn morris(keys: usize, paths: usize, mut luck: Luck) -> Vec<Point> {
    let mut points = Vec::new();
    for _ in 0..paths {
        let (mut levels, mut order) =
            (Vec::from_iter((0..keys).map(|_| luck.random_range(0..LEVELS))), Vec::from_iter(0..keys));
        order.shuffle(&mut luck);
        for moved in [None].into_iter().chain(order.into_iter().map(Some)) {
            moved.into_iter().for_each(|key| levels[key] = (levels[key] + LEVELS / 2) % LEVELS);
            points.push(levels.iter().map(|&level| f64::from(level) / f64::from(LEVELS - 1)).collect());
        }
    }
    points
}

/// For each sample of a scrambled Sobol sequence: points A and B, then A with each key in turn from B (Saltelli and others 2010).
pub fn saltelli(keys: usize, samples: usize, mut luck: Luck) -> Vec<Point> {
    let seed = luck.random();
    let block = |sample: usize| {
        let half = |first: usize| {
            Point::from_iter(
                (first..first + keys)
                    .map(|key| f64::from(sobol_burley::sample(sample as u32, key as u32, seed))),
            )
        };
        let (a, b) = (half(0), half(keys));
        let mixed: Vec<Point> =
            (0..keys).map(|key| [&a[..key], &b[key..=key], &a[key + 1..]].concat()).collect();
        [a, b].into_iter().chain(mixed)
    };
    (0..samples).flat_map(block).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hypercube_has_one_point_in_each_part_of_each_key() {
        let points = latin(3, 17, Luck::new(1, 0));
        for key in 0..3 {
            let mut parts = Vec::from_iter(points.iter().map(|point| (17.0 * point[key]) as usize));
            assert!(!parts.is_sorted());
            parts.sort_unstable();
            assert_eq!(parts, Vec::from_iter(0..17));
        }
    }
}
