//! A reorder buffer: threads finish numbered batches in any order, and they are consumed in order.
//!
//! A *worker* is the state that one batch needs. A thread that finishes early queues its
//! worker and goes on with a spare, so a slow thread does not hold up a fast one. With no
//! spares it waits and consumes its own batch, whose memory then stays in one core's cache.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::{Error, Result, anyhow};

struct State<W, C> {
    claimed: u64,
    consumed: u64,
    /// Workers whose batches wait for their turn.
    finished: Vec<(u64, W)>,
    /// `None` for a worker that has not been needed yet.
    idle: Vec<Option<W>>,
    /// `None` while a thread is using it.
    consumer: Option<C>,
    error: Option<Error>,
}

pub struct ReorderBuffer<W, C> {
    batches: u64,
    has_spares: bool,
    state: Mutex<State<W, C>>,
    changed: Condvar,
}

impl<W, C: FnMut(&mut W) -> Result<()>> ReorderBuffer<W, C> {
    pub fn new(batches: u64, threads: usize, workers: usize, consumer: C) -> Self {
        let idle = (0..workers).map(|_| None).collect();
        let state = State {
            claimed: 0,
            consumed: 0,
            finished: Vec::new(),
            idle,
            consumer: Some(consumer),
            error: None,
        };
        Self {
            batches,
            has_spares: workers > threads,
            state: Mutex::new(state),
            changed: Condvar::new(),
        }
    }

    /// One thread's part: has `produce` do batches, with an idle worker or `None`, until all are
    /// claimed or something fails.
    pub fn work(&self, mut produce: impl FnMut(u64, Option<W>) -> Result<W>) {
        let _guard = StopOnPanic(self);
        while let Some((batch, worker)) = self.claim() {
            if let Err(error) = produce(batch, worker).and_then(|worker| self.submit(batch, worker))
            {
                self.stop(error);
            }
        }
    }

    fn claim(&self) -> Option<(u64, Option<W>)> {
        let is_open = |state: &State<W, C>| state.claimed < self.batches && state.error.is_none();
        let waited =
            self.changed.wait_while(self.lock(), |state| is_open(state) && state.idle.is_empty());
        let mut state =
            Some(waited.unwrap_or_else(PoisonError::into_inner)).filter(|state| is_open(state))?;
        state.claimed += 1;
        Some((state.claimed - 1, state.idle.pop()?))
    }

    /// Queues a batch, and consumes all that are due unless another thread is doing so.
    fn submit(&self, batch: u64, worker: W) -> Result<()> {
        let is_early = |state: &mut State<W, C>| {
            !self.has_spares && state.consumed < batch && state.error.is_none()
        };
        let mut state =
            self.changed.wait_while(self.lock(), is_early).unwrap_or_else(PoisonError::into_inner);
        state.finished.push((batch, worker));
        let Some(mut consumer) = state.consumer.take() else { return Ok(()) };
        loop {
            let due = state.consumed;
            let Some(at) = state.finished.iter().position(|(batch, _)| *batch == due) else {
                break;
            };
            let (_, mut worker) = state.finished.swap_remove(at);
            drop(state);
            consumer(&mut worker)?;
            state = self.lock();
            state.consumed += 1;
            state.idle.push(Some(worker));
            self.changed.notify_all();
        }
        state.consumer = Some(consumer);
        Ok(())
    }
}

impl<W, C> ReorderBuffer<W, C> {
    fn lock(&self) -> MutexGuard<'_, State<W, C>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn stop(&self, error: Error) {
        self.lock().error.get_or_insert(error);
        self.changed.notify_all();
    }

    /// The first error, if any.
    pub fn finish(&self) -> Result<()> {
        self.lock().error.take().map_or(Ok(()), Err)
    }
}

/// Keeps the other threads from waiting for ever on one that has panicked.
struct StopOnPanic<'a, W, C>(&'a ReorderBuffer<W, C>);

impl<W, C> Drop for StopOnPanic<'_, W, C> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(anyhow!("a thread panicked"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The batches consumed by four threads of uneven speed, and whether all went well.
    fn reordered(workers: usize, failing: u64) -> (Vec<u64>, bool) {
        let mut consumed = Vec::new();
        let buffer = ReorderBuffer::new(2000, 4, workers, |batch: &mut u64| {
            anyhow::ensure!(*batch != failing, "the output is closed");
            consumed.push(*batch);
            Ok(())
        });
        let produce = |batch: u64, _| {
            (0..batch % 7).for_each(|_| std::thread::yield_now());
            Ok(batch)
        };
        std::thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(|| buffer.work(produce))));
        let is_fine = buffer.finish().is_ok();
        drop(buffer);
        (consumed, is_fine)
    }

    #[test]
    fn batches_are_consumed_in_order_up_to_the_first_failure() {
        for workers in [1, 3, 8] {
            assert_eq!(reordered(workers, u64::MAX), ((0..2000).collect(), true));
            assert_eq!(reordered(workers, 1234), ((0..1234).collect(), false));
        }
    }
}
