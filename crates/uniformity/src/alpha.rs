//! The false-alarm rate.

/// A family-wise false-alarm rate: the chance that any test rejects a correct sample.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Alpha(f64);

/// A number that is not a false-alarm rate.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("a false-alarm rate lies between 0 and 1, unlike {0}")]
pub struct AlphaError(pub f64);

impl Alpha {
    /// One in a thousand.
    pub const DEFAULT: Self = Self(0.001);

    /// Checks that `rate` lies strictly between 0 and 1.
    pub fn new(rate: f64) -> Result<Self, AlphaError> {
        if rate > 0.0 && rate < 1.0 { Ok(Self(rate)) } else { Err(AlphaError(rate)) }
    }

    /// The rate.
    pub fn get(self) -> f64 {
        self.0
    }

    /// The rate for each of so many tests, so that together they keep to this one however they
    /// depend on each other (Bonferroni).
    pub fn shared_by(self, tests: usize) -> Self {
        Self(self.0 / tests.max(1) as f64)
    }

    /// The rate for one of any number of looks at a growing sample, counted from 0. The shares are
    /// 1/2, 1/6, 1/12 and so on, so all looks together keep to this rate whenever they stop.
    ///
    /// ```
    /// use rantree_uniformity::Alpha;
    /// let spent: f64 = (0..1000).map(|look| Alpha::DEFAULT.for_look(look).get()).sum();
    /// assert!(spent < 0.001);
    /// ```
    pub fn for_look(self, look: usize) -> Self {
        Self(self.0 / ((look as f64 + 1.0) * (look as f64 + 2.0)))
    }
}
