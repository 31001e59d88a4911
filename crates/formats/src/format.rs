//! The list of formats.

use std::fmt;
use std::str::FromStr;

use crate::codes::{BitCode, NumberCode};

/// A way to write down a tree. The examples show the tree `(())()`, a root with two children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `(())()`: in preorder, `(` for a node and `)` for an empty subtree, without the last.
    Parens,
    /// A code of 2n bits, such as `110010`.
    Bits(BitCode),
    /// `caa`: in preorder, `a` for no child, `b` for a right one, `c` for both, `d` for a left one.
    Letters,
    /// A code of numbers, such as `0 1 0`.
    Numbers(NumberCode),
    /// `[1,2,3]`: LeetCode's list, breadth first, with `null` for an empty subtree.
    LevelOrder,
    /// `((t1,t2),(t3,t4));`: the empty subtrees are the tips.
    Newick,
    /// `[[., .], [., .]]`: SageMath's `BinaryTree`.
    Sage,
    /// `{"left":[1,null,null],"right":[2,null,null]}`: nodes numbered from 0 in preorder.
    Json,
    /// `0 1 L` and `0 2 R`: a line for each edge. Written only.
    Edges,
    /// For Graphviz. Written only.
    Dot,
    /// A drawing, as a document on one line. Written only.
    Svg,
    /// A drawing for the terminal. Written only.
    Text,
    /// `((None, None), (None, None))`, `f(g(x, y), g(x, y))`, or objects with `left` and `right`,
    /// which is how it is written.
    Nested,
    /// `[1,2,3]`: a list in which item i has the children 2i + 1 and 2i + 2.
    Heap,
    /// The Newick trees in the `trees` blocks of a NEXUS file. Read only.
    Nexus,
}

const NAMES: [(Format, &str); 24] = [
    (Format::Parens, "parens"),
    (Format::Bits(BitCode::Zaks), "zaks"),
    (Format::Bits(BitCode::LevelBits), "level-bits"),
    (Format::Bits(BitCode::Pairs), "pairs"),
    (Format::Letters, "letters"),
    (Format::Numbers(NumberCode::RightDistance), "right-distance"),
    (Format::Numbers(NumberCode::LeftDistance), "left-distance"),
    (Format::Numbers(NumberCode::Grafting), "grafting"),
    (Format::Numbers(NumberCode::Rotations), "rotations"),
    (Format::Numbers(NumberCode::Weights), "weights"),
    (Format::Numbers(NumberCode::NodeLevels), "node-levels"),
    (Format::Numbers(NumberCode::LeafLevels), "leaf-levels"),
    (Format::Numbers(NumberCode::Permutation), "permutation"),
    (Format::LevelOrder, "level-order"),
    (Format::Heap, "heap"),
    (Format::Newick, "newick"),
    (Format::Nexus, "nexus"),
    (Format::Sage, "sage"),
    (Format::Json, "json"),
    (Format::Nested, "nested"),
    (Format::Edges, "edges"),
    (Format::Dot, "dot"),
    (Format::Svg, "svg"),
    (Format::Text, "text"),
];

impl Format {
    fn named() -> impl Iterator<Item = Self> + Clone {
        NAMES.into_iter().map(|(format, _)| format)
    }

    /// Every format that can be written, which is all but [`Nexus`](Self::Nexus).
    pub fn outputs() -> impl Iterator<Item = Self> + Clone {
        Self::named().filter(|format| format.is_writable())
    }

    /// The formats that write any tree whose size passes [`check_size`](Self::check_size): the
    /// [`outputs`](Self::outputs) but for [`Heap`](Self::Heap), which also limits the height.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::outputs().filter(|&format| format != Self::Heap)
    }

    /// Every format that can be read.
    pub fn inputs() -> impl Iterator<Item = Self> + Clone {
        Self::named().filter(|format| format.is_readable())
    }

    /// The formats in which any tree can be written and read again.
    pub fn readable() -> impl Iterator<Item = Self> + Clone {
        Self::all().filter(|format| format.is_readable())
    }

    /// The name that commands use.
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(format, _)| *format == self).expect("every format has a name").1
    }

    /// Whether trees can be read from it.
    pub fn is_readable(self) -> bool {
        !matches!(self, Self::Edges | Self::Dot | Self::Svg | Self::Text)
    }

    /// Whether trees can be written in it.
    pub fn is_writable(self) -> bool {
        self != Self::Nexus
    }

    /// Whether it has a place for [`Labels`](crate::Labels).
    pub fn has_labels(self) -> bool {
        use Format::*;
        matches!(self, LevelOrder | Heap | Newick | Nested | Dot | Svg | Text)
    }

    /// Whether it is a code of bits or numbers, whose words other codes have too.
    pub(crate) fn is_shared_code(self) -> bool {
        matches!(self, Self::Bits(_) | Self::Numbers(_))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

pub(crate) fn listed(formats: impl IntoIterator<Item = Format>) -> String {
    formats.into_iter().map(Format::name).collect::<Vec<_>>().join(", ")
}

/// A name that no format has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown format {0:?}; choose from {names}", names = listed(Format::named()))]
pub struct UnknownFormat(pub String);

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        Self::named()
            .find(|format| format.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| UnknownFormat(name.to_owned()))
    }
}
