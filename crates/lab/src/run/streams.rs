//! Which random numbers each tree gets.

use rantree::{Minstd, Pcg, Source, Uniform};

/// The random numbers of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Streams {
    /// Tree i has stream i of the seed.
    Pcg {
        /// Any number.
        seed: u64,
    },
    /// Each tree goes on where the last one stopped.
    Minstd(Minstd),
}

/// The random numbers of one tree.
#[derive(Debug)]
#[non_exhaustive]
pub enum Draws<'a> {
    /// Its own stream.
    Pcg(Pcg),
    /// The one stream of all trees.
    Minstd(&'a mut Minstd),
}

/// Evaluates `$body` with `$source` bound to the concrete source, so that each gets its own
/// compiled copy of an algorithm.
macro_rules! with_source {
    ($draws:expr, |$source:ident| $body:expr) => {
        match $draws {
            $crate::run::streams::Draws::Pcg(mut pcg) => {
                let $source = &mut pcg;
                $body
            }
            $crate::run::streams::Draws::Minstd($source) => $body,
        }
    };
}
pub(crate) use with_source;

/// A uniform number of either source.
enum Either<P, M> {
    Pcg(P),
    Minstd(M),
}

impl<P: Uniform, M: Uniform> Uniform for Either<P, M> {
    #[inline]
    fn is_below(&mut self, threshold: f64) -> bool {
        match self {
            Self::Pcg(number) => number.is_below(threshold),
            Self::Minstd(number) => number.is_below(threshold),
        }
    }
}

/// Chooses the source at each draw, for work that is not timed.
impl Source for Draws<'_> {
    #[inline]
    fn below(&mut self, bound: u64) -> u64 {
        match self {
            Self::Pcg(source) => source.below(bound),
            Self::Minstd(source) => Minstd::below(source, bound),
        }
    }

    #[inline]
    fn uniform(&mut self) -> impl Uniform {
        match self {
            Self::Pcg(source) => Either::Pcg(source.uniform()),
            Self::Minstd(source) => Either::Minstd(Minstd::uniform(source)),
        }
    }

    #[inline]
    fn bits(&mut self, count: u32) -> u64 {
        match self {
            Self::Pcg(source) => source.bits(count),
            Self::Minstd(source) => Minstd::bits(source, count),
        }
    }
}

impl Streams {
    /// The random numbers of the tree with this number.
    #[doc(hidden)]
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
