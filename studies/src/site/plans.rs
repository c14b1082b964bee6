//! Plans of plantings on the candidates, the two yardsticks, and all of them as a scenario would write them.

use geo::LineString;
use rand::seq::SliceRandom;
use spatfall_environment::Luck;
use spatfall_scenarios::{Candidate, Siting, Treatment, material_name};
use toml::Value;

/// One treatment on one candidate, at some multiple of its dose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Planting {
    pub candidate: usize,
    pub treatment: usize,
    pub scale: f64,
}

impl Planting {
    pub fn parts(self, siting: &Siting) -> (&Candidate, &Treatment) {
        (&siting.candidates[self.candidate], &siting.treatments[self.treatment])
    }

    /// To the cent, and never over.
    pub fn cost_usd(self, siting: &Siting) -> f64 {
        let (site, how) = self.parts(siting);
        (100.0 * (siting.mobilisation_usd + self.scale * siting.laying_usd(site, how))).floor() / 100.0
    }

    fn to_toml(self, siting: &Siting) -> String {
        let (site, how) = self.parts(siting);
        let ring = |ring: &LineString| format!("{:?}", Vec::from_iter(ring.coords().map(|at| [at.x, at.y])));
        let polygons =
            site.shape.iter().map(|polygon| match Vec::from_iter(polygon.interiors().iter().map(ring)) {
                holes if holes.is_empty() => format!("{{ polygon = {} }}", ring(polygon.exterior())),
                holes => {
                    format!("{{ polygon = {}, holes = [{}] }}", ring(polygon.exterior()), holes.join(", "))
                }
            });
        let amount = if self.scale == 1.0 {
            how.amount.clone()
        } else {
            format!("{:.6} L/m2", self.scale * how.litres_per_m2)
        };
        format!(
            "{{ name = {}, date = {}, material = \"{}\", amount = {}, cost = \"{:.2} usd\", where = [{}] }}",
            Value::from(site.name.as_str()),
            siting.date,
            material_name(how.material),
            Value::from(amount),
            self.cost_usd(siting),
            Vec::from_iter(polygons).join(", ")
        )
    }
}

pub fn cost_usd(plan: &[Planting], siting: &Siting) -> f64 {
    plan.iter().fold(0.0, |sum, planting| sum + planting.cost_usd(siting))
}

/// The treatments of a plan, laid in turn on the first candidates of another order. Their number and then their
/// doses are fitted so that the cost is the same.
pub fn yardstick(like: &[Planting], order: &[usize], siting: &Siting) -> Vec<Planting> {
    let (target, mut plan) = (cost_usd(like, siting), Vec::new());
    let mut spent = 0.0;
    for (&candidate, like) in order.iter().zip(like.iter().cycle()) {
        let next = Planting { candidate, ..*like };
        if !plan.is_empty() && spent + 0.5 * next.cost_usd(siting) > target {
            break;
        }
        spent += next.cost_usd(siting);
        plan.push(next);
    }
    let fixed = |sites: usize| sites as f64 * siting.mobilisation_usd;
    while plan.len() > 1 && fixed(plan.len()) >= target {
        plan.pop();
    }
    let scale = (target - fixed(plan.len())) / (cost_usd(&plan, siting) - fixed(plan.len()));
    plan.into_iter().map(|planting| Planting { scale, ..planting }).collect()
}

/// The candidates by falling suitability, and of equals the nearest to port first.
pub fn by_suitability(siting: &Siting, suitability: &[f64]) -> Vec<usize> {
    let (mut order, sites) = (Vec::from_iter(0..siting.candidates.len()), &siting.candidates);
    order.sort_by(|&a, &b| {
        suitability[b].total_cmp(&suitability[a]).then(sites[a].haul_m.total_cmp(&sites[b].haul_m))
    });
    order
}

/// The candidates in one of many orders that a seed draws.
pub fn at_random(siting: &Siting, seed: u64, draw: u32) -> Vec<usize> {
    let mut order = Vec::from_iter(0..siting.candidates.len());
    order.shuffle(&mut Luck::new(seed, draw).of("random siting"));
    order
}

/// The override that gives a scenario these plans in place of its own.
pub fn as_override<'a>(plans: impl Iterator<Item = (&'a str, &'a [Planting])>, siting: &Siting) -> String {
    let plan = |(name, plantings): (&str, &[Planting])| {
        let each = |write: &dyn Fn(Planting) -> String| {
            Vec::from_iter(plantings.iter().copied().map(write)).join(", ")
        };
        let closure = |planting: Planting| {
            format!(
                "{{ zone = {}, from = {} }}",
                Value::from(planting.parts(siting).0.name.as_str()),
                siting.date
            )
        };
        let close = if siting.is_closed { format!(", close = [{}]", each(&closure)) } else { String::new() };
        format!("{{ name = \"{name}\", plant = [{}]{close} }}", each(&|planting| planting.to_toml(siting)))
    };
    format!("plan=[{}]", Vec::from_iter(plans.map(plan)).join(", "))
}
