//! Four well-known samplers, each with the step left open where a slip can be made.

use rantree::Tree;

/// Rémy's algorithm. `draw` gives a number below its bound: a slot, and in its last bit a side.
pub fn remy(n: usize, mut draw: impl FnMut(u64) -> u64) -> Tree {
    let mut links = vec![0; 2 * n + 1];
    for node in (1..links.len()).step_by(2) {
        let choice = draw(2 * node as u64) as usize;
        let (slot, side) = (choice / 2, choice % 2);
        links[node + side] = links[slot];
        links[node + 1 - side] = node + 1;
        links[slot] = node;
    }
    let mut tree = Tree::new();
    tree.unfold(links[0], |node| (node % 2 == 1).then(|| (links[node], links[node + 1])));
    tree
}

fn of_word(mut opens: impl FnMut() -> bool) -> Tree {
    let mut tree = Tree::new();
    tree.unfold((), |()| opens().then_some(((), ())));
    tree
}

/// Arnold and Sleep's algorithm. With k symbols to go and r brackets open, `closes(k, r)` should
/// have the probability [`closing`].
pub fn arnold_sleep(n: usize, mut closes: impl FnMut(u64, u64) -> bool) -> Tree {
    let (mut k, mut r) = (2 * n as u64, 0);
    of_word(|| {
        let opens = r < k && (r == 0 || !closes(k, r));
        (k, r) = (k.saturating_sub(1), if opens { r + 1 } else { r.saturating_sub(1) });
        opens
    })
}

/// A numerator and a denominator.
pub fn closing(k: u64, r: u64) -> (u64, u64) {
    (r * (k + r + 2), 2 * k * (r + 1))
}

/// The cycle lemma. `draw` gives the shuffle a number below its bound.
pub fn cycle(n: usize, mut draw: impl FnMut(u64) -> u64) -> Tree {
    let mut steps = Vec::from_iter((0..=2 * n).map(|at| at < n));
    (1..=2 * n).rev().for_each(|at| steps.swap(at, draw(at as u64 + 1) as usize));
    let (mut level, mut lowest, mut start) = (0, 0, 0);
    for (at, &opens) in steps.iter().enumerate() {
        level += if opens { 1 } else { -1 };
        if level < lowest {
            (lowest, start) = (level, at + 1);
        }
    }
    steps.rotate_left(start);
    let mut steps = steps.into_iter();
    of_word(|| steps.next() == Some(true))
}

/// The Catalan split. `left(n, depth)` gives the size of the left subtree, where `depth` right
/// subtrees are waiting on the stack.
pub fn split(n: usize, mut left: impl FnMut(usize, usize) -> usize) -> Tree {
    let mut tree = Tree::new();
    tree.unfold((n, 0), |(n, depth)| {
        let left = (n > 0).then(|| left(n, depth))?;
        Some(((left, depth + 1), (n - 1 - left, depth)))
    });
    tree
}

/// The left size at which the sum of `weight` passes `point`. Sizes are tried from both ends.
pub fn pick(n: usize, mut point: f64, weight: impl Fn(usize, usize) -> f64) -> usize {
    let mut sizes = (0..n).map(|at| if at % 2 == 0 { at / 2 } else { n - 1 - at / 2 });
    let found = sizes.find(|&left| {
        point -= weight(left, n - 1 - left);
        point < 0.0
    });
    found.unwrap_or(0)
}

/// C(n) / baseⁿ, up to the largest size of the ladder.
pub fn catalans(base: f64) -> Vec<f64> {
    let mut table = vec![1.0];
    (0..3_000_000)
        .for_each(|n| table.push(table[n] * ((4 * n + 2) as f64 / (n + 2) as f64 / base)));
    table
}

/// The right left size for a number between 0 and 1, given `catalans(4.0)`.
pub fn left_size(scaled: &[f64], n: usize, uniform: f64) -> usize {
    pick(n, 4.0 * scaled[n] * uniform, |left, right| scaled[left] * scaled[right])
}
