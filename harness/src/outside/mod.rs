//! Generators in any language: programs that print trees.

pub mod cachegrind;
mod program;
mod running;
mod timing;

pub use program::{Commands, Program, Request, name};
pub use timing::Timed;
