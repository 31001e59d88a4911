//! Newick. Labels, branch lengths and comments are checked and passed over; only the shape is kept.

use rantree_core::Tree;

use super::ReadError;
use super::nesting::Nesting;
use super::scanner::{Place, Scanner, error_at, is_line_end};

fn fault(place: Place, cause: impl std::fmt::Display) -> ReadError {
    error_at(place, format!("{cause} (read as newick)"))
}

/// What a subtree has had after its brackets, or in their place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trailer {
    Nothing,
    Label,
    Colon,
    Length,
}

/// Reads up to the next semicolon; `None` if only comments are left.
pub fn read(scanner: &mut Scanner) -> Result<Option<Tree>, ReadError> {
    let mut nesting = Nesting::default();
    let mut trailer = Trailer::Nothing;
    let mut end = scanner.place();
    while scanner.skip_blanks()? {
        let place = scanner.place();
        let fault = |cause: String| fault(place, cause);
        let byte = scanner.ahead()[0];
        let length = token_length(scanner, byte)?
            .ok_or_else(|| fault(format!("this {} is never closed", byte as char)))?;
        if byte == b'[' {
            scanner.advance(length);
            continue;
        }
        // A tip needs no name, so anything but an opener may stand for one.
        if nesting.wants_subtree() && byte != b'(' {
            if byte == b';' && !nesting.has_begun() {
                return Err(fault("a semicolon with no tree before it".into()));
            }
            nesting.tip().map_err(fault)?;
        }
        trailer = match (byte, trailer) {
            (b';', _) => {
                scanner.advance(length);
                return nesting.finish().map(Some).map_err(fault);
            }
            (b'(', _) => nesting.open().map(|()| Trailer::Nothing),
            (b',', _) => nesting.comma().map(|()| Trailer::Nothing),
            (b')', _) => nesting.close().map(|()| Trailer::Nothing),
            (b']', _) => Err("a ] with no comment to close".into()),
            // Extended Newick has further fields after the length.
            (b':', _) => Ok(Trailer::Colon),
            (_, Trailer::Nothing) => Ok(Trailer::Label),
            (_, Trailer::Colon) if is_number(&scanner.ahead()[..length]) => Ok(Trailer::Length),
            (_, Trailer::Colon) => Err("a branch length that is no number".into()),
            (_, Trailer::Label) => {
                Err("a missing comma, or a label with spaces that needs 'quotes'".into())
            }
            (_, Trailer::Length) => Err("a missing comma".into()),
        }
        .map_err(fault)?;
        scanner.advance(length);
        end = scanner.place();
    }
    if !nesting.has_begun() {
        return Ok(None);
    }
    Err(fault(end, nesting.finish().err().unwrap_or("the tree ends without its semicolon".into())))
}

fn is_number(token: &[u8]) -> bool {
    str::from_utf8(token).is_ok_and(|text| text.parse::<f64>().is_ok())
}

/// The length of the token that starts with `first`; `None` for an unclosed quote or comment.
fn token_length(scanner: &mut Scanner, first: u8) -> Result<Option<usize>, ReadError> {
    const PUNCTUATION: &[u8] = b"(),:;[]";
    match first {
        b'[' => {
            let (mut at, mut depth) = (0, 1_u64);
            while depth > 0 {
                at = scanner.find(at + 1, |byte| byte == b'[' || byte == b']')?;
                match scanner.peek(at)? {
                    None => return Ok(None),
                    Some(b'[') => depth += 1,
                    Some(_) => depth -= 1,
                }
            }
            Ok(Some(at + 1))
        }
        b'\'' | b'"' => {
            // A doubled quote stands for itself. A label ends with its line at the latest, or a
            // stray quote would swallow whole trees.
            let mut at = 0;
            while scanner.peek(at)? == Some(first) {
                at = scanner.find(at + 1, |byte| byte == first || is_line_end(byte))?;
                if scanner.peek(at)? != Some(first) {
                    return Ok(None);
                }
                at += 1;
            }
            Ok(Some(at))
        }
        _ if PUNCTUATION.contains(&first) => Ok(Some(1)),
        _ => scanner
            .find(1, |byte| byte.is_ascii_whitespace() || PUNCTUATION.contains(&byte))
            .map(Some),
    }
}
