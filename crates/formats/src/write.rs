//! Writing trees.

use std::io::{self, Write};

use rantree_core::traverse::Step;
use rantree_core::{NodeId, Tree};

use crate::codes::BitCode;
use crate::{Format, MAX_DRAWN_NODES, draw};

/// Why a tree was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The tree is too large to draw.
    #[error(
        "{format} draws trees of at most {MAX_DRAWN_NODES} nodes, not {n}; dot and edges have no limit"
    )]
    TooLarge {
        /// The kind of drawing.
        format: Format,
        /// The tree's size.
        n: usize,
    },
    /// The output failed.
    #[error("cannot write the tree")]
    Io(#[from] io::Error),
}

impl Format {
    /// Refuses a size that this format cannot write.
    pub fn check_size(self, n: usize) -> Result<(), WriteError> {
        match self {
            Self::Svg | Self::Text if n > MAX_DRAWN_NODES => {
                Err(WriteError::TooLarge { format: self, n })
            }
            _ => Ok(()),
        }
    }

    /// What goes between two trees: an empty line for those formats whose trees take several lines
    /// and show no end.
    pub fn separator(self) -> &'static str {
        if matches!(self, Self::Edges | Self::Text) { "\n" } else { "" }
    }

    /// Writes a tree and ends its line. `out` gets many small writes, so it should be buffered.
    pub fn write(self, tree: &Tree, out: &mut impl Write) -> Result<(), WriteError> {
        self.check_size(tree.len())?;
        match self {
            Self::Parens => line_of_symbols(
                tree.to_parens().into_iter().map(|opens| b")("[usize::from(opens)]),
                out,
            ),
            Self::Bits(code) => {
                line_of_symbols(code.encode(tree).into_iter().map(|bit| b'0' + u8::from(bit)), out)
            }
            Self::Letters => {
                let letter = |&[left, right]: &[bool; 2]| {
                    b"abdc"[2 * usize::from(left) + usize::from(right)]
                };
                line_of_symbols(BitCode::Pairs.encode(tree).as_chunks().0.iter().map(letter), out)
            }
            Self::Numbers(code) => match &code.encode(tree)[..] {
                [] => out.write_all(b"-\n"),
                numbers => list(numbers.iter().copied().map(Some), ["", " ", "\n"], out),
            },
            Self::LevelOrder => level_order(tree, out),
            Self::Newick => {
                let mut tips = 1..;
                nested(tree, ["(", ",", ")", ";\n"], out, |out| {
                    list(tips.by_ref().take(1).map(Some), ["t", "", ""], out)
                })
            }
            Self::Sage => nested(tree, ["[", ", ", "]", "\n"], out, |out| out.write_all(b".")),
            Self::Json => {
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
            }
            Self::Edges if tree.is_empty() => out.write_all(b"-\n"),
            Self::Edges => edges(tree)
                .try_for_each(|(parent, child, side)| writeln!(out, "{parent} {child} {side}")),
            Self::Dot => draw::dot(tree, out),
            Self::Svg => draw::svg(tree, out),
            Self::Text => draw::text(tree, out),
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

/// Readers skip blank lines, so an empty code is written `-`.
fn line_of_symbols(symbols: impl Iterator<Item = u8>, out: &mut impl Write) -> io::Result<()> {
    let line: Vec<u8> = symbols.collect();
    out.write_all(if line.is_empty() { b"-" } else { &line })?;
    out.write_all(b"\n")
}

fn list(
    items: impl Iterator<Item = Option<u32>>,
    [open, comma, close]: [&str; 3],
    out: &mut impl Write,
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    out.write_all(open.as_bytes())?;
    for (at, item) in items.enumerate() {
        if at > 0 {
            out.write_all(comma.as_bytes())?;
        }
        out.write_all(item.map_or("null", |number| digits.format(number)).as_bytes())?;
    }
    out.write_all(close.as_bytes())
}

fn level_order(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    let bits = BitCode::LevelBits.encode(tree);
    let end = bits.iter().rposition(|&bit| bit).map_or(0, |last| last + 1);
    let mut labels = 1..;
    list(
        bits[..end].iter().map(|&bit| if bit { labels.next() } else { None }),
        ["[", ",", "]\n"],
        out,
    )
}

fn nested<W: Write>(
    tree: &Tree,
    [open, comma, close, end]: [&str; 4],
    out: &mut W,
    mut tip: impl FnMut(&mut W) -> io::Result<()>,
) -> io::Result<()> {
    tree.walk().try_for_each(|step| match step {
        Step::Enter(_) => out.write_all(open.as_bytes()),
        Step::Between(_) => out.write_all(comma.as_bytes()),
        Step::Leave(_) => out.write_all(close.as_bytes()),
        Step::Empty => tip(out),
    })?;
    out.write_all(end.as_bytes())
}

/// Parent, child and side, by parent and with the left edge first.
pub(crate) fn edges(tree: &Tree) -> impl Iterator<Item = (NodeId, NodeId, char)> {
    tree.preorder().flat_map(|node| {
        [(tree.left(node), 'L'), (tree.right(node), 'R')]
            .into_iter()
            .filter_map(move |(child, side)| Some((node, child?, side)))
    })
}
