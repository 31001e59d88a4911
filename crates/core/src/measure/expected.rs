//! The means of the measures.

use std::f64::consts::PI;

/// A random search tree's height tends to this times ln n.
const SEARCH_TREE_HEIGHT: f64 = 4.31107;

/// The mean measures of a random tree of one size, as far as they take constant time.
/// [`ShapeLaw`] has the others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Expected {
    /// Asymptotic: 2√(πn) for uniform trees and 4.31107 ln n for search trees. Both are too high
    /// for small trees, and the second is approached very slowly.
    pub height: f64,
    /// Exact.
    pub leaves: f64,
    /// Exact.
    pub unary: f64,
    /// Exact.
    pub binary: f64,
    /// Exact.
    pub path_length: f64,
    /// Exact.
    pub sackin: f64,
}

impl Expected {
    /// The expectations for a uniform tree of `n` nodes.
    pub fn of_size(n: u64) -> Self {
        ShapeLaw::Uniform.expected(n)
    }
}

/// How likely each tree of a size is.
///
/// # Example
/// ```
/// use rantree_core::measure::ShapeLaw;
/// assert_eq!(ShapeLaw::SearchTree.expected(11).leaves, 4.0);
/// assert!(ShapeLaw::SearchTree.mean_colless(11) < ShapeLaw::Uniform.mean_colless(11));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShapeLaw {
    /// All are equally likely. Biologists call this PDA.
    #[default]
    Uniform,
    /// Every size of a node's left subtree is equally likely, as in the search tree of a random
    /// permutation and in Yule's process.
    SearchTree,
}

impl ShapeLaw {
    /// The expectations for `n` nodes.
    pub fn expected(self, n: u64) -> Expected {
        if n == 0 {
            return Expected::default();
        }
        let size = n as f64;
        let (height, leaves, path_length) = match self {
            Self::Uniform => (
                2.0 * (PI * size).sqrt(),
                size * (size + 1.0) / (2.0 * (2.0 * size - 1.0)),
                (size + 1.0) / central_share(n) - 3.0 * size - 1.0,
            ),
            Self::SearchTree => (
                SEARCH_TREE_HEIGHT * size.ln(),
                ((size + 1.0) / 3.0).max(1.0),
                2.0 * (size + 1.0) * harmonic(n) - 4.0 * size,
            ),
        };
        Expected {
            height,
            leaves,
            unary: size - 2.0 * leaves + 1.0,
            binary: leaves - 1.0,
            path_length,
            sackin: path_length + 2.0 * size,
        }
    }

    /// The exact mean of the Colless index for `n` nodes. For uniform trees it takes linear time.
    pub fn mean_colless(self, n: u64) -> f64 {
        let tips = n as f64 + 1.0;
        match self {
            Self::Uniform => tips / central_share(n) * colless_sum(n),
            Self::SearchTree => tips * (harmonic(n.div_ceil(2)) - 1.0) + (1 - n % 2) as f64,
        }
    }

    /// The exact mean of the Strahler number for `n` nodes, in about √n steps, if it has a formula.
    pub fn mean_strahler(self, n: u64) -> Option<f64> {
        (self == Self::Uniform).then(|| uniform_strahler(n))
    }
}

/// With b(k) = binomial(2k, k), the differences at the roots of all trees of k nodes add up to
/// b(k) − b(⌊k/2⌋)·b(⌈k/2⌉), and each of those trees has b(n − k) places in the trees of n nodes.
/// This is the sum of the products over k, divided by 4ⁿ.
fn colless_sum(n: u64) -> f64 {
    // `central_share` of k over that of k − 1.
    let ratio = |k: u64| 1.0 - 0.5 / k as f64;
    let (mut whole, mut halves, mut places, mut sum) = (1.0, 1.0, central_share(n), 0.0);
    for k in 1..=n {
        whole *= ratio(k);
        halves *= ratio(k.div_ceil(2));
        places /= ratio(n - k + 1);
        sum += (whole - halves) * places;
    }
    sum
}

/// With B(j) = binomial(2n, n − j), the trees whose Strahler number is at least p are the sum of
/// B(j − 1) − 2B(j) + B(j + 1) over the positive multiples j of 2ᵖ.
fn uniform_strahler(n: u64) -> f64 {
    let size = n as f64;
    // B(j − 1) / C(n).
    let (mut share, mut mean) = (size + 1.0, 0.0);
    for j in 1..=n.saturating_add(1) {
        let offset = j as f64;
        let difference =
            (4.0 * offset * offset - 2.0 * size - 2.0) / ((size + offset) * (size + offset + 1.0));
        mean += f64::from(j.trailing_zeros()) * share * difference;
        share *= (size + 1.0 - offset) / (size + offset);
        if share < 1e-20 {
            break;
        }
    }
    mean
}

/// 1 + 1/2 + … + 1/n, in constant time and to about 15 digits.
fn harmonic(n: u64) -> f64 {
    const EULER: f64 = 0.577_215_664_901_532_9;
    if n < 64 {
        return (1..=n).map(|k| 1.0 / k as f64).sum();
    }
    // The first term left out is under 10⁻¹⁶.
    let x = 1.0 / n as f64;
    EULER - x.ln() + x / 2.0 - x.powi(2) / 12.0 + x.powi(4) / 120.0 - x.powi(6) / 252.0
}

/// binomial(2n, n) / 4ⁿ, in constant time and to about 15 digits.
pub fn central_share(n: u64) -> f64 {
    if n < 64 {
        return (1..=n).map(|k| (2 * k - 1) as f64 / (2 * k) as f64).product();
    }
    // Stirling's series for the logarithm; the first term left out is under 10⁻¹⁹.
    let x = 1.0 / n as f64;
    let series = -x / 8.0 + x.powi(3) / 192.0 - x.powi(5) / 640.0 + 17.0 * x.powi(7) / 14336.0;
    series.exp() * (x / PI).sqrt()
}
