//! The word that several orders start from.

/// `(`ⁿ`)`ⁿ after one unused place, for algorithms that count positions from 1.
pub fn nested_from_one(n: usize) -> Vec<bool> {
    (0..=2 * n).map(|position| position <= n).collect()
}
