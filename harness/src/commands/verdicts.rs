//! What `verify` and `audit` share: what is tested, and how verdicts are shown.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow};
use clap::Args;
use rantree::uniformity::{Alpha, Battery, Failure, NullModel, Symmetry, Test};
use rantree_lab::records::{TestRow, Verdict};
use rantree_lab::verification::Judgement;

use super::outcome::Outcome;
use crate::args::{model, numbers};
use crate::output::table::{Style, wrapped};

/// As text, a table with more rows or sizes is cut down to its failures.
const MAX_TEXT_ROWS: usize = 2500;
const MAX_TEXT_SIZES: usize = 20;

/// The tests that one word of `--tests` stands for.
#[derive(Clone, Debug)]
struct Named(Vec<Test>);

#[derive(Args, Debug)]
pub struct Judging {
    /// The null model: the distribution that the trees are meant to follow
    #[arg(long, default_value = "uniform", ignore_case = true, value_parser = model::parser())]
    model: NullModel,
    /// Ignore which child is left and which is right, as phylogenetics programs do
    #[arg(long)]
    unordered: bool,
    /// Ignore the root too, and expect uniform unrooted topologies
    #[arg(long)]
    unrooted: bool,
    /// Run only these tests. The thesis used knott-ranks alone [default: all]
    #[arg(long, value_name = "T,…", value_delimiter = ',', value_parser = tests)]
    tests: Vec<Named>,
    /// The false-alarm rate: the chance that trees which follow the model fail any test of this run
    #[arg(long, default_value = "0.001", value_parser = alpha)]
    pub alpha: Alpha,
    #[command(flatten)]
    style: Style,
}

fn alpha(text: &str) -> Result<Alpha> {
    Ok(Alpha::new(numbers::share(text)?)?)
}

fn tests(name: &str) -> Result<Named> {
    Ok(Named(Test::named(name.trim())?))
}

impl Judging {
    pub fn battery(&self) -> Result<Battery> {
        let symmetry = match (self.unrooted, self.unordered) {
            (true, _) => Symmetry::Unrooted,
            (false, true) => Symmetry::Unordered,
            (false, false) => Symmetry::Ordered,
        };
        let battery = Battery::of(self.model, symmetry)
            .map_err(|error| anyhow!("{error}; keep the roots and pass --unordered"))?;
        if self.tests.is_empty() {
            return Ok(battery);
        }
        battery.only(self.tests.iter().flat_map(|named| named.0.clone())).context("--tests")
    }

    /// The last line. A wrong distribution is reported rather than dependence.
    fn conclusion(&self, judgements: &[Judgement]) -> String {
        let failures = judgements.iter().filter_map(|judgement| judgement.failure);
        let verdict = failures
            .min_by_key(|&failure| failure == Failure::NotIndependent)
            .map_or("no bias found".to_owned(), |failure| failure.to_string());
        let mut rows = judgements.iter().flat_map(|judgement| &judgement.rows);
        if rows.any(|row| row.p_value.is_some()) {
            let alpha = self.alpha.get();
            format!("Verdict: {verdict}, at a false-alarm rate of {alpha} for all tests together.")
        } else {
            format!("Verdict: {verdict}.")
        }
    }

    /// Writes the table, then the explanations and the one verdict. With CSV, those go to stderr.
    pub fn show(&self, judgements: &[Judgement]) -> Result<Outcome> {
        let mut rows: Vec<&TestRow> =
            judgements.iter().flat_map(|judgement| &judgement.rows).collect();
        let sizes = BTreeSet::from_iter(rows.iter().filter_map(|row| row.n)).len();
        let is_long = rows.len() > MAX_TEXT_ROWS || sizes > MAX_TEXT_SIZES;
        let passes = judgements.iter().filter(|judgement| judgement.passed()).count();
        let is_summarised = is_long && passes > MAX_TEXT_SIZES;
        let shown = judgements.iter().filter(|judgement| !is_summarised || !judgement.passed());
        let mut prose = Vec::from_iter(shown.map(|judgement| judgement.explanation.clone()));
        if is_summarised {
            prose.push(format!("No bias found in {passes} of {} samples.", judgements.len()));
        }
        if is_long && !self.style.csv {
            let all = rows.len();
            prose.push(format!(
                "Of {all} tests only those that failed are listed; --csv gives all."
            ));
            rows.retain(|row| row.verdict == Verdict::Fail);
        }
        prose.push(self.conclusion(judgements));
        let prose =
            Vec::from_iter(prose.iter().flat_map(|text| text.lines()).map(|line| wrapped(line, 4)));
        let table =
            if rows.is_empty() { Ok(()) } else { self.style.print_without(rows, 4, &["model"]) };
        Outcome::of(
            passes == judgements.len(),
            table.and_then(|()| self.style.explain(&prose.join("\n"))),
        )
    }
}
