//! Larval transport alone: particles released at given places and times, over reefs that do not change.

mod beds;
mod larva;
mod timeline;

use glam::Vec2;
use jiff::{Timestamp, tz::Offset};
use rayon::prelude::*;
use spatfall_environment::{Luck, WaterError};
use spatfall_larval_transport::Place;

use crate::replicate::{Model, weather};
use beds::Beds;
use larva::{Deposit, Larva, Life};
use timeline::Timeline;

/// Particles moved together by one thread.
const CHUNK: usize = 256;
/// Chunks whose deposits are held at once.
const CHUNKS_AT_ONCE: usize = 256;
const DAY_S: i64 = 86_400;

/// What is released, and for how long. Times are seconds since 1970, in UTC.
#[derive(Clone, Debug)]
pub struct Dispersal {
    /// One for each particle.
    pub starts: Vec<Start>,
    /// How many sources they come from.
    pub sources: usize,
    /// The longest that a particle drifts.
    pub duration_s: i64,
    /// When all drifting stops.
    pub until: i64,
    /// The length of a step.
    pub step_s: i64,
    /// The time between the points of a track, a multiple of the step; none for no tracks.
    pub track_s: Option<i64>,
    /// No swimming, growth, death or settlement.
    pub is_passive: bool,
}

/// The release of one particle.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    /// Its source.
    pub source: usize,
    /// Where.
    pub place: Place,
    /// Below the surface; none for a larva at the bed, or a passive particle at any depth.
    pub depth_m: Option<f32>,
    /// When.
    pub at: i64,
}

/// What becomes of a larva.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is still in the water at the end.
    Drifting,
    /// It has settled on a reef.
    Settled,
    /// It has died, or run out of time to settle.
    Dead,
    /// It has left through an open boundary.
    Exported,
}

impl Fate {
    /// Each fate, with its name in the results.
    pub const ALL: [(Self, &str); 4] = [
        (Self::Drifting, "drifting"),
        (Self::Settled, "settled"),
        (Self::Dead, "dead"),
        (Self::Exported, "exported"),
    ];
}

/// Where a particle is at some time.
#[derive(Clone, Copy, Debug)]
pub struct Fix {
    /// Metres from the grid's corner.
    pub position: Vec2,
    /// Below the surface.
    pub depth_m: f32,
    /// When.
    pub at: i64,
}

/// The end of one particle.
#[derive(Clone, Copy, Debug)]
pub struct Ending {
    /// What became of it.
    pub fate: Fate,
    /// Where and when.
    pub fix: Fix,
    /// The area that it settled on.
    pub home: Option<usize>,
}

/// All that a dispersal reports. Apart from the endings, which are drawn by lot, the figures are the
/// expected numbers of larvae along the particles' paths, with one larva to a particle.
#[derive(Clone, Debug, Default)]
pub struct Dispersed {
    /// For each particle.
    pub endings: Vec<Ending>,
    /// By source, in the order of [`Fate::ALL`].
    pub fates: Vec<[f64; 4]>,
    /// By source, then by area.
    pub settled: Vec<Vec<f64>>,
    /// For each cell: larva-days adrift, competent larva-days for each cubic metre near the bed, and
    /// larvae settled.
    pub cells: Vec<[f64; 3]>,
    /// The particles that were to start below the bed, and started on it.
    pub too_deep: usize,
}

/// Is told how a dispersal goes.
pub trait Observer {
    /// Why it may stop the dispersal.
    type Error: From<WaterError>;

    /// Seconds done, and in all.
    fn progress(&mut self, done: u64, total: u64) -> Result<(), Self::Error>;

    /// Each particle's place at one time of the tracks; none before its release and after its end.
    fn track(&mut self, at: i64, fixes: &mut dyn Iterator<Item = Option<Fix>>) -> Result<(), Self::Error>;
}

impl Dispersal {
    /// The first release, and the end of the last drift.
    pub fn span(&self) -> [i64; 2] {
        let times = || self.starts.iter().map(|start| start.at);
        [times().min().unwrap_or(self.until), times().max().map_or(self.until, |last| self.end_of(last))]
    }

    fn end_of(&self, release: i64) -> i64 {
        (release + self.duration_s).min(self.until)
    }
}

impl Model<'_> {
    /// Follows the particles through the weather of the first replicate. No track is kept in memory.
    ///
    /// # Errors
    /// If an ocean model's file can no longer be read, or the observer fails.
    pub fn disperse<O: Observer>(
        &self,
        seed: u64,
        dispersal: &Dispersal,
        observer: &mut O,
    ) -> Result<Dispersed, O::Error> {
        let (luck, weather) = (Luck::new(seed, 1), weather(self.water, seed, 1));
        let beds = Beds::new(self, &luck);
        let life = Life { model: self, beds: &beds, dispersal };
        let luck = luck.of("drift");
        let mut larvae: Vec<Larva> = (dispersal.starts.iter().zip(0..))
            .map(|(start, id)| Larva::new(&life, start, luck.with(id)))
            .collect();
        let mut dispersed = Dispersed {
            fates: vec![[0.0; 4]; dispersal.sources],
            settled: vec![vec![0.0; self.setup.areas.len()]; dispersal.sources],
            cells: vec![[0.0; 3]; self.grid.len()],
            ..Dispersed::default()
        };
        let timeline = Timeline::new(dispersal);
        let [first, last] = dispersal.span();
        let (mut now, mut today) = (first, None);
        while now < last && !larvae.iter().all(Larva::is_over) {
            let edges = timeline.stretch(now);
            let then = edges[edges.len() - 1];
            let is_due = |larva: &Larva| larva.start.at <= now && !larva.is_over();
            let mut steps = Vec::new();
            if larvae.iter().any(is_due) {
                let midnight = now - now.rem_euclid(DAY_S);
                if today.as_ref().is_none_or(|(start, _)| *start != midnight) {
                    let date =
                        Offset::UTC.to_datetime(Timestamp::from_second(now).unwrap_or_default()).date();
                    today = Some((midnight, weather.day(date)?));
                }
                for (edge, (_, day)) in edges.windows(2).zip(today.iter().cycle()) {
                    steps.push((
                        self.drift.step(day, (edge[0] - midnight) as f64, (edge[1] - edge[0]) as f64)?,
                        edge[1],
                    ));
                }
                for larva in larvae.iter_mut().filter(|larva| larva.start.at == now) {
                    dispersed.too_deep += usize::from(!larva.release(steps[0].0.start()));
                }
            }
            if timeline.is_tracked(now) {
                observer.track(now, &mut larvae.iter().map(|larva| larva.fix_at(now)))?;
            }
            for block in larvae.chunks_mut(CHUNK * CHUNKS_AT_ONCE) {
                let advance = |chunk: &mut [Larva]| {
                    let mut deposits = Vec::new();
                    chunk
                        .iter_mut()
                        .filter(|larva| is_due(larva))
                        .for_each(|larva| larva.live(&life, &steps, &mut deposits));
                    deposits
                };
                let deposits: Vec<Vec<Deposit>> = block.par_chunks_mut(CHUNK).map(advance).collect();
                deposits.iter().flatten().for_each(|deposit| dispersed.add(deposit, &beds));
            }
            now = then;
            observer.progress((now - first).unsigned_abs(), (last - first).unsigned_abs())?;
        }
        if dispersal.track_s.is_some() {
            observer.track(now, &mut larvae.iter().map(|larva| larva.fix_at(now)))?;
        }
        for larva in larvae {
            dispersed.fates[larva.start.source]
                .iter_mut()
                .zip(larva.shares)
                .for_each(|(sum, share)| *sum += share);
            dispersed.endings.push(larva.ending());
        }
        Ok(dispersed)
    }
}

impl Dispersed {
    fn add(&mut self, deposit: &Deposit, beds: &Beds) {
        self.cells[deposit.cell].iter_mut().zip(deposit.amounts).for_each(|(sum, amount)| *sum += amount);
        for (home, share) in beds.shares(deposit.cell) {
            self.settled[deposit.source][home] += share * deposit.amounts[2];
        }
    }
}
