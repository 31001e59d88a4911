//! The `--command` of `verify`, `bench` and `profile`.

use std::ffi::OsString;
use std::io::Read;
use std::sync::{Arc, Once};
use std::time::Duration;

use anyhow::{Context, Error, Result, bail, ensure};
use clap::Args;
use rantree::Tree;
use rantree::formats::{Format, ReadError, ReadOptions, Reader};
pub use rantree_lab::verification::Request;

use super::running::Running;
use crate::args::{self, numbers};
use crate::input::trees::{self, Reading};
use crate::output::{print_message, table};
use crate::system::machine;

/// An error in a program's text.
pub(super) fn unreadable(error: ReadError) -> Error {
    trees::explain(error).context("cannot read its output")
}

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
    #[command(flatten)]
    reading: Reading,
    /// Stop a program that prints no tree for this long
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

/// Whether a word starts like `C:\tools` or `.\mine.exe`.
fn has_windows_path(text: &str) -> bool {
    text.split([' ', '"', '=']).any(|word| match word.as_bytes() {
        [drive, b':', b'\\', ..] => drive.is_ascii_alphabetic(),
        [b'.', b'\\', _, ..] | [b'.', b'.', b'\\', _, ..] => true,
        _ => false,
    })
}

/// Splits a line into words as a Unix shell would, or with backslashes as ordinary characters.
fn split(text: &str, keeps_backslashes: bool) -> Option<Vec<String>> {
    // No argument can contain a zero byte.
    let words = shlex::split(&text.replace('\\', if keeps_backslashes { "\0" } else { "\\" }))?;
    Some(words.iter().map(|word| word.replace('\0', "\\")).collect())
}

fn line(text: &str) -> Result<Line> {
    const FORM: &str =
        "expected NAME=PROGRAM ARGS, such as 'mine=python3 mine.py {n} {trees} {seed}'";
    // In `./mine --size={n}` the name was forgotten.
    let named =
        text.split_once('=').filter(|(name, _)| !name.contains(" -") && !name.contains('{'));
    let (given, rest) = named.context(FORM)?;
    let words = split(rest, cfg!(windows) || has_windows_path(rest))
        .context("a quote in it is not closed")?;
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
            options: self.reading.apply(ReadOptions::new().format(self.from)),
            timeout: self.timeout,
            noted: Arc::new(Once::new()),
        };
        self.lines.iter().map(program).collect()
    }
}

/// A program that prints trees.
#[derive(Clone, Debug)]
pub struct Program {
    pub name: String,
    path: OsString,
    arguments: Vec<String>,
    pub(super) options: ReadOptions,
    pub(super) timeout: Duration,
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

    /// Whether it takes the number of trees as an argument.
    pub fn takes_trees(&self) -> bool {
        self.arguments.iter().any(|argument| argument.contains("{trees}"))
    }

    /// Refuses a program whose start-up cannot be told from its work.
    pub fn ensure_takes_trees(&self, what: &str) -> Result<()> {
        ensure!(
            self.takes_trees(),
            "{} cannot be {what} without {{trees}} in its command, since start-up is left out by asking for one tree and for many",
            self.name
        );
        Ok(())
    }

    /// The same program, started by a tool that takes it after these options.
    pub(super) fn under(&self, tool: &str, options: impl Iterator<Item = String>) -> Self {
        let own =
            [self.path.to_string_lossy().into_owned()].into_iter().chain(self.arguments.clone());
        Self { path: tool.into(), arguments: options.chain(own).collect(), ..self.clone() }
    }

    /// Starts the program with its placeholders filled in.
    pub(super) fn start(&self, request: Request) -> Result<Running> {
        let Request { n, trees, seed } = request;
        let fill = |argument: &String| {
            let values = [("{n}", n as u64), ("{trees}", trees), ("{seed}", seed)];
            let fill =
                |text: String, (key, value): (&str, u64)| text.replace(key, &value.to_string());
            OsString::from(values.into_iter().fold(argument.clone(), fill))
        };
        Running::start(
            &self.path,
            &Vec::from_iter(self.arguments.iter().map(fill)),
            self.timeout,
            trees,
        )
    }

    /// Starts the program and lets `work` read from it. Errors name the program, and it is
    /// stopped before this returns.
    pub(super) fn run<T>(
        &self,
        request: Request,
        work: impl FnOnce(&mut Running) -> Result<T>,
    ) -> Result<T> {
        self.start(request)
            .and_then(|mut running| work(&mut running).map_err(|error| running.explain(error)))
            .with_context(|| format!("{} at n = {}", self.name, request.n))
    }

    /// A reader of its output.
    pub(super) fn reader<'a>(&self, text: impl Read + 'a, request: Request) -> Result<Reader<'a>> {
        let options = self.options.clone().expected_trees(request.trees);
        let options = options.memory_limit(machine::MEMORY.available());
        Reader::with_options(text, options).map_err(unreadable)
    }

    /// Prints what the reader has had to assume, unless that was done for an earlier run.
    pub(super) fn print_notes(&self, reader: &mut Reader) {
        let notes = reader.take_notes();
        if !notes.is_empty() {
            let print = |note| print_message(format_args!("note: {}: {note}", self.name));
            self.noted.call_once(|| notes.iter().for_each(print));
        }
    }

    /// Checks that a finished run's text has the trees asked for, and returns whether more follow.
    pub(super) fn check(&self, text: &[u8], request: Request) -> Result<bool> {
        let (mut reader, mut tree) = (self.reader(text, request)?, Tree::new());
        for printed in 0..request.trees {
            let is_read = reader.read_into(&mut tree).map_err(unreadable)?;
            ensure!(is_read, "it printed too few trees: {printed} of {}", request.trees);
            request.check(&tree, printed + 1)?;
            self.print_notes(&mut reader);
        }
        Ok(matches!(reader.next(), Some(Ok(tree)) if tree.len() == request.n))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_paths_keep_their_backslashes() {
        let words = |text| line(text).unwrap().words;
        assert_eq!(words(r"a=C:\tools\new.exe {n}"), [r"C:\tools\new.exe", "{n}"]);
        assert_eq!(
            words(r#"a=py "D:\My Files\" .\.venv\a.py"#),
            ["py", r"D:\My Files\", r".\.venv\a.py"]
        );
        assert_eq!(split(r"\\server\share bin\a", true).unwrap(), [r"\\server\share", r"bin\a"]);
        #[cfg(unix)]
        assert_eq!(words(r"a=./my\ program \'"), ["./my program", "'"]);
    }
}
