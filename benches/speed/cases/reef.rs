//! A reef of any number of entities, with 1,024 on each patch.

use spatfall_ecs_model::{Agents, Model, Replicate, Setup, SizeClass, report_dates};
use spatfall_scenarios::{Scenario, Study};

use super::Result;

pub const ROWS: usize = 1024;
pub const ENTITIES: usize = 2_000_000;

/// The built-in bay's water from May, with its reefs' patches repeated or thinned to hold so many entities.
pub struct Reef {
    bay: Scenario,
    pub setup: Setup,
}

impl Reef {
    pub fn new(entities: usize) -> Result<Self> {
        let bay = spatfall_scenarios::load("apalachicola", &["start=2015-05-01", "end=2016-05-01"])?;
        let mut setup = Study(&bay).setup().clone();
        let patches = entities.div_ceil(ROWS);
        let reefs: Vec<usize> =
            (0..setup.patches.len()).filter(|&patch| setup.patches[patch].stock.is_some()).collect();
        let originals = || (0..patches).map(|patch| reefs[patch * reefs.len() / patches]);
        setup.patches = originals().map(|patch| setup.patches[patch].clone()).collect();
        for port in setup.fleet.iter_mut().flat_map(|fleet| &mut fleet.ports) {
            port.metres = originals().map(|patch| port.metres[patch]).collect();
        }
        for (home, area) in setup.areas.iter_mut().enumerate() {
            area.patches =
                (0..patches).filter(|&patch| home == 0 || setup.patches[patch].home == home).collect();
        }
        // Classes of a millimetre fill the rows from the start.
        let class =
            |mm: i32| SizeClass { from_mm: mm.into(), to_mm: mm.into(), per_m2: 4.0 * 0.97_f64.powi(mm) };
        setup.stocks.iter_mut().for_each(|stock| stock.oysters = (5..120).map(class).collect());
        setup.agents = Agents::Budget(patches * ROWS);
        setup.plans.truncate(1);
        Ok(Self { bay, setup })
    }

    pub fn model(&self) -> Model<'_> {
        let (grid, water) = Study(&self.bay).bay();
        Model::new(grid, water, &self.setup)
    }

    /// Takes a replicate through so many more months, and returns their days.
    pub fn advance(&self, replicate: &mut Replicate<'_>, months: usize) -> Result<u64> {
        let dates = report_dates(self.setup.start, self.setup.end, 2);
        let (mut days, first) = (0, replicate.reached());
        for &date in &dates[first..first.max(1) + months] {
            days += replicate.advance(date)?;
        }
        Ok(days)
    }
}
