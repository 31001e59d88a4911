//! How strongly a text suggests the format that has just parsed it.

use crate::exact::{State, alphabets, nodes_of, orphan_in_heap};
use crate::format::Format;
use crate::parser::Buffers;
use crate::text::{Error, Item, List, is_among, is_null, is_number, is_opening};

/// How strongly a text suggests a format that can parse it, from weakest to strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// The format accepts it, but nobody writes the format like this.
    Against,
    /// The format accepts any such text.
    Nothing,
    /// An empty tree, which many formats write alike.
    Empty,
    /// Other formats look the same, so this one must be named.
    Shared,
    /// A `level-order` list that looks just like a printed code of numbers.
    Doubtful,
    /// The usual look of the format.
    Plain,
    /// A look that no other format has.
    Sure,
}

/// `buffers` hold the tree of `text`.
pub fn evidence(format: Format, text: &[u8], buffers: &mut Buffers) -> Evidence {
    let n = buffers.state.tree.len();
    match format {
        _ if text == b"-" || text == b"[]" => Evidence::Empty,
        _ if format.is_shared_code() => Evidence::Shared,
        Format::Parens if text.iter().all(|byte| b"()".contains(byte)) => Evidence::Sure,
        Format::Sage | Format::Json | Format::Nexus => Evidence::Sure,
        Format::LevelOrder => of_values(text, &mut buffers.state),
        // Nearly every such list is a `level-order` list too.
        Format::Heap | Format::Preorder => {
            of_values(text, &mut buffers.state).min(Evidence::Shared)
        }
        Format::Nested => of_term(text, n, buffers.terms.is_list()),
        Format::Newick if n == 0 && text.first().is_some_and(u8::is_ascii_digit) => {
            Evidence::Nothing
        }
        Format::Newick if n > 0 && text.ends_with(b";") => Evidence::Sure,
        // Without its semicolon and lengths it is `nested`.
        Format::Newick if n > 0 && !text.contains(&b':') => Evidence::Nothing,
        // One row in brackets is rather a term.
        Format::Edges if n < 2 || n == 2 && is_opening(text[0]) => Evidence::Nothing,
        Format::Children if n == 0 => Evidence::Nothing,
        _ => Evidence::Plain,
    }
}

fn of_values(text: &[u8], state: &mut State) -> Evidence {
    let Ok((list, contents)) = List::new(text).and_then(|list| Ok((list, nodes_of(list, state)?)))
    else {
        return Evidence::Against;
    };
    // No code has a null, and no heap can have this node. But a few words may be one term.
    let length = state.bits.len();
    let may_be_term = contents.words && length < 6;
    if text[0] == b'[' && orphan_in_heap(&state.bits).is_some() && !may_be_term {
        return Evidence::Sure;
    }
    let mut like_a_code = !contents.nulls;
    let _ = list.for_each(|item| {
        let number = str::from_utf8(item.whole()).ok().and_then(|text| text.parse::<i64>().ok());
        like_a_code &= number.is_some_and(|number| (-1..=length as i64).contains(&number));
        Ok(())
    });
    match text[0] {
        b'{' if text.contains(&b':') || text.contains(&b'=') => Evidence::Against,
        _ if contents.named_nulls => Evidence::Sure,
        _ if length > 0 && text.iter().all(|byte| b"[., ]".contains(byte)) => Evidence::Against,
        _ if state.tree.is_empty() && length <= 1 => Evidence::Empty,
        b'[' | b'{' if state.tree.is_empty() || are_symbols(list) => Evidence::Shared,
        b'[' | b'{' if like_a_code => Evidence::Doubtful,
        b'[' | b'{' => Evidence::Plain,
        b'(' if contents.words && contents.nulls => Evidence::Shared,
        _ if contents.words => Evidence::Against,
        _ if !contents.nulls => Evidence::Nothing,
        // Without square brackets, there must be a null before a value.
        first if first == b'(' || state.bits.is_sorted_by(|left, right| left >= right) => {
            Evidence::Shared
        }
        _ => Evidence::Plain,
    }
}

fn of_term(text: &[u8], n: usize, is_list: bool) -> Evidence {
    match n {
        0 if is_null(text) => Evidence::Empty,
        0 => Evidence::Nothing,
        // It is a word of `parens` too, and with no spaces surely that.
        _ if text.iter().all(|byte| b"()".contains(byte)) => Evidence::Nothing,
        _ if let [b'(' | b'[' | b'{', inside @ .., _] = text
            && inside.iter().all(|byte| b"() \t\r\n".contains(byte))
            && text.contains(&b'(') =>
        {
            Evidence::Shared
        }
        // The empty tree of `json`.
        1 if text.ends_with(br#"{"left":[],"right":[]}"#) => Evidence::Nothing,
        1 if is_list && is_opening(text[0]) => of_bracket(text),
        _ => Evidence::Plain,
    }
}

/// A single bracket, which is also a flat list.
fn of_bracket(text: &[u8]) -> Evidence {
    let (mut items, mut nulls, mut numbers, mut small) = (0, 0, 0, 0);
    let mut has_null = false;
    let listed = List::new(text).and_then(|list| {
        list.for_each(|item| {
            items += 1;
            has_null |= is_null(item.text);
            nulls += usize::from(is_null(item.text) && !item.quoted);
            numbers += usize::from(is_number(item.text));
            small += usize::from(is_among(item.text, &["-1", "0", "1", "2"]));
            Ok(())
        })
    });
    // A word of `letters` ends with a leaf, and so `(a b)` is none.
    let last = text.iter().rfind(|byte| byte.is_ascii_alphanumeric());
    let is_letters = matches!(last, Some(b'a' | b'A'))
        && text.iter().all(|byte| b"abcdABCD()[]{} \t,;'\"".contains(byte));
    let is_code = is_letters || List::new(text).is_ok_and(are_symbols);
    match (text[0], items) {
        _ if listed.is_err() || text[0] == b'{' && text.contains(&b':') => Evidence::Plain,
        (b'[' | b'{', 2) if nulls < 2 && !text.contains(&b':') => Evidence::Shared,
        (b'(', 2) if small == 2 => Evidence::Shared,
        (_, 2) if !is_code || text.contains(&b',') => Evidence::Plain,
        _ if is_code || items > 5 && nulls + numbers == items => Evidence::Nothing,
        (_, 3) if nulls == 2 => Evidence::Plain,
        (b'(', ..=5) if numbers < items && (nulls > 1 || !has_null) => Evidence::Plain,
        _ if nulls + numbers < items => Evidence::Shared,
        _ => Evidence::Nothing,
    }
}

/// Whether the items of `list` are all symbols of one alphabet, or are one word of bits or steps.
fn are_symbols(list: List) -> bool {
    let (mut items, mut longest) = (0, 0);
    let listed = list.for_each(|item| {
        (items, longest) = (items + 1, longest.max(item.whole().len()));
        Ok(())
    });
    // `[10, 11]` are values, and so is `[100]`.
    let per_item = if items == 1 && longest >= 4 { usize::MAX } else { 1 };
    listed.is_ok()
        && alphabets().any(|alphabet| {
            let known = |symbol: &[u8]| is_among(symbol, alphabet);
            let check = |item: Item| match known(item.whole())
                || item.text.len() <= per_item && item.text.chunks(1).all(known)
            {
                true => Ok(()),
                false => Err(Error::new(item.at, "")),
            };
            list.for_each(check).is_ok()
        })
}
