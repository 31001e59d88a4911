//! The `rantree` program with one more generator, which has prices so that `ops` can count it.
//!
//! ```sh
//! cargo run --release --example own_generator -- ops -a cycle,remy -n 1000
//! ```

use rantree_harness::Algorithm;
use rantree_harness::rantree::source::shuffle_step;
use rantree_harness::rantree::{
    About, Generator, Meter, Price, SizeError, Source, Tree, parens, price,
};

// What each event would cost in a plain C-like program.
const SYMBOL_SET_UP: Price = price!(loa 4, sto 1, cmp 1, arr 1);
const SHUFFLE_STEP: Price = price!(loa 11, sto 4, add 2, mul 1, arr 4, ran 1);
const SYMBOL_SUMMED: Price = price!(loa 5, sto 1, cmp 1, add 1, arr 1);
const NEW_MINIMUM: Price = price!(loa 2, sto 2);
const SYMBOL_MOVED: Price = price!(loa 5, sto 1, add 1, div 1, arr 2);

/// Shuffles n opening brackets among n + 1 closing ones. By the cycle lemma, exactly one rotation of
/// that is a balanced word and a last closing bracket.
struct Cycle {
    n: usize,
}

impl Generator for Cycle {
    const ABOUT: About = About::new("cycle").priced();

    /// The `parens` code, with `true` for an opening bracket.
    type Code = Vec<bool>;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n).map(|()| Self { n })
    }

    fn bytes(n: usize) -> u64 {
        2 * n as u64 + 1
    }

    fn generate(&mut self, source: &mut impl Source, word: &mut Vec<bool>, meter: &mut impl Meter) {
        let length = 2 * self.n + 1;
        word.clear();
        word.extend((0..length).map(|at| at < self.n));
        meter.fixed_loop(length);
        meter.charge_each(SYMBOL_SET_UP, length as u64);

        meter.fixed_loop(length - 1);
        for done in 0..length - 1 {
            shuffle_step(source, word, done);
            meter.charge(SHUFFLE_STEP);
        }

        let (mut sum, mut lowest, mut start) = (0_i64, 0, 0);
        meter.fixed_loop(length);
        for (at, &opens) in word.iter().enumerate() {
            sum += if opens { 1 } else { -1 };
            meter.charge(SYMBOL_SUMMED);
            if sum < lowest {
                (lowest, start) = (sum, at + 1);
                meter.charge(NEW_MINIMUM);
            }
        }

        word.rotate_left(start);
        word.pop();
        meter.fixed_loop(word.len());
        meter.charge_each(SYMBOL_MOVED, word.len() as u64);
    }

    fn build(&mut self, word: &Vec<bool>, tree: &mut Tree, meter: &mut impl Meter) {
        parens::build(word, tree, meter);
    }
}

fn main() -> std::process::ExitCode {
    rantree_harness::run_with([Algorithm::of::<Cycle>()])
}
