//! The time that a program takes to deliver trees through a pipe.

use std::time::Duration;

use anyhow::{Result, ensure};
use rantree_lab::timing::{Candidate, Schedule};

use super::program::{Program, Request};

/// A sample takes at least this long, and as long as the program's start-up, whose jitter it bears.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(40);

/// More text than this for each node, or in all, is not the trees that were asked for.
const MAX_BYTES_PER_NODE: u64 = 4096;
const MAX_BYTES: u64 = 1 << 30;

/// A program as a candidate. A sample is two runs, for one tree and for more, and their difference
/// leaves out start-up, however the program buffers its output.
pub struct Timed {
    pub program: Program,
    pub n: usize,
    pub seed: u64,
    /// Whether its text is kept, and read once the clock has stopped.
    pub is_checked: bool,
}

impl Timed {
    /// The time from the program's start to its last byte.
    fn deliver(&self, trees: u64) -> Result<Duration> {
        let request = Request { n: self.n, trees, seed: self.seed };
        let limit =
            (trees.saturating_mul(self.n as u64 + 1).max(256)).saturating_mul(MAX_BYTES_PER_NODE);
        let too_many = || format!("it printed more than the {trees} trees asked for");
        self.program.run(request, |running| {
            let mut text = Vec::new();
            while let Some(chunk) = running.next_chunk()? {
                if self.is_checked {
                    text.extend(chunk);
                    ensure!(text.len() as u64 <= limit, too_many());
                    ensure!(text.len() as u64 <= MAX_BYTES, "it printed over the limit of 1 GiB");
                }
            }
            if self.is_checked {
                ensure!(!self.program.read(&text[..], request, |_| ())?, too_many());
            }
            Ok(running.took())
        })
    }
}

impl Candidate for Timed {
    fn sample(&mut self, trees: u64) -> Result<Duration> {
        let start_up = self.deliver(1)?;
        Ok(self.deliver(trees.saturating_add(1))?.saturating_sub(start_up))
    }

    fn calibrate(&mut self, schedule: &Schedule) -> Result<u64> {
        // The first run may have to load files from disk.
        let start_up = self.deliver(1)?.min(self.deliver(1)?);
        let (goal, mut trees) = (start_up.max(SHORTEST_SAMPLE), schedule.repeats.unwrap_or(1));
        loop {
            let took = self.deliver(trees.saturating_add(1))?.saturating_sub(start_up);
            if took >= goal {
                return Ok(trees);
            }
            trees =
                (trees as f64 * (1.2 * goal.div_duration_f64(took)).clamp(1.5, 30.0)).ceil() as u64;
        }
    }
}
