//! The program's messages, with keyword arguments in the place of its flags.

use std::ffi::CString;
use std::fmt::Display;

use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::prelude::*;
use rantree::formats::Format;
use rantree::uniformity::NullModel;

/// Each flag, and what stands for it in Python. What ends in `=` takes a value.
const KEYWORDS: [(&str, &str); 14] = [
    ("--alpha", "alpha="),
    ("--counts", "counts="),
    ("--details", ".details"),
    ("--for", "seconds="),
    ("--from", "format="),
    ("--labelled", "labelled=True"),
    ("--model", "model="),
    ("--null", "null="),
    ("--seed", "seed"),
    ("--tests", "tests="),
    ("--trees", "count="),
    ("--unordered", "unordered=True"),
    ("--unrooted", "unrooted=True"),
    ("-n", "sizes="),
];

/// `word` as Python would have it after `keyword`, unless it is no value but more of the sentence.
fn value(keyword: &str, word: &str) -> Option<String> {
    let minutes = word.strip_suffix('m').and_then(|number| number.parse::<u32>().ok());
    if word.parse::<i64>().is_ok() {
        Some(word.to_owned())
    } else if keyword == "counts="
        || word.parse::<Format>().is_ok()
        || word.parse::<NullModel>().is_ok()
    {
        Some(format!("{word:?}"))
    } else {
        minutes.map(|minutes| (60 * u64::from(minutes)).to_string())
    }
}

/// The message of `error` and its causes, where `--model yule` becomes `model="yule"`.
pub fn reworded(error: impl Display) -> String {
    let (message, mut text) = (format!("{error:#}"), String::new());
    let mut awaits_value = None;
    for piece in message.split_inclusive(char::is_whitespace) {
        let word = piece.trim_end_matches(|it: char| it.is_whitespace() || ".,;:)".contains(it));
        let keyword = KEYWORDS.iter().find(|(flag, _)| *flag == word).map(|&(_, keyword)| keyword);
        if let Some(value) = awaits_value.and_then(|keyword| value(keyword, word)) {
            text.pop();
            text += &value;
        } else {
            text += keyword.unwrap_or(word);
        }
        let rest = &piece[word.len()..];
        text += rest;
        awaits_value = keyword.filter(|keyword| keyword.ends_with('=') && rest == " ");
    }
    text
}

/// A `ValueError` with the message of `error`.
pub fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(reworded(error))
}

/// What the program prints as notes are warnings here.
pub fn warn(py: Python, notes: impl IntoIterator<Item: Display>) -> PyResult<()> {
    notes.into_iter().try_for_each(|note| {
        let note = CString::new(reworded(note).replace('\0', ""))?;
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &note, 1)
    })
}
