//! Why reading fails.

use std::io;

use crate::format::{Format, listed};
use crate::terms::WHAT_TO_PRINT;

/// Why a tree could not be read. Lines and columns count from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The text is not a tree.
    #[error("line {line}, column {column}: {cause}")]
    Syntax {
        /// The line at fault.
        line: u64,
        /// The character at fault.
        column: u64,
        /// What is wrong there.
        cause: String,
    },
    /// No format was named, and it cannot be detected from the content.
    #[error("line {line}, column {column}: {}", ambiguity(fits))]
    UnknownFormat {
        /// The first line that is neither blank nor a title.
        line: u64,
        /// Where its content starts.
        column: u64,
        /// The formats in which the first lines are trees.
        fits: Vec<Format>,
    },
    /// The tree needs more memory than there is, or than the reader may take.
    #[error("line {line}: this tree is too large for the memory")]
    OutOfMemory {
        /// The line that was being read.
        line: u64,
    },
    /// The format is written only.
    #[error("{0} is written only; trees are read from {names}", names = listed(Format::inputs()))]
    WrittenOnly(Format),
    /// One tree was expected.
    #[error("expected one tree, and found {0}")]
    NotOneTree(usize),
    /// The input failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

fn ambiguity(fits: &[Format]) -> String {
    let names = listed(fits.iter().copied());
    if fits.is_empty() {
        format!("this is not a tree in any known format; {WHAT_TO_PRINT}")
    } else if fits.contains(&Format::PostorderBits) && fits.len() > 1 {
        let others = listed(fits.iter().copied().filter(|&format| format != Format::PostorderBits));
        format!(
            "bit and number codes look alike; this one fits postorder-bits, and is less likely {others}"
        )
    } else if fits.iter().any(|format| format.is_shared_code()) {
        format!("bit and number codes look alike; this one fits {names}")
    } else {
        format!("the format is ambiguous; the content fits {names}")
    }
}

/// What is wrong with a text, and at which byte. Line and column are computed only if this
/// becomes a [`ReadError`].
#[derive(Clone, Debug)]
pub struct Error {
    pub offset: usize,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Syntax(String),
    /// The formats that fit.
    Ambiguous(Vec<Format>),
    Memory,
}

impl Error {
    pub const MEMORY: Self = Self { offset: 0, cause: Cause::Memory };

    #[cold]
    pub fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, cause: Cause::Syntax(cause.into()) }
    }

    #[cold]
    pub fn unexpected(text: &[u8], offset: usize, expected: &str) -> Self {
        let start = String::from_utf8_lossy(&text[offset..text.len().min(offset + 4)]);
        let found = start.chars().next().map_or("the end".to_owned(), |first| format!("{first:?}"));
        Self::new(offset, format!("expected {expected}, not {found}"))
    }

    pub fn is_memory(&self) -> bool {
        matches!(self.cause, Cause::Memory)
    }

    /// The same error in a text that starts `distance` bytes earlier.
    pub fn moved(self, distance: usize) -> Self {
        Self { offset: self.offset + distance, ..self }
    }

    pub fn read_as(mut self, format: Format) -> Self {
        if let Cause::Syntax(cause) = &mut self.cause {
            *cause += &format!(" (read as {format})");
        }
        self
    }

    pub fn at(self, line: u64, column: u64) -> ReadError {
        match self.cause {
            Cause::Syntax(cause) => ReadError::Syntax { line, column, cause },
            Cause::Ambiguous(fits) => ReadError::UnknownFormat { line, column, fits },
            Cause::Memory => ReadError::OutOfMemory { line },
        }
    }
}
