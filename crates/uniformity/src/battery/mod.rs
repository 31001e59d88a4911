//! The battery: which tests a sample allows, and one verdict from them all.
//!
//! Each tree is reduced to a `Sighting`, and each size has a `Group` that accumulates them.

mod evidence;
mod fit;
mod group;
mod laws;
mod sequence;
mod shapes;
mod sighting;

use std::collections::BTreeMap;

use rantree_core::{PackedWord, Tree};

use crate::{Alpha, Finding, Verdict};
use evidence::Evidence;
use group::Group;
pub use shapes::{MAX_TALLIED_NODES, Model};
use sighting::{Observer, Sighting, Subtrees};

/// With this many trees of a size, the laws of whole trees are tested.
const MANY_TREES: u64 = 50;

/// With this many nodes, even in one tree, subtrees and totals are tested.
const MANY_NODES: u64 = 1000;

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
        "trees of {0} nodes have only one shape, so there is nothing to test; make larger ones"
    )]
    OneShape(usize),
    /// The size that comes closest has too few trees.
    #[error(
        "too few trees for any test: at n = {n} it takes {needed} trees, and the sample has {trees}"
    )]
    TooFewTrees {
        /// That size.
        n: usize,
        /// Its trees.
        trees: u64,
        /// The fewest that would do.
        needed: u64,
    },
}

impl Model {
    /// The fewest trees of `n` nodes that allow a test; `None` if they have only one shape.
    pub fn trees_needed(self, n: usize) -> Option<u64> {
        (self.shapes(n) != Some(1))
            .then(|| group::trees_for_laws(self, n).min(MANY_NODES.div_ceil(n as u64)))
    }

    /// Refuses a sample of one size that no test could judge.
    pub fn check_sample(self, n: usize, trees: u64) -> Result<(), TooSmall> {
        let needed = self.trees_needed(n).ok_or(TooSmall::OneShape(n))?;
        if trees < needed { Err(TooSmall::TooFewTrees { n, trees, needed }) } else { Ok(()) }
    }
}

/// The battery, fed one tree at a time. It keeps tallies rather than trees.
///
/// # Example
/// ```
/// use rantree_core::{Pcg, Sampler};
/// use rantree_remy::Remy;
/// use rantree_uniformity::{Alpha, Audit, Model};
///
/// let mut audit = Audit::new(Model::Unordered);
/// audit.observe(Sampler::<Remy>::new(100_000)?.sample(&mut Pcg::new(1)));
/// assert!(audit.finish(Alpha::new(0.0001)?)?.passed());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Audit {
    observer: Observer,
    groups: BTreeMap<usize, Group>,
}

impl Audit {
    /// An audit that has seen nothing.
    pub fn new(model: Model) -> Self {
        Self { observer: Observer::new(model), groups: BTreeMap::new() }
    }

    /// Adds the next tree. Trees of different sizes are judged apart.
    pub fn observe(&mut self, tree: &Tree) {
        let (model, n) = (self.observer.model, tree.len());
        let group = self.groups.entry(n).or_insert_with(|| Group::new(model, n));
        let sighting = self.observer.sight(tree, &mut group.subtrees);
        group.add(&sighting);
    }

    /// Adds the trees of a batch, as if observed one by one, and empties it. Panics if the batch
    /// is of another model.
    pub fn absorb(&mut self, batch: &mut Batch) {
        let model = self.observer.model;
        assert_eq!(batch.observer.model, model, "the batch is of another model");
        let group = self.groups.entry(batch.n).or_insert_with(|| Group::new(model, batch.n));
        group.subtrees.add(&std::mem::take(&mut batch.subtrees));
        batch.sightings.drain(..).for_each(|sighting| group.add(&sighting));
    }

    /// Runs every test that the sample allows, each at an equal share of `alpha`.
    pub fn finish(mut self, alpha: Alpha) -> Result<Verdict, TooSmall> {
        let model = self.observer.model;
        let mut judged: Vec<(Vec<Finding>, bool)> = Vec::new();
        let (mut pool, mut pooled_sizes) = (Evidence::default(), 0);
        let (mut refusals, mut unjudged, mut only_pooled) = (Vec::new(), 0, 0);
        for (n, mut group) in self.groups {
            let enough = model.check_sample(n, group.trees);
            if let Err(refusal @ TooSmall::OneShape(_)) = enough {
                unjudged += group.trees;
                refusals.push(refusal);
                continue;
            }
            let evidence = group.evidence(&mut self.observer);
            if !group.allows_laws() {
                pool.add(&evidence);
                pooled_sizes += 1;
            }
            match enough {
                Ok(()) => judged.push((
                    evidence.label(Some(n), group.findings(&evidence)),
                    evidence.looks_like_search_trees(),
                )),
                Err(refusal) => {
                    only_pooled += group.trees;
                    refusals.push(refusal);
                }
            }
        }
        if pooled_sizes > 1 && pool.nodes >= MANY_NODES {
            judged.insert(
                0,
                (pool.label(None, pool.findings(model, true)), pool.looks_like_search_trees()),
            );
        } else {
            unjudged += only_pooled;
        }
        if judged.is_empty() {
            let shortfall = |refusal: &TooSmall| match refusal {
                TooSmall::TooFewTrees { trees, needed, .. } => needed - trees,
                _ => u64::MAX,
            };
            return Err(refusals.into_iter().min_by_key(shortfall).unwrap_or(TooSmall::Empty));
        }

        let threshold =
            alpha.shared_by(judged.iter().map(|(findings, _)| findings.len()).sum()).get();
        let mut verdict =
            Verdict { alpha, findings: Vec::new(), looks_like_search_trees: false, unjudged };
        for (findings, like_search_trees) in judged {
            for finding in findings {
                let passed = finding.p_value > threshold;
                verdict.looks_like_search_trees |= like_search_trees && !passed;
                verdict.findings.push(Finding { passed, ..finding });
            }
        }
        Ok(verdict)
    }
}

/// Successive trees of one size, looked at on another thread for an [`Audit`] to absorb.
pub struct Batch {
    n: usize,
    observer: Observer,
    sightings: Vec<Sighting>,
    subtrees: Subtrees,
}

impl Batch {
    /// An empty batch for trees of `n` nodes.
    pub fn new(model: Model, n: usize) -> Self {
        Self {
            n,
            observer: Observer::new(model),
            sightings: Vec::new(),
            subtrees: Subtrees::default(),
        }
    }

    /// Adds the next tree. Panics if it has another size.
    pub fn observe(&mut self, tree: &Tree) {
        assert_eq!(tree.len(), self.n, "the tree has not the batch's size");
        self.sightings.push(self.observer.sight(tree, &mut self.subtrees));
    }

    /// Adds the next tree from its word alone, if it is so small that its rank tells all. Returns
    /// `false` otherwise, and the caller must build it and [`observe`](Self::observe) that.
    #[must_use]
    pub fn observe_word(&mut self, word: &PackedWord) -> bool {
        let ranker = self.observer.model.ranker(self.n);
        ranker
            .map(|ranker| self.sightings.push(Sighting::of_rank(ranker, ranker.rank_word(word))))
            .is_some()
    }
}
