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

/// The binomial coefficient, with n bytes of scratch; 0 if `k > n`.
pub fn binomial(n: u64, k: u64) -> BigUint {
    if k > n {
        return BigUint::ZERO;
    }
    // From its prime factors, by Legendre's formula, which avoids a long division.
    let mut composite = vec![false; n as usize + 1];
    let prime_power = |prime: u64| {
        if composite[prime as usize] {
            return None;
        }
        (prime.saturating_mul(prime)..=n)
            .step_by(prime as usize)
            .for_each(|multiple| composite[multiple as usize] = true);
        let powers = std::iter::successors(Some(prime), |power| power.checked_mul(prime))
            .take_while(|&power| power <= n);
        let exponent: u64 = powers.map(|power| n / power - k / power - (n - k) / power).sum();
        (exponent > 0).then(|| prime.pow(exponent as u32))
    };
    product((2..=n).filter_map(prime_power))
}

/// Multiplies in pairs, which keeps the operands balanced and the large products few.
fn product(factors: impl Iterator<Item = u64>) -> BigUint {
    let mut level: Vec<BigUint> = factors.map(BigUint::from).collect();
    while level.len() > 1 {
        level = level.chunks(2).map(|pair| pair.iter().product()).collect();
    }
    level.into_iter().product()
}
