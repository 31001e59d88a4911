//! The χ² distribution, and the thesis's test: Pearson's statistic over equally likely cells.

use statrs::distribution::{ChiSquared, ContinuousCDF};
use statrs::function::factorial::ln_factorial;

/// The fewest hits that each cell of the thesis's test must expect.
pub const MIN_EXPECTED: u64 = 5;

/// Past this many cells, no single tally is likely enough to matter.
const FEW_CELLS: usize = 64;

fn distribution(df: u64) -> ChiSquared {
    ChiSquared::new(df as f64).expect("a χ² distribution has at least one degree of freedom")
}

/// The value below which a χ² variable falls with this probability. Panics if `df` is 0, or
/// if `probability` is not from 0 to 1.
pub fn quantile(df: u64, probability: f64) -> f64 {
    assert!((0.0..=1.0).contains(&probability), "{probability} is not a probability");
    distribution(df).inverse_cdf(probability)
}

/// A χ² statistic with its two tails.
///
/// # Example
/// ```
/// use rantree_uniformity::chi_square::ChiSquare;
/// let die = ChiSquare::of_equal_cells(&[95, 110, 100, 90, 104, 101]);
/// assert_eq!(die.df, 5);
/// assert!(die.two_sided() > 0.05);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChiSquare {
    /// The statistic.
    pub statistic: f64,
    /// The degrees of freedom.
    pub df: u64,
    /// The probability of a smaller statistic. The thesis calls this the P-value.
    pub cdf: f64,
    /// The probability of a larger statistic, accurate where 1 − cdf would round to 0.
    pub sf: f64,
    /// The probability of exactly the observed tally, where that is not negligible.
    point: f64,
}

impl ChiSquare {
    /// Looks up the tails of a statistic. With no degree of freedom, both are 1.
    ///
    /// A statistic that is NaN or negative comes from a broken sum. Its tails and p-values are NaN,
    /// so it never passes a check such as `two_sided() > 0.001`.
    pub fn new(statistic: f64, df: u64) -> Self {
        let (cdf, sf) = match df {
            _ if statistic.is_nan() || statistic < 0.0 => (f64::NAN, f64::NAN),
            _ if statistic.is_infinite() => (1.0, 0.0),
            0 => (1.0, 1.0),
            _ => (distribution(df).cdf(statistic), distribution(df).sf(statistic)),
        };
        Self { statistic, df, cdf, sf, point: 0.0 }
    }

    /// Pearson's test of a tally over equally likely cells, each of which should expect
    /// [`MIN_EXPECTED`] hits or more. A tally with no hit at all has the statistic NaN.
    pub fn of_equal_cells(tally: &[u64]) -> Self {
        let expected = tally.iter().sum::<u64>() as f64 / tally.len() as f64;
        let squares: f64 = tally.iter().map(|&observed| (observed as f64 - expected).powi(2)).sum();
        let statistic = if expected > 0.0 { squares / expected } else { f64::NAN };
        Self::new(statistic, tally.len().saturating_sub(1) as u64)
            .with_cells(tally.iter().map(|&observed| (observed, expected)))
    }

    /// Notes the cells, as observed and expected counts, that gave the statistic.
    pub(crate) fn with_cells(
        self,
        cells: impl ExactSizeIterator<Item = (u64, f64)> + Clone,
    ) -> Self {
        if cells.len() > FEW_CELLS {
            return self;
        }
        let total: u64 = cells.clone().map(|(observed, _)| observed).sum();
        let term = |(observed, expected): (u64, f64)| {
            observed as f64 * (expected / total as f64).ln() - ln_factorial(observed)
        };
        Self { point: (ln_factorial(total) + cells.map(term).sum::<f64>()).exp(), ..self }
    }

    /// The probability of a tally at least this even.
    ///
    /// Tallies are whole numbers, so a statistic of exactly 0 does happen by chance, though its
    /// cdf is 0: 10,000 coin flips split evenly once in 125 tries. Hence the tally's own
    /// probability is added.
    pub fn too_even(&self) -> f64 {
        (self.cdf + self.point).clamp(0.0, 1.0)
    }

    /// The two-sided p-value: too even a tally is as suspect as too uneven a one.
    pub fn two_sided(&self) -> f64 {
        (2.0 * self.sf.min(self.too_even())).clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_degrees_of_freedom_have_an_exponential_tail() {
        let test = ChiSquare::of_equal_cells(&[20, 5, 5]);
        assert_eq!((test.statistic, test.df), (15.0, 2));
        assert!((test.sf - (-7.5_f64).exp()).abs() < 1e-15);
    }

    #[test]
    fn a_broken_statistic_never_passes() {
        let broken = [(f64::NAN, 3), (f64::NAN, 0), (-1.0, 3), (f64::NEG_INFINITY, 0)]
            .map(|(statistic, df)| ChiSquare::new(statistic, df));
        for test in broken.into_iter().chain([&[][..], &[0, 0]].map(ChiSquare::of_equal_cells)) {
            let all = [test.cdf, test.sf, test.too_even(), test.two_sided()];
            assert!(all.iter().all(|p| p.is_nan()), "{test:?}");
        }
        assert_eq!(ChiSquare::new(f64::INFINITY, 3).two_sided(), 0.0);
    }

    #[test]
    fn an_even_split_is_only_as_rare_as_it_really_is() {
        let coin = ChiSquare::of_equal_cells(&[5000, 5000]);
        assert!((coin.too_even() - 0.007_978_6).abs() < 1e-6);
        assert!(ChiSquare::of_equal_cells(&[1000; 14]).two_sided() < 1e-20);
    }
}
