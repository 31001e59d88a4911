//! Why reading fails.

use std::io;

use rantree_core::{Message, Remedy, message};

use crate::format::{Format, listed};
use crate::text::WHAT_TO_PRINT;

const NO_FORMAT: &str = "not a tree in any known format";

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
    #[error("{}", undetected(*line, *column, fits))]
    UnknownFormat {
        /// The first line that is neither blank nor a title.
        line: u64,
        /// Where its content starts.
        column: u64,
        /// The formats in which the first lines are trees.
        fits: Vec<Format>,
    },
    /// No format was named, and none fits. One of them got further than the others.
    #[error("{NO_FORMAT}. The nearest stops at line {line}, column {column}: {cause}")]
    NoFormat {
        /// The line at which the nearest format stops.
        line: u64,
        /// The character at which it stops.
        column: u64,
        /// What it objects to.
        cause: String,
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
    /// The options do not go together.
    #[error("{0}")]
    Options(String),
    /// One tree was expected.
    #[error("expected one tree, and found {0}")]
    NotOneTree(usize),
    /// The input failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl ReadError {
    /// Its text, with the advice to name the format where that would help.
    pub fn message(&self) -> Message {
        match self {
            Self::UnknownFormat { fits, .. } if !fits.is_empty() => {
                message![self.to_string(), "; name the format with ", Remedy::Format(None)]
            }
            _ => self.to_string().into(),
        }
    }
}

fn undetected(line: u64, column: u64, fits: &[Format]) -> String {
    let (place, names) = (format!("line {line}, column {column}"), listed(fits.iter().copied()));
    let alike = "bit and number codes look alike; this one fits";
    if fits.is_empty() {
        format!("{NO_FORMAT}, at {place}; {WHAT_TO_PRINT}")
    } else if fits.contains(&Format::PostorderBits) && fits.len() > 1 {
        let others = listed(fits.iter().copied().filter(|&format| format != Format::PostorderBits));
        format!("{place}: {alike} postorder-bits, and is less likely {others}")
    } else if fits.iter().any(|format| format.is_shared_code()) {
        format!("{place}: {alike} {names}")
    } else {
        format!("{place}: the format is ambiguous; the content fits {names}")
    }
}
