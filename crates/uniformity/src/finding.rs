//! The result of one test.

use std::fmt;

use statrs::distribution::{ContinuousCDF, Normal};

use crate::chi_square::ChiSquare;
use crate::test::Test;

/// A shape or other quantity, as seen and as expected.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// What it is; a shape is given in parentheses.
    pub label: String,
    /// Its count or mean in the sample.
    pub seen: f64,
    /// What the law gives on average, or for an extreme its median.
    pub expected: f64,
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { label, seen, expected } = self;
        let decimals = if seen.fract() == 0.0 { 0 } else { 2 };
        let side = if seen > expected { "over " } else { "under" };
        write!(f, "{side}  {label}  seen {seen:.decimals$}, expected {expected:.2}")
    }
}

/// The result of one test.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The size of the trees; `None` if the test pools several sizes.
    pub n: Option<usize>,
    /// How many trees the sample has of that size, or of those sizes.
    pub trees: u64,
    /// Which test.
    pub test: Test,
    /// A χ² value, a z-score, a count or an extreme value.
    pub statistic: f64,
    /// The degrees of freedom of a χ² test.
    pub df: Option<u64>,
    /// The probability of a smaller statistic.
    pub cdf: f64,
    /// The probability of a result this extreme, for this test alone.
    pub p_value: f64,
    /// Whether the p-value is above the test's share of the false-alarm rate.
    pub passed: bool,
    /// The cells that are most over- and most under-represented.
    pub extremes: Vec<Cell>,
    /// How many things a χ² test of fit counted.
    pub(crate) counted: Option<u64>,
    /// The test's share of the false-alarm rate.
    pub(crate) threshold: f64,
}

impl Finding {
    pub(crate) fn new(test: Test, statistic: f64, cdf: f64, p_value: f64) -> Self {
        // Unlike `min`, this leaves NaN as it is, which then fails.
        let p_value = p_value.clamp(0.0, 1.0);
        Self {
            n: None,
            trees: 0,
            test,
            statistic,
            df: None,
            cdf,
            p_value,
            passed: true,
            extremes: Vec::new(),
            counted: None,
            threshold: 0.0,
        }
    }

    /// Two-sided, with `tail` the probability of lying this far out on the side of the statistic,
    /// and `tries` the number of such statistics, of which this is the most extreme.
    pub(crate) fn of_tail(
        test: Test,
        statistic: f64,
        is_low: bool,
        tail: f64,
        tries: usize,
    ) -> Self {
        let cdf = if is_low { tail } else { 1.0 - tail };
        Self::new(test, statistic, cdf, 2.0 * tries as f64 * tail)
    }

    pub(crate) fn showing(self, label: impl Into<String>, seen: f64, expected: f64) -> Self {
        Self { extremes: vec![Cell { label: label.into(), seen, expected }], ..self }
    }

    pub(crate) fn of_chi_square(test: Test, chi: ChiSquare) -> Self {
        let p_value = match test {
            Test::Ranks | Test::Shapes => chi.two_sided(),
            Test::TooEven => chi.too_even(),
            _ => chi.sf,
        };
        Self { df: Some(chi.df), ..Self::new(test, chi.statistic, chi.cdf, p_value) }
    }

    /// Whether the sample is off by being more even than chance allows.
    pub fn is_too_even(&self) -> bool {
        !self.passed
            && self.cdf < 0.5
            && matches!(self.test, Test::Ranks | Test::Shapes | Test::TooEven | Test::Repeats)
    }

    /// Roughly the smallest bias that this test would find nine times in ten: the root mean square of
    /// the relative errors in its cells' probabilities. `None` past 100%.
    pub(crate) fn sensitivity(&self) -> Option<f64> {
        const NINE_IN_TEN: f64 = 1.2816;
        let (df, counted) = (self.df.filter(|&df| df > 0)? as f64, self.counted? as f64);
        // Wilson and Hilferty's critical value, then a normal law for the noncentral χ².
        let z = -Normal::standard().inverse_cdf(self.threshold);
        let critical = df * (1.0 - 2.0 / (9.0 * df) + z * (2.0 / (9.0 * df)).sqrt()).powi(3);
        let deviation = 2.0 * (NINE_IN_TEN + (NINE_IN_TEN.powi(2) + critical - df / 2.0).sqrt());
        Some(((deviation.powi(2) - 2.0 * df) / 4.0 / counted).sqrt()).filter(|&bias| bias <= 1.0)
    }
}
