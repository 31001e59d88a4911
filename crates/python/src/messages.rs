//! The libraries' messages, with keyword arguments for their remedies.

use std::fmt::Display;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rantree::{Message, Remedy};

/// How `remedy` is typed in Python.
pub fn keyword(remedy: &Remedy) -> String {
    let (keyword, value) = match remedy {
        Remedy::Format(name) => ("format=", name.map(|name| format!("{name:?}"))),
        Remedy::Strict => ("strict=True", None),
        Remedy::Null => ("null=", None),
        Remedy::DropLeaves => ("drop_leaves=True", None),
        Remedy::Counts(column) => ("counts=", column.as_deref().map(name_or_number)),
        Remedy::Model(name) => ("model=", Some(format!("{name:?}"))),
        Remedy::Unordered => ("unordered=True", None),
        Remedy::Unrooted => ("unrooted=True", None),
        Remedy::Labelled => ("labelled=True", None),
        Remedy::Tests => ("tests=", None),
        Remedy::Size(n) => ("sizes=", n.map(|n| n.to_string())),
        Remedy::Trees(trees) => ("count=", trees.map(|trees| trees.to_string())),
        Remedy::Time(time) => ("seconds=", time.map(|time| time.as_secs().to_string())),
        Remedy::Details => (".details", None),
        other => return other.to_string(),
    };
    keyword.to_owned() + &value.unwrap_or_default()
}

fn name_or_number(column: &str) -> String {
    column.parse::<u64>().map_or_else(|_| format!("{column:?}"), |number| number.to_string())
}

/// The text of `message`.
pub fn worded(message: &Message) -> String {
    message.worded(keyword)
}

/// A `ValueError` for an error that names no remedy.
pub fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(format!("{error:#}"))
}

/// A `ValueError` for an error and its causes, which may be [`Message`]s.
pub fn worded_error(error: impl Into<rantree_lab::Error>) -> PyErr {
    PyValueError::new_err(worded(&Message::of_error(&*error.into())))
}
