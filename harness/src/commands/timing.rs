//! What `bench` and `bench-list` share: the number of samples, and the ranking.

use anyhow::Result;
use clap::Args;
use rantree_lab::timing::{MIN_ROUNDS, Ranking, Schedule};

use crate::args::numbers;
use crate::output::table::{Style, wrapped};
use crate::output::tell;

/// As text, the ranking replaces these columns.
pub const RANKING_COLUMNS: [&str; 4] = ["baseline", "rounds", "place", "place_with_build"];

#[derive(Args, Debug)]
pub struct Timing {
    /// Rounds, in each of which every candidate runs once [default: 80, or at least 9 if they are slow]
    #[arg(long, alias = "rounds", value_name = "K", value_parser = numbers::up_to::<65_535>)]
    samples: Option<usize>,
    /// The candidate that ratios are to [default: the first]
    #[arg(long, value_name = "A")]
    pub baseline: Option<String>,
}

impl Timing {
    pub fn schedule(&self) -> Schedule {
        if cfg!(debug_assertions) {
            tell(
                "warning: this build has debug checks, which distort timings; build with --release",
            );
        }
        self.samples.map_or(Schedule::CAREFUL, |rounds| Schedule::CAREFUL.with_rounds(rounds))
    }

    /// Ends a table in text with the rankings. Each entry has the title of its group, a name and its
    /// rank.
    pub fn rank<'a>(
        &self,
        style: Style,
        baselines: impl Iterator<Item = &'a str>,
        entries: &[(String, &str, u64)],
    ) -> Result<()> {
        if style.csv {
            return Ok(());
        }
        let mut baselines = Vec::from_iter(baselines);
        baselines.sort_unstable();
        baselines.dedup();
        let mut lines =
            vec![format!("Ratios are to {}, with their 95% intervals.", baselines.join(" or "))];
        if self.samples.is_some_and(|rounds| rounds < MIN_ROUNDS) {
            lines.push(format!(
                "It takes {MIN_ROUNDS} --samples for an interval, and so for a ranking."
            ));
            return style.explain(&lines.join("\n"));
        }
        lines.push("Fastest first; = means no significant difference:".to_owned());
        for group in entries.chunk_by(|a, b| a.0 == b.0) {
            let ranking = Ranking::of(group.iter().map(|&(_, name, rank)| (name, rank)));
            lines.push(wrapped(&format!("  {}: {ranking}", group[0].0), 6));
        }
        style.explain(&lines.join("\n"))
    }
}
