//! The means of the measures.

/// The mean measures of a random tree of one size, as far as they take constant time.
/// [`NullModel`](super::NullModel) has methods for the others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Expected {
    /// Asymptotic: 2√(πn) for uniform trees and 4.31107 ln n for search trees. Both are too high
    /// for small trees; [`mean_height`](super::NullModel::mean_height) has the true mean.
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

/// How well a distribution or a mean is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Accuracy {
    /// Exact but for rounding.
    Exact,
    /// Computed numerically, with probabilities good to about 10⁻⁵.
    Approximate,
    /// From the limit for large trees.
    Asymptotic,
}
