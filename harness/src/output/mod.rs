//! Where results and messages go.

pub mod costs;
pub mod folder;
pub mod lines;
mod manifest;
pub mod progress;
mod remedies;
mod streams;
pub mod table;
mod temporary;
pub mod trees;

pub use remedies::{flag, worded};
pub use streams::{finish, is_closed_pipe, print, print_message, redirect, stdout};
pub use temporary::TemporaryFile;
