//! `audit`, and what `verify` shares with it.

use std::collections::HashSet;

use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList};
use rantree::formats::Interpretation;
use rantree::uniformity::{self, Alpha, Symmetry, Test};
use rantree_lab::records::Table;
use rantree_lab::verification::{self, Report, SampleAudit};

use crate::messages::{reworded, value_error};
use crate::read::Reader;
use crate::tree::Tree;
use crate::work::{self, Cost};
use crate::{arguments, memory};

/// The memory is checked again after this many trees, since the user's code takes some too.
const TREES_PER_CHECK: usize = 1 << 14;

/// What is tested, and at which false-alarm rate.
#[pyclass(frozen, module = "rantree._rantree")]
pub struct Battery {
    pub tests: uniformity::Battery,
    pub alpha: Alpha,
}

#[pymethods]
impl Battery {
    #[new]
    fn new(
        model: &str,
        unordered: bool,
        unrooted: bool,
        labelled: bool,
        tests: Vec<String>,
        alpha: f64,
        is_tally: bool,
    ) -> PyResult<Self> {
        let symmetry = match (unrooted, unordered) {
            (true, _) => Symmetry::Unrooted,
            (false, true) => Symmetry::Unordered,
            (false, false) => Symmetry::Ordered,
        };
        let model = model.parse().map_err(value_error)?;
        let tests: Result<Vec<_>, _> = tests.iter().map(|name| Test::named(name)).collect();
        let tests = tests.map_err(value_error)?.concat();
        let tests = verification::battery(model, symmetry, labelled, is_tally, &tests)
            .map_err(value_error)?;
        Ok(Self { tests, alpha: Alpha::new(alpha).map_err(value_error)? })
    }
}

impl Battery {
    /// Checks that there is memory for testing trees of `n` nodes.
    pub fn check_memory(&self, n: usize) -> PyResult<()> {
        let what = format_args!("testing trees of {n} nodes");
        memory::claim(self.tests.bytes_needed(n), what).map(drop)
    }
}

/// The fields of Python's `Result`.
pub type Fields = (bool, String, String, String);

pub fn fields(report: &Report) -> PyResult<Fields> {
    let csv = Table::of(report.rows()).map_err(value_error)?.to_csv();
    Ok((report.passed(), reworded(report), reworded(report.details()), csv))
}

/// Empties a list of readers, and returns how they read their text.
pub fn take_readings(readers: &Bound<PyList>) -> PyResult<Vec<Interpretation>> {
    let mut readings = Vec::new();
    for reader in readers {
        readings.extend(reader.cast::<Reader>()?.try_borrow()?.interpretation.clone());
    }
    readers.del_slice(0, readers.len()).map(|()| readings)
}

/// Test some trees, each with its count. `readers` holds those that they came from, if any.
#[pyfunction]
pub fn audit(
    trees: Bound<PyIterator>,
    readers: &Bound<PyList>,
    battery: &Battery,
    name: String,
) -> PyResult<Fields> {
    let py = trees.py();
    let mut audit = Box::new(SampleAudit::new(&battery.tests));
    let (mut sizes, mut largest) = (HashSet::new(), 0);
    for (index, pair) in trees.enumerate() {
        let (tree, count): (Bound<Tree>, Bound<PyAny>) = pair?.extract()?;
        let (tree, count) = (tree.get().clone(), arguments::unsigned(&count, "a count")?);
        let n = tree.shape.len();
        largest = largest.max(n);
        if sizes.insert(n) || index % TREES_PER_CHECK == 0 {
            battery.check_memory(largest)?;
        }
        audit = work::run(py, Cost { steps: 4 * n as u64, bytes: 0 }, "the tests", move || {
            let observed = audit.observe_with(&tree.shape, tree.names(), count, tree.format);
            observed.map_err(|error| value_error(format_args!("tree {}: {error:#}", index + 1)))?;
            Ok(audit)
        })?;
    }
    take_readings(readers)?.into_iter().for_each(|reading| audit.note_reading(reading));
    let cost = Cost { steps: u64::MAX, bytes: battery.tests.bytes_needed(largest) };
    let alpha = battery.alpha;
    work::run(py, cost, "the tests", move || {
        fields(&audit.finish(&name, alpha).map_err(value_error)?)
    })
}
