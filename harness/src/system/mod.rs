//! The computer and the operating system: processor, memory, files and signals.

pub mod allocator;
pub mod cleanup;
pub mod files;
pub mod machine;
