//! Every kernel against a naive version.

mod building;
mod drawing;
mod spelling;
