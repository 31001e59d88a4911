//! What `verify` and `audit` share: the false-alarm rate, and how verdicts are shown.

use anyhow::Result;
use clap::Args;
use rantree::uniformity::Alpha;
use rantree_lab::verification::Judgement;

use super::outcome::Outcome;
use crate::numbers;
use crate::output::table::Style;
use rantree_lab::records::{TestRow, Verdict};

/// As text, a longer table is cut down to its failures.
const MAX_TEXT_ROWS: usize = 1000;

#[derive(Args, Debug)]
pub struct Judging {
    /// The chance that uniform trees fail any test of this run
    #[arg(long, default_value = "0.001", value_parser = alpha)]
    pub alpha: Alpha,
    #[command(flatten)]
    style: Style,
}

fn alpha(text: &str) -> Result<Alpha> {
    Ok(Alpha::new(numbers::share(text)?)?)
}

impl Judging {
    /// Writes the table, then the explanations and the one verdict. Beside CSV, those are messages.
    pub fn show(&self, judgements: &[Judgement]) -> Result<Outcome> {
        let rows: Vec<&TestRow> = judgements.iter().flat_map(|judgement| &judgement.rows).collect();
        let passed = rows.iter().all(|row| row.verdict == Verdict::Pass);
        let mut prose: Vec<String> =
            judgements.iter().map(|judgement| judgement.explanation.clone()).collect();
        let is_cut = !self.style.csv && rows.len() > MAX_TEXT_ROWS;
        if is_cut {
            prose.push(format!(
                "Of {} tests only those that failed are listed; --csv gives all.",
                rows.len()
            ));
        }
        let is_sampled = rows.iter().any(|row| row.p_value.is_some());
        let rate = if is_sampled {
            format!(", at a false-alarm rate of {} for all tests together", self.alpha.get())
        } else {
            String::new()
        };
        prose.push(format!(
            "Verdict: {}{rate}.",
            if passed { "no bias found" } else { "NOT UNIFORM" }
        ));

        let shown = rows.into_iter().filter(|row| !is_cut || row.verdict == Verdict::Fail);
        let printed =
            self.style.print(shown, 4).and_then(|()| self.style.explain(&prose.join("\n")));
        Outcome::of(passed, printed)
    }
}
