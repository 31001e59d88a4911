//! What `verify` and `audit` share: what is tested, and how verdicts are shown.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use rantree::uniformity::{self, Alpha, Battery, Failure, Law, Model, Test};
use rantree_lab::records::{TestRow, Verdict};
use rantree_lab::verification::Judgement;

use super::outcome::Outcome;
use crate::args::numbers;
use crate::output::table::{Style, wrapped};

/// As text, a table with more rows or sizes is cut down to its failures.
const MAX_TEXT_ROWS: usize = 2500;
const MAX_TEXT_SIZES: usize = 20;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum LawName {
    #[value(alias = "pda")]
    Uniform,
    SearchTree,
    Yule,
}

/// The tests that one word of `--tests` stands for.
#[derive(Clone, Debug)]
struct Named(Vec<Test>);

#[derive(Args, Debug)]
pub struct Judging {
    /// The law that the trees are meant to follow. In search-tree, also called yule, every node
    /// splits its size evenly at random
    #[arg(long, value_enum, default_value_t = LawName::Uniform, ignore_case = true)]
    model: LawName,
    /// Forget left and right, as for the output of phylogenetics programs
    #[arg(long)]
    unordered: bool,
    /// Forget the root too, and expect uniform unrooted topologies
    #[arg(long)]
    unrooted: bool,
    /// Only these tests, as the table names them; knott-ranks alone is the thesis's [default: all]
    #[arg(long, value_name = "T,…", value_delimiter = ',', value_parser = tests)]
    tests: Vec<Named>,
    /// The chance that trees which follow the model fail any test of this run
    #[arg(long, default_value = "0.001", value_parser = alpha)]
    pub alpha: Alpha,
    #[command(flatten)]
    style: Style,
}

fn alpha(text: &str) -> Result<Alpha> {
    Ok(Alpha::new(numbers::share(text)?)?)
}

fn tests(name: &str) -> Result<Named> {
    Ok(Named(match name.trim() {
        name if name.eq_ignore_ascii_case("subtrees") => {
            Test::all().filter(|test| matches!(test, Test::Subtrees(_))).collect()
        }
        name => vec![name.parse()?],
    }))
}

/// A verdict, with the flags that its hints call for.
pub fn judgement(source: &str, verdict: &uniformity::Verdict) -> Judgement {
    let mut judgement = Judgement::of_battery(source, verdict);
    if verdict.looks_like_search_trees && !verdict.is_unrooted {
        judgement.explanation +=
            "\n  If they are meant to be such trees, or Yule's, pass --model search-tree.";
    }
    judgement
}

impl Judging {
    pub fn battery(&self) -> Result<Battery> {
        let law =
            if matches!(self.model, LawName::Uniform) { Law::Uniform } else { Law::SearchTree };
        ensure!(
            !self.unrooted || law == Law::Uniform,
            "--unrooted is for the uniform model, since a Yule tree with another root is no Yule \
             tree; keep the roots and pass --unordered"
        );
        let battery = match (self.unrooted, self.unordered) {
            (true, _) => Battery::unrooted(),
            (false, true) => Battery::new(law, Model::Unordered),
            (false, false) => Battery::new(law, Model::Ordered),
        };
        if self.tests.is_empty() {
            return Ok(battery);
        }
        battery.only(self.tests.iter().flat_map(|named| named.0.clone())).context("--tests")
    }

    /// The last line. A wrong law outweighs dependence.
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

    /// Writes the table, then the explanations and the one verdict. Beside CSV, those are messages.
    pub fn show(&self, judgements: &[Judgement]) -> Result<Outcome> {
        let mut rows: Vec<&TestRow> =
            judgements.iter().flat_map(|judgement| &judgement.rows).collect();
        let sizes = BTreeSet::from_iter(rows.iter().filter_map(|row| row.n)).len();
        let is_long = rows.len() > MAX_TEXT_ROWS || sizes > MAX_TEXT_SIZES;
        let passes = judgements.iter().filter(|judgement| judgement.passed()).count();
        let is_summed = is_long && passes > MAX_TEXT_SIZES;
        let told = judgements.iter().filter(|judgement| !is_summed || !judgement.passed());
        let mut prose = Vec::from_iter(told.map(|judgement| judgement.explanation.clone()));
        if is_summed {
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
