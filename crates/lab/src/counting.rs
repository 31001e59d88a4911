//! Operation counts per node, over many trees.

use anyhow::Result;
use rantree::{Counts, Op};

use crate::moments::Moments;
use crate::records::study::TotalsRow;
use crate::records::{OpsRow, Phase, Real};
use crate::run::{Job, Runner, Streams};
use crate::weights::Weights;

/// A sum over the kinds of operation, with and without the control of fixed loops.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Total {
    /// With that control.
    pub looped: Moments,
    /// Without it: the thesis's starred columns.
    pub unrolled: Moments,
}

/// The counts added up with one set of weights, for each phase and for both together.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Totals {
    /// Generate, then build.
    pub phases: [Total; 2],
    /// Both phases, plus the weight of allocation.
    pub both: Total,
}

impl Totals {
    /// The columns of the thesis's tables of totals.
    #[doc(hidden)]
    pub fn columns(&self) -> [(&'static str, Moments); 5] {
        let [generate, build] = self.phases;
        [
            ("generate", generate.looped),
            ("generate_unrolled", generate.unrolled),
            ("build", build.looped),
            ("total", self.both.looped),
            ("total_unrolled", self.both.unrolled),
        ]
    }

    fn push(&mut self, counts: &[Counts; 2], weights: &Weights, n: f64) {
        let (mut looped, mut unrolled) = (weights.allocate, weights.allocate);
        for (total, counts) in self.phases.iter_mut().zip(counts) {
            let per_node = [counts.all(), counts.unrolled()].map(|price| weights.weigh(&price) / n);
            total.looped.push(per_node[0]);
            total.unrolled.push(per_node[1]);
            looped += per_node[0];
            unrolled += per_node[1];
        }
        self.both.looped.push(looped);
        self.both.unrolled.push(unrolled);
    }
}

/// The costs of one algorithm at one size.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Costs {
    /// Its name.
    pub algorithm: &'static str,
    /// Nodes in a tree.
    pub n: u64,
    /// By phase, then by kind.
    pub kinds: [[Moments; Op::COUNT]; 2],
    /// With every operation counting as one.
    pub plain: Totals,
    /// With the weights given.
    pub weighted: Totals,
}

impl Costs {
    /// Empty costs, to which trees are added with [`push`](Self::push).
    pub fn new(algorithm: &'static str, n: usize) -> Self {
        Self {
            algorithm,
            n: n as u64,
            kinds: Default::default(),
            plain: Totals::default(),
            weighted: Totals::default(),
        }
    }

    /// Counts the operations of a job. An algorithm without prices has none.
    pub fn measure(
        runner: &Runner,
        job: &Job,
        streams: &mut Streams,
        weights: &Weights,
    ) -> Result<Self> {
        let mut costs = Self::new(job.algorithm.name(), job.n);
        runner.for_each(
            job,
            streams,
            |batch| batch.next_counts(),
            |counts| costs.push(&counts, weights),
        )?;
        Ok(costs)
    }

    /// Adds one tree's counts.
    pub fn push(&mut self, counts: &[Counts; 2], weights: &Weights) {
        let n = self.n as f64;
        for (kinds, counts) in self.kinds.iter_mut().zip(counts) {
            for (kind, count) in kinds.iter_mut().zip(counts.all().0) {
                kind.push(count as f64 / n);
            }
        }
        self.plain.push(counts, &Weights::PLAIN, n);
        self.weighted.push(counts, weights, n);
    }

    /// How many trees were counted.
    pub fn trees(&self) -> u64 {
        self.plain.both.looped.count()
    }

    /// The generate phase's total per node, whose deviation the thesis calls the spread.
    pub fn spread(&self) -> &Moments {
        &self.plain.phases[Phase::Generate as usize].looped
    }

    /// The record of the generate or the build phase.
    ///
    /// # Panics
    /// For any other phase.
    pub fn row(&self, phase: Phase) -> OpsRow {
        let [loa, sto, cmp, add, mul, div, arr, ptr, fun, rfun, ran, oth] =
            self.kinds[phase as usize].map(|kind| Real(kind.mean()));
        let (plain, weighted) =
            (self.plain.phases[phase as usize], self.weighted.phases[phase as usize]);
        OpsRow {
            algorithm: self.algorithm.to_owned(),
            phase,
            n: self.n,
            trees: self.trees(),
            loa,
            sto,
            cmp,
            add,
            mul,
            div,
            arr,
            ptr,
            fun,
            rfun,
            ran,
            oth,
            total: Real(plain.looped.mean()),
            total_unrolled: Real(plain.unrolled.mean()),
            weighted: Real(weighted.looped.mean()),
            weighted_unrolled: Real(weighted.unrolled.mean()),
            sd: Real(plain.looped.sd()),
        }
    }
}

impl TotalsRow {
    /// The means of the plain or the weighted totals.
    pub fn new(costs: &Costs, totals: &Totals) -> Self {
        let [generate, generate_unrolled, build, total, total_unrolled] =
            totals.columns().map(|(_, column)| Real(column.mean()));
        Self {
            algorithm: costs.algorithm.to_owned(),
            n: costs.n,
            trees: costs.trees(),
            generate,
            generate_unrolled,
            build,
            total,
            total_unrolled,
        }
    }
}
