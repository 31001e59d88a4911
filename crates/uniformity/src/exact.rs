//! The exact check: run the real generator over every outcome of its draws, and add up each
//! tree's probability. Nothing is sampled, and there is no second implementation.
//!
//! It shows that an algorithm is uniform given a perfect source; it says nothing of the source.
//!
//! # Example
//! ```
//! use rantree_remy::{AlonsoSchott, Remy};
//! use rantree_uniformity::exact;
//! assert!(exact::check::<Remy>(4)?.is_uniform());
//! assert!(!exact::check::<AlonsoSchott>(4)?.is_uniform());
//! # Ok::<(), exact::ExactError>(())
//! ```

use rantree_core::rank::SmallRanker;
use rantree_core::{Generator, Pcg, Sampler, Source, Tree, Uniform};

/// The largest size checked.
pub const MAX_NODES: usize = 12;

/// The most outcomes walked. Generators that shuffle or splice pass this at n = 8.
pub const MAX_OUTCOMES: u64 = 1 << 25;

/// The deviation that is put down to rounding.
pub const TOLERANCE: f64 = 1e-12;

/// A run with more draws than this is taken to be rejecting.
const MAX_DRAWS: usize = 1000;

/// Why a generator cannot be checked exactly.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExactError {
    /// The size is past [`MAX_NODES`].
    #[error("the exact check is limited to {MAX_NODES} nodes")]
    TooLarge,
    /// The draws are too many or too fine.
    #[error(
        "the exact check is limited to {MAX_OUTCOMES} outcomes, and the draws at this size are finer than that"
    )]
    TooManyOutcomes,
    /// The generator may draw again any number of times.
    #[error(
        "at this size it may reject its draws any number of times, so its outcomes cannot all be listed"
    )]
    UnboundedRejection,
    /// The generator made a tree of another size.
    #[error("it made a tree of {0} nodes")]
    WrongSize(usize),
}

/// The probability of every tree of one size.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distribution {
    /// By Knott rank, the first at index 0.
    pub probabilities: Vec<f64>,
    /// How many outcomes were walked.
    pub outcomes: u64,
}

impl Distribution {
    /// The largest distance of a probability from 1/C(n).
    pub fn largest_deviation(&self) -> f64 {
        let uniform = 1.0 / self.probabilities.len() as f64;
        self.probabilities
            .iter()
            .map(|probability| (probability - uniform).abs())
            // Unlike `f64::max`, this order does not pass over NaN.
            .max_by(f64::total_cmp)
            .unwrap_or(0.0)
    }

    /// Whether all trees are equally likely, to within [`TOLERANCE`].
    pub fn is_uniform(&self) -> bool {
        self.largest_deviation() <= TOLERANCE
    }
}

/// The source that gives every outcome in turn, by replaying a path of choices and then moving
/// on to the next path, like an odometer.
#[derive(Debug)]
pub struct Walker {
    /// For each draw, the option taken and the number of options.
    path: Vec<(u64, u64)>,
    drawn: usize,
    probability: f64,
    /// The product of this run's bounds.
    fineness: u64,
    /// Ends a run that would reject for ever.
    escape: Pcg,
}

impl Walker {
    fn choose(&mut self, options: u64) -> u64 {
        self.drawn += 1;
        if self.drawn > MAX_DRAWS {
            return self.escape.below(options);
        }
        if self.drawn > self.path.len() {
            self.path.push((0, options));
        }
        self.path[self.drawn - 1].0
    }

    /// Moves to the next path; `false` after the last.
    fn advance(&mut self) -> bool {
        while self.path.pop_if(|(taken, options)| *taken + 1 == *options).is_some() {}
        (self.drawn, self.probability, self.fineness) = (0, 1.0, 1);
        self.path.last_mut().map(|(taken, _)| *taken += 1).is_some()
    }
}

impl Source for Walker {
    fn below(&mut self, bound: u64) -> u64 {
        self.probability /= bound as f64;
        self.fineness = self.fineness.saturating_mul(bound);
        self.choose(bound)
    }

    fn uniform(&mut self) -> impl Uniform {
        Interval { walker: self, low: 0.0, high: 1.0 }
    }

    fn odds(&mut self, favourable: u64, all: u64) -> bool {
        self.uniform().is_below(favourable as f64 / all as f64)
    }

    fn bits(&mut self, count: u32) -> u64 {
        self.below(1_u64.checked_shl(count).unwrap_or(u64::MAX))
    }
}

/// All that is known of a uniform number. A threshold inside the interval forks the walk.
struct Interval<'a> {
    walker: &'a mut Walker,
    low: f64,
    high: f64,
}

impl Uniform for Interval<'_> {
    fn is_below(&mut self, threshold: f64) -> bool {
        if !(self.low < threshold && threshold < self.high) {
            return threshold >= self.high;
        }
        let width = self.high - self.low;
        let is_below = self.walker.choose(2) == 0;
        *(if is_below { &mut self.high } else { &mut self.low }) = threshold;
        self.walker.probability *= (self.high - self.low) / width;
        is_below
    }
}

/// The distribution of a generator with its builder.
pub fn check<G: Generator>(n: usize) -> Result<Distribution, ExactError> {
    if G::rejects(n) {
        return Err(ExactError::UnboundedRejection);
    }
    let mut sampler = (n <= MAX_NODES)
        .then(|| Sampler::<G>::new(n).ok())
        .flatten()
        .ok_or(ExactError::TooLarge)?;
    check_with(n, |walker, tree| tree.clone_from(sampler.sample(walker)))
}

/// The distribution of any function that makes a tree of `n` nodes from nothing but its draws.
pub fn check_with(
    n: usize,
    mut generate: impl FnMut(&mut Walker, &mut Tree),
) -> Result<Distribution, ExactError> {
    let ranker = SmallRanker::new(n).ok().filter(|_| n <= MAX_NODES).ok_or(ExactError::TooLarge)?;
    let mut probabilities = vec![0.0; ranker.count() as usize];
    let mut walker =
        Walker { path: Vec::new(), drawn: 0, probability: 1.0, fineness: 1, escape: Pcg::new(0) };
    let mut tree = Tree::new();
    for outcomes in 1..=MAX_OUTCOMES {
        generate(&mut walker, &mut tree);
        if walker.drawn > MAX_DRAWS {
            return Err(ExactError::UnboundedRejection);
        }
        if walker.fineness > MAX_OUTCOMES {
            break;
        }
        if tree.len() != n {
            return Err(ExactError::WrongSize(tree.len()));
        }
        probabilities[ranker.rank(&tree) as usize - 1] += walker.probability;
        if !walker.advance() {
            return Ok(Distribution { probabilities, outcomes });
        }
    }
    Err(ExactError::TooManyOutcomes)
}
