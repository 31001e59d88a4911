//! `verify`, with a Python function as the generator.

use std::cell::Cell;
use std::fmt;
use std::time::{Duration, Instant};

use pyo3::create_exception;
use pyo3::exceptions::{PyBaseException, PyException, PyMemoryError, PyRecursionError};
use pyo3::prelude::*;
use pyo3::types::PyList;
use rantree_lab::verification::{DrawError, Request, Sample, TreeSource, Verification};
use rantree_lab::{Error, Runner};
use rantree_system::MEMORY;

use crate::arguments;
use crate::audit::{Battery, Fields, fields, take_readings};
use crate::messages::{self, value_error};
use crate::tree::Tree;

/// `sizes` may be an endless iterator.
const MAX_SIZES: usize = 100_000;

create_exception!(
    rantree._rantree,
    NotReached,
    PyException,
    "A size is too large for a generator."
);
create_exception!(rantree._rantree, TimeIsUp, PyBaseException, "A generator took too long.");

/// A Python exception on its way through the lab.
#[derive(Debug)]
struct Raised {
    exception: PyErr,
    message: String,
}

impl fmt::Display for Raised {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Raised {}

fn draw_error(py: Python, exception: PyErr) -> DrawError {
    let kind = if exception.is_instance_of::<TimeIsUp>(py) {
        return DrawError::TimedOut(Error::msg("it took too long"));
    } else if exception.is_instance_of::<NotReached>(py)
        || exception.is_instance_of::<PyMemoryError>(py)
        || exception.is_instance_of::<PyRecursionError>(py)
    {
        DrawError::Failed
    } else {
        DrawError::Fatal
    };
    kind(Error::new(Raised { message: exception.value(py).to_string(), exception }))
}

struct Function<'a> {
    name: &'a str,
    battery: &'a Battery,
    /// Takes a size, a count and the seconds allowed, and returns a Python generator of trees.
    draw: &'a Py<PyAny>,
    readers: &'a Py<PyList>,
    pending: Cell<Option<PyErr>>,
}

impl Function<'_> {
    fn fill(&self, py: Python, request: Request, sample: &mut Sample) -> Result<(), DrawError> {
        let raised = |exception| draw_error(py, exception);
        self.pending.take().map_or(Ok(()), Err).map_err(raised)?;
        self.battery.check_memory(request.n).map_err(raised)?;
        let time_left = sample.deadline().map(|it| it.saturating_duration_since(Instant::now()));
        let arguments = (request.n, request.trees, time_left.map(|it| it.as_secs_f64()));
        let trees = self.draw.bind(py).call1(arguments).and_then(|it| it.try_iter());
        let (mut trees, mut pushed) = (trees.map_err(raised)?, Ok(()));
        while pushed.is_ok()
            && sample.wants_more()
            && let Some(tree) = trees.next()
        {
            pushed = tree
                .and_then(|it| Ok(it.cast_into::<Tree>()?))
                .map_err(raised)
                .and_then(|tree| sample.push_labelled(&tree.get().shape, tree.get().names()));
        }
        // This stops the clock. If it has just run out, the sample knows.
        if let Err(exception) = trees.call_method0("close")
            && !exception.is_instance_of::<TimeIsUp>(py)
        {
            return Err(raised(exception));
        }
        let readings = take_readings(self.readers.bind(py)).map_err(raised)?;
        readings.into_iter().for_each(|reading| sample.note_reading(reading));
        pushed.and_then(|()| self.battery.check_memory(request.n).map_err(raised))
    }
}

impl TreeSource for Function<'_> {
    fn name(&self) -> &str {
        self.name
    }

    fn draw(&mut self, request: Request, sample: &mut Sample) -> Result<(), DrawError> {
        Python::attach(|py| self.fill(py, request, sample))
    }

    fn warn(&self, warning: &str) {
        // If warnings are errors, or Ctrl-C comes just now, the next draw raises that.
        self.pending.set(Python::attach(|py| messages::warn(py, [warning])).err());
    }
}

fn size_list(sizes: &Bound<PyAny>) -> PyResult<Vec<usize>> {
    let sizes = sizes.try_iter()?.take(MAX_SIZES + 1).map(|n| arguments::size(&n?));
    let sizes: Vec<usize> = sizes.collect::<PyResult<_>>()?;
    if sizes.len() > MAX_SIZES {
        return Err(value_error(format_args!("at most {MAX_SIZES} sizes can be tested at once")));
    }
    Ok(sizes)
}

/// Test the trees that `draw` makes. `readers` holds those that it read them with, if any.
#[pyfunction]
#[pyo3(signature = (draw, readers, battery, name, sizes, count, seconds))]
pub fn verify(
    draw: Bound<PyAny>,
    readers: Py<PyList>,
    battery: &Battery,
    name: &str,
    sizes: Option<&Bound<PyAny>>,
    count: Option<&Bound<PyAny>>,
    seconds: Option<f64>,
) -> PyResult<Fields> {
    let mut verification = Verification::new(battery.tests.clone());
    verification.alpha = battery.alpha;
    verification.sizes = sizes.map(size_list).transpose()?;
    verification.trees = count.map(|count| arguments::unsigned(count, "count")).transpose()?;
    if let Some(seconds) = seconds {
        if !(seconds > 0.0 && seconds <= 1e9) {
            return Err(value_error("seconds must be above 0, and at most 1e9"));
        }
        verification.duration = Some(Duration::from_secs_f64(seconds));
    }
    let mut runner = Runner::new(1);
    runner.memory = MEMORY;
    let mut function = Function {
        name,
        battery,
        draw: draw.as_unbound(),
        readers: &readers,
        pending: Cell::new(None),
    };
    match draw.py().detach(|| verification.run(&runner, &mut [&mut function])) {
        Ok(report) => fields(&report),
        Err(error) => Err(error.downcast::<Raised>().map_or_else(value_error, |it| it.exception)),
    }
}
