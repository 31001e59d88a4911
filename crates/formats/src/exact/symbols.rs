//! The codes of single symbols: parentheses, bits and letters, run together or listed.

use std::io::Write;

use rantree_core::parens::{self, ParensError};
use rantree_core::{NONE, Tree};

use super::description::{Description, named};
use super::state::State;
use crate::codes::{BitCode, CodeError};
use crate::printing::WriteError;
use crate::printing::brackets::brackets;
use crate::text::{Error, Item, List, is_among, is_comma, skip_spaces};

pub const PARENS: Description = Description {
    aliases: &["dyck"],
    parse: Some(parens),
    write: Some(|tree, _, out| write_bits(tree.to_parens(), b")(", out)),
    bytes_per_node: |_| (2, 2),
    ..named("parens", "in preorder, ( for a node and ) for an empty subtree: (())()")
};

pub const PLANE: Description = Description {
    parse: Some(plane),
    write: Some(|tree, _, out| {
        write_bits([&[true], &tree.to_parens()[..], &[false]].concat(), b")(", out)
    }),
    bytes_per_node: |_| (4, 2),
    ..named("plane", "an ordered tree with brackets round each of its n + 1 vertices: ((())())")
};

pub const ZAKS: Description = Description {
    parse: Some(|text, state| bits(BitCode::Zaks, text, state)),
    write: Some(|tree, _, out| write_bits(BitCode::Zaks.encode(tree), b"01", out)),
    bytes_per_node: |_| (2, 2),
    ..named("zaks", "in preorder, 1 for a node and 0 for an empty subtree: 110010")
};

pub const LEVEL_BITS: Description = Description {
    name: "level-bits",
    summary: "breadth first, 1 for a node and 0 for an empty subtree",
    parse: Some(|text, state| bits(BitCode::LevelBits, text, state)),
    write: Some(|tree, _, out| write_bits(BitCode::LevelBits.encode(tree), b"01", out)),
    bytes_per_node: |_| (4, 2),
    ..ZAKS
};

pub const PAIRS: Description = Description {
    name: "pairs",
    summary: "in preorder, two bits for whether each node has a left and a right child",
    parse: Some(|text, state| bits(BitCode::Pairs, text, state)),
    write: Some(|tree, _, out| write_bits(BitCode::Pairs.encode(tree), b"01", out)),
    ..LEVEL_BITS
};

pub const POSTORDER_BITS: Description = Description {
    name: "postorder-bits",
    summary: "in postorder, 0 for an empty subtree and 1 for a node, as a parser shifts and reduces",
    parse: Some(postorder_bits),
    write: Some(write_postorder_bits),
    bytes_per_node: |_| (12, 2),
    ..ZAKS
};

pub const LETTERS: Description = Description {
    parse: Some(letters),
    write: Some(write_letters),
    bytes_per_node: |_| (4, 1),
    ..named(
        "letters",
        "in preorder, a for no child, b for a right one, c for both, d for a left one",
    )
};

/// The symbol for a node, and the one for an empty subtree, in any letter case.
pub type Alphabet = [&'static str; 2];

const PARENTHESES: Alphabet = ["(", ")"];
const BITS: [Alphabet; 2] = [["1", "0"], ["true", "false"]];
/// A parser reduces at a node, and shifts at a leaf.
const ACTIONS: [Alphabet; 2] = [["r", "s"], ["reduce", "shift"]];
/// The steps of a lattice path, which can stand for the symbols of `parens` and `zaks`.
const STEPS: [Alphabet; 6] =
    [["1", "-1"], ["+1", "-1"], ["+", "-"], ["u", "d"], ["n", "e"], ["e", "n"]];

/// The alphabets of `parens` and `zaks`.
pub fn alphabets() -> impl Iterator<Item = &'static Alphabet> {
    [&PARENTHESES].into_iter().chain(&BITS).chain(&STEPS)
}

/// Calls `take` with each symbol and its offset. Symbols may be run together or separated by
/// spaces. If there are commas or quotes, they must separate every symbol from the next.
fn for_each_symbol<'a>(
    list: List<'a>,
    per_item: usize,
    mut take: impl FnMut(&'a [u8], usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut end, mut separated, mut has_word) = (None, false, false);
    list.for_each(|item: Item| {
        let is_symbol =
            is_among(item.whole(), &["1", "0", "+1", "-1", "true", "false", "reduce", "shift"]);
        has_word |= !is_symbol && item.text.len() > per_item;
        let before = end.replace(item.at + item.text.len());
        if let Some(end) = before {
            separated |= item.quoted || list.text[end..item.at].iter().copied().any(is_comma);
        }
        if has_word && separated {
            Err(Error::new(
                before.unwrap_or(item.at),
                "a separator inside a word, or several words on a line",
            ))
        } else if is_symbol {
            take(item.whole(), item.at)
        } else {
            item.text.chunks(1).zip(item.at..).try_for_each(|(symbol, at)| take(symbol, at))
        }
    })
}

/// Reads a word into `state.bits`, in the first of `alphabets` that has all its symbols, and returns
/// whether that is an alphabet of steps.
fn read_bits<'a>(
    list: List,
    per_item: usize,
    alphabets: impl IntoIterator<Item = &'a Alphabet>,
    expected: &str,
    state: &mut State,
) -> Result<bool, Error> {
    let mut furthest: Option<Error> = None;
    for alphabet @ &[node, empty] in alphabets {
        let is_steps = STEPS.contains(alphabet);
        state.bits.clear();
        let result = for_each_symbol(list, per_item, |symbol, at| {
            let is_node = is_among(symbol, &[node]);
            // A path starts with a step up, which distinguishes `NE` from `EN`.
            if is_node || is_among(symbol, &[empty]) && !(is_steps && state.bits.is_empty()) {
                state.memory.push(&mut state.bits, is_node)
            } else {
                Err(Error::unexpected(list.text, at, expected))
            }
        });
        match result {
            Ok(()) => return Ok(is_steps),
            Err(error) if error.is_memory() => return Err(error),
            Err(error) if furthest.as_ref().is_none_or(|known| known.offset < error.offset) => {
                furthest = Some(error);
            }
            Err(_) => {}
        }
    }
    furthest.map_or(Ok(false), Err)
}

/// Textbooks keep the symbol of the last empty subtree.
fn drop_last_empty(bits: &mut Vec<bool>) {
    if let [word @ .., false] = &bits[..]
        && word.len() % 2 == 0
        && parens::check(word).is_ok()
    {
        bits.pop();
    }
}

fn symbol_error(list: List, error: CodeError) -> Error {
    list.error(error, |stop| for_each_symbol(list, usize::MAX, |_, at| stop(at)))
}

fn parens(text: &[u8], state: &mut State) -> Result<(), Error> {
    if state.linker.link(text, &mut state.tree, &state.memory)? {
        return Ok(());
    }
    // A first ( belongs to the word, unless it opens a tuple, as in `(1, -1)`.
    let list = match (text.first(), text.get(skip_spaces(text, 1))) {
        (Some(b'('), None | Some(b'(' | b')' | b',' | b';')) => List::unbracketed(text),
        _ => List::new(text)?,
    };
    if read_bits(list, 1, [&PARENTHESES].into_iter().chain(&STEPS), "a parenthesis", state)? {
        drop_last_empty(&mut state.bits);
    }
    let error = match parens::check(&state.bits) {
        Ok(()) => {
            return state.finish_bits(BitCode::Zaks)?.map_err(|error| symbol_error(list, error));
        }
        Err(ParensError::ExtraCloser(position)) => {
            CodeError::new(position - 1, "an unmatched closing bracket")
        }
        Err(other) => CodeError::new(state.bits.len(), other.to_string()),
    };
    Err(symbol_error(list, error))
}

fn plane(text: &[u8], state: &mut State) -> Result<(), Error> {
    match text {
        [b'(', word @ .., b')'] if word.iter().all(|byte| b"() \t".contains(byte)) => {
            parens(word, state).map_err(|error| error.moved(1))
        }
        _ => Err(Error::new(0, "expected a word of parentheses with one pair round the whole")),
    }
}

fn bits(code: BitCode, text: &[u8], state: &mut State) -> Result<(), Error> {
    let list = List::new(text)?;
    let steps = if code == BitCode::Zaks { &STEPS[..] } else { &[] };
    let per_item = if code == BitCode::Pairs { 2 } else { 1 };
    if text.iter().all(|byte| byte | 1 == b'1') {
        state.bits.clear();
        state.memory.reserve(&mut state.bits, text.len())?;
        state.bits.extend(text.iter().map(|&digit| digit == b'1'));
    } else {
        read_bits(list, per_item, BITS.iter().chain(steps), "0 or 1", state)?;
    }
    if code != BitCode::Pairs {
        drop_last_empty(&mut state.bits);
    }
    state.finish_bits(code)?.map_err(|error| symbol_error(list, error))
}

fn postorder_bits(text: &[u8], state: &mut State) -> Result<(), Error> {
    let list = List::new(text)?;
    read_bits(list, 1, BITS.iter().chain(&ACTIONS), "0 or 1", state)?;
    let State { bits, links, numbers: subtrees, memory, .. } = state;
    links.clear();
    subtrees.clear();
    for (at, &is_node) in bits.iter().enumerate() {
        let subtree = match subtrees[..] {
            _ if !is_node => NONE,
            [.., left, right] => {
                subtrees.truncate(subtrees.len() - 2);
                memory.push(links, [left, right])?;
                links.len() as u32 - 1
            }
            _ => {
                return Err(symbol_error(
                    list,
                    CodeError::new(at, "this node lacks two subtrees before it"),
                ));
            }
        };
        memory.push(subtrees, subtree)?;
    }
    match subtrees[..] {
        [root] => state.finish_links(root),
        _ => Err(Error::new(
            text.len(),
            format!("the code ends with {} trees, not one", subtrees.len()),
        )),
    }
}

fn letters(text: &[u8], state: &mut State) -> Result<(), Error> {
    let list = List::new(text)?;
    state.bits.clear();
    for_each_symbol(list, 1, |symbol, at| {
        let children = match symbol[0].to_ascii_lowercase() {
            b'a' => [false, false],
            b'b' => [false, true],
            b'c' => [true, true],
            b'd' => [true, false],
            _ => return Err(Error::unexpected(text, at, "a, b, c or d")),
        };
        state.memory.reserve(&mut state.bits, 2).map(|()| state.bits.extend(children))
    })?;
    state
        .finish_bits(BitCode::Pairs)?
        .map_err(|error| symbol_error(list, CodeError { element: error.element / 2, ..error }))
}

/// Readers skip blank lines, so an empty word is written `-`.
fn write_word(symbols: Vec<u8>, out: &mut dyn Write) -> Result<(), WriteError> {
    out.write_all(if symbols.is_empty() { b"-" } else { &symbols })?;
    Ok(out.write_all(b"\n")?)
}

fn write_bits(bits: Vec<bool>, symbols: &[u8; 2], out: &mut dyn Write) -> Result<(), WriteError> {
    write_word(bits.into_iter().map(|bit| symbols[usize::from(bit)]).collect(), out)
}

fn write_postorder_bits(
    tree: &Tree,
    _: Option<&[i64]>,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let symbols = |[_, closes]: [u32; 2]| [b'0'].into_iter().chain((0..closes).map(|_| b'1'));
    write_word(brackets(tree).into_iter().flat_map(symbols).collect(), out)
}

fn write_letters(tree: &Tree, _: Option<&[i64]>, out: &mut dyn Write) -> Result<(), WriteError> {
    let letter = |&[left, right]: &[bool; 2]| b"abdc"[2 * usize::from(left) + usize::from(right)];
    write_word(BitCode::Pairs.encode(tree).as_chunks().0.iter().map(letter).collect(), out)
}
