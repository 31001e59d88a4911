//! What the parsers of the formats are built from.

mod error;
pub mod links;
pub mod lists;
mod memory;
pub mod names;
pub mod nesting;
mod options;
pub mod plain_newick;
mod state;
pub mod text;
pub mod word;

pub use error::{Cause, Error, ReadError};
pub use memory::Memory;
pub use options::ReadOptions;
pub use state::State;
