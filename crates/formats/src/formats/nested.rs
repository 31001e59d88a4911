//! Nested terms, as programming languages print them.
//!
//! A bracket of two items is a node, with or without a name before it, and any other item is an
//! empty subtree. A *record* is a bracket whose items have keys, as in `{"left": …}` or
//! `Node(left=…)`; it is a node whose children are under `left` and `right`.

use std::io::Write;

use rantree_core::{MAX_NODES, NONE, Tree};

use super::levels::{is_null, is_number};
use super::symbols::{after_openers, resembles_word};
use crate::description::{Description, Evidence, named};
use crate::parsing::lists::List;
use crate::parsing::nesting::{AFTER_THE_END, MISSING_COMMA, ONE_CHILD, THREE_CHILDREN, unclosed};
use crate::parsing::text::{
    closer, is_among, is_opener, is_quote, quote_end, skip, skip_blanks, skip_spaces,
    space_at_start,
};
use crate::parsing::{Error, State};
use crate::printing::{Buffer, WriteError, brackets::term};

pub const NESTED: Description = Description {
    parse: Some(parse),
    evidence,
    resembles,
    write: Some(write),
    has_labels: true,
    bytes_per_node: |scale| (8, scale.number + 31),
    ..named("nested", "terms as programs print them, such as (None, (None, None)); written as JSON")
};

const SIDES: [&[&str]; 2] =
    [&["left", "left_child", "leftchild"], &["right", "right_child", "rightchild"]];

/// The keys of a node's own value.
const VALUES: [&str; 10] = ["value", "val", "v", "key", "data", "item", "label", "name", "id", "x"];

/// An open bracket.
#[derive(Clone, Copy)]
struct Frame {
    start: usize,
    closer: u8,
    is_record: bool,
    children: [u32; 2],
    /// Which children have been met, and the one being read.
    met: [bool; 2],
    side: usize,
    /// Whether a key that is no side and no value holds records or lists.
    has_other_brackets: bool,
    /// Whether there is a key that is no side and no value.
    has_other_keys: bool,
}

struct Terms<'a> {
    text: &'a [u8],
    at: usize,
    open: Vec<Frame>,
}

/// Whether `word` is a null, a number, a truth value or a string.
pub fn is_constant(word: &[u8]) -> bool {
    is_null(word)
        || is_number(word)
        || word.last().copied().is_some_and(is_quote)
        || is_among(word, &["true", "false", "inf", "-inf"])
}

fn parse(text: &[u8], state: &mut State) -> Result<(), Error> {
    if let [b'"' | b'\'', inside @ ..] = text
        && inside.iter().copied().any(is_opener)
        && inside.iter().any(|byte| b",:=".contains(byte))
    {
        return Err(Error::new(0, "a tree in quotes, among others that have none"));
    }
    state.links.clear();
    state.has_names = false;
    let mut terms = Terms { text, at: 0, open: Vec::new() };
    let mut finished = terms.item(state)?;
    let root = loop {
        finished = match (finished, terms.open.last_mut()) {
            (Some(root), None) => break root,
            (Some(child), Some(frame)) => {
                frame.children[frame.side] = child;
                terms.separator()?;
                None
            }
            (None, _) => terms.next_in_bracket(state)?,
        };
    };
    // A comma is left over from a list of trees.
    let end = skip(text, skip_blanks(text, terms.at), |byte| byte == b',');
    if end < text.len() {
        let cause = if b")]}".contains(&text[end]) {
            "an unmatched closing bracket"
        } else {
            AFTER_THE_END
        };
        return Err(Error::new(end, cause));
    }
    state.finish_links(root)
}

impl<'a> Terms<'a> {
    fn peek(&mut self) -> Result<u8, Error> {
        self.at = skip_blanks(self.text, self.at);
        self.text.get(self.at).copied().ok_or_else(|| unclosed(self.at, self.open.len().max(1)))
    }

    /// The end of the word or string at `at`.
    fn word_end(&self, mut at: usize, stops: &[u8]) -> Result<usize, Error> {
        let (text, start) = (self.text, at);
        while let Some(&byte) = text.get(at) {
            if byte.is_ascii_alphanumeric() {
                at += 1;
                continue;
            }
            // Python's strings may have a letter before them, as in `b'…'`.
            if is_quote(byte) && (at == start || at == start + 1 && text[start] == b'b') {
                return quote_end(text, at)
                    .ok_or_else(|| Error::new(at, "this quote is never closed"));
            }
            let is_mark = matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';');
            if is_mark || byte <= b' ' || stops.contains(&byte) || space_at_start(&text[at..]) > 0 {
                break;
            }
            at += 1;
        }
        Ok(at)
    }

    /// The key at `at` in a bracket that ends with `closer`, and the offset after its sign.
    fn key(&self, at: usize, closer: u8) -> Result<Option<(&'a [u8], usize)>, Error> {
        let end = self.word_end(at, b":=")?;
        let sign = skip_blanks(self.text, end);
        let length = match (&self.text[sign..], closer) {
            ([b'=', b'>', ..], b'}') => 2,
            ([b':', ..], b'}') | ([b'=', ..], b'}' | b')') => 1,
            _ => return Ok(None),
        };
        let key = match &self.text[at..end] {
            [b'"' | b'\'', key @ .., _] | key => key,
        };
        Ok((end > at).then_some((key, sign + length)))
    }

    /// Reads an item that is an empty subtree, or opens the bracket of one that may be a node.
    fn item(&mut self, state: &mut State) -> Result<Option<u32>, Error> {
        let text = self.text;
        self.peek()?;
        let (start, name_end) = (self.at, self.word_end(self.at, b"")?);
        let spaced = skip_spaces(text, name_end);
        let opener = if text.get(spaced) == Some(&b'{') { spaced } else { name_end };
        let Some(closer) = text.get(opener).copied().and_then(closer) else {
            if name_end == start {
                return Err(Error::unexpected(text, start, "a subtree"));
            } else if &text[start..name_end] == b"..." {
                return Err(Error::new(start, "the tree was shortened when it was printed"));
            }
            state.has_names |= !is_constant(&text[start..name_end]);
            self.at = name_end;
            return Ok(Some(NONE));
        };
        self.at = skip_blanks(text, opener + 1);
        let is_record = self.key(self.at, closer)?.is_some()
            || closer == b'}' && text.get(self.at) == Some(&closer);
        match self.open.last() {
            Some(parent) if parent.is_record && !is_record && closer == b']' => {
                return Err(Error::new(opener, "a list where a node or a null belongs"));
            }
            Some(parent) if parent.closer == b']' && is_record => {
                return Err(Error::new(start, "a list of records; give each tree its own line"));
            }
            _ => {}
        }
        if self.open.len() == self.open.capacity() {
            state.memory.check(2 * self.open.len(), size_of::<Frame>())?;
        }
        self.open.push(Frame {
            start,
            closer,
            is_record,
            children: [NONE; 2],
            met: [false; 2],
            side: 0,
            has_other_brackets: false,
            has_other_keys: false,
        });
        Ok(None)
    }

    /// Skips the comma after an item, unless a closer comes first.
    fn separator(&mut self) -> Result<(), Error> {
        match self.peek()? {
            b',' => self.at += 1,
            b')' | b']' | b'}' => {}
            _ => return Err(Error::new(self.at, MISSING_COMMA)),
        }
        Ok(())
    }

    /// Goes on in the innermost bracket, and gives the subtree that this finishes, if any.
    fn next_in_bracket(&mut self, state: &mut State) -> Result<Option<u32>, Error> {
        let (next, top) = (self.peek()?, self.open.len() - 1);
        let Frame { closer, is_record, met, .. } = self.open[top];
        let start = self.at;
        if next == closer {
            return self.close(state).map(Some);
        } else if b")]}".contains(&next) {
            return Err(Error::unexpected(self.text, start, &(closer as char).to_string()));
        }
        let side = if is_record {
            let (key, after) = (self.key(start, closer)?)
                .ok_or_else(|| Error::unexpected(self.text, start, "a key"))?;
            let side = SIDES.iter().position(|names| is_among(key, names));
            self.at = after;
            let Some(side) = side else {
                let (is_value, has_brackets) = (is_among(key, &VALUES), self.skip_value()?);
                self.open[top].has_other_keys |= !is_value;
                self.open[top].has_other_brackets |= !is_value && has_brackets;
                return self.separator().map(|()| None);
            };
            side
        } else {
            usize::from(met[0])
        };
        if met[side] {
            let cause = if is_record { "this side is given twice" } else { THREE_CHILDREN };
            return Err(Error::new(start, cause));
        }
        (self.open[top].side, self.open[top].met[side]) = (side, true);
        self.item(state)
    }

    /// Skips a value of any kind, and returns whether it has brackets.
    fn skip_value(&mut self) -> Result<bool, Error> {
        let (mut open, mut has_brackets) = (0_usize, false);
        loop {
            self.at = match self.peek()? {
                b',' | b')' | b']' | b'}' if open == 0 => return Ok(has_brackets),
                b')' | b']' | b'}' => {
                    open -= 1;
                    self.at + 1
                }
                b'(' | b'[' | b'{' => {
                    (open, has_brackets) = (open + 1, true);
                    self.at + 1
                }
                _ => self.word_end(self.at, b":=")?.max(self.at + 1),
            };
        }
    }

    fn close(&mut self, state: &mut State) -> Result<u32, Error> {
        let frame = self.open.pop().expect("a bracket is open");
        self.at += 1;
        // Children under other keys would be lost, and so would a tree inside a record of a run.
        let is_foreign = frame.has_other_brackets || frame.has_other_keys && self.open.is_empty();
        match frame.met {
            [false, false] if is_foreign => {
                Err(Error::new(frame.start, "a record with neither \"left\" nor \"right\""))
            }
            [false, false] if !frame.is_record => Ok(NONE),
            [true, false] if !frame.is_record => Err(Error::new(self.at - 1, ONE_CHILD)),
            _ if state.links.len() == MAX_NODES => {
                Err(Error::new(frame.start, format!("a tree may have at most {MAX_NODES} nodes")))
            }
            _ => {
                state.memory.push(&mut state.links, frame.children)?;
                Ok(state.links.len() as u32 - 1)
            }
        }
    }
}

fn evidence(text: &[u8], state: &mut State) -> Evidence {
    match state.tree.len() {
        0 if is_null(text) => Evidence::Empty,
        0 => Evidence::Nothing,
        1 => pair(text),
        _ => Evidence::Plain,
    }
}

/// A single bracket, which is also a flat list.
fn pair(text: &[u8]) -> Evidence {
    let (mut nulls, mut small) = (0, 0);
    let listed = List::new(text).and_then(|list| {
        list.for_each(|item| {
            nulls += usize::from(is_null(item.text) && !item.quoted);
            small += usize::from(is_among(item.text, &["-1", "0", "1", "2"]));
            Ok(())
        })
    });
    let is_list = match text[0] {
        b'[' | b'{' => !text.contains(&b':') && nulls < 2,
        _ => small == 2 && text[0] == b'(',
    };
    if listed.is_ok() && is_list { Evidence::Shared } else { Evidence::Plain }
}

fn resembles(line: &[u8]) -> bool {
    let after_name = skip(line, 0, |byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte));
    line.get(after_name).copied().is_some_and(is_opener)
        && !(after_name == 0 && line.ends_with(b";"))
        && (!resembles_word(line) || after_openers(line).is_none())
}

/// Without `labels`, the nodes are numbered as they are written.
fn write(tree: &Tree, labels: Option<&[u32]>, out: &mut dyn Write) -> Result<(), WriteError> {
    let mut nodes = tree.preorder();
    let open = |count, out: &mut Buffer| {
        nodes.by_ref().take(count).try_for_each(|node| {
            out.put(r#"{"value":"#);
            out.number(labels.map_or(node + 1, |labels| labels[node as usize]));
            out.put(r#","left":"#);
            out.reserve()
        })
    };
    Buffer::with(out, |out| {
        term(tree, open, r#","right":"#, b'}', |_, out| out.put("null"), out)?;
        out.put("\n");
        Ok(())
    })
}
