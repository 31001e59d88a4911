//! A term, and the roles that its constructor may have.

use super::atoms::{Kind, Kinds};

/// So many terms in different texts without an exception make a rule.
pub const MANY: usize = 20;

pub const MAY_BE_LEAVES: &str = "terms such as {} were read as nodes, but may be empty subtrees \
    with data; if they are, print None in their place";
pub const MAY_BE_WRAPPERS: &str = "terms such as {} were read as nodes, but may be wrappers round \
    one subtree; if they are, print that subtree alone";
pub const MAY_BE_OTHERS: &str = "in terms such as {}, other arguments may be the subtrees than those \
    that were taken; name them left and right to settle that";

/// An atom, or a constructor with its arguments.
#[derive(Clone, Copy, Default)]
pub struct Term {
    /// Its offset in the text.
    pub at: u32,
    /// Where its arguments start in the array of all; or an atom's spelling.
    pub first: u32,
    pub constructor: u16,
    pub kind: Kind,
    pub wrapping: Wrapping,
}

/// Brackets with one argument and no key make no term of their own.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Wrapping {
    #[default]
    None,
    /// `Some(x)` or `(x)`.
    Plain,
    /// `[x]` and `(x,)`, which may as well be a node with one child.
    List,
    Tuple,
    /// `('leaf', x)`, which among pairs may as well be a node.
    Tagged,
}

/// A set of constructors, with a bit for each of the first 128.
pub type Set = u128;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The indices of its subtrees. One that is missing is empty.
    Node([Option<usize>; 2]),
    /// A node, except where all its arguments are atoms: there it is an empty subtree.
    NodeOrLeaf([Option<usize>; 2]),
    /// It stands for the argument with this index.
    Wrapper(usize),
    /// An empty subtree.
    Leaf,
    /// It cannot be read, for this cause.
    Refused(&'static str),
    #[default]
    Undecided,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Decision {
    pub role: Role,
    /// What else the constructor may be, with `{}` for one of its terms.
    pub doubt: Option<&'static str>,
}

impl Role {
    pub fn node([left, right]: [usize; 2]) -> Self {
        Self::Node([Some(left), Some(right)])
    }

    pub fn is_node(self) -> bool {
        matches!(self, Self::Node(_) | Self::NodeOrLeaf(_))
    }

    pub fn subtrees(self) -> impl Iterator<Item = usize> {
        let (Self::Node(sides) | Self::NodeOrLeaf(sides)) = self else {
            return [None; 2].into_iter().flatten();
        };
        sides.into_iter().flatten()
    }

    pub fn with_doubt(self, doubt: Option<&'static str>) -> Decision {
        Decision { role: self, doubt }
    }
}

impl From<Role> for Decision {
    fn from(role: Role) -> Self {
        role.with_doubt(None)
    }
}

/// What holds for a sample as a whole.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    /// The constructors that show an argument to be a subtree.
    pub trees: Set,
    /// The name that is a node with no subtrees given, as `Node(2)` is beside `Node(1, left=…)`.
    pub childless_name: Option<u32>,
    /// Whether some node is printed inside another.
    pub is_nested: bool,
    /// Whether some subtree is a null.
    pub has_nulls: bool,
    /// Whether `('leaf', x)` is a node like any other pair.
    pub are_tags_nodes: bool,
    /// The kinds of leaf among which a word such as `nothing`, `.` or `'empty'` is just another.
    pub prose: Kinds,
}
