//! Times that can be compared on a machine whose speed drifts.
//!
//! Rivals run in a race of many short *rounds*. In each round every entrant runs one *lap*, in a
//! shuffled order. Two entrants are compared by the ratio of their laps within each round, so
//! whatever slows the whole round cancels. [`Ratio`] has the interval, and [`places`] the ties.
//!
//! [`Bench`] times generators in this way, and [`Stopwatch::race`] any other work.

mod bench;
mod generators;
mod pairing;
mod rounds;

pub use bench::{Bench, FLOOR, Times};
pub(crate) use pairing::Summary;
pub use pairing::{MIN_ROUNDS, Ranking, Ratio, places};
pub use rounds::{Entrant, Laps, Stopwatch};
