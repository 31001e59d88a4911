//! Rémy's table of records, and its builder.

use rantree_core::tree::Unfolder;
use rantree_core::{Meter, NONE, Price, Tree, price};

const RECORD: Price = price!(loa 8, sto 2, cmp 3, arr 2, rfun 1, oth 4);
const TIP: Price = price!(loa 1, sto 1);
const INNER_NODE: Price = price!(loa 4, sto 3, ptr 4);

/// A node or a tip. Links are positions in the table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub parent: u32,
    /// Left, then right.
    pub children: [u32; 2],
}

impl Record {
    pub const fn tip(parent: u32) -> Self {
        Self { parent, children: [NONE; 2] }
    }
}

/// A tree as 2n + 1 linked records: its n nodes and its n + 1 empty subtrees.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub(crate) root: u32,
    pub(crate) records: Vec<Record>,
}

impl Table {
    pub(crate) fn bytes(n: usize) -> u64 {
        size_of::<Record>() as u64 * (2 * n as u64 + 1)
    }

    /// Makes room for `n` nodes, and starts from a single tip, record 0.
    pub(crate) fn start(&mut self, n: usize) {
        self.records.resize(2 * n + 1, Record::tip(NONE));
        self.records[0] = Record::tip(NONE);
        self.root = 0;
    }

    #[inline]
    pub(crate) fn at(&mut self, record: u32) -> &mut Record {
        &mut self.records[record as usize]
    }

    /// 0 for a left child, 1 for a right one.
    #[inline]
    pub(crate) fn side_of(&self, child: u32) -> usize {
        let parent = self.records[child as usize].parent;
        usize::from(self.records[parent as usize].children[1] == child)
    }
}

/// Copies a table's nodes into a tree.
pub(crate) fn build(
    table: &Table,
    tree: &mut Tree,
    scratch: &mut Unfolder<u32>,
    meter: &mut impl Meter,
) {
    scratch.unfold(tree, table.root, |record| {
        meter.charge(RECORD);
        let [left, right] = table.records[record as usize].children;
        if left == NONE {
            meter.charge(TIP);
            None
        } else {
            meter.charge(INNER_NODE);
            Some((left, right))
        }
    });
}
