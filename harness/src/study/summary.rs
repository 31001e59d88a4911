//! The study's verdict, for the terminal.

use super::chi_square::FALSE_ALARM_RATE;
use super::measured::Study;
use super::rankings::TOTAL_WEIGHTED;
use rantree_lab::published;
use rantree_lab::records::Verdict;
use rantree_lab::records::study::{Group, Score};

/// At most this many disagreements are printed. The CSV files have them all.
const LISTED: usize = 10;

impl Study {
    /// Whether every published figure agrees or is an erratum, the six pass, and the control fails.
    pub fn is_reproduced(&self) -> bool {
        Score::of(&self.comparison).unexplained == 0
            && self.tests.of(false).all(|row| row.verdict == Verdict::Pass)
            && self.tests.of(true).all(|row| row.verdict == Verdict::Fail)
    }

    pub fn summary(&self) -> String {
        let mut lines = vec!["Published figures that agree with ours".to_owned()];
        for group in Group::ALL {
            let Score { cells, agreeing, errata, .. } =
                Score::of(self.comparison.iter().filter(|row| row.group == group));
            let recovered = published::cells()
                .iter()
                .filter(|cell| cell.group == group && cell.has_recovered_price());
            let remark = match (errata, recovered.count()) {
                (1.., _) => format!(" ({errata} known errata)"),
                (_, cells @ 1..) => format!(
                    " ({cells} in rows with a recovered price, so not independent evidence)"
                ),
                _ => String::new(),
            };
            lines.push(format!("  {agreeing:>3} of {cells:>3}  {}{remark}", group.title()));
        }
        for row in self.comparison.iter().filter(|row| row.is_unexplained()).take(LISTED) {
            lines.push(format!(
                "  DISAGREES: table {}, {} n = {}, {}: published {}, ours {:.4} ± {:.4}",
                row.table,
                row.algorithm,
                row.n,
                row.quantity,
                row.published.0,
                row.ours.0,
                row.tolerance.0,
            ));
        }

        lines.push(format!(
            "\nχ² tests that pass (false-alarm rate {FALSE_ALARM_RATE} for all of them together)"
        ));
        for (control, what) in
            [(false, "the six generators"), (true, "alonso-schott, the biased control")]
        {
            let rows = self.tests.of(control);
            let passed = rows.clone().filter(|row| row.verdict == Verdict::Pass).count();
            lines.push(format!("  {passed:>3} of {:>3}  {what}", rows.count()));
        }
        for row in self.tests.of(false).filter(|row| row.verdict == Verdict::Fail).take(LISTED) {
            lines.push(format!(
                "  FAILS: {} at n = {}, p = {:.1e}",
                row.algorithm, row.n, row.p_value.0
            ));
        }

        for row in self.rankings().iter().filter(|row| row.criterion == TOTAL_WEIGHTED) {
            lines.push(format!(
                "\nWeighted cost, cheapest first\n  ours       {}\n  published  {}",
                row.best_to_worst, row.published
            ));
        }
        lines.push(format!(
            "\nThe thesis is {}reproduced.",
            if self.is_reproduced() { "" } else { "NOT " }
        ));
        lines.join("\n")
    }
}
