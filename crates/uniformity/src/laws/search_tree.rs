//! Laws of the random search tree of n ≥ 2 nodes, at any size.

use std::sync::{Mutex, PoisonError};

use num_complex::Complex64;

use super::cdf::{Cdf, Cumulants, Spectrum};

pub fn left_subtree(n: u64) -> Cdf {
    Cdf::new(0..=n - 1, move |x| (x + 1) as f64 / n as f64)
}

/// The first four cumulants of the leaves are n + 1 times these, once n is 8 or more.
const LEAVES: [f64; 4] = [1.0 / 3.0, 2.0 / 45.0, -2.0 / 945.0, -22.0 / 4725.0];

pub fn leaves_cumulants(n: u64) -> Cumulants {
    match n {
        ..8 => leaves_by_growth(n).cumulants.unwrap_or_default(),
        _ => std::array::from_fn(|order| (n + 1) as f64 * LEAVES[order]),
    }
}

pub fn leaves(n: u64) -> Cdf {
    /// Beyond this, four cumulants give the cdf to 10⁻⁵.
    const GROWN: u64 = 1024;
    if n <= GROWN {
        return leaves_by_growth(n);
    }
    let [mean, variance, third, fourth] = LEAVES.map(|rate| (n + 1) as f64 * rate);
    let reach = (10.0 * variance.sqrt()) as u64;
    let (first, period) = (mean as u64 - reach, 2 * reach + 1);
    let wave = |t: f64| {
        let spread = t * t * (fourth * t * t / 24.0 - variance / 2.0);
        Complex64::new(spread, t * (mean - first as f64 - third * t * t / 6.0)).exp()
    };
    Spectrum::new(first, period, Spectrum::frequencies(period).take(32).map(wave))
        .into_cdf()
        .with_cumulants([mean, variance, third])
}

/// A new node takes any empty subtree with equal chance, and adds a leaf unless it is under one.
fn leaves_by_growth(n: u64) -> Cdf {
    let mut shares = vec![0.0; n.div_ceil(2) as usize + 2];
    shares[1] = 1.0;
    for size in 1..n as usize {
        let under_one = 2.0 / (size + 1) as f64;
        for leaves in (1..=size.div_ceil(2)).rev() {
            let moved = shares[leaves] * (1.0 - under_one * leaves as f64);
            shares[leaves + 1] += moved;
            // Subnormal numbers are slow.
            shares[leaves] = (shares[leaves] - moved).max(1e-100);
        }
    }
    shares.pop();
    Cdf::of_weights(0, shares)
}

/// The sums of 1/k, 1/k² and 1/k³ up to `n`; past 100 terms by the Euler–Maclaurin formula.
fn harmonics(n: u64) -> [f64; 3] {
    const SUMMED: u64 = 100;
    [1, 2, 3].map(|power| {
        let rest = |x: f64| {
            let s = f64::from(power);
            let integral = if power == 1 { x.ln() } else { x.powi(1 - power) / (1.0 - s) };
            let bend = s * (s + 1.0) * (s + 2.0) / (720.0 * x.powi(3));
            integral + x.powi(-power) * (0.5 - s / (12.0 * x) + bend)
        };
        (1..=n.min(SUMMED)).map(|k| (k as f64).powi(-power)).sum::<f64>()
            + (rest(n.max(SUMMED) as f64) - rest(SUMMED as f64))
    })
}

/// Those of the comparisons that Quicksort makes. A test holds them to the recurrence.
pub fn path_length_cumulants(n: u64) -> Cumulants {
    let (x, tips, [first, second, third]) = (n as f64, (n + 1) as f64, harmonics(n));
    [
        2.0 * tips * first - 4.0 * x,
        x * (7.0 * x + 13.0) - tips * (2.0 * first + 4.0 * tips * second),
        tips * (14.0 * first + tips * (12.0 * second + 16.0 * tips * third))
            - x * ((19.0 * x + 81.0) * x + 104.0),
    ]
}

pub fn height(n: u64) -> Cdf {
    static LADDER: Mutex<Ladder> = Ladder::new();
    Ladder::law(&LADDER, n, |left, right| either(left[0], right[0]))
}

pub fn nesting(n: u64) -> Cdf {
    static LADDER: Mutex<Ladder> = Ladder::new();
    Ladder::law(&LADDER, n, |left, right| either(left[0], right[1]))
}

pub fn outer_path(n: u64) -> Cdf {
    static LADDER: Mutex<Ladder> = Ladder::new();
    Ladder::law(&LADDER, n, |left, _| left[0])
}

pub fn strahler(n: u64) -> Cdf {
    static LADDER: Mutex<Ladder> = Ladder::new();
    Ladder::law(&LADDER, n, |left, right| {
        either(left[1], right[1]) + (left[0] - left[1]) * (right[0] - right[1])
    })
}

fn either(a: f64, b: f64) -> f64 {
    a + b - a * b
}

/// More than the measures on a [`Ladder`] reach in the largest tree.
const LEVELS: usize = 128;

/// The probability that a measure is at least 0, 1, 2, ….
type Tails = [f64; LEVELS];

/// Up to this size a ladder has a rung for every size, and is exact.
const DENSE: u64 = 256;

/// The laws of a measure that grows like ln n, on a ladder of sizes that is built as far as it is
/// needed. Each law is the mean over all splits. It changes slowly with the size, so past [`DENSE`]
/// the rungs are a twelfth apart, and sizes between them are interpolated.
struct Ladder {
    rungs: Vec<(u64, Tails)>,
}

impl Ladder {
    /// The rungs that an interpolation takes on each side.
    const REACH: usize = 3;

    const fn new() -> Mutex<Self> {
        Mutex::new(Self { rungs: Vec::new() })
    }

    /// `join` takes each subtree's chances of reaching h − 1 and h to the tree's of reaching h.
    fn law(ladder: &Mutex<Self>, n: u64, join: impl Fn([f64; 2], [f64; 2]) -> f64) -> Cdf {
        let mut ladder = ladder.lock().unwrap_or_else(PoisonError::into_inner);
        while ladder.rungs.iter().rev().nth(Self::REACH).is_none_or(|rung| rung.0 < n) {
            ladder.extend(&join);
        }
        Cdf::of_tails(ladder.at(n as f64, LEVELS).into_iter().skip(1))
    }

    fn extend(&mut self, join: impl Fn([f64; 2], [f64; 2]) -> f64) {
        let empty = std::array::from_fn(|level| f64::from(level == 0));
        let Some(&(last, guess)) = self.rungs.last() else { return self.rungs.push((0, empty)) };
        let n = if last < DENSE { last + 1 } else { last + last / 12 };
        let levels = LEVELS.min(2 + guess.iter().take_while(|&&tail| tail > 1e-20).count());
        // The larger subtree may lie above the last rung, so the new one is found by iteration.
        self.rungs.push((n, guess));
        for _ in 0..if n <= DENSE { 1 } else { 7 } {
            let mut tails = empty;
            for (smaller, share) in splits(n) {
                let [a, b] = [smaller, (n - 1) as f64 - smaller].map(|size| self.at(size, levels));
                for level in 1..levels {
                    let (a, b) = ([a[level - 1], a[level]], [b[level - 1], b[level]]);
                    tails[level] += share * (join(a, b) + join(b, a));
                }
            }
            self.rungs.pop();
            self.rungs.push((n, tails));
        }
    }

    /// The first `levels` tails at any size, by Lagrange's interpolation.
    fn at(&self, size: f64, levels: usize) -> Tails {
        let above = self.rungs.partition_point(|rung| (rung.0 as f64) < size);
        if self.rungs[above].0 as f64 == size {
            return self.rungs[above].1;
        }
        let end = self.rungs.len().min(above + Self::REACH);
        let near = &self.rungs[end - 2 * Self::REACH..end];
        let mut tails = [0.0; LEVELS];
        for (rung, known) in near {
            let others = near.iter().filter(|other| other.0 != *rung).map(|other| other.0 as f64);
            let weight: f64 = others.map(|other| (size - other) / (*rung as f64 - other)).product();
            tails[..levels].iter_mut().zip(known).for_each(|(tail, known)| *tail += weight * known);
        }
        tails
    }
}

/// Sizes of the smaller subtree, each with its probability of being the left one. In a large tree,
/// two sizes stand for a whole run, by Gauss's rule.
fn splits(n: u64) -> Vec<(f64, f64)> {
    let (mut splits, mut first, share) = (Vec::new(), 0, 1.0 / n as f64);
    while first < n / 2 {
        let run = if n <= DENSE || first < 32 { 1 } else { (first / 6).min(n / 2 - first) };
        let (start, length) = (first as f64, run as f64);
        if run == 1 {
            splits.push((start, share));
        } else {
            let (middle, off) =
                (start + (length - 1.0) / 2.0, ((length * length - 1.0) / 12.0).sqrt());
            splits.extend([middle - off, middle + off].map(|size| (size, share * length / 2.0)));
        }
        first += run;
    }
    splits.extend((n % 2 == 1).then_some((first as f64, share / 2.0)));
    splits
}
