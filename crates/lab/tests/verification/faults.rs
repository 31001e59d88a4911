//! Generators that are one slip away from a right one, and how often the ladder catches them.

use std::sync::LazyLock;

use rantree::uniformity::{Battery, TooSmall};
use rantree::{Pcg, Source, Tree};
use rantree_lab::Runner;
use rantree_lab::verification::{
    DrawError, Report, Request, Sample, TreeSource, Verification, from_fn,
};

use super::bases::*;

static SCALED: LazyLock<Vec<f64>> = LazyLock::new(|| catalans(4.0));
static DOUBLES: LazyLock<Vec<f64>> = LazyLock::new(|| catalans(1.0));

/// The Catalan numbers modulo 2⁶⁴.
static WRAPPED: LazyLock<Vec<u64>> = LazyLock::new(|| {
    let mut table = vec![1_u64];
    while table.len() <= 100 {
        let products = table.iter().zip(table.iter().rev()).map(|(a, b)| a.wrapping_mul(*b));
        table.push(products.fold(0, u64::wrapping_add));
    }
    table
});

/// The ways to finish a word with k symbols to go and r brackets open, in single precision.
static BALLOTS: LazyLock<Vec<[f32; 260]>> = LazyLock::new(|| {
    let mut table = vec![[0.0; 260]; 515];
    table[0][0] = 1.0;
    for k in 1..table.len() {
        for r in 0..259 {
            table[k][r] = table[k - 1][r + 1] + if r > 0 { table[k - 1][r - 1] } else { 0.0 };
        }
    }
    table
});

/// Random numbers, and a position in a sequence of good ones that repeats.
struct Random<'a>(&'a mut Pcg, &'a mut u64);

impl Random<'_> {
    fn below(&mut self, bound: u64) -> u64 {
        self.0.below(bound)
    }

    fn uniform(&mut self) -> f64 {
        self.below(1 << 53) as f64 / (1_u64 << 53) as f64
    }

    fn closes(&mut self, k: u64, r: u64) -> bool {
        let (ways, all) = closing(k, r);
        self.below(all) < ways
    }

    /// Whether a bracket is closed, if its probability is rounded to a multiple of 1 / `parts`.
    fn closes_rounded(&mut self, k: u64, r: u64, parts: u64) -> bool {
        let (ways, all) = closing(k, r);
        self.below(parts) < (parts * ways + all / 2) / all
    }

    fn periodic(&mut self, period: u64, bound: u64) -> u64 {
        *self.1 = (*self.1 + 1) % period;
        Pcg::new(*self.1).below(bound)
    }
}

type Generator = fn(usize, &mut Random) -> Tree;

/// Each has its kind, its base algorithm and its slip, and a size of the ladder that shows it.
#[rustfmt::skip]
const FAULTS: [(&str, usize, Generator); 24] = [
    ("some sizes only | cycle lemma | for odd n, the shuffle drops its first two swaps", 7, |n, random| {
        cycle(n, |bound| if n % 2 == 1 && bound >= 2 * n as u64 { bound - 1 } else { random.below(bound) })
    }),
    ("some sizes only | Rémy | if 32 divides n, the last side is not drawn", 32, |n, random| {
        remy(n, |bound| random.below(bound) & !u64::from(n % 32 == 0 && bound == 4 * n as u64 - 2))
    }),
    ("a narrow integer | Rémy | the slot is held in 8 bits", 601, |n, random| {
        remy(n, |bound| random.below(bound) % (2 << 8))
    }),
    ("a narrow integer | Rémy | the slot is held in 16 bits", 100_000, |n, random| {
        remy(n, |bound| random.below(bound) % (2 << 16))
    }),
    ("a narrow integer | cycle lemma | the position is held in 16 bits", 100_000, |n, random| {
        cycle(n, |bound| random.below(bound) % (1 << 16))
    }),
    ("a narrow integer | Arnold–Sleep | the products are held in 32 bits", 3_000_000, |n, random| {
        arnold_sleep(n, |k, r| {
            let (ways, all) = closing(k, r);
            random.below((all % (1 << 32)).max(1)) < ways % (1 << 32)
        })
    }),
    ("a number outgrows its type | Catalan split | counts in 64 bits", 50, |n, random| {
        split(n, |n, _| {
            let weight = |left: usize, right: usize| WRAPPED[left].wrapping_mul(WRAPPED[right]) as f64;
            pick(n, random.below(WRAPPED[n].max(1)) as f64, weight)
        })
    }),
    ("a number outgrows its type | Catalan split | counts in doubles", 601, |n, random| {
        split(n, |n, _| pick(n, random.uniform() * DOUBLES[n], |left, right| DOUBLES[left] * DOUBLES[right]))
    }),
    ("a number outgrows its type | Arnold–Sleep | ballot numbers in floats", 127, |n, random| {
        arnold_sleep(n, |k, r| {
            let (k, r) = (k as usize, r as usize);
            (random.uniform() as f32) < BALLOTS[k - 1][r - 1] / BALLOTS[k][r]
        })
    }),
    ("a weak draw | Rémy | 15 bits modulo the bound", 100_000, |n, random| {
        remy(n, |bound| 2 * (random.below(1 << 15) % (bound / 2)) + random.below(2))
    }),
    ("a weak draw | cycle lemma | 15 bits modulo the bound", 100_000, |n, random| {
        cycle(n, |bound| random.below(1 << 15) % bound)
    }),
    ("a weak draw | Arnold–Sleep | 31 bits modulo the bound", 1_000_000, |n, random| {
        arnold_sleep(n, |k, r| random.below(1 << 31) % closing(k, r).1 < closing(k, r).0)
    }),
    ("a fixed stack | Arnold–Sleep | at most 255 open brackets", 100_000, |n, random| {
        arnold_sleep(n, |k, r| r == 255 || random.closes(k, r))
    }),
    ("a fixed stack | Arnold–Sleep | at most 1024 open brackets", 1_000_000, |n, random| {
        arnold_sleep(n, |k, r| r == 1024 || random.closes(k, r))
    }),
    ("a fixed stack | Catalan split | at most 512 waiting subtrees", 1_000_000, |n, random| {
        split(n, |n, depth| if depth == 512 { 0 } else { left_size(&SCALED, n, random.uniform()) })
    }),
    ("a rounded chance | Arnold–Sleep | whole percent", 100, |n, random| {
        arnold_sleep(n, |k, r| random.closes_rounded(k, r, 100))
    }),
    ("a rounded chance | Arnold–Sleep | 8 bits", 100, |n, random| {
        arnold_sleep(n, |k, r| random.closes_rounded(k, r, 256))
    }),
    ("a rounded chance | Catalan split | 8 bits", 100, |n, random| {
        split(n, |n, _| left_size(&SCALED, n, (random.below(256) as f64 + 0.5) / 256.0))
    }),
    ("a rounded chance | Catalan split | thousandths", 100, |n, random| {
        split(n, |n, _| left_size(&SCALED, n, (random.below(1000) as f64 + 0.5) / 1000.0))
    }),
    ("a short period | Rémy | 2²⁴", 256, |n, random| remy(n, |bound| random.periodic(1 << 24, bound))),
    ("a short period | Rémy | 2²⁴ − 1", 255, |n, random| {
        remy(n, |bound| random.periodic((1 << 24) - 1, bound))
    }),
    ("a short period | cycle lemma | 2²⁴", 256, |n, random| cycle(n, |bound| random.periodic(1 << 24, bound))),
    ("a short period | Arnold–Sleep | 2²⁴", 10_000, |n, random| {
        arnold_sleep(n, |k, r| random.periodic(1 << 24, closing(k, r).1) < closing(k, r).0)
    }),
    ("a short period | Catalan split | 2²⁴", 256, |n, random| {
        split(n, |n, _| left_size(&SCALED, n, random.periodic(1 << 24, 1 << 53) as f64 / (1_u64 << 53) as f64))
    }),
];

/// Gives trees only for this size and seed.
struct OneSample<S> {
    source: S,
    n: usize,
    seed: u64,
}

impl<S: TreeSource> TreeSource for OneSample<S> {
    fn name(&self) -> &str {
        self.source.name()
    }

    fn draw(&mut self, request: Request, sample: &mut Sample) -> Result<(), DrawError> {
        if (request.n, request.seed) != (self.n, self.seed) {
            return Err(DrawError::Invalid(TooSmall::Empty.into()));
        }
        self.source.draw(request, sample)
    }
}

fn source(generator: Generator, seed: u64) -> impl TreeSource {
    let mut position = seed << 16;
    from_fn("mine", move |n, random| generator(n, &mut Random(random, &mut position)))
}

fn verify(mut source: impl TreeSource, seed: u64, effort: f64) -> Report {
    let mut verification = Verification::new(Battery::default());
    (verification.seed, verification.effort) = (seed, effort);
    // The samples must not depend on the machine's speed.
    verification.time_limit *= 100;
    verification.run(&Runner::new(1), &mut [&mut source]).unwrap()
}

/// Each run has a false-alarm rate of 0.001, and so has its search.
#[test]
fn the_verdict_names_where_a_fault_begins() {
    for (slip, smallest, hint) in [
        ("for odd n", 3, "only odd sizes fail"),
        ("counts in 64 bits", 37, "first Catalan number over 2^64"),
        ("counts in doubles", 520, "too large for a double"),
    ] {
        let (.., generator) = FAULTS.iter().find(|(name, ..)| name.contains(slip)).unwrap();
        let text = verify(source(*generator, 1), 1, 0.1).to_string();
        assert!(text.contains(hint) && text.lines().count() <= 20, "{text}");
        let verdict = format!("Verdict: NOT UNIFORM, first at n = {smallest} ");
        assert!(text.lines().last().unwrap().starts_with(&verdict), "{text}");
    }
}

/// The false-alarm rate is 0.001 for each.
#[test]
fn without_a_slip_each_base_passes() {
    let generators: [Generator; 4] = [
        |n, random| remy(n, |bound| random.below(bound)),
        |n, random| cycle(n, |bound| random.below(bound)),
        |n, random| arnold_sleep(n, |k, r| random.closes(k, r)),
        |n, random| split(n, |n, _| left_size(&SCALED, n, random.uniform())),
    ];
    for generator in generators {
        let report = verify(source(generator, 1), 1, 0.02);
        assert!(report.passed() && report.untested().count() == 0, "{report}");
    }
}

/// Prints the table of docs/verify.md. To save time, only one of the ladder's samples is drawn, with its
/// usual share of the false-alarm rate. Whenever that fails, so does the whole run.
#[test]
#[ignore = "takes minutes"]
fn each_fault_is_caught_in_nine_seeds_of_ten() {
    let mut missed = Vec::new();
    for (name, n, generator) in FAULTS {
        let report =
            |seed| verify(OneSample { source: source(generator, seed), n, seed }, seed, 1.0);
        let caught = (1..=10).filter(|&seed| !report(seed).passed()).count();
        println!("| {name} | {n} | {caught} |");
        missed.extend((caught < 9).then_some(name));
    }
    assert_eq!(missed, [""; 0]);
}
