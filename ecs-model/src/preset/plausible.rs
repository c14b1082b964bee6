//! Doubt about the parameters: the plausible values that a calibration leaves, and each replicate's draw.

use rand::RngExt;
use spatfall_environment::Luck;
use toml::Value;

use super::{ParameterError, Preset, Status};
use crate::species::Species;

/// Groups and names of the parameters that are used as a scenario is read, before any replicate.
const READ_FIRST: [&str; 15] = [
    "food",
    "restoration",
    "services",
    "oysters_per_litre",
    "size_limit",
    "price",
    "seed_price",
    "days_per_week",
    "hold",
    "daily_cost",
    "hourly_cost",
    "hours",
    "patience",
    "bulk_density",
    "cost",
];

impl Preset {
    /// Refuses a parameter that cannot differ between the replicates or the trials of one scenario.
    pub fn can_vary(&self, key: &str) -> Result<(), ParameterError> {
        let refuse = |why: &str| {
            let help = "give it one value under [parameters] instead";
            Err(ParameterError::new(format!("`{key}` cannot be fitted or drawn, because {why}"), help))
        };
        let is_a_vessels_speed = key.starts_with("gear.") && key.ends_with(".speed");
        match self.declarations.get(key) {
            None => self.clone().declaration(key).map(drop),
            Some(declared) if declared.range.is_none() => refuse("it names a method"),
            Some(_) if is_a_vessels_speed || key.split('.').any(|part| READ_FIRST.contains(&part)) => {
                refuse("it is used as the scenario is read")
            }
            Some(_) => Ok(()),
        }
    }

    /// Gives a parameter the values that its replicates draw from.
    pub(super) fn doubt(&mut self, key: &str, plausible: Vec<f64>) -> Result<(), ParameterError> {
        if !plausible.is_empty() {
            self.can_vary(key)?;
        }
        let declared = self.declaration(key)?;
        plausible.iter().try_for_each(|&value| declared.check(key, &Value::Float(value)))?;
        declared.plausible = plausible;
        Ok(())
    }

    /// Enters what a calibration found for one parameter.
    pub fn fit(
        &mut self,
        key: &str,
        value: f64,
        plausible: Vec<f64>,
        source: &str,
    ) -> Result<(), ParameterError> {
        self.set(key, Value::Float(value))?;
        self.doubt(key, plausible)?;
        let declared = self.declaration(key)?;
        (declared.status, declared.source) = (Status::Calibrated, source.to_owned());
        Ok(())
    }

    /// With the best values in every replicate.
    pub fn without_doubt(mut self) -> Self {
        self.declarations.values_mut().for_each(|declared| declared.plausible.clear());
        self
    }

    /// The values that a replicate takes in place of the best. The first replicate takes none, and the rest
    /// go round the plausible values from a place that the seed draws.
    pub fn drawn(&self, seed: u64, replicate: u32) -> Vec<(&str, f64)> {
        let turn = u64::from(Luck::new(seed, 0).of("parameters").random::<u32>()) + u64::from(replicate);
        let doubted =
            self.declarations.iter().filter(|(_, declared)| replicate > 1 && !declared.plausible.is_empty());
        doubted
            .map(|(key, declared)| {
                (key.as_str(), declared.plausible[(turn % declared.plausible.len() as u64) as usize])
            })
            .collect()
    }

    /// The species with some other values.
    pub fn species_with(&self, values: &[(&str, f64)]) -> Result<Species, ParameterError> {
        let mut preset = self.clone();
        values.iter().try_for_each(|&(key, value)| preset.set(key, Value::Float(value)))?;
        let species = preset.species()?;
        species.clash().map_or(Ok(species), |clash| Err(ParameterError::new(clash.message, clash.help)))
    }

    /// A species file that reads back as this: all that differs from its bundled preset, and always `keys`.
    pub fn to_file(&self, keys: &[&str]) -> String {
        let base = Self::bundled(self.base);
        let mut text = format!("extends = \"{}\"\n", self.base);
        for (key, declared) in &self.declarations {
            let is_same = base
                .as_ref()
                .map(|base| &base.declarations[key])
                .is_some_and(|base| (&base.value, &base.plausible) == (&declared.value, &declared.plausible));
            if is_same && !keys.contains(&key.as_str()) {
                continue;
            }
            let status = format!("{:?}", declared.status).to_lowercase();
            let source = Value::from(declared.source.as_str());
            text +=
                &format!("\n[{key}]\nvalue = {}\nstatus = \"{status}\"\nsource = {source}\n", declared.value);
            if !declared.plausible.is_empty() {
                text += &format!("plausible = {}\n", Value::from(declared.plausible.clone()));
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn doubtful() -> Preset {
        let text = "extends = 'foveaux'\ngrowth.intake = { value = 1, plausible = [0.5, 1.5, 2.5] }\n\
                    predation.rate = { value = 10, plausible = [5, 15, 25] }";
        Preset::parse(text).unwrap()
    }

    #[test]
    fn replicates_draw_whole_vectors_and_each_once_before_any_twice() {
        let preset = doubtful();
        assert!(preset.drawn(7, 1).is_empty());
        let mut drawn: Vec<_> = (2..=4).map(|replicate| preset.drawn(7, replicate)).collect();
        drawn.sort_by(|a, b| a[0].1.total_cmp(&b[0].1));
        assert_eq!(drawn, [0.5, 1.5, 2.5].map(|x| vec![("growth.intake", x), ("predation.rate", 10.0 * x)]));
    }

    #[test]
    fn a_value_that_is_set_is_no_longer_drawn() {
        let mut preset = doubtful();
        preset.set("growth.intake", 2.into()).unwrap();
        assert_eq!(preset.drawn(1, 2).iter().map(|(key, _)| *key).collect::<Vec<_>>(), ["predation.rate"]);
    }

    #[test]
    fn a_written_file_reads_back() {
        let mut preset = doubtful();
        preset.fit("shell.burial", 0.25, vec![0.125, 0.5], "a \"quoted\"\nname").unwrap();
        let again = Preset::parse(&preset.to_file(&[])).unwrap();
        assert_eq!(format!("{again:?}"), format!("{preset:?}"));
    }

    #[test]
    fn plausible_values_must_be_in_range_and_able_to_vary() {
        for (line, fault) in [
            ("growth.intake = { value = 1, plausible = [9] }", "cannot be 9"),
            ("harvest.price = { value = 1, plausible = [2] }", "as the scenario is read"),
        ] {
            let error = Preset::parse(&format!("extends = 'eastern-gulf'\n{line}")).unwrap_err();
            assert!(error.message.contains(fault), "{error}");
        }
    }
}
