//! From text to terms, whatever they may mean.
//!
//! Commas, semicolons and keys divide a bracket into *groups*, each of which is one argument. A
//! group of several terms, such as `Leaf 3`, is a term with these as arguments; if it is the whole
//! bracket, it is the bracket's term.

use super::atoms::{Kind, Meaning, TEXT, after_type, is_leaf, unquoted, word_end};
use super::constructors::{
    Argument, Constructor, Constructors, Key, MAX_ARGUMENTS, Style, remember,
};
use super::term::{Term, Wrapping};
use crate::text::{
    AFTER_THE_END, Error, MISSING_COMMA, Memory, closing_of, is_null, is_opening, skip,
    skip_blanks, spelling, unclosed,
};

/// At this depth, the rest of the text is checked for enough closing brackets.
const CHECKED_DEPTH: usize = 1 << 12;

const SPACED: Style = Style { closing: b')', is_spaced: true };

/// An open bracket, or the text as a whole.
#[derive(Clone, Copy, Default)]
pub struct Bracket {
    /// The offsets of its name, and of the bracket after that.
    start: u32,
    opening: u32,
    /// Where its arguments start among the waiting ones, and where its last group does.
    first: u32,
    pub group: u32,
    /// The key of that group.
    pub key: Key,
    /// 0 for the text as a whole.
    closing: u8,
    pub has_groups: bool,
}

/// The terms of the text last parsed, and what all texts so far have shown.
#[derive(Default)]
pub struct Terms {
    pub root: Term,
    /// Whether the root is a row of words with no brackets round it, as Haskell prints.
    pub is_bare: bool,
    pub arguments: Vec<Term>,
    pub constructors: Constructors,
    /// The open brackets, and the arguments in them.
    pub outer: Vec<Bracket>,
    pub waiting: Vec<Argument>,
}

impl Terms {
    /// The constructor of a term that is no atom.
    pub fn own(&self, term: Term) -> &Constructor {
        &self.constructors.all[usize::from(term.constructor)]
    }

    pub fn arguments_of(&self, term: Term) -> &[Term] {
        &self.arguments[term.first as usize..][..self.own(term).places.len()]
    }
}

pub struct Parser<'a> {
    pub text: &'a [u8],
    pub terms: &'a mut Terms,
    memory: &'a mut Memory,
    pub bracket: Bracket,
    has_checked_depth: bool,
}

/// Parses `text`, but for what stands outside all brackets.
pub fn scan<'a>(
    text: &'a [u8],
    terms: &'a mut Terms,
    memory: &'a mut Memory,
) -> Result<Parser<'a>, Error> {
    if u32::try_from(text.len()).is_err() {
        return Err(Error::new(0, "a term may have at most 4 GiB"));
    }
    terms.arguments.clear();
    terms.outer.clear();
    terms.waiting.clear();
    terms.constructors.begin(text);
    let bracket = Bracket::default();
    let mut parser = Parser { text, terms, memory, bracket, has_checked_depth: false };
    // A comma is left over from a list of trees, and Prolog ends a term with a full stop.
    let end = text.iter().rposition(|&byte| byte != b',').map_or(0, |last| last + 1)
        - usize::from(text.ends_with(b")."));
    // Lisp quotes a list.
    let mut at = usize::from(text.starts_with(b"'(") && text.ends_with(b")"));
    while at < end {
        let next = match text[at] {
            b',' | b';' => parser.separator(at)?,
            b')' | b']' | b'}' => parser.close(at)?,
            b'"' if parser.awaits_json_key() => parser.json_key(at)?,
            _ => parser.word(at)?,
        };
        at = if text.get(next).is_some_and(u8::is_ascii_graphic) {
            next
        } else {
            skip_blanks(text, next)
        };
    }
    Ok(parser)
}

impl Parser<'_> {
    pub fn group(&self) -> &[Argument] {
        &self.terms.waiting[self.bracket.group as usize..]
    }

    #[inline(always)]
    fn push(&mut self, argument: Argument) -> Result<(), Error> {
        if self.group().len() > MAX_ARGUMENTS {
            return Ok(());
        }
        self.memory.push(&mut self.terms.waiting, argument)
    }

    #[inline]
    fn separator(&mut self, at: usize) -> Result<usize, Error> {
        if self.bracket.closing == 0 {
            return Err(Error::new(at, AFTER_THE_END));
        }
        self.end_group(at).map(|()| at + 1)
    }

    fn awaits_json_key(&self) -> bool {
        self.bracket.closing == b'}'
            && self.bracket.key.spelling == 0
            && self.bracket.group as usize == self.terms.waiting.len()
    }

    /// Does what [`word`](Self::word) does, but sooner for a key such as `"left":`.
    #[inline(always)]
    fn json_key(&mut self, start: usize) -> Result<usize, Error> {
        let end = skip(self.text, start + 1, |byte| byte >= b'a');
        let ([b'"', b':', ..], true) = (&self.text[end..], end > start + 1) else {
            return self.word(start);
        };
        self.bracket.key = Key { spelling: spelling(&self.text[start + 1..end]), at: start as u32 };
        Ok(end + 2)
    }

    /// Reads a key, an atom, or an opening bracket with any name that it has.
    #[inline(always)]
    fn word(&mut self, start: usize) -> Result<usize, Error> {
        let text = self.text;
        let mut end = word_end(text, start, true)?;
        let may_be_key =
            end > start && !matches!(text.get(end), Some(b',' | b'(' | b')' | b']' | b'}'));
        if may_be_key && let Some(after) = self.key_end(start, end) {
            let is_field = self.bracket.key.spelling != 0 && self.group().len() == 1;
            if self.bracket.closing == 0
                && !is_field
                && self.group().iter().all(|word| word.term.kind.is_atom())
            {
                // A caption may have several words.
                self.terms.waiting.truncate(self.bracket.group as usize);
            } else if !self.group().is_empty() {
                self.end_group(start)?;
            }
            let spelling = spelling(unquoted(&text[start..end]));
            self.bracket.key = Key { spelling, at: start as u32 };
            return Ok(after);
        } else if matches!(text.get(end), Some(b':' | b'=')) {
            end = word_end(text, start, false)?;
        }
        // Newick has a label there, and `1(2)(3)` its children.
        if self.bracket.key.spelling == 0 && matches!(text[..start], [.., b')' | b']' | b'}']) {
            let last = self.group().last().map_or(0, |last| text[last.term.at as usize]);
            let is_named = self.group().last().is_some_and(|it| it.term.wrapping != Wrapping::None);
            if end > start || !is_opening(last) || is_named {
                let cause = if self.bracket.closing == 0 { AFTER_THE_END } else { MISSING_COMMA };
                return Err(Error::new(start, cause));
            }
        }
        if end > start && text.get(end) == Some(&b'{') {
            end = after_type(text, end);
        }
        match text.get(end).copied().and_then(closing_of) {
            Some(closing) => self.open(start, end, closing).map(|()| end + 1),
            None if end == start => Err(Error::unexpected(text, start, "a subtree")),
            None => {
                self.push(atom(Kind::of(&text[start..end]), start, &text[start..end])).map(|()| end)
            }
        }
    }

    /// If the word from `start` to `end` is a key, where its value starts.
    #[inline]
    fn key_end(&self, start: usize, end: usize) -> Option<usize> {
        let (text, Bracket { closing, key, .. }) = (self.text, self.bracket);
        let (word, sign) = (&text[start..end], skip_blanks(text, end));
        let is_side = || matches!(Meaning::of(word), Meaning::Side(..));
        let after = match (word, &text[sign..]) {
            ([], _) | (_, [b'=', b'=', ..] | [b':', b':', ..]) => return None,
            ([b'"', ..], [b':', ..]) if closing == b'}' && self.group().is_empty() => sign + 1,
            (_, [b'=', b'>', ..]) => sign + 2,
            (_, [b'=', ..]) => sign + 1,
            // Elsewhere `a:1` is a name with a branch length, and `a :b` two words.
            (_, [b':', b' ' | b'\n' | b'\r', ..]) => sign + 1,
            (_, [b':', ..]) if sign == end && (closing == b'}' || is_side()) => sign + 1,
            // Lisp's `:left`.
            ([b':', ..], [next, ..])
                if !b",;)]}".contains(next) && (closing == b'}' || is_side()) =>
            {
                end
            }
            _ => return None,
        };
        let is_word =
            matches!(word, [.., b'"' | b'\'']) || !word.iter().all(u8::is_ascii_punctuation);
        let is_in_place = match self.group() {
            [] => key.spelling == 0 || closing == 0,
            _ => !word[0].is_ascii_digit() || closing == 0,
        };
        (is_word && is_in_place).then_some(after)
    }

    #[inline]
    fn open(&mut self, start: usize, opening: usize, closing: u8) -> Result<(), Error> {
        let Terms { outer, waiting, .. } = self.terms;
        if outer.len() == CHECKED_DEPTH && !std::mem::replace(&mut self.has_checked_depth, true) {
            let count = |[a, b, c]: [u8; 3]| {
                [a, b, c]
                    .map(|byte| memchr::memchr_iter(byte, self.text).count())
                    .iter()
                    .sum::<usize>()
            };
            let (opens, closes) = (count(*b"([{"), count(*b")]}"));
            // Some may stand in strings, so only a gross lack counts.
            if closes < CHECKED_DEPTH || closes < opens / 8 {
                return Err(unclosed(self.text.len(), opens - closes.min(opens)));
            }
        }
        self.memory.push(outer, self.bracket)?;
        let (start, opening, first) = (start as u32, opening as u32, waiting.len() as u32);
        self.bracket =
            Bracket { start, opening, first, group: first, closing, ..Bracket::default() };
        Ok(())
    }

    /// Makes one argument of the last group, which ends at `at`.
    #[inline(always)]
    pub fn end_group(&mut self, at: usize) -> Result<(), Error> {
        let Bracket { group, key, .. } = self.bracket;
        match self.group() {
            // C# prints a null as nothing.
            [] if key.spelling != 0
                && self.bracket.closing == b'}'
                && self.text[..at].trim_ascii_end().ends_with(b" =") =>
            {
                self.push(atom(Kind::Empty, at, b""))?
            }
            [] => return Err(Error::unexpected(self.text, at, "a subtree")),
            [_] => {}
            [first, second, ..] => {
                let is_infix = second.term.kind == Kind::Operator;
                if !first.term.kind.is_atom() && !is_infix && key.spelling == 0 {
                    return Err(Error::new(second.term.at as usize, MISSING_COMMA));
                }
                self.combine(group as usize, first.term.at as usize, b"", SPACED)?;
            }
        }
        self.terms.waiting[group as usize].key = key;
        // Of a long list, only enough is kept to show that it is long.
        let group = group.min(self.bracket.first + MAX_ARGUMENTS as u32);
        self.terms.waiting.truncate(group as usize + 1);
        self.bracket =
            Bracket { group: group + 1, key: Key::default(), has_groups: true, ..self.bracket };
        Ok(())
    }

    #[inline]
    fn close(&mut self, at: usize) -> Result<usize, Error> {
        let (text, Bracket { closing, key, has_groups, .. }) = (self.text, self.bracket);
        if closing == 0 {
            return Err(Error::new(at, "an unmatched closing bracket"));
        } else if text[at] != closing {
            return Err(Error::unexpected(text, at, &char::from(closing).to_string()));
        } else if key.spelling != 0 || has_groups && !self.group().is_empty() {
            self.end_group(at)?;
        }
        let Bracket { start, opening, first, has_groups, .. } = self.bracket;
        let (mut start, mut first) = (start as usize, first as usize);
        let mut name = &text[start..opening as usize];
        self.bracket = self.terms.outer.pop().expect("a bracket is open");

        // A name may stand apart, as in `Node (l, r)` and `Node { … }`, but JSON has none.
        let waiting = &mut self.terms.waiting;
        if name.is_empty()
            && first == self.bracket.group as usize + 1
            && !waiting
                .get(first)
                .is_some_and(|it| it.key.spelling != 0 && text[it.key.at as usize] == b'"')
            && (has_groups || closing == b'}' && first == waiting.len())
            && let Argument { term: before, .. } = waiting[first - 1]
            && before.kind.is_in(Kind::Word.bit() | Kind::Capitalised.bit() | Kind::Empty.bit())
            && before.wrapping == Wrapping::None
            && text.get(skip_blanks(text, at + 1)).is_none_or(|next| b",;)]}".contains(next))
            && let word = &text[before.at as usize..word_end(text, before.at as usize, false)?]
            && word.first().is_some_and(u8::is_ascii_alphabetic)
            && !is_null(word)
            // `run1 (l, r)` is a row.
            && !(self.bracket.closing == 0 && word.iter().any(u8::is_ascii_digit))
        {
            (start, first, name) = (before.at as usize, first - 1, word);
            waiting.remove(first);
        }
        match &mut waiting[first..] {
            [] if closing != b'}' || !name.is_empty() && Kind::of(name) == Kind::Empty => {
                let kind = if name.is_empty() { Kind::Empty } else { Kind::of(name) };
                self.push(atom(kind, start, name))?;
            }
            [only] if only.key.spelling == 0 => {
                wrap(only, name, closing, text[at - 1] == b',', text)
            }
            arguments => {
                if !has_groups && arguments.len() > 2 && arguments[0].term.kind.is_in(TEXT) {
                    remember(&mut self.terms.constructors.heads, arguments[0].spelling);
                }
                let is_spaced = !has_groups && !arguments.is_empty();
                self.combine(first, start, name, Style { closing, is_spaced })?;
            }
        }
        Ok(at + 1)
    }

    /// Replaces the waiting arguments from `first` on by their term, whose text starts at `start`.
    #[inline]
    pub fn combine(
        &mut self,
        first: usize,
        start: usize,
        name: &[u8],
        style: Style,
    ) -> Result<(), Error> {
        let Terms { waiting, arguments: all, constructors, .. } = self.terms;
        let (text, arguments) = (self.text, &waiting[first..]);
        let has_leaf_name = !name.is_empty() && is_leaf(name);
        let term =
            if let Some(mut leaf) = leaf_with_data(name, has_leaf_name, style, arguments, text)? {
                if name.is_empty() && arguments.len() == 2 && !style.is_spaced {
                    leaf.term.wrapping = Wrapping::Tagged;
                }
                leaf
            } else if let Some(index) = constructors.find(
                (spelling(name), has_leaf_name),
                style,
                arguments,
                text,
                self.memory,
            )? {
                let mut term = constructors.learn(index, arguments, text);
                (term.term.at, term.term.first) = (start as u32, all.len() as u32);
                self.memory.reserve(all, arguments.len())?;
                all.extend(arguments.iter().map(|argument| argument.term));
                term
            } else {
                atom(Kind::Long, start, b"")
            };
        waiting.truncate(first);
        self.push(term)
    }
}

#[inline]
fn atom(kind: Kind, at: usize, word: &[u8]) -> Argument {
    let spelling = spelling(word);
    let term = Term { at: at as u32, first: spelling, kind, ..Term::default() };
    Argument { term, spelling, ..Argument::default() }
}

/// Puts `inner` in a bracket of its own.
fn wrap(inner: &mut Argument, name: &[u8], closing: u8, ends_with_comma: bool, text: &[u8]) {
    let Term { at, kind, wrapping, .. } = inner.term;
    let own = match closing {
        b']' if name.is_empty() => Wrapping::List,
        b')' if ends_with_comma => Wrapping::Tuple,
        _ => Wrapping::Plain,
    };
    if matches!(wrapping, Wrapping::None | Wrapping::Plain) {
        inner.term.wrapping = own;
    }
    let is_letter = |at: u32| text.get(at as usize).is_some_and(u8::is_ascii_alphabetic);
    inner.term.kind = match kind {
        _ if is_leaf(name) => Kind::Wrapped,
        // Node.js prints `[Object]` or `[TreeNode]` for what lies deeper than it shows.
        Kind::Capitalised if own == Wrapping::List && is_letter(at + 1) => Kind::Shortened,
        // Haskell's `(-1)`.
        Kind::Number if name.is_empty() && text[at as usize] == b'-' => Kind::Number,
        Kind::Number | Kind::Operator => Kind::Wrapped,
        _ if kind.is_in(TEXT) => Kind::Wrapped,
        _ => kind,
    };
    if inner.term.kind == Kind::Wrapped {
        *inner = Argument { term: inner.term, spelling: spelling(name), ..Argument::default() };
    }
}

/// The atom for `Leaf(1, 2)`, `(Leaf 3)` or `('leaf', 3)`, which only their name tells from a node.
#[inline]
fn leaf_with_data(
    name: &[u8],
    has_leaf_name: bool,
    style: Style,
    arguments: &[Argument],
    text: &[u8],
) -> Result<Option<Argument>, Error> {
    let [first, rest @ ..] = arguments else { return Ok(None) };
    // `(Leaf, Nil)` is a pair of subtrees, unlike Haskell's `(Leaf Nil)`.
    let is_pair = || {
        let is_name = text[first.term.at as usize].is_ascii_uppercase();
        !style.is_spaced && is_name && matches!(rest, [other] if other.term.kind == Kind::Empty)
    };
    let (name, data) = if first.key.spelling != 0 {
        return Ok(None);
    } else if has_leaf_name {
        (name, first)
    } else if name.is_empty()
        && first.term.kind == Kind::Empty
        && rest
            .iter()
            .filter(|other| matches!(other.term.kind, Kind::Empty | Kind::Wrapped))
            .count()
            < 2
        && rest.iter().all(|other| other.term.kind.is_atom() && other.spelling != first.spelling)
        && arguments.iter().all(|any| any.term.wrapping != Wrapping::Tagged)
        && !is_pair()
    {
        let at = first.term.at as usize;
        (&text[at..word_end(text, at, false)?], rest.first().unwrap_or(first))
    } else {
        return Ok(None);
    };
    Ok(is_leaf(name).then(|| atom(Kind::Wrapped, data.term.at as usize, name)))
}
