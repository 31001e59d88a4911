//! The compiled part of the Python package `rantree`. The rest is in `python/rantree`.
//!
//! It holds no algorithm, test or format: it converts arguments, calls the other crates, and keeps
//! the interpreter alive and responsive meanwhile. Whatever takes time or memory in proportion to
//! its input goes through `work` or `memory`.
//!
//! It never calls Python code, such as the user's functions and iterators: the package's Python half
//! does that, and hands over plain values. Before 3.14, CPython ends a daemon thread at exit by
//! unwinding its stack, and a Rust frame on that stack would abort the process.
//!
//! Doc comments on the Python classes and functions become their docstrings.

#![cfg(feature = "extension")]

mod arguments;
mod arrays;
mod audit;
mod distribution;
mod generate;
mod memory;
mod messages;
mod plain;
mod rank;
mod read;
mod sample;
mod shrink;
mod tree;
mod verify;
mod work;
mod worker;
mod write;

#[pyo3::pymodule]
mod _rantree {
    #[pymodule_export]
    use crate::audit::{Audit, Battery};
    #[pymodule_export]
    use crate::distribution::{Histogram, PValues};
    #[pymodule_export]
    use crate::generate::{Trees, change_drawn_seeds, children, random_tree};
    #[pymodule_export]
    use crate::memory::check_memory;
    #[pymodule_export]
    use crate::plain::plain_text;
    #[pymodule_export]
    use crate::rank::{count, rank, unrank};
    #[pymodule_export]
    use crate::read::{Options, Parser, drop_leaves, parse};
    #[pymodule_export]
    use crate::sample::{expressions, ordered_trees};
    #[pymodule_export]
    use crate::shrink::{cut, family_sizes};
    #[pymodule_export]
    use crate::tree::{Tree, from_parens, to_text};
    #[pymodule_export]
    use crate::verify::Verification;

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
