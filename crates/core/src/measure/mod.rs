//! Measures of a tree's shape, and their distributions under each null model.

mod cdf;
mod description;
mod expected;
mod grid;
mod kind;
mod models;
mod numbers;
mod path_length;
mod shape;

#[doc(hidden)]
pub use cdf::{Cdf, Cumulants};
pub use expected::{Accuracy, Expected};
pub use kind::Measure;
#[doc(hidden)]
pub use models::NullModel as ShapeLaw;
pub use models::{NullModel, UnknownModel};
pub use numbers::central_share;
#[doc(hidden)]
pub use numbers::ln_catalan;
pub use shape::Measures;
