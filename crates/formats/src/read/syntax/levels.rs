//! The lists of values and nulls that go level by level: `level-order`, where only nodes have
//! places for their children, and `heap`, where nulls have too.

use super::lists::{Item, List};
use super::workshop::Workshop;
use crate::codes::{BitCode, CodeError};
use crate::read::error::Fault;
use crate::read::text::{check_cell, is_among, is_opener};

/// Nulls wherever they stand.
const NULLS: [&str; 4] = ["null", "none", "nil", "#"];
/// Nulls unless they are quoted among words.
const BARE_NULLS: [&str; 9] =
    ["<nil>", "undefined", "na", "<na>", "nan", "nullptr", "nothing", "missing", "<null>"];

/// Whether some language spells its null like this.
pub fn is_null(word: &[u8]) -> bool {
    is_among(word, &NULLS) || is_among(word, &BARE_NULLS)
}

pub fn is_number(word: &[u8]) -> bool {
    matches!(word, [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9' | b'.', ..])
}

/// What a list has.
#[derive(Default)]
pub struct Contents {
    pub nulls: bool,
    /// Whether a null is one that the user named.
    pub named_nulls: bool,
    /// Whether a value is no number.
    pub words: bool,
}

/// Reads into `shop.bits` which items are nodes.
pub fn nodes_of(list: List, shop: &mut Workshop) -> Result<Contents, Fault> {
    let (contents, doubtful) = mark_nodes(list, true, shop)?;
    if doubtful && contents.words { Ok(mark_nodes(list, false, shop)?.0) } else { Ok(contents) }
}

/// Also tells whether an item is a null only `among_numbers`.
fn mark_nodes(
    list: List,
    among_numbers: bool,
    shop: &mut Workshop,
) -> Result<(Contents, bool), Fault> {
    let (mut contents, mut doubtful) = (Contents::default(), false);
    shop.bits.clear();
    list.for_each(|item| {
        let word = item.text;
        let is_node = if shop.options.nulls.iter().any(|null| null.as_bytes() == word) {
            contents.named_nulls = true;
            false
        } else if word[0].is_ascii_digit() && !item.quoted {
            true
        } else if is_among(word, &NULLS) || !item.quoted && is_null(word) {
            false
        } else if is_null(word) || is_among(word, &["n"]) {
            doubtful = true;
            !among_numbers
        } else {
            check_value(item)?;
            contents.words |= !is_number(word);
            true
        };
        contents.nulls |= !is_node;
        shop.memory.push(&mut shop.bits, is_node)
    })?;
    Ok((contents, doubtful))
}

fn check_value(item: Item) -> Result<(), Fault> {
    check_cell(item.text).map_err(|fault| fault.moved(item.at))?;
    let cause = match item.text {
        [first, rest @ ..] if is_opener(*first) && !(item.quoted && rest.is_empty()) => {
            "a bracket inside the list; each line holds one flat list"
        }
        text if item.quoted && is_list(text) => {
            "a list in quotes inside the list; each line holds one flat list"
        }
        b"..." if !item.quoted => "the list was shortened when it was printed",
        _ => return Ok(()),
    };
    Err(Fault::new(item.at, cause))
}

/// Whether `text` is three or more numbers and nulls. Two may be one number, as in `1,5`.
fn is_list(text: &[u8]) -> bool {
    let mut words = text.split(|byte| b" \t,;'\"".contains(byte)).filter(|word| !word.is_empty());
    words.clone().count() > 2 && words.all(|word| is_number(word) || is_null(word))
}

/// The first node that has no parent in a `level-order` list.
fn orphan_by_levels(bits: &[bool]) -> Option<usize> {
    let mut nodes = 0;
    bits.iter().enumerate().position(|(at, &is_node)| {
        nodes += usize::from(is_node);
        is_node && at + 2 > 2 * nodes
    })
}

/// The first node that has no parent in a `heap` list.
pub fn orphan_in_heap(bits: &[bool]) -> Option<usize> {
    (1..bits.len()).find(|&at| bits[at] && !bits[(at - 1) / 2])
}

pub fn level_order(text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    let list = List::new(text)?;
    nodes_of(list, shop)?;
    if let Some(orphan) = orphan_by_levels(&shop.bits) {
        let remedy = match orphan_in_heap(&shop.bits) {
            None => {
                "The list fits heap, where item i has the children 2i+1 and 2i+2: pass --from heap"
            }
            Some(_) => "The list does not fit heap either",
        };
        let cause = format!("this value has no parent: the tree is complete before it. {remedy}");
        return Err(list.item_fault(CodeError::new(orphan, cause)));
    }
    let n = shop.bits.iter().filter(|&&is_node| is_node).count();
    shop.memory.reserve(&mut shop.bits, n)?;
    shop.bits.resize(2 * n, false);
    shop.decode(n, 8, |bits, _, tree| BitCode::LevelBits.decode_into(bits, tree))?
        .map_err(|error| list.item_fault(error))
}

pub fn heap(text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    let list = List::new(text)?;
    nodes_of(list, shop)?;
    if let Some(orphan) = orphan_in_heap(&shop.bits) {
        let cause = format!("this value has no parent: item {}, from 0, is null", (orphan - 1) / 2);
        return Err(list.item_fault(CodeError::new(orphan, cause)));
    }
    let n = shop.bits.iter().filter(|&&is_node| is_node).count();
    shop.decode(n, 0, |bits, _, tree| {
        tree.unfold(0, |at| (bits.get(at) == Some(&true)).then(|| (2 * at + 1, 2 * at + 2)));
        Ok(())
    })?
    .map_err(|error| list.item_fault(error))
}
