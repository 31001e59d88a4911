//! The tests of the library as a whole.

mod bad_codes;
mod generators;
mod random_bits;
mod with_proptest;
mod with_rand;
mod with_serde;
