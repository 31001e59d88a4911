//! Siltaneva's study (2000), run again: chapters 8 and 9 of the thesis.

mod chi_square;
mod comparison;
mod footprints;
mod measured;
mod plan;
mod rankings;
mod scope;
mod summary;
mod tables;
mod timings;

pub use measured::Study;
pub use plan::Plan;
pub use scope::Scope;
