//! Python's arguments as Rust values.

use pyo3::exceptions::PyMemoryError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyInt;
use rantree::MAX_NODES;

use crate::messages::value_error;

/// Any integer, such as NumPy's, as an `int`. Anything else is a `TypeError`.
pub fn integer<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyInt>> {
    static INDEX: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    Ok(INDEX.import(value.py(), "operator", "index")?.call1((value,))?.cast_into()?)
}

/// An integer that is not negative; `None` if it does not fit 64 bits.
fn natural(value: &Bound<PyAny>, name: &str) -> PyResult<Option<u64>> {
    if let Ok(number) = value.extract() {
        return Ok(Some(number));
    }
    if integer(value)?.lt(0)? {
        return Err(value_error(format_args!("{name} cannot be negative")));
    }
    Ok(None)
}

/// An integer from 0 to 2⁶⁴ − 1.
pub fn unsigned(value: &Bound<PyAny>, name: &str) -> PyResult<u64> {
    natural(value, name)?.ok_or_else(|| value_error(format_args!("{name} must be below 2**64")))
}

/// The argument `n`. A tree with more than [`MAX_NODES`] nodes cannot be held in any memory.
pub fn size(value: &Bound<PyAny>) -> PyResult<usize> {
    let n = natural(value, "n")?.filter(|&n| n <= MAX_NODES as u64);
    n.map(|n| n as usize).ok_or_else(|| {
        PyMemoryError::new_err(format!(
            "a tree in memory has at most {MAX_NODES} nodes; choose a smaller size"
        ))
    })
}

/// The argument `skip`.
pub fn skip(value: &Bound<PyAny>) -> PyResult<u64> {
    unsigned(value, "skip")
}

/// The argument `seed`. Without one, a seed is drawn from the module `random`, which users can seed,
/// and which Python seeds anew in a forked process.
pub fn seed(py: Python, value: Option<&Bound<PyAny>>) -> PyResult<u64> {
    static RANDOM: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    if let Some(value) = value {
        return unsigned(value, "seed");
    }
    let random = RANDOM.get_or_try_init(py, || py.import("random").map(Bound::unbind))?;
    random.bind(py).call_method1(intern!(py, "getrandbits"), (64,))?.extract()
}
