//! Telling a table's bad first rows from its titles.

use super::candidates::{Candidate, TREE_NAMES, first_lines, is_numbered_alike, is_numbering};
use crate::parsing::Error;
use crate::parsing::text::{Input, excerpt, is_among, line_start};
use crate::read::container::{Container, bare_cells, row_end};

/// What a program prints in place of a result, or starts with.
const FAILURES: [&str; 8] =
    ["err", "fail", "exception", "timeout", "timed out", "traceback", "panic", "invalid"];

/// Refuses a `candidate` that would skip a row of its table as a title.
pub fn check_titles(input: Input, candidate: Candidate) -> Result<(), Error> {
    let (separator, column) = match candidate.container {
        Container::Column { separator, index, .. } => (separator, index),
        _ => (b'\n', 0),
    };
    let text = input.text;
    let rows = Vec::from_iter(first_lines(input).take(candidate.titles + 1).map(|line| {
        let end = row_end(input, line.start, separator).filter(|_| separator != b'\n');
        let cells =
            bare_cells(text, line_start(text, line.start)..end.unwrap_or(line.end), separator);
        (line.clone(), Vec::from_iter(cells.map(|cell| &text[cell])))
    }));
    let Some(((_, first), titles)) = rows.split_last() else { return Ok(()) };
    let mut is_below_header = false;
    for (line, cells) in titles.iter().filter(|(_, cells)| cells.len() == first.len()) {
        let others = || (0..cells.len()).filter(|&at| at != column);
        let is_row = others().any(|at| is_numbered_alike(cells[at], first[at]))
            && !(is_numbering(&text[line.clone()])
                || cells.iter().any(|cell| cell.is_empty()) && !is_below_header);
        let is_full = others().next().is_some() && cells.iter().all(|cell| !cell.is_empty());
        let cell = cells.get(column).copied().unwrap_or_default();
        let has_digits = |cell: &[u8]| cell.iter().any(u8::is_ascii_digit);
        let is_header = is_among(cell, &TREE_NAMES)
            || others().any(|at| has_digits(first[at]) && !has_digits(cells[at]));
        if is_row
            || is_below_header && (is_full && separator != b' ' && !is_header || is_failure(cell))
        {
            let cause = format!("this row has {:?} where the others have a tree", excerpt(cell));
            return Err(Error::new(line.start, cause));
        }
        // Prose has a space after a comma, and a spreadsheet pads a title with empty cells.
        let is_prose = text[line.clone()].windows(2).any(|two| two == [separator, b' ']);
        is_below_header |= !is_prose && cells.iter().skip(1).all(|cell| !cell.is_empty());
    }
    Ok(())
}

fn is_failure(cell: &[u8]) -> bool {
    let cell = cell.to_ascii_lowercase();
    FAILURES.iter().any(|word| cell.starts_with(word.as_bytes()) || cell.ends_with(word.as_bytes()))
}
