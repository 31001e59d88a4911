//! Detecting how a file is to be read.
//!
//! An unmistakable `first_tree` decides at once. Otherwise each of the `candidates`, a format in a
//! container after some titles, has a `trial` on a sample, with the parser that would go on to read the
//! file. Of those that `fits` finds, the one with the strongest `evidence` is taken, unless one of the
//! `rules` objects. A named format goes through the same steps, since its container is still unknown.

mod candidates;
mod evidence;
mod first_tree;
mod fits;
mod other_trees;
mod resemblance;
mod rules;
mod trial;

use crate::containers::{Container, NO_TALLY, Window, first_lines, is_title};
use crate::error::ReadError;
use crate::format::Format;
use crate::options::ReadOptions;
use crate::parser::{Buffers, Parser, SAMPLE_BYTES};
use crate::text::{Error, Input, Next, is_nexus_mark};
use candidates::candidates;
use first_tree::{MAX_FIRST_TREE_BYTES, first_tree};
use fits::Fits;
use rules::{MANY, RULES, Ruling};
use trial::Trial;

pub use candidates::Candidate;

/// A sample grows up to this many bytes, to hold [`MANY`] trees.
const MAX_SAMPLE_BYTES: usize = 1 << 24;
/// How often a short input is searched for a first tree that decides the format.
const EARLY_ATTEMPTS: usize = 8;

/// The candidate that is chosen.
pub struct Choice {
    pub candidate: Candidate,
    /// The number of trees in the sample if all are empty, which leaves the format open.
    pub valid_for: Option<usize>,
    /// If other trees may be meant: which, and how to choose.
    pub guess: Option<String>,
    /// If the first tree is in the buffers already: its parser, and its end.
    pub first: Option<(Parser, usize)>,
}

impl Choice {
    pub fn of(candidate: Candidate) -> Self {
        Self { candidate, valid_for: None, guess: None, first: None }
    }
}

/// Reads into `window` until it knows how to read the input, unless that has nothing to read.
pub fn detect(
    window: &mut Window,
    may_have_titles: bool,
    buffers: &mut Buffers,
) -> Result<Option<Choice>, ReadError> {
    let is_edges = buffers.state.options.format == Some(Format::Edges);
    let mut attempts = 0;
    loop {
        let input = window.input();
        match input.content(0).map_err(|error| window.error(error))? {
            // In `edges`, empty lines may be trees.
            Next::Nothing(_) if input.ended => {
                return Ok(is_edges.then(|| Choice::of(Candidate::bare(Format::Edges))));
            }
            Next::Nothing(consumed) if consumed < SAMPLE_BYTES || is_edges => {}
            Next::Nothing(consumed) => window.consume(consumed),
            Next::Content(start) => {
                if let Some(choice) = look(window, start, &mut attempts, may_have_titles, buffers)?
                {
                    return Ok(Some(choice));
                }
            }
        }
        window.extend(&mut buffers.state.memory)?;
    }
}

/// How to read the content at `start`; `None` if that takes more of it.
fn look(
    window: &Window,
    start: usize,
    attempts: &mut usize,
    may_have_titles: bool,
    buffers: &mut Buffers,
) -> Result<Option<Choice>, ReadError> {
    let (input @ Input { text, ended }, located) = (window.input(), |error| window.error(error));
    let ReadOptions { format: named, interactive, .. } = buffers.state.options;
    let has_sample = ended || interactive || text.len() >= SAMPLE_BYTES;
    let has_record = ended || memchr::memchr3(b'\n', b'\r', b';', &text[start..]).is_some();
    if !has_record && text.len() < MAX_FIRST_TREE_BYTES {
        return Ok(None);
    }
    *attempts += 1;
    if (has_sample || *attempts <= EARLY_ATTEMPTS) && buffers.state.options.counts.is_none() {
        let line = input.line_end(start).map(|end| &text[start..end]);
        if named == Some(Format::Nexus) || line.is_some_and(is_nexus_mark) {
            return Ok(Some(Choice::of(Candidate::bare(named.unwrap_or(Format::Nexus)))));
        } else if let Some((trial, parser)) = first_tree(input, start, buffers).map_err(located)? {
            // Only Newick is read in pieces. A table of children is waited for.
            let first = (trial.trees.len() == 1).then_some((parser, trial.end));
            let is_ready = first.is_some() || trial.candidate.format == Format::Newick;
            return Ok(is_ready.then_some(Choice { first, ..Choice::of(trial.candidate) }));
        }
    }
    // Only a list of strings or objects has whole trees before its first line ends.
    if !has_sample || !has_record && !b"[\"'".contains(&text[start]) {
        return Ok(None);
    }
    let trials = trials(input, may_have_titles, buffers).map_err(located)?;
    if !ended && needs_more(&trials, input, interactive) {
        Ok(None)
    } else if trials.is_empty() && buffers.state.options.counts.is_some() {
        Err(located(Error::new(start, NO_TALLY)))
    } else {
        decide(&Fits::new(&trials, window, &buffers.state.options)).map(Some)
    }
}

/// Where formats give the same trees or the same error, the earlier one is named. Any `plane` tree is
/// a word of `parens`, so that format is tried only by name.
fn trials(input: Input, may_have_titles: bool, buffers: &mut Buffers) -> Result<Vec<Trial>, Error> {
    let options = &buffers.state.options;
    let is_tried = |&it: &Format| options.format.map_or(it != Format::Plane, |named| it == named);
    let formats = Vec::from_iter(Format::inputs().filter(is_tried));
    let mut all = candidates(input, &formats, may_have_titles);
    all.retain(|it| options.counts.is_none() || matches!(it.container, Container::Column { .. }));
    let is_sample = |trees, bytes| trees >= MANY && bytes >= SAMPLE_BYTES;
    all.into_iter()
        .map(|candidate| Ok(Trial::run(candidate, input, is_sample, buffers)?.0))
        .collect()
}

fn decide(fits: &Fits) -> Result<Choice, ReadError> {
    let (guess, valid_for) = match RULES.iter().find_map(|(_, _, rule)| rule(fits)) {
        Some(Ruling::Refusal(error)) => return Err(error),
        Some(Ruling::Guess(guess)) => (Some(guess), None),
        Some(Ruling::Open) => (None, fits.best.map(|best| best.trees.len())),
        None => (None, None),
    };
    let candidate =
        fits.best.map(|best| best.candidate).or(fits.options.format.map(Candidate::bare));
    Ok(Choice {
        guess,
        valid_for,
        ..Choice::of(candidate.expect("a rule refuses what nothing fits"))
    })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{exact::State, terms::TermReader};

    #[test]
    fn each_rule_decides_its_example_and_has_its_row_in_the_manual() {
        let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/formats.md");
        let manual = std::fs::read_to_string(manual).unwrap();
        let mut rest = manual.as_str();
        for (name, example, _) in RULES {
            let mut window = Window::new(Box::new(example.as_bytes()));
            let (state, terms) = (State::new(ReadOptions::new()), TermReader::default());
            let mut buffers = Buffers { state, terms };
            (0..2).for_each(|_| window.extend(&mut buffers.state.memory).unwrap());
            let trials = trials(window.input(), true, &mut buffers).unwrap();
            let fits = Fits::new(&trials, &window, &buffers.state.options);
            assert_eq!(
                RULES.iter().find(|(_, _, rule)| rule(&fits).is_some()).map(|it| it.0),
                Some(name)
            );
            let row = format!("\n| {name} | `{}` |", example.replace('\n', "⏎"));
            rest = rest.split_once(&row).unwrap_or_else(|| panic!("the manual lacks {row}")).1;
        }
    }
}
