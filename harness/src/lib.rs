//! The `rantree` program: commands, experiments, the thesis's study and its report.
//!
//! For trees in a Rust program, depend on the `rantree` crate instead.

mod args;
mod commands;
mod experiments;
mod input;
mod machine;
mod output;
mod published;
mod records;
mod registry;
mod report;
mod run;
mod study;

use std::io;
use std::process::ExitCode;

use commands::{Cli, Outcome};

/// Runs the command line. The status is 0 if all is fine, 1 for a negative verdict, and 2 for bad
/// usage or input.
pub fn run() -> ExitCode {
    match Cli::from_command_line().run() {
        Ok(Outcome::Fine) => ExitCode::SUCCESS,
        Ok(Outcome::Negative) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::tell(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
