//! All binary trees of a size, as [`parens`](rantree_core::parens) words, in five orders.
//!
//! # Example
//! ```
//! use rantree_core::Tree;
//! use rantree_listing::trees::{self, CoolLex};
//!
//! let words = CoolLex::list(3).into_iter().map(|word| Tree::from_parens(&word).unwrap().to_string());
//! assert_eq!(words.collect::<Vec<_>>(), ["((()))", "()(())", "(()())", "()()()", "(())()"]);
//! assert_eq!(trees::count(3), 5_u8.into());
//! ```

mod cool_lex;
mod knott;
mod local;
mod mikawa_semba;
mod nested;
mod packed;
mod ruskey_proskurowski;

pub use cool_lex::CoolLex;
pub use knott::Knott;
pub use local::Local;
pub use mikawa_semba::{MikawaSemba, MikawaSemba5};
pub use packed::{MAX_PACKED_NODES, PackedCoolLex, PackedLocal};
pub use rantree_core::catalan::big as count;

pub use ruskey_proskurowski::RuskeyProskurowski;
