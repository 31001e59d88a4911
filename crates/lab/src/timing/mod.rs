//! Paired timing, for times that can be compared on a machine whose speed drifts.
//!
//! A comparison has many short *rounds*. In each round, every candidate is timed for one *sample*, in
//! a shuffled order. Two candidates are compared by the ratio of their samples within each round, so
//! anything that slows a whole round cancels. [`Ratio`] gives the confidence interval, and [`ranks`]
//! the ranking.
//!
//! [`Bench`] times generators in this way, and [`Schedule::compare`] times any other work.

mod bench;
mod compat;
mod generators;
mod pairing;
mod schedule;
mod times;

pub use bench::{Bench, FLOOR};
pub(crate) use pairing::Summary;
pub use pairing::{MIN_ROUNDS, Ratio, ranks};
pub use schedule::{Candidate, Samples, Schedule};
pub use times::{Times, TotalTime};
#[doc(hidden)]
pub use {
    compat::Entrant, pairing::Ranking, pairing::ranks as places, schedule::Samples as Laps,
    schedule::Schedule as Stopwatch,
};
