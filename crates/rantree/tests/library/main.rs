//! The tests of the library as a whole.

mod generators;
mod random_bits;
