//! The algorithms that commands can name.

use anyhow::{Result, bail, ensure};
use rantree::generators::*;
use rantree::uniformity::exact::{self, Distribution, ExactError};
use rantree::{About, Generator, SizeError};

use crate::output::tell;
use crate::run::engine::{Engine, Parts};

/// Every algorithm. Each command takes its choices from here.
pub static ALGORITHMS: &[Algorithm] = &[
    Algorithm::of::<ArnoldSleep>().in_thesis("ARN"),
    Algorithm::of::<MartinOrr>().in_thesis("MAR"),
    Algorithm::of::<AtkinsonSack>().in_thesis("ATK"),
    Algorithm::of::<Johnsen>().in_thesis("JOH"),
    Algorithm::of::<Korsh>().in_thesis("KOR"),
    Algorithm::of::<Remy>().in_thesis("REM"),
    Algorithm::of::<Bitwise>(),
    Algorithm::of::<KnuthR>(),
    Algorithm::of::<KnuthW>(),
    Algorithm::of::<JohnsenLinear>(),
    Algorithm::of::<Split>(),
    Algorithm::of::<Unrank>(),
    Algorithm::of::<SearchTree>(),
    Algorithm::of::<AlonsoSchott>(),
];

/// A [`Generator`] with its type erased.
#[derive(Debug)]
pub struct Algorithm {
    pub about: About,
    /// The thesis's abbreviation, if this is one of its six.
    pub short_name: Option<&'static str>,
    pub engine: fn(usize) -> Result<Box<dyn Engine>, SizeError>,
    pub bytes: fn(usize) -> u64,
    /// Whether its codeword is a packed word.
    pub packs: fn() -> bool,
    pub exact: fn(usize) -> Result<Distribution, ExactError>,
}

impl Algorithm {
    const fn of<G: Generator<Code: Send> + Send + 'static>() -> Self {
        Self {
            about: G::ABOUT,
            short_name: None,
            engine: Parts::<G>::boxed,
            bytes: G::bytes,
            packs: || G::packed(&G::Code::default()).is_some(),
            exact: exact::check::<G>,
        }
    }

    const fn in_thesis(self, short_name: &'static str) -> Self {
        Self { short_name: Some(short_name), ..self }
    }

    pub fn name(&self) -> &'static str {
        self.about.name
    }
}

/// The six generators of the thesis, in its order.
pub fn the_six() -> impl Iterator<Item = &'static Algorithm> + Clone {
    ALGORITHMS.iter().filter(|algorithm| algorithm.short_name.is_some())
}

/// Looks up a name or abbreviation, in any letter case.
pub fn find(name: &str) -> Result<&'static Algorithm> {
    let wanted = name.trim().to_lowercase().replace('é', "e").replace(['–', '_'], "-");
    let is_wanted = |name: &str| name.eq_ignore_ascii_case(&wanted);
    match ALGORITHMS.iter().find(|a| is_wanted(a.name()) || a.short_name.is_some_and(is_wanted)) {
        Some(algorithm) => Ok(algorithm),
        None => bail!("unknown algorithm; choose from {}", names()),
    }
}

/// All names, for help and error texts.
pub fn names() -> String {
    let name = |a: &Algorithm| {
        format!("{}{}", a.name(), if a.about.uniform { "" } else { " (not uniform)" })
    };
    ALGORITHMS.iter().map(name).collect::<Vec<_>>().join(", ")
}

/// Pairs each chosen algorithm with each size, and refuses a size past an algorithm's limit.
/// With none chosen it takes the six, and skips with a note those that cannot reach a size.
pub fn cases(
    chosen: &[&'static Algorithm],
    sizes: &[usize],
) -> Result<Vec<(&'static Algorithm, usize)>> {
    let algorithms = if chosen.is_empty() { the_six().collect() } else { chosen.to_vec() };
    let mut cases = Vec::new();
    for algorithm in algorithms {
        for &n in sizes {
            match algorithm.about.check(n) {
                Ok(()) => cases.push((algorithm, n)),
                Err(error) => {
                    ensure!(chosen.is_empty(), error);
                    tell(format_args!("note: skipped, since {error}"));
                }
            }
        }
    }
    Ok(cases)
}
