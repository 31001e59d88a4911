//! The tests of trees, measures, ranks and sources.

mod measures;
mod ranks;
mod sources;
mod trees;
