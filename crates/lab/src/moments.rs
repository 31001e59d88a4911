//! The mean and spread of a stream of values, with their standard errors.

/// The mean and spread of a stream of values.
///
/// It holds power sums, taken about the first value so that a small spread is not lost to rounding.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moments {
    count: u64,
    origin: f64,
    sums: [f64; 4],
}

impl Moments {
    /// Adds a value.
    pub fn push(&mut self, value: f64) {
        self.push_repeated(value, 1);
    }

    /// Adds a value so many `times`.
    pub fn push_repeated(&mut self, value: f64, times: u64) {
        if self.count == 0 {
            self.origin = value;
        }
        self.count += times;
        let offset = value - self.origin;
        let mut power = times as f64;
        for sum in &mut self.sums {
            power *= offset;
            *sum += power;
        }
    }

    /// How many values there are.
    pub fn count(&self) -> u64 {
        self.count
    }

    fn raw(&self) -> [f64; 4] {
        self.sums.map(|sum| sum / self.count as f64)
    }

    /// Their mean.
    pub fn mean(&self) -> f64 {
        self.origin + self.raw()[0]
    }

    /// The sample standard deviation; 0 for a single value.
    pub fn sd(&self) -> f64 {
        let [first, second, ..] = self.raw();
        let count = self.count as f64;
        ((second - first * first).max(0.0) * count / (count - 1.0).max(1.0)).sqrt()
    }

    /// The standard error of [`sd`](Self::sd), times the square root of the sample size.
    pub fn sd_of_sd(&self) -> f64 {
        let [m1, m2, m3, m4] = self.raw();
        let variance = m2 - m1 * m1;
        let fourth = m4 - 4.0 * m1 * m3 + 6.0 * m1 * m1 * m2 - 3.0 * m1.powi(4);
        if variance > 0.0 {
            ((fourth - variance * variance).max(0.0) / (4.0 * variance)).sqrt()
        } else {
            0.0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_spread_survives_a_large_mean() {
        let mut moments = Moments::default();
        for value in [2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0] {
            moments.push(1e12 + value);
        }
        assert_eq!(moments.mean(), 1e12 + 5.0);
        assert!((moments.sd() - (32.0_f64 / 7.0).sqrt()).abs() < 1e-12);
        assert!((moments.sd_of_sd() - ((44.5_f64 - 16.0) / 16.0).sqrt()).abs() < 1e-12);
    }
}
