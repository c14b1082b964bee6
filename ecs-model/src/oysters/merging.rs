//! Keeping a patch within its share of the agent budget.
//!
//! Three neighbours in size, of one growth type, become two. Merging two into one would narrow the
//! spread of sizes, and since growth and survival are curved in size, that raised the stock by a
//! tenth. The two are the Gauss rule of the three in the cube root of weight, so they keep the
//! number, the mean and variance of that length, and the shell. Tissue, gonad, females, infections
//! and the mean and variance of Dermo burden are kept too.

use std::iter::successors;

use super::columns::Oyster;
use crate::curves::ratio;

/// How much dearer it is to merge entities that are reported in different size classes.
const ACROSS_CLASSES: f32 = 1e3;

/// One entity for the oysters of two. It keeps the first one's growth type.
#[inline]
pub fn merge(a: Oyster, b: Oyster) -> Oyster {
    let count = a.count + b.count;
    if count <= 0.0 {
        return a;
    }
    let share = b.count / count;
    let mix = |x: f32, y: f32, share: f32| x + (y - x) * share;
    // Burden is averaged over the infected alone, so that no healthy oyster is given one.
    let infected = mix(a.infected, b.infected, share);
    let sick_share = match infected > 0.0 {
        true => (share * b.infected / infected).min(1.0),
        false => 0.0,
    };
    Oyster {
        count,
        tissue_g: mix(a.tissue_g, b.tissue_g, share),
        gonad_g: mix(a.gonad_g, b.gonad_g, share),
        peak_g: mix(a.peak_g, b.peak_g, share),
        settled_day: mix(a.settled_day, b.settled_day, share),
        female: mix(a.female, b.female, share),
        infected,
        burden: mix(a.burden, b.burden, sick_share),
        burden_variance: mix(a.burden_variance, b.burden_variance, sick_share)
            + sick_share * (1.0 - sick_share) * (a.burden - b.burden).powi(2),
        ..a
    }
}

/// Merges living entities until at most `target` are left, or two of each growth type.
/// `class_edges_g` are the weights at which spat become seed and seed become market oysters.
pub fn thin(oysters: &mut Vec<Oyster>, target: usize, class_edges_g: [f32; 2]) {
    if oysters.len() <= target {
        return;
    }
    // Positive floats sort as their bits do.
    let key = |(oyster, row): (&Oyster, u128)| {
        u128::from(oyster.vigour.to_bits()) << 96 | u128::from(oyster.peak_g.to_bits()) << 64 | row
    };
    let mut keys: Vec<u128> = oysters.iter().zip(0..).map(key).collect();
    keys.sort();
    let lengths: Vec<f32> = oysters.iter().map(|oyster| cube_root(oyster.peak_g)).collect();
    let mut line: Vec<(Oyster, f32)> =
        keys.iter().map(|&key| key as u64 as usize).map(|row| (oysters[row], lengths[row])).collect();
    // Each one's neighbours. Those at the ends are their own, and the middle one of a merger drops out.
    let last = line.len() - 1;
    let mut links: Vec<[usize; 2]> = (0..=last).map(|i| [i.saturating_sub(1), last.min(i + 1)]).collect();
    let cost_at =
        |line: &[(Oyster, f32)], [before, after]: [usize; 2], i: usize| match before == i || after == i {
            true => f32::INFINITY,
            false => cost([&line[before], &line[i], &line[after]], class_edges_g),
        };
    let mut costs = Cheapest::new((0..line.len()).map(|i| cost_at(&line, links[i], i)));
    for _ in target..=last {
        let Some(middle) = costs.least() else { break };
        let [first, third] = links[middle];
        [line[first], line[third]] = two_for_three([line[first], line[middle], line[third]]);
        (links[first][1], links[third][0]) = (third, first);
        costs.set(middle, f32::INFINITY);
        for i in [links[first][0], first, third, links[third][1]] {
            costs.set(i, cost_at(&line, links[i], i));
        }
    }
    oysters.clear();
    oysters.extend(successors(Some(0), |&i| (i < last).then(|| links[i][1])).map(|i| line[i].0));
}

/// The cube root of a positive number: a guess from its bits, then a step each of Halley's method and Newton's.
#[inline]
fn cube_root(x: f32) -> f32 {
    let guess = f32::from_bits(x.to_bits() / 3 + 1.0_f32.to_bits() / 3 * 2);
    let root = guess * (guess.powi(3) + 2.0 * x) / (2.0 * guess.powi(3) + x);
    root + (x / (root * root) - root) * (1.0 / 3.0)
}

/// A tournament among costs, in which the earlier wins a tie.
struct Cheapest(Vec<u64>);

impl Cheapest {
    fn entry(place: usize, cost: f32) -> u64 {
        u64::from(cost.abs().to_bits()) << 32 | place as u64
    }

    fn new(costs: impl ExactSizeIterator<Item = f32>) -> Self {
        let mut tree = vec![0; costs.len()];
        tree.extend(costs.enumerate().map(|(place, cost)| Self::entry(place, cost)));
        for node in (1..tree.len() / 2).rev() {
            tree[node] = tree[2 * node].min(tree[2 * node + 1]);
        }
        Self(tree)
    }

    fn set(&mut self, place: usize, cost: f32) {
        let (mut node, mut least) = (self.0.len() / 2 + place, Self::entry(place, cost));
        while node > 0 && self.0[node] != least {
            self.0[node] = least;
            least = least.min(self.0[node ^ 1]);
            node /= 2;
        }
    }

    /// The place of the least cost, if that is finite.
    fn least(&self) -> Option<usize> {
        (self.0[1] < Self::entry(0, f32::INFINITY)).then_some(self.0[1] as u32 as usize)
    }
}

/// What merging three entities takes from the fourth moment of length, which is the first that it does not keep.
#[inline]
fn cost(three: [&(Oyster, f32); 3], class_edges_g: [f32; 2]) -> f32 {
    let ([a, b, c], lengths) = (three.map(|(oyster, _)| oyster), three.map(|(_, length)| length));
    if a.vigour != c.vigour {
        return f32::INFINITY;
    }
    let apart = |i: usize, j: usize| f64::from(lengths[i] - lengths[j]).powi(2);
    let (ab, bc, ac) = (apart(0, 1), apart(1, 2), apart(0, 2));
    let [na, nb, nc] = [a, b, c].map(|oyster| f64::from(oyster.count));
    let cost = ratio(na * nb * nc * ab * bc * ac, na * nb * ab + nb * nc * bc + na * nc * ac) as f32;
    let across = class_edges_g.iter().any(|&edge| (a.peak_g < edge) != (c.peak_g < edge));
    if across { cost * ACROSS_CLASSES } else { cost }
}

/// Shares the middle entity between the outer two, and gives them the sizes of the Gauss rule.
/// Each entity comes with its length.
fn two_for_three(three: [(Oyster, f32); 3]) -> [(Oyster, f32); 2] {
    let [(a, shortest), (b, middling), (c, longest)] = three;
    if shortest == middling {
        return [(merge(a, b), shortest), (c, longest)];
    } else if middling == longest {
        return [(a, shortest), (merge(b, c), longest)];
    }
    let counts = three.map(|(oyster, _)| f64::from(oyster.count));
    let count: f64 = counts.iter().sum();
    let moment = |about: f64, order: i32| {
        (0..3).map(|i| counts[i] * (f64::from(three[i].1) - about).powi(order)).sum::<f64>() / count
    };
    let mean = moment(0.0, 1);
    let variance = moment(mean, 2);
    let lean = 0.5 * moment(mean, 3) / variance;
    let reach = (variance + lean * lean).sqrt();
    let shorter_count = count * (reach + lean) / (2.0 * reach);

    let to_shorter = ((shorter_count - f64::from(a.count)) as f32).clamp(0.0, b.count);
    let mixed =
        [merge(a, Oyster { count: to_shorter, ..b }), merge(c, Oyster { count: b.count - to_shorter, ..b })];
    let lengths =
        [mean + lean - reach, mean + lean + reach].map(|length| (length as f32).clamp(shortest, longest));
    let resize = [0, 1].map(|i| lengths[i].powi(3) / mixed[i].peak_g);
    let share_out = |weight_g: fn(&Oyster) -> f32| {
        let totals = mixed.map(|oyster| f64::from(oyster.count) * f64::from(weight_g(&oyster)));
        let resized = totals[0] * f64::from(resize[0]) + totals[1] * f64::from(resize[1]);
        let keep = ratio(totals[0] + totals[1], resized);
        [0, 1].map(|i| (f64::from(weight_g(&mixed[i]) * resize[i]) * keep) as f32)
    };
    let (peak_g, tissue_g, gonad_g) =
        (share_out(|o| o.peak_g), share_out(|o| o.tissue_g), share_out(|o| o.gonad_g));
    [0, 1].map(|i| {
        (Oyster { peak_g: peak_g[i], tissue_g: tissue_g[i], gonad_g: gonad_g[i], ..mixed[i] }, lengths[i])
    })
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use spatfall_environment::Luck;

    use super::*;

    fn reef(seed: u64) -> Vec<Oyster> {
        let mut luck = Luck::new(seed, 0);
        let one = |i: usize| {
            let peak_g = 3.0 * luck.random::<f32>().powi(4) + 1e-4;
            Oyster {
                count: luck.random_range(1.0..100.0) / peak_g.sqrt(),
                peak_g,
                tissue_g: peak_g * luck.random_range(0.5..1.0),
                gonad_g: peak_g * luck.random_range(0.0..0.2),
                vigour: [0.7, 1.0, 1.3][i % 3],
                female: luck.random(),
                infected: luck.random::<f32>() * (i % 2) as f32,
                burden: luck.random_range(0.0..5.0),
                ..Oyster::NONE
            }
        };
        (0..64).map(one).collect()
    }

    #[test]
    fn thinning_keeps_number_biomass_spread_sexes_and_infections() {
        let kept: [fn(&Oyster) -> f32; 11] = [
            |_| 1.0,
            |o| o.peak_g,
            |o| o.peak_g.cbrt(),
            |o| o.peak_g.cbrt().powi(2),
            |o| o.tissue_g,
            |o| o.gonad_g,
            |o| o.vigour * o.vigour,
            |o| o.female,
            |o| o.infected,
            |o| o.infected * o.burden,
            |o| o.infected * (o.burden * o.burden + o.burden_variance),
        ];
        for seed in 0..50 {
            let before = reef(seed);
            let mut after = before.clone();
            thin(&mut after, 40, [0.056, 0.97]);
            assert_eq!(after.len(), 40);
            for (index, quantity) in kept.iter().enumerate() {
                let total = |oysters: &[Oyster]| -> f64 {
                    oysters.iter().map(|oyster| f64::from(oyster.count * quantity(oyster))).sum()
                };
                let change = total(&after) / total(&before) - 1.0;
                assert!(change.abs() < 1e-5, "seed {seed}, quantity {index}: {change}");
            }
        }
    }

    #[test]
    fn the_cube_root_agrees_with_the_library_from_spat_to_giant() {
        for x in (0..2000).map(|step| 1e-7 * 1.011_f32.powi(step)) {
            assert!((f64::from(cube_root(x)) / f64::from(x).cbrt() - 1.0).abs() < 2e-7, "{x}");
        }
    }

    #[test]
    fn the_tournament_is_won_by_the_first_of_the_least() {
        let mut luck = Luck::new(1, 0);
        for size in 1..40 {
            let mut costs: Vec<f32> = (0..size).map(|_| luck.random_range(0..9) as f32).collect();
            let mut cheapest = Cheapest::new(costs.iter().copied());
            for _ in 0..100 {
                let least = costs.iter().copied().fold(f32::MAX, f32::min);
                assert_eq!(cheapest.least(), costs.iter().position(|&cost| cost == least));
                let place = luck.random_range(0..size);
                costs[place] = [0.0, 1.0, 5.0, f32::INFINITY][luck.random_range(0..4)];
                cheapest.set(place, costs[place]);
            }
        }
    }

    #[test]
    fn merging_the_sick_with_the_healthy_infects_no_one() {
        let healthy = Oyster { count: 90.0, ..Oyster::NONE };
        let sick = Oyster { count: 10.0, infected: 1.0, burden: 4.0, ..Oyster::NONE };
        let both = merge(healthy, sick);
        assert_eq!((both.infected, both.burden, both.burden_variance), (0.1, 4.0, 0.0));
    }
}
