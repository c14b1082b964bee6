//! The work that the benchmarks time.
#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod cloud;
pub mod reef;
pub mod runs;

use std::time::Instant;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Does some work on so many threads.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(work)
}

pub fn seconds<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64())
}

/// The middle of so many measurements.
pub fn median(tries: usize, measure: impl FnMut(usize) -> Result<f64>) -> Result<f64> {
    let mut all = (0..tries).map(measure).collect::<Result<Vec<_>>>()?;
    all.sort_by(f64::total_cmp);
    Ok(all[tries / 2])
}
