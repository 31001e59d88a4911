//! Where results and messages go.

mod draft;
pub mod folder;
mod ledger;
pub mod lines;
pub mod progress;
mod streams;
pub mod table;
pub mod trees;

pub use streams::{finish, is_closed_pipe, print, redirect, stdout, tell};
