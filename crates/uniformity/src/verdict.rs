//! A verdict in words.

use std::fmt;

use rantree_core::measure::NullModel;

use crate::hypothesis::Symmetry;
use crate::results::{Failure, Sensitivity, TestResult, Verdict};
use crate::test::{Test, names};

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OffLaw(model) => model.rejection(),
            Self::NotIndependent => "NOT INDEPENDENT",
        })
    }
}

/// No more sizes than this are spelt out.
const SIZES_LISTED: usize = 8;

/// "1 test", or "2 tests".
fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn sizes(result: &TestResult) -> String {
    result.n.map_or("the pooled sizes".to_owned(), |n| format!("n = {n}"))
}

impl Verdict {
    fn by_size(&self) -> impl Iterator<Item = &[TestResult]> + Clone {
        self.results().chunk_by(|a, b| a.n == b.n)
    }

    /// The number of tests, and of their sizes if those are too many to spell out.
    fn extent(&self) -> String {
        let tests = counted(self.results().len() as u64, "test");
        match Vec::from_iter(self.by_size().filter_map(|results| results[0].n))[..] {
            ref sizes @ [first, .., last] if sizes.len() > SIZES_LISTED => {
                format!("{tests} over {} sizes from {first} to {last}", sizes.len())
            }
            _ => tests,
        }
    }

    fn explain_pass(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "No bias found by {}", self.extent())?;
        match self.battery.null_model() {
            NullModel::Uniform => f.write_str(".")?,
            model => write!(f, ", against the {model} model.")?,
        }
        let is_pooled = self.results().first().is_some_and(|result| result.n.is_none());
        let listed =
            if is_pooled && self.by_size().count() > SIZES_LISTED { 1 } else { SIZES_LISTED };
        for results in self.by_size().take(listed) {
            let sensitive =
                results.iter().filter_map(|result| Some((result.test, result.sensitivity()?)));
            let whole = sensitive.clone().find(|(test, _)| test.is_of_tally());
            let best = whole.or(sensitive.min_by(|a, b| a.1.bias.total_cmp(&b.1.bias)));
            if let Some((test, Sensitivity { bias, cells })) = best {
                let decimals = if bias < 0.01 { 2 } else { usize::from(bias < 0.1) };
                let (sizes, percent) = (sizes(&results[0]), 100.0 * bias);
                write!(
                    f,
                    "\n  At {sizes}, frequencies that are off by about {percent:.decimals$}% would have shown in {test}.\
                     \n  That is a root mean square over {cells}; other biases may not show."
                )?;
            }
        }
        Ok(())
    }

    fn explain_failure(&self, failure: Failure, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{failure}: {} of {} failed.", self.failed().count(), self.extent())?;
        let mut failing =
            self.by_size().filter(|results| results.iter().any(|result| !result.passed));
        for results in failing.by_ref().take(SIZES_LISTED) {
            let failed = results.iter().filter(|result| !result.passed);
            let names = names(failed.clone().map(|result| result.test));
            write!(f, "\n  Failed at {}: {names}.", sizes(&results[0]))?;
            let by_p = |a: &&TestResult, b: &&TestResult| a.p_value.total_cmp(&b.p_value);
            let worst = failed.clone().min_by(by_p);
            let is_over_shapes = |result: &&TestResult| {
                matches!(
                    result.test,
                    Test::Ranks | Test::Shapes | Test::Tallies | Test::Subtrees(_)
                )
            };
            let shapes = failed.filter(is_over_shapes).min_by(by_p);
            for result in shapes.into_iter().chain(worst.filter(|_| worst != shapes)) {
                if result.is_too_even() {
                    write!(
                        f,
                        "\n  {}: more even than chance allows. Were the trees listed, balanced or freed of duplicates?",
                        result.test
                    )?;
                } else {
                    write!(f, "\n  {}:", result.test)?;
                    result.extremes.iter().try_for_each(|cell| write!(f, "\n    {cell}"))?;
                }
            }
        }
        match failing.count() {
            0 => {}
            more => write!(f, "\n  Tests failed at {} too.", counted(more as u64, "other size"))?,
        }
        self.hints(failure).try_for_each(|hint| write!(f, "\n  Hint: {hint}"))?;
        let model = self.resembles.filter(|_| self.battery.symmetry() != Symmetry::Unrooted);
        model.map_or(Ok(()), |model| write!(f, "\n  If that is intended, pass --model {model}."))
    }

    fn hints(&self, failure: Failure) -> impl Iterator<Item = &'static str> {
        let is_explained = self.resembles.is_some();
        // A bias alone makes small trees repeat, and looks like a drift if sizes come in order.
        let is_of_order = |result: &TestResult| match result.test {
            Test::Repeats => {
                !is_explained && result.extremes.iter().all(|cell| cell.expected < 1e-6)
            }
            test => test.is_of_independence() && result.n.is_some(),
        };
        [
            (is_explained, self.resembles.map_or("", NullModel::as_a_cause)),
            (
                self.failed().any(|result| result.test == Test::RankBits),
                "if a rank was drawn, it may have too few random bits. A float has only 53.",
            ),
            (
                failure == Failure::NotIndependent || self.failed().any(is_of_order),
                "the trees are not independent. Was the sample sorted, a seed used twice, or a\
                 \n  chain sampled too often?",
            ),
            (
                !is_explained && self.failed().all(|result| result.n.is_none()),
                "only the pooled sizes fail. Was one seed used for several sizes? If not, the\
                 \n  bias is too slight to show at any one size.",
            ),
        ]
        .into_iter()
        .filter_map(|(applies, hint)| applies.then_some(hint))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.failure() {
            None => self.explain_pass(f)?,
            Some(failure) => self.explain_failure(failure, f)?,
        }
        if self.battery.symmetry() == Symmetry::Unrooted {
            f.write_str("\n  Each tree was rooted at a random tip, which was dropped: n is the number of tips less two.")?;
        }
        if self.unjudged > 0 {
            let trees = counted(self.unjudged, "tree");
            write!(f, "\n  Not judged: {trees}, of sizes with only one shape or too few trees.")?;
        }
        if !self.not_run.is_empty() {
            write!(f, "\n  The sample did not allow {}.", names(self.not_run.iter().copied()))?;
        }
        Ok(())
    }
}
