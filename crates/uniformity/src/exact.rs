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

use rantree_core::measure::NullModel;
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
    /// The generator made links that do not form a tree.
    #[error("it made links that are not one tree, numbered in preorder")]
    IllFormed,
}

/// The probability of every tree of one size.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distribution {
    /// By Knott rank, the first at index 0.
    pub probabilities: Vec<f64>,
    /// How many outcomes were walked.
    pub outcomes: u64,
    n: usize,
}

impl Distribution {
    /// The largest distance of a probability from 1/C(n).
    pub fn largest_deviation(&self) -> f64 {
        self.largest_deviation_from(NullModel::Uniform)
    }

    /// Whether all trees are equally likely, to within [`TOLERANCE`].
    pub fn is_uniform(&self) -> bool {
        self.largest_deviation() <= TOLERANCE
    }

    /// The probabilities that a null model gives the same trees.
    pub fn expected(&self, model: NullModel) -> impl Iterator<Item = f64> + use<> {
        let (ranker, trees) = (SmallRanker::new(self.n), self.probabilities.len() as u64);
        let tree = move |rank| ranker.clone().and_then(|ranker| ranker.unrank(rank));
        (1..=trees).map(move |rank| tree(rank).map_or(f64::NAN, |tree| model.probability(&tree)))
    }

    /// The largest distance of a probability from the one that a null model gives.
    pub fn largest_deviation_from(&self, model: NullModel) -> f64 {
        let pairs = self.probabilities.iter().zip(self.expected(model));
        // Unlike `f64::max`, this order does not pass over NaN.
        pairs
            .map(|(found, expected)| (found - expected).abs())
            .max_by(f64::total_cmp)
            .unwrap_or(0.0)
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
    /// Whether a new draw takes a random option, and not the first.
    is_probing: bool,
}

impl Walker {
    fn new(escape: Pcg, is_probing: bool) -> Self {
        Self { path: Vec::new(), drawn: 0, probability: 1.0, fineness: 1, escape, is_probing }
    }

    fn choose(&mut self, options: u64) -> u64 {
        self.drawn += 1;
        if self.drawn > MAX_DRAWS {
            return self.escape.below(options);
        }
        if self.drawn > self.path.len() {
            let taken = if self.is_probing { self.escape.below(options) } else { 0 };
            self.path.push((taken, options));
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

fn sampler<G: Generator>(n: usize) -> Result<Sampler<G>, ExactError> {
    if G::rejects(n) {
        return Err(ExactError::UnboundedRejection);
    }
    (n <= MAX_NODES).then(|| Sampler::new(n).ok()).flatten().ok_or(ExactError::TooLarge)
}

/// The distribution of a generator with its builder.
pub fn check<G: Generator>(n: usize) -> Result<Distribution, ExactError> {
    check_reporting::<G>(n, &mut |_| ())
}

/// [`check`], which now and then calls `report` with the probability of all outcomes walked so far.
pub fn check_reporting<G: Generator>(
    n: usize,
    report: &mut dyn FnMut(f64),
) -> Result<Distribution, ExactError> {
    let mut sampler = sampler::<G>(n)?;
    walk(n, &mut |walker, tree| tree.clone_from(sampler.sample(walker)), report)
}

/// About how many outcomes [`check`] will walk; 0 if it refuses at once. This is Knuth's estimate:
/// the product of the numbers of options along a random path, averaged over a few.
pub fn estimate_outcomes<G: Generator>(n: usize) -> u64 {
    const PROBES: u64 = 64;
    let Ok(mut sampler) = sampler::<G>(n) else { return 0 };
    let probe = |index| {
        let mut walker = Walker::new(Pcg::new(index), true);
        sampler.sample(&mut walker);
        walker.path.iter().map(|&(_, options)| options as f64).product::<f64>()
    };
    (((0..PROBES).map(probe).sum::<f64>() / PROBES as f64) as u64).min(MAX_OUTCOMES)
}

/// The distribution of any function that makes a tree of `n` nodes from nothing but its draws.
pub fn check_with(
    n: usize,
    mut generate: impl FnMut(&mut Walker, &mut Tree),
) -> Result<Distribution, ExactError> {
    walk(n, &mut generate, &mut |_| ())
}

fn walk(
    n: usize,
    generate: &mut dyn FnMut(&mut Walker, &mut Tree),
    report: &mut dyn FnMut(f64),
) -> Result<Distribution, ExactError> {
    const REPORTED_EVERY: u64 = 1 << 14;
    let ranker = SmallRanker::new(n).ok().filter(|_| n <= MAX_NODES).ok_or(ExactError::TooLarge)?;
    let mut probabilities = vec![0.0; ranker.count() as usize];
    let (mut walker, mut tree, mut walked) = (Walker::new(Pcg::new(0), false), Tree::new(), 0.0);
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
        if !tree.is_well_formed() {
            return Err(ExactError::IllFormed);
        }
        probabilities[ranker.rank(&tree) as usize - 1] += walker.probability;
        walked += walker.probability;
        if outcomes % REPORTED_EVERY == 0 {
            report(walked);
        }
        if !walker.advance() {
            return Ok(Distribution { probabilities, outcomes, n });
        }
    }
    Err(ExactError::TooManyOutcomes)
}
