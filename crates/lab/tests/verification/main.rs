//! The ladder of sizes, on right, faulty and failing generators.

mod bases;
mod faults;
mod runs;
