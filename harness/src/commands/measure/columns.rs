//! The measures, with their values in a tree and their means under a null model.

use rantree::Tree;
use rantree::measure::{Accuracy, NullModel};

/// Each column with its width as text. Rows are streamed, so they cannot be measured first.
pub const COLUMNS: [(&str, usize); 9] = [
    ("n", 9),
    ("height", 9),
    ("leaves", 9),
    ("unary", 9),
    ("binary", 9),
    ("path_length", 13),
    ("strahler", 8),
    ("colless", 13),
    ("sackin", 13),
];

/// Something for each column.
pub type Row<T> = [T; COLUMNS.len()];

pub fn values(tree: &Tree) -> Row<u64> {
    let m = tree.measure();
    [m.n, m.height, m.leaves, m.unary, m.binary, m.path_length, m.strahler, m.colless, m.sackin]
}

/// Each column's mean in trees of `n` nodes, if it is known, and how well.
pub fn expectations(model: NullModel, n: u64) -> Row<Option<(f64, Accuracy)>> {
    let (means, exact) = (model.expected(n), |mean| Some((mean, Accuracy::Exact)));
    [
        exact(n as f64),
        Some(model.mean_height(n)),
        exact(means.leaves),
        exact(means.unary),
        exact(means.binary),
        exact(means.path_length),
        model.mean_strahler(n).and_then(exact),
        exact(model.mean_colless(n)),
        exact(means.sackin),
    ]
}
