//! Faults that no test was made for or tuned to. They show what the battery does with a surprise.

use std::collections::BTreeMap;

use rantree_core::{Pcg, Source, Tree};
use rantree_uniformity::NullModel;

use crate::faults::Case::Of;
use crate::faults::{Fault, redrawn, with_swaps};
use crate::samples::{each, uniform};

pub fn faults() -> Vec<Fault> {
    vec![
        Fault::new(
            "Rémy's algorithm never splices above the root",
            &[Of(10, 1000), Of(1000, 300)],
            |sizes, source| each(sizes, source, rootless_remy),
        ),
        Fault::new("no level may hold over 9 nodes", &[Of(100, 1000)], |sizes, source| {
            redrawn(NullModel::Uniform, sizes, source, |tree| width(tree) > 9)
        }),
        Fault::new(
            "subtrees of 8 to 20 nodes are cached by size, within a tree",
            &[Of(1000, 100), Of(100_000, 1)],
            |sizes, source| each(sizes, source, cached_subtrees),
        ),
        Fault::new(
            "from 8 nodes, one time in 20 the larger subtree takes the same side as the last one",
            &[Of(1000, 300)],
            |sizes, source| each(sizes, source, sticky_sides),
        ),
        Fault::new(
            "the seed is set again every 300 trees",
            &[Of(6, 3000), Of(100, 1000)],
            |sizes, source| {
                sizes
                    .chunks(300)
                    .flat_map(|sizes| each(sizes, &mut source.clone(), uniform))
                    .collect()
            },
        ),
    ]
}

/// Slot 0 holds the root, and odd node v keeps its children in slots v and v + 1.
fn rootless_remy(n: usize, source: &mut Pcg) -> Tree {
    let mut links = vec![0; 2 * n + 1];
    for node in (1..2 * n).step_by(2) {
        let slot = if node == 1 { 0 } else { 1 + source.below(node as u64 - 1) as usize };
        let side = source.below(2) as usize;
        (links[node + side], links[node + 1 - side], links[slot]) = (links[slot], node + 1, node);
    }
    let mut tree = Tree::new();
    tree.unfold(links[0], |node| (node % 2 == 1).then(|| (links[node], links[node + 1])));
    tree
}

fn width(tree: &Tree) -> u32 {
    let mut levels = vec![0; tree.len()];
    tree.depths().into_iter().for_each(|depth| levels[depth as usize] += 1);
    levels.into_iter().max().unwrap_or(0)
}

fn cached_subtrees(n: usize, source: &mut Pcg) -> Tree {
    let (tree, mut cache, mut copy) = (uniform(n, source), BTreeMap::new(), Tree::new());
    let sizes = tree.subtree_sizes();
    copy.unfold(tree.root(), |node| {
        let node = match sizes[node? as usize] {
            size @ 8..=20 => *cache.entry(size).or_insert(node?),
            _ => node?,
        };
        Some((tree.left(node), tree.right(node)))
    });
    copy
}

fn sticky_sides(n: usize, source: &mut Pcg) -> Tree {
    let mut was_left = source.below(2) == 0;
    with_swaps(&uniform(n, source), |left, right| {
        if left + right < 7 || left == right {
            return false;
        }
        if source.below(20) > 0 {
            was_left = left > right;
        }
        was_left != (left > right)
    })
}
