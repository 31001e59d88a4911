//! What the battery found, and how to tell it to a person.

use std::fmt;

use statrs::distribution::{ContinuousCDF, Normal};

use crate::chi_square::ChiSquare;

/// A family-wise false-alarm rate: the chance that any test rejects a uniform sample.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Alpha(f64);

/// A number that is no false-alarm rate.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("a false-alarm rate lies between 0 and 1, unlike {0}")]
pub struct AlphaError(pub f64);

impl Alpha {
    /// One in a thousand.
    pub const DEFAULT: Self = Self(0.001);

    /// Checks that `rate` lies strictly between 0 and 1.
    pub fn new(rate: f64) -> Result<Self, AlphaError> {
        if rate > 0.0 && rate < 1.0 { Ok(Self(rate)) } else { Err(AlphaError(rate)) }
    }

    /// The rate.
    pub fn get(self) -> f64 {
        self.0
    }

    /// The rate for each of so many tests, so that together they keep to this one however they
    /// depend on each other (Bonferroni).
    pub fn shared_by(self, tests: usize) -> Self {
        Self(self.0 / tests.max(1) as f64)
    }
}

/// A test of the battery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Test {
    /// Two-sided χ² over Knott ranks: the thesis's test.
    Ranks,
    /// Its lower side alone, for a sample with one to five trees for each rank.
    TooEven,
    /// Two-sided χ² over unordered shapes.
    Shapes,
    /// χ² over the size of the root's left (if unordered, smaller) subtree.
    RootSplit,
    /// χ² over the number of leaves.
    Leaves,
    /// χ² over the length of the leftmost path.
    LeftPath,
    /// χ² over the length of the rightmost path.
    RightPath,
    /// The longest outer path of a few large trees, against its exact tail.
    LongestPath,
    /// The total number of leaves.
    MeanLeaves,
    /// The total path length.
    MeanDepth,
    /// χ² over the shapes of all subtrees with this many nodes.
    Subtrees(usize),
    /// χ² of independence between the root splits of successive trees.
    Successive,
    /// The number of trees that have come before.
    Repeats,
    /// Whether the sample's first trees come again, in the same order.
    Restart,
}

impl Test {
    fn is_over_shapes(self) -> bool {
        matches!(self, Self::Ranks | Self::Shapes | Self::Subtrees(_))
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ranks => "knott-ranks",
            Self::TooEven => "too-even",
            Self::Shapes => "shapes",
            Self::RootSplit => "root-split",
            Self::Leaves => "leaves",
            Self::LeftPath => "left-path",
            Self::RightPath => "right-path",
            Self::LongestPath => "longest-path",
            Self::MeanLeaves => "mean-leaves",
            Self::MeanDepth => "mean-depth",
            Self::Subtrees(nodes) => return write!(f, "subtrees-{nodes}"),
            Self::Successive => "successive",
            Self::Repeats => "repeats",
            Self::Restart => "restart",
        })
    }
}

/// A shape or other quantity, as seen and as expected.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// What it is; a shape is given in parentheses.
    pub label: String,
    /// Its count or mean in the sample.
    pub seen: f64,
    /// What uniform trees give on average.
    pub expected: f64,
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { label, seen, expected } = self;
        let decimals = if seen.fract() == 0.0 { 0 } else { 2 };
        let side = if seen > expected { "over " } else { "under" };
        write!(f, "{side}  {label}  seen {seen:.decimals$}, expected {expected:.2}")
    }
}

/// The result of one test.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The size of the trees; `None` if the test pools sizes that have few trees each.
    pub n: Option<usize>,
    /// How many trees it saw.
    pub trees: u64,
    /// Which test.
    pub test: Test,
    /// A χ² value, a z-score or a count.
    pub statistic: f64,
    /// The degrees of freedom of a χ² test.
    pub df: Option<u64>,
    /// The probability of a smaller statistic.
    pub cdf: f64,
    /// The probability of a result this extreme, for this test alone.
    pub p_value: f64,
    /// Whether the p-value is above the test's share of the false-alarm rate.
    pub passed: bool,
    /// The cells that are most over- and most under-represented.
    pub extremes: Vec<Cell>,
    /// How many things a χ² test of fit counted.
    pub(crate) counted: Option<u64>,
}

impl Finding {
    pub(crate) fn new(test: Test, statistic: f64, cdf: f64, p_value: f64) -> Self {
        let p_value = p_value.min(1.0);
        Self {
            n: None,
            trees: 0,
            test,
            statistic,
            df: None,
            cdf,
            p_value,
            passed: true,
            extremes: Vec::new(),
            counted: None,
        }
    }

    pub(crate) fn of_chi_square(test: Test, chi: ChiSquare) -> Self {
        let p_value = match test {
            Test::Ranks | Test::Shapes => chi.two_sided(),
            Test::TooEven => chi.too_even(),
            _ => chi.sf,
        };
        Self { df: Some(chi.df), ..Self::new(test, chi.statistic, chi.cdf, p_value) }
    }

    /// Whether the sample is off by being more even than chance allows.
    pub fn is_too_even(&self) -> bool {
        !self.passed
            && self.cdf < 0.5
            && matches!(self.test, Test::Ranks | Test::Shapes | Test::TooEven | Test::Repeats)
    }

    /// Roughly the smallest bias that this test would find nine times in ten at level `threshold`:
    /// the root mean square of the relative errors in its cells' probabilities.
    fn sensitivity(&self, threshold: f64) -> Option<f64> {
        const NINE_IN_TEN: f64 = 1.2816;
        let (df, counted) = (self.df.filter(|&df| df > 0)? as f64, self.counted? as f64);
        // Wilson and Hilferty's critical value, then a normal law for the noncentral χ².
        let z = -Normal::standard().inverse_cdf(threshold);
        let critical = df * (1.0 - 2.0 / (9.0 * df) + z * (2.0 / (9.0 * df)).sqrt()).powi(3);
        let deviation = 2.0 * (NINE_IN_TEN + (NINE_IN_TEN.powi(2) + critical - df / 2.0).sqrt());
        Some(((deviation.powi(2) - 2.0 * df) / 4.0 / counted).sqrt())
            .filter(|bias| bias.is_finite())
    }

    fn sizes(&self) -> String {
        self.n.map_or("the pooled sizes".to_owned(), |n| format!("n = {n}"))
    }
}

/// The battery's judgement of a sample. Its `Display` explains it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The false-alarm rate of all findings together.
    pub alpha: Alpha,
    /// Every test that the sample allowed, by size.
    pub findings: Vec<Finding>,
    /// Whether the trees that failed have the depth and leaves of random search trees.
    pub looks_like_search_trees: bool,
    /// Trees that no test saw: their size has one shape only, or too few trees.
    pub unjudged: u64,
}

/// No more sizes than this are spelt out.
const SIZES_TOLD: usize = 8;

impl Verdict {
    /// Whether no bias was found.
    pub fn passed(&self) -> bool {
        self.findings.iter().all(|finding| finding.passed)
    }

    fn by_size(&self) -> impl Iterator<Item = &[Finding]> + Clone {
        self.findings.chunk_by(|a, b| a.n == b.n)
    }

    fn explain_pass(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tests = self.findings.len();
        write!(f, "No bias found by {tests} tests.")?;
        let threshold = self.alpha.shared_by(tests).get();
        for findings in self.by_size().take(SIZES_TOLD) {
            let sensitive = findings
                .iter()
                .filter_map(|finding| Some((finding.test, finding.sensitivity(threshold)?)));
            let whole =
                sensitive.clone().find(|(test, _)| matches!(test, Test::Ranks | Test::Shapes));
            if let Some((test, bias)) = whole.or(sensitive.min_by(|a, b| a.1.total_cmp(&b.1))) {
                let decimals = if bias < 0.01 { 2 } else { usize::from(bias < 0.1) };
                let (sizes, percent) = (findings[0].sizes(), 100.0 * bias);
                write!(
                    f,
                    "\n  At {sizes}, frequencies that are off by about {percent:.decimals$}% would have shown in {test}."
                )?;
            }
        }
        Ok(())
    }

    fn explain_failure(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let failed = self.findings.iter().filter(|finding| !finding.passed).count();
        write!(f, "NOT UNIFORM: {failed} of {} tests failed.", self.findings.len())?;
        for findings in self
            .by_size()
            .filter(|findings| findings.iter().any(|finding| !finding.passed))
            .take(SIZES_TOLD)
        {
            let failed = findings.iter().filter(|finding| !finding.passed);
            let names: Vec<String> =
                failed.clone().map(|finding| finding.test.to_string()).collect();
            write!(f, "\n  Failed at {}: {}.", findings[0].sizes(), names.join(", "))?;
            let by_p = |a: &&Finding, b: &&Finding| a.p_value.total_cmp(&b.p_value);
            let worst = failed.clone().min_by(by_p);
            let shapes = failed.filter(|finding| finding.test.is_over_shapes()).min_by(by_p);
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
        if self.looks_like_search_trees {
            f.write_str(
                "\n  Hint: these look like random search trees, which come from inserting random keys, from\
                 \n  splitting the size at a uniform point, or from growing at a random tip. They are too shallow.",
            )?;
        }
        let is_dependent = |finding: &Finding| {
            matches!(finding.test, Test::Successive | Test::Restart) && !finding.passed
        };
        if self.findings.iter().any(is_dependent) {
            f.write_str("\n  Hint: the trees are not independent. Was the sample sorted, or a seed used twice?")?;
        }
        Ok(())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.passed() { self.explain_pass(f) } else { self.explain_failure(f) }?;
        if self.unjudged > 0 {
            write!(
                f,
                "\n  {} trees were not judged: their sizes have one shape only, or too few trees.",
                self.unjudged
            )?;
        }
        Ok(())
    }
}
