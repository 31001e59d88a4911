//! Drawings.

mod dot;
mod layout;
mod svg;
mod text;

pub use dot::dot;
pub use svg::svg;
pub use text::text;

/// The largest tree that `svg` and `text` draw.
pub const MAX_DRAWN_NODES: usize = 10_000;
