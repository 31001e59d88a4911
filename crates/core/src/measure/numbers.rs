//! Harmonic numbers and central binomial coefficients, in constant time and to about 15 digits.

use std::f64::consts::{LN_2, PI};

/// The sum of 1/k, 1/k² or 1/k³ for k from 1 to `n`, as `power` is 1, 2 or 3.
pub fn harmonic(n: u64, power: i32) -> f64 {
    /// Euler's constant, ζ(2) and ζ(3).
    const LIMITS: [f64; 3] = [0.577_215_664_901_532_9, PI * PI / 6.0, 1.202_056_903_159_594_2];
    if n < 64 {
        return (1..=n).map(|k| (k as f64).powi(-power)).sum();
    }
    // The Euler–Maclaurin formula; the first term left out is under 10⁻¹⁶.
    let (x, s) = (1.0 / n as f64, f64::from(power));
    let integral = if power == 1 { x.ln() } else { x.powi(power - 1) / (s - 1.0) };
    let term = |order: i32, divisor: f64| {
        let rising_factorial = f64::from((power..power + order).product::<i32>());
        x.powi(power + order) / (divisor / rising_factorial)
    };
    LIMITS[power as usize - 1] - integral + term(0, 2.0) - term(1, 12.0) + term(3, 720.0)
        - term(5, 30240.0)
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

/// The natural logarithm of the Catalan number C(n).
pub fn ln_catalan(n: u64) -> f64 {
    2.0 * n as f64 * LN_2 + (central_share(n) / (n + 1) as f64).ln()
}
