//! Feeding trees to the battery, on one thread or on many.

use std::collections::BTreeMap;

use rantree_core::rank::SmallRanker;
use rantree_core::{PackedWord, Tree};

use super::group::Group;
use super::plan::{Battery, TooSmall};
use super::rank_bits::Specimens;
use super::serial::Serial;
use super::sighting::{Census, Observer, Sighting};
use super::words::Words;
use super::{judge, unroot};
use crate::alpha::Alpha;
use crate::model::{Law, Model};
use crate::verdict::Verdict;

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
    battery: Battery,
    observer: Observer,
    groups: Groups,
    /// The trees that have been rooted anew.
    rerooted: u64,
}

#[derive(Default)]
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
            self.all.push(Group::new(battery, n));
            self.all.len() - 1
        });
        (&mut self.all[place], (self.places.len() > 1).then_some(&mut self.across))
    }
}

impl Audit {
    /// An audit that has seen nothing, and will hold it against the uniform law with every test.
    pub fn new(model: Model) -> Self {
        Self::with(&Battery::new(Law::Uniform, model))
    }

    /// An audit for any law and tests.
    pub fn with(battery: &Battery) -> Self {
        Self {
            battery: battery.clone(),
            observer: Observer::new(battery.model()),
            groups: Groups::default(),
            rerooted: 0,
        }
    }

    /// Adds the next tree. Each is held against the law of its own size.
    pub fn observe(&mut self, tree: &Tree) {
        let rerooted = self.battery.is_unrooted().then(|| {
            self.rerooted += 1;
            unroot::from_random_tip(tree, self.rerooted)
        });
        let tree = rerooted.as_ref().unwrap_or(tree);
        let (group, across) = self.groups.of_size(&self.battery, tree.len());
        if let Some(ranker) = group.ranker {
            return group.add_index(ranker.rank(tree) as u32 - 1, across);
        }
        let sighting = self.observer.sight(tree, &mut group.census, 1);
        group.add(&sighting, across);
        if self.battery.is_even() {
            group.specimens.offer(tree);
        }
    }

    /// Adds the trees of a batch, as if observed one by one, and empties it. Panics if the batch
    /// is of another model, or for another battery.
    pub fn absorb(&mut self, batch: &mut Batch) {
        assert_eq!(batch.battery, self.battery, "the batch is of another model");
        batch.unrooted.drain(..).for_each(|tree| self.observe(&tree));
        if batch.indices.is_empty() && batch.sightings.is_empty() {
            return;
        }
        let (group, mut across) = self.groups.of_size(&self.battery, batch.n);
        group.census.add(&std::mem::take(&mut batch.census));
        group.specimens.absorb(&mut batch.specimens);
        batch.indices.drain(..).for_each(|index| group.add_index(index, across.as_deref_mut()));
        batch.sightings.drain(..).for_each(|sighting| group.add(&sighting, across.as_deref_mut()));
    }

    /// Runs every test that the sample allows, each at its share of `alpha`.
    pub fn finish(mut self, alpha: Alpha) -> Result<Verdict, TooSmall> {
        let mut groups = self.groups.all;
        groups.sort_by_cached_key(|group| group.n);
        groups.iter_mut().for_each(|group| group.complete(&mut self.observer));
        judge::verdict(&self.battery, groups, &self.groups.across, alpha)
    }
}

/// Successive trees of one size, looked at on another thread for an [`Audit`] to absorb.
pub struct Batch {
    battery: Battery,
    n: usize,
    ranker: Option<SmallRanker>,
    observer: Observer,
    /// Of trees that are only ranked.
    indices: Vec<u32>,
    sightings: Vec<Sighting>,
    census: Census,
    specimens: Specimens,
    /// Trees wait whole for their new roots, which depend on their places in the sample.
    unrooted: Vec<Tree>,
}

impl Batch {
    /// An empty batch for trees of `n` nodes, and for an audit from [`Audit::new`].
    pub fn new(model: Model, n: usize) -> Self {
        Self::with(&Battery::new(Law::Uniform, model), n)
    }

    /// The same for an audit from [`Audit::with`].
    pub fn with(battery: &Battery, n: usize) -> Self {
        Self {
            battery: battery.clone(),
            n,
            ranker: battery.ranker(n),
            observer: Observer::new(battery.model()),
            indices: Vec::new(),
            sightings: Vec::new(),
            census: Census::default(),
            specimens: Specimens::default(),
            unrooted: Vec::new(),
        }
    }

    /// Adds the next tree. Panics if it has another size.
    pub fn observe(&mut self, tree: &Tree) {
        assert_eq!(tree.len(), self.n, "the tree has not the batch's size");
        if self.battery.is_unrooted() {
            self.unrooted.push(tree.clone());
        } else if let Some(ranker) = self.ranker {
            self.indices.push(ranker.rank(tree) as u32 - 1);
        } else {
            self.sightings.push(self.observer.sight(tree, &mut self.census, 1));
            if self.battery.is_even() {
                self.specimens.offer(tree);
            }
        }
    }

    /// Adds the next tree from its word alone, if it is so small that its rank tells all. Returns
    /// `false` otherwise, and the caller must build it and [`observe`](Self::observe) that.
    #[must_use]
    #[inline]
    pub fn observe_word(&mut self, word: &PackedWord) -> bool {
        if self.ranker.is_some() {
            assert_eq!(word.nodes(), self.n, "the word has not the batch's size");
            self.indices.push(Words::get().index(word));
        }
        self.ranker.is_some()
    }
}
