//! Words, numbers and strings.

use crate::text::{
    Error, is_among, is_null, is_number, is_quote, is_quoted_nil, quote_end, skip, space_at_start,
};

/// What a term looks like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// A usual word for an empty subtree, or empty brackets.
    #[default]
    Empty,
    Number,
    String,
    Operator,
    Word,
    Capitalised,
    /// Data in a wrapper, such as `Leaf(3)`.
    Wrapped,
    /// `...` or `[Object]`.
    Shortened,
    /// `0xc000012345`, `Node@1b6d` or `<Node object at 0x7f>`.
    Address,
    /// A bracket with too many arguments to keep track of.
    Long,
    /// A constructor whose arguments are all atoms, and any other.
    Flat,
    Deep,
}

/// A set of kinds.
pub type Kinds = u16;

pub const TEXT: Kinds = Kind::String.bit() | Kind::Word.bit() | Kind::Capitalised.bit();
pub const ATOMS: Kinds = Kind::Flat.bit() - 1;

impl Kind {
    pub const fn bit(self) -> Kinds {
        1 << self as u8
    }

    pub fn is_in(self, kinds: Kinds) -> bool {
        self.bit() & kinds != 0
    }

    pub fn is_atom(self) -> bool {
        self.is_in(ATOMS)
    }

    #[inline]
    pub fn of(word: &[u8]) -> Self {
        match word {
            b"null" | b"None" | b"Nil" | b"Leaf" | b"Tip" => Self::Empty,
            [b'1'..=b'9', ..] => Self::Number,
            [b'a'..=b'z'] => Self::Word,
            [b'+' | b'-' | b'*' | b'/'] => Self::Operator,
            _ => Self::of_rarer(word),
        }
    }

    fn of_rarer(word: &[u8]) -> Self {
        let inside = unquoted(word);
        let class = java_class(word).filter(|_| inside.len() == word.len());
        let name = class.unwrap_or(inside);
        match word {
            [b'0', b'x', digits @ ..] if digits.len() > 8 => Self::Address,
            b"..." | [0xe2, 0x80, 0xa6] => Self::Shortened,
            _ if is_number(word) => Self::Number,
            b"." | b"_" | b"#f" | b"'" => Self::Empty,

            _ if is_null(name) || is_leaf(name) || is_among(last_part(name), &EMPTY) => Self::Empty,
            [b'<', ..] if word.contains(&b' ') => Self::Address,
            _ if class.is_some() => Self::Address,
            _ if !inside.is_empty() && inside.iter().all(u8::is_ascii_punctuation) => {
                Self::Operator
            }
            _ if inside.len() < word.len() => Self::String,
            _ if last_part(word).first().is_some_and(u8::is_ascii_uppercase) => Self::Capitalised,
            _ => Self::Word,
        }
    }
}

/// Besides the nulls of lists.
const EMPTY: [&str; 6] = ["empty", "emptytree", "nil", "none", "null", "nothing"];

/// Whether `name` is what the end of a branch is usually called, whether or not it holds data.
pub fn is_leaf(name: &[u8]) -> bool {
    let name = unquoted(name);
    matches!(name, [.., b'f' | b'F' | b'p' | b'P']) && is_among(last_part(name), &["leaf", "tip"])
}

/// Whether `word` is a null, a number, a truth value or a string.
pub fn is_constant(word: &[u8]) -> bool {
    is_null(word)
        || is_number(word)
        || word.last().copied().is_some_and(is_quote)
        || is_among(word, &["true", "false", "inf", "-inf"])
}

/// `Node`, of `Node@1b6d`.
fn java_class(word: &[u8]) -> Option<&[u8]> {
    let (class, hash) = word.split_at(word.iter().rposition(|&byte| byte == b'@')?);
    (hash.len() > 4 && hash[1..].iter().all(u8::is_ascii_hexdigit)).then_some(class)
}

/// `Leaf`, of `Tree::Leaf` or `Tree.Leaf`.
fn last_part(name: &[u8]) -> &[u8] {
    name.rsplit(|byte| matches!(byte, b':' | b'.' | b'$' | b'\'')).next().unwrap_or(name)
}

pub fn unquoted(word: &[u8]) -> &[u8] {
    match word {
        [b'"' | b'\'', inside @ .., b'"' | b'\''] => inside,
        _ => word,
    }
}

/// The end of the word or string at `start`. If it `may_be_key`, it ends before `=` or a single `:`.
#[inline(always)]
pub fn word_end(text: &[u8], start: usize, may_be_key: bool) -> Result<usize, Error> {
    let at = skip(text, start, |byte| byte.is_ascii_alphanumeric());
    match text.get(at) {
        Some(b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b' ') => Ok(at),
        Some(b'"') if at == start => string_end(text, at),
        _ => odd_word_end(text, start, at, may_be_key),
    }
}

#[inline]
fn string_end(text: &[u8], start: usize) -> Result<usize, Error> {
    match quote_end(text, start) {
        None => Err(Error::never_closed(text, start)),
        Some(end) if may_be_apostrophes(text, start, end) => Err(Error::new(start, APOSTROPHE)),
        Some(end) => Ok(end),
    }
}

const APOSTROPHE: &str = "this quote may start a string or be part of a word, as in 's; \
    remove the quotes from the words";

/// Whether what looks like a string may rather reach from one word of a term to another, as in
/// `((Ann 's) (dog 's))`.
#[inline]
fn may_be_apostrophes(text: &[u8], start: usize, end: usize) -> bool {
    let inside = &text[start + 1..end - 1];
    let count = |bracket| inside.iter().filter(|&&byte| byte == bracket).count();
    let has_commas =
        || text[..start].trim_ascii_end().last().is_some_and(|last| b",:=".contains(last));
    match text.get(end) {
        Some(b',' | b':' | b';') | None => false,
        Some(next) if next.is_ascii_alphanumeric() => inside.contains(&b' '),
        _ if !inside.contains(&b' ') || has_commas() => false,
        _ => {
            inside.windows(3).any(|three| three == b") (")
                || text[start] == b'\'' && count(b'(') != count(b')')
        }
    }
}

/// Goes on from `at` in a word that may have more than letters and digits.
fn odd_word_end(
    text: &[u8],
    start: usize,
    mut at: usize,
    may_be_key: bool,
) -> Result<usize, Error> {
    while let Some(&byte) = text.get(at) {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' => {}
            b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';' | ..=b' ' => break,
            b'\'' if is_quoted_nil(text, at) => {}
            // Python's strings may have a letter before them, as in `b'…'`.
            b'"' | b'\'' if at == start || at == start + 1 && text[start] == b'b' => {
                return string_end(text, at);
            }
            b':' if text.get(at + 1) == Some(&b':') => at += 1,
            b':' | b'=' if may_be_key && at > start => break,
            b'<' if at == start => at += object_length(&text[at..]).unwrap_or(0),
            0x80.. if space_at_start(&text[at..]) > 0 => break,
            _ => {}
        }
        at += 1;
    }
    Ok(at)
}

/// Where the arguments start after a name that ends at `end`, as in Julia's `Node{Int64}(…)`.
pub fn after_type(text: &[u8], end: usize) -> usize {
    let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || b"{}, ._".contains(byte);
    let after = end + text[end..].iter().take(100).take_while(is_inside).count();
    let count = |brace| text[end..after].iter().filter(|&&byte| byte == brace).count();
    if text[after - 1..].starts_with(b"}(") && count(b'{') == count(b'}') { after } else { end }
}

/// Where the `>` is, if `text` starts like `<Node object at 0x7f>` or `<Colour.RED: 1>`.
fn object_length(text: &[u8]) -> Option<usize> {
    let is_inside = |byte: &&u8| !b"<>()[]{},\n".contains(byte);
    let length = 1 + text[1..].iter().take(200).take_while(is_inside).count();
    let is_word = text.get(1).is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'_');
    (is_word && text.get(length) == Some(&b'>')).then_some(length)
}

/// What the key of an argument says about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A child: the index of its pair of names in [`SIDES`], and 0 for left or 1 for right.
    Side(usize, usize),
    /// A list of children.
    Children,
    /// A node's own value.
    Value,
    /// What tells a node from a leaf, as in `{"type": "leaf"}`.
    Tag,
    /// A whole tree.
    Tree,
    Unknown,
}

/// The usual names of the two children. Only the first pair never means anything else.
pub const SIDES: [[&str; 2]; 10] = [
    ["left", "right"],
    ["l", "r"],
    ["lhs", "rhs"],
    ["lft", "rgt"],
    ["first", "second"],
    ["fst", "snd"],
    ["car", "cdr"],
    ["lo", "hi"],
    ["low", "high"],
    ["lt", "rt"],
];

impl Meaning {
    pub fn of(key: &[u8]) -> Self {
        let letters =
            key.iter().take(32).filter(|byte| byte.is_ascii_alphanumeric() || **byte > 127);
        let key = Vec::from_iter(letters.map(u8::to_ascii_lowercase));
        let endings = ["child", "node", "subtree", "tree", "operand"];
        let stem = endings.iter().find_map(|ending| key.strip_suffix(ending.as_bytes()));
        let stem = stem.unwrap_or(&key);
        if let Some(at) = SIDES.as_flattened().iter().position(|name| name.as_bytes() == stem) {
            Self::Side(at / 2, at % 2)
        } else if is_among(&key, &["children", "args", "arguments", "operands", "kids", "subtrees"])
        {
            Self::Children
        } else if is_among(&key, &VALUES) {
            Self::Value
        } else if is_among(&key, &TAGS) {
            Self::Tag
        } else if is_among(stem, &["", "root", "shape", "term", "expr", "expression"]) {
            Self::Tree
        } else {
            Self::Unknown
        }
    }
}

const VALUES: [&str; 10] = ["value", "val", "v", "key", "data", "item", "label", "name", "id", "x"];
const TAGS: [&str; 9] =
    ["type", "typename", "nodetype", "t", "kind", "tag", "variant", "class", "op"];
