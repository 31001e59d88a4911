//! The codes of single symbols: parentheses, bits and letters, run together or listed.

use rantree_core::parens::{self, ParensError};

use super::lists::{Item, List, is_comma};
use super::word::is_parentheses;
use super::workshop::Workshop;
use crate::codes::{BitCode, CodeError};
use crate::read::error::Fault;
use crate::read::text::{is_among, skip_spaces};

/// The symbol for a node, and the one for an empty subtree, in any letter case.
type Alphabet = [&'static str; 2];

const PARENTHESES: Alphabet = ["(", ")"];
const BITS: [Alphabet; 2] = [["1", "0"], ["true", "false"]];
/// The steps of a lattice path, which spell the words of `parens` and `zaks`.
const STEPS: [Alphabet; 6] =
    [["1", "-1"], ["+1", "-1"], ["+", "-"], ["u", "d"], ["n", "e"], ["e", "n"]];

/// Calls `take` with each symbol and its offset. Symbols may be run together or set apart by
/// spaces; commas and quotes must part them all, or they would be parting whole words.
fn for_each_symbol<'a>(
    list: List<'a>,
    per_item: usize,
    mut take: impl FnMut(&'a [u8], usize) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let (mut end, mut parted, mut has_word) = (None, false, false);
    list.for_each(|item: Item| {
        let is_symbol = is_among(item.whole(), &["1", "0", "+1", "-1", "true", "false"]);
        has_word |= !is_symbol && item.text.len() > per_item;
        let before = end.replace(item.at + item.text.len());
        if let Some(end) = before {
            parted |= item.quoted || list.text[end..item.at].iter().copied().any(is_comma);
        }
        if has_word && parted {
            Err(Fault::new(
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

/// Reads a word into `shop.bits`, in the first of `alphabets` that has all its symbols, and tells
/// whether that is one of steps.
fn spell<'a>(
    list: List,
    per_item: usize,
    alphabets: impl IntoIterator<Item = &'a Alphabet>,
    expected: &str,
    shop: &mut Workshop,
) -> Result<bool, Fault> {
    let mut furthest: Option<Fault> = None;
    for alphabet @ &[node, empty] in alphabets {
        let is_steps = STEPS.contains(alphabet);
        shop.bits.clear();
        let spelt = for_each_symbol(list, per_item, |symbol, at| {
            let is_node = is_among(symbol, &[node]);
            // A path starts with a step up, which tells `NE` from `EN`.
            if is_node || is_among(symbol, &[empty]) && !(is_steps && shop.bits.is_empty()) {
                shop.memory.push(&mut shop.bits, is_node)
            } else {
                Err(Fault::unexpected(list.text, at, expected))
            }
        });
        match spelt {
            Ok(()) => return Ok(is_steps),
            Err(fault) if fault.is_memory() => return Err(fault),
            Err(fault) if furthest.as_ref().is_none_or(|known| known.offset < fault.offset) => {
                furthest = Some(fault);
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

fn decode(code: BitCode, shop: &mut Workshop) -> Result<Result<(), CodeError>, Fault> {
    let scratch = if code == BitCode::LevelBits { 8 } else { 0 };
    shop.decode(shop.bits.len() / 2, scratch, |bits, _, tree| code.decode_into(bits, tree))
}

fn symbol_fault(list: List, error: CodeError) -> Fault {
    list.fault(error, |stop| for_each_symbol(list, usize::MAX, |_, at| stop(at)))
}

pub fn parens(text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    if is_parentheses(text) && shop.linker.link(text, &mut shop.tree, &mut shop.memory)? {
        return Ok(());
    }
    // A first opener is the word's own, unless it is that of a tuple, as in `(1, -1)`.
    let list = match (text.first(), text.get(skip_spaces(text, 1))) {
        (Some(b'('), None | Some(b'(' | b')' | b',' | b';')) => List::unbracketed(text),
        _ => List::new(text)?,
    };
    if spell(list, 1, [&PARENTHESES].into_iter().chain(&STEPS), "a parenthesis", shop)? {
        drop_last_empty(&mut shop.bits);
    }
    let error = match parens::check(&shop.bits) {
        Ok(()) => return decode(BitCode::Zaks, shop)?.map_err(|error| symbol_fault(list, error)),
        Err(ParensError::ExtraCloser(position)) => {
            CodeError::new(position - 1, "a closer too many")
        }
        Err(other) => CodeError::new(shop.bits.len(), other.to_string()),
    };
    Err(symbol_fault(list, error))
}

pub fn bits(code: BitCode, text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    let list = List::new(text)?;
    let steps = if code == BitCode::Zaks { &STEPS[..] } else { &[] };
    let per_item = if code == BitCode::Pairs { 2 } else { 1 };
    if text.iter().all(|byte| byte | 1 == b'1') {
        shop.bits.clear();
        shop.memory.reserve(&mut shop.bits, text.len())?;
        shop.bits.extend(text.iter().map(|&digit| digit == b'1'));
    } else {
        spell(list, per_item, BITS.iter().chain(steps), "0 or 1", shop)?;
    }
    if code != BitCode::Pairs {
        drop_last_empty(&mut shop.bits);
    }
    decode(code, shop)?.map_err(|error| symbol_fault(list, error))
}

pub fn letters(text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    let list = List::new(text)?;
    shop.bits.clear();
    for_each_symbol(list, 1, |symbol, at| {
        let children = match symbol[0].to_ascii_lowercase() {
            b'a' => [false, false],
            b'b' => [false, true],
            b'c' => [true, true],
            b'd' => [true, false],
            _ => return Err(Fault::unexpected(text, at, "a, b, c or d")),
        };
        shop.memory.reserve(&mut shop.bits, 2).map(|()| shop.bits.extend(children))
    })?;
    decode(BitCode::Pairs, shop)?
        .map_err(|error| symbol_fault(list, CodeError { element: error.element / 2, ..error }))
}

/// Whether the items of `list` are all symbols of one alphabet, or are one word of bits or steps.
pub fn are_symbols(list: List) -> bool {
    let (mut items, mut longest) = (0, 0);
    let listed = list.for_each(|item| {
        (items, longest) = (items + 1, longest.max(item.whole().len()));
        Ok(())
    });
    // `[10, 11]` are values, and so is `[100]`.
    let per_item = if items == 1 && longest >= 4 { usize::MAX } else { 1 };
    listed.is_ok()
        && [PARENTHESES].iter().chain(&BITS).chain(&STEPS).any(|alphabet| {
            let known = |symbol: &[u8]| is_among(symbol, alphabet);
            let check = |item: Item| match known(item.whole())
                || item.text.len() <= per_item && item.text.chunks(1).all(known)
            {
                true => Ok(()),
                false => Err(Fault::new(item.at, "")),
            };
            list.for_each(check).is_ok()
        })
}
