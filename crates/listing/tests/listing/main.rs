//! The tests of the lists.

mod definitions;
mod vectors;
