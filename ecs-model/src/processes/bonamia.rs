//! *Bonamia exitiosa* kills mature flat oysters twice a year (Dunn 2005).
//!
//! The report fits its hazard year by year. The outbreak that here raises it is an assumption: each
//! reach has an infected share, which grows with the infected oysters round about and fades without them.

use bevy_ecs::prelude::*;
use rand::RngExt;
use serde::{Deserialize, Serialize};
use spatfall_assessment::foveaux::parameters::Parameters;

use super::dermo::Disease;
use crate::bay::Bay;
use crate::chance::Chance;
use crate::curves::YEAR_D;
use crate::oysters::kernel::Oysters;
use crate::setup::Setup;
use crate::species::Species;
use crate::today::{Day, Today};

/// The northern months in which it strikes: September and February in the south.
const STRIKES: [i8; 2] = [3, 8];
/// A reach with a smaller infected share infects no other.
const NEGLIGIBLE: f64 = 1e-9;

/// The disease between outbreaks.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bonamia {
    /// The hazard of a mature oyster at each strike.
    pub hazard: f64,
}

/// Whether there is an outbreak.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Spread {
    Density,
    Off,
}

/// How an outbreak starts, spreads and kills.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Outbreak {
    pub method: Spread,
    /// Years after the start of the run.
    pub start: f32,
    /// The further hazard at each strike, where all are infected.
    pub hazard: f64,
    /// The mature oysters on a square metre of a wide bed above which it grows.
    pub threshold: f64,
    /// The distance over which infection falls to 1/e, m.
    pub distance: f64,
    /// The yearly rate at which the infected share fades.
    pub recovery: f64,
}

impl Outbreak {
    /// The infected share a month later, among this many infected mature oysters on a square metre.
    fn next(&self, infected: f64, sources_per_m2: f64) -> f64 {
        let (gain, loss) = (self.recovery * sources_per_m2 / self.threshold, self.recovery);
        let level = gain / (gain + loss);
        level + (infected - level) * (-(gain + loss) / 12.0).exp()
    }

    /// The share of an oyster's infection that falls on a square metre this far away.
    fn fall_per_m2(&self, distance_m: f64) -> f64 {
        (-distance_m / self.distance).exp() / (std::f64::consts::TAU * self.distance.powi(2))
    }
}

/// The share that are mature, and so can die of it.
pub fn maturity(height_mm: f64) -> f64 {
    Parameters::default().maturity.at(height_mm)
}

/// The state of an outbreak.
#[derive(Resource, Clone, Debug, Serialize, Deserialize)]
pub struct Epidemic {
    /// For each patch, its reach.
    reach_of: Vec<usize>,
    /// For each reach, its infected share.
    infected: Vec<f64>,
    /// The reach in which it has yet to start.
    source: Option<usize>,
}

impl Epidemic {
    /// It will start on a reef that is drawn by area, the same under every plan.
    pub fn new(setup: &Setup, bay: &Bay, chance: &Chance) -> Self {
        let mut reach_of = vec![0; bay.patches()];
        for (index, reach) in bay.reaches.iter().enumerate() {
            reach.patches.iter().for_each(|&patch| reach_of[patch] = index);
        }
        let reefs = || setup.patches.iter().zip(&reach_of).filter(|(patch, _)| patch.stock.is_some());
        let lot: f64 = chance.luck.of("outbreak").random();
        let mut left_m2 = lot * reefs().map(|(patch, _)| patch.area_m2).sum::<f64>();
        let source = reefs().find_map(|(patch, &reach)| {
            left_m2 -= patch.area_m2;
            (left_m2 <= 0.0).then_some(reach)
        });
        Self { reach_of, infected: vec![0.0; bay.reaches.len()], source }
    }

    /// Each patch's hazard for a mature oyster, if Bonamia strikes today.
    pub fn hazards(&self, species: &Species, day: &Day) -> Option<Vec<f64>> {
        let disease = &species.disease;
        let strikes = STRIKES.iter().any(|&month| species.calendar.begins(month, day.date));
        let hazard = |&reach: &usize| disease.bonamia.hazard + disease.outbreak.hazard * self.infected[reach];
        (strikes && disease.method == Disease::Bonamia).then(|| self.reach_of.iter().map(hazard).collect())
    }
}

/// Moves an outbreak on by a month.
pub fn spread(
    (species, bay, today): (Res<Species>, Res<Bay>, Res<Today>),
    mut epidemic: ResMut<Epidemic>,
    mut oysters: Oysters,
) {
    let outbreak = &species.disease.outbreak;
    // Two days' grace let a whole number of years fall on the month in which the run began.
    let has_begun = today.number as f32 + 2.0 >= outbreak.start * YEAR_D;
    if outbreak.method == Spread::Off || today.date.day() != 1 || !has_begun {
        return;
    }
    let Epidemic { reach_of, infected, source } = &mut *epidemic;
    if let Some(reach) = source.take() {
        infected[reach] = 1.0;
    }
    let mut carriers = vec![0.0; infected.len()];
    oysters.look(|patch, oyster| {
        let reach = reach_of[patch];
        carriers[reach] +=
            infected[reach] * f64::from(oyster.count) * maturity(species.body.measure_mm(oyster.peak_g));
    });
    let sources: Vec<_> = (bay.reaches.iter().zip(carriers).zip(&*infected))
        .filter_map(|((reach, carriers), &share)| (share > NEGLIGIBLE).then_some((reach.centre, carriers)))
        .collect();
    for (reach, infected) in bay.reaches.iter().zip(infected) {
        let falling = sources
            .iter()
            .map(|&(at, carriers)| carriers * outbreak.fall_per_m2(reach.centre.distance(at).into()));
        *infected = outbreak.next(*infected, falling.sum());
    }
}

#[cfg(test)]
mod tests {
    use crate::species::gulf;

    #[test]
    fn on_a_wide_bed_an_outbreak_grows_only_above_the_threshold() {
        let outbreak = gulf().disease.outbreak;
        let step_m = outbreak.distance / 20.0;
        let ring = |i: u32| (f64::from(i) + 0.5) * step_m;
        let all: f64 =
            (0..400).map(|i| outbreak.fall_per_m2(ring(i)) * std::f64::consts::TAU * ring(i) * step_m).sum();
        assert!((all - 1.0).abs() < 1e-3, "{all}");
        for (times, settles_at) in [(0.8, 0.0), (2.0, 0.5), (4.0, 0.75)] {
            let share =
                (0..2400).fold(0.01, |share, _| outbreak.next(share, share * times * outbreak.threshold));
            assert!((share - settles_at).abs() < 1e-6, "{times} times the threshold: {share}");
        }
    }
}
