//! The formats that are lists: items parted by spaces, commas, semicolons or tabs, inside
//! brackets of any kind or none.

use std::ops::Range;

use rantree_core::Tree;

use super::encoding::{skip_spaces, space_at_start};
use super::line::Fault;
use crate::codes::{BitCode, CodeError, NumberCode};

const NULLS: [&str; 4] = ["null", "none", "nil", "#"];

fn is_comma(byte: u8) -> bool {
    byte == b',' || byte == b';'
}

/// A list's text without its closing bracket, and the offset of what is inside.
struct List<'a> {
    text: &'a [u8],
    start: usize,
}

impl<'a> List<'a> {
    fn new(text: &'a [u8]) -> Result<Self, Fault> {
        let closer = match text.first() {
            Some(b'[') => b']',
            Some(b'(') => b')',
            Some(b'{') => b'}',
            _ => return Ok(Self { text, start: 0 }),
        };
        // A comma after the bracket is left over from a list of lists.
        match text {
            [inside @ .., last] | [inside @ .., last, b',' | b';'] if *last == closer => {
                Ok(Self { text: inside, start: 1 })
            }
            _ => Err(Fault::new(
                text.len(),
                format!("the line does not end with the {} that closes its list", closer as char),
            )),
        }
    }

    /// Calls `take` with the place of each item, inside its quotes if it has any. Commas after the last one are a spreadsheet's
    /// padding; two in a row before that hide a missing item.
    fn for_each(
        &self,
        mut take: impl FnMut(Range<usize>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let text = self.text;
        let (mut at, mut commas, mut gap) = (skip_spaces(text, self.start), 1, None);
        while let Some(&byte) = text.get(at) {
            let end = if is_comma(byte) {
                commas += 1;
                gap = gap.or((commas > 1).then_some(at));
                at + 1
            } else if let Some(gap) = gap {
                return Err(Fault::new(gap, "an item is missing before this separator"));
            } else {
                commas = 0;
                let end = self.item_end(at)?;
                let quotes = usize::from(matches!(
                    text[at..end],
                    [b'"', _, .., b'"'] | [b'\'', _, .., b'\'']
                ));
                take(at + quotes..end - quotes)?;
                end
            };
            at = skip_spaces(text, end);
        }
        Ok(())
    }

    fn item_end(&self, start: usize) -> Result<usize, Fault> {
        let text = self.text;
        let mut at = start;
        if let quote @ (b'"' | b'\'') = text[start] {
            at += 1;
            while *text.get(at).ok_or_else(|| Fault::new(start, "this quote is never closed"))?
                != quote
            {
                at += 1 + usize::from(text[at] == b'\\');
            }
        }
        while text.get(at).is_some_and(|&byte| !is_comma(byte)) && space_at_start(&text[at..]) == 0
        {
            if b"[]".contains(&text[at]) {
                return Err(Fault::new(
                    at,
                    "a bracket inside the list; each line holds one flat list",
                ));
            }
            at += 1;
        }
        Ok(at)
    }

    /// Calls `take` with the place of each character of each item.
    fn for_each_symbol(
        &self,
        mut take: impl FnMut(usize) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.for_each(|mut item| item.try_for_each(&mut take))
    }

    /// The fault of a code whose elements are the items, or else their single `symbols`.
    fn fault(&self, error: CodeError, symbols: bool) -> Fault {
        let mut elements = 0..;
        let mut stop = |at| {
            if elements.next() == Some(error.element) {
                Err(Fault::new(at, &error.cause))
            } else {
                Ok(())
            }
        };
        let search = if symbols {
            self.for_each_symbol(stop)
        } else {
            self.for_each(|item| stop(item.start))
        };
        search.err().unwrap_or(Fault::new(self.text.len(), error.cause))
    }
}

/// Whether `text` is a list of nothing but zeros and ones.
pub fn holds_only_bits(text: &[u8]) -> bool {
    let is_bit = |item: Range<usize>| {
        if matches!(&text[item], b"0" | b"1") { Ok(()) } else { Err(Fault::new(0, "")) }
    };
    List::new(text).and_then(|list| list.for_each(is_bit)).is_ok()
}

pub fn bits(code: BitCode, text: &[u8]) -> Result<Tree, Fault> {
    let (list, mut bits) = (List::new(text)?, Vec::new());
    list.for_each_symbol(|at| {
        bits.push(text[at] == b'1');
        if matches!(text[at], b'0' | b'1') {
            Ok(())
        } else {
            Err(Fault::unexpected(text, at, "0 or 1"))
        }
    })?;
    code.decode(&bits).map_err(|error| list.fault(error, true))
}

pub fn letters(text: &[u8]) -> Result<Tree, Fault> {
    let (list, mut bits) = (List::new(text)?, Vec::new());
    list.for_each_symbol(|at| {
        bits.extend(match text[at].to_ascii_lowercase() {
            b'a' => [false, false],
            b'b' => [false, true],
            b'c' => [true, true],
            b'd' => [true, false],
            _ => return Err(Fault::unexpected(text, at, "a, b, c or d")),
        });
        Ok(())
    })?;
    BitCode::Pairs
        .decode(&bits)
        .map_err(|error| list.fault(CodeError { element: error.element / 2, ..error }, true))
}

pub fn numbers(code: NumberCode, text: &[u8]) -> Result<Tree, Fault> {
    let (list, mut numbers) = (List::new(text)?, Vec::new());
    list.for_each(|item| {
        if let Some(at) = item.clone().find(|&at| !text[at].is_ascii_digit()) {
            return Err(Fault::unexpected(text, at, "a whole number from 0 up"));
        }
        // `01` is more likely two elements run together than a padded 1.
        if let [b'0', _, ..] = text[item.clone()] {
            return Err(Fault::new(
                item.start,
                "a number with a leading zero; elements need spaces or commas between them",
            ));
        }
        let push_digit =
            |number: u32, digit: &u8| number.checked_mul(10)?.checked_add(u32::from(digit - b'0'));
        let number = text[item.clone()].iter().try_fold(0, push_digit);
        numbers.push(
            number
                .ok_or_else(|| Fault::new(item.start, "this number is too large for any tree"))?,
        );
        Ok(())
    })?;
    code.decode(&numbers).map_err(|error| list.fault(error, false))
}

pub fn level_order(text: &[u8]) -> Result<Tree, Fault> {
    let (mut bits, mut nodes) = (Vec::new(), 0);
    List::new(text)?.for_each(|item| {
        let value = &text[item.clone()];
        let is_node = !NULLS.iter().any(|null| value.eq_ignore_ascii_case(null.as_bytes()));
        if is_node && bits.len() > 2 * nodes {
            return Err(Fault::new(
                item.start,
                "this value has no parent: the tree is complete before it",
            ));
        }
        bits.push(is_node);
        nodes += usize::from(is_node);
        Ok(())
    })?;
    bits.resize(2 * nodes, false);
    BitCode::LevelBits.decode(&bits).map_err(|error| Fault::new(0, error.cause))
}
