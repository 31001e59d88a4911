//! Measures against their definitions, and their means against sums over all trees.

use rantree_core::Tree;
use rantree_core::measure::{Accuracy, Expected, NullModel, central_share};
use rantree_core::rank::SmallRanker;

fn all_trees(n: usize) -> impl Iterator<Item = Tree> {
    let ranker = SmallRanker::new(n).unwrap();
    (1..=ranker.count()).map(move |rank| ranker.unrank(rank).unwrap())
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-11 * b.abs().max(1.0)
}

#[test]
fn measures_follow_their_definitions() {
    // In the last two, every other subtree waits until the end.
    let combs = ["(".repeat(500) + &")()".repeat(500), "(())".repeat(500)];
    for tree in (0..=9).flat_map(all_trees).chain(combs.map(|word| word.parse().unwrap())) {
        let with_children = |count: usize| {
            let children = |node| tree.left(node).into_iter().chain(tree.right(node)).count();
            tree.preorder().filter(|&node| children(node) == count).count() as u64
        };
        // Over the empty subtrees: their number, and the two indices as biologists define them.
        let (_, colless, sackin) = tree.fold(
            || (1_u64, 0, 0),
            |a, b| (a.0 + b.0, a.1 + b.1 + a.0.abs_diff(b.0), a.2 + b.2 + a.0 + b.0),
        );
        let shape = tree.measure();
        assert_eq!((shape.n, shape.colless, shape.sackin), (tree.len() as u64, colless, sackin));
        assert_eq!([shape.leaves, shape.unary, shape.binary], [0, 1, 2].map(with_children));
        assert_eq!(shape.path_length, tree.depths().into_iter().map(u64::from).sum::<u64>());
        assert_eq!(shape.height, tree.fold(|| 0_u64, |a, b| a.max(b) + 1));
        assert_eq!(shape.strahler, tree.fold(|| 0_u64, |a, b| a.max(b) + u64::from(a == b)));
    }
}

#[test]
fn exact_expectations_are_the_means_over_all_trees() {
    for &model in NullModel::ALL {
        for n in 0..=10 {
            let (mut sums, mut weights) = ([0.0; 8], 0.0);
            for tree in all_trees(n as usize) {
                let weight = model.probability(&tree);
                let m = tree.measure();
                let values = [
                    m.height,
                    m.leaves,
                    m.unary,
                    m.binary,
                    m.path_length,
                    m.sackin,
                    m.colless,
                    m.strahler,
                ];
                sums = std::array::from_fn(|at| sums[at] + weight * values[at] as f64);
                weights += weight;
            }
            let Expected { leaves, unary, binary, path_length, sackin, .. } = model.expected(n);
            let (height, accuracy) = model.mean_height(n);
            assert!(is_close(weights, 1.0), "{model:?} at n = {n}");
            let height = if accuracy == Accuracy::Exact { height } else { sums[0] };
            let means = [height, leaves, unary, binary, path_length, sackin, model.mean_colless(n)];
            for (mean, sum) in means.into_iter().chain(model.mean_strahler(n)).zip(sums) {
                assert!(is_close(mean, sum), "{model:?} at n = {n}: {mean}");
            }
        }
    }
}

#[test]
fn larger_expectations_follow_the_split_at_the_root() {
    for &model in NullModel::ALL {
        let (mut colless, mut path_length) = (vec![0.0], vec![0.0]);
        // The chance that the Strahler number is at least each of 0 to 9.
        let mut at_least = vec![std::array::from_fn::<f64, 10, _>(|p| f64::from(p == 0))];
        for n in 1..=400 {
            let (mut own_colless, mut own_path_length, mut own) = (0.0, 0.0, [0.0; 10]);
            for (left, right) in (0..n).zip((0..n).rev()) {
                let chance = model.inverse_split(n as u64, left as u64).recip();
                own_colless += chance * (2.0 * colless[left] + left.abs_diff(right) as f64);
                own_path_length += chance * (2.0 * path_length[left] + (n - 1) as f64);
                let (a, b) = (at_least[left], at_least[right]);
                for p in 1..10 {
                    let tie = (a[p - 1] - a[p]) * (b[p - 1] - b[p]);
                    own[p] += chance * (a[p] + b[p] - a[p] * b[p] + tie);
                }
            }
            let size = n as u64;
            assert!(is_close(model.mean_colless(size), own_colless), "{model:?} at n = {n}");
            assert!(
                is_close(model.expected(size).path_length, own_path_length),
                "{model:?} at n = {n}"
            );
            assert!(model.mean_strahler(size).is_none_or(|mean| is_close(mean, own.iter().sum())));
            own[0] = 1.0;
            colless.push(own_colless);
            path_length.push(own_path_length);
            at_least.push(own);
        }
    }
}

#[test]
fn probabilities_and_heights_have_their_known_values() {
    let full: Tree = "(())()".parse().unwrap();
    assert_eq!(NullModel::Uniform.probability(&full), 0.2);
    assert_eq!(NullModel::SearchTree.probability(&full), 1.0 / 3.0);
    let (height, accuracy) = NullModel::Uniform.mean_height(10);
    assert!((height - 7.071).abs() < 5e-4 && accuracy == Accuracy::Exact);
    assert_eq!(NullModel::SearchTree.mean_height(1000).1, Accuracy::Approximate);
}

#[test]
fn the_series_for_the_central_share_matches_the_product() {
    for n in [63, 64, 65, 500] {
        let product: f64 = (1..=n).map(|k| 1.0 - 0.5 / k as f64).product();
        assert!((central_share(n) / product - 1.0).abs() < 1e-14);
    }
}
