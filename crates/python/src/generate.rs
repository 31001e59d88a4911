//! Random trees: those that `rantree generate` makes from the same seed.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use rantree::MAX_NODES;
use rantree_lab::run::Engine;
use rantree_lab::{Algorithm, Algorithms, Job, Streams};

use crate::arguments;
use crate::arrays;
use crate::messages::value_error;
use crate::tree::Tree;
use crate::work::{self, Cost};

/// The endless sequence of trees that a size, an algorithm and a seed define.
#[derive(Clone, Copy)]
struct Sequence {
    n: usize,
    algorithm: Algorithm,
    seed: u64,
}

impl fmt::Display for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Job::new(self.algorithm, self.n, 1).fmt(f)
    }
}

impl Sequence {
    fn new(n: &Bound<PyAny>, algorithm: &str, seed: Option<&Bound<PyAny>>) -> PyResult<Self> {
        let (seed, n) = (arguments::seed(n.py(), seed)?, arguments::size(n)?);
        let algorithm = Algorithms::default().find(algorithm).map_err(value_error)?;
        algorithm.about().check(n).map_err(value_error)?;
        Ok(Self { n, algorithm, seed })
    }

    /// What one tree takes.
    fn cost(&self) -> Cost {
        // The algorithms with a size limit of their own are those that are not linear.
        let is_linear = self.algorithm.about().max_nodes == MAX_NODES;
        let steps = if is_linear { self.n as u64 } else { work::quadratic_steps(self.n) };
        Cost { steps: steps + 1, bytes: Job::new(self.algorithm, self.n, 1).bytes() + Tree::BYTES }
    }

    fn engine(&self) -> PyResult<Box<dyn Engine>> {
        self.algorithm.engine(self.n).map_err(value_error)
    }

    fn generate(&self, engine: &mut dyn Engine, number: u64) {
        engine.generate(Streams::Pcg { seed: self.seed }.draws(number));
    }

    /// The tree with this number, and the engine that made it, for reuse.
    fn tree(
        self,
        py: Python,
        number: u64,
        engine: Option<Box<dyn Engine>>,
    ) -> PyResult<(Tree, Box<dyn Engine>)> {
        work::run(py, self.cost(), self, move || {
            let mut engine = engine.map_or_else(|| self.engine(), Ok)?;
            let mut tree = rantree::Tree::new();
            self.generate(engine.as_mut(), number);
            engine.build_into(&mut tree);
            Ok((Tree::from(tree), engine))
        })
    }
}

/// The numbers of `count` trees after the first `skip`.
fn numbers(skip: u64, count: &Bound<PyAny>) -> PyResult<Range<u64>> {
    let end = skip.checked_add(arguments::unsigned(count, "count")?);
    Ok(skip..end.ok_or_else(|| value_error("skip and count together must be below 2**64"))?)
}

/// Return a uniformly random binary tree with `n` nodes.
///
/// It is the tree of `rantree generate -n N --seed SEED`, on any machine. A seed is an integer from
/// 0 to 2**64 - 1; without one, it is drawn from the module `random`. `algorithm` is any name that
/// the program's `-a` takes, such as "remy", or "search-tree", which is not uniform. `skip=k` gives
/// the tree after the seed's first k, without making those.
///
/// >>> print(rantree.random_tree(8, seed=1))
/// ()(()()())((()))
#[pyfunction]
#[pyo3(signature = (n, seed=None, *, algorithm="bitwise", skip=0))]
pub fn random_tree(
    n: &Bound<PyAny>,
    seed: Option<&Bound<PyAny>>,
    algorithm: &str,
    #[pyo3(from_py_with = arguments::skip)] skip: u64,
) -> PyResult<Tree> {
    Ok(Sequence::new(n, algorithm, seed)?.tree(n.py(), skip, None)?.0)
}

/// An iterator over the trees of one seed. Threads may share it, and each tree goes to one of them.
#[pyclass(frozen, module = "rantree._rantree")]
pub struct Trees {
    sequence: Sequence,
    state: Mutex<State>,
}

struct State {
    numbers: Range<u64>,
    /// Absent before the first tree, and while a thread is using it.
    engine: Option<Box<dyn Engine>>,
}

impl Trees {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Trees {
    /// The seed that was given or drawn.
    #[getter]
    fn seed(&self) -> u64 {
        self.sequence.seed
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Tree>> {
        let mut state = self.state();
        let (Some(number), engine) = (state.numbers.next(), state.engine.take()) else {
            return Ok(None);
        };
        drop(state);
        let (tree, engine) = self.sequence.tree(py, number, engine)?;
        self.state().engine = Some(engine);
        Ok(Some(tree))
    }
}

/// Return an iterator over `count` random trees with `n` nodes each, or over endlessly many.
///
/// The other arguments are those of `random_tree`. A tree depends only on the seed and on its
/// position, so processes can share one seed's trees by each passing its own `skip`.
///
/// >>> [tree.height for tree in rantree.trees(8, count=2, seed=1)]
/// [5, 7]
#[pyfunction]
#[pyo3(signature = (n, count=None, seed=None, *, algorithm="bitwise", skip=0))]
pub fn trees(
    n: &Bound<PyAny>,
    count: Option<&Bound<PyAny>>,
    seed: Option<&Bound<PyAny>>,
    algorithm: &str,
    #[pyo3(from_py_with = arguments::skip)] skip: u64,
) -> PyResult<Trees> {
    let sequence = Sequence::new(n, algorithm, seed)?;
    let numbers = count.map_or(Ok(skip..u64::MAX), |count| numbers(skip, count))?;
    Ok(Trees { sequence, state: Mutex::new(State { numbers, engine: None }) })
}

/// Return the `children` of `count` random trees as one NumPy array of shape (count, n, 2).
///
/// The trees and the arguments are those of `trees`.
///
/// >>> rantree.children(100, count=50, seed=1).shape
/// (50, 100, 2)
#[pyfunction]
#[pyo3(signature = (n, count, seed=None, *, algorithm="bitwise", skip=0))]
pub fn children<'py>(
    n: &Bound<'py, PyAny>,
    count: &Bound<PyAny>,
    seed: Option<&Bound<PyAny>>,
    algorithm: &str,
    #[pyo3(from_py_with = arguments::skip)] skip: u64,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, sequence, numbers) =
        (n.py(), Sequence::new(n, algorithm, seed)?, numbers(skip, count)?);
    let (count, n, each) = (numbers.end - numbers.start, sequence.n as u64, sequence.cost());
    let total = count.saturating_mul(n);
    let cost = Cost {
        steps: each.steps.saturating_mul(count),
        bytes: total.saturating_mul(size_of::<rantree::Node>() as u64).saturating_add(each.bytes),
    };
    // Dropped after Ctrl-C, which ends the loop.
    let caller = Arc::new(());
    let waiting = Arc::downgrade(&caller);
    let nodes = work::run(py, cost, format_args!("{sequence}, {count} times,"), move || {
        let (mut engine, mut nodes) = (sequence.engine()?, Vec::with_capacity(total as usize));
        for number in numbers.take_while(|_| n > 0 && waiting.strong_count() > 0) {
            sequence.generate(engine.as_mut(), number);
            nodes.extend_from_slice(engine.build().nodes());
        }
        Ok(nodes)
    })?;
    arrays::of_trees(py, nodes, count, n)
}
