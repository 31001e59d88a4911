//! Choosing among the trials of all candidates.

use std::cmp::Reverse;

use super::candidates::Candidate;
use super::guess::{self, ONE_TERM, also_fits};
use super::trial::Trial;
use crate::description::Evidence;
use crate::format::Format;
use crate::parsing::text::{Input, line_start};
use crate::parsing::{Cause, Error};
use crate::read::container::Container;
use crate::read::parser::Parser;

/// Up to this many lists are read as `level-order` although they all fit another format too.
pub const FEW: usize = 5;

/// This many lists that look like a code are not read as `level-order`, even if no code fits.
pub const MANY: usize = 32;

/// The candidate that is chosen.
pub struct Choice {
    pub candidate: Candidate,
    /// The number of trees in the sample if all are empty, which leaves the format open.
    pub valid_for: Option<usize>,
    /// If other trees may be meant: which, and how to choose.
    pub guess: Option<String>,
    /// If the first tree is in `state.tree` already: its parser, and its end.
    pub first: Option<(Parser, usize)>,
}

impl Choice {
    pub fn of(candidate: Candidate) -> Self {
        Self { candidate, valid_for: None, guess: None, first: None }
    }
}

/// The failed trial whose error should be reported: of those that understood part of the file, the
/// one that reached the latest line.
fn likeliest_failure<'a>(
    trials: impl Iterator<Item = &'a Trial>,
    text: &[u8],
) -> Option<(&'a Trial, &'a Error)> {
    let plausible = trials.filter(|trial| {
        // One row is not enough for a table, nor one number under a title for a code.
        let is_chance = trial.trees.len() == 1
            && match trial.candidate.container {
                Container::Column { has_header: false, .. } => true,
                _ => trial.candidate.titles > 0 && trial.evidence == Evidence::Shared,
            };
        trial.resembles || trial.has_trees() && !is_chance
    });
    let errors = plausible.filter_map(|trial| Some((trial, trial.error.as_ref()?)));
    errors.min_by_key(|(trial, error)| {
        (Reverse(line_start(text, error.offset)), !trial.resembles, trial.candidate.priority())
    })
}

/// Decides by `trials`, which are sorted by priority. The content starts at `start`, and
/// `has_more` if more trees follow that were not tried.
pub fn decide(
    trials: &[Trial],
    input: Input,
    start: usize,
    has_more: bool,
    named: Option<Format>,
) -> Result<Choice, Error> {
    let text = input.text;
    let ambiguous = |fits: &[&Trial]| {
        let fit = |format: &Format| fits.iter().any(|trial| trial.candidate.format == *format);
        Error { offset: start, cause: Cause::Ambiguous(Format::inputs().filter(fit).collect()) }
    };
    let with_trees = trials.iter().filter(|trial| trial.has_trees());
    let mut fits: Vec<&Trial> = with_trees.clone().filter(|trial| trial.error.is_none()).collect();
    if fits.is_empty() {
        // The file has a mistake. Its format is detected from the lines before that.
        let Some((failed, error)) = likeliest_failure(trials.iter(), text) else {
            return named
                .map(|format| Choice::of(Candidate::bare(format)))
                .ok_or_else(|| ambiguous(&[]));
        };
        let line = line_start(text, error.offset);
        fits.extend(
            with_trees.filter(|trial| trial.error.as_ref().is_some_and(|own| own.offset >= line)),
        );
        // Titles or a container would be a further guess, so no trees are returned.
        let has_title = failed.candidate.titles > 0 && failed.resembles;
        if has_title || fits.first().is_none_or(|first| !first.candidate.is_bare()) {
            return Err(error.clone());
        }
    }
    // The objects inside a term are no trees of their own, but two in one JSON array are.
    let is_term = |trial: &Trial, container| {
        (trial.candidate.format, trial.candidate.container) == (Format::Nested, container)
    };
    let mut may_be_one_term = false;
    if let Some(&whole) = fits.iter().find(|trial| is_term(trial, Container::Bare)) {
        let mut marks = text[start..].iter().filter(|byte| !byte.is_ascii_whitespace());
        let is_array =
            whole.trees.len() == 1 && [marks.next(), marks.next()] == [Some(&b'['), Some(&b'{')];
        let is_part = |part: &Trial| {
            let are_trees = is_array && (part.largest > 1 || part.trees.len() == 2);
            part.largest < whole.largest && !are_trees || part.trees.len() < whole.trees.len()
        };
        fits.retain(|trial| !(is_term(trial, Container::Strings) && is_part(trial)));
        may_be_one_term = named.is_none()
            && fits
                .iter()
                .any(|part| is_term(part, Container::Strings) && part.largest < whole.largest);
    }
    // So much is a term that a weak sign of one says nothing of the titles and the container.
    let is_weak = |trial: &Trial| {
        trial.candidate.format == Format::Nested && trial.evidence == Evidence::Shared
    };
    let priority =
        fits.iter().find(|trial| !is_weak(trial)).unwrap_or(&fits[0]).candidate.priority();
    let is_list =
        |trial: &&Trial| trial.candidate.format == Format::LevelOrder && trial.largest > 1;
    let list = fits.iter().copied().find(is_list);
    fits.retain(|trial| trial.candidate.priority() == priority);

    let weight = |trial: &Trial| match trial.is_as_written && trial.evidence > Evidence::Empty {
        true => Evidence::Plain,
        false => trial.evidence,
    };
    let best =
        *fits.iter().min_by_key(|trial| Reverse(weight(trial))).expect("some candidate fits");
    let others: Vec<&Trial> =
        fits.iter().copied().filter(|trial| !trial.agrees_with(best)).collect();
    let mut choice = Choice::of(best.candidate);
    if let Some(equal) = others.iter().find(|other| weight(other) == weight(best))
        && weight(best) >= Evidence::Plain
    {
        return Err(two_columns(best, equal, start).unwrap_or_else(|| ambiguous(&fits)));
    }
    match weight(best) {
        Evidence::Empty if best.candidate.container == Container::Bare && fits.len() > 1 => {
            choice.valid_for = Some(best.trees.len());
        }
        Evidence::Shared => {
            // These formats accept so much that a better candidate's error is more useful.
            let fits_much = |trial: &&Trial| {
                matches!(trial.candidate.format, Format::LevelOrder | Format::Heap | Format::Nested)
            };
            let better = trials.iter().filter(|trial| match trial.trees.len() {
                0 => trial.candidate.format == Format::LevelOrder,
                _ => trial.evidence >= Evidence::Doubtful,
            });
            return Err(match likeliest_failure(better, text) {
                Some((_, error)) if fits.iter().all(fits_much) => error.clone(),
                _ => ambiguous(&fits),
            });
        }
        _ if best.candidate.format == Format::LevelOrder && named.is_none() => {
            let count = best.trees.len();
            let is_ambiguous = match best.evidence {
                _ if best.is_as_written => false,
                Evidence::Sure => false,
                Evidence::Doubtful if count >= MANY => true,
                // Every list of two values is also a nested pair, and every one with all its nulls
                // is also `preorder`.
                _ => {
                    (count > FEW || has_more)
                        && others.iter().any(|other| {
                            !matches!(other.candidate.format, Format::Nested | Format::Preorder)
                        })
                }
            };
            if is_ambiguous {
                return Err(ambiguous(&fits));
            }
            // A code is mentioned even if it gives the same trees: the next lists may not.
            let is_code =
                |other: &Trial| other.candidate.format.is_shared_code() && !best.is_as_written;
            fits.retain(|other| is_code(other) || !other.agrees_with(best));
            choice.guess = guess::of_level_order(best, &fits, text);
        }
        _ if may_be_one_term => choice.guess = Some(ONE_TERM.to_owned()),
        // One node with its data is a flat list too.
        _ if best.candidate.format == Format::Nested && best.largest == 1 => {
            choice.guess = also_fits(best, list.as_slice());
        }
        // `(() ())` is a term of Lisp too.
        _ if best.candidate.format == Format::Parens && best.evidence < Evidence::Sure => {
            let terms =
                others.iter().copied().filter(|other| other.candidate.format == Format::Nested);
            choice.guess = also_fits(best, &Vec::from_iter(terms));
        }
        _ => {}
    }
    choice.guess = guess::of_rows(best, input, named).or(choice.guess);
    Ok(choice)
}

fn two_columns(one: &Trial, other: &Trial, start: usize) -> Option<Error> {
    match (one.candidate.container, other.candidate.container) {
        (Container::Column { index: first, .. }, Container::Column { index: second, .. })
            if first != second =>
        {
            let (first, second) = (first.min(second) + 1, first.max(second) + 1);
            let cause = format!("columns {first} and {second} both hold trees; keep only one");
            Some(Error::new(start, cause))
        }
        _ => None,
    }
}
