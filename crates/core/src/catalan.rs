//! Catalan numbers: C(n) = binomial(2n, n) / (n + 1) binary trees have n nodes.

use num_bigint::BigUint;

/// The largest n whose C(n) fits a `u64`.
pub const MAX_U64: usize = 36;

/// The largest n whose C(n) fits a `u128`.
pub const MAX_U128: usize = 69;

const TABLE: [u128; MAX_U128 + 1] = {
    let mut table = [1; MAX_U128 + 1];
    let mut n = 1;
    while n <= MAX_U128 {
        // C(n) = C(n − 1) · (4n − 2) / (n + 1), in two parts so that nothing overflows.
        let (times, over) = (4 * n as u128 - 2, n as u128 + 1);
        table[n] = table[n - 1] / over * times + table[n - 1] % over * times / over;
        n += 1;
    }
    table
};

/// C(n), if it fits a `u64`.
///
/// ```
/// assert_eq!(rantree_core::catalan::small(10), Some(16796));
/// assert_eq!(rantree_core::catalan::small(37), None);
/// ```
pub const fn small(n: usize) -> Option<u64> {
    if n <= MAX_U64 { Some(TABLE[n] as u64) } else { None }
}

/// C(n) at any size.
pub fn big(n: usize) -> BigUint {
    binomial(2 * n as u64, n as u64) / (n as u64 + 1)
}

/// The binomial coefficient at any size; 0 if `k > n`.
pub fn binomial(n: u64, k: u64) -> BigUint {
    if k > n {
        return BigUint::ZERO;
    }
    let k = k.min(n - k);
    product((0..k).map(|i| n - i)) / product(1..=k)
}

/// Multiplies in pairs, which keeps the operands balanced and the large products few.
fn product(factors: impl Iterator<Item = u64>) -> BigUint {
    let mut level: Vec<BigUint> = factors.map(BigUint::from).collect();
    while level.len() > 1 {
        level = level.chunks(2).map(|pair| pair.iter().product()).collect();
    }
    level.into_iter().product()
}
