//! Writing trees.

use std::io::Write;

use rantree_core::{Source, Tree};

use crate::description::Scale;
use crate::format::Format;
use crate::formats::newick;
use crate::labels::{Labels, digits};
use crate::printing::{MAX_DRAWN_NODES, MAX_HEAP_HEIGHT, WriteError};

/// About the most bytes that writing one random tree takes, besides the tree itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// The writer's own, for as long as it runs.
    pub scratch: u64,
    /// The text, for a caller that keeps it in memory.
    pub text: u64,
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
        self.check_labels()?;
        let labels = match self {
            Self::Newick => labels.of_row(tree.len() + 1, source),
            _ => labels.of_nodes(tree, source),
        };
        self.write_with(tree, Some(&labels), out)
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
        labels: Option<&[u32]>,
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
        let (n, number) = (n as u64, digits(n.saturating_add(1)) as u64);
        // Over three times the mean height.
        let height = n.min(12 * n.isqrt());
        let depth = digits(height as usize) as u64;
        let labels = u64::from(labelled);
        let (scratch, text) =
            (self.description().bytes_per_node)(Scale { height, number, depth, labels });
        let nulls = if self == Self::Heap { 5 << height.min(MAX_HEAP_HEIGHT.into()) } else { 0 };
        Footprint {
            // The stacks of a walk grow with the height.
            scratch: n.saturating_mul(scratch + 4 * labels).saturating_add(32 * height),
            text: n.saturating_mul(text).saturating_add(nulls + 600),
        }
    }
}
