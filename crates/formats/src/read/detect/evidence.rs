//! How much the text of one tree says for its format.

use crate::format::Format;
use crate::read::syntax::levels::{is_null, nodes_of, orphan_in_heap};
use crate::read::syntax::lists::List;
use crate::read::syntax::symbols::are_symbols;
use crate::read::syntax::word::is_parentheses;
use crate::read::syntax::workshop::Workshop;
use crate::read::text::{is_among, is_line_end, is_opener, skip};

/// What it shows that a text is a tree in some format, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// The format takes any words, but nobody writes it like this.
    Against,
    /// The format takes any such word.
    Nothing,
    /// An empty tree, which many formats spell alike.
    Empty,
    /// Other formats have such words too, so this one must be named.
    Shared,
    /// A `level-order` list that looks just like a printed code of numbers.
    Doubtful,
    /// The usual look of the format.
    Plain,
    /// A look that no other format has.
    Sure,
}

/// The evidence of `text`, which has just been read into `shop.tree`.
pub fn weigh(format: Format, text: &[u8], shop: &mut Workshop) -> Evidence {
    use Evidence::*;
    let is_empty = shop.tree.is_empty();
    match format {
        _ if text == b"-" || text == b"[]" => Empty,
        Format::Nexus | Format::Json | Format::Sage => Sure,
        Format::Parens if is_parentheses(text) => Sure,
        Format::Newick if is_empty && text.first().is_some_and(u8::is_ascii_digit) => Nothing,
        Format::Newick if is_empty => Plain,
        Format::Newick if text.ends_with(b";") => Sure,
        // Without its semicolon and lengths it is `nested`.
        Format::Newick if !text.contains(&b':') => Nothing,
        Format::Nested if is_empty && is_null(text) => Empty,
        Format::Nested if is_empty => Nothing,
        Format::Nested if shop.tree.len() == 1 => pair(text),
        Format::LevelOrder => level_order(text, shop),
        Format::Heap => level_order(text, shop).min(Shared),
        Format::Bits(_) | Format::Numbers(_) => Shared,
        _ => Plain,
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

fn level_order(text: &[u8], shop: &mut Workshop) -> Evidence {
    let Ok((list, contents)) = List::new(text).and_then(|list| Ok((list, nodes_of(list, shop)?)))
    else {
        return Evidence::Against;
    };
    // No code has a null, and no nested pair or heap has a node so far out.
    if text[0] == b'[' && orphan_in_heap(&shop.bits).is_some() {
        return Evidence::Sure;
    }
    let length = shop.bits.len();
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
        _ if shop.tree.is_empty() && length <= 1 => Evidence::Empty,
        b'[' | b'{' if shop.tree.is_empty() || are_symbols(list) => Evidence::Shared,
        b'[' | b'{' if like_a_code => Evidence::Doubtful,
        b'[' | b'{' => Evidence::Plain,
        _ if contents.words => Evidence::Against,
        _ if !contents.nulls => Evidence::Nothing,
        // Without square brackets, it takes a null before a value.
        first if first == b'(' || shop.bits.is_sorted_by(|left, right| left >= right) => {
            Evidence::Shared
        }
        _ => Evidence::Plain,
    }
}

/// Whether `text` starts like a tree in this format, so that its faults are worth telling. It
/// may run on past the tree, or be cut short.
pub fn resembles(format: Format, text: &[u8]) -> bool {
    let line = &text[..skip(&text[..text.len().min(1 << 12)], 0, |byte| !is_line_end(byte))];
    let only = |allowed: &[u8]| {
        let known = |byte: &u8| allowed.contains(&byte.to_ascii_lowercase());
        line.iter().any(known) && line.iter().all(|byte| known(byte) || b" \t,;'\"".contains(byte))
    };
    let after_openers = line.get(skip(line, 0, |byte| b"( \t".contains(&byte)));
    let like_a_word = match line {
        [b')', ..] => true,
        [b'(', ..] => {
            after_openers.is_none_or(|&next| next == b')')
                && !(line.contains(&b',') && line.iter().any(u8::is_ascii_alphanumeric))
        }
        _ => false,
    };
    let like_sage = line.starts_with(b"[")
        && match line[skip(line, 0, |byte| b"[ ".contains(&byte))..] {
            [b'.', b'0'..=b'9', ..] => false,
            [b'.', ..] => true,
            _ => false,
        };
    let after_name = skip(line, 0, |byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte));
    match format {
        Format::Parens => like_a_word || line.len() > 1 && (only(b"ud") || only(b"ne")),
        Format::Letters => only(b"abcd"),
        Format::Newick => match line {
            [b'(', ..] => !like_a_word || after_openers.is_none(),
            [b'[', ..] => line.contains(&b'('),
            _ => false,
        },
        Format::Sage => like_sage,
        Format::LevelOrder if like_sage => false,
        Format::Json => {
            let marks = Vec::from_iter(line.iter().copied().filter(|&byte| byte != b' '));
            marks.starts_with(b"{") && memchr::memmem::find(&marks, br#"t":["#).is_some()
        }
        Format::LevelOrder => {
            let [b'[' | b'{', inside @ ..] = line else { return false };
            // A nested term has an inner bracket or a key before its third item.
            let mut start = inside.split(|&byte| byte == b',').take(2).flatten();
            !start.any(|&byte| byte == b':' || is_opener(byte))
        }
        Format::Nested => {
            line.get(after_name).copied().is_some_and(is_opener)
                && !(after_name == 0 && line.ends_with(b";"))
                && (!like_a_word || after_openers.is_none())
        }
        _ => false,
    }
}
