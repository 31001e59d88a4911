//! Writing trees.

mod buffer;
mod error;
mod lists;
mod terms;

use std::io::Write;

use rantree_core::{Source, Tree};

use crate::codes::BitCode;
use crate::draw::{self, MAX_DRAWN_NODES};
use crate::edges::edges;
use crate::format::Format;
use crate::labels::Labels;
use buffer::Buffer;
pub use error::{MAX_HEAP_HEIGHT, WriteError};
use lists::{list, word};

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
    /// and show no end.
    pub fn separator(self) -> &'static str {
        if matches!(self, Self::Edges | Self::Text) { "\n" } else { "" }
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

    /// The output is not generic, so that the writers are compiled once, in this crate.
    fn write_with(
        self,
        tree: &Tree,
        labels: Option<&[u32]>,
        mut out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        self.check_size(tree.len())?;
        let spelt = |bits: Vec<bool>, symbols: &[u8; 2]| {
            bits.into_iter().map(|bit| symbols[usize::from(bit)]).collect()
        };
        match self {
            Self::Parens => word(spelt(tree.to_parens(), b")("), &mut out),
            Self::Bits(code) => word(spelt(code.encode(tree), b"01"), &mut out),
            Self::Letters => {
                let letter = |&[left, right]: &[bool; 2]| {
                    b"abdc"[2 * usize::from(left) + usize::from(right)]
                };
                word(
                    BitCode::Pairs.encode(tree).as_chunks().0.iter().map(letter).collect(),
                    &mut out,
                )
            }
            Self::Numbers(code) => match &code.encode(tree)[..] {
                [] => out.write_all(b"-\n"),
                numbers => Buffer::with(out, |out| {
                    list(numbers.iter().copied().map(Some), ["", " ", "\n"], out)
                }),
            },
            Self::LevelOrder => Buffer::with(out, |out| lists::level_order(tree, labels, out)),
            Self::Heap => {
                let places = lists::heap_places(tree).ok_or(WriteError::TooHigh)?;
                Buffer::with(out, |out| lists::heap(&places, labels, out))
            }
            Self::Newick => Buffer::with(out, |out| terms::newick(tree, labels, out)),
            Self::Nexus => return Err(WriteError::ReadOnly(self)),
            Self::Sage => Buffer::with(out, |out| terms::sage(tree, out)),
            Self::Nested => Buffer::with(out, |out| terms::nested(tree, labels, out)),
            Self::Json => Buffer::with(out, |out| {
                list(
                    tree.preorder().map(|node| tree.left(node)),
                    [r#"{"left":["#, ",", "],"],
                    out,
                )?;
                list(
                    tree.preorder().map(|node| tree.right(node)),
                    [r#""right":["#, ",", "]}\n"],
                    out,
                )
            }),
            Self::Edges if tree.is_empty() => out.write_all(b"-\n"),
            Self::Edges => Buffer::with(out, |out| {
                edges(tree).try_for_each(|(parent, child, side)| {
                    let end = if side == 'L' { " L\n" } else { " R\n" };
                    list([Some(parent), Some(child)].into_iter(), ["", " ", end], out)
                })
            }),
            Self::Dot => draw::dot(tree, labels, &mut out),
            Self::Svg => draw::svg(tree, labels, &mut out),
            Self::Text => draw::text(tree, labels, &mut out),
        }?;
        Ok(())
    }

    /// A tree as text, without the last line's end.
    pub fn render(self, tree: &Tree) -> Result<String, WriteError> {
        let mut text = Vec::new();
        self.write(tree, &mut text)?;
        text.pop();
        Ok(String::from_utf8(text).expect("every writer writes UTF-8"))
    }
}
