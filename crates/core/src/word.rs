//! The parenthesis word, packed 64 symbols to a machine word.

use crate::parens::{self, ParensError};

/// The 2n symbols of a tree's [`parens`] code, as bits.
///
/// Symbol i is bit `i % 64` of limb `i / 64`, set for an opener. Bits past the end are zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PackedWord {
    limbs: Vec<u64>,
    nodes: usize,
}

impl PackedWord {
    /// Packs a word that is known to be balanced.
    ///
    /// # Panics
    /// If it is not. [`try_from_parens`](Self::try_from_parens) gives an error instead.
    pub fn from_parens(word: &[bool]) -> Self {
        Self::try_from_parens(word).unwrap_or_else(|error| panic!("the word is no tree: {error}"))
    }

    /// Packs a word, which is checked first.
    pub fn try_from_parens(word: &[bool]) -> Result<Self, ParensError> {
        parens::check(word)?;
        let pack =
            |symbols: &[bool]| symbols.iter().rfold(0, |limb, &bit| limb << 1 | u64::from(bit));
        let mut packed = Self::default();
        for (limb, symbols) in packed.overwrite(word.len() / 2).iter_mut().zip(word.chunks(64)) {
            *limb = pack(symbols);
        }
        Ok(packed)
    }

    /// The number of nodes, which is half the number of symbols.
    #[inline]
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// The limbs, enough for 2n + 1 bits: the dropped last closer has its place too.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// The symbols in order, `true` for an opener.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator {
        (0..2 * self.nodes).map(|at| self.limbs[at / 64] >> (at % 64) & 1 == 1)
    }

    /// For generators: resizes the word to `n` nodes and lends out its limbs, holding stale bits.
    ///
    /// The caller must write a balanced word, and zeros past its end. On any other bits, what reads
    /// this word may panic or give nonsense.
    #[inline]
    pub fn overwrite(&mut self, n: usize) -> &mut [u64] {
        self.nodes = n;
        self.limbs.resize(n / 32 + 1, 0);
        &mut self.limbs
    }
}
