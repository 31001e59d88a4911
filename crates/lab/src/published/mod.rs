//! The published figures, as printed. They are for comparison only: none of ours comes from them.

mod cells;
mod files;

pub use cells::{PrintedCell, cells, summary_size, table_of};
pub use files::*;
