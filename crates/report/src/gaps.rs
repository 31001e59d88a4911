//! Detecting that a file of the study has lost rows, so that no verdict is based on part of it.

use rantree_lab::published::{self, Published, Row};
use rantree_lab::records::study::{RankingRow, Series, StudyFile};
use rantree_lab::records::{OpsRow, grouped};

use crate::results::Results;

/// How many of the published rows have one of `rows`, and how many there are; `None` if the file is
/// not there at all.
fn share<R>(
    rows: &[R],
    published: Published,
    is_ours: impl Fn(&R, &Row) -> bool,
) -> Option<(usize, usize)> {
    let found = published.rows().filter(|printed| rows.iter().any(|row| is_ours(row, printed)));
    (!rows.is_empty()).then(|| (found.count(), published.rows().count()))
}

fn is_case(algorithm: &str, n: u64, printed: &Row) -> bool {
    (algorithm, n) == (printed.text("algorithm"), printed.count("n"))
}

fn is_whole(share: Option<(usize, usize)>) -> bool {
    share.is_some_and(|(found, all)| found == all)
}

impl Results {
    /// Whether Tables 8.29 to 8.32 were compared. The first release did not compare them.
    pub(crate) fn has_compared_summaries(&self) -> bool {
        self.comparison.iter().any(|row| row.group.is_summary())
    }

    fn compared_share(&self) -> Option<(usize, usize)> {
        let has_summaries = self.has_compared_summaries();
        let cells =
            published::cells().iter().filter(|cell| has_summaries || !cell.group.is_summary());
        (!self.comparison.is_empty()).then(|| (self.comparison.len(), cells.count()))
    }

    fn tested_share(&self) -> Option<(usize, usize)> {
        let of = |series| {
            share(&self.chi_square, published::CHI_SQUARE, |row, printed| {
                row.series == series && is_case(&row.algorithm, row.n, printed)
            })
        };
        let (first, second) = (of(Series::First)?, of(Series::Second)?);
        Some((first.0 + second.0, first.1 + second.1))
    }

    pub(crate) fn is_comparison_whole(&self) -> bool {
        is_whole(self.compared_share())
    }

    pub(crate) fn are_tests_whole(&self) -> bool {
        is_whole(self.tested_share())
    }

    /// A sentence for each file of the study that lacks some of the thesis's rows.
    pub fn gaps(&self) -> Vec<String> {
        use published::*;
        let counts = |rows: &[_], printed| {
            share(rows, printed, |row: &OpsRow, printed| {
                is_case(&row.algorithm, row.n, printed)
                    && row.phase.to_string() == printed.text("phase")
            })
        };
        let rankings = |rows: &[RankingRow], by_time| {
            let printed = Vec::from_iter(RANKINGS.rows().map(|row| row.text("criterion")));
            let printed = printed.into_iter().filter(|name| name.starts_with("cpu") == by_time);
            let found =
                printed.clone().filter(|name| rows.iter().any(|row| row.criterion == *name));
            (!rows.is_empty()).then(|| (found.count(), printed.count()))
        };
        let sizes = CHI_SQUARE.rows().filter(|row| row.text("algorithm") == "remy").count();
        let quantiles = share(&self.quantiles, QUANTILES, |row, printed| {
            (row.n, row.probability.0) == (printed.count("n"), printed.number("probability"))
        });
        let is_named = |algorithm: &str, printed: &Row| algorithm == printed.text("algorithm");
        use StudyFile::*;
        let shares = [
            (Comparison, self.compared_share()),
            (ChiSquare, self.tested_share()),
            (Control, Some((self.control.len(), sizes)).filter(|share| share.0 > 0)),
            (Quantiles, quantiles),
            (Operations, counts(&self.operations, OPERATIONS)),
            (Summary, counts(&self.summary, SUMMARY_OPERATIONS)),
            (Totals, share(&self.totals, TOTALS, |row, p| is_case(&row.algorithm, row.n, p))),
            (Weighted, share(&self.weighted, WEIGHTED, |(r, _), p| is_case(&r.algorithm, r.n, p))),
            (Spread, share(&self.spread, SPREAD, |row, p| is_case(&row.algorithm, row.n, p))),
            (NumberSize, share(&self.number_sizes, GROWTH, |row, p| is_named(&row.algorithm, p))),
            (Space, share(&self.space, GROWTH, |row, p| is_named(&row.algorithm, p))),
            (Time, share(&self.times, CPU_TIME, |row, p| is_case(&row.algorithm, row.n, p))),
            (Rankings, rankings(&self.rankings, false)),
            (TimeRankings, rankings(&self.time_rankings, true)),
        ];
        let gap = |(file, share): (StudyFile, Option<(usize, usize)>)| {
            let (found, all) = share.filter(|(found, all)| found < all)?;
            let [found, all] = [found, all].map(|count| grouped(count as u64));
            let file = file.name();
            Some(format!("{file} is incomplete: it has {found} of the {all} expected rows."))
        };
        shares.into_iter().filter_map(gap).collect()
    }
}
