//! `rantree bench`

use anyhow::{Result, ensure};
use clap::Args;
use rantree_lab::records::{BenchRow, Provenance, Real, Table, listed};
use rantree_lab::timing::{self, Check, FLOOR, Gate, Times};
use rantree_lab::{Algorithms, Phase};
use serde::Serialize;

use super::bench_gate::{Findings, GateOptions};
use super::bench_tables;
use super::outcome::Outcome;
use super::timing::{Timing, warn_of_noise};
use crate::args::choice::{self, Choice, Chosen};
use crate::args::numbers::{self, List};
use crate::args::{Randomness, name_of};
use crate::output::print_message;
use crate::output::table::{Details, Style, wrapped};
use crate::outside::{Commands, Program, Timed};
use crate::system::machine;

/// Time generators against each other, in nanoseconds per node, on one thread
#[derive(Args, Debug)]
#[command(after_help = "-a also takes floor, which only draws 2n random bits.
An algorithm that is named twice is timed twice, as a control.

Examples:
  rantree bench -n 10..1e6x10
  rantree bench -a bitwise,knuth-r,floor -n 1e6 --baseline knuth-r --csv
  rantree bench -a remy -n 1000 --command 'mine=python3 mine.py {n} {trees} {seed}'
  rantree bench -a knuth-r,remy -n 1000 --against saved.csv --fail-above 1.1")]
pub struct Bench {
    #[command(flatten)]
    choice: Choice,
    /// Nodes in a tree, as in 10,1000, 3..10 or 10..1e6x10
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
    gate: GateOptions,
    #[command(flatten)]
    commands: Commands,
    #[command(flatten)]
    randomness: Randomness,
}

/// The columns on the machine.
#[derive(Serialize)]
struct Machine {
    cpu: String,
    kernel: &'static str,
}

/// The columns of `--against`: a row's ratio, divided by the saved one.
#[derive(Serialize)]
struct Change {
    change: Option<Real>,
    change_low: Option<Real>,
    change_high: Option<Real>,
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

/// What each side's time includes in the phase `text`, if there is one.
fn note_on_text(subjects: &[Subject]) -> Option<String> {
    subjects.iter().find(|subject| matches!(subject, Subject::Outside(_)))?;
    let ways = [(true, "straight from the codeword"), (false, "from a linked tree, built first")];
    let ours = ways.into_iter().filter_map(|(packs, way)| {
        let does = |own: &&Subject| matches!(own, Subject::Ours(chosen) if chosen.algorithm.packs() == packs);
        let names = Vec::from_iter(subjects.iter().filter(does).map(Subject::name));
        (!names.is_empty()).then(|| format!(" For {}, parens are printed {way}.", listed(&names)))
    });
    let all = "The text time is all that a program does for its trees, without start-up: it makes, formats and writes them.";
    Some(all.to_owned() + &String::from_iter(ours))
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
            program.ensure_takes_trees("timed")?;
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

    pub fn run(self, algorithms: &Algorithms) -> Result<Outcome> {
        let ((subjects, baseline), sizes) = (self.subjects(algorithms)?, numbers::joined(&self.n));
        let mut bench = timing::Bench::new(self.randomness.for_experiment()?);
        let text_note = note_on_text(&subjects);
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
                        if text_note.is_some() {
                            let program =
                                Program::ours(subject.name(), &name_of(self.randomness.rng))?;
                            add_text(&mut bench, &program, n, false);
                        }
                    }
                }
            }
        }
        let gate = self.gate.gate(baseline.as_deref(), &bench.cases())?;
        let (mut schedule, runner) = (self.timing.schedule(), self.randomness.runner());
        schedule.repeats = self.trees;
        if !self.timing.is_fixed() {
            self.gate.adapt(&mut schedule);
        }
        bench.prepare(&schedule, &runner)?;
        let times = match &gate {
            Some((gate, _)) => {
                bench.run_until(&schedule, &runner, |times| gate.undecided(times))?
            }
            None => bench.run(&schedule, &runner)?,
        };
        self.conclude(times, baseline, gate, text_note)
    }

    fn csv(&self, rows: &[BenchRow], checks: &[Check]) -> Result<Table> {
        const CHANGE: &[&str] = &["change", "change_low", "change_high"];
        let run = Provenance::new(self.randomness.experiment_seed(), &name_of(self.randomness.rng));
        let machine = Machine { cpu: machine::cpu(), kernel: machine::kernel() };
        let checks = Vec::from_iter(checks.iter().filter(|check| check.saved.is_some()));
        let record = |(at, row)| {
            let check = checks.iter().find(|check| check.row == at);
            let [change, change_low, change_high] =
                check.map_or([None; 3], |check| check.judged.cells());
            (row, &run, &machine, Change { change, change_low, change_high })
        };
        let table = Table::of(rows.iter().enumerate().map(record))?;
        let table = table.ending_with(&[BenchRow::LAST, CHANGE].concat());
        Ok(if checks.is_empty() { table.without(CHANGE) } else { table })
    }

    /// The tables for people, and the notes under them.
    fn show(
        &self,
        times: &Times,
        baseline: Option<&str>,
        findings: Option<&Findings>,
        text_note: Option<String>,
    ) -> Result<()> {
        let is_default = self.choice.names.is_empty() && text_note.is_none();
        let (details, mut notes) = (self.details.details, Vec::from_iter(text_note));
        let mut tables = match findings {
            _ if details => bench_tables::details(times.rows(baseline)),
            None => bench_tables::summaries(&times.totals(baseline), baseline),
            Some(_) => Vec::new(),
        };
        let has_ranks = tables.iter().any(bench_tables::has_ranks);
        tables.extend(findings.map(|findings| findings.table(details)));
        let more = if self.timing.has_too_few() { "range" } else { "range and rank" };
        notes.extend((!details).then(|| format!("Add --details for each phase's {more}.")));
        notes.extend(is_default.then(|| {
            "By default the thesis's six run. Add -a all for the modern ones, such as bitwise."
                .into()
        }));
        tables.iter().try_for_each(|table| self.style.show(table))?;
        self.timing.explain(self.style, has_ranks, &notes)
    }

    fn conclude(
        &self,
        mut times: Times,
        baseline: Option<String>,
        gate: Option<(Gate, usize)>,
        text_note: Option<String>,
    ) -> Result<Outcome> {
        let baseline = gate.as_ref().map(|(gate, _)| &*gate.baseline).or(baseline.as_deref());
        let (noisy, rows) = (times.remove_too_noisy(), times.rows(baseline));
        ensure!(!rows.is_empty() || noisy.is_empty(), wrapped(&noisy.join("; "), 2));
        let findings = gate.as_ref().map(|(gate, planned)| Findings::new(gate, *planned, &rows));
        let printed = if self.style.csv {
            self.style.show(&self.csv(&rows, findings.as_ref().map_or(&[], |own| &own.checks))?)
        } else {
            self.show(&times, baseline, findings.as_ref(), text_note)
        };
        noisy.iter().for_each(|reason| print_message(wrapped(&format!("warning: {reason}."), 2)));
        warn_of_noise(times.totals(baseline).iter().filter_map(|total| total.uncertainty));
        let Some((outcome, verdict)) = findings.and_then(|findings| findings.verdict()) else {
            return Outcome::Fine.after(printed);
        };
        outcome.after(printed.and_then(|()| self.style.explain(&verdict)))
    }
}
