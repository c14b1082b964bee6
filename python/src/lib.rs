//! `spatfall._native`: the commands as calls, a scenario's keys, and the worker that Dask runs.

mod cluster;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use serde_json::json;
use spatfall::InputError;
use spatfall::cli::{self, Caller};
use spatfall_scenarios::{Purpose, Recipe};
use spatfall_studies::Cluster;

use cluster::{Dask, Outpost};

/// How often Python's signals are looked at.
const GLANCE: Duration = Duration::from_millis(50);

pyo3::create_exception!(
    _native,
    Failure,
    pyo3::exceptions::PyException,
    "A command failed. Its argument is JSON."
);

fn refused(error: InputError) -> PyErr {
    Failure::new_err(json!({ "text": error.to_string(), "bad_input": true, "document": error }).to_string())
}

/// Runs a command line, and returns its exit status.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>, cluster: Py<PyAny>) -> u8 {
    py.detach(|| cli::main(arguments, Some(&Dask(cluster))))
}

/// Runs a command on another thread, and returns its JSON. An exception here, such as Ctrl-C's, stops it first.
#[pyfunction]
fn call(
    py: Python,
    arguments: Vec<OsString>,
    cluster: Option<Py<PyAny>>,
    progress: Option<Py<PyAny>>,
) -> PyResult<String> {
    let (caller, dask, mut told) = (Caller::default(), cluster.map(Dask), (0, 0));
    let mut glance = || {
        let now = caller.progress.lock().map_or(told, |now| *now);
        let progress = progress.as_ref().filter(|_| std::mem::replace(&mut told, now) != now);
        Python::attach(|py| {
            py.check_signals().and_then(|()| progress.map_or(Ok(()), |tell| tell.call1(py, now).map(drop)))
        })
    };
    py.detach(|| {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            let (arguments, caller, dask) =
                (&arguments, &caller, dask.as_ref().map(|dask| dask as &dyn Cluster));
            let work = move || sender.send(cli::call(arguments, dask, caller));
            thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work)?;
            loop {
                let outcome = receiver.recv_timeout(GLANCE);
                glance().inspect_err(|_| caller.stop.store(true, Ordering::Relaxed))?;
                match outcome {
                    Ok(outcome) => {
                        return outcome
                            .map(|answer| answer.to_string())
                            .map_err(|failure| Failure::new_err(failure.to_string()));
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("the command ended with no answer"));
                    }
                }
            }
        })
    })
}

/// A scenario's keys after `extends` and the overrides, as JSON.
#[pyfunction]
fn resolve(scenario: PathBuf, overrides: Vec<String>) -> PyResult<String> {
    Recipe::new(Purpose::Run, &scenario, &overrides).resolve().map(|keys| keys.to_string()).map_err(refused)
}

/// The same as the text of one file in a folder, with the files that must lie beside it.
#[pyfunction]
fn saved(
    scenario: PathBuf,
    overrides: Vec<String>,
    folder: PathBuf,
) -> PyResult<(String, BTreeMap<String, Vec<u8>>)> {
    let saved = Recipe::new(Purpose::Run, &scenario, &overrides).saved(&folder).map_err(refused)?;
    Ok((saved.text, saved.companions))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Failure, Outpost, call, main, resolve, saved};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
