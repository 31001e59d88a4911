//! The tests that need many nodes rather than many trees. Their totals add up over sizes.

use super::laws::{self, Cumulants};
use super::sequence::RepeatCount;
use super::sighting::Subtrees;
use super::{Model, fit};
use crate::{Cell, Finding, Test};

/// A sum over trees, with what uniform trees and search trees would give.
#[derive(Clone, Copy, Debug, Default)]
pub struct Total {
    seen: f64,
    uniform: Cumulants,
    search_trees: f64,
}

impl Total {
    pub fn new(seen: f64, trees: u64, uniform: Cumulants, search_tree: f64) -> Self {
        Self {
            seen,
            uniform: uniform.map(|cumulant| cumulant * trees as f64),
            search_trees: search_tree * trees as f64,
        }
    }

    fn add(&mut self, other: &Self) {
        self.seen += other.seen;
        self.uniform = std::array::from_fn(|at| self.uniform[at] + other.uniform[at]);
        self.search_trees += other.search_trees;
    }

    /// Whether the sum is four times nearer to search trees than uniform trees are.
    fn is_like_search_trees(&self) -> bool {
        let gap = (self.uniform[0] - self.search_trees).abs();
        gap > 1.0 && (self.seen - self.search_trees).abs() < gap / 4.0
    }
}

/// An outer path's length, and the probability of one that long in a tree of its size.
#[derive(Clone, Copy, Debug)]
pub struct LongPath {
    pub nodes: u32,
    pub n: u64,
    pub tail: f64,
}

impl LongPath {
    pub fn new(n: u64, nodes: u32) -> Self {
        Self { nodes, n, tail: laws::outer_path_tail(n, nodes.into()) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub trees: u64,
    pub nodes: u64,
    pub leaves: Total,
    pub path_length: Total,
    pub subtrees: Subtrees,
    pub least_likely_path: Option<LongPath>,
    pub repeats: RepeatCount,
}

impl Evidence {
    pub fn add(&mut self, other: &Self) {
        self.trees += other.trees;
        self.nodes += other.nodes;
        self.leaves.add(&other.leaves);
        self.path_length.add(&other.path_length);
        self.subtrees.add(&other.subtrees);
        let paths = self.least_likely_path.into_iter().chain(other.least_likely_path);
        self.least_likely_path = paths.min_by(|a, b| a.tail.total_cmp(&b.tail));
        self.repeats.seen += other.repeats.seen;
        self.repeats.expected += other.repeats.expected;
    }

    /// With `few_trees` the outer paths have no test of their own, so the longest is judged here.
    pub fn findings(&self, model: Model, few_trees: bool) -> Vec<Finding> {
        let (leaves, depths) = (self.leaves, self.path_length);
        let totals = [
            self.least_likely_path
                .filter(|_| few_trees && model == Model::Ordered)
                .map(|path| self.longest_path(path)),
            fit::of_sum(
                Test::MeanLeaves,
                "leaves in a tree",
                leaves.seen,
                leaves.uniform,
                self.trees,
            ),
            fit::of_sum(Test::MeanDepth, "mean depth", depths.seen, depths.uniform, self.nodes),
        ];
        // Given where they stand, the subtrees of one size are independent and uniform.
        let subtrees = self.subtrees.0.iter().enumerate().map(|(size, tally)| {
            let is_dense = tally.iter().sum::<u64>() >= 2 * model.shapes(size)?;
            is_dense.then(|| fit::of_shapes(Test::Subtrees(size), model, size, tally))?
        });
        totals.into_iter().chain(subtrees).chain([self.repeats.finding()]).flatten().collect()
    }

    fn longest_path(&self, LongPath { nodes, n, tail }: LongPath) -> Finding {
        let p_value = (2.0 * self.trees as f64 * tail).min(1.0);
        let cell = Cell {
            label: "nodes on an outer path".to_owned(),
            seen: nodes.into(),
            expected: 3.0 * n as f64 / (n + 2) as f64,
        };
        Finding {
            extremes: vec![cell],
            ..Finding::new(Test::LongestPath, nodes.into(), 1.0 - p_value, p_value)
        }
    }

    pub fn looks_like_search_trees(&self) -> bool {
        self.leaves.is_like_search_trees() && self.path_length.is_like_search_trees()
    }

    /// Marks findings as being about this sample.
    pub fn label(&self, n: Option<usize>, findings: Vec<Finding>) -> Vec<Finding> {
        findings.into_iter().map(|finding| Finding { n, trees: self.trees, ..finding }).collect()
    }
}
