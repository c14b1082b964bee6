//! What a study needs of a scenario: to simulate it with plans of its own, and see each replicate.

use std::path::PathBuf;

use rayon::prelude::*;
use spatfall_ecs_model::{Model, Preset, Setup};
use spatfall_environment::Water;
use spatfall_spatial_grid::Grid;

use crate::run::maps::{self, CellMap};
use crate::run::{
    Check, Identity, MEMORY_BYTES, Outcomes, at_once, encode, of_the_model, warnings, whole_replicate,
};
use crate::scenario::Evaluation;
use crate::{Calibration, Comparison, Recipe, RunError, Scenario, Siting, Sweep};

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

    /// What `[site]` asks for, if it was loaded for that.
    pub fn siting(self) -> Option<&'a Siting> {
        self.0.siting.as_ref()
    }

    /// What `[sweep]` asks for, if it was loaded for that.
    pub fn sweep(self) -> Option<&'a Sweep> {
        self.0.sweep.as_ref()
    }

    /// How it was loaded.
    pub fn recipe(self) -> &'a Recipe {
        &self.0.recipe
    }

    /// The user's files that were read for it.
    pub fn files(self) -> &'a [PathBuf] {
        &self.0.files
    }

    /// The cells, and their water.
    pub fn bay(self) -> (&'a Grid, &'a Water) {
        (&self.0.grid, &self.0.water)
    }

    /// The species as it is named, and after `[parameters]`.
    pub fn presets(self) -> [&'a Preset; 2] {
        [&self.0.named_preset, &self.0.preset]
    }

    /// The bay, ready to be simulated.
    pub fn model(self) -> Model<'a> {
        Model::new(&self.0.grid, &self.0.water, &self.0.setup)
    }

    /// A hash of the scenario and its files.
    pub fn fingerprint(self) -> String {
        Identity::of(self.0).of_inputs()
    }

    /// How many simulations of it fit side by side, and the machine's bytes of memory.
    pub fn room(self) -> (usize, f64) {
        (at_once(&self.0.setup, u32::MAX, rayon::current_num_threads()), *MEMORY_BYTES)
    }

    /// How many fit side by side if it has this many plans.
    pub fn room_for(self, plans: usize) -> usize {
        let setup = Setup { plans: vec![Default::default(); plans], ..self.0.setup.clone() };
        at_once(&setup, u32::MAX, rayon::current_num_threads())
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

    /// The setup of one replicate, with the plausible values that a seed draws for it.
    pub fn setup_of(self, seed: u64, replicate: u32) -> Result<Setup, RunError> {
        let species = self.0.preset.species_with(&self.0.preset.drawn(seed, replicate))?;
        Ok(Setup { species, ..self.0.setup.clone() })
    }

    /// One whole replicate, as [`Elsewhere`](crate::Elsewhere) hands it back. `check` may stop it.
    pub fn replicate(self, number: u32, check: Check) -> Result<Vec<u8>, RunError> {
        Ok(encode(&whole_replicate(self.0, number, check)?))
    }

    /// What `run` would find, with nothing written.
    pub fn compare(self, check: Check) -> Result<Comparison, RunError> {
        let (mut outcomes, numbers) = (Outcomes::new(self.0), Vec::from_iter(1..=self.0.replicates));
        for batch in numbers.chunks(self.room().0) {
            let ends: Vec<_> =
                batch.par_iter().map(|&number| whole_replicate(self.0, number, check)).collect();
            for end in ends {
                let (blocks, closing) = end?;
                blocks.iter().for_each(|block| outcomes.add(block));
                outcomes.close(&closing);
            }
        }
        Ok(outcomes.compare())
    }

    /// The names and bytes of `maps.nc` with these layers, of their GeoTIFFs, and of `areas.geojson`.
    pub fn maps(self, layers: &[CellMap]) -> Result<Vec<(String, Vec<u8>)>, RunError> {
        let outlines =
            ("areas.geojson".to_owned(), format!("{}\n", crate::run::record::areas(self.0)).into_bytes());
        Ok([maps::files(self.0, layers)?, vec![outlines]].concat())
    }
}
