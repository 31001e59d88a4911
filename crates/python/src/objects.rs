//! Between trees and the user's own objects, without recursion.

use std::sync::Arc;

use pyo3::exceptions::{PyAttributeError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use rantree::parens::ParensError;
use rantree::traverse::Step;
use rantree::{MAX_NODES, Tree};

use crate::memory;
use crate::messages::value_error;
use crate::work::{self, Cost};

type Object<'py> = Bound<'py, PyAny>;

/// Builds a value from the bottom up. `tip` gives the value of each empty subtree in turn.
pub fn fold<'py>(
    tree: Arc<Tree>,
    node: &Object<'py>,
    mut tip: impl FnMut() -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    const WHAT: &str = "folding the tree";
    let py = node.py();
    // The walk is done first, since `node` may use up the memory that it needs.
    let postorder = work::run(py, Cost::linear(tree.len(), 20), WHAT, move || {
        let mut is_node = Vec::with_capacity(2 * tree.len() + 1);
        is_node.extend(tree.walk().filter_map(|step| match step {
            Step::Leave(_) => Some(true),
            Step::Empty => Some(false),
            Step::Enter(_) | Step::Between(_) => None,
        }));
        Ok(is_node)
    })?;
    let mut values: Vec<Object> = Vec::new();
    for is_node in postorder {
        work::pause_now_and_then(py, 1)?;
        let value = if is_node {
            let (right, left) = (values.pop(), values.pop());
            node.call1((left, right))?
        } else {
            tip()?
        };
        memory::push(&mut values, value, WHAT)?;
    }
    Ok(values.pop().expect("even the empty tree has a value"))
}

/// The way from a node to one of its children.
pub enum Child<'py> {
    /// An attribute, or a key of a dict.
    Named(Bound<'py, PyString>),
    Function(Object<'py>),
}

impl<'py> Child<'py> {
    pub fn new(argument: Object<'py>) -> PyResult<Self> {
        match argument.cast::<PyString>() {
            Ok(name) => Ok(Self::Named(name.clone())),
            Err(_) if argument.is_callable() => Ok(Self::Function(argument)),
            Err(_) => Err(PyTypeError::new_err("left and right are attribute names or functions")),
        }
    }

    fn of(&self, node: &Object<'py>) -> PyResult<Object<'py>> {
        let name = match self {
            Self::Function(function) => return function.call1((node,)),
            Self::Named(name) => name,
        };
        let (py, child) = (node.py(), node.cast::<PyDict>().map(|dict| dict.get_item(name)));
        let cause = match child.unwrap_or_else(|_| node.getattr(name).map(Some)) {
            Ok(Some(child)) => return Ok(child),
            Err(error) if !error.is_instance_of::<PyAttributeError>(py) => return Err(error),
            missing => missing.err(),
        };
        let error = PyTypeError::new_err(format!(
            "an object of type {} is no tree node, since it has no {name:?}; name the children \
             with left= and right=, and the empty subtree with empty= if it is not None",
            node.get_type().name()?
        ));
        error.set_cause(py, cause);
        Err(error)
    }
}

/// Whether `value` may name a node, as an index or a key, rather than be one.
fn is_key(value: &Object) -> PyResult<bool> {
    Ok(value.is_instance_of::<PyString>()
        || value.get_type().hasattr(pyo3::intern!(value.py(), "__index__"))?)
}

/// The shape of the objects below `root`. `empty` marks the empty subtree besides `None`: it is a
/// value, a class or a predicate.
pub fn unfold<'py>(
    root: Object<'py>,
    [left, right]: [Child<'py>; 2],
    empty: Option<Object<'py>>,
) -> PyResult<Tree> {
    const WHAT: &str = "the tree of this object";
    let py = root.py();
    // Keys are compared by value. Other objects are not, since their `==` may recurse.
    let nodes_are_keys = !root.is_none() && is_key(&root)?;
    let empty_is_key = empty.as_ref().map_or(Ok(false), is_key)?;
    let is_empty = |subtree: &Object<'py>| match &empty {
        _ if subtree.is_none() => Ok(true),
        None => Ok(false),
        Some(empty) if empty.is_instance_of::<pyo3::types::PyType>() => subtree.is_instance(empty),
        Some(empty) if empty.is_callable() => empty.call1((subtree,))?.is_truthy(),
        Some(empty) if empty_is_key => subtree.eq(empty),
        Some(empty) => Ok(subtree.is(empty)),
    };

    // Brent's method finds a cycle: a path that never ends repeats, so it meets again the ancestor
    // at the last depth that is a power of two. These are the ancestors at depths 1, 2, 4 and so on.
    let mut ancestors: Vec<Object> = Vec::with_capacity(usize::BITS as usize);
    let (mut word, mut waiting) = (Vec::new(), vec![(root, 1_usize)]);
    while let Some((subtree, depth)) = waiting.pop() {
        work::pause_now_and_then(py, 1)?;
        let is_node = !is_empty(&subtree)?;
        memory::push(&mut word, is_node, WHAT)?;
        if !is_node {
            continue;
        }
        if word.len() > 2 * MAX_NODES {
            return Err(value_error(ParensError::TooLong));
        }
        ancestors.truncate(depth.next_power_of_two().ilog2() as usize);
        if let Some(ancestor) = ancestors.last()
            && (subtree.is(ancestor) || nodes_are_keys && subtree.eq(ancestor)?)
        {
            return Err(value_error("this object is no tree, since a node contains itself"));
        }
        let children = [left.of(&subtree)?, right.of(&subtree)?];
        memory::reserve(&mut waiting, 2, WHAT)?;
        waiting.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
        if depth.is_power_of_two() {
            ancestors.push(subtree);
        }
    }
    // The `parens` word leaves out the last empty subtree.
    word.pop();
    let cost = Cost::linear(word.len() / 2, size_of::<rantree::Node>() as u64);
    work::run(py, cost, WHAT, move || Tree::from_parens(&word).map_err(value_error))
}
