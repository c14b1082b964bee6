//! What a study needs of a scenario: to simulate it with plans of its own, and see each replicate.

use std::path::Path;

use spatfall_ecs_model::{Model, Plan, Preset, Reports, Setup, report_dates};

use crate::run::{Identity, MEMORY_BYTES, at_once, in_batches, of_the_model, warnings};
use crate::scenario::Evaluation;
use crate::{Calibration, RunError, Scenario};

/// A checked scenario, opened to the other crates of the program.
#[derive(Clone, Copy)]
pub struct Study<'a>(pub &'a Scenario);

impl<'a> Study<'a> {
    /// The bay, the fleet and the plans. The first area is the bay, and the first plan is no action.
    pub fn setup(self) -> &'a Setup {
        &self.0.setup
    }

    /// What `[evaluate]` asks for.
    pub fn evaluation(self) -> &'a Evaluation {
        &self.0.evaluation
    }

    /// What `[calibrate]` and `[[observed]]` ask for.
    pub fn calibration(self) -> &'a Calibration {
        &self.0.calibration
    }

    /// The species as it is named, and after `[parameters]`.
    pub fn presets(self) -> [&'a Preset; 2] {
        [&self.0.named_preset, &self.0.preset]
    }

    /// The file that `species` names, if it is not a preset.
    pub fn species_file(self) -> Option<&'a Path> {
        self.0.species_file.as_deref()
    }

    /// The bay, ready to be simulated.
    pub fn model(self) -> Model<'a> {
        Model::new(&self.0.grid, &self.0.water, &self.0.setup)
    }

    /// A hash of the program's version, the scenario and its files.
    pub fn fingerprint(self) -> String {
        Identity::of(self.0).fingerprint()
    }

    /// How many simulations of it fit side by side, and the machine's bytes of memory.
    pub fn room(self) -> (usize, f64) {
        (at_once(&self.0.setup, u32::MAX, rayon::current_num_threads()), *MEMORY_BYTES)
    }

    /// The seed, and the number of replicates.
    pub fn draws(self) -> (u64, u32) {
        (self.0.seed, self.0.replicates)
    }

    /// The scenario after `extends` and `--set`.
    pub fn resolved(self) -> &'a serde_json::Value {
        &self.0.resolved
    }

    /// What any answer from it leaves out, and what is doubtful in it.
    pub fn limits_and_warnings(self) -> (Vec<String>, Vec<String>) {
        (of_the_model(self.0), warnings(self.0))
    }

    /// Simulates every replicate with these plans after the scenario's own, and keeps what `digest` makes of each.
    /// `progress` is given the days simulated so far and in all.
    pub fn simulate<T: Send>(
        self,
        more: Vec<Plan>,
        digest: &(dyn Fn(&Reports) -> T + Sync),
        progress: &(dyn Fn(u64, u64) + Sync),
    ) -> Result<Vec<T>, RunError> {
        let scenario = self.0;
        let mut setup = scenario.setup.clone();
        setup.plans.extend(more);
        let (model, dates) =
            (Model::new(&scenario.grid, &scenario.water, &setup), report_dates(setup.start, setup.end, 2));
        let replicates: Vec<u32> = (1..=scenario.replicates).collect();
        in_batches((&setup, scenario.replicates), &replicates, 0, progress, |&number, count| {
            let setup = Setup { plans: setup.plans.clone(), ..scenario.setup_of(number)? };
            let model = model.with(&setup);
            let mut replicate = model.begin(scenario.seed, number);
            dates.iter().try_for_each(|&date| replicate.advance(date).map(count))?;
            Ok(digest(&replicate.take_reports()))
        })
    }
}
