//! A tree as text.

use std::io::{self, Write};
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyString;
use rantree::formats::{Format, Labels, WriteError};
use rantree::{Pcg, Tree};

use crate::arguments;
use crate::memory;
use crate::messages::value_error;
use crate::work::{self, Cost};

const WHAT: &str = "the text of the tree";

/// What is written on the nodes or tips.
pub enum Labelling {
    Default,
    /// The numbers from 1, and the seed for shuffling them.
    Numbers(Labels, u64),
    Names(Vec<String>),
}

impl Labelling {
    /// From the argument `labels`, for a tree of `n` nodes.
    pub fn new(labels: Option<&Bound<PyAny>>, n: usize) -> PyResult<Self> {
        let Some(labels) = labels else { return Ok(Self::Default) };
        if let Ok(kind) = labels.cast::<PyString>() {
            let kind = kind.to_str()?.parse().map_err(value_error)?;
            let is_random = kind == Labels::Shuffled;
            let seed = if is_random { arguments::seed(labels.py(), None)? } else { 0 };
            return Ok(Self::Numbers(kind, seed));
        }
        names(labels, n).map(Self::Names)
    }
}

/// The items of `labels` as strings, for the tips of a tree of `n` nodes.
pub fn names(labels: &Bound<PyAny>, n: usize) -> PyResult<Vec<String>> {
    let mut names = Vec::new();
    for (index, label) in labels.try_iter()?.enumerate() {
        work::pause_now_and_then(labels.py(), 1)?;
        // The iterator may be endless.
        if index > n {
            return Err(value_error(format_args!("too many labels: the tree has {index} tips")));
        }
        let label = label?.str()?;
        let label = label.to_str()?;
        memory::reserve(&mut names, 1, "the labels")?;
        let _claim = memory::claim(label.len() as u64 + 32, "the labels")?;
        names.push(label.to_owned());
    }
    Ok(names)
}

/// A buffer whose growth can fail. It keeps the `MemoryError` inside the I/O error.
struct Text(Vec<u8>);

impl Write for Text {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        memory::reserve(&mut self.0, bytes.len(), WHAT).map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes `tree`, which is at most `height` high, without the last line's end.
pub fn text<'py>(
    py: Python<'py>,
    tree: Arc<Tree>,
    height: u64,
    format: Format,
    labelling: Labelling,
) -> PyResult<Bound<'py, PyString>> {
    format.check_size(tree.len()).map_err(value_error)?;
    let footprint = format.footprint(tree.len(), !matches!(labelling, Labelling::Default));
    // The footprint is that of a random tree, and the writers' stacks grow with the height.
    let cost = Cost { steps: footprint.text / 4, bytes: footprint.scratch + 64 * height };
    let (Text(text), _claim) = work::run(py, cost, WHAT, move || {
        let mut text = Text(Vec::new());
        let written = match labelling {
            Labelling::Default => format.write(&tree, &mut text),
            Labelling::Numbers(labels, seed) => {
                format.write_labelled(&tree, labels, &mut Pcg::new(seed), &mut text)
            }
            Labelling::Names(names) => format.write_with_names(&tree, &names, &mut text),
        };
        match written {
            // For the copy that Python makes.
            Ok(()) => memory::claim(text.0.len() as u64, WHAT).map(|claim| (text, claim)),
            Err(WriteError::Io(error)) => Err(error.into()),
            Err(error) => Err(value_error(error)),
        }
    })?;
    PyString::from_bytes(py, text.strip_suffix(b"\n").unwrap_or(&text))
}
