//! A progress bar on a terminal, and a line now and then in a log.

use std::sync::atomic::{AtomicU64, Ordering};

use indicatif::{ProgressBar, ProgressStyle};

use super::Console;

/// The time between lines when standard error is no terminal.
const LOG_INTERVAL_S: u64 = 10;

pub struct Progress<'a> {
    bar: ProgressBar,
    console: Console<'a>,
    lines_logged: AtomicU64,
}

impl<'a> Progress<'a> {
    pub fn new(console: Console<'a>) -> Self {
        let bar = if console.quiet { ProgressBar::hidden() } else { ProgressBar::new(1) };
        if let Ok(style) = ProgressStyle::with_template("simulating [{bar:40}] {percent:>3}%, {eta} left") {
            bar.set_style(style.progress_chars("=> "));
        }
        Self { bar, console, lines_logged: AtomicU64::new(0) }
    }

    /// Prints a line above the bar.
    pub fn say(&self, text: &str) {
        self.bar.suspend(|| self.console.status(text));
    }

    pub fn show(&self, done: u64, total: u64) {
        if let Some(mut heard) = self.console.caller.and_then(|caller| caller.progress.lock().ok()) {
            *heard = (done, total);
        }
        self.bar.set_length(total);
        self.bar.set_position(done);
        let lines_due = self.bar.elapsed().as_secs() / LOG_INTERVAL_S;
        if self.bar.is_hidden() && self.lines_logged.fetch_max(lines_due, Ordering::Relaxed) < lines_due {
            self.console.status(format_args!("simulating: {}%", 100 * done / total.max(1)));
        }
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
