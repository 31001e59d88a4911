//! `rantree bench`

use anyhow::{Result, ensure};
use clap::Args;
use rantree_lab::timing::{self, FLOOR, Times};
use rantree_lab::{Algorithms, Phase};

use super::bench_tables;
use super::timing::{Timing, warn_of_noise};
use crate::args::choice::{self, Choice, Chosen};
use crate::args::numbers::{self, List};
use crate::args::{Randomness, name_of};
use crate::output::print_message;
use crate::output::table::{Details, Style, wrapped};
use crate::outside::{Commands, Program, Timed};

/// Time generators against each other, in nanoseconds per node, on one thread
#[derive(Args, Debug)]
#[command(after_help = "-a also takes floor, which only draws 2n random bits.
An algorithm that is named twice is timed twice, as a control.

Examples:
  rantree bench -n 10,1000,1e6
  rantree bench -a bitwise,knuth-r,floor -n 1e6 --baseline knuth-r --csv
  rantree bench -a remy -n 1000 --command 'mine=python3 mine.py {n} {trees} {seed}'")]
pub struct Bench {
    #[command(flatten)]
    choice: Choice,
    /// Nodes in a tree, as in 10,1000 or 3..10
    #[arg(short, value_name = "N,…", default_value = "10,1000", value_parser = numbers::nonempty_sizes)]
    n: Vec<List<usize>>,
    /// Trees per timed sample; with --command, the minimum [default: enough for 1 ms]
    #[arg(long, value_name = "R", value_parser = numbers::positive)]
    trees: Option<u64>,
    #[command(flatten)]
    timing: Timing,
    #[command(flatten)]
    details: Details,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    commands: Commands,
    #[command(flatten)]
    randomness: Randomness,
}

enum Subject {
    Ours(Chosen),
    Floor,
    Outside(Program),
}

impl Subject {
    fn named(name: &str, algorithms: &Algorithms) -> Result<Vec<Self>> {
        if name.trim().eq_ignore_ascii_case(FLOOR) {
            return Ok(vec![Self::Floor]);
        }
        Ok(choice::named(name, algorithms)?.into_iter().map(Self::Ours).collect())
    }

    fn name(&self) -> &str {
        match self {
            Self::Ours(chosen) => chosen.algorithm.name(),
            Self::Floor => FLOOR,
            Self::Outside(program) => &program.name,
        }
    }
}

impl Bench {
    /// What is timed, and the name of the baseline, which joins the others if it was not among them.
    fn subjects(&self, algorithms: &Algorithms) -> Result<(Vec<Subject>, Option<String>)> {
        let (mut subjects, programs) = (Vec::new(), self.commands.programs());
        for name in &self.choice.names {
            subjects.extend(Subject::named(name, algorithms)?);
        }
        if subjects.is_empty() && programs.is_empty() {
            subjects.extend(choice::by_default(algorithms).into_iter().map(Subject::Ours));
        }
        for program in programs {
            ensure!(
                program.takes_trees(),
                "{} cannot be timed without {{trees}} in its command, since start-up is left out by asking for one tree and for many",
                program.name
            );
            subjects.push(Subject::Outside(program));
        }
        let is_timed = |subjects: &[Subject], name: &str| subjects.iter().any(|s| s.name() == name);
        let baseline = match &self.timing.baseline {
            Some(name) if !is_timed(&subjects, name) => {
                let subject =
                    Subject::named(name, algorithms).ok().filter(|named| named.len() == 1);
                let Some(subject) = subject.and_then(|mut named| named.pop()) else {
                    anyhow::bail!(
                        "--baseline {name} is no command's name, and no algorithm's; choose from {}",
                        algorithms.names()
                    );
                };
                let name = subject.name().to_owned();
                if !is_timed(&subjects, &name) {
                    subjects.insert(0, subject);
                }
                Some(name)
            }
            name => name.clone(),
        };
        Ok((subjects, baseline))
    }

    pub fn run(self, algorithms: &Algorithms) -> Result<()> {
        let ((subjects, baseline), sizes) = (self.subjects(algorithms)?, numbers::joined(&self.n));
        let mut bench = timing::Bench::new(self.randomness.for_experiment()?);
        let has_text = subjects.iter().any(|subject| matches!(subject, Subject::Outside(_)));
        let seed = self.randomness.experiment_seed();
        let add_text = |bench: &mut timing::Bench, program: &Program, n, is_checked| {
            let timed = Timed::new(program.clone(), n, seed, is_checked);
            bench.add_candidate(&program.name, Phase::Text, n, timed);
        };
        for subject in &subjects {
            match subject {
                Subject::Floor => sizes.iter().for_each(|&n| bench.add_floor(n)),
                Subject::Outside(program) => {
                    sizes.iter().for_each(|&n| add_text(&mut bench, program, n, true))
                }
                Subject::Ours(chosen) => {
                    for n in chosen.within_limit(&sizes)? {
                        bench.add(chosen.algorithm, n, &Phase::BOTH);
                        if has_text {
                            let program =
                                Program::ours(subject.name(), &name_of(self.randomness.rng))?;
                            add_text(&mut bench, &program, n, false);
                        }
                    }
                }
            }
        }
        let (mut schedule, runner) = (self.timing.schedule(), self.randomness.runner());
        schedule.repeats = self.trees;
        bench.prepare(&schedule, &runner)?;
        self.show(bench.run(&schedule, &runner)?, baseline.as_deref(), has_text)
    }

    fn show(&self, mut times: Times, baseline: Option<&str>, has_text: bool) -> Result<()> {
        let noisy = times.remove_too_noisy();
        let totals = times.totals(baseline);
        ensure!(!totals.is_empty() || noisy.is_empty(), wrapped(&noisy.join("; "), 2));
        if self.style.csv {
            self.style.print(times.rows(baseline), 3)?;
        } else {
            let (tables, mut notes) = if self.details.details {
                (bench_tables::details(times.rows(baseline)), vec![])
            } else {
                (
                    bench_tables::summaries(&totals),
                    vec!["Add --details for each phase's range and rank."],
                )
            };
            if self.choice.names.is_empty() && !has_text {
                notes.push("By default the thesis's six run. Add -a all for the modern ones, such as bitwise.");
            }
            tables.iter().try_for_each(|table| self.style.show(table))?;
            self.timing.explain(self.style, &notes)?;
        }
        noisy.iter().for_each(|reason| print_message(wrapped(&format!("warning: {reason}."), 2)));
        warn_of_noise(totals.iter().filter_map(|total| total.uncertainty));
        Ok(())
    }
}
