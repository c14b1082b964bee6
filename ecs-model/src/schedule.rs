//! The day, in order.

use bevy_ecs::prelude::*;
use bevy_ecs::schedule::{LogLevel, ScheduleBuildSettings, SingleThreadedExecutor};

use crate::fishery;
use crate::management::{arrivals, manager, moving, planting};
use crate::processes::{
    bonamia, boxes, francis, larvae, living, monthly_deaths, monthly_shell, predation, recruitment, recruits,
    settlement, shell, spawners_and_shell, spawning, storms, von_bertalanffy,
};
use crate::statistics::census;
use crate::today;

/// The parts of a day.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
    Water,
    Management,
    Growth,
    Disease,
    Mortality,
    Spawning,
    LarvalTransport,
    Settlement,
    Fishing,
    ShellBudget,
    Statistics,
}

/// The systems of one day. They run one after another, and each shares its own work among threads.
/// Where a process has several methods, each has its system, and those not chosen return at once.
/// The energy budget and Dermo act in the same sweep as death, which is [`living::live`].
pub fn day() -> Schedule {
    use Phase::*;

    let mut schedule = Schedule::default();
    schedule
        .set_executor(SingleThreadedExecutor::new())
        .set_build_settings(ScheduleBuildSettings {
            ambiguity_detection: LogLevel::Error,
            ..Default::default()
        })
        .configure_sets(
            (
                Water,
                Management,
                Growth,
                Disease,
                Mortality,
                Spawning,
                LarvalTransport,
                Settlement,
                Fishing,
                ShellBudget,
                Statistics,
            )
                .chain(),
        )
        .add_systems((
            (today::begin_day, storms::bury, monthly_shell::decay).chain().in_set(Water),
            (manager::regulate, moving::lift, planting::plant, planting::return_shell, arrivals::receive)
                .chain()
                .in_set(Management),
            (von_bertalanffy::grow, francis::grow).chain().in_set(Growth),
            bonamia::spread.in_set(Disease),
            (spawners_and_shell::measure, predation::gather, living::live, monthly_deaths::die)
                .chain()
                .in_set(Mortality),
            (spawning::change_sex, spawning::spawn).chain().in_set(Spawning),
            (larvae::hatch, larvae::drift).chain().in_set(LarvalTransport),
            (settlement::settle, larvae::depart, recruitment::recruit, recruits::make_room, recruits::attach)
                .chain()
                .in_set(Settlement),
            (fishery::day::fish, fishery::monthly::fish).chain().in_set(Fishing),
            (boxes::disarticulate, shell::weather).chain().in_set(ShellBudget),
            census::take.pipe(census::balance).in_set(Statistics),
        ));
    schedule
}
