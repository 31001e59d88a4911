//! A generator as a value.

use rantree::uniformity::exact::{self, Distribution, ExactError};
use rantree::{About, Generator, SizeError};

use crate::run::engine::{Engine, Parts};

type Walk = fn(usize, &mut dyn FnMut(f64)) -> Result<Distribution, ExactError>;

/// A [`Generator`] with its type erased, so that it can be listed, and chosen by name.
#[derive(Clone, Copy, Debug)]
pub struct Algorithm {
    about: About,
    short_name: Option<&'static str>,
    engine: fn(usize) -> Result<Box<dyn Engine>, SizeError>,
    bytes: fn(usize) -> u64,
    packs: fn() -> bool,
    exact: Walk,
    outcomes: fn(usize) -> u64,
}

impl Algorithm {
    /// The algorithm of a generator.
    pub const fn of<G: Generator<Code: Send> + Send + 'static>() -> Self {
        Self {
            about: G::ABOUT,
            short_name: None,
            engine: Parts::<G>::boxed,
            bytes: G::bytes,
            packs: || G::packed(&G::Code::default()).is_some(),
            exact: exact::check_reporting::<G>,
            outcomes: exact::estimate_outcomes::<G>,
        }
    }

    pub(crate) const fn also_called(self, short_name: &'static str) -> Self {
        Self { short_name: Some(short_name), ..self }
    }

    /// Name, limit and kind.
    pub fn about(&self) -> &About {
        &self.about
    }

    /// The name in commands and CSV files.
    pub fn name(&self) -> &'static str {
        self.about.name
    }

    /// Whether this is its name or its abbreviation, in any letter case.
    pub fn is_called(&self, name: &str) -> bool {
        [self.name()].into_iter().chain(self.short_name).any(|own| own.eq_ignore_ascii_case(name))
    }

    /// Prepares the generator for trees of `n` nodes.
    pub fn engine(&self, n: usize) -> Result<Box<dyn Engine>, SizeError> {
        (self.engine)(n)
    }

    /// About how many bytes the generator and one codeword take, without the tree.
    pub fn bytes(&self, n: usize) -> u64 {
        (self.bytes)(n)
    }

    /// Whether its codeword is a packed word.
    pub fn packs(&self) -> bool {
        (self.packs)()
    }

    /// The probability of every tree of `n` nodes, from a walk of all outcomes. `report` is
    /// told the share walked so far.
    pub fn distribution(
        &self,
        n: usize,
        report: &mut dyn FnMut(f64),
    ) -> Result<Distribution, ExactError> {
        (self.exact)(n, report)
    }

    /// About how many outcomes that walk has.
    pub fn outcomes(&self, n: usize) -> u64 {
        (self.outcomes)(n)
    }
}
