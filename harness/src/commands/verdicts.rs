//! What `verify` and `audit` share: the false-alarm rate, and how verdicts are shown.

use anyhow::Result;
use clap::Args;
use rantree::uniformity::{self, Alpha};

use super::Outcome;
use crate::output::table::Style;
use crate::output::{print, tell};
use crate::records::{Real, TestRow, Verdict};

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
    Ok(Alpha::new(text.parse()?)?)
}

/// The tests of one sample, and what they mean.
pub struct Judgement {
    pub rows: Vec<TestRow>,
    pub explanation: String,
}

impl Judgement {
    pub fn of_battery(source: &str, verdict: &uniformity::Verdict) -> Self {
        let row = |finding: &uniformity::Finding| TestRow {
            source: source.to_owned(),
            n: finding.n.map(|n| n as u64),
            trees: finding.trees,
            test: finding.test.to_string(),
            statistic: Real(finding.statistic),
            df: finding.df,
            cdf: Some(Real(finding.cdf)),
            p_value: Some(Real(finding.p_value)),
            verdict: Verdict::of(finding.passed),
        };
        Self {
            rows: verdict.findings.iter().map(row).collect(),
            explanation: format!("{source}: {verdict}"),
        }
    }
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
        let printed = self.style.print(shown, 4).and_then(|()| {
            if self.style.csv {
                tell(prose.join("\n"))
            } else {
                print(format_args!("\n{}\n", prose.join("\n")))?
            }
            Ok(())
        });
        Outcome::of(passed, printed)
    }
}
