//! The `spatfall` command: parses the arguments, dispatches, and picks an exit status.

mod cli;

use std::process::ExitCode;

use clap::Parser;

use cli::{Arguments, Command, Console, Failure};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let console = Console { json: arguments.json, quiet: arguments.quiet };
    match dispatch(&arguments, console) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console.fail(&failure);
            ExitCode::from(if failure.bad_input { 2 } else { 1 })
        }
    }
}

fn dispatch(arguments: &Arguments, console: Console) -> Result<(), Failure> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(|error| {
            Failure::other(format!("cannot start {threads} threads: {error}"), "ask for fewer with --threads")
        })?;
    }
    match &arguments.command {
        Command::Run(run) => run.execute(console),
        Command::Drift(drift) => drift.execute(console),
        Command::Calibrate(calibrate) => calibrate.execute(console),
        Command::Evaluate(evaluate) => evaluate.execute(console),
        Command::Assess(assess) => assess.execute(console),
        Command::Reproduce(reproduce) => reproduce.execute(console),
        Command::New(new) => new.execute(console),
        Command::Check(check) => check.execute(console),
        Command::Inspect(inspect) => inspect.execute(console),
        Command::Render(render) => render.execute(console),
    }
}
