//! Rémy's generator: a tree grown by splicing in one node at a time.
//!
//! Call the empty subtrees *tips*. Each step picks a node or a tip, puts a new node in its place,
//! and hangs it on a random side of that node with a new tip on the other. Every tree with
//! labelled tips has exactly one history, and every shape has equally many labellings.
//!
//! [`AlonsoSchott`] is a textbook version of it that is not uniform.
//!
//! # Cost
//! 2n random numbers, and a [`Table`] of 2n + 1 records of three numbers.
//!
//! # Example
//! ```
//! use rantree_core::{Pcg, Sampler};
//! use rantree_remy::Remy;
//! let mut sampler = Sampler::<Remy>::new(5)?;
//! assert_eq!(sampler.sample(&mut Pcg::new(1)).len(), 5);
//! # Ok::<(), rantree_core::SizeError>(())
//! ```
//!
//! # References
//! Rémy (1985), as programmed by Siltaneva (2000), Tables 8.10 and 8.15.

mod alonso_schott;
mod table;

use rantree_core::tree::Unfolder;
use rantree_core::{About, Generator, Meter, NONE, Price, SizeError, Source, Space, Tree, price};

pub use alonso_schott::AlonsoSchott;
use table::Record;
pub use table::Table;

const DRAWN_IS_ROOT: Price = price!(loa 1, sto 1);
const DRAWN_HAS_PARENT: Price = price!(loa 5, sto 1, cmp 1, arr 2, oth 2);
// These two were recovered from the thesis's tables; see docs/cost-model.md.
const ONCE: Price = price!(loa 7, sto 4, arr 3, oth 3);
const INSERTION: Price = price!(loa 27, sto 13, cmp 2, add 2, mul 2, arr 8, ran 2, oth 8);

/// Rémy's generator. Its codeword is a [`Table`].
#[derive(Clone, Debug)]
pub struct Remy {
    n: usize,
    scratch: Unfolder<u32>,
}

impl Generator for Remy {
    const ABOUT: About = About::new("remy").abbreviated("REM").priced();
    type Code = Table;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n).map(|()| Self { n, scratch: Unfolder::default() })
    }

    fn bytes(n: usize) -> u64 {
        Table::bytes(n)
    }

    fn generate(&mut self, source: &mut impl Source, table: &mut Table, meter: &mut impl Meter) {
        meter.charge(ONCE);
        table.start(self.n);
        meter.fixed_loop(self.n);
        // `node` is also the number of records so far.
        for node in (1..2 * self.n as u32).step_by(2) {
            meter.charge(INSERTION);
            let drawn = source.below(node.into()) as u32;
            let tip_side = source.below(2) as usize;
            let tip = node + 1;
            let parent = table.at(drawn).parent;
            if parent == NONE {
                meter.charge(DRAWN_IS_ROOT);
                table.root = node;
            } else {
                meter.charge(DRAWN_HAS_PARENT);
                let side = table.side_of(drawn);
                table.at(parent).children[side] = node;
            }
            let mut children = [drawn; 2];
            children[tip_side] = tip;
            *table.at(node) = Record { parent, children };
            *table.at(tip) = Record::tip(node);
            table.at(drawn).parent = node;
            meter.number(|| f64::from(tip).log2());
        }
        meter.holds(Space::of_records(&table.records, 3));
    }

    fn build(&mut self, table: &Table, tree: &mut Tree, meter: &mut impl Meter) {
        table::build(table, tree, &mut self.scratch, meter);
    }
}
