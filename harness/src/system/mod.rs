//! The computer and the operating system: processor, memory and signals.

pub mod allocator;
pub mod cleanup;
pub mod machine;
