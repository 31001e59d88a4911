//! Reading trees.

mod detect;
mod encoding;
mod json;
mod line;
mod lists;
mod nesting;
mod newick;
mod scanner;

use std::io::{self, Read};

use rantree_core::Tree;

use crate::Format;
use crate::format::listed;
pub use encoding::decode;
pub use scanner::MAX_LINE_BYTES;
use scanner::{Scanner, is_line_end};

/// Why a tree could not be read. Lines and columns count from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The text is no tree.
    #[error("line {line}, column {column}: {cause}")]
    Syntax {
        /// The line at fault.
        line: u64,
        /// The character at fault.
        column: u64,
        /// What is wrong there.
        cause: String,
    },
    /// No format was named, and the content does not tell it.
    #[error("line {line}, column {column}: {}", match &fits[..] {
        [] => "this is no tree in any known format".to_owned(),
        _ => format!("bit and number codes share their words; this one fits {}", listed(fits.clone())),
    })]
    UnknownFormat {
        /// The first line that is not blank.
        line: u64,
        /// Where its content starts.
        column: u64,
        /// The formats in which that line is a tree.
        fits: Vec<Format>,
    },
    /// The format is written only.
    #[error("{0} is written only; trees are read from {names}", names = listed(Format::readable()))]
    WrittenOnly(Format),
    /// One tree was expected.
    #[error("expected one tree, and found {0}")]
    NotOneTree(usize),
    /// The input failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// An iterator over the trees of a file or pipe. It holds one tree at a time, and ends after an error.
///
/// It takes UTF-8 and UTF-16, any line ends, blank lines, and comment lines that start with `#`.
pub struct Reader<'a> {
    scanner: Scanner<'a>,
    format: Option<Format>,
    failed: bool,
}

impl<'a> Reader<'a> {
    /// Reads `input` in `format`, or in the one that its first tree shows. Bit and number codes
    /// share their words, so they must be named.
    pub fn new(input: impl Read + 'a, format: Option<Format>) -> Result<Self, ReadError> {
        if let Some(format) = format.filter(|format| !format.is_readable()) {
            return Err(ReadError::WrittenOnly(format));
        }
        Ok(Self { scanner: Scanner::new(Box::new(decode(input)?)), format, failed: false })
    }

    /// The format named or detected. It stays `None` while only empty trees have been read.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    fn read(&mut self) -> Result<Option<Tree>, ReadError> {
        loop {
            if !self.scanner.skip_blanks()? {
                return Ok(None);
            }
            // A spreadsheet saves an empty row as its separators.
            let length = self.scanner.find(0, |byte| !b",; \t".contains(&byte))?;
            if !self.scanner.peek(length)?.is_none_or(is_line_end)
                || self.format == Some(Format::Newick)
            {
                break;
            }
            self.scanner.advance(length);
        }
        if self.format.is_none() {
            self.format = detect::format(&mut self.scanner)?;
        }
        if self.format == Some(Format::Newick) {
            return newick::read(&mut self.scanner);
        }
        let text = self.scanner.line()?;
        let length = text.len();
        // Undetected means an empty tree, which every code spells alike.
        let parsed = line::parse(self.format.unwrap_or(Format::LevelOrder), text);
        let tree = parsed.map_err(|fault| self.scanner.error_ahead(fault.offset, fault.cause))?;
        self.scanner.advance(length);
        Ok(Some(tree))
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Tree, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        self.read().inspect_err(|_| self.failed = true).transpose()
    }
}

impl Format {
    /// Reads exactly one tree in this format.
    pub fn parse(self, text: &str) -> Result<Tree, ReadError> {
        let trees: Vec<Tree> =
            Reader::new(text.as_bytes(), Some(self))?.collect::<Result<_, _>>()?;
        let [tree] =
            <[Tree; 1]>::try_from(trees).map_err(|trees| ReadError::NotOneTree(trees.len()))?;
        Ok(tree)
    }
}
