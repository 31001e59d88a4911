//! Looking up and spelling the figures that several sections use.

use std::collections::{BTreeMap, HashSet};

use crate::plots::Series;
use rantree_lab::records::{BenchRow, OpsRow, Phase};

/// Each value once, in the order of first appearance.
pub fn distinct<T: Clone + Eq + std::hash::Hash>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::new();
    values.into_iter().filter(|value| seen.insert(value.clone())).collect()
}

/// To so many significant digits, but with no whole digit dropped.
pub fn significant(number: f64, digits: i32) -> String {
    let decimals =
        if number > 0.0 { (digits - 1 - number.log10().floor() as i32).clamp(0, 9) } else { 0 };
    format!("{number:.*}", decimals as usize)
}

/// A figure per node, by algorithm, size and phase. Of two rows for one case, the first counts.
pub struct PerNode<'a> {
    pub algorithms: Vec<&'a str>,
    figures: BTreeMap<(&'a str, u64), [Option<f64>; 2]>,
}

impl<'a> PerNode<'a> {
    fn new(rows: impl Iterator<Item = (&'a str, u64, Phase, f64)> + Clone) -> Self {
        let mut figures: BTreeMap<_, [Option<f64>; 2]> = BTreeMap::new();
        for (algorithm, n, phase, figure) in rows.clone() {
            figures.entry((algorithm, n)).or_default()[phase as usize].get_or_insert(figure);
        }
        Self { algorithms: distinct(rows.map(|row| row.0)), figures }
    }

    pub fn costs(rows: &[&'a OpsRow], figure: impl Fn(&OpsRow) -> f64 + Copy) -> Self {
        Self::new(rows.iter().map(|row| (row.algorithm.as_str(), row.n, row.phase, figure(row))))
    }

    pub fn times(rows: &[&'a BenchRow]) -> Self {
        Self::new(
            rows.iter().map(|row| (row.algorithm.as_str(), row.n, row.phase, row.ns_per_node.0)),
        )
    }

    /// The sum over `phases`, if all of them were measured.
    pub fn get(&self, algorithm: &str, n: u64, phases: &[Phase]) -> Option<f64> {
        let figures = self.figures.get(&(algorithm, n))?;
        phases.iter().map(|&phase| figures[phase as usize]).sum()
    }

    /// Every size, ascending.
    pub fn sizes(&self) -> Vec<u64> {
        let mut sizes = distinct(self.figures.keys().map(|case| case.1));
        sizes.sort_unstable();
        sizes
    }

    /// The largest of the sizes at which the most algorithms were measured.
    pub fn common_size(&self) -> Option<u64> {
        self.sizes()
            .into_iter()
            .max_by_key(|&n| self.figures.keys().filter(|case| case.1 == n).count())
    }

    /// The algorithms measured at `n`, from the lowest figure up.
    pub fn ranked(&self, n: u64, phases: &[Phase]) -> Vec<(&'a str, f64)> {
        let mut ranked: Vec<_> = self
            .algorithms
            .iter()
            .filter_map(|&name| Some((name, self.get(name, n, phases)?)))
            .collect();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranked
    }

    /// Each algorithm's figure against n.
    pub fn series(&self, phases: &[Phase]) -> Vec<Series<'a>> {
        let sizes = self.sizes();
        let points = |name| {
            sizes.iter().filter_map(|&n| Some((n as f64, self.get(name, n, phases)?))).collect()
        };
        self.algorithms.iter().map(|&name| (name, points(name))).collect()
    }
}
