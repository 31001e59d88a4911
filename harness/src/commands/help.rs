//! Help that shows `{n}`, which clap would replace with a line break.

use std::io::Write;

use clap::builder::StyledStr;
use clap::error::ErrorKind;
use clap::{ArgMatches, Command};

const PLACEHOLDER: &str = "{n}";

/// Stands in for the placeholder while clap lays out the help. It is just as wide.
const MASK: &str = "{ñ}";

fn replaced(text: &StyledStr, from: &str, to: &str) -> String {
    text.ansi().to_string().replace(from, to)
}

/// The command with the placeholder masked in its examples and in the help of every option.
fn masked(command: Command) -> Command {
    let mask = |text: &StyledStr| replaced(text, PLACEHOLDER, MASK);
    let command = match command.get_after_help().map(mask) {
        Some(examples) => command.after_help(examples),
        None => command,
    };
    command.mut_subcommands(masked).mut_args(|arg| match arg.get_help().map(mask) {
        Some(help) => arg.help(help),
        None => arg,
    })
}

/// Parses the command line. It exits on bad usage, or after giving help.
pub fn matches(program: Command) -> ArgMatches {
    masked(program).try_get_matches().unwrap_or_else(|error| {
        if error.kind() != ErrorKind::DisplayHelp {
            error.exit();
        }
        let (help, mut out) = (replaced(&error.render(), MASK, PLACEHOLDER), anstream::stdout());
        // A closed pipe ends the program quietly.
        let _ = out.write_all(help.as_bytes()).and_then(|()| out.flush());
        std::process::exit(0)
    })
}
