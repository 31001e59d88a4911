//! The faulty program in Alonso and Schott's textbook (1995), which the thesis's χ² test exposed.

use rantree_core::tree::Unfolder;
use rantree_core::{About, Generator, Meter, SizeError, Source, Tree};

use crate::table::{self, Record, Table};

/// **Not uniform**: a negative control for uniformity tests.
///
/// Where Rémy's algorithm splices a node in above any record, this one only ever replaces a tip.
/// At n = 3, `(())()` comes out with probability 2/6 and each of the other four trees with 1/6.
#[derive(Clone, Debug)]
pub struct AlonsoSchott {
    n: usize,
    scratch: Unfolder<u32>,
}

/// Exchanges the places of tips `k` and `j`, with the printed program's mistake.
fn exchange(table: &mut Table, k: u32, j: u32) {
    let (k_parent, k_side) = (table.at(k).parent, table.side_of(k));
    let (j_parent, j_side) = (table.at(j).parent, table.side_of(j));
    if k_parent == j_parent && (j_side, k_side) == (0, 1) {
        return;
    }
    table.at(k_parent).children[k_side] = j;
    table.at(j_parent).children[j_side] = k;
    table.at(k).parent = j_parent;
    table.at(j).parent = k_parent;
}

fn sprout(table: &mut Table, tip: u32, children: [u32; 2]) {
    table.at(tip).children = children;
    for child in children {
        *table.at(child) = Record::tip(tip);
    }
}

impl Generator for AlonsoSchott {
    const ABOUT: About = About::new("alonso-schott").not_uniform();
    type Code = Table;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n).map(|()| Self { n, scratch: Unfolder::default() })
    }

    fn bytes(n: usize) -> u64 {
        Table::bytes(n)
    }

    fn generate(&mut self, source: &mut impl Source, table: &mut Table, _: &mut impl Meter) {
        table.start(self.n);
        if self.n > 0 {
            sprout(table, 0, [1, 2]);
        }
        // Records before k are nodes; k to 2k are tips.
        for k in 1..self.n as u32 {
            let j = k + source.below(u64::from(k) + 1) as u32;
            exchange(table, k, j);
            sprout(table, k, [2 * k + 2, 2 * k + 1]);
        }
    }

    fn build(&mut self, table: &Table, tree: &mut Tree, meter: &mut impl Meter) {
        table::build(table, tree, &mut self.scratch, meter);
    }
}
