//! What the options of all commands have in common: `-o`, the list of algorithms, and aliases
//! that people are likely to try.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command, value_parser};
use rantree_lab::Algorithms;

const OUTPUT: &str = "output";

/// These write a folder.
const WITHOUT_OUTPUT: [&str; 2] = ["reproduce", "report"];

/// Completes the program's command line.
pub fn completed(program: Command, algorithms: &Algorithms) -> Command {
    let names =
        format!("{}. The thesis's ARN, MAR, ATK, JOH, KOR and REM work too", algorithms.names());
    program.mut_subcommands(|command| {
        let command = with_aliases(command, &names);
        if WITHOUT_OUTPUT.contains(&command.get_name()) {
            return command;
        }
        let output = Arg::new(OUTPUT).short('o').long(OUTPUT).alias("out").value_name("FILE");
        let help = "Write to this file, which is replaced only when the output is complete";
        command.arg(
            output.value_parser(value_parser!(PathBuf)).global(true).help(help).help_heading(None),
        )
    })
}

/// The file of `-o`, unless that is `-`.
pub fn output(matches: &ArgMatches) -> Option<&PathBuf> {
    matches
        .subcommand()?
        .1
        .try_get_one::<PathBuf>(OUTPUT)
        .ok()?
        .filter(|path| path.as_os_str() != "-")
}

fn with_aliases(command: Command, algorithms: &str) -> Command {
    let has = |long| command.get_arguments().any(|arg| arg.get_long() == Some(long));
    let is_converter = has("from") && has("to");
    let command = command.mut_args(|arg| {
        // Lets `-n -5` be refused as a size, rather than as an unknown option.
        let takes_values = arg.get_action().takes_values();
        let arg = arg.allow_negative_numbers(takes_values);
        match (arg.get_short(), arg.get_long()) {
            (Some('n'), None) => arg.long("nodes").aliases(["size", "sizes"]),
            (Some('a'), _) => {
                let more = arg.get_help().map(|help| format!(". {help}")).unwrap_or_default();
                arg.help(format!("{algorithms}{more}"))
            }
            (_, Some("seed")) => arg.short('s'),
            (_, Some("trees")) => arg.aliases(["count", "number"]),
            (_, Some("from" | "to")) if !is_converter => arg.alias("format"),
            _ => arg,
        }
    });
    let either =
        |_: &str| Err::<String, _>("use --from for the input's format, and --to for the output's");
    let format =
        is_converter.then(|| Arg::new("format").long("format").hide(true).value_parser(either));
    command.args(format).mut_subcommands(|command| with_aliases(command, algorithms))
}
