//! Which keys drive an outcome: Morris's elementary effects, and Sobol's shares of its variance.

use super::design::Point;
use crate::statistics::{Estimate, average};

/// For one key over Morris paths: the mean size of its effects, their mean, and their standard deviation.
/// An effect is the change over the key's whole range.
pub fn morris(points: &[Point], outcomes: &[f64], key: usize) -> (Estimate, f64, f64) {
    let length = points[0].len() + 1;
    let effect = |(points, outcomes): (&[Point], &[f64])| {
        let step = (1..length).find(|&step| points[step][key] != points[step - 1][key])?;
        Some((outcomes[step] - outcomes[step - 1]) / (points[step][key] - points[step - 1][key]))
    };
    let effects: Vec<f64> = points.chunks(length).zip(outcomes.chunks(length)).filter_map(effect).collect();
    let mean = average(effects.iter().copied());
    let squares: f64 = effects.iter().map(|effect| (effect - mean).powi(2)).sum();
    let size = Estimate::of(effects.len(), |rows| average(rows.iter().map(|&row| effects[row].abs())));
    (size, mean, (squares / (effects.len() - 1) as f64).sqrt())
}

/// For one of some keys over Saltelli's blocks: the share of the variance that is its alone (Saltelli and others
/// 2010), and that in which it has any part (Jansen 1999). Neither is a number if nothing varies.
pub fn sobol(outcomes: &[f64], keys: usize, key: usize) -> [Estimate; 2] {
    let blocks: Vec<[f64; 3]> =
        outcomes.chunks(keys + 2).map(|block| [block[0], block[1], block[2 + key]]).collect();
    let share = |part: fn([f64; 3]) -> f64| {
        Estimate::of(blocks.len(), |rows| {
            let mean = average(rows.iter().map(|&row| blocks[row][0].midpoint(blocks[row][1])));
            let centred = || rows.iter().map(|&row| blocks[row].map(|outcome| outcome - mean));
            let variance = average(centred().map(|[a, b, _]| (a * a).midpoint(b * b)));
            if variance > 1e-24 * mean * mean { average(centred().map(part)) / variance } else { f64::NAN }
        })
    };
    [share(|[a, b, mixed]| b * (mixed - a)), share(|[a, _, mixed]| 0.5 * (a - mixed).powi(2))]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use spatfall_environment::Luck;

    use super::super::design;
    use super::*;

    #[test]
    fn sobol_indices_are_within_0_03_of_the_ishigami_functions_exact_ones() {
        let (a, b) = (7.0, 0.1);
        let [first, second, joint] =
            [0.5 * (1.0 + b * PI.powi(4) / 5.0).powi(2), a * a / 8.0, 8.0 * b * b * PI.powi(8) / 225.0];
        let exact = [[first, first + joint], [second, second], [0.0, joint]]
            .map(|parts| parts.map(|part| part / (first + second + joint)));
        let mut worst = 0.0_f64;
        for seed in 1..=3 {
            let ishigami = |point: &Point| {
                let [x, y, z] = [0, 1, 2].map(|key| PI * (2.0 * point[key] - 1.0));
                x.sin() + a * y.sin().powi(2) + b * z.powi(4) * x.sin()
            };
            let outcomes = Vec::from_iter(design::saltelli(3, 2048, Luck::new(seed, 0)).iter().map(ishigami));
            for (key, exact) in exact.iter().enumerate() {
                worst = sobol(&outcomes, 3, key)
                    .iter()
                    .zip(exact)
                    .fold(worst, |worst, (found, exact)| worst.max((found.value - exact).abs()));
            }
        }
        println!("the worst of the Ishigami function's indices is out by {worst:.4}");
        assert!(worst < 0.03);
    }

    #[test]
    fn morris_finds_each_slope_and_tells_a_line_from_an_interaction() {
        let points = design::morris(4, 20, Luck::new(1, 0));
        let outcomes = Vec::from_iter(points.iter().map(|x| -3.0 * x[0] + 5.0 * x[1] * x[2]));
        let [line, joint, _, idle] = [0, 1, 2, 3].map(|key| morris(&points, &outcomes, key));
        assert!((line.0.value - 3.0).abs() < 1e-9 && (line.1 + 3.0).abs() < 1e-9 && line.2 < 1e-9);
        assert!(joint.2 > 1.0 && idle.0.value == 0.0);
    }
}
