//! The formats that have one tree on a line.

use std::ops::Range;

use rantree_core::Tree;
use rantree_core::parens::ParensError;

use super::encoding::{first_character, skip_spaces, trim_end};
use super::nesting::Nesting;
use super::{json, lists};
use crate::Format;

/// What is wrong with a line, and at which byte.
pub struct Fault {
    pub offset: usize,
    pub cause: String,
}

impl Fault {
    pub fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, cause: cause.into() }
    }

    pub fn unexpected(text: &[u8], offset: usize, expected: &str) -> Self {
        Self::new(offset, format!("expected {expected}, not {}", first_character(&text[offset..])))
    }
}

/// A line without its trailing spaces, and without the quotes that a spreadsheet puts round a cell.
pub fn content(line: &[u8]) -> Range<usize> {
    match trim_end(line) {
        [b'"', inside @ .., b'"'] if !inside.contains(&b'"') => 1..1 + inside.len(),
        text => 0..text.len(),
    }
}

pub fn parse(format: Format, line: &[u8]) -> Result<Tree, Fault> {
    let content = content(line);
    let text = &line[content.clone()];
    let parsed = match format {
        _ if text == b"-" => Ok(Tree::new()),
        _ if text.is_empty() => Err(Fault::new(0, "an empty cell; the empty tree is written -")),
        Format::Parens => parens(text),
        Format::Bits(code) => lists::bits(code, text),
        Format::Letters => lists::letters(text),
        Format::Numbers(code) => lists::numbers(code, text),
        Format::LevelOrder => lists::level_order(text),
        Format::Sage => sage(text),
        Format::Json => json::parse(text),
        Format::Newick | Format::Edges | Format::Dot | Format::Svg | Format::Text => {
            Err(Fault::new(0, "not read line by line"))
        }
    };
    parsed.map_err(|fault| {
        Fault::new(content.start + fault.offset, format!("{} (read as {format})", fault.cause))
    })
}

/// The offsets of the bytes that are no spaces.
fn marks(text: &[u8]) -> impl Iterator<Item = usize> {
    let from = |at| Some(skip_spaces(text, at)).filter(|&at| at < text.len());
    std::iter::successors(from(0), move |at| from(at + 1))
}

fn parens(text: &[u8]) -> Result<Tree, Fault> {
    let is_parenthesis = |byte| byte == b'(' || byte == b')';
    let word: Vec<bool> = if text.iter().copied().all(is_parenthesis) {
        text.iter().map(|&byte| byte == b'(').collect()
    } else if let Some(at) = marks(text).find(|&at| !is_parenthesis(text[at])) {
        return Err(Fault::unexpected(text, at, "a parenthesis"));
    } else {
        marks(text).map(|at| text[at] == b'(').collect()
    };
    Tree::from_parens(&word).map_err(|error| match error {
        ParensError::ExtraCloser(position) => {
            Fault::new(marks(text).nth(position - 1).unwrap_or(0), "a closer too many")
        }
        other => Fault::new(text.len(), other.to_string()),
    })
}

fn sage(text: &[u8]) -> Result<Tree, Fault> {
    let mut nesting = Nesting::default();
    for at in marks(text) {
        let step = match text[at] {
            b'[' => nesting.open(),
            b'.' => nesting.tip(),
            b',' => nesting.comma(),
            b']' => nesting.close(),
            _ => return Err(Fault::unexpected(text, at, "a bracket, a dot or a comma")),
        };
        step.map_err(|cause| Fault::new(at, cause))?;
    }
    nesting.finish().map_err(|cause| Fault::new(text.len(), cause))
}
