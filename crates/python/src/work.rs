//! Running Rust code so that other Python threads go on, and Ctrl-C is heard.

use std::cell::Cell;
use std::fmt::Display;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;

use crate::memory;

/// Shorter work keeps the GIL, since getting it back from a busy thread takes 5 ms.
const RELEASE_GIL_STEPS: u64 = 1 << 15;

/// Longer work gets a thread of its own, so that the caller can stop waiting for it.
const OWN_THREAD_STEPS: u64 = 1 << 22;

/// What a call from Python takes besides its work.
const CALL_STEPS: u64 = 64;

/// Work that holds the GIL looks at the clock once in so many steps.
const CLOCK_STEPS: u64 = 1 << 12;

/// How often a waiting caller checks for Ctrl-C, and a working one releases the GIL. It must be
/// well over 5 ms, since only then does another thread ask for its turn.
const PAUSE_INTERVAL: Duration = Duration::from_millis(20);

/// A thread's stack.
const STACK_BYTES: usize = 2 << 20;

/// An estimate of what some work takes.
#[derive(Clone, Copy)]
pub struct Cost {
    /// The time, where handling one node of a tree is a step.
    pub steps: u64,
    /// The most memory that it allocates.
    pub bytes: u64,
}

impl Cost {
    /// One pass over `n` nodes, with so many bytes for each.
    pub fn linear(n: usize, bytes_per_node: u64) -> Self {
        Self { steps: n as u64, bytes: bytes_per_node.saturating_mul(n as u64) }
    }
}

/// The steps of arithmetic on the rank of a tree of `n` nodes, which has about 2n bits.
pub fn quadratic_steps(n: usize) -> u64 {
    (n as u64).saturating_pow(2) / 16
}

/// Claims the memory for `work` and runs it. After Ctrl-C, long work finishes in the background and
/// its result is dropped.
pub fn run<T: Send + 'static>(
    py: Python,
    cost: Cost,
    what: impl Display,
    work: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let claim = memory::claim(cost.bytes, what)?;
    if cost.steps < RELEASE_GIL_STEPS {
        pause_now_and_then(py, cost.steps + CALL_STEPS)?;
        return work();
    }
    py.check_signals()?;
    let has_no_room = || memory::try_allocating(cost.bytes + memory::THREAD_HEAP).is_err();
    if cost.steps < OWN_THREAD_STEPS || has_no_room() {
        return py.detach(work);
    }
    let (sender, receiver) = mpsc::sync_channel(1);
    spawn(move || {
        let result = work();
        drop(claim);
        let _ = sender.send(result);
    })?;
    receive(py, &Mutex::new(receiver))?
}

/// Starts a thread, which must not call Python: it may outlive the interpreter.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    let _claim = memory::claim(STACK_BYTES as u64, "a thread")?;
    match thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
        Ok(_) => Ok(()),
        Err(error) => Err(PyMemoryError::new_err(format!("cannot start a thread: {error}"))),
    }
}

/// Waits for a thread's next message without the GIL, or for Ctrl-C.
pub fn receive<T: Send>(py: Python, receiver: &Mutex<Receiver<T>>) -> PyResult<T> {
    loop {
        match py.detach(|| receiver.lock().ok().map(|it| it.recv_timeout(PAUSE_INTERVAL))) {
            Some(Ok(message)) => return Ok(message),
            Some(Err(RecvTimeoutError::Timeout)) => py.check_signals()?,
            _ => return Err(PyRuntimeError::new_err("a thread of rantree ended unexpectedly")),
        }
    }
}

/// For work that holds the GIL, `steps` at a time: now and then lets other threads run, and checks
/// for Ctrl-C. A caller such as `list` does neither.
#[inline]
pub fn pause_now_and_then(py: Python, steps: u64) -> PyResult<()> {
    thread_local! {
        static STEPS: Cell<u64> = const { Cell::new(0) };
        static LAST_PAUSE: Cell<Instant> = Cell::new(Instant::now());
    }
    STEPS.set(STEPS.get() + steps);
    if STEPS.get() < CLOCK_STEPS {
        return Ok(());
    }
    STEPS.set(0);
    if LAST_PAUSE.get().elapsed() > PAUSE_INTERVAL {
        py.detach(|| ());
        LAST_PAUSE.set(Instant::now());
    }
    py.check_signals()
}
