//! What the constructors in a sample have had as arguments.

use std::collections::{BTreeMap, BTreeSet};

use super::atoms::{Kind, Kinds, Meaning, TEXT, word_end};
use super::term::{Decision, Findings, Set, Term, Wrapping};
use crate::text::{Error, Memory, fingerprint};

/// Past this many constructors, names are taken for labels and ignored.
const MAX_NAMED: usize = 64;
/// Past this many, a new one is taken for data.
const MAX_CONSTRUCTORS: usize = 1024;
/// So is a bracket with more arguments than this.
pub const MAX_ARGUMENTS: usize = 64;
/// The most first words that are remembered.
const MAX_HEADS: usize = 64;
/// The most texts that count as evidence.
const MAX_TEXTS: usize = 1024;

/// A term while its constructor is still open, with all that the constructor will learn from it.
#[derive(Clone, Copy, Default)]
pub struct Argument {
    pub term: Term,
    pub key: Key,
    /// Of an atom, or of its wrapper's name.
    pub spelling: u32,
    /// The levels of constructors in it, as far as a byte counts.
    pub height: u8,
    /// Its constructor, with those of the terms that it merely wraps; and all that are in it.
    pub was: Set,
    pub holds: Set,
}

/// A key's spelling, which is 0 for none, and its offset.
#[derive(Clone, Copy, Default)]
pub struct Key {
    pub spelling: u32,
    pub at: u32,
}

impl Key {
    pub fn meaning(self, text: &[u8]) -> Result<Meaning, Error> {
        let at = self.at as usize;
        Ok(Meaning::of(if self.spelling == 0 { &[] } else { &text[at..word_end(text, at, true)?] }))
    }
}

/// How a constructor is written, apart from its name and keys.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Style {
    pub closing: u8,
    /// Whether only spaces separate the arguments. Its name may then be the first of them.
    pub is_spaced: bool,
}

/// Whether all words of some kind are the same one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Words {
    #[default]
    None,
    One(u32),
    Several,
}

impl Words {
    #[inline]
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, words) | (words, Self::None) => words,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// One argument of a constructor, over the whole sample.
pub struct Place {
    pub key: u32,
    pub meaning: Meaning,
    pub kinds: Kinds,
    /// The kinds that it has had while the constructor's term was [`Kind::Deep`].
    pub kinds_when_deep: Kinds,
    pub atoms: Words,
    /// Whether it has always been a list in square brackets.
    pub is_list: bool,
    /// Whether it has had three levels of constructors, as data seldom has.
    pub is_high: bool,
    /// The constructors that it has been, and those that were anywhere in it.
    pub was: Set,
    pub holds: Set,
}

impl Place {
    /// Records an `argument` of a term that `is_deep` or not, and returns whether that is news.
    #[inline]
    fn learn(&mut self, argument: &Argument, is_deep: bool, is_list: bool, trees: Set) -> bool {
        let Argument { term: Term { kind, .. }, height, was, holds, .. } = *argument;
        let kinds = [self.kinds, self.kinds_when_deep];
        let flags = [self.is_list, self.is_high];
        self.kinds |= kind.bit();
        self.kinds_when_deep |= if is_deep { kind.bit() } else { 0 };
        self.is_list &= is_list;
        self.is_high |= height > 2;
        let is_news =
            kinds != [self.kinds, self.kinds_when_deep] || flags != [self.is_list, self.is_high];
        if kind.is_atom() {
            let atoms = self.atoms.and(Words::One(argument.spelling));
            return is_news | (std::mem::replace(&mut self.atoms, atoms) != atoms);
        }
        // It is no news which further trees a subtree holds.
        let has_others = self.holds & trees == 0 && (was & !self.was | holds & !self.holds) != 0;
        (self.was, self.holds) = (self.was | was, self.holds | holds);
        is_news | has_others
    }
}

/// A name, or none, with a style and a row of keys.
pub struct Constructor {
    pub name: u32,
    pub has_leaf_name: bool,
    pub style: Style,
    /// A hash of the style, the keys, and whether there is a name.
    pub form: u64,
    pub is_keyed: bool,
    pub bit: Set,
    pub places: Vec<Place>,
    /// The number of its terms in different texts, and of those that are [`Kind::Flat`].
    pub count: usize,
    pub flat_count: usize,
    /// The number of all its terms. Repeated ones may decide only between a reading and a refusal.
    pub total: usize,
    /// The name or else the first word of its flat terms, and of the others.
    pub flat_heads: Words,
    pub deep_heads: Vec<u32>,
    pub decision: Decision,
    /// Whether a tree that has been read depends on the decision.
    pub is_used: bool,
}

impl Constructor {
    /// Whether one of its terms has had more than atoms.
    pub fn is_nested(&self) -> bool {
        !self.deep_heads.is_empty()
    }

    /// Whether it has neither name nor keys.
    pub fn is_tuple(&self) -> bool {
        self.name == 0 && !self.is_keyed
    }

    /// Whether its first argument is rather its name, as in Lisp and Haskell.
    pub fn has_head(&self) -> bool {
        let is_word = |first: &Place| first.kinds & !(TEXT | Kind::Operator.bit()) == 0;
        self.style.is_spaced && self.is_tuple() && is_word(&self.places[0])
    }

    /// Whether it has been an argument of one of `all`.
    pub fn is_inner(&self, all: &[Self]) -> bool {
        all.iter().flat_map(|outer| &outer.places).any(|place| place.was & self.bit != 0)
    }

    pub fn is_list(&self) -> bool {
        self.is_tuple() && self.style.closing == b']'
    }
}

#[derive(Default)]
pub struct Constructors {
    pub all: Vec<Constructor>,
    /// Each one's index, by its form, name and number of arguments.
    indices: BTreeMap<(u64, u32, usize), u16>,
    /// The words that have come first of three or more in brackets, as `Fork` in `(Fork Tip Tip)`.
    pub heads: Vec<u32>,
    /// Whether anything new has been seen since the roles were decided.
    pub has_news: bool,
    /// What was found then.
    pub findings: Findings,
    /// A hash of each different text, and whether the one being parsed is new. Only then do its
    /// terms count, so that repeating a line changes nothing.
    pub texts: BTreeSet<u32>,
    pub is_new_text: bool,
}

pub fn remember(words: &mut Vec<u32>, word: u32) {
    if words.len() < MAX_HEADS && !words.contains(&word) {
        words.push(word);
    }
}

impl Constructors {
    pub fn begin(&mut self, text: &[u8]) {
        // Even a first text with no constructor needs the sample's findings.
        self.has_news |= self.texts.is_empty();
        self.is_new_text = self.texts.len() < MAX_TEXTS && self.texts.insert(fingerprint(text));
    }

    /// The index of the constructor that has this `name` and these arguments; `None` for data that
    /// is not worth one.
    pub fn find(
        &mut self,
        (name, has_leaf_name): (u32, bool),
        style: Style,
        arguments: &[Argument],
        text: &[u8],
        memory: &Memory,
    ) -> Result<Option<u16>, Error> {
        let start =
            u32::from_le_bytes([style.closing, style.is_spaced.into(), (name != 0).into(), 0]);
        let form = arguments.iter().fold(u64::from(start), |hash, argument| {
            (hash.rotate_left(23) ^ u64::from(argument.key.spelling))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let known = |name| self.indices.get(&(form, name, arguments.len())).copied();
        if let Some(index) = known(name) {
            return Ok(Some(index));
        }
        let name = if self.all.len() < MAX_NAMED { name } else { name.min(1) };
        let is_data = self.all.len() == MAX_CONSTRUCTORS || arguments.len() > MAX_ARGUMENTS;
        if known(name).is_some() || is_data {
            return Ok(known(name));
        }
        memory.check(arguments.len(), size_of::<Place>())?;
        let place = |&Argument { key, .. }: &Argument| {
            Ok(Place {
                key: key.spelling,
                meaning: key.meaning(text)?,
                kinds: 0,
                kinds_when_deep: 0,
                atoms: Words::None,
                is_list: true,
                is_high: false,
                was: 0,
                holds: 0,
            })
        };
        let index = self.all.len() as u16;
        self.all.push(Constructor {
            name,
            has_leaf_name,
            style,
            form,
            is_keyed: arguments.is_empty() || arguments.iter().any(|it| it.key.spelling != 0),
            bit: Set::checked_shl(1, index.into()).unwrap_or(0),
            places: arguments.iter().map(place).collect::<Result<_, Error>>()?,
            count: 0,
            flat_count: 0,
            total: 0,
            flat_heads: Words::None,
            deep_heads: Vec::new(),
            decision: Decision::default(),
            is_used: false,
        });
        self.indices.insert((form, name, arguments.len()), index);
        self.has_news = true;
        Ok(Some(index))
    }

    /// Records a term of the constructor at `index`, and returns it as an argument.
    #[inline]
    pub fn learn(&mut self, index: u16, arguments: &[Argument], text: &[u8]) -> Argument {
        let height = arguments.iter().map(|argument| argument.height).max().unwrap_or(0);
        let holds = arguments.iter().fold(0, |all, argument| all | argument.holds);
        for (at, argument) in arguments.iter().enumerate() {
            let Term { kind, constructor, .. } = argument.term;
            let inner = (!kind.is_atom()).then(|| &self.all[usize::from(constructor)]);
            let is_empty_list = kind == Kind::Empty && text[argument.term.at as usize] == b'[';
            let is_list = inner.map_or(is_empty_list, Constructor::is_list)
                || argument.term.wrapping == Wrapping::List;

            let place = &mut self.all[usize::from(index)].places[at];
            self.has_news |= place.learn(argument, height > 0, is_list, self.findings.trees);
        }
        let own = &mut self.all[usize::from(index)];
        let head = match arguments.first() {
            Some(first) if own.is_tuple() && first.term.kind.is_in(TEXT) => first.spelling,
            _ => own.name,
        };
        own.total += 1;
        own.count += usize::from(self.is_new_text);
        if height == 0 {
            own.flat_count += usize::from(self.is_new_text);
            own.flat_heads = own.flat_heads.and(Words::One(head));
        } else {
            remember(&mut own.deep_heads, head);
        }
        let kind = if height == 0 { Kind::Flat } else { Kind::Deep };
        Argument {
            term: Term { kind, constructor: index, ..Term::default() },
            height: height.saturating_add(1),
            was: own.bit | if let [only] = arguments { only.was } else { 0 },
            holds: holds | own.bit,
            ..Argument::default()
        }
    }
}
