//! Feeding trees to the battery, on one thread or on many.

use std::collections::BTreeMap;

use rantree_core::rank::SmallRanker;
use rantree_core::{PackedWord, Tree};

use crate::alpha::Alpha;
use crate::battery::{Battery, TooSmall};
use crate::counts::Counts;
use crate::counts::statistics::{Observer, TreeStatistics};
use crate::hypothesis::Symmetry;
use crate::judge;
use crate::order::serial::Serial;
use crate::results::Verdict;
use crate::sample::group::Group;
use crate::shapes::unroot;
use crate::shapes::words::Words;

/// The battery, fed one tree at a time. It keeps tallies rather than trees.
///
/// # Example
/// ```
/// use rantree_core::{Pcg, Sampler};
/// use rantree_remy::Remy;
/// use rantree_uniformity::{Alpha, Audit, Battery};
///
/// let mut audit = Audit::with(&Battery::default());
/// audit.observe(Sampler::<Remy>::new(100_000)?.sample(&mut Pcg::new(1)));
/// assert!(audit.finish(Alpha::new(0.0001)?)?.passed());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Audit {
    battery: Battery,
    observer: Observer,
    groups: Groups,
    /// The trees that have been rooted again.
    rerooted: u64,
}

#[derive(Clone, Default)]
struct Groups {
    all: Vec<Group>,
    /// Each size's place among them.
    places: BTreeMap<usize, usize>,
    /// The serial test across sizes. It starts when a second size comes.
    across: Serial,
}

impl Groups {
    fn of_size(&mut self, battery: &Battery, n: usize) -> (&mut Group, Option<&mut Serial>) {
        let place = *self.places.entry(n).or_insert_with(|| {
            self.all.push(Group::new(battery.hypothesis, n, battery.needs_only_tally()));
            self.all.len() - 1
        });
        (&mut self.all[place], (self.places.len() > 1).then_some(&mut self.across))
    }
}

impl Audit {
    /// An audit with no trees yet.
    pub fn with(battery: &Battery) -> Self {
        Self {
            battery: battery.clone(),
            observer: Observer::new(battery.hypothesis),
            groups: Groups::default(),
            rerooted: 0,
        }
    }

    /// Adds the next tree. Each is compared with the null model at its own size.
    pub fn observe(&mut self, tree: &Tree) {
        let rerooted = (self.battery.symmetry() == Symmetry::Unrooted).then(|| {
            self.rerooted += 1;
            unroot::from_random_tip(tree, self.rerooted)
        });
        let tree = rerooted.as_ref().unwrap_or(tree);
        let (group, across) = self.groups.of_size(&self.battery, tree.len());
        if let Some(ranker) = group.ranker {
            return group.add_index(ranker.rank(tree) as u32 - 1, across);
        }
        let statistics = group.counts.add(&mut self.observer, tree, 1);
        group.add(&statistics, across);
    }

    /// Adds the trees of a batch, as if observed one by one, and empties it. Panics if the batch
    /// is for another battery.
    pub fn absorb(&mut self, batch: &mut Batch) {
        assert_eq!(batch.battery, self.battery, "the batch is of another model");
        batch.unrooted.drain(..).for_each(|tree| self.observe(&tree));
        if batch.indices.is_empty() && batch.statistics.is_empty() {
            return;
        }
        let (group, mut across) = self.groups.of_size(&self.battery, batch.n);
        group.counts.merge(std::mem::take(&mut batch.counts));
        batch.indices.drain(..).for_each(|index| group.add_index(index, across.as_deref_mut()));
        batch.statistics.drain(..).for_each(|tree| group.add(&tree, across.as_deref_mut()));
    }

    /// Runs every test that the sample allows, each at its share of `alpha`.
    pub fn finish(mut self, alpha: Alpha) -> Result<Verdict, TooSmall> {
        let mut groups = self.groups.all;
        groups.sort_by_cached_key(|group| group.n);
        groups.iter_mut().for_each(|group| group.complete(&mut self.observer));
        judge::verdict(&self.battery, &groups, &self.groups.across, alpha)
    }
}

/// Successive trees of one size, measured on another thread for an [`Audit`] to absorb.
pub struct Batch {
    battery: Battery,
    n: usize,
    ranker: Option<SmallRanker>,
    observer: Observer,
    /// Of trees that are only ranked.
    indices: Vec<u32>,
    statistics: Vec<TreeStatistics>,
    counts: Counts,
    /// Trees wait whole for their new roots, which depend on their places in the sample.
    unrooted: Vec<Tree>,
}

impl Batch {
    /// An empty batch for trees of `n` nodes, and for an audit with this battery.
    pub fn with(battery: &Battery, n: usize) -> Self {
        Self {
            battery: battery.clone(),
            n,
            ranker: battery.hypothesis.ranker(n, battery.needs_only_tally()),
            observer: Observer::new(battery.hypothesis),
            indices: Vec::new(),
            statistics: Vec::new(),
            counts: Counts::default(),
            unrooted: Vec::new(),
        }
    }

    /// Adds the next tree. Panics if it has another size.
    pub fn observe(&mut self, tree: &Tree) {
        assert_eq!(tree.len(), self.n, "the tree does not have the batch's size");
        if self.battery.symmetry() == Symmetry::Unrooted {
            self.unrooted.push(tree.clone());
        } else if let Some(ranker) = self.ranker {
            self.indices.push(ranker.rank(tree) as u32 - 1);
        } else {
            self.statistics.push(self.counts.add(&mut self.observer, tree, 1));
        }
    }

    /// Adds the next tree from its word alone, if it is so small that its rank is enough. Returns
    /// `false` otherwise, and the caller must build it and [`observe`](Self::observe) that.
    #[must_use]
    #[inline]
    pub fn observe_word(&mut self, word: &PackedWord) -> bool {
        if self.ranker.is_some() {
            assert_eq!(word.nodes(), self.n, "the word does not have the batch's size");
            self.indices.push(Words::get().index(word));
        }
        self.ranker.is_some()
    }
}
