//! What `bench` and `bench-list` share: the number of samples, and how comparisons are shown.

use anyhow::Result;
use clap::Args;
use rantree_lab::records::{Cell, Table};
use rantree_lab::timing::{MAX_UNCERTAINTY, MIN_ROUNDS, Rank, Ratio, Schedule};

use crate::args::numbers;
use crate::output::print_message;
use crate::output::table::{Style, wrapped};

/// The header over [`relative`].
pub const RELATIVE: &str = "relative (95% interval)";
pub const RANK_WITH_BUILD: &str = "rank with build";

#[derive(Args, Debug)]
pub struct Timing {
    /// Timed samples of each candidate [default: 80, or for slow ones at least 9; then more while a
    /// comparison is undecided]
    #[arg(long, alias = "rounds", value_name = "K", value_parser = numbers::up_to::<65_535>)]
    samples: Option<usize>,
    /// The candidate that the others are compared with [default: the first; in a summary, the fastest]
    #[arg(long, value_name = "A")]
    pub baseline: Option<String>,
}

/// A ratio with its interval, to so many decimals.
pub fn relative(ratio: Option<Ratio>, decimals: usize) -> Cell {
    let Some(Ratio { median, interval, .. }) = ratio else { return Cell::default() };
    Cell::text(match interval {
        Some((low, high)) if low < high => {
            format!("{median:.decimals$} ({low:.decimals$} to {high:.decimals$})")
        }
        _ => format!("{median:.decimals$}"),
    })
}

/// Whether so many samples give intervals, and with them ranks.
fn are_enough(samples: Option<u64>) -> bool {
    samples >= Some(MIN_ROUNDS as u64)
}

/// A rank among `all`, with `=` if it is decided and shared. There is none with too few samples.
pub fn rank(
    own: [Option<u64>; 2],
    all: impl Iterator<Item = Option<u64>> + Clone,
    samples: Option<u64>,
) -> Cell {
    let is_shared = all.clone().filter(|&rank| rank == own[0]).count() > 1;
    let rank = Rank::of_cells(own, all).filter(|_| are_enough(samples));
    let text =
        |rank: Rank| format!("{rank}{}", if is_shared && rank.is_decided() { "=" } else { "" });
    rank.map(text).map(Cell::text).unwrap_or_default()
}

/// `table` without its columns of ranks, if there were too few `samples` for any.
pub fn without_empty_ranks(table: Table, samples: Option<u64>) -> Table {
    if are_enough(samples) { table } else { table.without(&["rank", RANK_WITH_BUILD]) }
}

/// Warns if the widest of these relative half-widths of intervals is large.
pub fn warn_of_noise(uncertainties: impl Iterator<Item = f64>) {
    let worst = uncertainties.fold(0.0, f64::max);
    if worst > MAX_UNCERTAINTY {
        let warning = format!(
            "warning: the samples were too noisy for precise figures: some are uncertain by {:.0}%. \
             Stop other programs and run this again, or raise --samples.",
            100.0 * worst
        );
        print_message(wrapped(&warning, 2));
    }
}

impl Timing {
    pub fn schedule(&self) -> Schedule {
        if cfg!(debug_assertions) {
            print_message(
                "warning: this build has debug checks, which distort timings; build with --release",
            );
        }
        self.samples.map_or(Schedule::CAREFUL, |rounds| Schedule::CAREFUL.with_rounds(rounds))
    }

    /// Whether the user has fixed the number of samples.
    pub fn is_fixed(&self) -> bool {
        self.samples.is_some()
    }

    /// Whether `--samples` is too low for any interval or rank.
    pub fn has_too_few(&self) -> bool {
        matches!(self.samples, Some(..MIN_ROUNDS))
    }

    /// Prints `notes` under the tables, after what their ranks mean if they have any.
    pub fn explain(&self, style: Style, has_ranks: bool, notes: &[String]) -> Result<()> {
        let ranks = match self.has_too_few() {
            true => Some(format!(
                "Every comparison is undecided: an interval needs --samples {MIN_ROUNDS} or more."
            )),
            false => has_ranks.then(|| {
                "Rank 1 is the fastest; = means the same within 5%, and a range such as 2–3 is undecided.".into()
            }),
        };
        let lines = Vec::from_iter(ranks.iter().chain(notes).map(|line| wrapped(line, 0)));
        if lines.is_empty() { Ok(()) } else { style.explain(&lines.join("\n")) }
    }
}
