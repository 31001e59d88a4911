//! What is kept of the trees of one size.

use rantree_core::rank::SmallRanker;

use super::histogram::Histogram;
use super::plan::Battery;
use super::rank_bits::Specimens;
use super::sequence::{Chance, RepeatCount, Repeats, Restart, Successive};
use super::serial::{self, Serial};
use super::shapes::Shapes;
use super::sighting::{Census, Observer, Sighting};
use super::tally::Tally;
use crate::laws;
use crate::model::{Measure, Model};

/// The path length is kept in cells of at most this share of its standard deviation.
const CELL_WIDTH: f64 = 1.0 / 64.0;

/// From this size, measures have enough values to be compared with those of other sizes.
const MIN_SCORED_NODES: usize = 8;

pub struct Group {
    pub n: usize,
    pub trees: u64,
    /// If its trees are only ranked as they come.
    pub ranker: Option<SmallRanker>,
    needs_only_tally: bool,
    /// The measure that stands for the root's split.
    split: Measure,
    chance: Chance,
    /// For each measure of the serial test, its mean and the inverse of its standard deviation.
    scales: [(f64, f64); serial::MEASURES.len()],
    /// With this many trees the tally says all that repeats could.
    saturated: u64,
    pub tally: Option<Tally>,
    pub census: Census,
    pub specimens: Specimens,
    histograms: [Histogram; Measure::ALL.len()],
    repeats: Repeats,
    pub restart: Restart,
    pub successive: Successive,
    pub serial: Serial,
}

impl Group {
    pub fn new(battery: &Battery, n: usize) -> Self {
        let outline = laws::outline(battery.law(), n.max(2) as u64);
        let width = (outline[1][1].max(0.0).sqrt() * CELL_WIDTH) as u64;
        Self {
            n,
            trees: 0,
            ranker: battery.ranker(n),
            needs_only_tally: battery.needs_only_tallies(),
            split: match battery.model() {
                Model::Ordered => Measure::LeftSubtree,
                Model::Unordered => Measure::SmallerSubtree,
            },
            chance: Chance::new(battery.law(), n),
            scales: outline.map(|[mean, variance, _]| (mean, variance.max(0.01).sqrt().recip())),
            saturated: battery.trees_for_ranks(n).unwrap_or(u64::MAX),
            tally: battery.tallied(n).map(Tally::new),
            census: Census::default(),
            specimens: Specimens::default(),
            histograms: Measure::ALL.map(|measure| {
                Histogram::new(if measure == Measure::PathLength { width } else { 1 })
            }),
            repeats: Repeats::default(),
            restart: Restart::default(),
            successive: Successive::default(),
            serial: Serial::default(),
        }
    }

    /// Adds the next tree. `across` is the serial test of all sizes together, if there are several.
    pub fn add(&mut self, sighting: &Sighting, across: Option<&mut Serial>) {
        self.count(sighting.shape as u32);
        self.measure(sighting, 1);
        self.follow(sighting, across);
    }

    /// Adds the next tree by its Knott rank less one.
    #[inline]
    pub fn add_index(&mut self, index: u32, across: Option<&mut Serial>) {
        self.count(index);
        if !self.needs_only_tally {
            self.follow(&Sighting::of_index(self.n, index), across);
        }
    }

    #[inline]
    fn count(&mut self, index: u32) {
        self.trees += 1;
        self.tally.iter_mut().for_each(|tally| tally.add(index));
    }

    fn measure(&mut self, sighting: &Sighting, times: u64) {
        for (histogram, value) in self.histograms.iter_mut().zip(sighting.values) {
            histogram.add(value, times);
        }
    }

    /// Feeds the tests of independence.
    #[inline]
    fn follow(&mut self, sighting: &Sighting, across: Option<&mut Serial>) {
        if self.trees < self.saturated {
            self.repeats.add(sighting, self.chance);
        }
        self.restart.add(sighting, self.chance);
        self.successive.add(sighting.value(self.split) as u32, self.n);
        let scores = std::array::from_fn(|at| {
            (sighting.value(serial::MEASURES[at]) as f64 - self.scales[at].0) * self.scales[at].1
        });
        self.serial.add(scores);
        if let Some(across) = across.filter(|_| self.n >= MIN_SCORED_NODES) {
            across.add(scores);
        }
    }

    /// Measures the trees that were only ranked, once for each rank. Call it once, at the end.
    pub fn complete(&mut self, observer: &mut Observer) {
        if self.ranker.is_some() && !self.needs_only_tally {
            let tally = self.tally.take();
            for (index, hits) in tally.iter().flat_map(Tally::seen) {
                let tree = Shapes::of(Model::Ordered).tree(self.n, index);
                let sighting = observer.sight(&tree, &mut self.census, hits);
                self.measure(&sighting, hits);
            }
            self.tally = tally;
        }
    }

    pub fn seen(&self, measure: Measure) -> &Histogram {
        &self.histograms[measure as usize]
    }

    pub fn repeats(&self) -> RepeatCount {
        if self.trees < self.saturated { self.repeats.count } else { RepeatCount::default() }
    }
}
