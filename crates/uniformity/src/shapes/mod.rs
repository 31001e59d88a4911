//! The numbering of shapes, and forgetting a root.

pub mod numbering;
pub mod unroot;
pub mod words;
