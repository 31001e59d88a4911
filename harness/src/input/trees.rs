//! Reading trees from files, standard input or arguments.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use rantree::formats::{Format, Interpretation, ReadError, ReadOptions, Reader, WriteError};
use rantree::{PackedWord, Tree};
use rantree_lab::Progress;

use crate::args;
use crate::output::{flag, print_message, progress, table};
use crate::system::machine;

/// The most characters of a tree that are shown as its name.
const MAX_NAME: usize = 40;

/// Standard input, with a message if that is the keyboard.
pub fn stdin() -> impl Read {
    if io::stdin().is_terminal() {
        progress::hide();
        print_message("reading from the terminal; end with Ctrl-D");
    }
    io::stdin().lock()
}

/// Files of trees.
#[derive(Args, Clone, Debug)]
pub struct TreeFile {
    /// Files of trees, which may be gzipped; or trees, where no file has that name
    /// [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Their format. Needed for heap, preorder, plane and the bit and number codes [default: detected from the content]
    #[arg(long, value_name = "FORMAT", value_parser = args::format(Format::inputs()), ignore_case = true)]
    from: Option<Format>,
    #[command(flatten)]
    reading: Reading,
    /// What the command adds to the options above.
    #[arg(skip)]
    options: ReadOptions,
}

/// The flags that go with `--from`.
#[derive(Args, Clone, Debug)]
pub struct Reading {
    /// The trees are exactly in the format of --from: no titles, captions, tables or guesses
    #[arg(long, requires = "from")]
    strict: bool,
    /// The trees are full, and their leaves are written as nodes: keep the inner nodes
    #[arg(long)]
    drop_leaves: bool,
    /// A further word for an empty subtree in lists and tables of nodes, such as -1. May be repeated
    #[arg(long = "null", value_name = "WORD", allow_hyphen_values = true)]
    nulls: Vec<String>,
}

impl Reading {
    /// Adds these flags to `options`.
    pub fn apply(&self, options: ReadOptions) -> ReadOptions {
        let options = options.wording(flag).strict(self.strict).drop_leaves(self.drop_leaves);
        self.nulls.iter().fold(options, ReadOptions::null)
    }
}

/// A tree that has been read. A plain line of parentheses need not be built.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Word(&'a PackedWord),
    Tree(&'a Tree),
}

/// The flag of the commands that read tallies.
#[derive(Args, Debug)]
pub struct Counts {
    /// The input is a tally, and this column says how often each tree occurred: its name in the
    /// header, or its number from 1
    #[arg(long = "counts", value_name = "COLUMN")]
    pub column: Option<String>,
}

/// Where some of the trees come from.
enum Source<'a> {
    Stdin,
    File(&'a Path),
    Argument(&'a str),
}

impl Source<'_> {
    /// The length in bytes, unless this is a pipe or the like.
    fn length(&self) -> Option<u64> {
        let path = match self {
            Self::Stdin => Path::new("/dev/stdin"),
            Self::File(path) => path,
            Self::Argument(tree) => return Some(tree.len() as u64),
        };
        path.metadata().ok().filter(|about| about.is_file()).map(|about| about.len())
    }

    fn open(&self) -> Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::Stdin => Box::new(stdin()),
            Self::File(path) => Box::new(File::open(path).with_context(|| cannot_open(path))?),
            Self::Argument(tree) => Box::new(tree.as_bytes()),
        })
    }
}

fn cannot_open(path: &Path) -> String {
    format!("cannot open {}", name_of(path))
}

/// How an argument is named in messages. A tree may be too long for that.
fn name_of(path: &Path) -> String {
    let name = path.display().to_string();
    match name.char_indices().nth(MAX_NAME) {
        _ if name == "-" => "stdin".to_owned(),
        Some((end, _)) if name.contains(['(', '[', '{']) && !path.exists() => {
            format!("{}…", &name[..end])
        }
        _ => name,
    }
}

/// Reports the bytes that are read to the progress bar.
struct Counted<R>(R, Progress);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.done(count as u64))
    }
}

/// The error with its remedies, which are worded as flags when it is printed.
pub fn explain(error: ReadError) -> anyhow::Error {
    error.message().into()
}

impl TreeFile {
    /// Lets Newick and NEXUS trees have three children at the root, as [`ReadOptions::unrooted`] does.
    pub fn unrooted(self, unrooted: bool) -> Self {
        Self { options: self.options.unrooted(unrooted), ..self }
    }

    /// Keeps the names of the tips, as [`ReadOptions::tip_names`] does.
    pub fn tip_names(self, tip_names: bool) -> Self {
        Self { options: self.options.tip_names(tip_names), ..self }
    }

    /// Reads the files as tallies, if a column of counts was named.
    pub fn counts(self, counts: &Counts) -> Self {
        Self { options: counts.column.iter().fold(self.options, ReadOptions::counts), ..self }
    }

    /// Other files, to be read with the same options.
    pub fn with_files(&self, files: Vec<PathBuf>) -> Self {
        Self { files, ..self.clone() }
    }

    /// Whether any FILE was given, be it only `-`.
    pub fn is_given(&self) -> bool {
        !self.files.is_empty()
    }

    /// Whether some of the trees come from standard input.
    pub fn reads_stdin(&self) -> bool {
        self.arguments().any(|path| path == "-")
    }

    fn arguments(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path).chain(self.files.is_empty().then(|| Path::new("-")))
    }

    /// Whether someone types the trees, and waits for the answer to each.
    pub fn is_typed(&self) -> bool {
        self.reads_stdin() && io::stdin().is_terminal()
    }

    /// The name in results. For one file it is still a path to it, but one that no spreadsheet
    /// takes for a formula.
    pub fn name(&self) -> String {
        let names: Vec<String> = self.arguments().map(name_of).collect();
        let name = match names.len() {
            ..=3 => names.join(", "),
            count => format!("{} and {} more", names[0], count - 1),
        };
        if table::is_formula(&name) { format!("./{name}") } else { name }
    }

    fn options(&self) -> ReadOptions {
        self.reading.apply(self.options.clone().format(self.from))
    }

    /// An argument is a tree only if no file has its name and it reads as one, so that a misspelt
    /// name is reported as a missing file.
    fn source<'a>(&self, path: &'a Path) -> Result<Source<'a>> {
        let missing = match path.symlink_metadata() {
            _ if path == "-" => return Ok(Source::Stdin),
            Ok(_) => return Ok(Source::File(path)),
            Err(error) => error,
        };
        let text = path.to_str().unwrap_or_default();
        let has_marks = text.contains(['(', ')', '[', '{', '<', ',', ';']);
        // These take any word for a tree.
        let takes_names =
            matches!(self.from, Some(Format::LevelOrder | Format::Heap | Format::Nested));
        let is_name =
            takes_names && !has_marks && (text.contains(['.', '/']) || !text.contains(' '));
        let count = Reader::with_options(text.as_bytes(), self.options())
            .and_then(|mut reader| reader.try_fold(0, |count, tree| tree.map(|_| count + 1)));
        match count {
            Ok(1..) if !is_name => Ok(Source::Argument(text)),
            Err(error)
                if has_marks
                    || text.starts_with(|first: char| first.is_ascii_digit())
                        && !text.contains('.') =>
            {
                Err(explain(error)
                    .context(format!("{} is neither a file nor a tree", name_of(path))))
            }
            _ => Err(missing).context(cannot_open(path)),
        }
    }

    /// Has `print` write something for each tree, and flushes that at once if the trees are typed.
    pub fn print_each<W: Write>(
        &self,
        out: &mut W,
        mut print: impl FnMut(&Tree, &mut W) -> Result<()>,
    ) -> Result<()> {
        let is_typed = self.is_typed();
        self.read(|tree, _| {
            print(tree, out)?;
            Ok(if is_typed { out.flush() } else { Ok(()) }?)
        })?;
        Ok(())
    }

    /// Streams the trees to `take`, with the reader that knows their format, names and count. Each
    /// file's format is detected separately. Returns how each file was understood.
    pub fn read(
        &self,
        mut take: impl FnMut(&Tree, &Reader) -> Result<()>,
    ) -> Result<Vec<Interpretation>> {
        self.read_shapes(false, |shape, reader| match shape {
            Shape::Tree(tree) => take(tree, reader),
            Shape::Word(_) => unreachable!("no words were asked for"),
        })
    }

    /// Like [`read`](Self::read), but gives words where it can, if they `are_wanted`. A word has no
    /// names and counts once.
    pub fn read_shapes(
        &self,
        are_wanted: bool,
        mut take: impl FnMut(Shape, &Reader) -> Result<()>,
    ) -> Result<Vec<Interpretation>> {
        let sources = self.arguments().map(|path| self.source(path)).collect::<Result<Vec<_>>>()?;
        let progress = progress::reporter();
        match sources.iter().map(Source::length).sum() {
            Some(bytes) => progress.plan(bytes),
            // The program that writes into the pipe may show its own progress bar.
            None => progress::hide(),
        }
        let options = self.options().memory_limit(machine::MEMORY.available());
        let (mut tree, mut word, mut interpretations) =
            (Tree::new(), PackedWord::default(), Vec::new());
        for (source, name) in sources.iter().zip(self.arguments().map(name_of)) {
            let in_file = |error| explain(error).context(name.clone());
            let is_typed = matches!(source, Source::Stdin) && self.is_typed();
            let input = Counted(source.open()?, progress.clone());
            let mut reader = Reader::with_options(input, options.clone().interactive(is_typed))
                .map_err(in_file)?;
            for number in 1.. {
                let shape = if are_wanted && reader.read_word(&mut word) {
                    Shape::Word(&word)
                } else {
                    let is_read = reader.read_into(&mut tree).map_err(in_file)?;
                    for note in reader.take_notes() {
                        print_message(format_args!("note: {name}: {note}"));
                    }
                    if !is_read {
                        break;
                    }
                    Shape::Tree(&tree)
                };
                take(shape, &reader).map_err(|error| about_tree(error, &name, number))?;
            }
            interpretations.push(reader.interpretation());
        }
        Ok(interpretations)
    }
}

/// Says which tree an error is about, unless the output failed, which is not due to the tree.
fn about_tree(error: anyhow::Error, name: &str, number: u64) -> anyhow::Error {
    match error.downcast::<WriteError>() {
        Ok(WriteError::Io(failure)) => failure.into(),
        Ok(refusal) => anyhow::Error::new(refusal).context(format!("{name}, tree {number}")),
        Err(error) if error.is::<io::Error>() => error,
        Err(error) => error.context(format!("{name}, tree {number}")),
    }
}
