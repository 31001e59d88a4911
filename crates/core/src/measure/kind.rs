//! The measures whose distributions are known.

use std::fmt;

/// A whole number measured of each tree, whose distribution is known at every size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The size of the root's left subtree.
    LeftSubtree,
    /// The size of the root's smaller subtree.
    SmallerSubtree,
    /// The nodes with no child.
    Leaves,
    /// The nodes on the leftmost path.
    LeftPath,
    /// The nodes on the rightmost path.
    RightPath,
    /// The nodes on a longest path from the root.
    Height,
    /// The deepest level of the tree's word of parentheses.
    Nesting,
    /// The nesting of the tree's mirror image.
    RightNesting,
    /// The Strahler number.
    Strahler,
    /// The sum of all depths, counted in edges.
    PathLength,
}

impl Measure {
    /// Every measure.
    pub const ALL: &[Self] = &[
        Self::LeftSubtree,
        Self::SmallerSubtree,
        Self::Leaves,
        Self::LeftPath,
        Self::RightPath,
        Self::Height,
        Self::Nesting,
        Self::RightNesting,
        Self::Strahler,
        Self::PathLength,
    ];

    /// Whether swapping the subtrees of a node can change it.
    pub fn is_sided(self) -> bool {
        matches!(
            self,
            Self::LeftSubtree
                | Self::LeftPath
                | Self::RightPath
                | Self::Nesting
                | Self::RightNesting
        )
    }

    /// What it is called in a sentence.
    pub fn words(self) -> &'static str {
        match self {
            Self::LeftSubtree => "left subtree size",
            Self::SmallerSubtree => "smaller subtree size",
            Self::Leaves => "leaf count",
            Self::LeftPath => "leftmost path length",
            Self::RightPath => "rightmost path length",
            Self::Height => "height",
            Self::Nesting => "bracket depth",
            Self::RightNesting => "mirrored bracket depth",
            Self::Strahler => "Strahler number",
            Self::PathLength => "total path length",
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LeftSubtree => "left-subtree",
            Self::SmallerSubtree => "smaller-subtree",
            Self::Leaves => "leaves",
            Self::LeftPath => "left-path",
            Self::RightPath => "right-path",
            Self::Height => "height",
            Self::Nesting => "nesting",
            Self::RightNesting => "right-nesting",
            Self::Strahler => "strahler",
            Self::PathLength => "path-length",
        })
    }
}
