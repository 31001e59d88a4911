//! Reporting progress.

use std::fmt::{self, Display};
use std::sync::Arc;

/// A step of the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// So much more work lies ahead. The unit is about what making one node takes.
    Planned(u64),
    /// This is being done now.
    Task(&'a str),
    /// So much more is done.
    Done(u64),
}

type Callback = dyn Fn(Event) + Send + Sync;

/// Where [`Event`]s go; by default, nowhere. They may come from any thread.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Callback>>);

impl Progress {
    /// Sends the events to a callback.
    pub fn to(callback: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    fn send(&self, event: Event) {
        self.0.iter().for_each(|callback| callback(event));
    }

    /// Announces work before it starts. The caller that knows the total does this.
    pub fn plan(&self, work: u64) {
        self.send(Event::Planned(work));
    }

    /// Names what is being done.
    pub fn task(&self, task: impl Display) {
        if self.0.is_some() {
            self.send(Event::Task(&task.to_string()));
        }
    }

    /// Reports work as done.
    pub fn done(&self, work: u64) {
        self.send(Event::Done(work));
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Progress").finish_non_exhaustive()
    }
}
