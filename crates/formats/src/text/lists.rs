//! Lists: items separated by spaces, commas, semicolons or tabs, inside brackets of any kind or none.

use std::borrow::Cow;

use super::error::Error;
use super::scan::{closing_of, is_quote, quote_end, skip_blanks, space_at_start};
use crate::codes::CodeError;

pub const NOT_FLAT: &str = "a bracket inside the list; each line holds one flat list";

pub fn is_comma(byte: u8) -> bool {
    byte == b',' || byte == b';'
}

/// A spreadsheet may write 20 as `2E+01`.
pub fn without_exponent(name: &[u8]) -> Cow<'_, [u8]> {
    let text = name.contains(&b'+').then(|| str::from_utf8(name).ok()).flatten();
    let number = text.and_then(|text| text.parse::<f64>().ok()).filter(|number| number.is_finite());
    number.map_or(name.into(), |number| number.to_string().into_bytes().into())
}

/// A list's text without its closing bracket, and the offset of what is inside.
#[derive(Clone, Copy)]
pub struct List<'a> {
    pub text: &'a [u8],
    start: usize,
}

/// An item without its quotes.
#[derive(Clone, Copy, Default)]
pub struct Item<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub quoted: bool,
}

impl<'a> List<'a> {
    pub fn new(text: &'a [u8]) -> Result<Self, Error> {
        let Some(closing) = text.first().copied().and_then(closing_of) else {
            return Ok(Self::unbracketed(text));
        };
        // A comma after the bracket is left over from a list of lists, or is a spreadsheet's padding.
        let end = text.iter().rposition(|&byte| !is_comma(byte) && byte != b' ' && byte != b'\t');
        match end {
            Some(end) if text[end] == closing => Ok(Self { text: &text[..end], start: 1 }),
            _ => Err(Error::new(
                text.len(),
                format!("the line does not end with the {} that closes its list", closing as char),
            )),
        }
    }

    pub fn unbracketed(text: &'a [u8]) -> Self {
        Self { text, start: 0 }
    }

    /// The first `N` items of a short row, and how many it has.
    pub fn first_items<const N: usize>(row: &'a [u8]) -> Option<([Item<'a>; N], usize)> {
        let (mut items, mut count) = ([Item::default(); N], 0);
        let list = Self::new(row.trim_ascii_end()).ok().filter(|_| row.len() < 1 << 12)?;
        let listed = list.for_each(|item| {
            if let Some(place) = items.get_mut(count) {
                *place = item;
            }
            count += 1;
            Ok(())
        });
        listed.ok().map(|()| (items, count))
    }

    /// Calls `take` with each item. Commas after the last one are a spreadsheet's padding; two in a
    /// row before that hide a missing item.
    #[inline]
    pub fn for_each(
        self,
        mut take: impl FnMut(Item<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let text = self.text;
        let (mut at, mut commas, mut gap) = (skip_blanks(text, self.start), 1, None);
        while let Some(&byte) = text.get(at) {
            let end = if is_comma(byte) {
                commas += 1;
                gap = gap.or((commas > 1).then_some(at));
                at + 1
            } else if let Some(gap) = gap {
                return Err(Error::new(gap, "an item is missing before this separator"));
            } else {
                commas = 0;
                let end = self.item_end(at)?;
                take(Item::new(&text[at..end], at))?;
                end
            };
            at = skip_blanks(text, end);
        }
        Ok(())
    }

    #[inline(always)]
    fn item_end(self, start: usize) -> Result<usize, Error> {
        let (text, mut at) = (self.text, start);
        if is_quote(text[start]) {
            at = quote_end(text, start).ok_or_else(|| Error::never_closed(text, start))?;
        }
        loop {
            match text.get(at) {
                None | Some(b',' | b';' | b' ' | b'\n' | b'\r') => return Ok(at),
                Some(b'[' | b']') => return Err(Error::new(at, NOT_FLAT)),
                Some(..b' ' | 0x80..) if space_at_start(&text[at..]) > 0 => return Ok(at),
                _ => at += 1,
            }
        }
    }

    /// The error of a code, where `for_each` gives the offsets of its elements.
    pub fn error(
        self,
        error: CodeError,
        for_each: impl FnOnce(&mut dyn FnMut(usize) -> Result<(), Error>) -> Result<(), Error>,
    ) -> Error {
        let mut elements = 0..;
        let mut stop = |at| match elements.next() == Some(error.element) {
            true => Err(Error::new(at, error.cause.clone())),
            false => Ok(()),
        };
        for_each(&mut stop).err().unwrap_or(Error::new(self.text.len(), error.cause))
    }

    /// The error of a code whose elements are the items.
    pub fn item_error(self, error: CodeError) -> Error {
        self.error(error, |stop| self.for_each(|item| stop(item.at)))
    }
}

impl<'a> Item<'a> {
    #[inline]
    fn new(text: &'a [u8], at: usize) -> Self {
        match text {
            [b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\''] if !inside.is_empty() => {
                Self { text: inside, at: at + 1, quoted: true }
            }
            // NumPy prints the numbers in a Python list as `np.int64(3)`.
            [b'n', b'p', b'.', .., last, b')'] if *last != b'(' => {
                let start = memchr::memchr(b'(', text).map_or(0, |opening| opening + 1);
                Self { text: &text[start..text.len() - 1], at: at + start, quoted: false }
            }
            _ => Self { text, at, quoted: false },
        }
    }

    /// The item without the `.0` of a whole number that was printed as a float.
    #[inline]
    pub fn whole(self) -> &'a [u8] {
        match self.text.iter().rposition(|&byte| byte != b'0') {
            Some(point @ 1..) if self.text[point] == b'.' => &self.text[..point],
            _ => self.text,
        }
    }
}
