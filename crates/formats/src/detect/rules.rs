//! The rules that decide what to do with the readings that fit. The first that applies is followed,
//! and if none does, the best reading is taken without a word.

use rantree_core::Remedy;

use super::candidates::Candidate;
use super::evidence::Evidence;
use super::fits::{Fits, likeliest_failure};
use super::other_trees::{is_edge_list, is_other_tree, lack_sides};
use super::trial::Trial;
use crate::containers::{Container, cells, check_titles};
use crate::error::ReadError;
use crate::exact::NO_SIDES;
use crate::format::Format::{self, Heap, LevelOrder, Nested, Parens, Preorder};
use crate::format::listed;
use crate::parser::unless_named;
use crate::text::Error;

/// Up to this many lists are read as `level-order` although they all fit another format too.
const FEW: usize = 5;

/// This many lists that look like a code are not read as `level-order`, even if no code fits.
pub const MANY: usize = 32;

pub enum Ruling {
    Refusal(ReadError),
    /// The best reading is taken, with this note.
    Guess(String),
    /// The best reading is taken for the sample, and what follows it is detected anew.
    Open,
}

type Rule = fn(&Fits) -> Option<Ruling>;

/// Each with its name and an example, as `docs/formats.md` has them.
pub const RULES: [(&str, &str, Rule); 14] = [
    ("no left and right", "1-2 2-3", no_sides),
    ("a near miss", "(a,(b,c)(d,e));", near_miss),
    ("nothing fits", "7(3(1)(4))(9)", nothing_fits),
    ("a bad first row", "id,tree\n1,ERROR\n2,(())", bad_first_row),
    ("two columns", "p,q\n(()),()()", two_columns),
    ("it must be named", "0 1 1", must_be_named),
    ("many doubtful lists", "[3,1,2]\n[2,1,3]\n[3,2,1]\n[2,1]\n[1,3,2]\n[3,1,2,4]", many_lists),
    ("a count", "2\n(1, (2, 3))\n((1, 2), 3)", count),
    ("perhaps edges", "(0, 5)\n(0, 7)", perhaps_edges),
    ("part of a line", "1 f(x) (a, b)", part_of_line),
    ("only empty trees", "-", only_empty),
    ("no nulls", "[3,9,20,x,x,15,7]", no_nulls),
    ("an array", r#"[{"id":[7,4]},{"id":[7,3]}]"#, array),
    ("another format fits", "1,2,#,#,3,#,#", also_fits),
];

impl Fits<'_> {
    fn refuse(&self, error: Error) -> Ruling {
        Ruling::Refusal(self.window.error(error))
    }

    /// No format can be chosen. The error names those that fit.
    fn undetected(&self) -> Ruling {
        let fit = |format: &Format| self.simplest.iter().any(|it| it.candidate.format == *format);
        let ((line, column), fits) =
            (self.window.place(self.start()), Format::inputs().filter(fit));
        Ruling::Refusal(ReadError::UnknownFormat { line, column, fits: fits.collect() })
    }
}

/// Lists of edges, of parents or of numbers of children, where nothing else clearly fits.
fn no_sides(fits: &Fits) -> Option<Ruling> {
    // The `{}` after one of networkx's edges is a term too.
    let is_data = |it: Candidate| {
        it.format == Nested && matches!(it.container, Container::Column { index: 2.., .. })
    };
    let is_clear = |it: &Trial| {
        it.has_trees()
            && it.error.is_none()
            && it.evidence >= Evidence::Doubtful
            && !is_data(it.candidate)
    };
    let cause = if fits.is_named() || fits.trials.iter().any(is_clear) {
        return None;
    } else if (0..2).any(|titles| lack_sides(fits.lines(titles))) || is_edge_list(fits.lines(0)) {
        NO_SIDES
    } else if fits.all.is_empty() && fits.lines(0).take(MANY).all(is_other_tree) {
        "not a binary tree: edges, parents and numbers of children give no left and right"
    } else {
        return None;
    };
    Some(fits.refuse(Error::new(fits.start(), cause)))
}

fn near_miss(fits: &Fits) -> Option<Ruling> {
    // These take so much that to name them would be a remedy that gives other trees.
    let takes_much = |it: &&Trial| matches!(it.candidate.format, LevelOrder | Heap | Nested);
    let is_better = |it: &&Trial| match it.trees.len() {
        0 => it.candidate.format == LevelOrder,
        _ => it.evidence >= Evidence::Doubtful,
    };
    let (failed, error) = match fits.best {
        None => fits.failure?,
        Some(best) if best.weight() == Evidence::Shared && fits.simplest.iter().all(takes_much) => {
            likeliest_failure(fits.trials.iter().filter(is_better), fits.input.text)?
        }
        Some(_) => return None,
    };
    // Almost anything with a bracket starts like a term.
    let is_clear = fits.is_named() || failed.has_trees() || failed.candidate.format != Nested;
    is_clear.then(|| fits.refuse(error.clone()))
}

fn nothing_fits(fits: &Fits) -> Option<Ruling> {
    if fits.best.is_some() || fits.is_named() {
        return None;
    }
    let Some((_, error)) = fits.failure else { return Some(fits.undetected()) };
    let (line, column) = fits.window.place(error.offset);
    Some(Ruling::Refusal(ReadError::NoFormat { line, column, cause: Option::clone(&error.cause)? }))
}

fn bad_first_row(fits: &Fits) -> Option<Ruling> {
    let Candidate { titles, container, .. } = fits.best?.candidate;
    check_titles(fits.input, titles, container).err().map(|error| fits.refuse(error))
}

/// A rival with evidence as strong as the best has, if that is not weak.
fn tie<'a>(fits: &Fits<'a>) -> Option<&'a Trial> {
    let weight = fits.best?.weight();
    fits.rivals().find(|rival| rival.weight() == weight && weight >= Evidence::Plain)
}

fn two_columns(fits: &Fits) -> Option<Ruling> {
    let column = |trial: &Trial| match trial.candidate.container {
        Container::Column { index, .. } => Some(index + 1),
        _ => None,
    };
    let (one, other) = (column(fits.best?)?, column(tie(fits)?)?);
    let cause =
        format!("columns {} and {} both hold trees; keep only one", one.min(other), one.max(other));
    (one != other).then(|| fits.refuse(Error::new(fits.start(), cause)))
}

fn must_be_named(fits: &Fits) -> Option<Ruling> {
    (fits.best?.weight() == Evidence::Shared || tie(fits).is_some()).then(|| fits.undetected())
}

fn many_lists(fits: &Fits) -> Option<Ruling> {
    let best =
        fits.detected(LevelOrder).filter(|it| !it.is_as_written && it.evidence < Evidence::Sure)?;
    // Every list of two values is also a nested pair, and every one with all its nulls is `preorder`.
    let has_rival = fits.rivals().any(|rival| !matches!(rival.candidate.format, Nested | Preorder));
    let is_code =
        best.lacks_nulls && best.evidence == Evidence::Doubtful && best.trees.len() >= MANY;
    let are_many = best.trees.len() > FEW || !(fits.input.ended || fits.options.interactive);
    (is_code || has_rival && are_many).then(|| fits.undetected())
}

/// A number alone that gives a tree unlike all the others, in a format that takes any values.
fn count(fits: &Fits) -> Option<Ruling> {
    const COUNT: &str = "the number on the first line was read as a tree, but may be a count. If it is, \
        delete it. If not, write None for an empty tree, or [5] for a list of one value";
    let best = fits.best.filter(|it| {
        [LevelOrder, Heap, Nested].iter().any(|&format| it.is(format, Container::Bare))
    })?;
    let first = fits.lines(best.candidate.titles).next()?;
    let is_odd =
        best.others().next().is_some() && best.others().all(|tree| tree != best.trees[0].0);
    (is_odd && first != b"0" && first.iter().all(u8::is_ascii_digit))
        .then(|| Ruling::Guess(COUNT.into()))
}

fn perhaps_edges(fits: &Fits) -> Option<Ruling> {
    const EDGES: &str = "each line was read as a tree, but may be an edge. If so, end it with L or R, \
        since an edge list has no left and right";
    let best = fits.detected(LevelOrder).or(fits.detected(Nested))?;
    let are_pairs = best.candidate.container == Container::Bare
        && best.largest <= 1 + usize::from(best.lacks_nulls);
    (are_pairs && (0..2).any(|titles| lack_sides(fits.lines(titles))))
        .then(|| Ruling::Guess(unless_named(EDGES, best.candidate.format, fits.options)))
}

/// One line, which was split at its spaces although another part has a bracket too.
fn part_of_line(fits: &Fits) -> Option<Ruling> {
    const PART: &str =
        "the tree was taken from one part of the line, but the whole line may be a term";
    let best = fits.detected(LevelOrder).or(fits.detected(Nested))?;
    let Container::Column { separator: b' ', index, .. } = best.candidate.container else {
        return None;
    };
    let line = fits.lines(best.candidate.titles).next()?;
    let mut parts = cells(line, 0..line.len(), b' ').enumerate();
    (best.others().next().is_none()
        && parts.any(|(at, part)| at != index && line[part].contains(&b'(')))
    .then(|| Ruling::Guess(unless_named(PART, best.candidate.format, fits.options)))
}

fn only_empty(fits: &Fits) -> Option<Ruling> {
    let best = fits.best.filter(|best| best.candidate.container == Container::Bare)?;
    (best.weight() == Evidence::Empty && fits.simplest.len() > 1).then_some(Ruling::Open)
}

/// Short lists of plain numbers are left alone, since small complete trees are common.
fn no_nulls(fits: &Fits) -> Option<Ruling> {
    let (best, rivals) =
        (fits.detected(LevelOrder).filter(|it| it.lacks_nulls)?, other_formats(fits));
    let is_odd = best.trees.len() > FEW
        || memchr::memmem::find(fits.input.text, b"-1").is_some()
        || rivals.is_none()
            && best.largest > 1
            && (best.has_words || best.evidence == Evidence::Doubtful);
    (best.largest > 3 || is_odd && !best.is_as_written).then(|| {
        let [named, null] = [fits.options.naming(LevelOrder), fits.options.worded(Remedy::Null)];
        Ruling::Guess(format!(
            "{}. In level-order, a list with no nulls is always the complete tree of its length. \
             If a value such as -1 or x stands for null, name it with {null}. If the items are \
             tokens or a code of your own, print nested terms instead, such as add(x, mul(x, y))",
            rivals.unwrap_or(format!("read as level-order; if that is meant, pass {named}"))
        ))
    })
}

fn array(fits: &Fits) -> Option<Ruling> {
    const ARRAY: &str = "read as an array of two trees, but it may be one node with two subtrees";
    let find = |container| fits.all.iter().find(|it| it.is(Nested, container));
    let is_smaller = find(Container::Strings)?.largest < find(Container::Bare)?.largest;
    (is_smaller && !fits.is_named())
        .then(|| Ruling::Guess(unless_named(ARRAY, Nested, fits.options)))
}

fn also_fits(fits: &Fits) -> Option<Ruling> {
    other_formats(fits).map(Ruling::Guess)
}

/// Names the formats that may be meant in place of the best.
fn other_formats(fits: &Fits) -> Option<String> {
    let best = fits.best?;
    let (format, is_sure) = (best.candidate.format, best.evidence == Evidence::Sure);
    let is_rival = |other: &Trial| match (format, other.candidate.format) {
        // One node with its data is a flat list too.
        (Nested, LevelOrder) => best.largest == 1 && other.largest > 1,
        _ if other.candidate.priority() != best.candidate.priority() => false,
        // A code is mentioned even if it gives the same trees: the next lists may not.
        (LevelOrder, code) if code.is_shared_code() && !best.is_as_written => !is_sure,
        _ if other.agrees_with(best) => false,
        (LevelOrder, Preorder) => true,
        // `(() ())` is a term of Lisp too.
        (LevelOrder, _) | (Parens, Nested) => !is_sure,
        _ => false,
    };
    let fit =
        |format: &Format| fits.all.iter().any(|it| it.candidate.format == *format && is_rival(it));
    let others = Vec::from_iter(Format::inputs().filter(fit));
    let choice = match others[..] {
        [] => return None,
        [other] => fits.options.naming(other),
        _ => "name the format that is meant".to_owned(),
    };
    let (others, named) = (listed(others), fits.options.naming(format));
    Some(format!("read as {format}, but it also fits {others}; pass {named} or {choice}"))
}
