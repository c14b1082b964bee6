//! Ctrl-C and SIGTERM: the first asks a run to save its work and stop, and a later one ends the program at once.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::{Console, Failure};

/// `timeout` and job schedulers signal a process and then its group, which must count as one.
const GRACE: Duration = Duration::from_millis(500);

/// While this lasts, either signal sets `stop`. A calling program has its own way to.
pub struct Signals {
    pub stop: Arc<AtomicBool>,
    are_fatal: Arc<AtomicBool>,
}

impl Signals {
    pub fn catch(console: Console) -> Result<Self, Failure> {
        if let Some(caller) = console.caller {
            return Ok(Self { stop: Arc::clone(&caller.stop), are_fatal: Arc::default() });
        }
        let own = Arc::<AtomicBool>::default();
        let failed = |error| Failure::other(format!("cannot listen for Ctrl-C: {error}"), "");
        let are_fatal = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&are_fatal)).map_err(failed)?;
            flag::register(signal, Arc::clone(&own)).map_err(failed)?;
        }
        let (stop, fatal) = (Arc::clone(&own), Arc::clone(&are_fatal));
        let watch = move || {
            while !fatal.load(Ordering::Relaxed) {
                let was_asked = stop.load(Ordering::Relaxed);
                thread::sleep(GRACE);
                fatal.fetch_or(was_asked, Ordering::Relaxed);
            }
        };
        thread::Builder::new().spawn(watch).map_err(failed)?;
        Ok(Self { stop: own, are_fatal })
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        self.are_fatal.store(true, Ordering::Relaxed);
    }
}
