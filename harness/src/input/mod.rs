//! Reading users' files.

pub mod results;
pub mod trees;
