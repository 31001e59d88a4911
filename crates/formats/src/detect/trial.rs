//! Trying one candidate on the buffered input.

use rantree_core::Tree;

use super::candidates::Candidate;
use super::evidence::{Evidence, evidence};
use super::resemblance::resembles;
use crate::containers::Container;
use crate::exact::{Progress, State};
use crate::format::Format;
use crate::options::ReadOptions;
use crate::parser::{Buffers, Parser};
use crate::text::{Error, Input, List, fingerprint, is_number, is_opening};

/// The result of trying a candidate.
pub struct Trial {
    pub candidate: Candidate,
    /// A hash of each tree, and one of its text.
    pub trees: Vec<(u64, u32)>,
    /// The strongest evidence among them.
    pub evidence: Evidence,
    /// The most that `evidence` may be, after a tree that casts doubt.
    ceiling: Evidence,
    /// Whether every tree is a list just as `level-order` is written.
    pub is_as_written: bool,
    /// Whether every tree is a list with no null.
    pub lacks_nulls: bool,
    /// Whether such a list starts with more than numbers, as a term may.
    pub has_words: bool,
    /// The size of the largest tree.
    pub largest: usize,
    /// Whether a tree's text is too much like one to be an ordinary cell or string.
    is_distinctive: bool,
    /// The offset that it read up to.
    pub end: usize,
    pub error: Option<Error>,
    /// Whether the text that it stopped in looks like its format.
    pub resembles: bool,
}

impl Trial {
    fn new(candidate: Candidate) -> Self {
        let Candidate { format, container, start, .. } = candidate;
        let is_list = format == Format::LevelOrder;
        Self {
            candidate,
            trees: Vec::new(),
            evidence: Evidence::Nothing,
            ceiling: Evidence::Sure,
            is_as_written: is_list,
            lacks_nulls: is_list,
            has_words: false,
            largest: 0,
            is_distinctive: matches!(container, Container::Bare | Container::Log),
            end: start,
            error: None,
            resembles: false,
        }
    }

    /// Reads until `is_enough` holds for the number of trees and the offset after them. Returns the
    /// parser as it then stands. Fails only if memory runs out.
    pub fn run(
        candidate: Candidate,
        input: Input,
        is_enough: fn(usize, usize) -> bool,
        buffers: &mut Buffers,
    ) -> Result<(Self, Parser), Error> {
        let (mut trial, format) = (Self::new(candidate), candidate.format);
        let ReadOptions { format: named, expected_trees, .. } = buffers.state.options;
        let expected = expected_trees.map(|trees| trees.max(1));
        let mut parser = candidate.parser(input, &mut buffers.state);
        while !is_enough(trial.trees.len(), trial.end) && expected != Some(trial.trees.len() as u64)
        {
            let progress = parser.next(input, trial.end, buffers);
            let text = parser.text(input);
            match progress {
                Ok(Progress::Tree(end)) => {
                    let weight =
                        named.map_or_else(|| evidence(format, text, buffers), |_| Evidence::Plain);
                    if weight == Evidence::Against {
                        trial.error =
                            Some(Error::unexpected(input.text, parser.stream.span.start, "["));
                        break;
                    }
                    trial.count(text, weight, &buffers.state);
                    trial.end = end;
                    continue;
                }
                Ok(Progress::Waiting(consumed)) => trial.end = consumed,
                Err(error) if error.is_memory() => return Err(error),
                Err(error) => trial.error = Some(error),
            }
            // Newick that has gone wrong, with none of its own marks, is more likely `nested`.
            let is_unmarked = format == Format::Newick
                && trial.error.is_some()
                && memchr::memchr2(b';', b':', text).is_none();
            let is_distinctive =
                trial.is_distinctive || text.first().copied().is_some_and(is_opening);
            trial.resembles = is_distinctive && resembles(format, text) && !is_unmarked;
            break;
        }
        Ok((trial, parser))
    }

    fn count(&mut self, text: &[u8], evidence: Evidence, state: &State) {
        let (n, Candidate { format, container, titles, .. }) = (state.tree.len(), self.candidate);
        self.trees.push((hash(&state.tree), fingerprint(text)));
        self.is_as_written = self.is_as_written && evidence < Evidence::Sure && is_as_written(text);
        self.lacks_nulls = self.lacks_nulls && (n == 0 || !state.bits.contains(&false));
        self.has_words |= self.lacks_nulls && has_words(text);
        self.largest = self.largest.max(n);
        let has_brackets = match format {
            // Any words in round brackets are a list, and prose has those.
            Format::LevelOrder | Format::Heap | Format::Preorder => {
                matches!(text, [b'[' | b'{', ..])
            }
            Format::Nested if matches!(container, Container::Column { separator: b' ', .. }) => {
                n > 1 || text.first() != Some(&b'(') || text.contains(&b',')
            }
            _ => text.iter().copied().any(is_opening),
        };
        self.is_distinctive |= n > 0 && has_brackets
            || match (container, format) {
                // Bits are often grouped by spaces.
                (Container::Column { separator: b' ', .. }, _) => false,
                (_, Format::Newick | Format::Json) if text != b"-" => true,
                (Container::Column { .. }, _)
                | (_, Format::LevelOrder | Format::Heap | Format::Preorder | Format::Nested) => {
                    n > 1
                }
                _ => text.len() > 1 || !format.is_shared_code(),
            };
        // Bare numbers may as well be a code with a gap, or the rows of a table.
        if format == Format::LevelOrder
            && n > 0
            && state.options.format.is_none()
            && (evidence == Evidence::Nothing
                || !has_brackets && titles > 0 && evidence < Evidence::Sure)
        {
            self.ceiling = Evidence::Shared;
        }
        self.evidence = self.evidence.max(evidence).min(self.ceiling);
    }

    /// Whether it read trees that are evidence for it, with or without an error after them.
    pub fn has_trees(&self) -> bool {
        self.is_distinctive && self.evidence > Evidence::Nothing
    }

    /// The trees whose text is not that of the first.
    pub fn others(&self) -> impl Iterator<Item = u64> {
        self.trees.iter().filter(|(_, text)| *text != self.trees[0].1).map(|&(tree, _)| tree)
    }

    pub fn is(&self, format: Format, container: Container) -> bool {
        (self.candidate.format, self.candidate.container) == (format, container)
    }

    /// How strongly it suggests its format. A list just as we write it is no code.
    pub fn weight(&self) -> Evidence {
        if self.is_as_written && self.evidence > Evidence::Empty {
            Evidence::Plain
        } else {
            self.evidence
        }
    }

    /// Whether the two gave the same trees, as far as both got.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.trees.iter().zip(&other.trees).all(|(ours, theirs)| ours.0 == theirs.0)
    }
}

/// The standard hash would take longer than reading the tree.
fn hash(tree: &Tree) -> u64 {
    tree.nodes().iter().fold(1, |hash: u64, node| {
        let links = u64::from(node.left) << 32 | u64::from(node.right);
        (hash.rotate_left(23) ^ links).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}

fn has_words(list: &[u8]) -> bool {
    let items = List::first_items::<3>(list).map(|(items, count)| items.into_iter().take(count));
    items.is_some_and(|mut items| items.any(|item| !is_number(item.text)))
}

/// Whether `text` has the values 1, 2, … and nulls, with no spaces.
fn is_as_written(text: &[u8]) -> bool {
    let [b'[', inside @ .., b']'] = text else { return false };
    let values = inside.split(|&byte| byte == b',').filter(|&item| item != b"null");
    let mut digits = itoa::Buffer::new();
    inside.is_empty()
        || values.zip(1_u64..).all(|(item, value)| item == digits.format(value).as_bytes())
}
