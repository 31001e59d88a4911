//! The tests of the battery, and their names.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::model::{Law, Measure, Model};

/// The sizes of the subtrees that are tallied.
pub(crate) const SUBTREE_SIZES: RangeInclusive<usize> = 2..=7;

/// A test of the battery. It prints as its name, and parses from it.
///
/// ```
/// use rantree_uniformity::{Measure, Test};
/// assert_eq!("extreme-height".parse(), Ok(Test::Extremes(Measure::Height)));
/// assert_eq!(Test::Ranks.to_string(), "knott-ranks");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Test {
    /// Two-sided χ² over Knott ranks: the thesis's test.
    Ranks,
    /// Its lower side alone, for a sample with one to five trees for each rank.
    TooEven,
    /// Two-sided χ² over shapes that are not equally likely: unordered ones, or search trees.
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
    /// χ² over the height.
    Height,
    /// χ² over the nesting.
    Nesting,
    /// χ² over the nesting of the mirror image.
    RightNesting,
    /// χ² over the Strahler number.
    Strahler,
    /// χ² over the path length.
    PathLength,
    /// The total height.
    MeanHeight,
    /// The total nesting.
    MeanNesting,
    /// The total nesting of the mirror images.
    MeanRightNesting,
    /// Whether the least and the greatest value of a measure lie too far out, or not far enough.
    Extremes(Measure),
    /// The rarest and the commonest shape.
    Tallies,
    /// Whether the larger subtree is on the left half of the time, at every scale.
    Sides,
    /// The last bits of the ranks, in both orders.
    RankBits,
    /// The correlation of path length, and of leaves, between trees that come close together.
    Serial,
}

impl Test {
    /// Every test, in the order of a verdict's findings.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        use Test::*;
        let whole = [Ranks, TooEven, Shapes, Tallies, RankBits];
        let laws = [
            RootSplit,
            Leaves,
            LeftPath,
            RightPath,
            Height,
            Nesting,
            RightNesting,
            Strahler,
            PathLength,
        ];
        let totals =
            [LongestPath, MeanLeaves, MeanDepth, MeanHeight, MeanNesting, MeanRightNesting];
        let extremes = Measure::ALL.into_iter().filter_map(Self::of_extremes);
        (whole.into_iter().chain(laws).chain(totals).chain(extremes))
            .chain(SUBTREE_SIZES.map(Subtrees))
            .chain([Sides, Repeats, Successive, Serial, Restart])
    }

    /// The χ² test of a measure's whole law.
    pub(crate) fn of_law(measure: Measure, model: Model) -> Option<Self> {
        Some(match measure {
            Measure::SmallerSubtree if model == Model::Ordered => return None,
            Measure::LeftSubtree | Measure::SmallerSubtree => Self::RootSplit,
            Measure::Leaves => Self::Leaves,
            Measure::LeftPath => Self::LeftPath,
            Measure::RightPath => Self::RightPath,
            Measure::Height => Self::Height,
            Measure::Nesting => Self::Nesting,
            Measure::RightNesting => Self::RightNesting,
            Measure::Strahler => Self::Strahler,
            Measure::PathLength => Self::PathLength,
        })
    }

    /// The test of a measure's total, for those whose law is a bell.
    pub(crate) fn of_mean(measure: Measure) -> Option<Self> {
        Some(match measure {
            Measure::Leaves => Self::MeanLeaves,
            Measure::Height => Self::MeanHeight,
            Measure::Nesting => Self::MeanNesting,
            Measure::RightNesting => Self::MeanRightNesting,
            Measure::PathLength => Self::MeanDepth,
            _ => return None,
        })
    }

    /// The extremes of the left subtree are the low end of the smaller one.
    pub(crate) fn of_extremes(measure: Measure) -> Option<Self> {
        (measure != Measure::LeftSubtree).then_some(Self::Extremes(measure))
    }

    /// Whether some sample of this law and model allows the test.
    pub(crate) fn suits(self, law: Law, model: Model) -> bool {
        let is_ordered = model == Model::Ordered;
        let has_even_ranks = is_ordered && law == Law::Uniform;
        Self::all().any(|test| test == self)
            && match self {
                Self::Ranks | Self::TooEven | Self::RankBits => has_even_ranks,
                Self::Shapes => !has_even_ranks,
                Self::Extremes(measure) => is_ordered || !measure.is_sided(),
                Self::LeftPath | Self::RightPath | Self::LongestPath | Self::Sides => is_ordered,
                Self::Nesting | Self::RightNesting => is_ordered,
                Self::MeanNesting | Self::MeanRightNesting => is_ordered,
                _ => true,
            }
    }

    /// Whether it needs nothing but the tally of whole trees.
    pub(crate) fn is_of_tally(self) -> bool {
        matches!(self, Self::Ranks | Self::TooEven | Self::Shapes | Self::Tallies)
    }

    /// Whether it asks if the trees depend on each other, rather than what law each follows.
    pub fn is_of_independence(self) -> bool {
        matches!(self, Self::Successive | Self::Serial | Self::Repeats | Self::Restart)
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
            Self::Height => "height",
            Self::Nesting => "nesting",
            Self::RightNesting => "right-nesting",
            Self::Strahler => "strahler",
            Self::PathLength => "path-length",
            Self::MeanHeight => "mean-height",
            Self::MeanNesting => "mean-nesting",
            Self::MeanRightNesting => "mean-right-nesting",
            Self::Extremes(Measure::SmallerSubtree) => "extreme-root-split",
            Self::Extremes(measure) => return write!(f, "extreme-{measure}"),
            Self::Tallies => "extreme-tally",
            Self::Sides => "sides",
            Self::RankBits => "rank-bits",
            Self::Serial => "serial",
        })
    }
}

/// A name that no test has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no test {0:?}; the tests are {all}", all = names(Test::all()))]
pub struct UnknownTest(pub String);

impl FromStr for Test {
    type Err = UnknownTest;

    fn from_str(name: &str) -> Result<Self, UnknownTest> {
        Self::all()
            .find(|test| test.to_string().eq_ignore_ascii_case(name))
            .ok_or_else(|| UnknownTest(name.to_owned()))
    }
}

/// The names of tests, with commas between them.
pub(crate) fn names(tests: impl IntoIterator<Item = Test>) -> String {
    Vec::from_iter(tests.into_iter().map(|test| test.to_string())).join(", ")
}
