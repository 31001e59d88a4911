//! What `bench` and `bench-list` share: the number of samples, and how comparisons are shown.

use anyhow::Result;
use clap::Args;
use rantree_lab::records::{Cell, Real};
use rantree_lab::timing::{MIN_ROUNDS, Schedule};

use crate::args::numbers;
use crate::output::print_message;
use crate::output::table::{Style, wrapped};

/// The header over [`relative`].
pub const RELATIVE: &str = "relative (95% interval)";

/// An interval that reaches further from its estimate than this share gets a warning.
const MAX_UNCERTAINTY: f64 = 0.1;

#[derive(Args, Debug)]
pub struct Timing {
    /// Timed samples of each candidate [default: 80; for slow ones fewer, but at least 9]
    #[arg(long, alias = "rounds", value_name = "K", value_parser = numbers::up_to::<65_535>)]
    samples: Option<usize>,
    /// The candidate that the others are compared with [default: the first; in a summary, the fastest]
    #[arg(long, value_name = "A")]
    pub baseline: Option<String>,
}

/// A ratio with its interval, to so many decimals.
pub fn relative([ratio, low, high]: [Option<Real>; 3], decimals: usize) -> Cell {
    let ratio = ratio.map_or(f64::NAN, |ratio| ratio.0);
    Cell::text(match low.zip(high) {
        Some((Real(low), Real(high))) if low < high => {
            format!("{ratio:.decimals$} ({low:.decimals$} to {high:.decimals$})")
        }
        _ => format!("{ratio:.decimals$}"),
    })
}

/// A rank among `all`, with `=` if it is shared. There is none with too few samples.
pub fn rank(
    own: Option<u64>,
    all: impl Iterator<Item = Option<u64>>,
    samples: Option<u64>,
) -> Cell {
    let tie = if all.filter(|&rank| rank == own).count() > 1 { "=" } else { "" };
    let own = own.filter(|_| samples >= Some(MIN_ROUNDS as u64));
    own.map_or(Cell::default(), |rank| Cell::text(format!("{rank}{tie}")))
}

/// Warns if the widest of these relative half-widths of intervals is large.
pub fn warn_of_noise(uncertainties: impl Iterator<Item = f64>) {
    let worst = uncertainties.fold(0.0, f64::max);
    if worst > MAX_UNCERTAINTY {
        let warning = format!(
            "warning: the machine was too noisy for precise figures: some are uncertain by {:.0}%. \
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

    /// Explains the ranks under the tables, and adds any further `notes`.
    pub fn explain(&self, style: Style, notes: &[&str]) -> Result<()> {
        let ranks = if self.samples.is_some_and(|samples| samples < MIN_ROUNDS) {
            &format!("An interval, and so a ranking, needs --samples {MIN_ROUNDS} or more.")
        } else {
            "Rank 1 is the fastest, and = means no significant difference."
        };
        let lines = [ranks].into_iter().chain(notes.iter().copied());
        style.explain(&Vec::from_iter(lines.map(|line| wrapped(line, 0))).join("\n"))
    }
}
