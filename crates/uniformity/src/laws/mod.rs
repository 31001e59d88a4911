//! The law of every measure at every size, for uniform trees and for random search trees.

mod cdf;
mod path_length;
mod search_tree;
#[cfg(test)]
mod tests;
mod uniform;

pub use cdf::{Cdf, Cumulants, EXTRAPOLATED_TAIL_POWER, EXTRAPOLATION_ERROR, LEAST_TAIL};
pub use uniform::ln_catalan;

use crate::model::{Law, Measure};

/// The law of a measure of trees with `n` ≥ 2 nodes.
pub fn of(law: Law, measure: Measure, n: u64) -> Cdf {
    type OfSize = fn(u64) -> Cdf;
    let [uniform, search_tree]: [OfSize; 2] = match measure {
        Measure::LeftSubtree => [uniform::left_subtree, search_tree::left_subtree],
        Measure::SmallerSubtree => return of(law, Measure::LeftSubtree, n).folded(n - 1),
        Measure::Leaves => [uniform::leaves, search_tree::leaves],
        Measure::LeftPath | Measure::RightPath => [uniform::outer_path, search_tree::outer_path],
        Measure::Height => [uniform::height, search_tree::height],
        Measure::Nesting | Measure::RightNesting => [uniform::nesting, search_tree::nesting],
        Measure::Strahler => [uniform::strahler, search_tree::strahler],
        Measure::PathLength => return path_length::law(law, n),
    };
    match law {
        Law::Uniform => uniform(n),
        Law::SearchTree => search_tree(n),
    }
}

/// The cumulants of the leaves and of the path length, in constant time.
pub fn outline(law: Law, n: u64) -> [Cumulants; 2] {
    let leaves = match law {
        Law::Uniform => uniform::leaves_cumulants(n),
        Law::SearchTree => search_tree::leaves_cumulants(n),
    };
    [leaves, path_length::cumulants(law, n)]
}
