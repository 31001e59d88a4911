//! What the tests of independence keep of the trees of one size, in the order they come.

pub mod repeats;
pub mod serial;
pub mod successive;

use crate::counts::statistics::TreeStatistics;
use crate::hypothesis::Hypothesis;
use repeats::{RepeatCount, Repeats, Restart, ShapeProbability};
use serial::Serial;
use successive::Successive;

/// From this size, measures have enough values to be compared with those of other sizes.
const MIN_SCORED_NODES: usize = 8;

#[derive(Clone)]
pub struct Sequence {
    hypothesis: Hypothesis,
    n: usize,
    probability: ShapeProbability,
    /// For each measure of the serial test, its mean and the inverse of its standard deviation.
    scales: [(f64, f64); serial::MEASURES.len()],
    /// After this many more trees, the tally shows all that repeats could.
    until_tallied: u64,
    repeats: Repeats,
    pub restart: Restart,
    pub successive: Successive,
    pub serial: Serial,
}

impl Sequence {
    pub fn new(hypothesis: Hypothesis, n: usize) -> Self {
        let cumulants = hypothesis.model.cumulants(n.max(2) as u64);
        Self {
            hypothesis,
            n,
            probability: ShapeProbability::new(hypothesis.model, n),
            scales: cumulants.map(|[mean, variance, _]| (mean, variance.max(0.01).sqrt().recip())),
            until_tallied: hypothesis.trees_for_ranks(n).unwrap_or(u64::MAX),
            repeats: Repeats::default(),
            restart: Restart::default(),
            successive: Successive::default(),
            serial: Serial::default(),
        }
    }

    /// Adds the next tree. `across` is the serial test of all sizes together, if there are several.
    #[inline]
    pub fn add(&mut self, tree: &TreeStatistics, across: Option<&mut Serial>) {
        self.until_tallied = self.until_tallied.saturating_sub(1);
        if self.until_tallied > 0 {
            self.repeats.add(tree, self.probability);
        }
        self.restart.add(tree, self.probability);
        self.successive.add(tree.value(self.hypothesis.root_split()) as u32, self.n);
        let scores = std::array::from_fn(|at| {
            (tree.value(serial::MEASURES[at]) as f64 - self.scales[at].0) * self.scales[at].1
        });
        self.serial.add(scores);
        if let Some(across) = across.filter(|_| self.n >= MIN_SCORED_NODES) {
            across.add(scores);
        }
    }

    pub fn repeats(&self) -> Option<RepeatCount> {
        (self.until_tallied > 0).then_some(self.repeats.count)
    }
}
