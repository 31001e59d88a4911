//! A fast path for the Newick that most programs write: on one line, with no quotes or comments.
//!
//! No branch depends on the tree. One pass checks labels and lengths and keeps the brackets and
//! commas; another checks that each bracket has one comma. The opening brackets and commas are then
//! the tree's parenthesis word. Any other text, right or wrong, is left to the full parser.

/// What the text read so far ends with. Each state is the bit offset of its successor in a row of [`NEXT`].
const BAD: u64 = 0;
const BEFORE_SUBTREE: u64 = 6;
const LABEL: u64 = 12;
const COLON: u64 = 18;
const DIGITS: u64 = 24;
const DECIMALS: u64 = 30;
const E: u64 = 36;
const SIGN: u64 = 42;
const EXPONENT: u64 = 48;

const fn next(state: u64, byte: u8) -> u64 {
    let may_end = matches!(state, BEFORE_SUBTREE | LABEL | DIGITS | DECIMALS | EXPONENT);
    match (state, byte) {
        (BEFORE_SUBTREE, b'(' | b' ') => BEFORE_SUBTREE,
        (_, b',') if may_end => BEFORE_SUBTREE,
        (_, b')') if may_end => LABEL,
        (BEFORE_SUBTREE | LABEL, b':') => COLON,
        (_, b'(' | b'[' | b']' | b';' | b'\'' | b'"' | b'#') => BAD,
        (BEFORE_SUBTREE | LABEL, b'!'..=b'~') => LABEL,
        (COLON | DIGITS, b'0'..=b'9') => DIGITS,
        (DIGITS, b'.') | (DECIMALS, b'0'..=b'9') => DECIMALS,
        (DIGITS | DECIMALS, b'e' | b'E') => E,
        (E, b'+' | b'-') => SIGN,
        (E | SIGN | EXPONENT, b'0'..=b'9') => EXPONENT,
        _ => BAD,
    }
}

/// For each byte, the successors of all states in six bits each, so that a step is one shift.
/// The top bit is set for a bracket or a comma.
static NEXT: [u64; 256] = {
    let (mut rows, mut at) = ([0; 256], 0);
    while at < 256 * 9 {
        let (byte, state) = (at / 9, at as u64 % 9 * 6);
        rows[byte] |= next(state, byte as u8) << state;
        rows[byte] |= (matches!(byte as u8, b'(' | b',' | b')') as u64) << 63;
        at += 1;
    }
    rows
};

/// The longest text that is accepted, which bounds the buffers.
pub const MAX_PLAIN_BYTES: usize = 1 << 18;

#[derive(Default)]
pub struct PlainNewick {
    marks: Vec<u8>,
    /// At each depth, the commas of the open bracket.
    commas: Vec<u8>,
}

impl PlainNewick {
    /// The word of `text`, which is a tree without its semicolon, if that is plain and binary.
    pub fn word(&mut self, text: &[u8]) -> Option<&[u8]> {
        if !text.starts_with(b"(") || text.len() > MAX_PLAIN_BYTES {
            return None;
        }
        if self.marks.len() < text.len() {
            self.marks.resize(text.len(), 0);
            self.commas.resize(text.len() + 1, 0);
        }
        let (marks, commas) = (&mut self.marks[..], &mut self.commas[..]);

        let (mut state, mut count) = (BEFORE_SUBTREE, 0);
        for block in text.chunks(32) {
            for &byte in block {
                let row = NEXT[usize::from(byte)];
                state = row.wrapping_shr(state as u32);
                marks[count] = byte;
                count += (row >> 63) as usize;
            }
            if state % 64 == BAD {
                return None;
            }
        }

        // Outside all brackets, neither a comma nor a closing bracket may stand.
        commas[0] = 2;
        let (mut depth, mut length) = (0, 0);
        for at in 0..count {
            // The marks are 0x28, 0x29 and 0x2c.
            let (is_closing, is_comma) = (marks[at] & 1, marks[at] >> 2 & 1);
            let (is_opening, before) = (1 - is_closing - is_comma, commas[depth]);
            if (before ^ is_closing) * (1 - is_opening) != 0 {
                return None;
            }
            (commas[depth], commas[depth + 1]) = (before + is_comma, 0);
            depth = depth + usize::from(is_opening) - usize::from(is_closing);
            marks[length] = b'(' + is_comma;
            length += usize::from(1 - is_closing);
        }
        (depth == 0 && next(state % 64, b')') == LABEL).then(|| &marks[..length])
    }
}
