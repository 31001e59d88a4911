//! Making many trees: on all cores, in order, with results that do not depend on the cores.

pub(crate) mod engine;
mod job;
mod memory;
mod progress;
mod relay;
mod runner;
pub(crate) mod streams;
pub(crate) mod workload;

pub use engine::Engine;
pub use job::{Batch, Job, TREE_BYTES};
pub use memory::{Memory, Room};
pub use progress::{Event, Progress};
pub use runner::{BATCH_NODES, MAX_BUFFERED_NODES, Runner, batch_size};
pub use streams::{Draws, Streams};
