//! One plan's future in one replicate: a world of entities, and the schedule that moves it.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use spatfall_environment::Luck;

use crate::chance::Chance;
use crate::fishery::{Fishery, observed::Following, vessel};
use crate::ledger::Bookkeeper;
use crate::management::{Actions, Journal, arrivals::Arrivals, manager::Manager, survey::Surveying};
use crate::oysters::{kernel::Oysters, stocking::stock_reefs};
use crate::processes::{
    bonamia::Epidemic,
    boxes, cultch,
    growth::Appetite,
    larvae,
    predation::{Pack, Predators},
    recruitment::Broodstock,
    recruits,
    shell::LooseShell,
    spawners_and_shell::Opening,
    spawning::Eggs,
};
use crate::replicate::{Halt, Model};
use crate::saved::SavedWorld;
use crate::setup::{Agents, Plan};
use crate::species::Species;
use crate::statistics::census::{self, Reefs};
use crate::statistics::exchange::{Exchange, Exchanges};
use crate::statistics::links::Links;
use crate::statistics::report::{self, Interval, Report};
use crate::statistics::scene::{self, Shot, Sight};
use crate::statistics::services::LastReport;
use crate::statistics::tallies::{Effort, Tallies};
use crate::today::{Day, DaysAhead, Today};
use crate::trial::Trial;
use crate::{plume, schedule};

/// A world, and its day.
pub struct Future {
    world: World,
    schedule: Schedule,
}

impl Future {
    /// The bay before its first day. Every plan starts with the same entities in the same rows.
    pub fn new(model: &Model<'_>, plan: &Plan, luck: &Luck) -> Self {
        let (setup, patches) = (model.setup, model.bay.patches());
        let mut world = World::new();
        world.insert_resource(setup.species.clone());
        world.insert_resource(model.bay.clone());
        world.insert_resource(Actions(plan.clone()));
        world.insert_resource(Manager::new(plan, &model.bay));
        world.insert_resource(Surveying(setup.survey));
        world.insert_resource(Effort(vec![0.0; patches]));
        world.init_resource::<Journal>();
        world.init_resource::<Arrivals>();
        world.init_resource::<Following>();
        let chance = Chance { luck: luck.clone(), single_oysters: setup.agents == Agents::All };
        world.insert_resource(Epidemic::new(setup, &model.bay, &chance));
        world.insert_resource(chance);
        world.insert_resource(Broodstock::new(setup));
        world.init_resource::<Opening>();
        world.init_resource::<LastReport>();
        world.init_resource::<Today>();
        world.init_resource::<DaysAhead>();
        world.insert_resource(Appetite(vec![0.0; patches]));
        world.insert_resource(Predators(vec![Pack::default(); patches]));
        world.insert_resource(Eggs(vec![0.0; patches]));
        world.insert_resource(Links::new(setup.areas.len()));
        world.insert_resource(Exchanges(vec![Exchange::default(); patches]));
        world.insert_resource(recruits::Nursery::new(patches));
        world.insert_resource(LooseShell(vec![0.0; patches]));
        world.insert_resource(Tallies::new(patches));
        world.init_resource::<Reefs>();

        boxes::spawn(&mut world, setup);
        cultch::spawn(&mut world, setup);
        larvae::spawn(
            &mut world,
            model.paths.as_ref().map_or_else(|| plume::slots(model), |paths| paths.slots),
        );
        if let Some(fleet) = &setup.fleet {
            vessel::spawn(&mut world, fleet, &setup.species.vessels, luck);
            world.insert_resource(Fishery(fleet.clone()));
        }

        // Any resource that came after the oysters would keep an index with four bytes for each of them.
        world.insert_resource(Bookkeeper::open([0.0; 3]));
        world.init_resource::<Schedules>();
        world.register_system_cached(census::take);
        world.register_system_cached(report::compile);
        world.register_system_cached(scene::take);
        world.register_system_cached(by_height);
        stock_reefs(&mut world, setup, luck);

        let stocks = world.run_system_cached(census::take).expect("the census has its resources");
        world.insert_resource(Bookkeeper::open(stocks));
        Self { world, schedule: schedule::day() }
    }

    pub fn save(&mut self) -> SavedWorld {
        SavedWorld::of(&mut self.world)
    }

    /// Goes on from a saved world; none if that is of another bay.
    pub fn restored(mut self, saved: SavedWorld) -> Option<Self> {
        saved.restore(&mut self.world).map(|()| self)
    }

    /// Hands its oysters to a benchmark.
    pub fn try_kernels<T>(&mut self, work: impl FnOnce(Trial<'_>) -> T) -> T {
        let (species, day) =
            (self.world.resource::<Species>().clone(), Arc::clone(&self.world.resource::<Today>().0));
        work(Trial::new(&mut self.world, &species, &day))
    }

    /// The effective surface of each patch.
    pub fn esa_m2(&self) -> Vec<f64> {
        self.world.resource::<Reefs>().0.iter().map(|reef| reef.esa_m2).collect()
    }

    /// Each patch's oysters under the first of some rising heights, between each two, and over the last.
    pub fn by_height(&mut self, edges_mm: &[f64]) -> Vec<Vec<f64>> {
        self.world.run_system_cached_with(by_height, edges_mm).expect("the oysters have their resources")
    }

    /// Where the spat have come from so far.
    pub fn links(&self) -> Links {
        self.world.resource::<Links>().clone()
    }

    pub fn exchanges(&self) -> &[Exchange] {
        &self.world.resource::<Exchanges>().0
    }

    /// What has been done and decided so far.
    pub fn journal(&self) -> Journal {
        let Following { asked, done, .. } = *self.world.resource::<Following>();
        Journal { followed: [asked, done], ..self.world.resource::<Journal>().clone() }
    }

    /// Lives through some days, then reports, and perhaps pictures the bay.
    pub fn live(
        &mut self,
        days: &[Arc<Day>],
        interval: &Interval,
        shot: Option<Shot>,
    ) -> Result<(Report, Option<Sight>), Halt> {
        self.world.resource_mut::<DaysAhead>().0.extend(days.iter().cloned());
        for day in days {
            self.schedule.run(&mut self.world);
            if self.world.resource::<recruits::Nursery>().overflowed {
                return Err(Halt::TooManyOysters(day.date));
            }
        }
        let sight = shot.map(|shot| {
            self.world.run_system_cached_with(scene::take, &shot).expect("the scene has its resources")
        });
        let report = self.world.run_system_cached_with(report::compile, interval);
        Ok((report.expect("the report has its resources"), sight))
    }
}

fn by_height(InRef(edges_mm): InRef<[f64]>, species: Res<Species>, mut oysters: Oysters) -> Vec<Vec<f64>> {
    report::size_frequencies(&species, &mut oysters, edges_mm.iter().copied())
}
