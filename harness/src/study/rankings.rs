//! Table 9.1: the generators from best to worst, by our own figures.

use rantree_lab::records::study::*;

use super::Study;
use super::plan::{COMMON, LARGEST, summary_size};
use rantree_lab::Algorithms;
use rantree_lab::published;
use rantree_lab::records::Phase;
use rantree_lab::{Costs, Totals};

/// Figures closer than this share of their size are a tie.
const TIE: f64 = 0.001;

pub const TOTAL_WEIGHTED: &str = "total weighted";

/// Ranks those of the six that have a figure; lower is better.
fn rank(criterion: &str, figure: impl Fn(&str) -> Option<f64>) -> RankingRow {
    let mut figures: Vec<(&str, f64)> =
        Algorithms::the_six().filter_map(|a| Some((a.name(), figure(a.name())?))).collect();
    figures.sort_by(|a, b| a.1.total_cmp(&b.1));
    let ties = figures.chunk_by(|a, b| b.1 - a.1 <= TIE * b.1);
    let ties: Vec<String> =
        ties.map(|tie| tie.iter().map(|(name, _)| *name).collect::<Vec<_>>().join("=")).collect();
    let best_to_worst = ties.join(" ");
    let published = published::RANKINGS
        .having(&[("criterion", criterion)])
        .map(|row| row.text("best_to_worst"));
    RankingRow {
        criterion: criterion.to_owned(),
        consistent: published.map(|published| are_consistent(&best_to_worst, published)),
        published: published.unwrap_or_default().to_owned(),
        best_to_worst,
    }
}

fn are_consistent(one: &str, other: &str) -> bool {
    let place = |ranking: &str, name: &str| {
        ranking.split(' ').position(|tie| tie.split('=').any(|tied| tied == name))
    };
    let places: Vec<_> =
        one.split([' ', '=']).filter_map(|name| place(one, name).zip(place(other, name))).collect();
    places.iter().all(|a| places.iter().all(|b| !(a.0 < b.0 && a.1 > b.1)))
}

impl Study {
    fn costs_at(&self, algorithm: &str, n: u64) -> Option<&Costs> {
        self.costs.iter().find(|costs| costs.algorithm == algorithm && costs.n == n)
    }

    /// The rankings that a seed fixes.
    pub fn rankings(&self) -> Vec<RankingRow> {
        let summary = |algorithm: &str| self.costs_at(algorithm, summary_size(algorithm));
        let mut rows = Vec::new();
        for (at, part) in ["generate", "build", "total"].into_iter().enumerate() {
            let cost =
                |totals: &Totals| totals.phases.get(at).unwrap_or(&totals.both).looped.mean();
            rows.push(rank(&format!("{part} unweighted"), |a| Some(cost(&summary(a)?.plain))));
            rows.push(rank(&format!("{part} weighted"), |a| Some(cost(&summary(a)?.weighted))));
        }
        rows.push(rank("spread", |a| Some(summary(a)?.spread().sd())));
        rows.push(rank("space", |a| {
            let row =
                self.space.iter().find(|row| row.algorithm == a && row.n == summary_size(a))?;
            Some((row.bits + row.numbers) as f64 / row.n as f64)
        }));
        // The thesis ranks by growth. Ours is the power of n, to the nearest half, from the
        // smallest size that is past the start-up effects to the largest.
        rows.push(rank("size of numbers", |a| {
            let mut rows =
                self.number_sizes.iter().filter(|row| row.algorithm == a && row.n >= 100);
            let (small, large) = (rows.next()?, rows.next_back()?);
            let power = (large.largest_log2.0 - small.largest_log2.0)
                / (large.n as f64 / small.n as f64).log2();
            Some((2.0 * power).round())
        }));
        let at_common_size =
            |a: &str| Some(self.costs_at(a, COMMON as u64)?.weighted.both.looped.mean());
        rows.push(rank(&format!("{TOTAL_WEIGHTED} at n = {COMMON}"), at_common_size));
        rows
    }

    /// The rankings by the generate phase's time. The thesis's machine was paging at the largest size.
    pub fn time_rankings(&self) -> Vec<RankingRow> {
        let time = |algorithm: &str, n| {
            let row = self.times.iter().find(|row| {
                row.algorithm == algorithm && row.n == n && row.phase == Phase::Generate
            });
            row.map(|row| row.ns_per_node.0)
        };
        vec![
            rank("cpu time in memory", |a| time(a, summary_size(a))),
            rank("cpu time paging", |a| time(a, LARGEST as u64)),
            rank(&format!("cpu time at n = {COMMON}"), |a| time(a, COMMON as u64)),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tie_contradicts_neither_order() {
        assert!(are_consistent("a b c d", "b=a d"));
        assert!(!are_consistent("a b c", "a c b"));
    }
}
