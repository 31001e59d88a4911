//! The compiled part of the Python package `rantree`. The rest is in `python/rantree`.
//!
//! It holds no algorithm, test or format: it converts arguments, calls the other crates, and keeps
//! the interpreter alive and responsive meanwhile. Whatever takes time or memory in proportion to
//! its input goes through `work` or `memory`.
//!
//! Doc comments on the Python classes and functions become their docstrings.

#![cfg(feature = "extension")]

mod arguments;
mod arrays;
mod audit;
mod generate;
mod memory;
mod messages;
mod objects;
mod rank;
mod read;
mod tree;
mod verify;
mod work;
mod write;

#[pyo3::pymodule]
mod _rantree {
    #[pymodule_export]
    use crate::audit::{Battery, audit};
    #[pymodule_export]
    use crate::generate::{Trees, children, random_tree, trees};
    #[pymodule_export]
    use crate::rank::{count, rank, unrank};
    #[pymodule_export]
    use crate::read::{Options, Reader, parse};
    #[pymodule_export]
    use crate::tree::{Tree, from_object};
    #[pymodule_export]
    use crate::verify::{NotReached, TimeIsUp, verify};

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
