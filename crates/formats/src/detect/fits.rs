//! Which of the trials fit the input, and which fits best.

use std::cmp::Reverse;

use super::evidence::Evidence;
use super::trial::Trial;
use crate::containers::{Container, Window, first_lines, is_title};
use crate::format::Format;
use crate::options::ReadOptions;
use crate::text::{Error, Input, line_start, lines};

/// What the trials of all candidates have shown.
pub struct Fits<'a> {
    pub window: &'a Window<'a>,
    pub input: Input<'a>,
    pub options: &'a ReadOptions,
    pub trials: &'a [Trial],
    /// If none read the whole sample: the one whose error is worth reporting.
    pub failure: Option<(&'a Trial, &'a Error)>,
    /// Those that read the whole sample, or else up to the line of that error.
    pub all: Vec<&'a Trial>,
    /// Of these, the ones with the fewest titles and the likeliest container.
    pub simplest: Vec<&'a Trial>,
    /// Of those, the one with the strongest evidence.
    pub best: Option<&'a Trial>,
}

impl<'a> Fits<'a> {
    /// `trials` are sorted by priority.
    pub fn new(trials: &'a [Trial], window: &'a Window, options: &'a ReadOptions) -> Self {
        let input = window.input();
        let with_trees = trials.iter().filter(|trial| trial.has_trees());
        let mut all = Vec::from_iter(with_trees.clone().filter(|trial| trial.error.is_none()));
        let failure =
            all.is_empty().then(|| likeliest_failure(trials.iter(), input.text)).flatten();
        if let Some((failed, error)) = failure {
            let line = line_start(input.text, error.offset);
            all.extend(
                with_trees.filter(|it| it.error.as_ref().is_some_and(|own| own.offset >= line)),
            );
            // In a file with a mistake, titles or a container would be a further guess.
            let has_title = failed.candidate.titles > 0 && failed.resembles;
            if has_title || all.first().is_some_and(|first| !first.candidate.is_bare()) {
                all.clear();
            }
        }
        if let Some(&whole) = all.iter().find(|trial| trial.is(Format::Nested, Container::Bare)) {
            all.retain(|it| {
                it.candidate.container != Container::Strings || !is_inside(it, whole, input)
            });
        }
        // A weak sign of a term does not decide the titles and the container.
        let is_strong =
            |it: &&&Trial| (it.candidate.format, it.evidence) != (Format::Nested, Evidence::Shared);
        let priority = all.iter().find(is_strong).or(all.first()).map(|it| it.candidate.priority());
        let simplest = Vec::from_iter(
            all.iter().copied().filter(|it| Some(it.candidate.priority()) == priority),
        );
        let best = simplest.iter().copied().min_by_key(|trial| Reverse(trial.weight()));
        Self { window, input, options, trials, failure, all, simplest, best }
    }

    pub fn is_named(&self) -> bool {
        self.options.format.is_some()
    }

    /// Those as simple as the best that give other trees.
    pub fn rivals(&self) -> impl Iterator<Item = &'a Trial> {
        self.simplest
            .iter()
            .copied()
            .filter(|it| self.best.is_some_and(|best| !it.agrees_with(best)))
    }

    /// The best, if it was detected and has this format.
    pub fn detected(&self, format: Format) -> Option<&'a Trial> {
        self.best.filter(|best| !self.is_named() && best.candidate.format == format)
    }

    /// The lines, after this many titles.
    pub fn lines(&self, titles: usize) -> impl Iterator<Item = &'a [u8]> {
        lines(self.input, 0).skip(titles).map(|line| self.input.text[line].trim_ascii_end())
    }

    /// Where the first line starts that is no prose.
    pub fn start(&self) -> usize {
        let is_prose = |line: &[u8]| is_title(line) && line.iter().any(u8::is_ascii_alphabetic);
        let body = first_lines(self.input).find(|line| !is_prose(&self.input.text[line.clone()]));
        body.or_else(|| first_lines(self.input).next()).map_or(0, |line| line.start)
    }
}

/// Of the failed trials that understood part of the file, the one that reached the latest line.
pub fn likeliest_failure<'a>(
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

/// Whether the trees of `parts` are only the strings or objects inside the terms of `whole`.
fn is_inside(parts: &Trial, whole: &Trial, input: Input) -> bool {
    let format = parts.candidate.format;
    if format != Format::Nested {
        // Tips such as 'a' and '-' are trees too.
        let is_term = whole.largest > 1 || format == Format::Letters;
        return parts.largest <= 1 && is_term && whole.evidence == Evidence::Plain;
    }
    // The objects in one JSON array are trees of their own.
    let text = lines(input, whole.candidate.start).flat_map(|line| &input.text[line]);
    let is_array = whole.others().next().is_none()
        && text.filter(|byte| !byte.is_ascii_whitespace()).take(2).eq(b"[{");
    let are_trees = is_array && (parts.largest > 1 || parts.trees.len() == 2 * whole.trees.len());
    parts.largest < whole.largest && !are_trees || parts.trees.len() < whole.trees.len()
}
