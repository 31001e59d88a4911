//! Judging a series of independent tests by their cdf values, which should be uniform on (0, 1).

/// The value farthest from 1/2, and the probability that one of the values would be that far.
/// `None` if there are no values. One outside 0 to 1 counts as the farthest, and gives NaN.
///
/// ```
/// let (value, probability) = rantree_uniformity::series::most_extreme(&[0.4, 0.95]).unwrap();
/// assert_eq!(value, 0.95);
/// assert!((probability - 0.19).abs() < 1e-12);
/// ```
pub fn most_extreme(cdf_values: &[f64]) -> Option<(f64, f64)> {
    let tail =
        |value: f64| if (0.0..=1.0).contains(&value) { value.min(1.0 - value) } else { -1.0 };
    let value = cdf_values.iter().copied().min_by(|a, b| tail(*a).total_cmp(&tail(*b)))?;
    let probability = 1.0 - (1.0 - 2.0 * tail(value)).powf(cdf_values.len() as f64);
    Some((value, if tail(value) < 0.0 { f64::NAN } else { probability }))
}

/// The Irwin–Hall distribution: the probability that `terms` uniform numbers sum to at most `sum`.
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
    fn a_broken_value_is_never_overlooked() {
        for broken in [f64::NAN, -f64::NAN, 1.5] {
            assert!(most_extreme(&[0.4, broken, 0.01]).unwrap().1.is_nan());
        }
        assert!(irwin_hall_cdf(3, f64::NAN).is_nan());
    }

    #[test]
    fn the_irwin_hall_distribution_has_its_known_values() {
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
