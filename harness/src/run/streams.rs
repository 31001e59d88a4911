//! Which random numbers each tree gets.

use rantree::{Minstd, Pcg, Source};

/// The random numbers of a run.
#[derive(Clone, Debug)]
pub enum Streams {
    /// Tree i has stream i of the seed.
    Pcg { seed: u64 },
    /// Each tree goes on where the last one stopped.
    Minstd(Minstd),
}

/// The random numbers of one tree.
pub enum Draws<'a> {
    Pcg(Pcg),
    Minstd(&'a mut Minstd),
}

/// Evaluates `$body` with `$source` bound to the concrete source, so that each gets its own
/// compiled copy of an algorithm.
macro_rules! with_source {
    ($draws:expr, |$source:ident| $body:expr) => {
        match $draws {
            $crate::run::Draws::Pcg(mut pcg) => {
                let $source = &mut pcg;
                $body
            }
            $crate::run::Draws::Minstd($source) => $body,
        }
    };
}
pub(crate) use with_source;

impl Streams {
    #[inline]
    pub fn draws(&mut self, tree: u64) -> Draws<'_> {
        match self {
            Self::Pcg { seed } => Draws::Pcg(Pcg::stream(*seed, tree)),
            Self::Minstd(source) => Draws::Minstd(source),
        }
    }

    /// Whether a tree's numbers depend on the trees before it.
    pub fn is_sequential(&self) -> bool {
        matches!(self, Self::Minstd(_))
    }

    /// Moves on to numbers that are independent of those used so far.
    pub fn next_experiment(&mut self) -> &mut Self {
        if let Self::Pcg { seed } = self {
            *seed = Pcg::stream(*seed, u64::MAX).bits(64);
        }
        self
    }
}
