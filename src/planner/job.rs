//! The one run that may be under way, as the page sees it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::{Value, json};

#[derive(Default)]
pub struct Job {
    pub stop: Arc<AtomicBool>,
    /// Null before the first run. `types.d.ts` has its keys.
    status: Mutex<Value>,
}

impl Job {
    fn lock(&self) -> MutexGuard<'_, Value> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn status(&self) -> Value {
        Some(self.lock().clone()).filter(Value::is_object).unwrap_or(json!({ "state": "idle" }))
    }

    pub fn is_running(&self) -> bool {
        self.lock()["state"] == "running"
    }

    pub fn is_wanted(&self) -> bool {
        !self.stop.load(Ordering::Relaxed)
    }

    /// Begins a run, unless one is under way.
    pub fn begin(&self) -> bool {
        let mut status = self.lock();
        let is_free = status["state"] != "running";
        if is_free {
            self.stop.store(false, Ordering::Relaxed);
            *status = json!({ "state": "running", "stage": "Reading the plans", "first": [] });
        }
        is_free
    }

    pub fn set(&self, key: &str, value: Value) {
        self.lock()[key] = value;
    }

    pub fn cancel(&self) -> Value {
        self.stop.store(true, Ordering::Relaxed);
        self.status()
    }

    /// Ends it, with its comparison or its failure.
    pub fn end(&self, outcome: Result<Value, String>) {
        let mut status = self.lock();
        (status["state"], status["outcome"]) = match outcome {
            Ok(comparison) => (json!("done"), comparison),
            Err(_) if !self.is_wanted() => (json!("cancelled"), Value::Null),
            Err(error) => (json!("failed"), json!({ "error": error })),
        };
    }
}
