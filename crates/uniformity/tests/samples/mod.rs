//! Uniform samples and planted faults, for the tests and for the `calibrate` example.

use rantree_core::rank::SmallRanker;
use rantree_core::source::shuffle_step;
use rantree_core::{Pcg, Sampler, Source, Tree};
use rantree_remy::Remy;
use rantree_uniformity::{Alpha, Audit, Model, Verdict};

pub fn judge(trees: &[Tree], model: Model, alpha: f64) -> Verdict {
    let mut audit = Audit::new(model);
    trees.iter().for_each(|tree| audit.observe(tree));
    audit.finish(Alpha::new(alpha).unwrap()).unwrap()
}

pub fn uniform(n: usize, trees: usize, source: &mut Pcg) -> Vec<Tree> {
    let mut sampler = Sampler::<Remy>::new(n).unwrap();
    (0..trees).map(|_| sampler.sample(source).clone()).collect()
}

/// An integer in `low..high` whose logarithm is about uniform.
fn log_uniform(low: usize, high: usize, source: &mut Pcg) -> usize {
    (low as f64 * (high as f64 / low as f64).powf(source.below(1000) as f64 / 1000.0)) as usize
}

/// A uniform sample of 3 to 10,000 nodes a tree, with anything from the fewest trees that allow a
/// test to 100,000 nodes in all. One in five mixes up to 30 sizes.
pub fn varied(model: Model, source: &mut Pcg) -> Vec<Tree> {
    let sizes = if source.below(5) == 0 { log_uniform(2, 31, source) } else { 1 };
    let part = |at| {
        let most_nodes = if source.below(2) == 0 { 17 } else { 10_000 };
        let n = log_uniform(3, most_nodes, source);
        let fewest = if at == 0 { model.trees_needed(n).unwrap() as usize } else { 1 };
        uniform(n, log_uniform(fewest, (100_000 / sizes / n).max(fewest), source), source)
    };
    (0..sizes).flat_map(part).collect()
}

fn shuffled(mut trees: Vec<Tree>, source: &mut Pcg) -> Vec<Tree> {
    (0..trees.len()).for_each(|done| shuffle_step(source, &mut trees, done));
    trees
}

fn search_trees(n: usize, trees: usize, source: &mut Pcg) -> Vec<Tree> {
    let mut sample = vec![Tree::new(); trees];
    for tree in &mut sample {
        tree.unfold(n as u64, |n| {
            (n > 0).then(|| source.below(n)).map(|left| (left, n - 1 - left))
        });
    }
    sample
}

/// A fair coin decides wherever both symbols are possible.
fn coin_flips(n: usize, trees: usize, source: &mut Pcg) -> Vec<Tree> {
    let tree = |_| {
        let mut open = 0;
        let symbol = |to_go| {
            let opens = open == 0 || open < to_go && source.below(2) == 0;
            open = if opens { open + 1 } else { open - 1 };
            opens
        };
        Tree::from_parens(&(1..=2 * n).rev().map(symbol).collect::<Vec<_>>()).unwrap()
    };
    (0..trees).map(tree).collect()
}

/// One subtree of three nodes in ten turns from a left path into a zigzag, which changes neither
/// leaves nor depths.
fn swapped_subtrees(n: usize, trees: usize, source: &mut Pcg) -> Vec<Tree> {
    let sample = uniform(n, trees, source);
    let swap = |tree: Tree| {
        let mut swapped = String::new();
        for piece in format!("{tree})").split_inclusive("((())))") {
            match piece.strip_suffix("((())))") {
                Some(before) if source.below(10) == 0 => swapped.extend([before, "(()()))"]),
                _ => swapped += piece,
            }
        }
        swapped[..2 * n].parse().unwrap()
    };
    sample.into_iter().map(swap).collect()
}

fn twice_in_a_row(n: usize, trees: usize, source: &mut Pcg) -> Vec<Tree> {
    uniform(n, trees / 2, source).into_iter().flat_map(|tree| [tree.clone(), tree]).collect()
}

fn whole_sample_twice(n: usize, trees: usize, source: &mut Pcg) -> Vec<Tree> {
    let half = uniform(n, trees / 2, source);
    [half.clone(), half].concat()
}

fn twice_and_shuffled(n: usize, trees: usize, source: &mut Pcg) -> Vec<Tree> {
    shuffled(twice_in_a_row(n, trees, source), source)
}

fn equal_counts(n: usize, trees: usize, source: &mut Pcg) -> Vec<Tree> {
    let ranker = SmallRanker::new(n).unwrap();
    assert_eq!(trees as u64 % ranker.count(), 0);
    shuffled(
        (1..=ranker.count()).cycle().take(trees).map(|rank| ranker.unrank(rank).unwrap()).collect(),
        source,
    )
}

/// A fault's name, how to plant it, and the nodes and trees of the samples to plant it in.
pub type Fault = (&'static str, fn(usize, usize, &mut Pcg) -> Vec<Tree>, &'static [(usize, usize)]);

pub const FAULTS: [Fault; 7] = [
    ("search trees", search_trees, &[(3, 1000), (10, 200), (1000, 1), (1_000_000, 1)]),
    (
        "coin flips with forced ends",
        coin_flips,
        &[(3, 2000), (10, 500), (1000, 50), (1_000_000, 1)],
    ),
    ("a subtree swapped one time in ten", swapped_subtrees, &[(10, 100_000), (1_000_000, 1)]),
    (
        "every tree twice in a row",
        twice_in_a_row,
        &[(3, 1000), (10, 200), (1000, 2), (1_000_000, 2)],
    ),
    ("the whole sample twice", whole_sample_twice, &[(3, 1000), (10, 200), (1000, 100)]),
    ("every tree twice, shuffled", twice_and_shuffled, &[(7, 4000), (10, 200), (1000, 100)]),
    ("equal counts, shuffled", equal_counts, &[(3, 1000), (5, 84), (8, 1430), (10, 167_960)]),
];
