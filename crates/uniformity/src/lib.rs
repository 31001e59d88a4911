//! Is a generator uniform?

pub mod chi_square;
pub mod series;
