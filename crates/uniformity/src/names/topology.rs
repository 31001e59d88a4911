//! Labelled topologies on a few names, and their probabilities.

use std::collections::BTreeMap;

use rantree_core::measure::NullModel;

/// The most names in a topology. They have 135,135 rooted ones.
pub const MAX_NAMES: usize = 8;

/// A set of names, with a bit for each.
pub type Names = u8;

/// The topologies on the first so many names.
#[derive(Clone, Copy)]
pub struct Space {
    pub names: usize,
    pub is_unrooted: bool,
}

/// A set of clades, with a bit for each. An unrooted topology has the side of each inner edge that
/// is without the first name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Topology([u64; 4]);

impl Topology {
    pub fn clades(self) -> impl Iterator<Item = Names> + Clone {
        (0..4).flat_map(move |limb| {
            let nonzero = |bits: u64| (bits != 0).then_some(bits);
            let rests = std::iter::successors(nonzero(self.0[limb]), move |&bits| {
                nonzero(bits & (bits - 1))
            });
            rests.map(move |bits| (64 * limb as u32 + bits.trailing_zeros()) as Names)
        })
    }

    /// The clade in Newick, with the `name` of each bit. It recurses at most [`MAX_NAMES`] deep.
    fn newick(self, clade: Names, name: &impl Fn(usize) -> String) -> String {
        if clade.count_ones() == 1 {
            return name(clade.trailing_zeros() as usize);
        }
        let (mut rest, mut children) = (clade, Vec::new());
        while rest != 0 {
            let child = child_with_first(rest, clade, self.clades());
            children.push(self.newick(child, name));
            rest &= !child;
        }
        format!("({})", children.join(","))
    }
}

/// The child of `parent` that has the first of these `names`.
fn child_with_first(names: Names, parent: Names, clades: impl Iterator<Item = Names>) -> Names {
    let first = 1 << names.trailing_zeros();
    let inside = clades.filter(|&clade| clade != parent && clade & !parent == 0);
    inside.filter(|clade| clade & first != 0).max().unwrap_or(first)
}

impl Space {
    fn all(self) -> Names {
        Names::MAX >> (MAX_NAMES - self.names)
    }

    /// The number of topologies: (2t − 3)!! on t names, or (2t − 5)!! if unrooted.
    pub fn count(self) -> u64 {
        (1..self.names as u64 - u64::from(self.is_unrooted)).map(|k| 2 * k - 1).product()
    }

    /// What is left of a tree with these clades when it is cut down to our names.
    pub fn topology(self, clades: impl Iterator<Item = Names>) -> Topology {
        let mut topology = Topology::default();
        let sizes = 2..self.names as u32 - u32::from(self.is_unrooted);
        for clade in clades {
            let clade =
                if self.is_unrooted && clade & 1 == 1 { !clade } else { clade } & self.all();
            topology.0[usize::from(clade / 64)] |=
                u64::from(sizes.contains(&clade.count_ones())) << (clade % 64);
        }
        topology
    }

    pub fn newick(self, topology: Topology, name: impl Fn(usize) -> String) -> String {
        topology.newick(self.all(), &name)
    }

    /// Every topology with its probability. An unrooted one has the sum over its roots.
    pub fn probabilities(self, model: NullModel) -> BTreeMap<Topology, f64> {
        // A rooted topology stands for 2^(t − 1) ordered trees, each with one of t! ways to name it.
        let orders: f64 = (2..=self.names).map(|tips| 2.0 / tips as f64).product();
        let splits = Vec::from_iter(
            (0..self.names as u64)
                .map(|n| Vec::from_iter((0..n).map(|left| model.inverse_split(n, left).recip()))),
        );
        let (mut probabilities, mut unfinished) = (BTreeMap::new(), vec![vec![1]]);
        // Each tree grows from one with a name fewer in just one way: above one of its clades.
        while let Some(clades) = unfinished.pop() {
            let (tips, all) = (clades.len().div_ceil(2), || clades.iter().copied());
            if tips < self.names {
                let new: Names = 1 << tips;
                unfinished.extend(all().map(|sister| {
                    let grown = |clade| {
                        if clade != sister && clade & sister == sister {
                            clade | new
                        } else {
                            clade
                        }
                    };
                    Vec::from_iter(all().map(grown).chain([new, sister | new]))
                }));
                continue;
            }
            let nodes = |clade: Names| clade.count_ones() as usize - 1;
            let split = |clade| splits[nodes(clade)][nodes(child_with_first(clade, clade, all()))];
            let tree: f64 = all().filter(|&clade| nodes(clade) > 0).map(split).product();
            *probabilities.entry(self.topology(all())).or_default() += orders * tree;
        }
        probabilities
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_same(found: &BTreeMap<Topology, f64>, expected: &BTreeMap<Topology, f64>) {
        assert!(found.keys().eq(expected.keys()));
        assert!(found.values().zip(expected.values()).all(|(a, b)| (a / b - 1.0).abs() < 1e-9));
    }

    #[test]
    fn uniform_topologies_are_equally_likely() {
        for (names, is_unrooted, count) in
            [(3, false, 3), (4, true, 3), (6, true, 105), (6, false, 945), (8, false, 135_135)]
        {
            let space = Space { names, is_unrooted };
            let all = space.probabilities(NullModel::Uniform);
            assert_eq!([space.count(), all.len() as u64], [count; 2]);
            assert!(all.values().all(|p| (p * count as f64 - 1.0).abs() < 1e-9));
        }
    }

    /// Kingman's coalescent joins any two lineages with equal probability. This walks every history.
    #[test]
    fn yule_topologies_are_those_of_the_coalescent() {
        for is_unrooted in [false, true] {
            let (space, mut expected) = (Space { names: 6, is_unrooted }, BTreeMap::new());
            let mut histories = vec![(vec![1, 2, 4, 8, 16, 32], vec![], 1.0)];
            while let Some((lineages, clades, probability)) = histories.pop() {
                let pairs = lineages.len() * (lineages.len() - 1) / 2;
                if pairs == 0 {
                    *expected.entry(space.topology(clades.iter().copied())).or_default() +=
                        probability;
                }
                for (a, b) in lineages
                    .iter()
                    .flat_map(|&a| lineages.iter().filter(move |&&b| a < b).map(move |&b| (a, b)))
                {
                    let others =
                        lineages.iter().copied().filter(|&other: &Names| other != a && other != b);
                    let clades = [&clades[..], &[a | b]].concat();
                    histories.push((
                        others.chain([a | b]).collect(),
                        clades,
                        probability / pairs as f64,
                    ));
                }
            }
            assert_same(&space.probabilities(NullModel::SearchTree), &expected);
        }
    }

    #[test]
    fn a_consistent_model_is_kept_when_a_name_is_dropped() {
        for &model in NullModel::ALL.iter().filter(|model| model.is_sampling_consistent()) {
            for is_unrooted in [false, true] {
                let [larger, smaller] = [7, 6].map(|names| Space { names, is_unrooted });
                let mut cut = BTreeMap::new();
                for (topology, probability) in larger.probabilities(model) {
                    *cut.entry(smaller.topology(topology.clades())).or_default() += probability;
                }
                assert_same(&cut, &smaller.probabilities(model));
            }
        }
    }

    #[test]
    fn a_topology_prints_as_newick() {
        for (is_unrooted, text) in [(false, "((0,(2,3)),1)"), (true, "(0,1,(2,3))")] {
            let space = Space { names: 4, is_unrooted };
            let topology = space.topology([0b1100, 0b1101].into_iter());
            assert_eq!(space.newick(topology, |name| name.to_string()), text);
        }
    }
}
