//! The state that the parsers of all formats share.

use rantree_core::{Node, Tree};

use super::edge_rows::Columns;
use super::nesting::Nesting;
use super::plain_newick::PlainNewick;
use super::word::Linker;
use crate::codes::{BitCode, CodeError};
use crate::options::ReadOptions;
use crate::text::{Error, Memory, Names};

/// What a node takes in a tree whose array has just doubled.
pub const NODE_BYTES: usize = 2 * size_of::<Node>();

/// The options, the tree last read, and buffers that are kept from tree to tree.
#[derive(Default)]
pub struct State {
    pub options: ReadOptions,
    pub memory: Memory,
    pub tree: Tree,
    /// Its tips' names, if the options ask for them.
    pub names: Names,
    pub linker: Linker,
    pub nesting: Nesting,
    pub plain: PlainNewick,
    pub bits: Vec<bool>,
    pub numbers: Vec<u32>,
    /// Each node's children, in any numbering.
    pub links: Vec<[u32; 2]>,
    pub edge_columns: Columns,
    /// Whether the empty subtrees of `nested` are nulls or values, once one has shown that.
    pub has_nulls: Option<bool>,
}

impl State {
    pub fn new(options: ReadOptions) -> Self {
        Self { memory: Memory::new(options.memory_limit), options, ..Self::default() }
    }

    /// Makes the tree that `nesting` has read, whose text ends at `end`.
    pub fn finish_nesting(&mut self, end: usize) -> Result<(), Error> {
        match self.linker.link(self.nesting.word(end)?, &mut self.tree, &self.memory)? {
            true => Ok(()),
            false => Err(Error::new(end, "the tree is incomplete")),
        }
    }

    /// Makes the tree of `bits`, if there is memory for it.
    pub fn finish_bits(&mut self, code: BitCode) -> Result<Result<(), CodeError>, Error> {
        let scratch = if code == BitCode::LevelBits { 8 } else { 0 };
        self.memory.check(self.bits.len() / 2, NODE_BYTES + scratch)?;
        Ok(code.decode_into(&self.bits, &mut self.tree))
    }

    /// Makes the tree that `links` hold under `root`.
    pub fn finish_links(&mut self, root: u32) -> Result<(), Error> {
        self.memory.check(self.links.len(), NODE_BYTES)?;
        self.tree.unfold(root, |node| self.links.get(node as usize).map(|&pair| pair.into()));
        Ok(())
    }
}
