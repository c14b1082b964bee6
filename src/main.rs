//! The `spatfall` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    spatfall::cli::main(std::env::args_os(), None).into()
}
