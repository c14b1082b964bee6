//! Siting on the built-in bay, against its aims of five minutes and 2 GB for 2,000 candidates on two cores.
//!
//! `cargo bench --bench siting`

mod support;

use std::error::Error;
use std::time::Instant;

use spatfall::cli::{Caller, call};

const AIM_SECONDS: f64 = 300.0;
const AIM_BYTES: f64 = 2e9;

fn main() -> Result<(), Box<dyn Error>> {
    let (folder, start) = (tempfile::tempdir()?, Instant::now());
    let arguments = ["site", "apalachicola", "--budget=2000000", "--threads=2", "--out"].map(Into::into);
    let found = call(&[&arguments[..], &[folder.path().into()]].concat(), None, &Caller::default())
        .map_err(|failure| failure["text"].to_string())?;
    let seconds = start.elapsed().as_secs_f64();
    println!(
        "{} candidates over ten years: {seconds:.0} s, {:.2} of the aim",
        found["candidates"],
        seconds / AIM_SECONDS
    );
    match support::peak_bytes() {
        Some(bytes) => println!("peak memory: {:.0} MB, {:.2} of the aim", bytes / 1e6, bytes / AIM_BYTES),
        None => println!("peak memory is measured only on Linux"),
    }
    println!("{:#}", found["comparison"]);
    Ok(())
}
