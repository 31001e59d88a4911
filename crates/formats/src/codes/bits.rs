//! The codes of 2n bits.

use rantree_core::parens::{self, ParensError};
use rantree_core::{NONE, Tree, Unmetered};

use super::error::{CodeError, check_size};

/// A code of 2n bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BitCode {
    /// In preorder, 1 for a node and 0 for an empty subtree, without the last (Zaks 1980).
    Zaks,
    /// The same, breadth first (Lee, Lee and Wong 1986).
    LevelBits,
    /// For each node in preorder, whether it has a left and a right child (Korsh 1993).
    Pairs,
}

impl BitCode {
    /// The tree's code.
    pub fn encode(self, tree: &Tree) -> Vec<bool> {
        let pair = |node| [tree.left(node).is_some(), tree.right(node).is_some()];
        match self {
            Self::Zaks => tree.to_parens(),
            Self::LevelBits => std::iter::once(true)
                .chain(tree.level_order().flat_map(pair))
                .take(2 * tree.len())
                .collect(),
            Self::Pairs => tree.preorder().flat_map(pair).collect(),
        }
    }

    /// The tree of a code, which is checked first.
    pub fn decode(self, bits: &[bool]) -> Result<Tree, CodeError> {
        let mut tree = Tree::new();
        self.decode_into(bits, &mut tree).map(|()| tree)
    }

    pub(crate) fn decode_into(self, bits: &[bool], tree: &mut Tree) -> Result<(), CodeError> {
        check_size(bits.len() / 2)?;
        match self {
            Self::Zaks => {
                check_balanced(bits)?;
                parens::build(bits, tree, &mut Unmetered);
            }
            Self::LevelBits => {
                check_balanced(bits)?;
                build_by_levels(bits, tree);
            }
            Self::Pairs => {
                check_pairs(bits)?;
                rantree_korsh::pairs::build(bits, tree, &mut Unmetered);
            }
        }
        Ok(())
    }
}

fn check_balanced(bits: &[bool]) -> Result<(), CodeError> {
    parens::check(bits).map_err(|error| match error {
        ParensError::ExtraCloser(position) => {
            CodeError::new(position - 1, "a 0 too many: the zeros outnumber the ones here")
        }
        ParensError::Unclosed(missing) => CodeError::new(
            bits.len(),
            format!("the code ends {missing} short of as many zeros as ones"),
        ),
        other => CodeError::new(0, other.to_string()),
    })
}

/// The children of the k-th node, from 0, stand at positions 2k + 1 and 2k + 2.
fn build_by_levels(bits: &[bool], tree: &mut Tree) {
    let mut nodes = 0..;
    let node_at: Vec<u32> =
        bits.iter().map(|&bit| if bit { nodes.next().unwrap_or(NONE) } else { NONE }).collect();
    tree.unfold(0, |position| {
        let node = *node_at.get(position).filter(|&&node| node != NONE)? as usize;
        Some((2 * node + 1, 2 * node + 2))
    });
}

fn check_pairs(bits: &[bool]) -> Result<(), CodeError> {
    let (pairs, odd) = bits.as_chunks();
    let mut pending = usize::from(!bits.is_empty());
    for (node, &[left, right]) in pairs.iter().enumerate() {
        if pending == 0 {
            return Err(CodeError::new(2 * node, "the tree is complete before this node"));
        }
        pending = pending + usize::from(left) + usize::from(right) - 1;
    }
    match (odd, pending) {
        ([], 0) => Ok(()),
        ([], _) => Err(CodeError::new(
            bits.len(),
            format!("the code ends with {pending} of its announced children missing"),
        )),
        _ => Err(CodeError::new(bits.len() - 1, "this bit has no partner: each node takes two")),
    }
}
