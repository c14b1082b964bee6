//! Both ends of the work on Dask. `spatfall/_dask.py` is what lies between.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use spatfall_studies::Cluster;

/// A Python object with the methods of [`Cluster`].
pub struct Dask(pub Py<PyAny>);

impl Dask {
    fn tell(&self, method: &str, arguments: impl for<'py> PyCallArgs<'py>) -> Result<(), String> {
        Python::attach(|py| {
            self.0.call_method1(py, method, arguments).map(drop).map_err(|error| error.value(py).to_string())
        })
    }
}

impl Cluster for Dask {
    fn connect(&self, address: &str) -> Result<(), String> {
        self.tell("connect", (address,))
    }

    fn supply(&self, parcel: &[u8]) -> Result<(), String> {
        self.tell("supply", (parcel,))
    }

    fn submit(&self, tasks: Vec<Vec<u8>>) -> Result<(), String> {
        self.tell("submit", (tasks,))
    }

    fn poll(&self) -> Result<Option<(usize, Vec<u8>)>, String> {
        Python::attach(|py| {
            let ended = self
                .0
                .call_method0(py, "poll")
                .and_then(|ended| ended.extract::<Option<(usize, PyBackedBytes)>>(py));
            ended
                .map(|ended| ended.map(|(at, reply)| (at, reply.to_vec())))
                .map_err(|error| error.to_string())
        })
    }

    fn cancel(&self) {
        // The failure that led here is the one to report.
        let _ = self.tell("cancel", ());
    }
}

/// A worker with copies of a scenario's files.
#[pyclass(frozen, module = "spatfall._native")]
pub struct Outpost(spatfall_studies::Outpost);

#[pymethods]
impl Outpost {
    #[new]
    fn new(py: Python, parcel: &[u8]) -> Self {
        Self(py.detach(|| spatfall_studies::Outpost::new(parcel)))
    }

    /// Does a task.
    fn reply(&self, py: Python, task: &[u8]) -> Vec<u8> {
        py.detach(|| self.0.reply(task))
    }
}
