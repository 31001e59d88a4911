//! Trees from text.

use std::cell::RefCell;
use std::io::{self, Cursor, Read};
use std::{mem, vec};

use pyo3::exceptions::{PyMemoryError, PyStopIteration};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rantree::formats::{Interpretation, ReadError, ReadOptions, Reader};
use rantree_system::MEMORY;

use crate::memory::{self, THREAD_HEAP};
use crate::messages::{keyword, value_error, worded_error};
use crate::tree::Tree;
use crate::work::{self, Cost};
use crate::worker::{Caller, Worker};

/// The library's reader checks its large allocations, and assumes that it can have this much.
const UNCHECKED_BYTES: u64 = 4 << 20;

/// A shorter text is read without asking for the available memory, which would take longer.
const SHORT_TEXT: usize = 1 << 14;

/// The thread hands over its trees when they have this many nodes, however little input they took.
const BATCH_NODES: usize = 1 << 16;

/// How text is to be read: the program's `--from`, `--null` and the like.
#[pyclass(frozen, module = "rantree._rantree")]
pub struct Options(ReadOptions);

#[pymethods]
impl Options {
    #[new]
    fn new(
        format: Option<&str>,
        nulls: Vec<String>,
        unrooted: bool,
        counts: Option<&str>,
        tip_names: bool,
        strict: bool,
        drop_leaves: bool,
    ) -> PyResult<Self> {
        let format = format.map(str::parse).transpose().map_err(value_error)?;
        let options = ReadOptions::new().format(format).unrooted(unrooted).tip_names(tip_names);
        let options = options.wording(keyword).strict(strict).drop_leaves(drop_leaves);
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
        _ => worded_error(error.message()),
    }
}

/// Keeps `spare` addresses free for the reader's small allocations, such as the tips' names.
fn within_memory(options: ReadOptions, spare: u64) -> ReadOptions {
    options.memory_limit(MEMORY.available().saturating_sub(spare))
}

fn next_tree(reader: &mut Reader) -> PyResult<Option<Tree>> {
    let shape = reader.next().transpose().map_err(exception)?;
    shape.map(|shape| Tree::with_names(shape, reader.tip_names(), reader.format())).transpose()
}

/// Read exactly one tree, with the reader's notes.
#[pyfunction]
pub fn parse(py: Python, text: PyBackedBytes, options: &Options) -> PyResult<(Tree, Vec<String>)> {
    let (options, cost) = (options.0.clone(), Cost::linear(text.len(), 0));
    work::run(py, cost, "the tree", move || {
        let spare = UNCHECKED_BYTES + memory::spare_for(text.len() / 2);
        memory::try_allocating(spare)?;
        let options = if text.len() < SHORT_TEXT { options } else { within_memory(options, spare) };
        let mut reader = Reader::with_options(&text[..], options).map_err(exception)?;
        let (first, mut count) = (next_tree(&mut reader)?, 1);
        let tree = first.ok_or_else(|| exception(ReadError::NotOneTree(0)))?;
        while next_tree(&mut reader)?.is_some() {
            count += 1;
        }
        if count > 1 {
            return Err(exception(ReadError::NotOneTree(count)));
        }
        Ok((tree, reader.take_notes()))
    })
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

/// The chunks as one stream. Before it waits for one, it hands over the trees read so far.
struct Input<'a> {
    caller: &'a Caller<Vec<u8>, (Batch, State)>,
    batch: &'a RefCell<Batch>,
    chunk: Cursor<Vec<u8>>,
    has_ended: bool,
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 && !self.has_ended {
            self.chunk = Cursor::new(self.caller.ask((self.batch.take(), State::NeedsInput))?);
            self.has_ended = self.chunk.get_ref().is_empty();
        }
        self.chunk.read(buffer)
    }
}

fn read_all(
    caller: &Caller<Vec<u8>, (Batch, State)>,
    batch: &RefCell<Batch>,
    options: ReadOptions,
) -> PyResult<()> {
    let input = Input { caller, batch, chunk: Cursor::default(), has_ended: false };
    let options = within_memory(options, THREAD_HEAP);
    let mut reader = Reader::with_options(input, options).map_err(exception)?;
    while let Some(tree) = next_tree(&mut reader)? {
        let mut batch = batch.borrow_mut();
        batch.interpretation.get_or_insert_with(|| reader.interpretation());
        batch.nodes += tree.shape.len() + 16;
        batch.notes.extend(reader.take_notes());
        memory::push(&mut batch.trees, (tree, reader.tree_count()), "the trees")?;
        if batch.nodes >= BATCH_NODES {
            caller.ask((mem::take(&mut batch), State::Paused))?;
        }
    }
    let mut batch = batch.borrow_mut();
    batch.notes.extend(reader.take_notes());
    batch.interpretation = Some(reader.interpretation());
    Ok(())
}

/// Reads trees from chunks of bytes, on a thread of its own. It ends after an error.
#[pyclass(module = "rantree._rantree")]
pub struct Parser {
    worker: Worker<Vec<u8>, (Batch, State)>,
    trees: vec::IntoIter<(Tree, u64)>,
    state: State,
    interpretation: Option<Interpretation>,
    /// How often the last tree occurs, if the input is a tally.
    #[pyo3(get)]
    count: u64,
}

/// How a sample was read. For objects that involves no guess, though their leaves may be nodes.
pub fn interpretation(parser: Option<&Parser>) -> Interpretation {
    parser.and_then(|parser| parser.interpretation.clone()).unwrap_or_default()
}

#[pymethods]
impl Parser {
    #[new]
    fn new(options: &Options) -> PyResult<Self> {
        let options = options.0.clone();
        let worker = Worker::spawn(move |caller| {
            let batch = RefCell::default();
            let end = read_all(caller, &batch, options);
            (batch.take(), end.map_or_else(State::Failed, |()| State::Finished))
        })?;
        let trees = vec::IntoIter::default();
        Ok(Self { worker, trees, state: State::Working, interpretation: None, count: 1 })
    }

    /// The next tree, or None if `advance` must come first. The end is a StopIteration.
    fn next_tree(&mut self) -> PyResult<Option<Tree>> {
        if let Some((tree, count)) = self.trees.next() {
            self.count = count;
            return Ok(Some(tree));
        }
        match mem::replace(&mut self.state, State::Finished) {
            State::Failed(error) => Err(error),
            State::Finished => Err(PyStopIteration::new_err(())),
            state => {
                self.state = state;
                // Before the caller reads from a file whose position it shares with the parent.
                self.worker.check_process().map(|()| None)
            }
        }
    }

    /// Whether `advance` takes a chunk.
    fn needs_input(&self) -> bool {
        matches!(self.state, State::NeedsInput)
    }

    /// Read on, and return the reader's notes.
    fn advance(&mut self, py: Python, bytes: &[u8]) -> PyResult<Vec<String>> {
        // An error here loses the chunk, so it ends the input.
        if !matches!(mem::replace(&mut self.state, State::Finished), State::Working) {
            let mut chunk = Vec::new();
            memory::reserve(&mut chunk, bytes.len(), "the text")?;
            chunk.extend_from_slice(bytes);
            self.worker.send(chunk)?;
        }
        self.state = State::Working;
        let (batch, state) = self.worker.receive(py)?;
        (self.trees, self.state) = (batch.trees.into_iter(), state);
        self.interpretation = batch.interpretation.or(self.interpretation.take());
        Ok(batch.notes)
    }
}

/// Return the inner nodes of a full tree.
#[pyfunction]
pub fn drop_leaves(py: Python, tree: &Tree) -> PyResult<Tree> {
    let inner = tree.compute(py, 24, |full| {
        let mut inner = rantree::Tree::new();
        rantree::formats::drop_leaves(full, &mut inner).then_some(inner)
    })?;
    let refusal =
        "drop_leaves needs a full tree, but this one is empty or has a node with one child";
    inner.map(Tree::from).ok_or_else(|| value_error(refusal))
}
