//! Running other programs: generators in any language, and Cachegrind.

pub mod cachegrind;
mod program;
mod running;
mod timing;

pub use program::{Commands, Program, Request, name};
pub use timing::Timed;
