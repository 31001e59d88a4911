//! Text straight from a packed word.

use std::io::{self, Write};

use rantree_core::PackedWord;
use rantree_core::kernel::Kernel;

use crate::kernels;

/// [`Speller::write`] formats this many limbs at a time.
const STREAMED_LIMBS: usize = 2048;

/// The two characters that a word is written with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// `(` and `)`.
    Parens,
    /// `1` and `0`.
    Zaks,
}

/// Writes packed words as text, 64 symbols at a time.
///
/// # Example
/// ```
/// use rantree_bitwise::{Alphabet, Speller};
/// let word = rantree_core::PackedWord::from_parens(&[true, true, false, false]);
/// let mut text = Vec::new();
/// Speller::new(Alphabet::Zaks).append(&word, &mut text);
/// assert_eq!(text, b"1100");
/// ```
#[derive(Clone, Debug)]
pub struct Speller {
    kernel: Kernel,
    /// The text of each byte.
    bytes: [[u8; 8]; 256],
}

impl Speller {
    /// Uses the best instructions that this processor has.
    pub fn new(alphabet: Alphabet) -> Self {
        let characters = if alphabet == Alphabet::Parens { b")(" } else { b"01" };
        Self {
            kernel: Kernel::chosen(),
            bytes: std::array::from_fn(|byte| {
                std::array::from_fn(|bit| characters[byte >> bit & 1])
            }),
        }
    }

    /// Uses these instructions rather than the best, for tests and measurements.
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Appends the word's 2n characters to `text`.
    #[inline]
    pub fn append(&self, word: &PackedWord, text: &mut Vec<u8>) {
        self.spell(word.limbs(), 2 * word.nodes(), text);
    }

    /// Writes the word's 2n characters piece by piece, in constant memory.
    pub fn write(&self, word: &PackedWord, out: &mut impl Write) -> io::Result<()> {
        let mut text = Vec::new();
        for (done, limbs) in
            (0..).step_by(64 * STREAMED_LIMBS).zip(word.limbs().chunks(STREAMED_LIMBS))
        {
            text.clear();
            self.spell(limbs, 2 * word.nodes() - done, &mut text);
            out.write_all(&text)?;
        }
        Ok(())
    }

    #[inline]
    fn spell(&self, limbs: &[u64], most: usize, text: &mut Vec<u8>) {
        let end = text.len() + most;
        kernels::spell(self.kernel, &self.bytes, limbs, text);
        text.truncate(end);
    }
}
