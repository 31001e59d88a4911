//! What both lists share: how many compositions there are, and their largest part.

use std::collections::VecDeque;

use num_bigint::BigUint;

/// The k-step Fibonacci number f(n): the sum of the k before it, from f(0) = 1.
pub fn count(n: usize, k: usize) -> BigUint {
    // Only the terms that will leave the sum again are remembered.
    let (mut leaving, mut term, mut sum) = (VecDeque::new(), BigUint::from(1_u8), BigUint::ZERO);
    for size in 0..n {
        sum += &term;
        if n - size > k {
            leaving.push_back(term);
        }
        if size >= k {
            sum -= leaving.pop_front().unwrap_or_default();
        }
        term = sum.clone();
    }
    term
}

/// The largest part that matters; `None` if there is no composition. With less than 2, the only
/// one is all ones.
pub fn largest_part(n: usize, k: usize) -> Option<usize> {
    (k > 0 || n == 0).then_some(k.min(n))
}
