//! Statistics of paired samples: ratios, their confidence intervals, and ranks.

use std::fmt;

use statrs::distribution::{Binomial, DiscreteCDF};

use crate::records::Real;

/// With fewer rounds, no interval reaches 95%.
pub const MIN_ROUNDS: usize = 6;

/// The chance that an interval misses on one side.
const TAIL: f64 = 0.025;

/// Two candidates differ significantly only if their whole interval is beyond this ratio. The memory
/// layout of one process causes differences of this size, and more rounds do not average them away.
const MARGIN: f64 = 1.03;

fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

fn median(sorted: &[f64]) -> f64 {
    let last = sorted.len() - 1;
    sorted[last / 2].midpoint(sorted[last.div_ceil(2)])
}

/// One candidate's time over another's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ratio {
    /// The median over the rounds.
    pub median: f64,
    /// The sign test's interval for that median. It covers with a probability of at least 95%,
    /// whatever the distribution of the ratios. `None` for fewer than [`MIN_ROUNDS`].
    pub interval: Option<(f64, f64)>,
}

impl Ratio {
    /// Pairs the times of two candidates, round by round.
    ///
    /// # Panics
    /// If there are no rounds.
    pub fn of(times: &[f64], baseline: &[f64]) -> Self {
        let ratios = sorted(times.iter().zip(baseline).map(|(time, baseline)| time / baseline));
        let below = Binomial::new(0.5, ratios.len() as u64).expect("a half is a probability");
        // The true median is under the ratio at index k only if at most k ratios are under it.
        let outside = (0..ratios.len()).take_while(|&k| below.cdf(k as u64) <= TAIL).last();
        Self {
            median: median(&ratios),
            interval: outside.map(|k| (ratios[k], ratios[ratios.len() - 1 - k])),
        }
    }

    /// Whether the first candidate is significantly slower.
    fn is_slower(&self) -> bool {
        self.interval.is_some_and(|(low, _)| low > MARGIN)
    }
}

/// Each candidate's rank, from 1 for the fastest, given its time in every round.
///
/// A group ranks higher only if each member is significantly faster than everything below it. So two
/// candidates that differ can still share a rank, if a third between them differs from neither.
pub fn ranks(times: &[impl AsRef<[f64]>]) -> Vec<u64> {
    let ratio = |a: usize, b: usize| Ratio::of(times[a].as_ref(), times[b].as_ref());
    let all = 0..times.len();
    let is_slower: Vec<Vec<bool>> =
        all.clone().map(|a| all.clone().map(|b| ratio(a, b).is_slower()).collect()).collect();
    // Sorting by the number of significantly faster candidates puts each group after those that beat it.
    let mut order = Vec::from_iter(all);
    order.sort_by_key(|&a| is_slower[a].iter().filter(|&&slower| slower).count());
    let (mut ranks, mut rank) = (vec![0; times.len()], 0);
    for at in 0..order.len() {
        let (before, after) = order.split_at(at);
        if after.iter().all(|&slow| before.iter().all(|&fast| is_slower[slow][fast])) {
            rank = at as u64 + 1;
        }
        ranks[order[at]] = rank;
    }
    ranks
}

/// The columns that all timings have.
pub(crate) struct Summary {
    pub median: Real,
    pub min: Real,
    pub max: Real,
    pub ratio: Option<Real>,
    pub ratio_low: Option<Real>,
    pub ratio_high: Option<Real>,
}

impl Summary {
    pub fn of(times: &[f64], baseline: &[f64]) -> Self {
        let (sorted, ratio) = (sorted(times.iter().copied()), Ratio::of(times, baseline));
        Self {
            median: Real(median(&sorted)),
            min: Real(sorted[0]),
            max: Real(sorted[sorted.len() - 1]),
            ratio: Some(Real(ratio.median)),
            ratio_low: ratio.interval.map(|(low, _)| Real(low)),
            ratio_high: ratio.interval.map(|(_, high)| Real(high)),
        }
    }
}

/// Names from best to worst, in groups that tie. It is shown as `a, b = c, d`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ranking<'a>(pub Vec<Vec<&'a str>>);

impl<'a> Ranking<'a> {
    /// Orders names by their ranks, and keeps their order within a tie.
    pub fn of(ranked: impl IntoIterator<Item = (&'a str, u64)>) -> Self {
        let mut ranked = Vec::from_iter(ranked);
        ranked.sort_by_key(|candidate| candidate.1);
        let ties = ranked.chunk_by(|a, b| a.1 == b.1);
        Self(ties.map(|tie| tie.iter().map(|candidate| candidate.0).collect()).collect())
    }

    /// Reads the form in CSV files, `a b=c d`.
    pub fn from_cell(cell: &'a str) -> Self {
        Self(cell.split_whitespace().map(|tie| tie.split('=').collect()).collect())
    }

    /// The form in CSV files.
    pub fn to_cell(&self) -> String {
        self.joined("=", " ")
    }

    fn joined(&self, within: &str, between: &str) -> String {
        self.0.iter().map(|tie| tie.join(within)).collect::<Vec<_>>().join(between)
    }

    /// For each pair of names that both have, its order here and there.
    fn orders(&self, other: &Self) -> Vec<[std::cmp::Ordering; 2]> {
        let rank = |name| other.0.iter().position(|tie| tie.contains(name));
        let ties = self.0.iter().enumerate();
        let ranks: Vec<(usize, usize)> = ties
            .flat_map(|(at, tie)| tie.iter().filter_map(move |name| Some((at, rank(name)?))))
            .collect();
        ranks.iter().flat_map(|a| ranks.iter().map(|b| [a.0.cmp(&b.0), a.1.cmp(&b.1)])).collect()
    }

    /// Whether some pair is in opposite orders in the two. A tie contradicts neither order.
    pub fn contradicts(&self, other: &Self) -> bool {
        self.orders(other).iter().any(|[here, there]| here.is_lt() && there.is_gt())
    }

    /// Whether some pair is a tie in only one of the two.
    pub fn ties_differ(&self, other: &Self) -> bool {
        self.orders(other).iter().any(|[here, there]| here.is_eq() != there.is_eq())
    }
}

impl fmt::Display for Ranking<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.joined(" = ", ", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_the_sign_tests() {
        let interval = |rounds: u32| {
            let times = Vec::from_iter((1..=rounds).map(f64::from));
            Ratio::of(&times, &vec![1.0; times.len()]).interval
        };
        assert_eq!(interval(MIN_ROUNDS as u32 - 1), None);
        assert_eq!(interval(MIN_ROUNDS as u32), Some((1.0, 6.0)));
        assert_eq!(interval(41), Some((14.0, 28.0)));
    }

    #[test]
    fn a_tie_reaches_through_those_between() {
        let steady = [1.04, 2.0, 1.0, 1.02, 0.5].map(|time| [time; 9]);
        assert_eq!(ranks(&steady), [2, 5, 2, 2, 1]);
        assert_eq!(ranks(&[[1.0; 5], [9.0; 5]]), [1, 1]);
    }

    #[test]
    fn a_tie_contradicts_neither_order() {
        let differences = |one, other| {
            let [one, other] = [one, other].map(Ranking::from_cell);
            (one.contradicts(&other), one.ties_differ(&other))
        };
        assert_eq!(differences("a b c d", "b=a d"), (false, true));
        assert_eq!(differences("a b c", "a c b"), (true, false));
        assert_eq!(differences("a=b c d", "b=a d"), (false, false));
    }
}
