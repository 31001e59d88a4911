//! Trees from the top down: draw the size of the left subtree, and go on in both subtrees.

use rantree_core::tree::Unfolder;
use rantree_core::{About, Generator, Meter, SizeError, Source, Tree, Uniform};

/// What both generators share. Their codeword is the size of each left subtree, in preorder.
#[derive(Clone, Debug)]
struct Splitter {
    n: u32,
    waiting: Vec<u32>,
    scratch: Unfolder<u32>,
}

impl Splitter {
    fn new(about: About, n: usize) -> Result<Self, SizeError> {
        about.check(n).map(|()| Self {
            n: n as u32,
            waiting: Vec::new(),
            scratch: Unfolder::default(),
        })
    }

    fn generate(&mut self, code: &mut Vec<u32>, mut left_size: impl FnMut(u32) -> u32) {
        code.clear();
        code.reserve_exact(self.n as usize);
        self.waiting.clear();
        self.waiting.push(self.n);
        while let Some(size) = self.waiting.pop() {
            if size > 0 {
                let left = if size > 1 { left_size(size) } else { 0 };
                code.push(left);
                self.waiting.extend([size - 1 - left, left]);
            }
        }
    }

    fn build(&mut self, code: &[u32], tree: &mut Tree) {
        let mut lefts = code.iter();
        self.scratch.unfold(tree, self.n, |size| {
            let below = size.checked_sub(1)?;
            let left = lefts.next().filter(|&&left| left <= below);
            let &left = left.expect("the code has a size that fits for every left subtree");
            Some((left, below - left))
        });
    }
}

/// Draws k with probability C(k)·C(n − 1 − k) / C(n). Most of that lies at the two ends, so the
/// search goes inward from both, by ratios: no big numbers, and O(n log n) steps for a whole tree.
fn catalan_split(n: u32, source: &mut impl Source) -> u32 {
    let mut u = source.uniform();
    let (mut low, mut high) = (0, n - 1);
    let (mut share, mut sum) = ((f64::from(n) + 1.0) / (4.0 * f64::from(n) - 2.0), 0.0);
    loop {
        sum += share;
        if low == high || u.is_below(sum) {
            return low;
        }
        sum += share;
        if low + 1 == high || u.is_below(sum) {
            return high;
        }
        let (k, m) = (f64::from(low), f64::from(high));
        share *= (4.0 * k + 2.0) * (m + 1.0) / ((k + 2.0) * (4.0 * m - 2.0));
        (low, high) = (low + 1, high - 1);
    }
}

/// Uniform binary trees, by splitting each size with the right probabilities.
#[derive(Clone, Debug)]
pub struct Split(Splitter);

impl Generator for Split {
    const ABOUT: About = About::new("split");
    type Code = Vec<u32>;

    fn new(n: usize) -> Result<Self, SizeError> {
        Splitter::new(Self::ABOUT, n).map(Self)
    }

    fn bytes(n: usize) -> u64 {
        4 * n as u64
    }

    fn generate(&mut self, source: &mut impl Source, code: &mut Vec<u32>, _: &mut impl Meter) {
        self.0.generate(code, |size| catalan_split(size, source));
    }

    fn build(&mut self, code: &Vec<u32>, tree: &mut Tree, _: &mut impl Meter) {
        self.0.build(code, tree);
    }
}

/// **Not uniform**: the binary search tree of a random permutation, where every split is equally
/// likely. A shape's probability is the product of 1/size over its subtrees.
#[derive(Clone, Debug)]
pub struct SearchTree(Splitter);

impl Generator for SearchTree {
    const ABOUT: About = About::new("search-tree").not_uniform();
    type Code = Vec<u32>;

    fn new(n: usize) -> Result<Self, SizeError> {
        Splitter::new(Self::ABOUT, n).map(Self)
    }

    fn bytes(n: usize) -> u64 {
        Split::bytes(n)
    }

    fn generate(&mut self, source: &mut impl Source, code: &mut Vec<u32>, _: &mut impl Meter) {
        self.0.generate(code, |size| source.below(size.into()) as u32);
    }

    fn build(&mut self, code: &Vec<u32>, tree: &mut Tree, _: &mut impl Meter) {
        self.0.build(code, tree);
    }
}
