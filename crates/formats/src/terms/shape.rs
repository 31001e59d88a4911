//! From a term to its tree.

use rantree_core::Node;

use super::atoms::{ATOMS, Kind, Meaning, TEXT, is_constant, spelling, word_end};
use super::constructors::{Constructor, Constructors, Words};
use super::roles::{Findings, MANY, MAY_BE_WRAPPERS, Role, decide};
use super::{Term, Terms, Wrapping};
use crate::parsing::names::Names;
use crate::parsing::nesting::ONE_CHILD;
use crate::parsing::text::{STRAY_WORD, excerpt};
use crate::parsing::{Error, Memory, State};

/// The remedy for a text that holds no tree.
pub const WHAT_TO_PRINT: &str = "print each node as (left, right) and an empty subtree as None, \
    as in ((None, None), None)";

const TOO_LATE: &str = "this term shows that those before it have other subtrees than were taken; \
    put it first, or name the subtrees left and right";

/// What the walks from the roots have met.
#[derive(Default)]
pub struct Seen {
    /// Whether a tree has been read. Before that, a stray word is a title.
    has_tree: bool,
    /// For each side, whether a node has stood there without a wrapper, and with one.
    nodes: [[bool; 2]; 2],
    /// Whether one of the wrappers had data.
    has_data_in_wrapper: bool,
    /// Whether an empty subtree has been a null, and whether one has been data in a wrapper.
    ends: [bool; 2],
    /// Where in each outer pair the list of subtrees was taken to be, once that is decided.
    list: Option<Option<usize>>,
    /// The first doubt about a reading.
    guess: Option<String>,
}

impl Terms {
    /// If the trees so far may have been meant otherwise: how.
    pub fn guess(&self) -> Option<&str> {
        self.seen.guess.as_deref()
    }

    /// Makes `state.tree` the tree of `text`, which has just been parsed.
    pub fn shape(text: &[u8], state: &mut State) -> Result<(), Error> {
        let State { terms, tree, memory, names, options, .. } = state;
        terms.update_roles()?;
        terms.check_root(text)?;
        terms.seen.has_tree = true;
        let list = terms.list_in_pairs(text)?;
        let terms_read = terms.arguments.len() / 2 + 1;
        memory.check(terms_read, 2 * size_of::<Node>() + size_of::<Term>())?;
        let (root, mut failure) = (terms.root, None);
        let names = options.tip_names.then_some(names);
        let mut walk = Walk { terms, text, list, names, memory };
        tree.unfold((Some(root), None), |(term, side)| {
            let [left, right] = walk.split(term, side).unwrap_or_else(|error| {
                failure.get_or_insert(error);
                None
            })?;
            failure.is_none().then_some(((left, Some(0)), (right, Some(1))))
        });
        failure.map_or(Ok(()), Err)
    }

    fn update_roles(&mut self) -> Result<(), Error> {
        if std::mem::take(&mut self.constructors.has_news) {
            let decisions;
            let Constructors { all, findings, .. } = &mut self.constructors;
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
        let is_node = |root: Term| {
            self.constructors.all[usize::from(root.constructor)].decision.role.is_node()
        };
        match self.seen.list {
            Some(Some(list)) if sure != Some(list) => return Err(Error::new(0, TOO_LATE)),
            Some(list) => return Ok(list),
            None if self.root.kind.is_atom() => return Ok(None),
            None => self.seen.list = Some(sure),
        }
        if sure.is_none()
            && self.alternations.iter().any(|signs| signs.is_likely())
            && is_node(self.root)
        {
            self.seen.guess = Some(MAY_BE_WRAPPERS.replace("{}", &excerpt(text)));
        }
        Ok(sure)
    }

    /// Whether `atom` is a node with no children: the nodes' name, alone or round data, or a pair.
    #[inline]
    fn is_childless(&self, atom: Term, text: &[u8]) -> bool {
        let Findings { childless_name, tagged, .. } = &self.constructors.findings;
        if atom.wrapping == Wrapping::Tagged {
            return tagged.role.is_node();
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
    fn check_atom(&mut self, text: &[u8]) -> Result<(), Error> {
        let Term { kind, wrapping, .. } = self.root;
        if self.is_childless(self.root, text) {
            let is_called = text.last().is_some_and(|last| b")]},".contains(last));
            return is_called.then_some(()).ok_or_else(|| Error::new(0, STRAY_WORD));
        } else if !matches!(wrapping, Wrapping::None | Wrapping::Tagged)
            && !text[0].is_ascii_alphabetic()
        {
            return Err(Error::new(text.len() - 1, ONE_CHILD));
        }
        let (mut ends, mut words, mut nodes) = (0, Words::None, 0);
        for own in self.constructors.all.iter().filter(|own| own.decision.role.is_node()) {
            nodes += own.count;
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
            Kind::Number if nodes >= MANY => kind.is_in(ends),
            Kind::Word | Kind::Capitalised | Kind::Number | Kind::Operator | Kind::Wrapped => {
                has_data
            }
            _ => true,
        };
        // A few terms may not have shown every kind of leaf, and a table's cell loses its quotes.
        let may_be_like = nodes < MANY && (has_data || !is_prose)
            || kind == Kind::Word && Kind::String.is_in(ends);
        if is_like || nodes == 0 {
            Ok(())
        } else if may_be_like && self.seen.has_tree {
            let doubt =
                || format!("{} was read as the empty tree, but may be no tree", excerpt(text));
            self.seen.guess.get_or_insert_with(doubt);
            Ok(())
        } else {
            Err(Error::new(0, STRAY_WORD))
        }
    }

    /// Refuses prose, a table's row, and a record of something else, which all parse as terms.
    fn check_root(&mut self, text: &[u8]) -> Result<(), Error> {
        let Term { kind, constructor, first, .. } = self.root;
        if kind.is_atom() {
            return self.check_atom(text);
        }
        let all = &self.constructors.all;
        let own = &all[usize::from(constructor)];
        let arguments = &self.arguments[first as usize..][..own.places.len()];
        let word = |term: &Term| {
            let at = term.at as usize;
            &text[at..word_end(text, at, false).unwrap_or(at)]
        };
        let count = |kinds| arguments.iter().filter(|term| term.kind.is_in(kinds)).count();
        let is_term = || {
            let (head, brackets) = (&arguments[0], count(Kind::Flat.bit() | Kind::Deep.bit()));
            let is_like_others = self.constructors.heads.contains(&spelling(word(head)));
            let is_repeated = arguments[1..].windows(2).any(|two| word(&two[0]) == word(&two[1]));
            let ends = count(Kind::Wrapped.bit() | Kind::Empty.bit());
            let is_alone = own.places.len() > 2
                && own.places[0].kinds == Kind::Capitalised.bit()
                && self.constructors.texts == 1;
            let is_infix =
                own.places[1].kinds == Kind::Operator.bit() && own.count > own.flat_count;
            match own.decision.role {
                _ if word(head).iter().any(u8::is_ascii_digit) => is_infix,
                Role::Wrapper(_) => head.kind.is_in(TEXT),
                _ if is_infix
                    || is_like_others
                    || ends == 2 && arguments.len() == 3 && head.kind == Kind::Word =>
                {
                    true
                }
                _ => {
                    head.kind == Kind::Capitalised
                        && (brackets + ends > 1
                            || is_repeated
                            || is_alone && brackets > 0 && own.count > 1)
                }
            }
        };

        let is_foreign = match own.decision.role {
            Role::Leaf => !own.has_leaf_name && !own.is_inner(all),
            Role::Node([None, None]) => {
                own.places.iter().any(|place| place.meaning != Meaning::Value) && !own.is_inner(all)
            }
            _ => false,
        };
        let cause = match own.is_keyed {
            true if is_foreign => "a record with neither \"left\" nor \"right\"".to_owned(),
            _ if is_foreign || self.is_bare && !is_term() => {
                format!("this is no tree; {WHAT_TO_PRINT}")
            }
            _ => return Ok(()),
        };
        Err(Error::new(0, cause))
    }
}

struct Walk<'a> {
    terms: &'a mut Terms,
    text: &'a [u8],
    /// As [`Terms::list_in_pairs`] gives it.
    list: Option<usize>,
    names: Option<&'a mut Names>,
    memory: &'a mut Memory,
}

impl Walk<'_> {
    /// The subtrees of `term` on this `side` of its parent, if it is a node.
    #[inline]
    fn split(
        &mut self,
        term: Option<Term>,
        side: Option<usize>,
    ) -> Result<Option<[Option<Term>; 2]>, Error> {
        let Some(outer) = term else { return self.name(None).map(|()| None) };
        let (mut term, mut is_wrapped) = (outer, false);
        loop {
            is_wrapped |= term.wrapping != Wrapping::None;
            if matches!(term.wrapping, Wrapping::List | Wrapping::Tuple) {
                self.check_list_of_one(term)?;
            }
            if term.kind.is_atom() && self.terms.is_childless(term, self.text) {
                let Terms { constructors, seen, .. } = &mut *self.terms;
                if term.wrapping == Wrapping::Tagged && seen.guess.is_none() {
                    let doubt = constructors.findings.tagged.doubt;
                    seen.guess = doubt.map(|doubt| doubt.replace("{}", "('leaf', 1)"));
                }
                return Ok(Some([None; 2]));
            } else if term.kind.is_atom() {
                return self.end(term, is_wrapped).map(|()| None);
            }
            let Terms { constructors, arguments, seen, .. } = &mut *self.terms;
            let own = &mut constructors.all[usize::from(term.constructor)];
            let argument = |index: usize| arguments[term.first as usize + index];
            if let Some(list) = self.list.filter(|_| own.places.len() == 2) {
                let first = argument(list).first as usize;
                return Ok(Some([first, first + 1].map(|at| Some(arguments[at]))));
            }
            if !std::mem::replace(&mut own.is_used, true) && seen.guess.is_none() {
                seen.guess =
                    own.decision.doubt.map(|doubt| doubt.replace("{}", &start_of(self.text, term)));
            }
            let sides = match own.decision.role {
                Role::Wrapper(index) => {
                    seen.has_data_in_wrapper |= own.places.len() > 1 && !own.has_head();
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
                    return self.name(label).and_then(|()| self.note_end(outer, 1)).map(|()| None);
                }
            };
            let children = sides.map(|index| index.map(argument));
            if own.is_keyed {
                let mut children = children.iter().flatten();
                if let Some(list) = children.find(|child| self.is_list(child)) {
                    return Err(Error::new(
                        list.at as usize,
                        "a list where a node or a null belongs",
                    ));
                }
            }
            return side
                .map_or(Ok(()), |side| self.note_node(outer, side, is_wrapped))
                .map(|()| Some(children));
        }
    }

    fn is_list(&self, term: &Term) -> bool {
        term.wrapping == Wrapping::List && term.kind != Kind::Shortened
            || !term.kind.is_atom()
                && self.terms.constructors.all[usize::from(term.constructor)].is_list()
    }

    /// Where a list of two is a node, a list of one is a node with one child.
    #[cold]
    fn check_list_of_one(&self, term: Term) -> Result<(), Error> {
        let closer = if term.wrapping == Wrapping::List { b']' } else { b')' };
        let is_alike = |own: &Constructor| {
            own.decision.role.is_node()
                && own.style.closer == closer
                && (own.name == 0 || closer == b')')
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
        let seen = &mut self.terms.seen;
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

    /// Takes an atom as an empty subtree.
    #[inline]
    fn end(&mut self, term: Term, is_wrapped: bool) -> Result<(), Error> {
        let at = term.at as usize;
        let Findings { is_nested, has_nulls, .. } = self.terms.constructors.findings;
        match term.kind {
            Kind::Shortened => {
                return Err(Error::new(at, "the tree was shortened when it was printed"));
            }
            // Where nodes show their subtrees and none is a null, other objects are the leaves.
            Kind::Address if has_nulls || !is_nested => {
                return Err(Error::new(
                    at,
                    format!("an address where a tree belongs; {WHAT_TO_PRINT}"),
                ));
            }
            Kind::Long => return Err(Error::new(at, "a long list where a node or a null belongs")),
            Kind::Empty if !is_wrapped => self.note_end(term, 0)?,
            Kind::Wrapped => self.note_end(term, 1)?,
            _ => {}
        }
        self.name(Some(term))
    }

    /// Beside nulls (0), data in a wrapper (1) may be a node with no children.
    #[inline]
    fn note_end(&mut self, term: Term, kind: usize) -> Result<(), Error> {
        let Terms { seen, constructors, .. } = &mut *self.terms;
        if std::mem::replace(&mut seen.ends[kind], true) || seen.ends != [true; 2] {
            return Ok(());
        }
        let remedy = "print a node with no children like the others, with a null for each subtree";
        let has_data = |own: &Constructor| {
            own.decision.role.is_node() && own.places.len() > 2 + usize::from(own.has_head())
        };
        if constructors.all.iter().any(has_data) {
            let cause = "some branches end in a null and some in data, which may be a node or not";
            return Err(Error::new(term.at as usize, format!("{cause}; {remedy}")));
        }
        let doubt =
            "data in a wrapper was read as an empty subtree, but beside nulls it may be a node";
        seen.guess.get_or_insert_with(|| format!("{doubt}; if it is, {remedy}"));
        Ok(())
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
