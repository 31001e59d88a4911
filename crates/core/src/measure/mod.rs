//! Shape measures of a tree, and what they come to on average in a random one.

mod expected;
mod shape;

pub use expected::{Expected, ShapeLaw, central_share};
pub use shape::Measures;
