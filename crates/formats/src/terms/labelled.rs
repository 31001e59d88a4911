//! Pairs of a label and the two subtrees, as in `['+', [a, b]]`.
//!
//! Both brackets are then pairs, perhaps of the very same constructor, and each could be a node.
//! Only their strict alternation from the root down tells them apart.

use super::atoms::{ATOMS, Kind, Kinds};
use super::constructors::Constructor;
use super::roles::MANY;
use super::{Term, Terms};
use crate::parsing::{Error, Memory};

/// What speaks for a list of subtrees at one end of the outer pair, and a label at the other.
#[derive(Clone, Copy, Default)]
pub struct Alternation {
    is_broken: bool,
    lists: usize,
    /// For each side, whether it has had more than an empty subtree.
    has_grown: [bool; 2],
    labels: Kinds,
    ends: Kinds,
}

impl Alternation {
    /// Whether no sample of plain pairs would alternate so.
    pub fn is_sure(self) -> bool {
        !self.is_broken && self.lists >= MANY && self.has_grown == [true; 2]
    }

    pub fn is_likely(self) -> bool {
        let is_long = self.lists > 2 && self.has_grown == [true; 2];
        !self.is_broken
            && self.lists > 0
            && (is_long
                || self.labels & self.ends == 0 && (self.lists > 1 || self.labels & ATOMS != 0))
    }
}

impl Terms {
    /// Checks the text last parsed for alternation, with the list at either end.
    pub(super) fn check_alternation(&mut self, memory: &mut Memory) -> Result<(), Error> {
        for list in 0..2 {
            let mut signs = self.alternations[list];
            if !signs.is_broken {
                signs.is_broken = !self.alternates(list, &mut signs, memory)?;
            }
            self.alternations[list] = signs;
        }
        Ok(())
    }

    fn alternates(
        &mut self,
        list: usize,
        signs: &mut Alternation,
        memory: &mut Memory,
    ) -> Result<bool, Error> {
        let Self { arguments, constructors, stacks, root, .. } = self;
        let own = |term: Term| -> &Constructor { &constructors.all[usize::from(term.constructor)] };
        let pair = |term: Term| {
            let is_pair =
                !term.kind.is_atom() && own(term).places.len() == 2 && own(term).is_tuple();
            is_pair.then(|| [0, 1].map(|at| arguments[term.first as usize + at]))
        };
        let waiting = &mut stacks.unvisited;
        waiting.clear();
        waiting.extend(Some(*root).filter(|root| !root.kind.is_atom()));
        while let Some(mut term) = waiting.pop() {
            while !term.kind.is_atom() && own(term).places.len() == 1 {
                term = arguments[term.first as usize];
            }
            let Some((label, Some(subtrees))) =
                pair(term).map(|both| (both[1 - list], pair(both[list])))
            else {
                return Ok(false);
            };
            if label.kind == Kind::Deep {
                return Ok(false);
            }
            (signs.lists, signs.labels) = (signs.lists + 1, signs.labels | label.kind.bit());
            for (subtree, has_grown) in subtrees.into_iter().zip(&mut signs.has_grown) {
                if subtree.kind.is_atom() {
                    signs.ends |= subtree.kind.bit();
                } else {
                    *has_grown = true;
                    memory.push(waiting, subtree)?;
                }
            }
        }
        Ok(true)
    }
}
