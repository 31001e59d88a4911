//! What `bench` and `bench-list` share: the length of a race, and how its outcome is told.

use anyhow::Result;
use clap::Args;
use rantree_lab::timing::{MIN_ROUNDS, Ranking, Stopwatch};

use crate::args::numbers;
use crate::output::table::{Style, wrapped};
use crate::output::tell;

/// As text, the ranking tells what these columns hold.
pub const TOLD_IN_WORDS: [&str; 4] = ["baseline", "rounds", "place", "place_with_build"];

#[derive(Args, Debug)]
pub struct Racing {
    /// Rounds, in each of which every entrant runs once [default: 80, or at least 9 if they are slow]
    #[arg(long, alias = "rounds", value_name = "K", value_parser = numbers::up_to::<65_535>)]
    samples: Option<usize>,
    /// The entrant that ratios are to [default: the first]
    #[arg(long, value_name = "A")]
    pub baseline: Option<String>,
}

impl Racing {
    pub fn stopwatch(&self) -> Stopwatch {
        if cfg!(debug_assertions) {
            tell(
                "warning: this build has debug checks, which distort timings; build with --release",
            );
        }
        self.samples.map_or(Stopwatch::CAREFUL, |rounds| Stopwatch::CAREFUL.with_rounds(rounds))
    }

    /// Ends a table in text with the rankings. Each entry has the title of its race, a name and its
    /// place.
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
        lines.push("Fastest first; = joins a tie, which the intervals do not part:".to_owned());
        for race in entries.chunk_by(|a, b| a.0 == b.0) {
            let ranking = Ranking::of(race.iter().map(|&(_, name, place)| (name, place)));
            lines.push(wrapped(&format!("  {}: {ranking}", race[0].0), 6));
        }
        style.explain(&lines.join("\n"))
    }
}
