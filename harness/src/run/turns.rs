//! Lets workers finish numbered batches in any order, and hand them over in the right one.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Error, Result, anyhow};

/// How long a worker looks for its turn before it sleeps. Waking a thread takes about as long as
/// the fast sampler takes for a whole batch.
const SPIN: Duration = Duration::from_micros(200);

/// The turn after a failure: later than every batch.
const STOPPED: u64 = u64::MAX;

pub struct Turns<T> {
    batches: u64,
    claimed: AtomicU64,
    /// Written only while `shared` is locked.
    turn: AtomicU64,
    shared: Mutex<(T, Option<Error>)>,
    changed: Condvar,
}

impl<T> Turns<T> {
    /// `target` is what each worker gets to use in its turn.
    pub fn new(batches: u64, target: T) -> Self {
        Self {
            batches,
            claimed: 0.into(),
            turn: 0.into(),
            shared: Mutex::new((target, None)),
            changed: Condvar::new(),
        }
    }

    fn turn(&self) -> u64 {
        self.turn.load(Ordering::Acquire)
    }

    fn lock(&self) -> MutexGuard<'_, (T, Option<Error>)> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The next batch to work on, if there is one and nothing has failed.
    pub fn claim(&self) -> Option<u64> {
        Some(self.claimed.fetch_add(1, Ordering::Relaxed))
            .filter(|&batch| batch < self.batches && self.turn() != STOPPED)
    }

    /// Waits until all earlier batches have had their turn, then runs `action`.
    pub fn take(&self, batch: u64, action: impl FnOnce(&mut T) -> Result<()>) {
        let start = Instant::now();
        while self.turn() < batch && start.elapsed() < SPIN {
            std::thread::yield_now();
        }
        let waited = self.changed.wait_while(self.lock(), |_| self.turn() < batch);
        let mut shared = waited.unwrap_or_else(PoisonError::into_inner);
        if self.turn() == batch {
            shared.1 = action(&mut shared.0).err();
            self.turn
                .store(if shared.1.is_some() { STOPPED } else { batch + 1 }, Ordering::Release);
            drop(shared);
            self.changed.notify_all();
        }
    }

    /// Ends all work with an error.
    pub fn stop(&self, error: Error) {
        let mut shared = self.lock();
        shared.1.get_or_insert(error);
        self.turn.store(STOPPED, Ordering::Release);
        self.changed.notify_all();
    }

    /// A guard that keeps the other workers from waiting for ever on one that has panicked.
    pub fn stop_on_panic(&self) -> impl Drop {
        struct Guard<'a, T>(&'a Turns<T>);
        impl<T> Drop for Guard<'_, T> {
            fn drop(&mut self) {
                if std::thread::panicking() {
                    self.0.stop(anyhow!("a worker panicked"));
                }
            }
        }
        Guard(self)
    }

    /// The first error, if any.
    pub fn finish(&self) -> Result<()> {
        self.lock().1.take().map_or(Ok(()), Err)
    }
}
