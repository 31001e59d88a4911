//! Judging a series of independent tests by their cdf values, which should be uniform on (0, 1).

/// The value farthest from 1/2, and the probability that one of the values would be that far.
/// `None` if there are no values.
///
/// ```
/// let (value, probability) = rantree_uniformity::series::most_extreme(&[0.4, 0.95]).unwrap();
/// assert_eq!(value, 0.95);
/// assert!((probability - 0.19).abs() < 1e-12);
/// ```
pub fn most_extreme(cdf_values: &[f64]) -> Option<(f64, f64)> {
    let tail = |value: f64| value.min(1.0 - value);
    let value = cdf_values.iter().copied().min_by(|a, b| tail(*a).total_cmp(&tail(*b)))?;
    Some((value, 1.0 - (1.0 - 2.0 * tail(value)).powf(cdf_values.len() as f64)))
}

/// The Irwin–Hall law: the probability that `terms` uniform numbers sum to at most `sum`.
pub fn irwin_hall_cdf(terms: usize, sum: f64) -> f64 {
    // F(m, x) = (x·F(m − 1, x) + (m − x)·F(m − 1, x − 1)) / m. Unlike the alternating closed form,
    // this loses no digits. Entry k is at x = sum − k.
    let mut cdf: Vec<f64> = (0..=terms).map(|k| f64::from(sum >= k as f64)).collect();
    for m in 1..=terms {
        for k in 0..=terms - m {
            let share = ((sum - k as f64) / m as f64).clamp(0.0, 1.0);
            cdf[k] = share * cdf[k] + (1.0 - share) * cdf[k + 1];
        }
    }
    cdf[0]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_irwin_hall_law_has_its_known_values() {
        for (terms, sum, cdf) in [
            (1, 0.3, 0.3),
            (2, 1.5, 0.875),
            (3, 1.0, 1.0 / 6.0),
            (48, 24.0, 0.5),
            (8, 9.0, 1.0),
            (8, -1.0, 0.0),
        ] {
            assert!((irwin_hall_cdf(terms, sum) - cdf).abs() < 1e-12, "{terms} terms, sum {sum}");
        }
    }
}
