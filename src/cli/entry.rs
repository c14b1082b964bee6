//! The two ways in: as a program, and as a call from one.

use std::ffi::OsString;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock};

use clap::Parser;
use serde_json::{Value, json};
use spatfall_studies::Cluster;

use super::{Arguments, Command, Console, Failure};

/// What a calling program has in place of a terminal and its signals.
#[derive(Default)]
pub struct Caller {
    /// Set this, and the command saves its work and fails.
    pub stop: Arc<AtomicBool>,
    /// The work done, and in all.
    pub progress: Mutex<(u64, u64)>,
    pub(super) answer: OnceLock<Value>,
}

/// Runs a command line, and returns its exit status. `cluster` serves `--scheduler`.
pub fn main(arguments: impl IntoIterator<Item = OsString>, cluster: Option<&dyn Cluster>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => return error.print().map_or(1, |()| error.exit_code() as u8),
    };
    let console = Console { json: arguments.json, quiet: arguments.quiet, caller: None, cluster };
    dispatch(&arguments, console).map_or_else(
        |failure| {
            console.fail(&failure);
            if failure.bad_input { 2 } else { 1 }
        },
        |()| 0,
    )
}

/// Runs a command with nothing printed, and returns what `--json` would print.
///
/// # Errors
/// With the failure's `text`, whether it is `bad_input`, and its `document`.
pub fn call(arguments: &[OsString], cluster: Option<&dyn Cluster>, caller: &Caller) -> Result<Value, Value> {
    let parsed =
        Arguments::try_parse_from([&"spatfall".into()].into_iter().chain(arguments)).map_err(|error| {
            let text = error.to_string();
            Failure::bad_input(
                text.trim_start_matches("error: ").lines().next().unwrap_or_default().to_owned(),
                "",
            )
        });
    let console = Console { json: true, quiet: true, caller: Some(caller), cluster };
    match parsed.and_then(|arguments| dispatch(&arguments, console)) {
        Ok(()) => Ok(caller.answer.get().cloned().unwrap_or_default()),
        Err(Failure { text, document, bad_input }) => {
            Err(json!({ "text": text, "bad_input": bad_input, "document": document }))
        }
    }
}

fn dispatch(arguments: &Arguments, console: Console) -> Result<(), Failure> {
    let execute = || match &arguments.command {
        Command::Run(run) => run.execute(console),
        Command::Site(site) => site.execute(console),
        Command::Sweep(sweep) => sweep.execute(console),
        Command::Drift(drift) => drift.execute(console),
        Command::Calibrate(calibrate) => calibrate.execute(console),
        Command::Evaluate(evaluate) => evaluate.execute(console),
        Command::Assess(assess) => assess.execute(console),
        Command::Reproduce(reproduce) => reproduce.execute(console),
        Command::Serve(serve) => serve.execute(console),
        Command::New(new) => new.execute(console),
        Command::Check(check) => check.execute(console),
        Command::Inspect(inspect) => inspect.execute(console),
        Command::Render(render) => render.execute(console),
    };
    let Some(threads) = arguments.threads else { return execute() };
    // The whole command runs on one of them, so it has the stack of a main thread.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).stack_size(8 << 20).build();
    pool.map_err(|error| {
        Failure::other(format!("cannot start {threads} threads: {error}"), "ask for fewer with --threads")
    })?
    .install(execute)
}
