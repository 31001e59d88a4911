//! Pairs of a label and the two subtrees, as in `['+', [a, b]]`.
//!
//! Both brackets are then pairs, perhaps of the very same constructor, and each could be a node.
//! Only their strict alternation from the root down tells them apart.

use super::atoms::{ATOMS, Kind, Kinds};
use super::syntax::Terms;
use super::term::{MANY, Term};
use crate::text::{Error, Memory};

/// What speaks for a list of subtrees at one end of the outer pair, and a label at the other.
#[derive(Clone, Copy, Default)]
pub struct Alternation {
    is_broken: bool,
    lists: usize,
    /// For each side, whether it has had more than an empty subtree.
    has_grown: [bool; 2],
    labels: Kinds,
    pub ends: Kinds,
}

impl Alternation {
    /// Whether no sample of plain pairs would alternate so.
    pub fn is_sure(self) -> bool {
        let has_own_labels = self.lists > 3 && self.labels & (self.ends | !ATOMS) == 0;
        !self.is_broken && (self.lists >= MANY || has_own_labels) && self.has_grown == [true; 2]
    }

    pub fn is_likely(self) -> bool {
        let is_long = self.lists > 2 && self.has_grown == [true; 2];
        !self.is_broken
            && self.lists > 0
            && (is_long
                || self.labels & self.ends == 0 && (self.lists > 1 || self.labels & ATOMS != 0))
    }

    /// Checks the text last parsed for alternation, with the list at this end.
    pub fn check(
        &mut self,
        list: usize,
        terms: &Terms,
        waiting: &mut Vec<Term>,
        memory: &mut Memory,
    ) -> Result<(), Error> {
        self.is_broken = self.is_broken || !self.alternates(list, terms, waiting, memory)?;
        Ok(())
    }

    fn alternates(
        &mut self,
        list: usize,
        terms: &Terms,
        waiting: &mut Vec<Term>,
        memory: &mut Memory,
    ) -> Result<bool, Error> {
        let pair = |term: Term| {
            let is_tuple = !term.kind.is_atom() && terms.own(term).is_tuple();
            is_tuple.then(|| <[Term; 2]>::try_from(terms.arguments_of(term)).ok()).flatten()
        };
        waiting.clear();
        waiting.extend(Some(terms.root).filter(|root| !root.kind.is_atom()));
        while let Some(mut term) = waiting.pop() {
            while !term.kind.is_atom()
                && let [only] = terms.arguments_of(term)
            {
                term = *only;
            }
            let Some((label, Some(subtrees))) =
                pair(term).map(|both| (both[1 - list], pair(both[list])))
            else {
                return Ok(false);
            };
            if label.kind == Kind::Deep {
                return Ok(false);
            }
            self.lists += usize::from(terms.constructors.is_new_text);
            self.labels |= label.kind.bit();
            for (subtree, has_grown) in subtrees.into_iter().zip(&mut self.has_grown) {
                if subtree.kind.is_atom() {
                    self.ends |= subtree.kind.bit();
                } else {
                    *has_grown = true;
                    memory.push(waiting, subtree)?;
                }
            }
        }
        Ok(true)
    }
}
