//! Trying one reading on the input at hand.

use rantree_core::Tree;

use super::evidence::{Evidence, resembles, weigh};
use super::readings::Reading;
use crate::format::Format;
use crate::read::error::Fault;
use crate::read::parser::{Parser, Progress};
use crate::read::syntax::levels::is_null;
use crate::read::syntax::workshop::Workshop;
use crate::read::text::{Input, is_opener};
use crate::read::wrapper::Wrapper;

/// What came of a reading.
pub struct Trial {
    pub reading: Reading,
    /// As it stands after the trial.
    pub parser: Parser,
    /// A hash of each tree.
    pub trees: Vec<u64>,
    /// The most that one of them says for the format.
    pub evidence: Evidence,
    /// The most that `evidence` may be, after a tree that casts doubt.
    ceiling: Evidence,
    /// Whether every tree is a list just as `level-order` is written.
    pub is_as_written: bool,
    /// Whether every tree is a list with no null.
    pub lacks_nulls: bool,
    /// Whether a tree's text is too much like one to be an ordinary cell or string.
    stands_out: bool,
    /// The offset that it read up to.
    pub end: usize,
    pub fault: Option<Fault>,
    /// Whether the text that it stopped in looks like its format.
    pub resembles: bool,
}

impl Trial {
    /// Reads until it has enough trees, by their number and by the offset after them. Only a lack of memory is an error.
    pub fn run(
        reading: Reading,
        input: Input,
        is_enough: fn(usize, usize) -> bool,
        shop: &mut Workshop,
    ) -> Result<Self, Fault> {
        let Reading { format, wrapper, start, .. } = reading;
        let is_list = format == Format::LevelOrder;

        let mut parser = Parser::new(format, wrapper);
        let mut trial = Self {
            reading,
            parser: parser.clone(),
            trees: Vec::new(),
            evidence: Evidence::Nothing,
            ceiling: Evidence::Sure,
            is_as_written: is_list,
            lacks_nulls: is_list,
            stands_out: matches!(wrapper, Wrapper::Bare | Wrapper::Log),
            end: start,
            fault: None,
            resembles: false,
        };
        while !is_enough(trial.trees.len(), trial.end) {
            let progress = parser.next(input, trial.end, shop);
            let text = parser.text(input);
            match progress {
                Ok(Progress::Tree(end)) => {
                    let evidence = match shop.options.format {
                        Some(_) => Evidence::Plain,
                        None => weigh(format, text, shop),
                    };
                    if evidence == Evidence::Against {
                        trial.fault = Some(Fault::unexpected(input.text, parser.span.start, "["));
                        break;
                    }
                    trial.count(text, evidence, shop);
                    trial.end = end;
                    continue;
                }
                Ok(Progress::Waiting(passed)) => trial.end = passed,
                Err(fault) if fault.is_memory() => return Err(fault),
                Err(fault) => trial.fault = Some(fault),
            }
            // Newick that has gone wrong, with none of its own marks, is more likely `nested`.
            let is_unmarked = format == Format::Newick
                && trial.fault.is_some()
                && memchr::memchr2(b';', b':', text).is_none();
            let stands_out = trial.stands_out || text.first().copied().is_some_and(is_opener);
            trial.resembles = stands_out && resembles(format, text) && !is_unmarked;
            break;
        }
        Ok(Self { parser, ..trial })
    }

    fn count(&mut self, text: &[u8], evidence: Evidence, shop: &Workshop) {
        let (n, Reading { format, wrapper, titles, .. }) = (shop.tree.len(), self.reading);
        self.trees.push(hash(&shop.tree));
        self.is_as_written = self.is_as_written && evidence < Evidence::Sure && is_as_written(text);
        self.lacks_nulls = self.lacks_nulls
            && evidence < Evidence::Sure
            && shop.options.nulls.is_empty()
            && !text
                .split(|byte| b"[]{} ,;\"'".contains(byte))
                .any(|word| is_null(word) || word == b"N");
        let has_brackets = match format {
            // Any words in round brackets are a list, and prose has those.
            Format::LevelOrder | Format::Heap => matches!(text, [b'[' | b'{', ..]),
            _ => text.iter().copied().any(is_opener),
        };
        self.stands_out |= n > 0 && has_brackets
            || match (wrapper, format) {
                // Bits are often grouped by spaces.
                (Wrapper::Column { separator: b' ', .. }, _) => false,
                (_, Format::Newick | Format::Json) if text != b"-" => true,
                (Wrapper::Column { .. }, _)
                | (_, Format::LevelOrder | Format::Heap | Format::Nested) => n > 1,
                _ => text.len() > 1 || !format.is_shared_code(),
            };
        // Bare numbers may as well be a code with a gap, or the rows of a table.
        if format == Format::LevelOrder
            && n > 0
            && shop.options.format.is_none()
            && (evidence == Evidence::Nothing
                || !has_brackets && titles > 0 && evidence < Evidence::Sure)
        {
            self.ceiling = Evidence::Shared;
        }
        self.evidence = self.evidence.max(evidence).min(self.ceiling);
    }

    /// Whether it read trees that speak for it, with or without a fault after them.
    pub fn has_trees(&self) -> bool {
        self.stands_out && self.evidence > Evidence::Nothing
    }

    /// Whether the two gave the same trees, as far as both got.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.trees.iter().zip(&other.trees).all(|(ours, theirs)| ours == theirs)
    }
}

/// The standard hash would take longer than reading the tree.
fn hash(tree: &Tree) -> u64 {
    tree.nodes().iter().fold(1, |hash: u64, node| {
        let links = u64::from(node.left) << 32 | u64::from(node.right);
        (hash.rotate_left(23) ^ links).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}

/// Whether `text` has the values 1, 2, … and nulls, with no spaces.
fn is_as_written(text: &[u8]) -> bool {
    let [b'[', inside @ .., b']'] = text else { return false };
    let values = inside.split(|&byte| byte == b',').filter(|&item| item != b"null");
    let mut digits = itoa::Buffer::new();
    inside.is_empty()
        || values.zip(1_u64..).all(|(item, value)| item == digits.format(value).as_bytes())
}
