//! How time and memory grow with the work, as ratios in one run.
//!
//! `cargo bench --bench scaling`, or with some of `-- day threads tenfold memory`

mod cases;
#[path = "../support/mod.rs"]
mod support;

use cases::cloud::{self, Cloud};
use cases::reef::{self, Reef};
use cases::{Result, median, on_threads, runs, seconds};
use spatfall_scenarios::{RunOptions, load, run};

/// The median ratio of the second time to the first. They take turns, since a machine's speed wanders.
fn ratio(tries: usize, first: impl Fn() -> Result<f64>, second: impl Fn() -> Result<f64>) -> Result<f64> {
    median(tries, |_| Ok(first()?.recip() * second()?))
}

/// Each month's days against the kernels on the same oysters, through a year with its spawning season.
fn day() -> Result<()> {
    let reef = Reef::new(reef::ENTITIES)?;
    let model = reef.model();
    let mut replicate = model.begin(1, 1);
    let (mut whole_s, mut kernels_s, mut worst) = (0.0, 0.0, 0.0_f64);
    for _ in 0..12 {
        let mut days = 0;
        let whole = seconds(|| reef.advance(&mut replicate, 1).map(|done| days = done))?;
        let snapshot = replicate.snapshot();
        let kernels =
            replicate.try_kernels(|mut trial| seconds(|| Ok((0..days).map(|_| trial.live()).count())))?;
        replicate = replicate.restored(snapshot).ok_or("the snapshot is of another bay")?;
        (whole_s, kernels_s, worst) = (whole_s + whole, kernels_s + kernels, worst.max(whole / kernels));
    }
    println!(
        "a whole day takes {:.2} times the kernels (aim: under 2); {worst:.2} in the worst month",
        whole_s / kernels_s
    );
    Ok(())
}

fn threads() -> Result<()> {
    for (what, settings) in [
        ("one replicate", ["replicates=1", "end=2025-01-01"]),
        ("four replicates", ["replicates=4", "end=2017-01-01"]),
    ] {
        let scenario = load("apalachicola", &settings)?;
        let on = |threads| {
            let folder = tempfile::tempdir()?;
            on_threads(threads, || {
                seconds(|| Ok(run(&scenario, &RunOptions::new(folder.path()), &|_, _| {})?))
            })
        };
        println!(
            "two threads run {what} {:.2} times as fast as one (aim: 1.7)",
            ratio(3, || on(2), || on(1))?
        );
    }
    Ok(())
}

fn tenfold() -> Result<()> {
    let say =
        |what: &str, ratio: f64| println!("ten times the {what} take {ratio:.1} times as long (aim: 12)");
    let [small, large] = [Reef::new(reef::ENTITIES / 10)?, Reef::new(reef::ENTITIES)?];
    let summer = |reef: &Reef| seconds(|| reef.advance(&mut reef.model().begin(1, 1), 3));
    say("oysters", ratio(3, || summer(&small), || summer(&large))?);

    let bay = cloud::bay()?;
    let day = |particles: usize| Ok(particles as f64 * Cloud::new(&bay, particles, true).ns(1)?);
    say("larvae", ratio(3, || day(cloud::PARTICLES), || day(10 * cloud::PARTICLES))?);

    let example = |settings: [&str; 3]| seconds(|| runs::example(&settings));
    let cells = |side| example(["replicates=1", "end=2016-01-01", side]);
    say("cells", ratio(1, || cells("bay.cell=253 m"), || cells("bay.cell=80 m"))?);
    let years = |end| example(["replicates=1", end, "bay.cell=400 m"]);
    say("years", ratio(1, || years("end=2019-01-01"), || years("end=2055-01-01"))?);
    Ok(())
}

/// It must come first, or the peak would hold what the others left.
fn memory() -> Result<()> {
    const ENTITIES: usize = 50_000_000;
    let peak = || support::peak_bytes().ok_or("peak memory is measured only on Linux");
    let reef = Reef::new(ENTITIES)?;
    let model = reef.model();
    let mut replicate = model.begin(1, 1);
    let year_s = seconds(|| reef.advance(&mut replicate, 12))?;
    let running = peak()?;
    let _checkpoint = replicate.snapshot();
    println!(
        "50 million entities live a year in {year_s:.0} s and {:.1} GB: {:.1} bytes each (aim: 160), and {:.0} with a checkpoint's copy",
        running / 1e9,
        running / ENTITIES as f64,
        peak()? / ENTITIES as f64
    );
    Ok(())
}

fn main() -> Result<()> {
    let asked: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let parts: [(_, _, fn() -> _); 4] =
        [("memory", 2, memory), ("day", 1, day), ("threads", 2, threads), ("tenfold", 1, tenfold)];
    if let Some(unknown) = asked.iter().find(|name| parts.iter().all(|part| part.0 != *name)) {
        return Err(format!("{unknown} is none of day, threads, tenfold and memory").into());
    }
    for (_, threads, part) in
        parts.into_iter().filter(|part| asked.is_empty() || asked.iter().any(|name| name == part.0))
    {
        on_threads(threads, part)?;
    }
    Ok(())
}
