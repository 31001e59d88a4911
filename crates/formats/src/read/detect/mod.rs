//! Telling how a file is to be read.
//!
//! A *reading* is a format in a wrapper, after some lines of titles. Each reading that the first
//! lines suggest is tried on a sample, by the very parser that would go on to read the file. Those
//! that fit are then weighed by how much their trees look like their format. A named format is
//! treated alike, since its wrapper is still to be found.

mod evidence;
mod readings;
mod trial;
mod verdict;

use evidence::Evidence;
pub use readings::{Reading, first_lines};
use readings::{is_title, readings};
use trial::Trial;
pub use verdict::Choice;
use verdict::{MANY, decide};

use super::error::Fault;
use super::syntax::workshop::Workshop;
use super::text::{Input, is_nexus_mark, is_quote, skip};
use crate::format::Format;

/// A sample has at least this many bytes, unless the input ends.
const SAMPLE_BYTES: usize = 1 << 16;
/// It grows up to this many, to hold [`MANY`] trees.
const MAX_SAMPLE_BYTES: usize = 1 << 24;
/// A Newick tree that is still open after this many bytes is not waited for.
const MAX_FIRST_TREE_BYTES: usize = 1 << 28;
/// How often a short input is searched for a first tree that settles the matter.
const EARLY_LOOKS: usize = 8;

/// The formats that one tree can make [`Evidence::Sure`].
const UNMISTAKABLE: [Format; 5] =
    [Format::Parens, Format::Newick, Format::Sage, Format::Json, Format::LevelOrder];

/// Looks at an input as it grows, until it can tell how to read it.
pub struct Detector {
    may_have_titles: bool,
    looks: usize,
}

impl Detector {
    pub fn new(may_have_titles: bool) -> Self {
        Self { may_have_titles, looks: 0 }
    }

    /// How to read `input`, whose content is at `start`; `None` if that takes more of it.
    pub fn look(
        &mut self,
        input: Input,
        start: usize,
        shop: &mut Workshop,
    ) -> Result<Option<Choice>, Fault> {
        let Input { text, ended } = input;
        let (named, interactive) = (shop.options.format, shop.options.interactive);
        let has_sample = ended || interactive || text.len() >= SAMPLE_BYTES;
        let has_record = ended || memchr::memchr3(b'\n', b'\r', b';', &text[start..]).is_some();
        if !has_record && text.len() < MAX_FIRST_TREE_BYTES {
            return Ok(None);
        }
        self.looks += 1;
        if (has_sample || self.looks <= EARLY_LOOKS)
            && let Some(choice) = settled_by_first_tree(input, start, shop)?
        {
            return Ok(Some(choice));
        }
        if !has_sample {
            return Ok(None);
        }

        // Where formats give the same trees or the same fault, the earlier one is named.
        let formats: Vec<Format> = named.map_or(Format::inputs().collect(), |format| vec![format]);
        let trials = readings(input, &formats, self.may_have_titles)
            .into_iter()
            .map(|reading| Trial::run(reading, input, is_sample, shop))
            .collect::<Result<Vec<_>, _>>()?;
        if !ended && needs_more(&trials, input, interactive) {
            return Ok(None);
        }
        decide(&trials, text, start, !ended && !interactive, named).map(Some)
    }
}

fn is_sample(trees: usize, bytes: usize) -> bool {
    trees >= MANY && bytes >= SAMPLE_BYTES
}

/// The choice for a file that starts with a bare tree beyond doubt.
fn settled_by_first_tree(
    input: Input,
    start: usize,
    shop: &mut Workshop,
) -> Result<Option<Choice>, Fault> {
    let (text, named) = (input.text, shop.options.format);
    let line = input.line_end(start).map(|end| &text[start..end]);
    if named == Some(Format::Nexus) || line.is_some_and(is_nexus_mark) {
        return Ok(Some(Choice::of(Reading::bare(named.unwrap_or(Format::Nexus)))));
    } else if is_quote(text[start]) || line.is_some_and(is_title) {
        return Ok(None);
    }
    for &format in named.as_ref().map_or(&UNMISTAKABLE[..], std::slice::from_ref) {
        let trial = Trial::run(Reading::bare(format), input, |trees, _| trees == 1, shop)?;
        let is_settled = match (&trial.fault, trial.trees.len()) {
            (Some(_), _) => false,
            (None, 0) => {
                format == Format::Newick && trial.resembles && text.len() >= MAX_FIRST_TREE_BYTES
            }
            // Anything but another tree after it may make this a table's row.
            (None, _) => {
                let next = text.get(skip(text, trial.end, |byte| b" \t".contains(&byte)));
                next.map_or(input.ended, |next| b"\n\r([".contains(next))
                    && match named {
                        // A list of strings may be a list of trees.
                        Some(Format::Newick | Format::Json) => true,
                        Some(_) => memchr::memchr2(b'"', b'\'', &text[start..trial.end]).is_none(),
                        None => trial.evidence == Evidence::Sure,
                    }
            }
        };
        if is_settled {
            let first = (trial.trees.len() == 1).then_some((trial.parser, trial.end));
            return Ok(Some(Choice { first, ..Choice::of(trial.reading) }));
        }
    }
    Ok(None)
}

fn needs_more(trials: &[Trial], input: Input, interactive: bool) -> bool {
    let unrefuted = || trials.iter().filter(|trial| trial.fault.is_none());
    let is_inside_first_tree = unrefuted().any(|trial| trial.trees.is_empty() && trial.resembles);
    let fitting = unrefuted().filter(|trial| trial.has_trees());
    match (fitting.map(|trial| trial.trees.len()).max(), interactive) {
        (Some(_), true) => false,
        (None, true) => {
            is_inside_first_tree || first_lines(input).all(|line| is_title(&input.text[line]))
        }
        (Some(count), false) => {
            is_inside_first_tree || count < MANY && input.text.len() < MAX_SAMPLE_BYTES
        }
        // A reading that only ever passes text, as Newick does lists, is not waited for.
        (None, false) => {
            is_inside_first_tree
                || unrefuted()
                    .any(|trial| trial.trees.is_empty() && trial.end < MAX_SAMPLE_BYTES / 16)
        }
    }
}
