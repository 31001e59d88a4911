//! Drawings. Each takes the nodes' labels in preorder, or none.

mod dot;
mod layout;
mod sheet;
mod svg;
mod text;

pub use dot::dot;
pub use sheet::Sheet;
pub use svg::svg;
pub use text::text;

/// The largest tree that `svg` and `text` draw.
pub const MAX_DRAWN_NODES: usize = 10_000;
