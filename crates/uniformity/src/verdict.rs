//! What the battery found, and how to tell it to a person.

use std::fmt;

use crate::alpha::Alpha;
use crate::finding::Finding;
use crate::model::{Law, Model};
use crate::test::{Test, names};

/// The battery's judgement of a sample. Its `Display` explains it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The false-alarm rate of all findings together.
    pub alpha: Alpha,
    /// Every test that the sample allowed, by size.
    pub findings: Vec<Finding>,
    /// Whether trees that failed as uniform ones have the depth and leaves of random search trees.
    pub looks_like_search_trees: bool,
    /// Trees that no test saw: their size has one shape only, or too few trees.
    pub unjudged: u64,
    /// The law that the sample was held against.
    pub law: Law,
    /// What counted as the same shape.
    pub model: Model,
    /// Whether the trees were rooted anew at a tip, which makes the findings' sizes one less.
    pub is_unrooted: bool,
    /// Whether trees that failed as search trees have the depth and leaves of uniform ones.
    pub looks_like_uniform_trees: bool,
    /// Tests that were asked for by name, and that the sample did not allow.
    pub not_run: Vec<Test>,
}

/// How a sample failed. It prints in capitals, as the head of a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The trees do not follow this law.
    OffLaw(Law),
    /// Only tests of order or of repeats failed.
    NotIndependent,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OffLaw(Law::Uniform) => "NOT UNIFORM",
            Self::OffLaw(Law::SearchTree) => "NOT THE SEARCH-TREE (YULE) LAW",
            Self::NotIndependent => "NOT INDEPENDENT",
        })
    }
}

/// No more sizes than this are spelt out.
const SIZES_TOLD: usize = 8;

/// "1 test", or "2 tests".
fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn sizes(finding: &Finding) -> String {
    finding.n.map_or("the pooled sizes".to_owned(), |n| format!("n = {n}"))
}

/// What the cells of a χ² test count.
fn cells(test: Test) -> String {
    match test {
        Test::Ranks | Test::Shapes => "whole trees".to_owned(),
        Test::Subtrees(nodes) => format!("subtrees of {nodes} nodes"),
        Test::RootSplit => "root splits".to_owned(),
        Test::Leaves => "numbers of leaves".to_owned(),
        Test::LeftPath | Test::RightPath => "lengths of an outer path".to_owned(),
        Test::Strahler => "Strahler numbers".to_owned(),
        _ => test.to_string().replace('-', " ") + "s",
    }
}

impl Verdict {
    /// Whether no bias was found.
    pub fn passed(&self) -> bool {
        self.findings.iter().all(|finding| finding.passed)
    }

    /// How the sample failed, if it did.
    pub fn failure(&self) -> Option<Failure> {
        let is_off_law = self.failed().any(|finding| !finding.test.is_of_independence());
        let failure = if is_off_law { Failure::OffLaw(self.law) } else { Failure::NotIndependent };
        (!self.passed()).then_some(failure)
    }

    fn failed(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| !finding.passed)
    }

    fn by_size(&self) -> impl Iterator<Item = &[Finding]> + Clone {
        self.findings.chunk_by(|a, b| a.n == b.n)
    }

    /// The number of tests, and of their sizes if those are too many to spell out.
    fn extent(&self) -> String {
        let tests = counted(self.findings.len() as u64, "test");
        match Vec::from_iter(self.by_size().filter_map(|findings| findings[0].n))[..] {
            ref sizes @ [first, .., last] if sizes.len() > SIZES_TOLD => {
                format!("{tests} over {} sizes from {first} to {last}", sizes.len())
            }
            _ => tests,
        }
    }

    fn explain_pass(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let law =
            if self.law == Law::SearchTree { ", against the search-tree (Yule) law" } else { "" };
        write!(f, "No bias found by {}{law}.", self.extent())?;
        let is_pooled = self.findings.first().is_some_and(|finding| finding.n.is_none());
        let told = if is_pooled && self.by_size().count() > SIZES_TOLD { 1 } else { SIZES_TOLD };
        for findings in self.by_size().take(told) {
            let sensitive =
                findings.iter().filter_map(|finding| Some((finding.test, finding.sensitivity()?)));
            let whole = sensitive.clone().find(|(test, _)| test.is_of_tally());
            if let Some((test, bias)) = whole.or(sensitive.min_by(|a, b| a.1.total_cmp(&b.1))) {
                let decimals = if bias < 0.01 { 2 } else { usize::from(bias < 0.1) };
                let (sizes, cells, percent) = (sizes(&findings[0]), cells(test), 100.0 * bias);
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
            self.by_size().filter(|findings| findings.iter().any(|finding| !finding.passed));
        for findings in failing.by_ref().take(SIZES_TOLD) {
            let failed = findings.iter().filter(|finding| !finding.passed);
            let names = names(failed.clone().map(|finding| finding.test));
            write!(f, "\n  Failed at {}: {names}.", sizes(&findings[0]))?;
            let by_p = |a: &&Finding, b: &&Finding| a.p_value.total_cmp(&b.p_value);
            let worst = failed.clone().min_by(by_p);
            let is_over_shapes = |finding: &&Finding| {
                matches!(
                    finding.test,
                    Test::Ranks | Test::Shapes | Test::Tallies | Test::Subtrees(_)
                )
            };
            let shapes = failed.filter(is_over_shapes).min_by(by_p);
            for finding in shapes.into_iter().chain(worst.filter(|_| worst != shapes)) {
                if finding.is_too_even() {
                    write!(
                        f,
                        "\n  {}: more even than chance allows. Were the trees listed, balanced or freed of duplicates?",
                        finding.test
                    )?;
                } else {
                    write!(f, "\n  {}:", finding.test)?;
                    finding.extremes.iter().try_for_each(|cell| write!(f, "\n    {cell}"))?;
                }
            }
        }
        match failing.count() {
            0 => {}
            more => write!(f, "\n  Tests failed at {} too.", counted(more as u64, "other size"))?,
        }
        self.hints(failure).try_for_each(|hint| write!(f, "\n  Hint: {hint}"))
    }

    fn hints(&self, failure: Failure) -> impl Iterator<Item = &'static str> {
        let is_explained = self.looks_like_search_trees || self.looks_like_uniform_trees;
        // A bias alone makes small trees repeat, and looks like a drift if sizes come in order.
        let is_of_order = |finding: &Finding| match finding.test {
            Test::Repeats => {
                !is_explained && finding.extremes.iter().all(|cell| cell.expected < 1e-6)
            }
            test => test.is_of_independence() && finding.n.is_some(),
        };
        [
            (
                self.looks_like_search_trees,
                "these look like random search trees, which come from inserting random keys, from\
                 \n  splitting the size at a uniform point, or from growing at a random tip. They are too shallow.",
            ),
            (self.looks_like_uniform_trees, "these look like uniform trees, which are deeper."),
            (
                self.failed().any(|finding| finding.test == Test::RankBits),
                "if a rank was drawn, it may have too few random bits. A float has only 53.",
            ),
            (
                failure == Failure::NotIndependent || self.failed().any(is_of_order),
                "the trees are not independent. Was the sample sorted, a seed used twice, or a\
                 \n  chain sampled too often?",
            ),
            (
                !is_explained && self.failed().all(|finding| finding.n.is_none()),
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
        if self.is_unrooted {
            f.write_str("\n  Each tree was rooted at a random tip, which was dropped: n is the number of tips less two.")?;
        }
        match self.unjudged {
            0 => {}
            1 => f.write_str(
                "\n  1 tree was not judged: its size has one shape only, or too few trees.",
            )?,
            trees => write!(
                f,
                "\n  {trees} trees were not judged: their sizes have one shape only, or too few trees."
            )?,
        }
        if !self.not_run.is_empty() {
            write!(f, "\n  The sample did not allow {}.", names(self.not_run.iter().copied()))?;
        }
        Ok(())
    }
}
