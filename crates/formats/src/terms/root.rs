//! Prose, a table's row and a record of something else all parse as terms. This tells them from trees.

use super::atoms::{ATOMS, Kind, Meaning, TEXT, is_constant, word_end};
use super::constructors::Words;
use super::syntax::Terms;
use super::term::{Findings, MANY, Role, Term, Wrapping};
use crate::text::{Error, ONE_CHILD, STRAY_WORD, WHAT_TO_PRINT, spelling};

impl Terms {
    /// Refuses a root that is no tree, and returns whether it surely is one.
    pub fn check_root(&self, text: &[u8]) -> Result<bool, Error> {
        if self.root.kind.is_atom() {
            return self.check_atom(text);
        }
        let own = self.own(self.root);
        let is_foreign = match own.decision.role {
            Role::Leaf => !own.has_leaf_name,
            Role::Node([None, None]) => own.places.iter().any(|it| it.meaning != Meaning::Value),
            _ => false,
        } && !own.is_inner(&self.constructors.all);
        if is_foreign && own.is_keyed {
            Err(Error::new(0, "a record with neither \"left\" nor \"right\""))
        } else if is_foreign || self.is_bare && !self.is_applied(text) {
            Err(Error::new(0, format!("this is no tree; {WHAT_TO_PRINT}")))
        } else {
            Ok(true)
        }
    }

    /// Whether a root with no brackets is a constructor or an operator with its arguments.
    fn is_applied(&self, text: &[u8]) -> bool {
        let (own, arguments) = (self.own(self.root), self.arguments_of(self.root));
        let word = |term: &Term| {
            let at = term.at as usize;
            &text[at..word_end(text, at, false).unwrap_or(at)]
        };
        let count = |kinds| arguments.iter().filter(|term| term.kind.is_in(kinds)).count();
        let (head, brackets) = (&arguments[0], count(Kind::Flat.bit() | Kind::Deep.bit()));
        let is_like_others = self.constructors.heads.contains(&spelling(word(head)));
        let is_repeated = arguments[1..].windows(2).any(|two| word(&two[0]) == word(&two[1]));
        let ends = count(Kind::Wrapped.bit() | Kind::Empty.bit());
        let is_alone = own.places.len() > 2
            && own.places[0].kinds == Kind::Capitalised.bit()
            && self.constructors.texts.len() == 1;
        let is_infix = own.places[1].kinds == Kind::Operator.bit() && own.is_nested();
        match (own.decision.role, head.kind) {
            _ if word(head).iter().any(u8::is_ascii_digit) => is_infix,
            (Role::Wrapper(_), kind) => kind.is_in(TEXT),
            _ if is_infix || is_like_others => true,
            (_, Kind::Word) => ends == 2 && arguments.len() == 3,
            (_, Kind::Capitalised) => {
                brackets + ends > 1 || is_repeated || is_alone && brackets > 0 && own.count > 1
            }
            _ => false,
        }
    }

    /// Whether `atom` is a node with no children: the nodes' name, alone or round data, or a pair.
    #[inline]
    pub fn is_childless(&self, atom: Term, text: &[u8]) -> bool {
        let Findings { childless_name, are_tags_nodes, .. } = &self.constructors.findings;
        if atom.wrapping == Wrapping::Tagged {
            return *are_tags_nodes;
        }
        let Some(name) = *childless_name else { return false };
        let is_name =
            |at| word_end(text, at, false).is_ok_and(|end| spelling(&text[at..end]) == name);
        let before = text[..atom.at as usize].trim_ascii_end();
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.:".contains(byte);
        is_name(atom.at as usize)
            || atom.wrapping != Wrapping::None
                && before.split_last().is_some_and(|(_, before)| {
                    is_name(before.len() - before.iter().rev().take_while(is_in_name).count())
                })
    }

    /// An atom alone is the empty tree only if it is like the empty subtrees of the other trees.
    fn check_atom(&self, text: &[u8]) -> Result<bool, Error> {
        let Term { kind, wrapping, .. } = self.root;
        if self.is_childless(self.root, text) {
            let is_called = text.last().is_some_and(|last| b")]},".contains(last));
            return is_called.then_some(true).ok_or_else(|| Error::new(0, STRAY_WORD));
        } else if !matches!(wrapping, Wrapping::None | Wrapping::Tagged)
            && !text[0].is_ascii_alphabetic()
        {
            return Err(Error::new(text.len() - 1, ONE_CHILD));
        }
        let (mut ends, mut words, mut nodes, mut total) = (0, Words::None, 0, 0);
        for own in self.constructors.all.iter().filter(|own| own.decision.role.is_node()) {
            (nodes, total) = (nodes + own.count, total + own.total);
            for place in own.decision.role.subtrees().map(|at| &own.places[at]) {
                (ends, words) = (ends | place.kinds & ATOMS, words.and(place.atoms));
            }
        }
        let is_prose = matches!(kind, Kind::Word | Kind::Capitalised)
            && text
                .iter()
                .all(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii() || b".!".contains(byte))
            && !is_constant(text);
        let has_data = ends & !Kind::Empty.bit() != 0;
        let is_like = match kind {
            Kind::Capitalised if is_prose && nodes > 2 && words != Words::Several => {
                words == Words::One(spelling(text))
            }
            _ if is_prose => kind.is_in(ends),
            Kind::Number => kind.is_in(ends),
            Kind::Word | Kind::Capitalised | Kind::Operator | Kind::Wrapped => has_data,
            _ => true,
        };
        // A few terms may not have shown every kind of leaf, and a table's cell loses its quotes.
        let may_be_like =
            total < MANY && has_data || kind == Kind::Word && Kind::String.is_in(ends);
        match is_like || nodes == 0 {
            false if !may_be_like => Err(Error::new(0, STRAY_WORD)),
            is_sure => Ok(is_sure),
        }
    }
}
