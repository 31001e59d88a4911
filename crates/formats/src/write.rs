//! Writing trees.

use std::io::Write;

use rantree_core::{MAX_NODES, Node, Source, Tree};

use crate::exact::{Scale, newick};
use crate::format::Format;
use crate::keys::Keys;
use crate::labels::{Labels, digits, widest};
use crate::leaves::with_leaves;
use crate::printing::{MAX_DRAWN_NODES, MAX_HEAP_HEIGHT, WriteError};
use crate::rooted::RootedTree;

/// About the most bytes that writing one random tree takes, besides the tree itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// The writer's own, for as long as it runs.
    pub scratch: u64,
    /// The text, for a caller that keeps it in memory.
    pub text: u64,
}

/// What is added to a tree as it is written. By default, nothing.
///
/// # Example
/// ```
/// use rantree_formats::{Format, Keys, Labels, WriteOptions};
///
/// let mut options = WriteOptions::default();
/// (options.labels, options.keys) = (Some(Labels::Inorder), Some(Keys::new(-1..=1)?));
/// options.add_leaves = true;
/// let (mut text, mut source) = (Vec::new(), rantree_core::Pcg::new(1));
/// Format::LevelOrder.write_with_options(&"()".parse()?, options, &mut source, &mut text)?;
/// assert_eq!(text, b"[0,-1,1]\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Numbers on the nodes, or on the tips in Newick.
    pub labels: Option<Labels>,
    /// Different random numbers of this range take the place of the labels, in their order.
    pub keys: Option<Keys>,
    /// Each empty subtree becomes a leaf, which gives a full tree of 2n + 1 nodes.
    pub add_leaves: bool,
}

impl WriteOptions {
    fn labelled(labels: Option<Labels>) -> Self {
        Self { labels, ..Self::default() }
    }

    /// How many nodes are written for a tree of `n`.
    fn nodes(self, n: usize) -> usize {
        if self.add_leaves { n.saturating_mul(2).saturating_add(1) } else { n }
    }
}

impl Format {
    /// Refuses a size that this format cannot write. `heap` may still refuse a tree for its height.
    pub fn check_size(self, n: usize) -> Result<(), WriteError> {
        match self {
            Self::Svg | Self::Text if n > MAX_DRAWN_NODES => {
                Err(WriteError::TooLarge { format: self, n })
            }
            Self::Heap if n >= 1 << MAX_HEAP_HEIGHT => Err(WriteError::TooHigh),
            _ => Ok(()),
        }
    }

    /// Refuses a format that has no place for labels.
    pub fn check_labels(self) -> Result<(), WriteError> {
        if self.has_labels() { Ok(()) } else { Err(WriteError::NoLabels(self)) }
    }

    /// Refuses options that this format cannot write, or not for a tree of `n` nodes.
    pub fn check_options(self, n: usize, options: WriteOptions) -> Result<(), WriteError> {
        let nodes = options.nodes(n);
        self.check_size(nodes)?;
        options.labels.map(|_| self.check_labels()).transpose()?;
        let needed = self.label_count(nodes);
        match options.keys {
            _ if options.add_leaves && nodes > MAX_NODES => Err(WriteError::TooManyLeaves(nodes)),
            Some(_) if options.labels.is_none() => Err(WriteError::KeysWithoutLabels),
            Some(_) if matches!(self, Self::Children | Self::Parents) => {
                Err(WriteError::NoKeys(self))
            }
            Some(keys) if keys.count() < needed as u64 => {
                Err(WriteError::TooFewKeys { needed, keys: keys.count() })
            }
            _ => Ok(()),
        }
    }

    fn label_count(self, n: usize) -> usize {
        n.saturating_add(usize::from(self == Self::Newick))
    }

    /// What goes between two trees: an empty line for those formats whose trees take several lines
    /// and have no closing mark.
    pub fn separator(self) -> &'static str {
        self.description().separator
    }

    /// Writes a tree and ends its line. `out` gets many small writes, so it should be buffered.
    pub fn write(self, tree: &Tree, out: &mut impl Write) -> Result<(), WriteError> {
        self.write_with(tree, None, out)
    }

    /// Writes a tree with `labels` on its nodes, or on its tips in Newick. Only
    /// [`Labels::Shuffled`] draws from `source`.
    ///
    /// # Example
    /// ```
    /// use rantree_core::Pcg;
    /// use rantree_formats::{Format, Labels};
    ///
    /// let mut text = Vec::new();
    /// Format::LevelOrder.write_labelled(&"(())()".parse()?, Labels::Inorder, &mut Pcg::new(1), &mut text)?;
    /// assert_eq!(text, b"[2,1,3]\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_labelled(
        self,
        tree: &Tree,
        labels: Labels,
        source: &mut impl Source,
        out: &mut impl Write,
    ) -> Result<(), WriteError> {
        self.write_with_options(tree, WriteOptions::labelled(Some(labels)), source, out)
    }

    /// Writes a tree with `options`. Only keys and shuffled labels draw from `source`. Shuffled labels
    /// also shuffle the lines of an edge list, and the two ends in each.
    pub fn write_with_options(
        self,
        tree: &Tree,
        options: WriteOptions,
        source: &mut impl Source,
        out: &mut impl Write,
    ) -> Result<(), WriteError> {
        self.check_options(tree.len(), options)?;
        let full = options.add_leaves.then(|| with_leaves(tree));
        let tree = full.as_ref().unwrap_or(tree);
        let Some(order) = options.labels else { return self.write_with(tree, None, out) };
        let places = match self {
            Self::Newick => order.of_row(self.label_count(tree.len()), source),
            _ => order.of_nodes(tree, source),
        };
        let keys = options.keys.map(|keys| keys.draw(places.len(), source));
        let label =
            |place: u32| keys.as_ref().map_or(place.into(), |keys| keys[place as usize - 1]);
        let labels = Vec::from_iter(places.into_iter().map(label));
        if (self, order) == (Self::EdgeList, Labels::Shuffled) {
            RootedTree::from_binary(tree, Some(&labels)).write_shuffled_edge_list(source, out)
        } else {
            self.write_with(tree, Some(&labels), out)
        }
    }

    /// Writes a tree in Newick with these `names` on its n + 1 tips, from left to right. They are
    /// quoted where they need it.
    ///
    /// # Example
    /// ```
    /// let mut text = Vec::new();
    /// rantree_formats::Format::Newick.write_with_names(&"(())".parse()?, &["a", "b c", "d"], &mut text)?;
    /// assert_eq!(text, b"((a,'b c'),d);\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_with_names(
        self,
        tree: &Tree,
        names: &[impl AsRef<str>],
        out: &mut impl Write,
    ) -> Result<(), WriteError> {
        let names = Vec::from_iter(names.iter().map(AsRef::as_ref));
        if self != Self::Newick {
            Err(WriteError::NoNames(self))
        } else if names.len() != tree.len() + 1 {
            Err(WriteError::NameCount { tips: tree.len() + 1, names: names.len() })
        } else if let Some(&name) = names.iter().find(|name| name.contains(char::is_control)) {
            Err(WriteError::BadName(name.to_owned()))
        } else {
            newick::write_named(tree, &names, out)
        }
    }

    /// The output is not generic, so that the writers are compiled once, in this crate.
    fn write_with(
        self,
        tree: &Tree,
        labels: Option<&[i64]>,
        out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        self.check_size(tree.len())?;
        self.description().write.ok_or(WriteError::ReadOnly(self))?(tree, labels, out)
    }

    /// A tree as text, without the last line's end.
    pub fn render(self, tree: &Tree) -> Result<String, WriteError> {
        let mut text = Vec::new();
        self.write(tree, &mut text)?;
        text.pop();
        Ok(String::from_utf8(text).expect("every writer writes UTF-8"))
    }

    /// What writing a tree of `n` nodes takes, with or without labels. The height of a random tree
    /// is assumed, so a long path may take more.
    pub fn footprint(self, n: usize, labelled: bool) -> Footprint {
        self.footprint_with_options(n, WriteOptions::labelled(labelled.then_some(Labels::Inorder)))
    }

    /// [`footprint`](Self::footprint) with any options.
    pub fn footprint_with_options(self, n: usize, options: WriteOptions) -> Footprint {
        let n = options.nodes(n);
        let key = options.keys.map_or(0, |keys| widest(&keys.ends()));
        let (n, number) = (n as u64, digits(n.saturating_add(1)).max(key) as u64);
        // Over three times the mean height.
        let height = n.min(12 * n.isqrt());
        let depth = digits(height as usize) as u64;
        let labels = u64::from(options.labels.is_some());
        let added = 12 * labels
            + 8 * u64::from(key > 0)
            + size_of::<Node>() as u64 * u64::from(options.add_leaves);
        let (scratch, text) =
            (self.description().bytes_per_node)(Scale { height, number, depth, labels });
        let nulls = if self == Self::Heap { 5 << height.min(MAX_HEAP_HEIGHT.into()) } else { 0 };
        Footprint {
            // The stacks of a walk grow with the height.
            scratch: n.saturating_mul(scratch + added).saturating_add(32 * height),
            text: n.saturating_mul(text).saturating_add(nulls + 600),
        }
    }
}
