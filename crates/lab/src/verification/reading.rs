//! Signs that a sample from outside was misread, and the other ways to read it.

use anyhow::{Result, bail};
use rantree::formats::{Format, Interpretation, drop_leaves};
use rantree::{Message, Remedy, Tree, message};

/// Features of a sample that suggest a misreading more than a bias.
#[derive(Default)]
pub(super) struct Shapes {
    first: Option<Tree>,
    differ: bool,
    has_unary_node: bool,
}

impl Shapes {
    pub fn add(&mut self, tree: &Tree) {
        self.differ = self.differ || self.first.get_or_insert_with(|| tree.clone()) != tree;
        let is_unary = |node| tree.left(node).is_some() != tree.right(node).is_some();
        self.has_unary_node = self.has_unary_node || (0..tree.len() as u32).any(is_unary);
    }

    /// Whether further trees can change nothing.
    pub fn is_settled(&self) -> bool {
        self.differ && self.has_unary_node
    }

    pub fn remark(&self, trees: u64) -> Option<String> {
        self.first.as_ref()?;
        let feature = match self {
            Self { differ: false, .. } if trees > 1 => "All trees have the same shape",
            Self { has_unary_node: false, .. } => "No tree has a node with one child",
            _ => return None,
        };
        Some(format!(
            "{feature}. Check the format and the meaning of n first: n counts the nodes of a binary \
             tree, which are the inner nodes of a full one with n + 1 leaves."
        ))
    }
}

/// Another way to read trees that all share a feature.
pub(super) struct OtherReading {
    /// That feature, as a clause.
    pub feature: &'static str,
    /// What the text would then mean.
    pub meaning: &'static str,
    pub remedy: Remedy,
    /// Reads a tree the other way, unless it lacks the feature.
    pub convert: fn(&Tree, &mut Tree) -> bool,
    /// Whether the remedy works for an input that was read in this way.
    pub suits: fn(&Interpretation) -> bool,
}

pub(super) static OTHER_READINGS: [OtherReading; 2] = [
    OtherReading {
        feature: "no node has one child",
        meaning: "full trees whose leaves are written as nodes",
        remedy: Remedy::DropLeaves,
        convert: drop_leaves,
        suits: |reading| !reading.drops_leaves,
    },
    OtherReading {
        feature: "every word has one outer pair of brackets",
        meaning: "ordered trees with brackets round the root too",
        remedy: Remedy::Format(Some("plane")),
        convert: drop_outer_pair,
        suits: |reading| reading.format == Some(Format::Parens) && !reading.drops_leaves,
    },
];

/// Makes `inner` the tree whose word of parentheses is that of `tree` without its outer pair. It
/// returns `false` and leaves `inner` alone if no one pair encloses that word.
fn drop_outer_pair(tree: &Tree, inner: &mut Tree) -> bool {
    let has_pair = !tree.is_empty() && tree.right(0).is_none();
    if has_pair {
        inner.unfold(tree.left(0), |node| node.map(|node| (tree.left(node), tree.right(node))));
    }
    has_pair
}

impl OtherReading {
    /// What to say if the trees pass when they are read this way.
    pub fn advice(&self) -> Message {
        let Self { feature, meaning, remedy, .. } = self;
        message![
            format!("{feature}, and read as {meaning} they pass. If they are such trees, pass "),
            remedy.clone()
        ]
    }
}

/// How the inputs of a sample were read.
#[derive(Default)]
pub(super) struct Readings(pub Vec<Interpretation>);

impl Readings {
    /// Refuses a tally that was read without its counts.
    pub fn ensure_no_tally(&self, name: &str) -> Result<()> {
        let Some(column) = self.0.iter().find_map(|it| it.count_column.clone()) else {
            return Ok(());
        };
        bail!(message![
            name,
            " looks like a tally: its trees are all different, and one column has counts; pass ",
            Remedy::Counts(Some(column)),
            ", or remove that column if it means something else"
        ])
    }

    /// Adds to the refusal of a sample that is too small, if the input may have been a tally.
    pub fn explain_too_few(&self, error: anyhow::Error) -> anyhow::Error {
        let Some(column) = self.0.iter().find_map(|it| it.possible_count_column.clone()) else {
            return error;
        };
        let remedy = Remedy::Counts(Some(column));
        message![Message::of_error(&*error), ". It may be a tally; if so, pass ", remedy].into()
    }

    /// Refuses to let a failure rest on a guess.
    pub fn ensure_no_guess(&self) -> Result<()> {
        let Some(guess) = self.0.iter().find_map(|it| it.guess.as_ref()) else { return Ok(()) };
        bail!("the trees fail as they were read, but that reading is a guess: {guess}")
    }

    /// The formats' names, if any input was text.
    pub fn formats(&self) -> Option<String> {
        let mut formats =
            Vec::from_iter(self.0.iter().filter_map(|it| it.format).map(Format::name));
        formats.sort_unstable();
        formats.dedup();
        (!formats.is_empty()).then(|| formats.join(" and "))
    }

    /// A clause with the first term's text and its tree. Terms can be read in so many ways that even
    /// a pass must show this.
    pub fn first_term(&self) -> Option<&str> {
        let mut terms = self.0.iter().filter(|it| it.format == Some(Format::Nested));
        terms.find_map(|it| it.first_tree.as_deref())
    }

    /// The same for any other detected format, which only a failure shows.
    pub fn first_tree(&self) -> Option<&str> {
        let first = self.0.iter().find_map(|it| it.first_tree.as_deref());
        first.filter(|_| self.first_term().is_none())
    }
}
