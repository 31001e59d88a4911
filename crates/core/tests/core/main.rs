//! The tests of trees, ranks and sources.

mod ranks;
mod sources;
mod trees;
