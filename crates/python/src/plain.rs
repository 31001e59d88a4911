//! A fast path for printing the commonest objects. `printed` in `_objects.py` prints any.

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList, PyString, PyTuple};

use crate::memory;

/// The longest text. This bounds the time for which the GIL is held, also for a list inside itself.
const MAX_BYTES: usize = 1 << 20;

const WHAT: &str = "the tree of this object";

enum Piece<'py> {
    Item(Bound<'py, PyAny>),
    Mark(&'static str),
}

/// Return the line that Python prints for nested tuples and lists of None, numbers and strings.
///
/// If it is long, or there is any other object, return None. A subclass may run Python code.
#[pyfunction]
pub fn plain_text<'py>(root: Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyString>>> {
    let (py, mut text, mut waiting) = (root.py(), Vec::new(), vec![Piece::Item(root)]);
    while let Some(piece) = waiting.pop() {
        let atom;
        let next = match piece {
            Piece::Mark(mark) => mark,
            Piece::Item(item) if item.is_none() => "None",
            Piece::Item(item) if is_atom(&item) => {
                atom = item.repr()?;
                atom.to_str()?
            }
            Piece::Item(item) => {
                if let Ok(tuple) = item.cast_exact::<PyTuple>() {
                    defer(tuple.iter(), if tuple.len() == 1 { ",)" } else { ")" }, &mut waiting)?;
                    "("
                } else if let Ok(list) = item.cast_exact::<PyList>() {
                    defer(list.iter(), "]", &mut waiting)?;
                    "["
                } else {
                    return Ok(None);
                }
            }
        };
        if text.len() + next.len() + waiting.len() > MAX_BYTES {
            return Ok(None);
        }
        memory::reserve(&mut text, next.len(), WHAT)?;
        text.extend_from_slice(next.as_bytes());
    }
    PyString::from_bytes(py, &text).map(Some)
}

fn is_atom(item: &Bound<PyAny>) -> bool {
    item.is_exact_instance_of::<PyString>()
        || item.is_exact_instance_of::<PyInt>()
        || item.is_exact_instance_of::<PyFloat>()
        || item.is_exact_instance_of::<PyBool>()
}

/// Puts a container's `items` on the stack, with commas between them and its `closing` bracket last.
fn defer<'py>(
    items: impl DoubleEndedIterator<Item = Bound<'py, PyAny>> + ExactSizeIterator,
    closing: &'static str,
    waiting: &mut Vec<Piece<'py>>,
) -> PyResult<()> {
    // So many are past the limit in any case.
    let items = items.take(MAX_BYTES);
    memory::reserve(waiting, 2 * items.len() + 1, WHAT)?;
    waiting.push(Piece::Mark(closing));
    for (at, item) in items.enumerate().rev() {
        waiting.push(Piece::Item(item));
        waiting.extend((at > 0).then_some(Piece::Mark(", ")));
    }
    Ok(())
}
