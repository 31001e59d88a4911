//! Reading users' files.

pub mod ranks;
pub mod results;
pub mod trees;
