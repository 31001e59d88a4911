//! Trees from text.
//!
//! The library's reader pulls its input and cannot move between threads, while a Python iterator
//! may be resumed on any thread. So each [`Reader`] has a thread that does the parsing. The two take
//! turns: the thread hands over the trees that it has, and waits for more input.

use std::cell::RefCell;
use std::io::{self, Cursor, Read};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{mem, vec};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyIterator;
use rantree::formats::{self, Interpretation, ReadError, ReadOptions};
use rantree_system::MEMORY;

use crate::memory::{self, THREAD_HEAP};
use crate::messages::{value_error, warn};
use crate::tree::Tree;
use crate::work::{self, Cost};

/// The library's reader checks its large allocations, and assumes that it can have this much.
const UNCHECKED_BYTES: u64 = 4 << 20;

/// A shorter text is read without asking for the available memory, which would take longer.
const SHORT_TEXT: usize = 1 << 14;

/// The thread hands over its trees when they have this many nodes, however little input they took.
const BATCH_NODES: usize = 1 << 16;

/// How text is to be read: the program's `--from`, `--null`, `--unrooted` and `--counts`.
#[pyclass(frozen, module = "rantree._rantree")]
pub struct Options(ReadOptions);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (format, nulls, unrooted, counts, tip_names))]
    fn new(
        format: Option<&str>,
        nulls: Vec<String>,
        unrooted: bool,
        counts: Option<&str>,
        tip_names: bool,
    ) -> PyResult<Self> {
        let format = format.map(str::parse).transpose().map_err(value_error)?;
        let options = ReadOptions::new().format(format).unrooted(unrooted).tip_names(tip_names);
        let options = nulls.into_iter().fold(options, ReadOptions::null);
        Ok(Self(counts.into_iter().fold(options, ReadOptions::counts)))
    }
}

fn exception(error: ReadError) -> PyErr {
    match &error {
        ReadError::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
        ReadError::Io(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
            PyMemoryError::new_err(())
        }
        ReadError::UnknownFormat { fits, .. } if !fits.is_empty() => {
            value_error(format_args!("{error}; name the format with --from"))
        }
        _ => value_error(error),
    }
}

/// Keeps `spare` addresses free for the reader's small allocations, such as the tips' names.
fn within_memory(options: ReadOptions, spare: u64) -> ReadOptions {
    options.memory_limit(MEMORY.available().saturating_sub(spare))
}

fn next_tree(reader: &mut formats::Reader) -> PyResult<Option<Tree>> {
    let shape = reader.next().transpose().map_err(exception)?;
    shape.map(|shape| Tree::with_names(shape, reader.tip_names(), reader.format())).transpose()
}

/// Read exactly one tree.
#[pyfunction]
pub fn parse(py: Python, text: PyBackedBytes, options: &Options) -> PyResult<Tree> {
    let (options, cost) = (options.0.clone(), Cost::linear(text.len(), 0));
    let (tree, notes) = work::run(py, cost, "the tree", move || {
        let spare = UNCHECKED_BYTES + memory::spare_for(text.len() / 2);
        memory::try_allocating(spare)?;
        let options = if text.len() < SHORT_TEXT { options } else { within_memory(options, spare) };
        let mut reader = formats::Reader::with_options(&text[..], options).map_err(exception)?;
        let (first, mut count) = (next_tree(&mut reader)?, 1);
        let tree = first.ok_or_else(|| exception(ReadError::NotOneTree(0)))?;
        while next_tree(&mut reader)?.is_some() {
            count += 1;
        }
        if count > 1 {
            return Err(exception(ReadError::NotOneTree(count)));
        }
        Ok((tree, reader.take_notes()))
    })?;
    warn(py, notes).map(|()| tree)
}

/// What the thread has read since its last turn.
#[derive(Default)]
struct Batch {
    /// Each with its count, if the input is a tally.
    trees: Vec<(Tree, u64)>,
    nodes: usize,
    notes: Vec<String>,
    interpretation: Option<Interpretation>,
}

/// What the thread is doing.
enum State {
    Working,
    /// It waits for the next chunk of input. An empty one is the end.
    NeedsInput,
    /// It waits for an empty chunk, which says that its trees have been taken.
    Paused,
    Failed(PyErr),
    Finished,
}

/// The thread's side of the exchange.
struct Parser {
    batch: RefCell<Batch>,
    batches: SyncSender<(Batch, State)>,
    chunks: Receiver<Vec<u8>>,
}

impl Parser {
    /// Hands over the batch and waits for a chunk. It fails once the [`Reader`] is dropped.
    fn take_turns(&self, state: State) -> io::Result<Vec<u8>> {
        let _ = self.batches.send((self.batch.take(), state));
        let chunk = self.chunks.recv().map_err(io::Error::other)?;
        // The user's code has run meanwhile.
        memory::try_allocating(THREAD_HEAP).map_err(|_| io::ErrorKind::OutOfMemory)?;
        Ok(chunk)
    }

    fn read_all(&self, options: ReadOptions) -> PyResult<()> {
        let input = Input { parser: self, chunk: Cursor::default(), has_ended: false };
        let options = within_memory(options, THREAD_HEAP);
        let mut reader = formats::Reader::with_options(input, options).map_err(exception)?;
        while let Some(tree) = next_tree(&mut reader)? {
            let mut batch = self.batch.borrow_mut();
            batch.interpretation.get_or_insert_with(|| reader.interpretation());
            batch.nodes += tree.shape.len() + 16;
            batch.notes.extend(reader.take_notes());
            memory::push(&mut batch.trees, (tree, reader.tree_count()), "the trees")?;
            if batch.nodes >= BATCH_NODES {
                drop(batch);
                self.take_turns(State::Paused)?;
            }
        }
        let mut batch = self.batch.borrow_mut();
        batch.notes.extend(reader.take_notes());
        batch.interpretation = Some(reader.interpretation());
        Ok(())
    }
}

/// The chunks as one stream.
struct Input<'a> {
    parser: &'a Parser,
    chunk: Cursor<Vec<u8>>,
    has_ended: bool,
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 && !self.has_ended {
            self.chunk = Cursor::new(self.parser.take_turns(State::NeedsInput)?);
            self.has_ended = self.chunk.get_ref().is_empty();
        }
        self.chunk.read(buffer)
    }
}

/// An iterator over the trees in some chunks of bytes. It ends after an error.
#[pyclass(module = "rantree._rantree")]
pub struct Reader {
    input: Py<PyIterator>,
    chunks: SyncSender<Vec<u8>>,
    batches: Mutex<Receiver<(Batch, State)>>,
    trees: vec::IntoIter<(Tree, u64)>,
    state: State,
    /// How the input has been read so far.
    pub interpretation: Option<Interpretation>,
    /// How often the last tree occurs, if the input is a tally.
    #[pyo3(get)]
    count: u64,
}

impl Reader {
    fn next_chunk(&self, py: Python) -> PyResult<Vec<u8>> {
        let mut chunk = Vec::new();
        if let Some(bytes) = self.input.bind(py).clone().next() {
            let bytes: PyBackedBytes = bytes?.extract()?;
            memory::reserve(&mut chunk, bytes.len(), "the text")?;
            chunk.extend_from_slice(&bytes);
        }
        Ok(chunk)
    }
}

#[pymethods]
impl Reader {
    #[new]
    fn new(input: Py<PyIterator>, options: &Options) -> PyResult<Self> {
        let ((chunks, from_reader), (to_reader, batches)) =
            (mpsc::sync_channel(1), mpsc::sync_channel(1));
        let options = options.0.clone();
        memory::try_allocating(THREAD_HEAP)?;
        work::spawn(move || {
            let parser =
                Parser { batch: RefCell::default(), batches: to_reader, chunks: from_reader };
            let end = parser.read_all(options).map_or_else(State::Failed, |()| State::Finished);
            let _ = parser.batches.send((parser.batch.take(), end));
        })?;
        let (batches, trees) = (Mutex::new(batches), vec::IntoIter::default());
        Ok(Self {
            input,
            chunks,
            batches,
            trees,
            state: State::Working,
            interpretation: None,
            count: 1,
        })
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self, py: Python) -> PyResult<Option<Tree>> {
        loop {
            if let Some((tree, count)) = self.trees.next() {
                self.count = count;
                return Ok(Some(tree));
            }
            py.check_signals()?;
            // An error leaves it finished.
            let chunk = match mem::replace(&mut self.state, State::Finished) {
                State::Working => None,
                State::NeedsInput => Some(self.next_chunk(py)?),
                State::Paused => Some(Vec::new()),
                State::Failed(error) => return Err(error),
                State::Finished => return Ok(None),
            };
            self.state = State::Working;
            if let Some(chunk) = chunk {
                // If the thread is gone, receiving reports it.
                let _ = self.chunks.send(chunk);
            }
            let (batch, state) = work::receive(py, &self.batches)?;
            (self.trees, self.state) = (batch.trees.into_iter(), state);
            self.interpretation = batch.interpretation.or(self.interpretation.take());
            warn(py, batch.notes)?;
        }
    }
}
