//! The `--command` of `verify` and `bench`.

use std::ffi::OsString;
use std::io::Read;
use std::sync::{Arc, Once};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use rantree::Tree;
use rantree::formats::{Format, ReadError, ReadOptions, Reader};

use super::running::Running;
use crate::args::{self, numbers};
use crate::output::{table, tell};
use crate::system::machine;

/// Outside generators.
#[derive(Args, Debug)]
#[command(next_help_heading = "Outside generators")]
pub struct Commands {
    /// A program that prints trees, run without a shell and with {n}, {trees} and {seed} filled in.
    /// May be repeated. Without -a, only these run
    #[arg(long = "command", value_name = "NAME=PROGRAM ARGS", value_parser = line)]
    lines: Vec<Line>,
    /// The format of their trees [default: detected from the content]
    #[arg(long, value_name = "FORMAT", requires = "lines", value_parser = args::format(Format::inputs()), ignore_case = true)]
    from: Option<Format>,
    /// Stop a program that prints nothing for this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = numbers::duration)]
    timeout: Duration,
}

#[derive(Clone, Debug)]
struct Line {
    name: String,
    words: Vec<String>,
}

/// Reads a name for results.
pub fn name(text: &str) -> Result<String> {
    let name = text.trim();
    ensure!(!name.is_empty() && !name.contains(char::is_control), "expected a name on one line");
    ensure!(
        !table::is_formula(name),
        "a spreadsheet would take that name for a formula; start it with a letter"
    );
    Ok(name.to_owned())
}

fn line(text: &str) -> Result<Line> {
    const FORM: &str =
        "expected NAME=PROGRAM ARGS, such as 'mine=python3 mine.py {n} {trees} {seed}'";
    // In `./mine --size={n}` the name was forgotten.
    let named =
        text.split_once('=').filter(|(name, _)| !name.contains(" -") && !name.contains('{'));
    let (given, rest) = named.context(FORM)?;
    let words = shlex::split(rest).context("a quote in it is not closed")?;
    ensure!(!words.is_empty(), FORM);
    if let Some(word) =
        words.iter().find(|word| ["|", ">", "<", "&&", "||"].contains(&word.as_str()))
    {
        bail!("no shell runs it, so {word} would be an argument; write NAME=sh -c '…'");
    }
    Ok(Line { name: name(given)?, words })
}

impl Commands {
    pub fn programs(&self) -> Vec<Program> {
        let program = |Line { name, words }: &Line| Program {
            name: name.clone(),
            path: words[0].clone().into(),
            arguments: words[1..].to_vec(),
            options: ReadOptions::new().format(self.from),
            timeout: self.timeout,
            noted: Arc::new(Once::new()),
        };
        self.lines.iter().map(program).collect()
    }
}

/// What a program is asked for.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub n: usize,
    pub trees: u64,
    pub seed: u64,
}

/// A program that prints trees.
#[derive(Clone, Debug)]
pub struct Program {
    pub name: String,
    path: OsString,
    arguments: Vec<String>,
    options: ReadOptions,
    timeout: Duration,
    /// How its output was read is reported once, and not for every run.
    noted: Arc<Once>,
}

impl Program {
    /// rantree's own `generate`, on one thread.
    pub fn ours(algorithm: &str, rng: &str) -> Result<Self> {
        let line = format!(
            "generate -a {algorithm} -n {{n}} --trees {{trees}} --seed {{seed}} --rng {rng} --threads 1"
        );
        Ok(Self {
            name: algorithm.to_owned(),
            path: std::env::current_exe().context("cannot find this program's own file")?.into(),
            arguments: line.split(' ').map(str::to_owned).collect(),
            options: ReadOptions::new(),
            timeout: Duration::MAX,
            noted: Arc::new(Once::new()),
        })
    }

    /// Lets its Newick trees have three children at the root.
    pub fn unrooted(self, unrooted: bool) -> Self {
        Self { options: self.options.unrooted(unrooted), ..self }
    }

    /// Whether it takes the number of trees as an argument.
    pub fn takes_trees(&self) -> bool {
        self.arguments.iter().any(|argument| argument.contains("{trees}"))
    }

    /// Starts the program and lets `work` read from it. Errors name the program, and it is
    /// stopped before this returns.
    pub(super) fn run<T>(
        &self,
        request: Request,
        work: impl FnOnce(&mut Running) -> Result<T>,
    ) -> Result<T> {
        let Request { n, trees, seed } = request;
        let fill = |argument: &String| {
            let values = [("{n}", n as u64), ("{trees}", trees), ("{seed}", seed)];
            let fill =
                |text: String, (key, value): (&str, u64)| text.replace(key, &value.to_string());
            OsString::from(values.into_iter().fold(argument.clone(), fill))
        };
        let arguments = Vec::from_iter(self.arguments.iter().map(fill));
        Running::start(&self.path, &arguments, self.timeout)
            .and_then(|mut running| work(&mut running).map_err(|error| running.explain(error)))
            .with_context(|| format!("{} at n = {n}", self.name))
    }

    /// Passes the trees asked for to `take`, and returns whether more follow.
    pub(super) fn read(
        &self,
        text: impl Read,
        request: Request,
        mut take: impl FnMut(&Tree),
    ) -> Result<bool> {
        let explain =
            |error: ReadError| anyhow::Error::new(error).context("cannot read its output");
        let options = self.options.clone().memory_limit(machine::MEMORY.available());
        let mut reader = Reader::with_options(text, options).map_err(explain)?;
        for printed in 0..request.trees {
            let Some(tree) = reader.next().transpose().map_err(explain)? else {
                bail!("it printed too few trees: {printed} of {}", request.trees);
            };
            ensure!(
                tree.len() == request.n,
                "its tree {} has the wrong size: {} nodes, not {}{}",
                printed + 1,
                tree.len(),
                request.n,
                if tree.len() + 1 == request.n { "; a tree of n nodes has n + 1 tips" } else { "" },
            );
            for note in reader.take_notes() {
                self.noted.call_once(|| tell(format_args!("note: {}: {note}", self.name)));
            }
            take(&tree);
        }
        Ok(reader.next().transpose().map_err(explain)?.is_some())
    }

    /// Passes the trees asked for to `take`. A program that would print more is stopped.
    pub fn for_each(&self, request: Request, take: impl FnMut(&Tree)) -> Result<()> {
        self.run(request, |running| self.read(running, request, take)).map(drop)
    }
}
