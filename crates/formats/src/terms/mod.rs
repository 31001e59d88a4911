//! Terms: what `print`, `show` and `{:?}` give for a tree type.
//!
//! A term is an atom, or a constructor with arguments: in brackets, separated by commas or spaces,
//! named or not. Two subtree arguments make a node, and further arguments are data. A wrapper round
//! one subtree stands for it, and one round data is an empty subtree.
//!
//! `syntax` parses a text into terms, with the `atoms` in them, and keeps in `constructors` what
//! each argument of each constructor has held. From that, `roles` decides which arguments are
//! subtrees, with the corrections of `review` and `labelled`, and `shape` follows those from the root.
//! A reader has a whole sample parsed before it asks for the first shape, since one term may not show all.

mod atoms;
mod constructors;
mod labelled;
mod review;
mod roles;
mod shape;
mod syntax;

pub use atoms::is_constant;
pub use shape::WHAT_TO_PRINT;

use crate::parsing::{Error, Memory};
use atoms::Kind;
use constructors::Constructors;

/// An atom, or a constructor with its arguments.
#[derive(Clone, Copy, Default)]
struct Term {
    /// Its offset in the text.
    at: u32,
    /// Unless it is an atom: where its arguments start in [`Terms::arguments`].
    first: u32,
    constructor: u16,
    kind: Kind,
    wrapping: Wrapping,
}

/// Brackets with one argument and no key make no term of their own.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Wrapping {
    #[default]
    None,
    /// `Some(x)` or `(x)`.
    Plain,
    /// `[x]` and `(x,)`, which may as well be a node with one child.
    List,
    Tuple,
    /// `('leaf', x)`, which among pairs may as well be a node.
    Tagged,
}

/// The terms of the text last parsed, and what all texts so far have shown.
#[derive(Default)]
pub struct Terms {
    root: Term,
    /// Whether the root is a row of words with no brackets round it, as Haskell prints.
    is_bare: bool,
    arguments: Vec<Term>,
    stacks: syntax::Stacks,
    constructors: Constructors,
    /// With the list of subtrees first, and with it last.
    alternations: [labelled::Alternation; 2],
    seen: shape::Seen,
}

impl Terms {
    /// Forgets what earlier texts have shown.
    pub fn forget(&mut self) {
        (self.constructors, self.alternations, self.seen) = Default::default();
    }

    /// Parses `text`, and learns from it.
    pub fn parse(&mut self, text: &[u8], memory: &mut Memory) -> Result<(), Error> {
        syntax::parse(text, self, memory)?;
        self.check_alternation(memory)
    }

    /// Whether the text last parsed is one bracket of atoms, with no name or key: a list too.
    pub fn is_list(&self) -> bool {
        let Term { kind, constructor, wrapping, .. } = self.root;
        wrapping == Wrapping::Tagged
            || kind == Kind::Flat
                && wrapping == Wrapping::None
                && !self.is_bare
                && self.constructors.all[usize::from(constructor)].is_tuple()
    }
}
