//! Exact laws of the uniform tree of n ≥ 2 nodes, in floating point at any size.

use std::f64::consts::LN_2;

use rantree_core::measure::{Expected, central_share};
use statrs::function::factorial::ln_binomial;

use super::Model;

pub fn ln_catalan(n: u64) -> f64 {
    2.0 * n as f64 * LN_2 + (central_share(n) / (n + 1) as f64).ln()
}

/// The probability that the left subtree, or if unordered the smaller one, has 0, 1, 2, … nodes:
/// C(k)·C(n − 1 − k) / C(n).
pub fn root_split(model: Model, n: u64) -> impl Iterator<Item = f64> {
    let scaled = |k: u64| central_share(k) / (k + 1) as f64;
    let (folded, all) = (model == Model::Unordered, 4.0 * scaled(n));
    let sides = move |k: u64| if folded && 2 * k + 1 < n { 2.0 } else { 1.0 };
    (0..if folded { n.div_ceil(2) } else { n })
        .map(move |k| sides(k) * scaled(k) * scaled(n - 1 - k) / all)
}

/// The probability of 0, 1, 2, … leaves: 2^(n − 2k + 1) · binomial(n − 1, 2k − 2) · C(k − 1) / C(n).
pub fn leaves(n: u64) -> impl Iterator<Item = f64> {
    let all = ln_catalan(n);
    let share = move |k: u64| {
        ((n + 1 - 2 * k) as f64 * LN_2 + ln_binomial(n - 1, 2 * k - 2) + ln_catalan(k - 1) - all)
            .exp()
    };
    std::iter::once(0.0).chain((1..=n.div_ceil(2)).map(share))
}

/// The probability that an outer path has 0, 1, 2, … nodes: k/(2n − k) · binomial(2n − k, n) / C(n).
pub fn outer_path(n: u64) -> impl Iterator<Item = f64> {
    let all = ln_catalan(n);
    (0..=n).map(move |k| k as f64 / (2 * n - k) as f64 * (ln_binomial(2 * n - k, n) - all).exp())
}

/// The probability that an outer path has `k` ≥ 1 nodes or more.
pub fn outer_path_tail(n: u64, k: u64) -> f64 {
    let span = 2 * n + 1 - k;
    (k + 1) as f64 / span as f64 * (ln_binomial(span, n + 1) - ln_catalan(n)).exp()
}

/// The mean, the variance and the third central moment. Over independent trees they add up.
pub type Cumulants = [f64; 3];

/// The third is taken as 0: it stays bounded while the variance grows with n.
pub fn leaves_cumulants(n: u64) -> Cumulants {
    let x = n as f64;
    let variance =
        (x + 1.0) * x * (x - 1.0) * (x - 2.0) / (2.0 * (2.0 * x - 1.0).powi(2) * (2.0 * x - 3.0));
    [Expected::of_size(n).leaves, variance, 0.0]
}

/// The moments of the path length are polynomials in n and q = (n + 1)·4ⁿ / binomial(2n, n). Their
/// coefficients were solved for from exact moments, and a test holds them to the recurrence.
pub fn path_length_cumulants(n: u64) -> Cumulants {
    let (x, q) = (n as f64, (n + 1) as f64 / central_share(n));
    let pairs = (x + 1.0) * (2.0 * x + 1.0);
    let variance = pairs * (5.0 * x + 6.0) / 3.0 - q * (x + 2.0) / 2.0 - q * q;
    let third = 2.0 * q.powi(3) + 1.5 * q * q * (x + 2.0)
        - q * (((50.0 * x + 105.0) * x + 49.0) * x - 8.0) / 8.0
        - pairs * ((13.0 * x + 42.0) * x + 30.0) / 5.0;
    [Expected::of_size(n).path_length, variance, third]
}

/// The mean number of leaves and the mean path length of a random search tree.
pub fn search_tree_means(n: u64) -> [f64; 2] {
    let x = n as f64;
    [(x + 1.0) / 3.0, 2.0 * (x + 1.0) * statrs::function::harmonic::harmonic(n) - 4.0 * x]
}

#[cfg(test)]
mod tests {
    use super::super::sighting::{Observer, Sighting, Subtrees};
    use super::*;

    fn check(
        law: impl Iterator<Item = f64>,
        sightings: &[Sighting],
        value: impl Fn(&Sighting) -> u64,
    ) {
        let mut total = 0.0;
        for (k, probability) in (0..).zip(law) {
            let share = sightings.iter().filter(|sighting| value(sighting) == k).count() as f64
                / sightings.len() as f64;
            assert!(
                (share - probability).abs() < 1e-12,
                "value {k}: {share} against {probability}"
            );
            total += share;
        }
        assert!((total - 1.0).abs() < 1e-12);
    }

    #[test]
    fn the_laws_are_those_of_all_trees() {
        for (model, n) in [Model::Ordered, Model::Unordered]
            .into_iter()
            .flat_map(|model| (2..=9).map(move |n| (model, n)))
        {
            let trees = (0..Model::Ordered.shapes(n).unwrap() as usize)
                .map(|index| Model::Ordered.table().tree(n, index));
            let sight =
                |tree| Observer::new(model).sight_in_full(&tree, &mut Subtrees::default(), 1);
            let all: Vec<Sighting> = trees.map(sight).collect();
            check(model.table().probabilities(n), &all, |sighting| sighting.shape);
            assert!(
                all.iter()
                    .all(|seen| sight(model.table().tree(n, seen.shape as usize)).shape
                        == seen.shape)
            );
            let (n, features) = (n as u64, |sighting: &Sighting| sighting.features.unwrap());
            check(root_split(model, n), &all, |sighting| sighting.split.into());
            check(leaves(n), &all, |sighting| features(sighting).leaves.into());
            for side in 0..2 {
                check(outer_path(n), &all, |sighting| features(sighting).outer_paths[side].into());
            }
            for k in 1..=n {
                assert!(
                    (outer_path(n).skip(k as usize).sum::<f64>() - outer_path_tail(n, k)).abs()
                        < 1e-12
                );
            }
        }
    }

    #[test]
    fn the_laws_of_a_large_tree_sum_to_one_and_have_the_stated_variance() {
        let n = 100_000;
        for total in
            [root_split(Model::Unordered, n).sum::<f64>(), leaves(n).sum(), outer_path(n).sum()]
        {
            assert!((total - 1.0).abs() < 1e-7);
        }
        let [mean, variance, _] = leaves_cumulants(n);
        let spread: f64 = leaves(n)
            .enumerate()
            .map(|(k, probability)| probability * (k as f64 - mean).powi(2))
            .sum();
        assert!((spread / variance - 1.0).abs() < 1e-7);
    }

    #[test]
    fn the_cumulants_of_the_path_length_follow_the_recurrence() {
        let mut known: Vec<Cumulants> = vec![[0.0; 3]];
        for n in 1..=200_usize {
            // Given the split, the path length is n − 1 plus those of two independent subtrees.
            let mean = path_length_cumulants(n as u64)[0];
            let mut moments = [mean, 0.0, 0.0];
            for (k, share) in root_split(Model::Ordered, n as u64).enumerate() {
                let [first, second, third] =
                    std::array::from_fn(|r| known[k][r] + known[n - 1 - k][r]);
                let off = first + (n - 1) as f64 - mean;
                moments[1] += share * (second + off * off);
                moments[2] += share * (third + 3.0 * second * off + off.powi(3));
            }
            for (formula, exact) in path_length_cumulants(n as u64).into_iter().zip(moments) {
                assert!((formula - exact).abs() < 1e-9 * (1.0 + exact.abs()), "n = {n}");
            }
            known.push(moments);
        }
    }
}
