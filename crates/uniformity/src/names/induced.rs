//! The topologies that trees induce on a fixed few of their names.
//!
//! A tree that is cut down to some of its names follows the same null model, so a χ² test over
//! small topologies works at any size.

use rantree_core::measure::NullModel;
use rustc_hash::FxHashMap;

use super::labelled::LabelledTree;
use super::topology::{MAX_NAMES, Names, Space, Topology};
use crate::fit;
use crate::outcome::{Cell, Outcome};

/// The first names in sorted order, the last ones, and some that are evenly spread.
pub const SELECTIONS: usize = 3;

/// The rank of the name that stands at a place of a selection. The first few places of each are a
/// selection of the same kind.
pub fn selected(selection: usize, place: usize, tips: usize) -> usize {
    let names = tips.min(MAX_NAMES);
    match selection {
        0 => place,
        1 => tips - 1 - place,
        _ => {
            let mut spread = [0, 7, 4, 2, 6, 1, 5, 3].into_iter().filter(|&at| at < names);
            spread.nth(place).unwrap_or(0) * (tips - 1) / (names - 1)
        }
    }
}

/// How often each topology was induced on one selection of names.
#[derive(Clone, Default)]
pub struct Induced(FxHashMap<Topology, u64>);

impl Induced {
    pub fn add(&mut self, tree: &LabelledTree, selection: usize, times: u64) {
        let tips = tree.ranks.len();
        let space = Space { names: tips.min(MAX_NAMES), is_unrooted: tree.is_unrooted };
        let mut bits: Vec<Names> = vec![0; tips];
        (0..space.names).for_each(|place| bits[selected(selection, place, tips)] = 1 << place);
        // The selected names to the left of each position.
        let mut before = vec![0; tips + 1];
        for (at, &rank) in tree.ranks.iter().enumerate() {
            before[at + 1] = before[at] | bits[rank as usize];
        }
        let clades = tree.clades.iter().map(|clade| before[clade.end] ^ before[clade.start]);
        *self.0.entry(space.topology(clades.filter(|&clade| clade != 0))).or_default() += times;
    }
}

/// The topologies of a space with their probabilities, from the least likely to the likeliest.
pub struct Expected {
    space: Space,
    topologies: Vec<(Topology, f64)>,
}

impl Expected {
    /// `None` if there are fewer trees than topologies, or only one topology.
    pub fn new(model: NullModel, space: Space, trees: u64) -> Option<Self> {
        (2..=trees).contains(&space.count()).then(|| {
            let mut topologies = Vec::from_iter(space.probabilities(model));
            // Equal probabilities differ in their rounding, and should keep their order.
            topologies.sort_by_key(|&(_, probability)| (probability as f32).to_bits());
            Self { space, topologies }
        })
    }

    /// χ² over the tallies together, each cut down to our space. `name` has the name at each place.
    pub fn test<'a>(
        &self,
        tallies: impl Iterator<Item = &'a Induced>,
        is_whole: bool,
        name: impl Fn(usize) -> String,
    ) -> Option<Outcome> {
        let mut observed = FxHashMap::<Topology, u64>::default();
        for (topology, hits) in tallies.flat_map(|tally| &tally.0) {
            *observed.entry(self.space.topology(topology.clades())).or_default() += hits;
        }
        let trees: u64 = observed.values().sum();
        let cells = Vec::from_iter(self.topologies.iter().map(|(topology, probability)| {
            (observed.get(topology).copied().unwrap_or(0), probability * trees as f64)
        }));
        let chi = fit::pooled(&cells)?;
        let label = |at: usize| self.space.newick(self.topologies[at].0, &name);
        let sign = |cell: &Cell| match is_whole {
            true => format!("trees with the topology {}", cell.label),
            false => format!("trees that contain the topology {}", cell.label),
        };
        let outcome =
            Outcome::of_chi_square(chi).with_cells(fit::extremes(cells.into_iter(), label), sign);
        Some(match is_whole {
            true => outcome.counting(trees, "labelled topologies").two_sided(chi),
            false => outcome,
        })
    }
}
