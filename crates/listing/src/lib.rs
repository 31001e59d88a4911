//! Every object of a family, in order, each made in place from the one before.
//!
//! Each family has a `list` function, which gives a [`List`], and an exact `count`. A list
//! allocates when it is made and never again, however long it is.
//!
//! # Example
//! ```
//! use rantree_listing::Compositions;
//!
//! let mut list = Compositions::list(4, 3);
//! assert_eq!(list.step(), Some(&[1, 1, 1, 1][..]));
//! assert_eq!(list.step(), Some(&[1, 1, 2][..]));
//!
//! // The iterator on top copies each object.
//! assert_eq!(list.into_iter().last(), Some(vec![3, 1]));
//! assert_eq!(Compositions::count(4, 3), 7_u8.into());
//! ```

mod caterpillars;
mod compositions;
pub mod graph;
mod list;
mod spiders;
pub mod trees;

pub use caterpillars::Caterpillars;
pub use compositions::{Compositions, PaddedCompositions};
pub use list::{Family, List, Objects};
pub use spiders::{Scorpions, Spiders};
