//! Faults in the names of trees whose shapes are right.

use rantree_core::{Pcg, Source, Tree};
use rantree_uniformity::{Battery, NullModel, Symmetry};

use super::faults::Case::{self, Of, UpTo};
use super::faults::Fault;
use super::samples::{Naming, correct, shuffled_names};

fn named(name: &'static str, cases: &'static [Case], symmetry: Symmetry, naming: Naming) -> Fault {
    let fault = Fault::new(name, cases, |sizes, source| correct(NullModel::Uniform, sizes, source));
    fault.labelled(Battery::labelled(NullModel::Uniform, symmetry).unwrap(), naming)
}

pub fn faults() -> Vec<Fault> {
    use Symmetry::{Unordered, Unrooted};
    let yule = |symmetry| Battery::labelled(NullModel::SearchTree, symmetry).unwrap();
    vec![
        named(
            "names in tip order",
            &[Of(2, 100), Of(5, 100), Of(199, 6), Of(10_000, 1), UpTo(100, 100)],
            Unordered,
            in_order,
        ),
        named(
            "names in tip order; unrooted",
            &[Of(3, 100), Of(5, 100), Of(199, 6)],
            Unrooted,
            in_order,
        ),
        named(
            "names in one fixed shuffled order",
            &[Of(5, 100), Of(199, 50)],
            Unordered,
            |tree, _| shuffled_names(tree, &mut Pcg::new(1)),
        ),
        named("names in order of depth", &[Of(5, 100), Of(10_000, 1)], Unordered, by_depth),
        named(
            "the shuffle of the names swaps with any index",
            &[Of(5, 100_000)],
            Unordered,
            |tree, source| {
                let mut names = in_order(tree, source);
                (0..names.len())
                    .for_each(|at| names.swap(at, source.below(tree.len() as u64 + 1) as usize));
                names
            },
        ),
        named(
            "the first name is always on the leftmost tip",
            &[Of(5, 1000), Of(199, 50)],
            Unordered,
            |tree, source| first_at(0, tree, source),
        ),
        named(
            "the first name is always on a deepest tip; unrooted",
            &[Of(199, 100)],
            Unrooted,
            |tree, source| {
                let by_depth = by_depth(tree, source);
                first_at(
                    by_depth.iter().position(|&name| name == tree.len()).unwrap(),
                    tree,
                    source,
                )
            },
        ),
        named(
            "one time in 20, two given names are side by side",
            &[Of(49, 10_000)],
            Unordered,
            |tree, source| {
                let mut names = shuffled_names(tree, source);
                let [a, b] =
                    [7, 31].map(|name| names.iter().position(|&other| other == name).unwrap());
                if source.below(20) == 0 {
                    names.swap(if a == 0 { 1 } else { a - 1 }, b);
                }
                names
            },
        ),
        Fault::new(
            "Yule shapes with names in tip order",
            &[Of(5, 100), Of(199, 6)],
            |sizes, source| correct(NullModel::SearchTree, sizes, source),
        )
        .labelled(yule(Unordered), in_order),
        Fault::new(
            "uniform topologies, as unrooted Yule trees",
            &[Of(5, 10_000), Of(199, 10), Of(10_000, 1)],
            |sizes, source| correct(NullModel::Uniform, sizes, source),
        )
        .labelled(yule(Unrooted), shuffled_names),
    ]
}

fn in_order(tree: &Tree, _: &mut Pcg) -> Vec<usize> {
    (0..=tree.len()).collect()
}

fn first_at(tip: usize, tree: &Tree, source: &mut Pcg) -> Vec<usize> {
    let mut names = shuffled_names(tree, source);
    let first = names.iter().position(|&name| name == 0).unwrap();
    names.swap(tip, first);
    names
}

/// Tips of the same depth get their names at random.
fn by_depth(tree: &Tree, source: &mut Pcg) -> Vec<usize> {
    let depths = tree
        .fold(|| vec![0], |left, right| left.iter().chain(&right).map(|depth| depth + 1).collect());
    let (mut tips, mut names) = (shuffled_names(tree, source), vec![0; depths.len()]);
    tips.sort_by_key(|&tip| depths[tip]);
    tips.into_iter().enumerate().for_each(|(name, tip)| names[tip] = name);
    names
}
