//! Shape measures of a tree, and what they come to on average in a uniform one.

use std::f64::consts::PI;

use crate::{NONE, Tree};

/// The usual measures of a tree's shape.
///
/// # Example
/// ```
/// # use rantree_core::Tree;
/// let shape = "((())(())())()".parse::<Tree>()?.measure();
/// assert_eq!((shape.height, shape.leaves, shape.path_length, shape.strahler), (4, 4, 12, 2));
/// # Ok::<(), rantree_core::parens::ParensError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    /// Nodes.
    pub n: u64,
    /// Nodes on a longest path from the root.
    pub height: u64,
    /// Nodes with no child.
    pub leaves: u64,
    /// Nodes with one child.
    pub unary: u64,
    /// Nodes with two children.
    pub binary: u64,
    /// The sum of all depths, counted in edges.
    pub path_length: u64,
    /// The Strahler number: 0 for the empty tree; for a node, the larger of its subtrees'
    /// numbers, plus one if they are equal.
    pub strahler: u64,
}

impl Tree {
    /// Measures the tree in one pass.
    pub fn measure(&self) -> Measures {
        // Backwards through preorder, a node finds its finished subtrees on top of the stack.
        let mut finished: Vec<Measures> = Vec::new();
        for links in self.nodes().iter().rev() {
            let mut take = |child| if child == NONE { None } else { finished.pop() };
            let left = take(links.left).unwrap_or_default();
            let right = take(links.right).unwrap_or_default();
            let children = u8::from(left.n > 0) + u8::from(right.n > 0);
            finished.push(Measures {
                n: left.n + right.n + 1,
                height: left.height.max(right.height) + 1,
                leaves: left.leaves + right.leaves + u64::from(children == 0),
                unary: left.unary + right.unary + u64::from(children == 1),
                binary: left.binary + right.binary + u64::from(children == 2),
                path_length: left.path_length + right.path_length + left.n + right.n,
                strahler: left.strahler.max(right.strahler)
                    + u64::from(left.strahler == right.strahler),
            });
        }
        finished.pop().unwrap_or_default()
    }
}

/// The mean measures of a uniform tree of one size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Expected {
    /// Asymptotic: 2√(πn), which is too high for small trees.
    pub height: f64,
    /// Exact.
    pub leaves: f64,
    /// Exact.
    pub unary: f64,
    /// Exact.
    pub binary: f64,
    /// Exact.
    pub path_length: f64,
}

impl Expected {
    /// The expectations for `n` nodes.
    pub fn of_size(n: u64) -> Self {
        if n == 0 {
            return Self::default();
        }
        let size = n as f64;
        let leaves = size * (size + 1.0) / (2.0 * (2.0 * size - 1.0));
        Self {
            height: 2.0 * (PI * size).sqrt(),
            leaves,
            unary: size - 2.0 * leaves + 1.0,
            binary: leaves - 1.0,
            path_length: (size + 1.0) / central_share(n) - 3.0 * size - 1.0,
        }
    }
}

/// binomial(2n, n) / 4ⁿ, in constant time and to about 15 digits.
pub fn central_share(n: u64) -> f64 {
    if n < 64 {
        return (1..=n).map(|k| (2 * k - 1) as f64 / (2 * k) as f64).product();
    }
    // Stirling's series for the logarithm; the first term left out is under 10⁻¹⁹.
    let x = 1.0 / n as f64;
    let series = -x / 8.0 + x.powi(3) / 192.0 - x.powi(5) / 640.0 + 17.0 * x.powi(7) / 14336.0;
    series.exp() * (x / PI).sqrt()
}
