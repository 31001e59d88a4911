//! Numbering the trees of one size from 1 to C(n), and back.
//!
//! [`Ranker`] takes any size up to [`MAX_RANK_NODES`], in machine words where C(n) fits and in
//! big integers beyond. [`SmallRanker`] is for tallies, where speed matters most.
//!
//! # Example
//! ```
//! use rantree_core::rank::{Order, Ranker};
//! let tree = "((())(())())()".parse()?;
//! let mut ranker = Ranker::default();
//! assert_eq!(ranker.rank(&tree, Order::Knott)?, 272_u32.into());
//! assert_eq!(ranker.unrank(7, &295_u32.into(), Order::Local)?, tree);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod knott;
mod local;
mod number;
mod small;

use num_bigint::BigUint;

use crate::catalan;
use crate::tree::Tree;
pub use error::RankError;
use knott::Catalans;
use number::Number;
pub use small::SmallRanker;

/// The largest tree that has a rank. The table of Catalan numbers takes n²/8 bytes.
pub const MAX_RANK_NODES: usize = 50_000;

/// About how many bytes a [`Ranker`] needs at size `n`; 0 for a size that it refuses.
pub fn table_bytes(n: usize) -> u64 {
    if n <= MAX_RANK_NODES { (n as u64).pow(2) / 8 + 64 * n as u64 } else { 0 }
}

/// An order of the trees of one size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Order {
    /// Knott's natural order: the smaller left subtree first, then by left subtree, then by right.
    #[default]
    Knott,
    /// `zaks` words ascending.
    Local,
}

/// Ranks and unranks trees of any size. Keep one for many trees: its tables grow as needed.
#[derive(Clone, Debug, Default)]
pub struct Ranker {
    narrow: Catalans<u64>,
    wide: Catalans<u128>,
    big: Catalans<BigUint>,
}

/// Runs `$work` with the narrowest table that holds C(`$n`).
macro_rules! with_table {
    ($ranker:ident, $n:ident, |$table:ident| $work:expr) => {
        if $n <= catalan::MAX_U64 {
            let $table = $ranker.narrow.up_to($n);
            $work
        } else if $n <= catalan::MAX_U128 {
            let $table = $ranker.wide.up_to($n);
            $work
        } else if $n <= MAX_RANK_NODES {
            let $table = $ranker.big.up_to($n);
            $work
        } else {
            Err(RankError::TooLarge { n: $n, limit: MAX_RANK_NODES })
        }
    };
}

impl Ranker {
    /// The rank of `tree`, from 1.
    pub fn rank(&mut self, tree: &Tree, order: Order) -> Result<BigUint, RankError> {
        let n = tree.len();
        with_table!(self, n, |table| Ok(rank(table, tree, order)))
    }

    /// The tree of `n` nodes with this rank.
    pub fn unrank(&mut self, n: usize, rank: &BigUint, order: Order) -> Result<Tree, RankError> {
        with_table!(self, n, |table| unrank(table, n, rank, order))
    }
}

fn rank<N: Number>(table: &Catalans<N>, tree: &Tree, order: Order) -> BigUint {
    let before = match order {
        Order::Knott => table.index_of(tree),
        Order::Local => local::index_of(tree, table.count(tree.len())),
    };
    before.into() + 1_u8
}

fn unrank<N: Number>(
    table: &Catalans<N>,
    n: usize,
    rank: &BigUint,
    order: Order,
) -> Result<Tree, RankError> {
    let count = table.count(n);
    let rank = N::try_from(rank.clone()).ok().filter(|rank| !rank.is_zero() && rank <= count);
    let index = rank.ok_or(RankError::OutOfRange { n })? - N::one();
    Ok(match order {
        Order::Knott => table.tree_at(n, index),
        Order::Local => local::tree_at(n, index, count),
    })
}
