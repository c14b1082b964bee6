//! Which run a checkpoint belongs to.

use serde::{Deserialize, Serialize};
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::Scenario;
use crate::run::record::VERSION;

/// All that the user gave a run, and the program that began it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Identity {
    pub version: String,
    /// A hash of the scenario after `extends` and `--set`.
    settings: String,
    /// Each file that was read, and its hash.
    inputs: Vec<(String, String)>,
    /// The cells, patches and areas that these gave.
    sizes: [usize; 3],
}

fn hash(value: &serde_json::Value) -> String {
    Sha256::digest(value.to_string()).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Identity {
    pub fn of(scenario: &Scenario) -> Self {
        let mut settings = scenario.resolved.clone();
        // How often the work is saved changes nothing in it.
        if let Some(keys) = settings.as_object_mut() {
            keys.retain(|key, _| key != "checkpoint");
        }
        Self {
            version: VERSION.to_owned(),
            settings: hash(&json!([settings, scenario.seed, scenario.replicates])),
            inputs: scenario.inputs.iter().map(|input| (input.path.clone(), input.sha256.clone())).collect(),
            sizes: [scenario.grid.len(), scenario.setup.patches.len(), scenario.setup.areas.len()],
        }
    }

    /// A hash of all of it but the names of the files.
    pub fn fingerprint(&self) -> String {
        hash(&json!([self.version, self.settings, self.hashes().collect::<Vec<_>>()]))
    }

    /// The same without the version.
    pub fn of_inputs(&self) -> String {
        hash(&json!([self.settings, self.hashes().collect::<Vec<_>>()]))
    }

    fn hashes(&self) -> impl Iterator<Item = &String> {
        self.inputs.iter().map(|(_, hash)| hash)
    }

    /// Why the work of an `earlier` run cannot serve this one, if it cannot.
    pub fn change_since(&self, earlier: &Self) -> Option<String> {
        let was_other = |(name, hash): &&(String, String)| {
            earlier.inputs.iter().any(|(old, _)| old == name) && !earlier.hashes().any(|old| old == hash)
        };
        if let Some((name, _)) = self.inputs.iter().find(was_other) {
            Some(format!("{name} has changed since it began"))
        } else if self.settings != earlier.settings || !self.hashes().eq(earlier.hashes()) {
            Some("it is of another scenario, or had other options".to_owned())
        } else {
            (self.sizes != earlier.sizes)
                .then(|| format!("spatfall {} laid out the bay differently", earlier.version))
        }
    }
}
