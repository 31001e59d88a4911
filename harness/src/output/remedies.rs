//! The flags that stand for the libraries' remedies.

use rantree::{Message, Remedy};

/// The message, with flags for its remedies.
pub fn worded(message: &Message) -> String {
    message.worded(flag)
}

/// How `remedy` is typed on the command line.
pub fn flag(remedy: &Remedy) -> String {
    let (flag, value) = match remedy {
        Remedy::Format(name) => ("--from", name.map(String::from)),
        Remedy::Strict => ("--strict", None),
        Remedy::Null => ("--null", None),
        Remedy::DropLeaves => ("--drop-leaves", None),
        Remedy::Counts(column) => ("--counts", column.as_deref().map(quoted)),
        Remedy::Model(name) => ("--model", Some(name.to_string())),
        Remedy::Unordered => ("--unordered", None),
        Remedy::Unrooted => ("--unrooted", None),
        Remedy::Labelled => ("--labelled", None),
        Remedy::Tests => ("--tests", None),
        Remedy::Exact => ("--exact", None),
        Remedy::Size(n) => ("-n", n.map(|n| n.to_string())),
        Remedy::Trees(trees) => ("--trees", trees.map(|trees| trees.to_string())),
        Remedy::Time(time) => ("--for", time.map(|time| duration(time.as_secs()))),
        Remedy::Seed => ("--seed", None),
        Remedy::Details => ("--details", None),
        other => return other.to_string(),
    };
    value.map_or_else(|| flag.to_owned(), |value| format!("{flag} {value}"))
}

/// As one word of a shell.
fn quoted(text: &str) -> String {
    shlex::try_quote(text).map_or_else(|_| text.to_owned(), String::from)
}

fn duration(seconds: u64) -> String {
    if seconds.is_multiple_of(60) { format!("{}m", seconds / 60) } else { format!("{seconds}s") }
}
