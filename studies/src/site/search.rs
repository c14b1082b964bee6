//! The best plan under the stand-in: a knapsack whose items help and hinder each other.
//!
//! A greedy plan is ruined in part and filled again, many times over, and each change that is no worse is kept.

use rand::RngExt;
use spatfall_environment::Luck;

use super::stand_in::{Basket, Choice, StandIn};
use crate::statistics::{average, quantile};

/// About how many choices are weighed in all the rounds, and the bounds on those rounds.
const EFFORT: usize = 3_000_000;
const ROUNDS: [usize; 2] = [300, 3000];
const MOST_RUINED: usize = 4;

/// What a plan must keep within, and what it is to raise.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub budget_usd: f64,
    pub supplies_l: &'a [f64],
    /// The replicates that count.
    pub replicates: &'a [usize],
    /// Of their gains, in place of the mean.
    pub quantile: Option<f64>,
    /// How much of the objective a dollar must buy to be worth spending.
    pub toll: f64,
}

impl Goal<'_> {
    /// The gain that counts, of one in each replicate. `room` is for sorting.
    #[inline]
    pub fn gain(&self, room: &mut Vec<f64>, of: impl Fn(usize) -> f64) -> f64 {
        let gains = self.replicates.iter().map(|&replicate| of(replicate));
        let Some(share) = self.quantile else { return average(gains) };
        room.clear();
        room.extend(gains);
        quantile(room, share)
    }
}

#[derive(Clone)]
struct Draft<'a> {
    basket: Basket<'a>,
    is_taken: Vec<bool>,
    spent_usd: f64,
    left_l: Vec<f64>,
}

struct Search<'a> {
    choices: &'a [Choice],
    goal: Goal<'a>,
    luck: Luck,
}

impl<'a> Search<'a> {
    fn worth(&self, draft: &Draft) -> f64 {
        self.goal.gain(&mut Vec::new(), |replicate| draft.basket.gains[replicate])
            - self.goal.toll * draft.spent_usd
    }

    fn fits(
        &self,
        draft: &Draft,
        &Choice { candidate, cost_usd, uses: (supply, litres), .. }: &Choice,
    ) -> bool {
        !draft.is_taken[candidate]
            && draft.spent_usd + cost_usd <= self.goal.budget_usd + 1e-6
            && litres <= draft.left_l[supply] + 1e-6
    }

    fn book(&self, draft: &mut Draft, choice: usize, sign: f64) {
        let Choice { candidate, cost_usd, uses: (supply, litres), .. } = self.choices[choice];
        draft.is_taken[candidate] = sign > 0.0;
        draft.spent_usd += sign * cost_usd;
        draft.left_l[supply] -= sign * litres;
    }

    fn add(&self, draft: &mut Draft, choice: usize) {
        draft.basket.add(choice);
        self.book(draft, choice, 1.0);
    }

    /// Adds the choice that gives most for its weight, until none gives anything. The weight is a `power` of its
    /// share of the budget and, by `scarcity`, of its supply.
    fn fill(&self, draft: &mut Draft, power: f64, scarcity: f64) {
        let Goal { budget_usd, supplies_l, toll, .. } = self.goal;
        let weight = |choice: &Choice| {
            (choice.cost_usd / budget_usd + scarcity * choice.uses.1 / supplies_l[choice.uses.0]).powf(power)
        };
        let fitting = self.choices.iter().enumerate().filter(|(_, choice)| self.fits(draft, choice));
        let (mut open, mut room) =
            (Vec::from_iter(fitting.map(|(at, choice)| (at, weight(choice)))), Vec::new());
        loop {
            let now = self.goal.gain(&mut room, |replicate| draft.basket.gains[replicate]);
            let mut best = (None, 0.0);
            for &(at, weight) in &open {
                let (choice, basket) = (&self.choices[at], &draft.basket);
                let then = self
                    .goal
                    .gain(&mut room, |replicate| basket.gains[replicate] + basket.further(choice, replicate));
                let merit = (then - now - toll * choice.cost_usd) / weight;
                if merit > best.1 && then - now > 1e-9 * now.abs() {
                    best = (Some(at), merit);
                }
            }
            let Some(at) = best.0 else { return };
            self.add(draft, at);
            open.retain(|&(at, _)| self.fits(draft, &self.choices[at]));
        }
    }

    /// Takes out a few choices, perhaps puts in some at random, and fills the rest.
    fn vary(&mut self, mut draft: Draft<'a>) -> Draft<'a> {
        for _ in 0..self.luck.random_range(1..=MOST_RUINED).min(draft.basket.chosen.len()) {
            let choice = draft.basket.remove(self.luck.random_range(0..draft.basket.chosen.len()));
            self.book(&mut draft, choice, -1.0);
        }
        // Two sites may pay together though neither does alone.
        for _ in 0..self.luck.random_range(0..3) {
            let choice = self.luck.random_range(0..self.choices.len());
            if self.fits(&draft, &self.choices[choice]) {
                self.add(&mut draft, choice);
            }
        }
        let (power, scarcity) = (1.2 * self.luck.random::<f64>(), 2.0 * self.luck.random::<f64>());
        self.fill(&mut draft, power, scarcity);
        draft
    }
}

/// The best choices that are found, with the greatest gain for a dollar first; none if no planting pays.
pub fn best<'a>(stand_in: &'a StandIn, goal: Goal<'a>) -> Basket<'a> {
    let mut search = Search { choices: &stand_in.choices, goal, luck: Luck::new(0, 0).of("siting") };
    let empty = Draft {
        basket: Basket::empty(stand_in),
        is_taken: vec![false; stand_in.candidates],
        spent_usd: 0.0,
        left_l: goal.supplies_l.to_vec(),
    };
    let greedy = |(power, scarcity)| {
        let mut draft = empty.clone();
        search.fill(&mut draft, power, scarcity);
        (search.worth(&draft), draft)
    };
    let starts = [(1.0, 0.0), (1.0, 1.0), (0.5, 0.5), (0.0, 0.0)].map(greedy);
    let mut best =
        starts.into_iter().fold((0.0, empty.clone()), |best, next| if next.0 > best.0 { next } else { best });
    for _ in 0..(EFFORT / stand_in.choices.len().max(1)).clamp(ROUNDS[0], ROUNDS[1]) {
        let draft = search.vary(best.1.clone());
        let worth = search.worth(&draft);
        // A plan that is no better is not taken, so nothing useless is bought.
        if worth > best.0 + 1e-9 * best.0.abs() {
            best = (worth, draft);
        }
    }
    let mut draft = best.1;
    for at in (0..draft.basket.chosen.len()).rev() {
        let mut without = draft.clone();
        let choice = without.basket.remove(at);
        search.book(&mut without, choice, -1.0);
        if search.worth(&without) >= search.worth(&draft) * (1.0 - 1e-9) {
            draft = without;
        }
    }
    let merit = |&at: &usize| {
        goal.gain(&mut Vec::new(), |replicate| stand_in.choices[at].effects[replicate].alone)
            / stand_in.choices[at].cost_usd
    };
    draft.basket.chosen.sort_by(|a, b| merit(b).total_cmp(&merit(a)).then(a.cmp(b)));
    draft.basket
}

#[cfg(test)]
mod tests {
    use super::super::stand_in::{Effect, Links};
    use super::*;

    const SITES: usize = 8;
    const REPLICATES: usize = 4;

    /// Two treatments on each site, with links between the sites as strong as their own gains.
    fn drawn(luck: &mut Luck) -> (StandIn, [Vec<spatfall_ecs_model::Shares>; 2]) {
        let tables = [0, 1].map(|_| {
            let mut row = |_| Vec::from_iter((0..SITES as u32).map(|to| (to, luck.random::<f32>().powi(4))));
            Vec::from_iter((0..SITES).map(&mut row))
        });
        let mut choice = |at: usize| {
            let (cost_usd, size) = (1.0 + 3.0 * luck.random::<f64>(), 2.0 * luck.random::<f64>());
            let mut effect = |_| Effect {
                alone: size + luck.random::<f64>() - 0.7,
                slope: luck.random(),
                larvae: luck.random(),
            };
            let effects = (0..REPLICATES).map(&mut effect).collect();
            Choice {
                candidate: at / 2,
                treatment: at % 2,
                reach: at / 2,
                cost_usd,
                uses: (at % 2, size),
                effects,
            }
        };
        let links = [Links::pooled(&[&tables[0]], 1.0), Links::pooled(&[&tables[1]], -1.0)];
        (
            StandIn {
                choices: (0..2 * SITES).map(&mut choice).collect(),
                links,
                candidates: SITES,
                replicates: REPLICATES,
            },
            tables,
        )
    }

    #[test]
    fn the_search_comes_within_2_percent_of_the_best_of_all_plans() {
        let mut worst = 1.0_f64;
        for seed in 0..40 {
            let (stand_in, [feeds, shades]) = drawn(&mut Luck::new(seed, 0));
            let goal = Goal {
                budget_usd: 5.0 + (seed % 7) as f64,
                supplies_l: &[2.5, f64::INFINITY],
                replicates: &[0, 1, 2, 3],
                quantile: (seed % 2 == 0).then_some(0.25),
                toll: if seed % 5 == 0 { 0.2 } else { 0.0 },
            };
            // The stand-in's sum, written out in full.
            let worth = |plan: &[&Choice]| {
                let gain = |at: usize| -> f64 {
                    let pairs = plan.iter().flat_map(|from| plan.iter().map(move |to| (from, to)));
                    let between = pairs.filter(|(from, to)| from.reach != to.reach).map(|(from, to)| {
                        let [released, taken] = from.effects[at].larvae;
                        let [feed, shade] =
                            [&feeds, &shades].map(|table| f64::from(table[from.reach][to.reach].1));
                        to.effects[at].slope * (released * feed - taken * shade)
                    });
                    between.chain(plan.iter().map(|choice| choice.effects[at].alone)).sum()
                };
                let cost_usd: f64 = plan.iter().map(|choice| choice.cost_usd).sum();
                let used: f64 =
                    plan.iter().filter(|choice| choice.uses.0 == 0).map(|choice| choice.uses.1).sum();
                (cost_usd <= goal.budget_usd && used <= 2.5)
                    .then(|| goal.gain(&mut Vec::new(), gain) - goal.toll * cost_usd)
            };
            let numbered = |code: usize| -> Vec<&Choice> {
                let digit = |site: usize| (code / 3_usize.pow(site as u32) % 3).checked_sub(1);
                (0..SITES).filter_map(|site| Some(&stand_in.choices[2 * site + digit(site)?])).collect()
            };
            let most =
                (0..3_usize.pow(SITES as u32)).filter_map(|code| worth(&numbered(code))).fold(0.0, f64::max);
            let found = Vec::from_iter(best(&stand_in, goal).chosen.iter().map(|&at| &stand_in.choices[at]));
            worst = worst.min(worth(&found).unwrap() / most);
        }
        println!("the worst of 40 searches found {:.2}% of the best", 100.0 * worst);
        assert!(worst >= 0.98);
    }
}
