//! What a test must supply.

use rantree_core::measure::Measure;

use crate::hypothesis::Hypothesis;
use crate::names::Names;
use crate::outcome::Outcome;
use crate::sample::measures::Stratum;
use crate::sample::part::Part;
use crate::sample::tally::TallyTest;

type OfPart = Box<dyn Fn(&Part) -> Option<Outcome>>;

/// A test of a measure, given its values and its distribution at each size of a part.
type OfMeasure = fn(&Part, Measure, &[&Stratum]) -> Option<Outcome>;

/// How a test is run on a part of a sample. `None` means that the part does not allow the test.
pub enum Method {
    /// From nothing but the tally of whole trees.
    Tally(OfPart),
    /// On each of these measures that the symmetry allows. The worst outcome counts.
    Measures(Vec<Measure>, OfMeasure),
    /// From the names on the tips. The other methods use only shapes.
    Names(fn(&Names) -> Option<Outcome>),
    /// From anything else that is kept of the trees.
    Other(OfPart),
}

pub struct Description {
    pub name: String,
    pub method: Method,
    /// What it needs of a sample, to follow the words "it takes".
    pub needs: &'static str,
    /// Whether it applies under a hypothesis.
    pub suits: fn(Hypothesis) -> bool,
    /// Whether it asks if the trees depend on each other, rather than how each is distributed.
    pub is_of_independence: bool,
    /// Whether it needs the trees in the order they were made, which a tally has lost.
    pub needs_order: bool,
}

impl Description {
    fn with_method(name: impl Into<String>, method: Method) -> Self {
        let needs = "more trees, or larger ones";
        Self {
            name: name.into(),
            method,
            needs,
            suits: |_| true,
            is_of_independence: false,
            needs_order: false,
        }
    }

    pub fn new(name: impl Into<String>, run: impl Fn(&Part) -> Option<Outcome> + 'static) -> Self {
        Self::with_method(name, Method::Other(Box::new(run)))
    }

    pub fn of_independence(name: &str, run: fn(&Part) -> Option<Outcome>) -> Self {
        Self { is_of_independence: true, ..Self::new(name, run).in_order() }
    }

    pub fn of_tally(name: &str, run: impl Fn(&Part) -> Option<Outcome> + 'static) -> Self {
        Self::with_method(name, Method::Tally(Box::new(run)))
            .needs("many trees of n ≤ 16, or of n ≤ 12 if ordered search trees")
    }

    /// One of the χ² tests over whole trees, of which a size has at most one.
    pub fn of_whole_trees(name: &str, test: TallyTest) -> Self {
        Self::of_tally(name, move |part| Some(part.whole.clone().filter(|run| run.0 == test)?.1))
    }

    pub fn of_measures(name: impl Into<String>, measures: &[Measure], run: OfMeasure) -> Self {
        Self::with_method(name, Method::Measures(measures.to_vec(), run))
    }

    pub fn of_names(name: &str, run: fn(&Names) -> Option<Outcome>) -> Self {
        Self::with_method(name, Method::Names(run))
    }

    pub fn in_order(self) -> Self {
        Self { needs_order: true, ..self }
    }

    pub fn needs(self, needs: &'static str) -> Self {
        Self { needs, ..self }
    }

    pub fn only_if(self, suits: fn(Hypothesis) -> bool) -> Self {
        Self { suits, ..self }
    }
}
