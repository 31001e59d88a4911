//! Each distribution against brute force, and against slower methods where brute force cannot go.

use std::f64::consts::PI;

use super::{NullModel, search_tree, uniform};
use crate::Tree;
use crate::measure::path_length::{PathLength, Transforms};
use crate::measure::{Cdf, Measure, ln_catalan};
use crate::rank::SmallRanker;

static PATH_LENGTHS: [(NullModel, &PathLength); 2] = [
    (NullModel::Uniform, &uniform::PATH_LENGTH),
    (NullModel::SearchTree, &search_tree::PATH_LENGTH),
];

fn share(model: NullModel, n: usize, k: usize) -> f64 {
    model.inverse_split(n as u64, k as u64).recip()
}

fn of(model: NullModel, measure: Measure, n: u64) -> Cdf {
    model.distribution(measure, n).unwrap()
}

#[test]
fn every_file_with_a_model_is_in_the_list() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/measure/models");
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let texts = files.flat_map(std::fs::read_to_string);
    let models = texts.filter(|text| text.lines().any(|line| line.starts_with("pub const MODEL")));
    assert_eq!(models.count(), NullModel::ALL.len(), "add the new model to `null_models!`");
}

#[test]
fn each_name_and_alias_gives_its_model() {
    for &model in NullModel::ALL {
        for name in model.aliases().iter().chain([&model.name()]) {
            assert_eq!(name.to_uppercase().parse(), Ok(model));
        }
    }
    assert!("ford".parse::<NullModel>().unwrap_err().to_string().contains("uniform, search-tree"));
}

/// A measure straight from its definition.
fn value(measure: Measure, tree: &Tree) -> u64 {
    let by = |join: fn(u64, u64) -> u64| tree.fold(|| 0, join);
    let left = tree.left(0).map_or(0, |child| tree.subtree_sizes()[child as usize].into());
    match measure {
        Measure::LeftSubtree => left,
        Measure::SmallerSubtree => left.min(tree.len() as u64 - 1 - left),
        Measure::Leaves => tree.measure().leaves,
        Measure::LeftPath => by(|left, _| left + 1),
        Measure::RightPath => by(|_, right| right + 1),
        Measure::Height => tree.measure().height,
        Measure::Nesting => by(|left, right| right.max(left + 1)),
        Measure::RightNesting => by(|left, right| left.max(right + 1)),
        Measure::Strahler => tree.measure().strahler,
        Measure::PathLength => tree.measure().path_length,
    }
}

/// The largest distance between a distribution and the one with these probabilities of 0, 1, 2, ….
fn distance(cdf: &Cdf, probabilities: &[f64]) -> f64 {
    let mut sum = 0.0;
    let off = |(x, probability): (u64, &f64)| {
        sum += probability;
        (cdf.at_most(x) - sum).abs()
    };
    (0..).zip(probabilities).map(off).fold(0.0, f64::max)
}

#[test]
fn the_distributions_are_those_of_all_trees() {
    for (model, n) in NullModel::ALL.iter().flat_map(|&model| (2..=9).map(move |n| (model, n))) {
        let is_mirrored = |k| (share(model, n, k) - share(model, n, n - 1 - k)).abs() < 1e-12;
        assert!((0..n).all(is_mirrored), "{model:?} must treat left and right alike");
        let ranker = SmallRanker::new(n).unwrap();
        let trees: Vec<Tree> = (1..=ranker.count()).map(|at| ranker.unrank(at).unwrap()).collect();
        for &measure in Measure::ALL {
            let mut probabilities = vec![0.0; n * n];
            for tree in &trees {
                probabilities[value(measure, tree) as usize] += model.probability(tree);
            }
            let case = format!("{measure}, {model:?}, n = {n}");
            let exact = Cdf::of_weights(0, probabilities.clone()).cumulants.unwrap();
            let is_near = |ours: &[f64]| ours.iter().zip(exact).all(|(a, b)| (a - b).abs() < 1e-9);
            let [leaves, _] = model.cumulants(n as u64);
            assert!(measure != Measure::Leaves || is_near(&leaves[..2]), "{case}");
            if let Some(cdf) = model.distribution(measure, n as u64) {
                assert!(distance(&cdf, &probabilities) < 1e-12, "{case}");
                assert!(cdf.cumulants.is_none_or(|ours| is_near(&ours)), "{case}");
            }
        }
    }
}

/// The probabilities of a measure at size `n`, level by level over every split.
fn by_recurrence(model: NullModel, measure: Measure, n: usize) -> Vec<f64> {
    let shares: Vec<Vec<f64>> =
        (0..=n).map(|m| (0..m).map(|k| share(model, m, k)).collect()).collect();
    let mut lower: Vec<f64> = (0..=n).map(|m| f64::from(m == 0)).collect();
    let mut probabilities = vec![0.0];
    while lower[n] < 1.0 - 1e-13 && probabilities.len() <= n {
        let mut level = vec![1.0; n + 1];
        for m in 1..=n {
            let term = |(a, b): (usize, usize)| match measure {
                Measure::Height => lower[a] * lower[b],
                Measure::Nesting => lower[a] * level[b],
                Measure::LeftPath => lower[a],
                _ => level[a] * level[b] - (level[a] - lower[a]) * (level[b] - lower[b]),
            };
            level[m] = (0..m).map(|k| shares[m][k] * term((k, m - 1 - k))).sum();
        }
        probabilities.push(level[n] - lower[n]);
        lower = level;
    }
    probabilities
}

#[test]
fn the_distributions_by_levels_follow_their_recurrences() {
    let cases = [
        (NullModel::Uniform, 30, 1e-12),
        (NullModel::Uniform, 300, 1e-12),
        (NullModel::SearchTree, 256, 1e-12),
        (NullModel::SearchTree, 300, 1e-5),
        (NullModel::SearchTree, 1500, 1e-5),
    ];
    for (model, n, tolerance) in cases {
        for measure in [Measure::Height, Measure::Nesting, Measure::LeftPath, Measure::Strahler] {
            let off = distance(&of(model, measure, n as u64), &by_recurrence(model, measure, n));
            assert!(off < tolerance, "{measure}, {model:?}, n = {n}: {off:e}");
        }
    }
}

/// Node k of an outer path is a record among k keys, so the mean is the harmonic number.
#[test]
fn the_outer_path_of_the_largest_search_tree_has_its_mean() {
    let n = crate::MAX_NODES as u64;
    let [mean, ..] = of(NullModel::SearchTree, Measure::LeftPath, n).cumulants.unwrap();
    assert!((mean - (n as f64).ln() - 0.577_215_665).abs() < 1e-4, "{mean}");
}

/// De Bruijn, Knuth and Rice's formula.
#[test]
fn the_nesting_of_a_huge_tree_has_its_closed_form() {
    let n = 1_000_000;
    let cdf = of(NullModel::Uniform, Measure::Nesting, n);
    for h in (400..6000).step_by(400) {
        let term = |j: u64| {
            let angle = j as f64 * PI / (h + 2) as f64;
            angle.sin().powi(2) * (2.0 * n as f64 * (2.0 * angle.cos()).ln() - ln_catalan(n)).exp()
        };
        let exact = 4.0 / (h + 2) as f64 * (1..=h / 2).map(term).sum::<f64>();
        assert!((cdf.at_most(h) - exact).abs() < 1e-8 * exact + 1e-11, "nesting {h}");
    }
}

#[test]
fn the_leaves_of_large_trees_have_their_distributions() {
    let ([mean, variance, _], cdf) = (
        NullModel::Uniform.cumulants(100_000)[0],
        of(NullModel::Uniform, Measure::Leaves, 100_000),
    );
    let ours = cdf.cumulants.unwrap();
    assert!((ours[0] - mean).abs() < 1e-7 && (ours[1] - variance).abs() < 1e-7);

    // One more node, past the last size that is grown node by node.
    let grown = of(NullModel::SearchTree, Measure::Leaves, 1024);
    let exactly = |k: u64| grown.at_most(k) - grown.below(k);
    let stays = |k: u64| exactly(k) * 2.0 * k as f64 / 1025.0;
    let next = (0..513).map(|k| stays(k) + k.checked_sub(1).map_or(0.0, |k| exactly(k) - stays(k)));
    let off = distance(&of(NullModel::SearchTree, Measure::Leaves, 1025), &Vec::from_iter(next));
    assert!(off < 1e-5, "{off:e}");
}

#[test]
fn the_cumulants_of_the_path_length_follow_the_recurrence() {
    for &model in NullModel::ALL {
        let mut known = vec![[0.0; 3]];
        for n in 1..=200 {
            let formulas = if n == 1 { [0.0; 3] } else { model.cumulants(n as u64)[1] };
            let mut moments = [0.0; 3];
            for k in 0..n {
                let [first, second, third] =
                    std::array::from_fn(|r| known[k][r] + known[n - 1 - k][r]);
                let off: f64 = first + (n - 1) as f64 - formulas[0];
                moments[0] += share(model, n, k) * (formulas[0] + off);
                moments[1] += share(model, n, k) * (second + off * off);
                moments[2] += share(model, n, k) * (third + 3.0 * second * off + off.powi(3));
            }
            for (formula, exact) in formulas.into_iter().zip(moments) {
                assert!((formula - exact).abs() < 1e-9 * (1.0 + exact.abs()), "{model:?}, n = {n}");
            }
            known.push(moments);
        }
    }
}

/// 65 is the first size, and the most ragged, for which frequencies are left out.
#[test]
fn the_distribution_of_the_path_length_is_that_of_a_direct_count() {
    for (model, path_length) in PATH_LENGTHS {
        let mut known = vec![vec![1.0]];
        for n in 1..=65 {
            let mut probabilities = vec![0.0; n * (n - 1) / 2 + 1];
            for k in 0..n {
                for (length, left) in known[k].iter().enumerate() {
                    let (weight, sums) =
                        (share(model, n, k) * left, &mut probabilities[n - 1 + length..]);
                    sums.iter_mut()
                        .zip(&known[n - 1 - k])
                        .for_each(|(sum, right)| *sum += weight * right);
                }
            }
            if [16, 17, 32, 33, 64, 65].contains(&n) {
                let off = distance(&of(model, Measure::PathLength, n as u64), &probabilities);
                assert!(off < if n <= 64 { 1e-12 } else { 1e-7 }, "{model:?}, n = {n}: {off:e}");
            }
            known.push(probabilities);
        }
        let (ours, finer) = (
            of(model, Measure::PathLength, 129),
            Transforms::new(path_length, 129, 3000).series(129),
        );
        let off = ours
            .values
            .clone()
            .step_by(7)
            .take(1000)
            .map(|x| (ours.at_most(x) - finer.at_most(x as f64)).abs())
            .fold(0.0, f64::max);
        assert!(off < 1e-11, "{model:?}: {off:e}");
    }
}

#[test]
fn the_extrapolated_path_length_is_near_the_exact_one() {
    for (model, path_length) in PATH_LENGTHS {
        let n = 1024;
        let exact = Transforms::new(path_length, n, 300).series(n).into_cdf();
        let ours = of(model, Measure::PathLength, n);
        let cuts = (0..=100).map(|percent| exact.quantile(f64::from(percent) / 100.0));
        let off = Vec::from_iter(cuts.map(|x| ours.at_most(x) - exact.at_most(x)));
        let squares: f64 = off.windows(2).map(|pair| (100.0 * (pair[1] - pair[0])).powi(2)).sum();
        assert!((squares / 100.0).sqrt() < Cdf::ASYMPTOTIC_ERROR, "{model:?}");
        for tail in [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9] {
            let (low, high) = (exact.quantile(tail), exact.quantile(1.0 - tail));
            let ratios = [
                ours.at_most(low) / exact.at_most(low),
                (1.0 - ours.at_most(high)) / (1.0 - exact.at_most(high)),
            ];
            let allowed = 0.5..tail.powf(1.0 - Cdf::ASYMPTOTIC_TAIL_POWER);
            assert!(
                ratios.iter().all(|ratio| allowed.contains(ratio)),
                "{model:?}, {tail}: {ratios:?}"
            );
        }
    }
}
