//! The tests of the library as a whole.

mod bad_codes;
mod generators;
mod random_bits;
#[cfg(feature = "proptest")]
mod with_proptest;
mod with_rand;
#[cfg(feature = "serde")]
mod with_serde;
