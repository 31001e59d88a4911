//! Handing nodes to NumPy without a copy.
//!
//! A [`Node`] is two 32-bit links, and [`NONE`](rantree::NONE) has the bits of −1, so nodes are an
//! array of `int32` as they are. NumPy's array interface takes their address, and keeps the object
//! that gave it alive for as long as the array.

use std::sync::Arc;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyTuple};
use rantree::{NONE, Node, Tree};

const _: () = assert!(size_of::<Node>() == 2 * size_of::<i32>() && NONE.cast_signed() == -1);

const INT32: &str = if cfg!(target_endian = "little") { "<i4" } else { ">i4" };

/// The memory under an array. Rust never changes or moves it.
#[pyclass(frozen, module = "rantree._rantree")]
struct Links {
    _owner: Owner,
    address: usize,
    shape: Py<PyTuple>,
}

#[expect(dead_code, reason = "held for NumPy")]
enum Owner {
    /// Shared with a tree, so the array is read-only.
    Tree(Arc<Tree>),
    /// The array's alone.
    Nodes(Vec<Node>),
}

#[pymethods]
impl Links {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let interface = PyDict::new(py);
        let is_read_only = matches!(self._owner, Owner::Tree(_));
        interface.set_item(intern!(py, "data"), (self.address, is_read_only))?;
        interface.set_item(intern!(py, "shape"), &self.shape)?;
        interface.set_item(intern!(py, "typestr"), intern!(py, INT32))?;
        interface.set_item(intern!(py, "version"), 3)?;
        Ok(interface)
    }
}

impl Links {
    fn into_array(self, py: Python) -> PyResult<Bound<PyAny>> {
        static AS_ARRAY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        AS_ARRAY.import(py, "numpy", "asarray")?.call1((self,))
    }
}

/// A read-only view of a tree's links, of shape (n, 2).
pub fn of_tree(py: Python, tree: Arc<Tree>) -> PyResult<Bound<PyAny>> {
    let shape = PyTuple::new(py, [tree.len(), 2])?.unbind();
    let address = tree.nodes().as_ptr().expose_provenance();
    Links { _owner: Owner::Tree(tree), address, shape }.into_array(py)
}

/// The links of `count` trees of `n` nodes, as a writable array of shape (count, n, 2).
pub fn of_trees(py: Python, mut nodes: Vec<Node>, count: u64, n: u64) -> PyResult<Bound<PyAny>> {
    assert_eq!(count.checked_mul(n), Some(nodes.len() as u64), "the shape must fit the memory");
    let shape = PyTuple::new(py, [count, n, 2])?.unbind();
    let address = nodes.as_mut_ptr().expose_provenance();
    Links { _owner: Owner::Nodes(nodes), address, shape }.into_array(py)
}
