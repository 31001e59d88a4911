//! Other names and forms of the API, which programs written for earlier releases use.

pub use rantree_core::measure::NullModel as Law;

use crate::audit::Audit;
use crate::batch::Batch;
use crate::battery::{Battery, TooSmall};
pub use crate::hypothesis::Model;
use crate::hypothesis::{Hypothesis, Symmetry};
pub use crate::results::TestResult as Finding;

#[doc(hidden)]
impl Battery {
    pub fn new(model: Law, symmetry: Model) -> Self {
        let symmetry =
            if symmetry == Model::Ordered { Symmetry::Ordered } else { Symmetry::Unordered };
        Self::for_hypothesis(Hypothesis::new(model, symmetry))
    }

    pub fn unrooted() -> Self {
        Self::for_hypothesis(Hypothesis::new(Law::Uniform, Symmetry::Unrooted))
    }

    pub fn law(&self) -> Law {
        self.null_model()
    }

    pub fn model(&self) -> Model {
        self.symmetry().into()
    }

    pub fn is_unrooted(&self) -> bool {
        self.symmetry() == Symmetry::Unrooted
    }
}

#[doc(hidden)]
impl Model {
    pub fn trees_needed(self, n: usize) -> Option<u64> {
        Battery::new(Law::Uniform, self).trees_needed(n)
    }

    pub fn check_sample(self, n: usize, trees: u64) -> Result<(), TooSmall> {
        Battery::new(Law::Uniform, self).check_sample(n, trees)
    }
}

#[doc(hidden)]
impl Audit {
    pub fn new(symmetry: Model) -> Self {
        Self::with(&Battery::new(Law::Uniform, symmetry))
    }
}

#[doc(hidden)]
impl Batch {
    pub fn new(symmetry: Model, n: usize) -> Self {
        Self::with(&Battery::new(Law::Uniform, symmetry), n)
    }
}
