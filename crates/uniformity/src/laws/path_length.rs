//! The law of the path length: computed up to 256 nodes, and extrapolated beyond.
//!
//! Given the split, the path length is n − 1 plus those of two independent subtrees, which is a
//! recurrence for its characteristic function.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use num_complex::Complex64;

use super::cdf::{Cdf, Cumulants, LEAST_TAIL, Spectrum};
use super::{search_tree, uniform};
use crate::model::Law;

const MAX_EXACT: u64 = 256;

/// A law is taken to lie within this many standard deviations below and above its mean.
const REACH: [f64; 2] = [6.0, 18.0];

pub fn cumulants(law: Law, n: u64) -> Cumulants {
    match law {
        Law::Uniform => uniform::path_length_cumulants(n),
        Law::SearchTree => search_tree::path_length_cumulants(n),
    }
}

/// The characteristic functions of all sizes up to a bound, at frequencies that suit the upper
/// half of them.
pub struct Octave {
    law: Law,
    period: u64,
    waves: Vec<Vec<Complex64>>,
}

impl Octave {
    /// Keeps no more than `count` frequencies.
    pub fn new(law: Law, largest: u64, count: usize) -> Self {
        let span = (REACH[0] + REACH[1]) * cumulants(law, largest)[1].sqrt();
        let period = (span as u64).min(largest * (largest - 1) / 2 + 1) | 1;
        let mut waves = vec![vec![Complex64::ONE; count.min(period as usize / 2)]];
        for n in 1..=largest {
            let mut sum = vec![Complex64::ZERO; waves[0].len()];
            for k in 0..n.div_ceil(2) {
                let share = if law == Law::Uniform { uniform::split(n, k) } else { 1.0 / n as f64 };
                let share = if 2 * k + 1 < n { 2.0 * share } else { share };
                let pairs = waves[k as usize].iter().zip(&waves[(n - 1 - k) as usize]);
                sum.iter_mut().zip(pairs).for_each(|(sum, (a, b))| *sum += a * b * share);
            }
            waves.push(shifted(&sum, n - 1, period).collect());
        }
        Self { law, period, waves }
    }

    pub fn spectrum(&self, n: u64) -> Spectrum {
        let [mean, variance, _] = cumulants(self.law, n);
        let first = (mean - REACH[0] * variance.max(1.0).sqrt()) as u64;
        let back = self.period - first % self.period;
        Spectrum::new(first, self.period, shifted(&self.waves[n as usize], back, self.period))
    }
}

/// The characteristic function of X + `by`, from that of X.
fn shifted(waves: &[Complex64], by: u64, period: u64) -> impl Iterator<Item = Complex64> {
    let turn = move |step: u64| Complex64::cis(TAU * (step * by % period) as f64 / period as f64);
    waves.iter().zip(1..).map(move |(wave, step)| wave * turn(step))
}

fn exact(law: Law, n: u64) -> Spectrum {
    const OCTAVES: usize = MAX_EXACT.ilog2() as usize + 1;
    static KNOWN: [[OnceLock<Octave>; OCTAVES]; 2] =
        [const { [const { OnceLock::new() }; OCTAVES] }; 2];
    let largest = n.next_power_of_two().max(16);
    // The smaller the tree, the more ragged its law, and the more frequencies it takes.
    let octave = || Octave::new(law, largest, (400 * MAX_EXACT / largest) as usize);
    KNOWN[law as usize][largest.ilog2() as usize].get_or_init(octave).spectrum(n)
}

pub fn law(law: Law, n: u64) -> Cdf {
    let cdf = if n <= MAX_EXACT { exact(law, n).into_cdf() } else { extrapolated(law, n) };
    cdf.with_cumulants(cumulants(law, n))
}

/// A size's mean, standard deviation and skewness.
fn outline(law: Law, n: u64) -> [f64; 3] {
    let [mean, variance, third] = cumulants(law, n);
    [mean, variance.sqrt(), third / variance.powf(1.5)]
}

/// The value at `x` of the broken line through the `point` of each item. The points ascend.
fn on_line<T>(items: &[T], point: impl Fn(&T) -> [f64; 2], x: f64) -> f64 {
    let after = items.partition_point(|item| point(item)[0] < x).clamp(1, items.len() - 1);
    let [[x0, y0], [x1, y1]] = [point(&items[after - 1]), point(&items[after])];
    y0 + (x - x0) / (x1 - x0) * (y1 - y0)
}

/// The quantiles of an exact size: log odds, and standard deviations from the mean.
fn quantiles(law: Law, n: u64) -> Vec<[f64; 2]> {
    const STEP: f64 = 1.0 / 64.0;
    let ([mean, deviation, _], spectrum) = (outline(law, n), exact(law, n));
    let point = |step: u32| {
        let z = f64::from(step) * STEP - REACH[0];
        let share = spectrum.at_most(mean + z * deviation - 0.5);
        (share.min(1.0 - share) > 100.0 * LEAST_TAIL).then(|| [(share / (1.0 - share)).ln(), z])
    };
    (0..((REACH[0] + REACH[1]) / STEP) as u32).filter_map(point).collect()
}

/// Once centred and scaled, the law tends to a limit (Airy's, or Quicksort's), and how far it has
/// come shows in its skewness. So each quantile of two exact sizes is carried on in a straight line
/// to the skewness of this one.
fn extrapolated(law: Law, n: u64) -> Cdf {
    static KNOWN: [OnceLock<Vec<[f64; 3]>>; 2] = [const { OnceLock::new() }; 2];
    let sizes = [MAX_EXACT / 2, MAX_EXACT];
    let known = KNOWN[law as usize].get_or_init(|| {
        let [far, near] = sizes.map(|size| quantiles(law, size));
        near.into_iter()
            .map(|[odds, z]| [odds, z, z - on_line(&far, |&point| point, odds)])
            .collect()
    });
    let ([mean, deviation, skewness], [far, near]) =
        (outline(law, n), sizes.map(|size| outline(law, size)[2]));
    let onward = (skewness - near) / (near - far);
    let point =
        move |&[odds, z, drift]: &[f64; 3]| [mean + (z + onward * drift) * deviation - 0.5, odds];

    let values = (mean - REACH[0] * deviation) as u64..=(mean + REACH[1] * deviation) as u64;
    let mut cdf = Cdf::new(values, move |x| 1.0 / (1.0 + (-on_line(known, point, x as f64)).exp()));
    cdf.is_extrapolated = true;
    cdf
}
