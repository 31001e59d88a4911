//! Newick. Branch lengths, comments and inner labels are checked and skipped.

use std::collections::HashMap;
use std::io::Write;

use rantree_core::{Remedy, Tree};

use super::description::{Description, named};
use super::plain_newick::MAX_PLAIN_BYTES;
use super::state::State;
use crate::printing::brackets::{brackets, term};
use crate::printing::{Buffer, WriteError, newick_name};
use crate::text::{
    AFTER_THE_END, Error, Input, MISSING_COMMA, Memory, comment_end, is_among, is_line_end, skip,
    skip_spaces, space_at_start,
};

pub const NEWICK: Description = Description {
    aliases: &["nwk"],
    parse: Some(parse),
    write: Some(write),
    has_labels: true,
    bytes_per_node: |scale| (8, scale.number + 4),
    ..named("newick", "a phylogeny whose tips are the empty subtrees: ((t1,t2),t3);")
};

const UNROOTED: &str = "a node with three children at the root: this is an unrooted tree, \
    which only a test of uniformity reads, with ";

const NETWORK: &str = "this is Extended Newick: a node with a tag such as #H1 has two parents, \
    which makes a network and not a tree";

/// The bytes that end a label or a branch length, and `#`, which calls for a second look.
static ENDS_WORD: [bool; 256] = {
    let (mut table, mut marks) = ([false; 256], b"(),:;[]# \t\n\r\x0c".as_slice());
    while let [mark, rest @ ..] = marks {
        (table[*mark as usize], marks) = (true, rest);
    }
    table
};

/// The last thing read after a subtree's brackets, or in place of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Trailer {
    #[default]
    Nothing,
    Label,
    Colon,
    Length,
}

/// How far a tree has been read.
pub enum Parsed {
    /// It is complete, and its semicolon ends at this offset.
    Whole(usize),
    /// It continues past the text, of which this many bytes are no longer needed.
    Part(usize),
}

/// One tree being read, from as many pieces of text as it takes.
#[derive(Clone, Debug, Default)]
pub struct Newick {
    trailer: Trailer,
    /// Whether the last subtree is a tip.
    is_tip: bool,
    /// The bytes at the next piece's start that have been read already.
    done: usize,
    /// Where the root's third child starts. Whether the tree is unrooted or simply not binary
    /// shows only at its end, so the text is kept from here on if that will be an error.
    third_child: Option<usize>,
    /// For each tag such as `#H1` or `#1`: the name before it, and whether a tip had it.
    tags: Option<Box<Tags>>,
}

type Tags = HashMap<Vec<u8>, (Vec<u8>, bool)>;

/// Reads a text that is one tree. A cell of a table may have lost the semicolon to its neighbour.
pub fn parse(text: &[u8], state: &mut State) -> Result<(), Error> {
    let input = Input::whole(text);
    match Newick::begin(state).read(input, 0, text.starts_with(b"("), state)? {
        Parsed::Whole(end) if end == text.len() => Ok(()),
        Parsed::Whole(end) | Parsed::Part(end) => {
            Err(Error::new(skip_spaces(text, end), AFTER_THE_END))
        }
    }
}

/// Reads the tree at `at` by the fast path, if that accepts it, and returns where it ends.
#[inline(always)]
pub fn plain(text: &[u8], at: usize, state: &mut State) -> Result<Option<usize>, Error> {
    if state.options.tip_names {
        return Ok(None);
    }
    let mut start = skip_spaces(text, at);
    if text.get(start) == Some(&b'[') {
        start = comment_end(text, start).map_or(start, |end| skip_spaces(text, end));
    }
    let near = &text[start..text.len().min(start + MAX_PLAIN_BYTES)];
    let Some(length) = memchr::memchr(b';', near) else { return Ok(None) };
    let Some(word) = state.plain.word(&near[..length]) else { return Ok(None) };
    Ok(state.linker.link(word, &mut state.tree, &state.memory)?.then_some(start + length + 1))
}

/// Whether the tree at `at` is incomplete, and the fast path may yet accept it.
pub fn may_become_plain(Input { text, ended }: Input, at: usize) -> bool {
    !ended && text.len() - at < MAX_PLAIN_BYTES && memchr::memchr(b';', &text[at..]).is_none()
}

impl Newick {
    pub fn begin(state: &mut State) -> Self {
        state.nesting.clear();
        state.names.clear();
        Self::default()
    }

    /// Reads on up to the next semicolon.
    pub fn read(
        &mut self,
        input: Input,
        from: usize,
        may_lack_semicolon: bool,
        state: &mut State,
    ) -> Result<Parsed, Error> {
        let Input { text, ended } = input;
        let State { nesting, memory, options, names, .. } = state;
        let Self { mut trailer, mut is_tip, .. } = *self;
        let mut at = from + self.done;
        // The end of the last token that is no blank and no comment.
        let mut end = at;
        while let Some(&byte) = text.get(at) {
            // The marks between subtrees are the commonest tokens, and need none of the checks below.
            let mark = match byte {
                b'(' => Some(nesting.open(at, memory)),
                _ if nesting.wants_subtree() => None,
                b',' if !nesting.root_is_full() => Some(nesting.comma(at)),
                b')' if !nesting.has_one_child() => Some(nesting.close(at)),
                _ => None,
            };
            if let Some(step) = mark {
                step?;
                (trailer, is_tip, at, end) = (Trailer::Nothing, false, at + 1, at + 1);
                continue;
            }
            let new_line = || text[end..at].iter().copied().any(is_line_end);
            let length = match byte {
                // The label after a node with one child may show a network.
                b')' if nesting.has_one_child() => match word_length(input, at + 1) {
                    Some(length) if tag_of(&text[at..=at + length]).is_some_and(is_hybrid) => {
                        return Err(Error::new(at + 1, NETWORK));
                    }
                    length => length.map(|_| 1),
                },
                b',' | b')' | b':' | b';' | b']' => Some(1),
                b' ' | b'\t' | b'\n' | b'\r' | 0x0b | 0x0c => {
                    at += 1;
                    continue;
                }
                0xc2 | 0xef if space_at_start(&text[at..]) > 0 => {
                    at = skip_spaces(text, at);
                    continue;
                }
                b'[' => match comment_end(text, at) {
                    Some(after) => {
                        at = after;
                        continue;
                    }
                    None if ended => return Err(Error::never_closed(text, at)),
                    None => None,
                },
                // A label may start with #, so inside a tree a comment line has a space after it.
                b'#' if text.get(at + 1).is_some_and(u8::is_ascii_whitespace) && new_line() => {
                    let Some(after) = input.line_end(at) else { break };
                    at = after;
                    continue;
                }
                b'\'' | b'"' => quoted_length(input, at)?,
                _ => match text[at..].iter().position(|&byte| ENDS_WORD[usize::from(byte)]) {
                    Some(length) if text[at + length] != b'#' => Some(length),
                    _ => {
                        let Some(length) = word_length(input, at) else { break };
                        let (label, is_tip) = (&text[at..at + length], nesting.wants_subtree());
                        if trailer == Trailer::Nothing && self.is_network(label, is_tip, memory)? {
                            return Err(Error::new(at, NETWORK));
                        }
                        Some(length)
                    }
                },
            };
            let Some(length) = length else { break };
            let token = &text[at..at + length];

            // A tip needs no name, so anything but a ( may stand for one.
            if nesting.wants_subtree() {
                if nesting.depth() == 0 && byte == b';' {
                    return Err(Error::new(at, "a semicolon with no tree before it"));
                } else if nesting.depth() == 0 && token.contains(&b'(') {
                    return Err(Error::new(at, "a tree in quotes, among others that have none"));
                }
                nesting.tip(at, memory)?;
                if options.tip_names {
                    is_tip = true;
                    names.push(memory)?;
                }
            }
            // Some programs wrap their lines in the middle of a label or a number, and a comment
            // may stand there.
            let continues =
                || nesting.depth() > 0 && new_line() || text[end] == b'[' && text[at - 1] == b']';
            trailer = match (byte, trailer) {
                (b')', _) => nesting.close(at).map(|()| Trailer::Nothing)?,
                (b',', _) => {
                    if nesting.root_is_full() && self.third_child.is_none() {
                        self.third_child = Some(at);
                        nesting.pair_children(memory)?;
                    }
                    nesting.comma(at).map(|()| Trailer::Nothing)?
                }
                (b';', _) => return self.finish(at, state).map(|()| Parsed::Whole(at + 1)),
                (b']', _) => return Err(Error::new(at, "a ] with no comment to close")),
                // Extended Newick has further fields after the length.
                (b':', _) => Trailer::Colon,
                (_, Trailer::Nothing) => Trailer::Label,
                (_, Trailer::Colon) if is_length(token) => Trailer::Length,
                (_, Trailer::Colon) => {
                    return Err(Error::new(at, "a branch length that is not a number"));
                }
                (_, Trailer::Label) if continues() => Trailer::Label,
                (_, Trailer::Length) if continues() && is_length(token) => Trailer::Length,
                // Codon models mark a branch with `#1` and a clade with `$1`.
                (b'#' | b'$', _) if token.len() > 1 && is_length(&token[1..]) => Trailer::Length,
                (_, Trailer::Label) => {
                    let cause = "a missing comma, or a label with spaces that needs 'quotes'";
                    return Err(Error::new(at, cause));
                }
                (_, Trailer::Length) => return Err(Error::new(at, MISSING_COMMA)),
            };
            is_tip &= trailer == Trailer::Label;
            if is_tip {
                names.extend(token, memory)?;
            }
            at += length;
            end = at;
        }
        if !ended {
            let passed = self.third_child.filter(|_| !options.unrooted).unwrap_or(end);
            let third_child = self.third_child.map(|_| 0);
            *self =
                Self { trailer, is_tip, done: end - passed, third_child, tags: self.tags.take() };
            return Ok(Parsed::Part(passed));
        }
        if !may_lack_semicolon {
            nesting.word(end)?;
            return Err(Error::new(end, "the tree ends without its semicolon"));
        }
        self.finish(end, state).map(|()| Parsed::Whole(text.len()))
    }

    /// Takes note of a `label` with a `#`, and returns whether it names a node for the second time.
    #[cold]
    fn is_network(&mut self, label: &[u8], is_tip: bool, memory: &Memory) -> Result<bool, Error> {
        let Some(tag) = tag_of(label) else { return Ok(false) };
        let (name, tags) = (&label[..label.len() - tag.len()], self.tags.get_or_insert_default());
        if tags.len() == tags.capacity() {
            memory.check(tags.len(), 512)?;
        }
        let Some((other, was_tip)) = tags.insert(tag.to_vec(), (name.to_vec(), is_tip)) else {
            return Ok(false);
        };
        // Many branches may have the same mark `#1`, but the tips among them have names of their own.
        let is_stand_in =
            |name: &[u8], is_tip, other: &[u8]| is_tip && (name.is_empty() || name == other);
        let has_stand_in = is_stand_in(name, is_tip, &other) || is_stand_in(&other, was_tip, name);
        Ok(match is_hybrid(tag) {
            true => has_stand_in || is_tip != was_tip,
            false => has_stand_in && is_tip != was_tip,
        })
    }

    fn finish(&self, end: usize, state: &mut State) -> Result<(), Error> {
        state.finish_nesting(end)?;
        match self.third_child {
            Some(at) if !state.options.unrooted => {
                Err(Error::new(at, UNROOTED.to_owned() + &state.options.worded(Remedy::Unrooted)))
            }
            _ => Ok(()),
        }
    }
}

/// The length of the label at `start` with any `#` in it, if it is all in the buffer.
fn word_length(Input { text, ended }: Input, start: usize) -> Option<usize> {
    let end = skip(text, start, |byte| byte == b'#' || !ENDS_WORD[usize::from(byte)]);
    (end < text.len() || ended).then_some(end - start)
}

/// The end of `label` from its last `#`, if that ends in a number.
fn tag_of(label: &[u8]) -> Option<&[u8]> {
    Some(&label[memchr::memrchr(b'#', label)?..]).filter(|tag| tag[tag.len() - 1].is_ascii_digit())
}

/// Whether `tag` is Extended Newick's for a hybrid, a gene transfer or a recombination.
fn is_hybrid(tag: &[u8]) -> bool {
    is_among(&tag[1..skip(tag, 1, |byte| !byte.is_ascii_digit())], &["h", "lgt", "r"])
}

#[inline]
fn is_length(token: &[u8]) -> bool {
    let whole = skip(token, 0, |byte| byte.is_ascii_digit());
    match &token[whole..] {
        [] => true,
        [b'.', decimals @ ..] if whole > 0 && decimals.iter().all(u8::is_ascii_digit) => true,
        _ => str::from_utf8(token).is_ok_and(|text| text.parse::<f64>().is_ok()),
    }
}

/// The length of the quoted label at `start`, if it is all in the buffer. A doubled quote stands for
/// itself. A label may be wrapped, but not after a semicolon, or a stray quote would swallow trees.
fn quoted_length(Input { text, ended }: Input, start: usize) -> Result<Option<usize>, Error> {
    let (quote, mut at) = (text[start], start + 1);
    while let Some(distance) = memchr::memchr3(quote, b'\n', b'\r', &text[at..]) {
        let (passed, stop) = (&text[at..at + distance], text[at + distance]);
        at += distance + 1;
        match text.get(at) {
            _ if stop != quote && passed.trim_ascii_end().ends_with(b";") => {
                return Err(Error::never_closed(text, start));
            }
            _ if stop != quote => {}
            Some(&next) if next == quote => at += 1,
            None if !ended => return Ok(None),
            _ => return Ok(Some(at - start)),
        }
    }
    if ended { Err(Error::never_closed(text, start)) } else { Ok(None) }
}

/// `labels` are those of the tips, from left to right.
fn write(tree: &Tree, labels: Option<&[i64]>, out: &mut dyn Write) -> Result<(), WriteError> {
    let tip = |at: usize, out: &mut Buffer| {
        out.put("t");
        out.number(labels.map_or(at as i64 + 1, |labels| labels[at]));
    };
    Buffer::with(out, |out| {
        term(tree, |count, out| out.repeat(b'(', count), ",", b')', tip, out)?;
        out.put(";\n");
        Ok(())
    })
}

/// Writes a tree whose tips have these `names`, from left to right.
pub fn write_named(tree: &Tree, names: &[&str], out: &mut dyn Write) -> Result<(), WriteError> {
    for (at, ([opens, closes], name)) in brackets(tree).into_iter().zip(names).enumerate() {
        let (comma, open) = (if at > 0 { "," } else { "" }, "(".repeat(opens as usize));
        write!(out, "{comma}{open}{}{}", newick_name(name), ")".repeat(closes as usize))?;
    }
    Ok(out.write_all(b";\n")?)
}
