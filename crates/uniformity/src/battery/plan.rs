//! What to test, and how large a sample that takes.

use rantree_core::catalan;
use rantree_core::rank::SmallRanker;

use super::shapes::{MAX_RANKED_NODES, MAX_TALLIED_NODES, Shapes};
use crate::chi_square::MIN_EXPECTED;
use crate::model::{Law, Model};
use crate::test::{Test, names};

/// With this many trees, the laws of whole trees are tested.
pub const MANY_TREES: u64 = 50;

/// With this many nodes, even in one tree, subtrees, totals and extremes are tested.
pub const MANY_NODES: u64 = 1000;

/// A sample that no test can judge.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TooSmall {
    /// There is no tree at all.
    #[error(
        "there are no trees; a test needs {MANY_TREES} of one size, or {MANY_NODES} nodes in all"
    )]
    Empty,
    /// Every tree has a size with only one shape.
    #[error(
        "trees of {0} node{s} have only one shape, so there is nothing to test; make larger ones",
        s = if *.0 == 1 { "" } else { "s" }
    )]
    OneShape(usize),
    /// The size that comes closest has too few trees.
    #[error(
        "too few trees for any test: at n = {n} it takes {needed} tree{s}, and the sample has {trees}",
        s = if *.needed == 1 { "" } else { "s" }
    )]
    TooFewTrees {
        /// That size.
        n: usize,
        /// Its trees.
        trees: u64,
        /// The fewest that would do.
        needed: u64,
    },
    /// The sample allows none of these tests, which were chosen with [`Battery::only`].
    #[error("the sample allows none of the chosen tests: {}", needs(.0))]
    NoChosenTest(Vec<Test>),
}

/// What each of these tests needs of a sample.
fn needs(tests: &[Test]) -> String {
    let need = |test: &Test| match test {
        Test::Ranks => "n ≤ 16 and five trees for each rank",
        Test::TooEven => "n ≤ 16 and one to five trees for each rank",
        Test::Shapes | Test::Tallies => {
            "many trees of n ≤ 16, or of n ≤ 12 if ordered search trees"
        }
        Test::RankBits => "six trees of 17 to 2000 nodes",
        Test::LongestPath => "under 50 trees of a size",
        Test::Repeats => "two trees of a size, and under five for each rank",
        Test::Restart => "many small trees",
        Test::Extremes(_) | Test::Subtrees(_) | Test::Sides => "larger trees",
        _ => "more trees, or larger ones",
    };
    let alike = tests.chunk_by(|a, b| need(a) == need(b));
    let told = alike.map(|tests| format!("{} for {}", need(&tests[0]), names(tests.to_vec())));
    format!("it takes {}", Vec::from_iter(told).join("; "))
}

/// A test that no sample of the battery's law and model allows.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{test} is no test for this model, whose tests are {}", names(.suited.to_vec()))]
#[non_exhaustive]
pub struct UnsuitedTest {
    /// That test.
    pub test: Test,
    /// The tests that could be chosen.
    pub suited: Vec<Test>,
}

/// What a sample is held against, and by which tests. By default, all of them hold it against the
/// uniform law of ordered trees.
///
/// # Example
/// ```
/// use rantree_core::{Pcg, Sampler};
/// use rantree_remy::Remy;
/// use rantree_uniformity::{Alpha, Audit, Battery, Law, Model, Test};
///
/// let yule = Battery::new(Law::SearchTree, Model::Unordered).only([Test::MeanDepth])?;
/// let mut audit = Audit::with(&yule);
/// audit.observe(Sampler::<Remy>::new(1000)?.sample(&mut Pcg::new(1)));
/// assert!(!audit.finish(Alpha::DEFAULT)?.passed());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Battery {
    law: Law,
    model: Model,
    is_unrooted: bool,
    chosen: Option<Vec<Test>>,
}

impl Battery {
    /// Every test that suits this law and model.
    pub fn new(law: Law, model: Model) -> Self {
        Self { law, model, ..Self::default() }
    }

    /// For uniform unrooted topologies on labelled tips, wherever their root was put.
    ///
    /// Each tree is rooted anew at a tip drawn from a fixed seed, and that tip is dropped. This
    /// leaves an unordered uniform tree with one node fewer, and findings are of that size.
    pub fn unrooted() -> Self {
        Self { is_unrooted: true, ..Self::new(Law::Uniform, Model::Unordered) }
    }

    /// Keeps only these tests, which then share the whole false-alarm rate.
    pub fn only(self, tests: impl IntoIterator<Item = Test>) -> Result<Self, UnsuitedTest> {
        let (tests, suited) = (Vec::from_iter(tests), Vec::from_iter(self.tests()));
        match tests.iter().find(|test| !suited.contains(test)) {
            Some(&test) => Err(UnsuitedTest { test, suited }),
            None => {
                let chosen = suited.into_iter().filter(|test| tests.contains(test)).collect();
                Ok(Self { chosen: Some(chosen), ..self })
            }
        }
    }

    /// The law that samples are held against.
    pub fn law(&self) -> Law {
        self.law
    }

    /// What counts as the same shape.
    pub fn model(&self) -> Model {
        self.model
    }

    /// Whether roots are forgotten.
    pub fn is_unrooted(&self) -> bool {
        self.is_unrooted
    }

    /// The tests that run if the sample allows them.
    pub fn tests(&self) -> impl Iterator<Item = Test> {
        Test::all().filter(|&test| self.runs(test))
    }

    /// Whether this test runs if the sample allows it.
    pub fn runs(&self, test: Test) -> bool {
        match &self.chosen {
            Some(chosen) => chosen.contains(&test),
            None => test.suits(self.law, self.model),
        }
    }

    /// Refuses a sample of one size that is plainly too small, before it is made.
    pub fn check_sample(&self, n: usize, trees: u64) -> Result<(), TooSmall> {
        let n = n.saturating_sub(self.is_unrooted.into());
        self.check_group(n, trees)?;
        let is_possible = |&test: &Test| match test {
            Test::Ranks => self.trees_for_ranks(n).is_some_and(|needed| trees >= needed),
            _ => !test.is_of_tally() || self.tallied(n).is_some(),
        };
        match &self.chosen {
            Some(chosen) if !chosen.iter().any(is_possible) => {
                Err(TooSmall::NoChosenTest(chosen.clone()))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn chosen(&self) -> &[Test] {
        self.chosen.as_deref().unwrap_or_default()
    }

    /// The number of shapes, for a size that is tallied.
    pub(super) fn tallied(&self, n: usize) -> Option<u64> {
        let is_limited = (self.law, self.model) == (Law::SearchTree, Model::Ordered);
        Shapes::of(self.model).count(n).filter(|_| n <= MAX_RANKED_NODES || !is_limited)
    }

    /// The trees that give each Knott rank enough hits for the thesis's test.
    pub(super) fn trees_for_ranks(&self, n: usize) -> Option<u64> {
        self.tallied(n).and(catalan::small(n)).map(|ranks| MIN_EXPECTED * ranks)
    }

    /// Whether every shape is as likely as any other.
    pub(super) fn is_even(&self) -> bool {
        (self.law, self.model) == (Law::Uniform, Model::Ordered)
    }

    /// The fewest trees with which a law of whole trees is tested.
    pub(super) fn trees_for_laws(&self, n: usize) -> u64 {
        self.trees_for_ranks(n)
            .filter(|_| self.is_even())
            .map_or(MANY_TREES, |trees| trees.min(MANY_TREES))
    }

    pub(super) fn trees_needed(&self, n: usize) -> Option<u64> {
        (self.tallied(n) != Some(1))
            .then(|| self.trees_for_laws(n).min(MANY_NODES.div_ceil(n as u64)))
    }

    pub(super) fn check_group(&self, n: usize, trees: u64) -> Result<(), TooSmall> {
        let needed = self.trees_needed(n).ok_or(TooSmall::OneShape(n))?;
        if trees < needed { Err(TooSmall::TooFewTrees { n, trees, needed }) } else { Ok(()) }
    }

    pub(super) fn needs_only_tallies(&self) -> bool {
        self.chosen.as_ref().is_some_and(|chosen| chosen.iter().all(|test| test.is_of_tally()))
    }

    /// A ranker, if a tree of this size need only be ranked.
    pub(super) fn ranker(&self, n: usize) -> Option<SmallRanker> {
        let is_enough = self.is_even() && self.needs_only_tallies();
        let limit = if is_enough { MAX_TALLIED_NODES } else { MAX_RANKED_NODES };
        (self.model == Model::Ordered && n <= limit).then(|| SmallRanker::new(n).ok())?
    }
}

impl Model {
    /// The fewest uniform trees of `n` nodes that allow a test; `None` if they have only one shape.
    pub fn trees_needed(self, n: usize) -> Option<u64> {
        Battery::new(Law::Uniform, self).trees_needed(n)
    }

    /// Refuses a uniform sample of one size that no test could judge.
    pub fn check_sample(self, n: usize, trees: u64) -> Result<(), TooSmall> {
        Battery::new(Law::Uniform, self).check_sample(n, trees)
    }
}
