//! One scenario of a calibration, and the simulation that answers its probes.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use spatfall_ecs_model::{AreaState, Followed, Model, Recording, ReportDate, Setup, Species, report_dates};
use spatfall_scenarios::{Observation, Observed, Probe, Quantity, RunError, Study};

use crate::work::Check;

/// The part of the machine's memory that the recordings may take.
const RECORDING_SHARE: f64 = 0.25;

/// Some parameters, by key.
pub type Values = Vec<(String, f64)>;

/// A scenario with observations.
pub struct Case<'a> {
    pub study: Study<'a>,
}

impl<'a> Case<'a> {
    pub fn new(study: Study<'a>) -> Self {
        Self { study }
    }

    pub fn sets(&self) -> &'a [Observed] {
        &self.study.calibration().observed
    }

    /// Each observation, with its set.
    pub fn all(&self) -> impl Iterator<Item = (&'a Observed, &'a Observation)> + use<'a> {
        self.sets().iter().flat_map(|set| set.observations.iter().map(move |seen| (set, seen)))
    }

    /// Those that the fit may see.
    pub fn fitted(&self) -> impl Iterator<Item = (&'a Observed, &'a Observation)> + use<'a> {
        self.all().filter(|(_, seen)| !seen.is_withheld)
    }

    /// Those of all the observations, and then each observed quantity of each area on the first of each month.
    pub fn probes(&self) -> Vec<Probe> {
        let (setup, seen) = (self.study.setup(), || self.all().map(|(_, seen)| seen.probe));
        let states = seen().filter(|probe| probe.dates[0] == probe.dates[1]);
        let series: BTreeMap<_, Probe> =
            states.map(|probe| ((probe.plan, probe.area, probe.quantity.name()), probe)).collect();
        let months = report_dates(setup.start, setup.end, 2);
        let monthly =
            |probe: Probe| months.iter().map(move |month| Probe { dates: [month.date; 2], ..probe });
        seen().chain(series.into_values().flat_map(monthly)).collect()
    }

    /// Its species with some other values.
    pub fn species(&self, values: &Values) -> Result<Species, RunError> {
        let values: Vec<(&str, f64)> = values.iter().map(|(key, value)| (key.as_str(), *value)).collect();
        Ok(self.study.presets()[1].species_with(&values)?)
    }

    /// A replicate's water and paths as far as the last fitted observation, if there is room for it among so many.
    pub fn record(&self, number: u32, among: u32, check: Check) -> Result<Option<Recording>, RunError> {
        let until =
            self.fitted().map(|(_, seen)| seen.probe.dates[1]).max().unwrap_or(self.study.setup().start);
        let bytes = RECORDING_SHARE * self.study.room().1 / f64::from(among);
        let recording =
            self.study
                .model()
                .record((self.study.draws().0, number), until, bytes as usize, || check().is_ok())?;
        check().map(|()| recording)
    }

    /// What some values predict for the fitted observations.
    pub fn trial(
        &self,
        values: &Values,
        luck: u32,
        recording: Option<&Recording>,
        check: Check,
    ) -> Result<Vec<f64>, RunError> {
        let probes: Vec<Probe> = self.fitted().map(|(_, seen)| seen.probe).collect();
        self.simulate((self.species(values)?, luck, recording), &probes, check)
    }

    /// What they predict for all of [`Self::probes`].
    pub fn score(&self, values: &Values, number: u32, check: Check) -> Result<Vec<f64>, RunError> {
        self.simulate((self.species(values)?, number, None), &self.probes(), check)
    }

    /// Simulates one replicate of the plans that are probed, as far as the last probe. `check` may stop it.
    fn simulate(
        &self,
        (species, number, recording): (Species, u32, Option<&Recording>),
        probes: &[Probe],
        check: Check,
    ) -> Result<Vec<f64>, RunError> {
        let whole = self.study.setup();
        let plans = Vec::from_iter(probes.iter().map(|probe| probe.plan).collect::<BTreeSet<_>>());
        let setup = Setup {
            species,
            plans: plans.iter().map(|&plan| whole.plans[plan].clone()).collect(),
            ..whole.clone()
        };
        let (grid, water) = self.study.bay();
        let model = Model::new(grid, water, &setup);
        let mut replicate = model.begin(self.study.draws().0, number);
        if let Some(recording) = recording {
            replicate = replicate.replaying(recording);
        }
        let edges_mm = edges_mm(probes);
        let mut answers = vec![0.0; probes.len()];
        let mut trips = answers.clone();
        for (date, due) in agenda(whole.start, probes) {
            check()?;
            replicate.advance(ReportDate { date, sizes: false, map: false })?;
            let (reports, mut heights) = (replicate.take_reports(), BTreeMap::new());
            for index in due {
                let Probe { plan, area, quantity, .. } = probes[index];
                let plan = plans.partition_point(|&other| other < plan);
                let state = &reports.plans[plan][0].areas[area];
                let mut between = |[from, to]: [f64; 2]| {
                    let by_patch =
                        heights.entry(plan).or_insert_with(|| replicate.by_height(plan, &edges_mm));
                    let [first, last] = [from, to].map(|mm| {
                        edges_mm.partition_point(|&edge| edge <= mm) + usize::from(mm.is_infinite())
                    });
                    let bins = setup.areas[area]
                        .patches
                        .iter()
                        .flat_map(|&patch| by_patch[patch].iter().take(last).skip(first));
                    bins.sum::<f64>()
                };
                answers[index] += measure(quantity, state, &mut between, &setup.species);
                trips[index] += state.turnover.trips;
            }
        }
        for ((answer, trips), probe) in answers.iter_mut().zip(trips).zip(probes) {
            if matches!(probe.quantity, Quantity::CatchPerTrip(_)) {
                *answer = ratio(*answer, trips);
            }
        }
        Ok(answers)
    }
}

/// A mean or a share of nothing counts as zero.
fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

/// The dates on which to stop, each with the probes that it adds to. The first of each month is among them.
fn agenda(start: Date, probes: &[Probe]) -> BTreeMap<Date, Vec<usize>> {
    let end = probes.iter().map(|probe| probe.dates[1]).max().unwrap_or(start);
    let months = report_dates(start, end, 2).into_iter().map(|report| report.date);
    let mut agenda: BTreeMap<_, _> =
        months.chain(probes.iter().flat_map(|probe| probe.dates)).map(|date| (date, Vec::new())).collect();
    for (index, &Probe { dates: [from, until], .. }) in probes.iter().enumerate() {
        agenda.range_mut(from..=until).skip(usize::from(from < until)).for_each(|(_, due)| due.push(index));
    }
    agenda
}

/// Every height at which a probe's class starts or ends, rising.
fn edges_mm(probes: &[Probe]) -> Vec<f64> {
    let of = |probe: &Probe| match probe.quantity {
        Quantity::Oysters([from, to]) => vec![from, to],
        Quantity::Share([from, to], least) => vec![from, to, least],
        _ => Vec::new(),
    };
    let mut edges: Vec<f64> = probes.iter().flat_map(of).filter(|mm| mm.is_finite()).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    edges
}

/// A quantity on one date, or what has been landed since the date before.
fn measure(
    quantity: Quantity,
    state: &AreaState,
    between: &mut dyn FnMut([f64; 2]) -> f64,
    species: &Species,
) -> f64 {
    match quantity {
        Quantity::Oysters(class) => between(class) / state.area_m2,
        Quantity::Share(class, least) => ratio(between(class), between([least, f64::INFINITY])),
        Quantity::Boxes => state.boxes / state.area_m2,
        Quantity::Drills => state.drills / state.area_m2,
        Quantity::Cultch => state.cultch_kg / state.area_m2,
        Quantity::Weight => state.reef_kg / state.area_m2,
        Quantity::Height => ratio(state.heights_mm, state.oysters()),
        Quantity::Dermo => state.dermo_prevalence().unwrap_or(0.0),
        Quantity::Landings(landed) | Quantity::CatchPerTrip(landed) => match landed {
            Followed::Trips => state.turnover.trips,
            Followed::Oysters => state.turnover.harvested,
            Followed::Meat => species.harvest.meat_kg(state.turnover.harvested_g),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recording_made_with_other_parameters_changes_no_answer() {
        let settings = ["end=2016-01-01", "agents=100", "larvae=20", "bay.cell=400 m", "plan=[]"];
        let scenario = spatfall_scenarios::load("apalachicola", &settings).unwrap();
        let (case, end) = (Case::new(Study(&scenario)), Study(&scenario).setup().end);
        let recording = case.study.model().record((1, 1), end, usize::MAX, || true).unwrap().unwrap();
        let [_, preset] = case.study.presets();
        // Every parameter that a recording is said to outlast moves a little towards the middle of its range.
        let movable = preset
            .declarations()
            .iter()
            .filter(|(key, _)| Recording::outlasts(key) && preset.can_vary(key).is_ok());
        let moved = movable.map(|(key, declared)| {
            let (value, [least, most]) = (declared.number().unwrap(), declared.range.unwrap());
            (key.as_str(), value + 1e-3 * (least.midpoint(most) - value).clamp(-value.abs(), value.abs()))
        });
        let species = preset.species_with(&moved.collect::<Vec<_>>()).unwrap();
        let probes = [Probe { plan: 0, area: 0, quantity: Quantity::Oysters([0.0, 25.0]), dates: [end; 2] }];
        let spat =
            |recording| case.simulate((species.clone(), 1, recording), &probes, &|| Ok(())).unwrap()[0];
        assert!(spat(None) > 1.0 && spat(Some(&recording)) == spat(None));
        assert!(case.study.model().record((1, 1), end, 1000, || true).unwrap().is_none());
    }
}
