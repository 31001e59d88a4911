//! What the writers of the formats are built from.

pub mod brackets;
mod buffer;
mod error;
pub mod layout;

pub use buffer::Buffer;
pub use error::{MAX_DRAWN_NODES, MAX_HEAP_HEIGHT, WriteError};
