//! What is wrong with a text.

pub const MISSING_COMMA: &str = "a missing comma";
pub const AFTER_THE_END: &str = "more text after the end of the tree";
pub const ONE_CHILD: &str = "a node with one child: this is not a binary tree";
pub const THREE_CHILDREN: &str = "a node with three children: this is not a binary tree";
pub const MIXED_ENDS: &str = "some branches end in a null and some in data, which may be a node or not; \
    print a node with no children like the others, with a null for each subtree";
pub const STRAY_WORD: &str = "a word, where the other lines have trees";

/// The remedy for a text that holds no tree.
pub const WHAT_TO_PRINT: &str = "print each node as (left, right) and an empty subtree as None, \
    as in ((None, None), None)";

/// A fault, and the byte at which it shows. Line and column are computed only if it is reported.
#[derive(Clone, Debug)]
pub struct Error {
    pub offset: usize,
    /// `None` if the memory ran out. The box lets a parser's results be returned in registers.
    pub cause: Box<Option<String>>,
}

impl Error {
    #[cold]
    pub fn memory() -> Self {
        Self { offset: 0, cause: Box::new(None) }
    }

    #[cold]
    pub fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, cause: Box::new(Some(cause.into())) }
    }

    #[cold]
    pub fn unexpected(text: &[u8], offset: usize, expected: &str) -> Self {
        let start = String::from_utf8_lossy(&text[offset..text.len().min(offset + 4)]);
        let found = start.chars().next().map_or("the end".to_owned(), |first| format!("{first:?}"));
        Self::new(offset, format!("expected {expected}, not {found}"))
    }

    /// The quote or the comment at `offset` has no end.
    #[cold]
    pub fn never_closed(text: &[u8], offset: usize) -> Self {
        Self::new(offset, format!("this {} is never closed", char::from(text[offset])))
    }

    pub fn is_memory(&self) -> bool {
        self.cause.is_none()
    }

    /// The same error in a text that starts `distance` bytes earlier.
    pub fn moved(self, distance: usize) -> Self {
        Self { offset: self.offset + distance, ..self }
    }
}

pub fn unclosed(at: usize, brackets: usize) -> Error {
    Error::new(at, format!("the tree ends with {brackets} of its brackets unclosed"))
}
