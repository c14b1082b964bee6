//! Larval paths from all over a bay, which serve any reefs and plantings that may be drawn on it later.

use std::collections::HashMap;

use jiff::ToSpan;
use spatfall_environment::{Luck, WaterError};

use crate::bay::Bay;
use crate::forecast::Forecast;
use crate::plume::{self, LarvalDay, Voyage};
use crate::replicate::{Model, weather};
use crate::setup::{Patch, Setup};

/// One replicate's. Their reaches are numbered as the neighbourhoods are.
pub struct Paths {
    days: Vec<std::sync::Arc<LarvalDay>>,
    /// For each day's voyages, the reach that each set out from.
    origins: Vec<Vec<u32>>,
    pub(crate) slots: usize,
}

impl<'a> Model<'a> {
    /// Follows larvae from its reefs and, more sparsely, from all its other water; none if it `is_wanted` no longer.
    pub fn paths(
        &self,
        seed: u64,
        replicate: u32,
        is_wanted: impl Fn() -> bool,
    ) -> Result<Option<Paths>, WaterError> {
        let mut setup = Setup {
            fleet: None,
            plans: Vec::new(),
            areas: self.setup.areas[..1].to_vec(),
            ..self.setup.clone()
        };
        let mut cells = vec![0; self.neighbourhoods.volumes_m3().len()];
        (0..self.grid.len()).for_each(|cell| cells[self.neighbourhoods.of(cell)] = cell);
        setup.plots = vec![Vec::new(); cells.len()];
        setup.patches.extend(cells.into_iter().map(|cell| Patch {
            cell,
            area_m2: 1.0,
            stock: None,
            home: 0,
        }));
        let model = self.with(&setup);
        let mut forecast =
            Forecast::new(&model, weather(self.water, seed, replicate), &Luck::new(seed, replicate));
        let mut paths = Paths { days: Vec::new(), origins: Vec::new(), slots: plume::slots(&model) };
        let mut origin_of = HashMap::new();
        for date in setup.start.series(1.day()).take_while(|&date| date < setup.end) {
            if !is_wanted() {
                return Ok(None);
            }
            let day = forecast.foresee(date)?.1.larvae;
            origin_of.extend(
                day.releases
                    .iter()
                    .flat_map(|(reach, slots)| slots.iter().map(|&slot| (slot, *reach as u32))),
            );
            paths.origins.push(day.voyages.iter().map(|voyage| origin_of[&voyage.slot]).collect());
            paths.days.push(day);
        }
        Ok(Some(paths))
    }

    /// The same model with paths that were made on its grid, for its dates and for the replicate that it will begin.
    /// Its reports then have no water.
    pub fn on_paths(self, paths: &'a Paths) -> Self {
        Self { paths: Some(paths), ..self }
    }
}

impl Paths {
    /// One day, with only the reaches of this bay.
    pub(crate) fn day(&self, number: usize, bay: &Bay) -> LarvalDay {
        let own = |reach: usize| bay.reaches.binary_search_by_key(&reach, |own| own.neighbourhood).ok();
        let (all, mut day) = (&self.days[number], LarvalDay::default());
        day.releases
            .extend(all.releases.iter().filter_map(|(reach, slots)| Some((own(*reach)?, slots.clone()))));
        for (voyage, _) in all
            .voyages
            .iter()
            .zip(&self.origins[number])
            .filter(|(_, origin)| own(**origin as usize).is_some())
        {
            let (first, visits) = (day.visits.len(), all.visits[voyage.visits.clone()].iter());
            day.visits.extend(visits.filter_map(|&(reach, days)| Some((own(reach as usize)? as u32, days))));
            day.voyages.push(Voyage { visits: first..day.visits.len(), ..*voyage });
        }
        day
    }
}
