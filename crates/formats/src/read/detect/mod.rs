//! Detecting how a file is to be read.
//!
//! A *candidate* is a format in a container, after some title lines. Each candidate that the first
//! lines suggest is tried on a sample, with the parser that would go on to read the file. Of those
//! that fit, the one with the strongest evidence is chosen. A named format goes through the same
//! steps, since its container is still unknown.

mod candidates;
mod choice;
mod guess;
mod rows;
mod trial;

pub use candidates::{Candidate, first_lines};
use candidates::{candidates, is_title};
pub use choice::Choice;
use choice::{MANY, decide};
use trial::Trial;

use super::container::Container;
use crate::description::Evidence;
use crate::format::Format;
use crate::formats::edges::NO_SIDES;
use crate::parsing::text::{Input, is_nexus_mark, is_quote, skip};
use crate::parsing::{Error, State};

/// A sample has at least this many bytes, unless the input ends.
pub const SAMPLE_BYTES: usize = 1 << 16;
/// It grows up to this many, to hold [`MANY`] trees.
const MAX_SAMPLE_BYTES: usize = 1 << 24;
/// A Newick tree that is still open after this many bytes is not waited for.
const MAX_FIRST_TREE_BYTES: usize = 1 << 28;
/// How often a short input is searched for a first tree that decides the format.
const EARLY_ATTEMPTS: usize = 8;

pub const NO_TALLY: &str =
    "a tally is a table with a column of trees and one of counts, and none was found here";

/// The formats that one tree can make [`Evidence::Sure`], or in `nested` one as long as a sample.
const UNMISTAKABLE: [Format; 6] = [
    Format::Parens,
    Format::Newick,
    Format::Sage,
    Format::Json,
    Format::LevelOrder,
    Format::Nested,
];

/// Looks at an input as it grows, until it knows how to read it.
pub struct Detector {
    may_have_titles: bool,
    attempts: usize,
}

impl Detector {
    pub fn new(may_have_titles: bool) -> Self {
        Self { may_have_titles, attempts: 0 }
    }

    /// How to read `input`, whose content is at `start`; `None` if that takes more of it.
    pub fn look(
        &mut self,
        input: Input,
        start: usize,
        state: &mut State,
    ) -> Result<Option<Choice>, Error> {
        let Input { text, ended } = input;
        let (named, interactive) = (state.options.format, state.options.interactive);
        let has_sample = ended || interactive || text.len() >= SAMPLE_BYTES;
        let has_record = ended || memchr::memchr3(b'\n', b'\r', b';', &text[start..]).is_some();
        if !has_record && text.len() < MAX_FIRST_TREE_BYTES {
            return Ok(None);
        }
        self.attempts += 1;
        let is_tally = state.options.counts.is_some();
        if (has_sample || self.attempts <= EARLY_ATTEMPTS)
            && !is_tally
            && let Some(choice) = decided_by_first_tree(input, start, state)?
        {
            return Ok(Some(choice));
        }
        // Only a list of strings or objects has whole trees before its first line ends.
        if !has_sample || !has_record && !b"[\"'".contains(&text[start]) {
            return Ok(None);
        }

        // Where formats give the same trees or the same error, the earlier one is named.
        let formats: Vec<Format> = named.map_or(Format::inputs().collect(), |format| vec![format]);
        let trials = candidates(input, &formats, self.may_have_titles)
            .into_iter()
            .filter(|candidate| {
                !is_tally || matches!(candidate.container, Container::Column { .. })
            })
            .map(|candidate| Trial::run(candidate, input, is_sample, state))
            .collect::<Result<Vec<_>, _>>()?;
        if !ended && needs_more(&trials, input, interactive) {
            return Ok(None);
        }
        if is_tally && trials.is_empty() {
            return Err(Error::new(start, NO_TALLY));
        }
        if named.is_none() && !trials.iter().any(is_more_than_edges) && guess::may_be_edges(input) {
            return Err(Error::new(start, NO_SIDES));
        }
        let body = first_lines(input)
            .find(|line| !is_prose(&text[line.clone()]))
            .map_or(start, |line| line.start);
        let choice = decide(&trials, input, body, !ended && !interactive, named)?;
        rows::check_titles(input, choice.candidate).map(|()| Some(choice))
    }
}

/// Whether `trial` read trees that are no mere chance in a list of edges.
fn is_more_than_edges(trial: &Trial) -> bool {
    // The `{}` after one of networkx's edges is a term too.
    let is_data = trial.candidate.format == Format::Nested
        && matches!(trial.candidate.container, Container::Column { index: 2.., .. });
    trial.has_trees() && trial.error.is_none() && trial.evidence >= Evidence::Doubtful && !is_data
}

fn is_prose(line: &[u8]) -> bool {
    is_title(line) && line.iter().any(u8::is_ascii_alphabetic)
}

fn is_sample(trees: usize, bytes: usize) -> bool {
    trees >= MANY && bytes >= SAMPLE_BYTES
}

/// The choice for a file that starts with an unmistakable tree, in no container.
fn decided_by_first_tree(
    input: Input,
    start: usize,
    state: &mut State,
) -> Result<Option<Choice>, Error> {
    let (text, named) = (input.text, state.options.format);
    let line = input.line_end(start).map(|end| &text[start..end]);
    if named == Some(Format::Nexus) || line.is_some_and(is_nexus_mark) {
        return Ok(Some(Choice::of(Candidate::bare(named.unwrap_or(Format::Nexus)))));
    } else if is_quote(text[start]) || line.is_some_and(is_title) {
        return Ok(None);
    }
    let sample = Input { text: &text[..text.len().min(SAMPLE_BYTES)], ended: false };
    let is_long =
        || text.len() >= SAMPLE_BYTES && start < SAMPLE_BYTES && sample.record_end(start).is_none();
    for &format in named.as_ref().map_or(&UNMISTAKABLE[..], std::slice::from_ref) {
        let is_worth_trying = match format {
            // What a short term means may show only in the terms after it.
            Format::Nested => is_long(),
            Format::Newick => {
                named.is_some()
                    || text.len() >= MAX_FIRST_TREE_BYTES
                    || memchr::memchr(b';', text).is_some()
            }
            Format::Sage | Format::LevelOrder => {
                named.is_some() || text[start] == b'[' || !is_long()
            }
            _ => true,
        };
        if !is_worth_trying {
            continue;
        }
        let trial = Trial::run(Candidate::bare(format), input, |trees, _| trees == 1, state)?;
        // A list with all its nulls may be `preorder`.
        let is_preorder = format == Format::LevelOrder && state.bits.len() >= 2 * trial.largest;
        let is_decided = match (&trial.error, trial.trees.len()) {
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
                        _ if format == Format::Nested => {
                            trial.largest > 2 && trial.evidence == Evidence::Plain
                        }
                        Some(_) => memchr::memchr2(b'"', b'\'', &text[..trial.end]).is_none(),
                        None => trial.evidence == Evidence::Sure && !is_preorder,
                    }
            }
        };
        if is_decided {
            let first = (trial.trees.len() == 1).then_some((trial.parser, trial.end));
            return Ok(Some(Choice { first, ..Choice::of(trial.candidate) }));
        }
    }
    Ok(None)
}

fn needs_more(trials: &[Trial], input: Input, interactive: bool) -> bool {
    let error_free = || trials.iter().filter(|trial| trial.error.is_none());
    let is_inside_first_tree = error_free().any(|trial| trial.trees.is_empty() && trial.resembles);
    let fitting = error_free().filter(|trial| trial.has_trees());
    match (fitting.map(|trial| trial.trees.len()).max(), interactive) {
        (Some(_), true) => false,
        (None, true) => {
            is_inside_first_tree || first_lines(input).all(|line| is_title(&input.text[line]))
        }
        (Some(count), false) => {
            is_inside_first_tree || count < MANY && input.text.len() < MAX_SAMPLE_BYTES
        }
        // A candidate that only ever skips text, as Newick does lists, is not waited for.
        (None, false) => {
            is_inside_first_tree
                || error_free()
                    .any(|trial| trial.trees.is_empty() && trial.end < MAX_SAMPLE_BYTES / 16)
        }
    }
}
