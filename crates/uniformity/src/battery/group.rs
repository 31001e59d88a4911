//! The trees of one size.

use rantree_core::catalan;

use super::evidence::{Evidence, LongPath, Total};
use super::fit::{self, Histogram};
use super::sequence::{Chance, Repeats, Restart, Successive};
use super::sighting::{Features, Observer, Sighting, Subtrees};
use super::{MANY_TREES, Model, laws};
use crate::chi_square::MIN_EXPECTED;
use crate::{Finding, Test};

/// The trees that give each Knott rank enough hits for the thesis's test.
fn trees_for_ranks(model: Model, n: usize) -> Option<u64> {
    model.shapes(n).and(catalan::small(n)).map(|trees| MIN_EXPECTED * trees)
}

/// The fewest trees with which a law of whole trees is tested.
pub fn trees_for_laws(model: Model, n: usize) -> u64 {
    trees_for_ranks(model, n)
        .filter(|_| model == Model::Ordered)
        .map_or(MANY_TREES, |trees| trees.min(MANY_TREES))
}

/// Hits for each shape. They are kept as a list until a table would be no waste.
#[derive(Default)]
struct Tally {
    listed: Vec<u32>,
    table: Vec<u64>,
}

impl Tally {
    fn add(&mut self, shape: u64, shapes: u64) {
        match self.table.get_mut(shape as usize) {
            Some(hits) => *hits += 1,
            None => {
                self.listed.push(shape as u32);
                if self.listed.len() as u64 >= shapes {
                    self.tabulate(shapes);
                }
            }
        }
    }

    fn tabulate(&mut self, shapes: u64) {
        self.table.resize(shapes as usize, 0);
        std::mem::take(&mut self.listed)
            .into_iter()
            .for_each(|shape| self.table[shape as usize] += 1);
    }
}

#[derive(Default)]
struct Histograms {
    splits: Histogram,
    leaves: Histogram,
    outer_paths: [Histogram; 2],
    path_length: u128,
}

impl Histograms {
    fn add(&mut self, sighting: &Sighting, times: u64) {
        let Some(Features { leaves, outer_paths, path_length }) = sighting.features else { return };
        let [left, right] = &mut self.outer_paths;
        for (histogram, value) in [
            (&mut self.splits, sighting.split),
            (&mut self.leaves, leaves),
            (left, outer_paths[0]),
            (right, outer_paths[1]),
        ] {
            *histogram.entry(value).or_default() += times;
        }
        self.path_length += u128::from(path_length) * u128::from(times);
    }
}

pub struct Group {
    model: Model,
    n: usize,
    chance: Chance,
    /// With this many trees the tally says all that repeats could.
    saturated: u64,
    pub trees: u64,
    pub subtrees: Subtrees,
    tally: Tally,
    histograms: Histograms,
    repeats: Repeats,
    restart: Restart,
    successive: Successive,
}

impl Group {
    pub fn new(model: Model, n: usize) -> Self {
        Self {
            model,
            n,
            chance: Chance::new(n),
            saturated: trees_for_ranks(model, n).unwrap_or(u64::MAX),
            trees: 0,
            subtrees: Subtrees::default(),
            tally: Tally::default(),
            histograms: Histograms::default(),
            repeats: Repeats::default(),
            restart: Restart::default(),
            successive: Successive::default(),
        }
    }

    pub fn add(&mut self, sighting: &Sighting) {
        self.trees += 1;
        if let Some(shapes) = self.model.shapes(self.n) {
            self.tally.add(sighting.shape, shapes);
        }
        self.histograms.add(sighting, 1);
        if self.trees < self.saturated {
            self.repeats.add(sighting, self.chance);
        }
        self.restart.add(sighting, self.chance);
        self.successive.add(sighting, self.n);
    }

    pub fn allows_laws(&self) -> bool {
        self.trees >= trees_for_laws(self.model, self.n)
    }

    /// Completes the tallies, and sums them up. Call it once.
    pub fn evidence(&mut self, observer: &mut Observer) -> Evidence {
        let is_ranked = self.model.ranker(self.n).is_some();
        if let Some(shapes) =
            self.model.shapes(self.n).filter(|_| is_ranked || self.model == Model::Unordered)
        {
            self.tally.tabulate(shapes);
        }
        for (index, &hits) in
            self.tally.table.iter().enumerate().filter(|(_, hits)| is_ranked && **hits > 0)
        {
            let tree = self.model.table().tree(self.n, index);
            self.histograms.add(&observer.sight_in_full(&tree, &mut self.subtrees, hits), hits);
        }

        let (n, trees, seen) = (self.n as u64, self.trees, &self.histograms);
        let leaves =
            seen.leaves.iter().map(|(&leaves, &hits)| f64::from(leaves) * hits as f64).sum();
        let [search_leaves, search_path_length] = laws::search_tree_means(n);
        Evidence {
            trees,
            nodes: n.saturating_mul(trees),
            leaves: Total::new(leaves, trees, laws::leaves_cumulants(n), search_leaves),
            path_length: Total::new(
                seen.path_length as f64,
                trees,
                laws::path_length_cumulants(n),
                search_path_length,
            ),
            subtrees: std::mem::take(&mut self.subtrees),
            least_likely_path: seen
                .outer_paths
                .iter()
                .flat_map(Histogram::keys)
                .max()
                .map(|&nodes| LongPath::new(n, nodes)),
            repeats: if trees < self.saturated { self.repeats.count } else { Default::default() },
        }
    }

    pub fn findings(&self, evidence: &Evidence) -> Vec<Finding> {
        let (model, n, seen) = (self.model, self.n as u64, &self.histograms);
        let mut findings = Vec::new();
        if !self.tally.table.is_empty() {
            let test = match model {
                Model::Unordered => Some(Test::Shapes),
                Model::Ordered if self.trees >= self.saturated => Some(Test::Ranks),
                Model::Ordered => {
                    (self.trees >= self.tally.table.len() as u64).then_some(Test::TooEven)
                }
            };
            findings.extend(
                test.and_then(|test| fit::of_shapes(test, model, self.n, &self.tally.table)),
            );
        }
        if self.trees >= MANY_TREES {
            let side = if model == Model::Ordered {
                "left subtree of size"
            } else {
                "smaller subtree of size"
            };
            findings.extend(fit::of_number(
                Test::RootSplit,
                side,
                &seen.splits,
                laws::root_split(model, n),
            ));
            findings.extend(fit::of_number(Test::Leaves, "leaves:", &seen.leaves, laws::leaves(n)));
            for (test, seen) in [Test::LeftPath, Test::RightPath]
                .into_iter()
                .zip(&seen.outer_paths)
                .filter(|_| model == Model::Ordered)
            {
                findings.extend(fit::of_number(
                    test,
                    "nodes on the path:",
                    seen,
                    laws::outer_path(n),
                ));
            }
        }
        findings.extend(evidence.findings(model, !self.allows_laws()));
        findings.extend(self.successive.finding().into_iter().chain(self.restart.finding()));
        findings
    }
}
