//! From a term to its tree.

use rantree_core::{NONE, Node};

use super::atoms::{Kind, Kinds, Meaning, is_leaf, unquoted, word_end};
use super::constructors::{Constructor, Constructors};
use super::labelled::Alternation;
use super::syntax::{Terms, scan};
use super::term::{Findings, MAY_BE_WRAPPERS, Role, Term, Wrapping};
use crate::exact::State;
use crate::terms::roles::decide;
use crate::text::{
    Error, MIXED_ENDS, Memory, Names, ONE_CHILD, STRAY_WORD, WHAT_TO_PRINT, excerpt,
};

const TOO_LATE: &str = "this term shows that those before it have other subtrees than were taken; \
    put it first, or name the subtrees left and right";

/// Reads the terms of one input.
#[derive(Default)]
pub struct TermReader {
    terms: Terms,
    /// With the list of subtrees first, and with it last.
    alternations: [Alternation; 2],
    unvisited: Vec<Term>,
    seen: Seen,
}

/// What the walks from the roots have met.
#[derive(Default)]
struct Seen {
    /// Whether a tree has been read. Before that, a stray word is a title.
    has_tree: bool,
    /// For each side, whether a node has stood there without a wrapper, and with one.
    nodes: [[bool; 2]; 2],
    /// Whether one of the wrappers had data.
    has_data_in_wrapper: bool,
    end: Option<End>,
    /// The spelling of the last null, which needs no further checks.
    null: Option<u32>,
    /// Where in each outer pair the list of subtrees was taken to be, once that is decided.
    list: Option<Option<usize>>,
    /// The first doubt about a reading.
    guess: Option<String>,
}

/// The kinds of empty subtree. A sample has only one: beside it, any other may be a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Null,
    /// `()` or `[]`.
    Brackets,
    /// `Leaf` or `Tip`, alone.
    Leaf,
    Data,
}

impl TermReader {
    /// Forgets what earlier texts have shown.
    pub fn forget(&mut self) {
        (self.terms.constructors, self.alternations, self.seen) = Default::default();
    }

    /// Parses `text`, and learns from it.
    pub fn learn(&mut self, text: &[u8], memory: &mut Memory) -> Result<(), Error> {
        let Self { terms, alternations, unvisited, .. } = self;
        scan(text, terms, memory)?.finish()?;
        (0..2).try_for_each(|list| alternations[list].check(list, terms, unvisited, memory))
    }

    /// Whether the text last parsed is one bracket of atoms, with no name or key: a list too.
    pub fn is_list(&self) -> bool {
        let Terms { root, is_bare, .. } = self.terms;
        root.wrapping == Wrapping::Tagged
            || (root.kind, root.wrapping, is_bare) == (Kind::Flat, Wrapping::None, false)
                && self.terms.own(root).is_tuple()
    }

    /// If the trees so far may have been meant otherwise: how.
    pub fn guess(&self) -> Option<&str> {
        self.seen.guess.as_deref()
    }

    /// Makes `state.tree` the tree of `text`.
    pub fn read(&mut self, text: &[u8], state: &mut State) -> Result<(), Error> {
        let State { tree, memory, names, options, .. } = state;
        self.learn(text, memory)?;
        self.update_roles()?;
        match (self.terms.check_root(text)?, self.seen.has_tree) {
            (true, _) => self.seen.has_tree = true,
            (false, false) => return Err(Error::new(0, STRAY_WORD)),
            (false, true) => {
                let doubt =
                    format!("{} was read as the empty tree, but may be no tree", excerpt(text));
                self.seen.guess.get_or_insert(doubt);
            }
        }
        let list = self.list_in_pairs(text)?;
        let Self { terms, seen, alternations, .. } = self;
        let prose = terms.constructors.findings.prose & list.map_or(!0, |at| alternations[at].ends);
        memory.check(terms.arguments.len() / 2 + 1, 2 * size_of::<Node>() + size_of::<Term>())?;
        let (root, mut failure) = (terms.arguments.len() as u32, None);
        memory.push(&mut terms.arguments, terms.root)?;
        let names = options.tip_names.then_some(names);
        let mut walk = Walk { terms, seen, text, list, prose, names, memory };
        tree.unfold((root, None), |(at, side)| {
            let [left, right] = walk.split(at, side).unwrap_or_else(|error| {
                failure.get_or_insert(error);
                None
            })?;
            failure.is_none().then_some(((left, Some(0)), (right, Some(1))))
        });
        failure.map_or(Ok(()), Err)
    }

    fn update_roles(&mut self) -> Result<(), Error> {
        if std::mem::take(&mut self.terms.constructors.has_news) {
            let decisions;
            let Constructors { all, findings, .. } = &mut self.terms.constructors;
            (decisions, *findings) = decide(all);
            for (own, new) in all.iter_mut().zip(decisions) {
                if own.is_used
                    && own.decision.role != new.role
                    && !matches!(new.role, Role::Refused(_))
                {
                    return Err(Error::new(0, TOO_LATE));
                }
                own.decision = new;
            }
        }
        Ok(())
    }

    /// If each node is a pair of a label and a list of its subtrees: the index of that list.
    fn list_in_pairs(&mut self, text: &[u8]) -> Result<Option<usize>, Error> {
        let sure = self.alternations.iter().position(|signs| signs.is_sure());
        let root = self.terms.root;
        match self.seen.list {
            Some(Some(list)) if sure != Some(list) => return Err(Error::new(0, TOO_LATE)),
            Some(list) => return Ok(list),
            None if root.kind.is_atom() => return Ok(None),
            None => self.seen.list = Some(sure),
        }
        if sure.is_none()
            && self.alternations.iter().any(|signs| signs.is_likely())
            && self.terms.own(root).decision.role.is_node()
        {
            self.seen.guess = Some(MAY_BE_WRAPPERS.replace("{}", &excerpt(text)));
        }
        Ok(sure)
    }
}

struct Walk<'a> {
    terms: &'a mut Terms,
    seen: &'a mut Seen,
    text: &'a [u8],
    /// As [`TermReader::list_in_pairs`] gives it.
    list: Option<usize>,
    /// As in [`Findings`], but without the labels beside such lists.
    prose: Kinds,
    names: Option<&'a mut Names>,
    memory: &'a mut Memory,
}

impl Walk<'_> {
    /// The subtrees of the term on this `side` of its parent, if it is a node. Terms are given by their
    /// index among all arguments, and one that is missing by [`NONE`].
    #[inline]
    fn split(&mut self, at: u32, side: Option<u8>) -> Result<Option<[u32; 2]>, Error> {
        let is_known = |it: &Term| {
            (it.kind, it.wrapping, Some(it.first)) == (Kind::Empty, Wrapping::None, self.seen.null)
        };
        let Some(outer) =
            self.terms.arguments.get(at as usize).copied().filter(|term| !is_known(term))
        else {
            return self.name(None).map(|()| None);
        };
        let (mut term, mut is_wrapped, mut has_data) = (outer, false, false);
        loop {
            is_wrapped |= term.wrapping != Wrapping::None;
            if matches!(term.wrapping, Wrapping::List | Wrapping::Tuple) {
                self.check_list_of_one(term)?;
            }
            if term.kind.is_atom()
                && self.list.is_none()
                && self.terms.is_childless(term, self.text)
            {
                return Ok(Some([NONE; 2]));
            } else if term.kind.is_atom() {
                let end = match term.kind {
                    Kind::Empty if !has_data && (is_wrapped || side.is_none()) => None,
                    Kind::Empty if !has_data => {
                        self.seen.null = Some(term.first);
                        Some(self.kind_of_mark(term))
                    }
                    _ => Some(End::Data),
                };
                return self.end(term, end).map(|()| None);
            }
            let (Terms { constructors, arguments, .. }, seen) = (&mut *self.terms, &mut *self.seen);
            let own = &mut constructors.all[usize::from(term.constructor)];
            let argument = |index: usize| arguments[term.first as usize + index];
            if let Some(list) = self.list.filter(|_| own.places.len() == 2) {
                let first = argument(list).first;
                return Ok(Some([first, first + 1]));
            }
            if !std::mem::replace(&mut own.is_used, true) && seen.guess.is_none() {
                seen.guess =
                    own.decision.doubt.map(|doubt| doubt.replace("{}", &start_of(self.text, term)));
            }
            let sides = match own.decision.role {
                Role::Wrapper(index) => {
                    has_data |= own.places.len() > 1 && !own.has_head();
                    seen.has_data_in_wrapper |= has_data;
                    let is_only_child = own.places[index].meaning == Meaning::Children
                        && argument(index).wrapping == Wrapping::List;
                    if is_only_child {
                        return Err(Error::new(term.at as usize, ONE_CHILD));
                    }
                    (term, is_wrapped) = (argument(index), true);
                    continue;
                }
                Role::Refused(cause) => return Err(Error::new(term.at as usize, cause)),
                Role::Node(sides) => sides,
                Role::NodeOrLeaf(sides) if term.kind == Kind::Deep => sides,
                _ => {
                    let label = argument_with_label(own).map(argument);
                    let label = label.filter(|label| label.kind.is_atom());
                    return self
                        .name(label)
                        .and_then(|()| self.note_end(outer, End::Data))
                        .map(|()| None);
                }
            };
            let children = sides.map(|index| index.map_or(NONE, |index| term.first + index as u32));
            if own.is_keyed
                && let Some(list) = children
                    .iter()
                    .filter_map(|&at| self.terms.arguments.get(at as usize))
                    .find(|child| self.is_list(child))
            {
                return Err(Error::new(list.at as usize, "a list where a node or a null belongs"));
            } else if sides[0].is_some() != sides[1].is_some() {
                self.note_end(term, End::Null)?;
            }
            return side
                .map_or(Ok(()), |side| self.note_node(outer, side.into(), is_wrapped))
                .map(|()| Some(children));
        }
    }

    fn is_list(&self, term: &Term) -> bool {
        term.wrapping == Wrapping::List && term.kind != Kind::Shortened
            || !term.kind.is_atom() && self.terms.own(*term).is_list()
    }

    /// Where a list of two is a node, a list of one is a node with one child.
    #[cold]
    fn check_list_of_one(&self, term: Term) -> Result<(), Error> {
        let closing = if term.wrapping == Wrapping::List { b']' } else { b')' };
        let is_alike = |own: &Constructor| {
            own.decision.role.is_node()
                && own.style.closing == closing
                && (own.name == 0 || closing == b')')
                && !own.is_keyed
                && (own.places.len() == 2 || !term.kind.is_atom())
        };
        match term.kind != Kind::Shortened && self.terms.constructors.all.iter().any(is_alike) {
            true => Err(Error::new(term.at as usize, ONE_CHILD)),
            false => Ok(()),
        }
    }

    /// A wrapper that only some nodes have may be a node with one child.
    #[inline]
    fn note_node(&mut self, term: Term, side: usize, is_wrapped: bool) -> Result<(), Error> {
        let seen = &mut *self.seen;
        seen.nodes[side][usize::from(is_wrapped)] = true;
        let is_mixed = (0..2).all(|way| seen.nodes[0][way] || seen.nodes[1][way]);
        if is_mixed && seen.has_data_in_wrapper {
            return Err(Error::new(term.at as usize, ONE_CHILD));
        } else if seen.nodes[side] == [true; 2] && seen.guess.is_none() {
            let doubt = "only some nodes stand in a wrapper, which was read as the node inside it, \
                but may be a node with one child; if it is, print None for the other child";
            seen.guess = Some(doubt.to_owned());
        }
        Ok(())
    }

    /// The kind of an empty subtree that is written with a usual word for one.
    #[cold]
    fn kind_of_mark(&self, term: Term) -> End {
        let text = &self.text[term.at as usize..];
        let like = match text {
            [b'(' | b'[', ..] | [b'\'', b'(', ..] => return End::Brackets,
            [b'"' | b'\'', ..] => Kind::String.bit(),
            [b'A'..=b'Z' | b':' | b'<', ..] => 0,
            _ => Kind::Word.bit() | Kind::Capitalised.bit(),
        };
        match &text[..word_end(text, 0, false).unwrap_or(0)] {
            word if matches!(unquoted(word), b"nil" | b"null" | b"None" | b"#f" | b"nullptr") => {
                End::Null
            }
            _ if self.prose & like != 0 => End::Data,
            word if is_leaf(word) => End::Leaf,
            _ => End::Null,
        }
    }

    /// Takes an atom as an empty subtree.
    #[inline]
    fn end(&mut self, term: Term, end: Option<End>) -> Result<(), Error> {
        let Findings { is_nested, has_nulls, .. } = self.terms.constructors.findings;
        let cause = match term.kind {
            Kind::Shortened => "the tree was shortened when it was printed".to_owned(),
            // Where nodes show their subtrees and none is a null, other objects are the leaves.
            Kind::Address if has_nulls || !is_nested => {
                format!("an address where a tree belongs; {WHAT_TO_PRINT}")
            }
            Kind::Long => "a long list where a node or a null belongs".to_owned(),
            _ => {
                end.map_or(Ok(()), |end| self.note_end(term, end))?;
                return self.name(Some(term));
            }
        };
        Err(Error::new(term.at as usize, cause))
    }

    #[inline]
    fn note_end(&mut self, term: Term, end: End) -> Result<(), Error> {
        match *self.seen.end.get_or_insert(end) == end {
            true => Ok(()),
            false => Err(Error::new(term.at as usize, MIXED_ENDS)),
        }
    }

    #[inline]
    fn name(&mut self, term: Option<Term>) -> Result<(), Error> {
        let Some(names) = &mut self.names else { return Ok(()) };
        names.push(self.memory)?;
        let Some(term) = term.filter(|term| term.kind != Kind::Empty) else { return Ok(()) };
        let at = term.at as usize;
        names.extend(&self.text[at..word_end(self.text, at, false)?], self.memory)
    }
}

/// The argument of a leaf that names it: its value, or else the last.
fn argument_with_label(own: &Constructor) -> Option<usize> {
    let value = own.places.iter().position(|place| place.meaning == Meaning::Value);
    value.or(own.places.len().checked_sub(1))
}

/// The text of `term` up to its first closing bracket.
#[cold]
fn start_of(text: &[u8], term: Term) -> String {
    let text = &text[term.at as usize..];
    excerpt(&text[..memchr::memchr3(b')', b']', b'}', text).map_or(text.len(), |end| end + 1)])
}
