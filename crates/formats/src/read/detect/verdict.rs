//! Choosing among the trials of all readings.

use std::cmp::Reverse;

use super::evidence::Evidence;
use super::readings::Reading;
use super::trial::Trial;
use crate::format::{Format, listed};
use crate::read::error::{Cause, Fault};
use crate::read::parser::Parser;
use crate::read::text::line_start;
use crate::read::wrapper::Wrapper;

/// Up to this many lists are taken for `level-order` though they all fit another format too.
const FEW: usize = 5;

/// From this many lists that look like a code, one with a mistake, they are no `level-order`.
pub const MANY: usize = 32;

/// The reading that is taken.
pub struct Choice {
    pub reading: Reading,
    /// If only empty trees were seen, which leave the format open: how many.
    pub good_for: Option<usize>,
    /// What the user should know of this guess.
    pub note: Option<String>,
    /// If the first tree is in the workshop already: its parser, and its end.
    pub first: Option<(Parser, usize)>,
}

impl Choice {
    pub fn of(reading: Reading) -> Self {
        Self { reading, good_for: None, note: None, first: None }
    }
}

/// The failed trial whose fault is the file's: of those that made some sense of it, the one that
/// got to the latest line.
fn blame<'a>(
    trials: impl Iterator<Item = &'a Trial>,
    text: &[u8],
) -> Option<(&'a Trial, &'a Fault)> {
    let suspects = trials.filter(|trial| {
        // One row makes no table, and one number under a title no code.
        let is_chance = trial.trees.len() == 1
            && match trial.reading.wrapper {
                Wrapper::Column { headed: false, .. } => true,
                _ => trial.reading.titles > 0 && trial.evidence == Evidence::Shared,
            };
        trial.resembles || trial.has_trees() && !is_chance
    });
    let faults = suspects.filter_map(|trial| Some((trial, trial.fault.as_ref()?)));
    faults.min_by_key(|(trial, fault)| {
        (Reverse(line_start(text, fault.offset)), !trial.resembles, trial.reading.tier())
    })
}

/// Decides by `trials`, which are in the order of their tiers. The content starts at `start`, and
/// `goes_on` if more trees follow that were not tried.
pub fn decide(
    trials: &[Trial],
    text: &[u8],
    start: usize,
    goes_on: bool,
    named: Option<Format>,
) -> Result<Choice, Fault> {
    let doubt = |fits: &[&Trial]| {
        let fit = |format: &Format| fits.iter().any(|trial| trial.reading.format == *format);
        Fault { offset: start, cause: Cause::Doubt(Format::inputs().filter(fit).collect()) }
    };
    let with_trees = trials.iter().filter(|trial| trial.has_trees());
    let mut fits: Vec<&Trial> = with_trees.clone().filter(|trial| trial.fault.is_none()).collect();
    if fits.is_empty() {
        // The file has a mistake. Its format is told by the lines before that.
        let Some((blamed, fault)) = blame(trials.iter(), text) else {
            return named.map(|format| Choice::of(Reading::bare(format))).ok_or_else(|| doubt(&[]));
        };
        let line = line_start(text, fault.offset);
        fits.extend(
            with_trees.filter(|trial| trial.fault.as_ref().is_some_and(|own| own.offset >= line)),
        );
        // Titles or a wrapper would be one guess too many for giving trees.
        let has_title = blamed.reading.titles > 0 && blamed.resembles;
        if has_title || fits.first().is_none_or(|first| !first.reading.is_bare()) {
            return Err(fault.clone());
        }
    }
    let tier = fits[0].reading.tier();
    fits.retain(|trial| trial.reading.tier() == tier);

    let weight = |trial: &Trial| match trial.is_as_written && trial.evidence > Evidence::Empty {
        true => Evidence::Plain,
        false => trial.evidence,
    };
    let best = *fits.iter().min_by_key(|trial| Reverse(weight(trial))).expect("some reading fits");
    let rivals: Vec<&Trial> =
        fits.iter().copied().filter(|trial| !trial.agrees_with(best)).collect();
    let mut choice = Choice::of(best.reading);
    if let Some(equal) = rivals.iter().find(|rival| weight(rival) == weight(best))
        && weight(best) >= Evidence::Plain
    {
        return Err(two_columns(best, equal, start).unwrap_or_else(|| doubt(&fits)));
    }
    match weight(best) {
        Evidence::Empty if best.reading.wrapper == Wrapper::Bare && fits.len() > 1 => {
            choice.good_for = Some(best.trees.len());
        }
        Evidence::Shared => {
            // These fit so much that a better reading's fault says more.
            let fits_much = |trial: &&Trial| {
                matches!(trial.reading.format, Format::LevelOrder | Format::Heap | Format::Nested)
            };
            let better = trials.iter().filter(|trial| match trial.trees.len() {
                0 => trial.reading.format == Format::LevelOrder,
                _ => trial.evidence >= Evidence::Doubtful,
            });
            return Err(match blame(better, text) {
                Some((_, fault)) if fits.iter().all(fits_much) => fault.clone(),
                _ => doubt(&fits),
            });
        }
        _ if best.reading.format == Format::LevelOrder && named.is_none() => {
            let count = best.trees.len();
            let is_in_doubt = match best.evidence {
                _ if best.is_as_written => false,
                Evidence::Sure => false,
                Evidence::Doubtful if count >= MANY => true,
                // Every list of two values is also a nested pair.
                _ => {
                    (count > FEW || goes_on)
                        && rivals.iter().any(|rival| rival.reading.format != Format::Nested)
                }
            };
            if is_in_doubt {
                return Err(doubt(&fits));
            }
            // A code is worth a word even if it gives the same trees: the next lists may not.
            let is_code =
                |other: &Trial| other.reading.format.is_shared_code() && !best.is_as_written;
            fits.retain(|other| is_code(other) || !other.agrees_with(best));
            choice.note = level_order_note(best, &fits, text);
        }
        _ => {}
    }
    Ok(choice)
}

fn two_columns(one: &Trial, other: &Trial, start: usize) -> Option<Fault> {
    match (one.reading.wrapper, other.reading.wrapper) {
        (Wrapper::Column { index: first, .. }, Wrapper::Column { index: second, .. })
            if first != second =>
        {
            let (first, second) = (first.min(second) + 1, first.max(second) + 1);
            let cause = format!("columns {first} and {second} both hold trees; keep only one");
            Some(Fault::new(start, cause))
        }
        _ => None,
    }
}

fn level_order_note(taken: &Trial, rivals: &[&Trial], text: &[u8]) -> Option<String> {
    let is_many = taken.trees.len() > FEW;
    if taken.evidence == Evidence::Sure {
        None
    } else if !rivals.is_empty() {
        let others = listed(rivals.iter().map(|rival| rival.reading.format));
        Some(format!("read as level-order, but it also fits {others}; --from names the format"))
    } else if taken.lacks_nulls
        && !taken.is_as_written
        && (is_many || memchr::memmem::find(text, b"-1").is_some())
    {
        let note = "read as level-order with no nulls, so every tree is complete; \
            if a value such as -1 stands for null, name it with --null";
        Some(note.to_owned())
    } else {
        None
    }
}
