//! Martin and Orr's generator: the [`right_distance`] code, one element at a time.
//!
//! After an element i the next is at most i + 1. The share of endings that go on with each value
//! follows from the one above it by a small ratio, so the generator walks down from i + 1, adding
//! up shares until they pass one random number.
//!
//! # Cost
//! n − 1 random numbers and under n steps down in all; no storage beyond the code.
//!
//! # Example
//! ```
//! use rantree_core::{Pcg, Sampler};
//! use rantree_martin_orr::MartinOrr;
//! let mut sampler = Sampler::<MartinOrr>::new(5)?;
//! assert_eq!(sampler.generate(&mut Pcg::new(1))[0], 0);
//! # Ok::<(), rantree_core::SizeError>(())
//! ```
//!
//! # References
//! Martin and Orr (1990), as programmed by Siltaneva (2000), Tables 8.6 and 8.12.

pub mod right_distance;

use rantree_core::{
    About, Generator, Meter, Price, SizeError, Source, Space, Tree, Uniform, price,
};

const ONCE: Price = price!(loa 2, sto 1, arr 1);
const LATER_ELEMENT: Price = price!(loa 23, sto 6, cmp 1, add 11, mul 2, div 1, arr 2, ran 1);
const STEP_DOWN: Price = price!(loa 22, sto 4, cmp 1, add 12, mul 3, div 1);

/// Martin and Orr's generator. Its codeword is the [`right_distance`] code.
#[derive(Clone, Debug)]
pub struct MartinOrr {
    n: usize,
}

/// Draws the element after `previous`, with `to_go` elements missing, this one included.
///
/// The products are formed in `f64`: they pass 32 bits at about a million nodes.
#[inline]
fn next_element(
    previous: u32,
    to_go: f64,
    source: &mut impl Source,
    meter: &mut impl Meter,
) -> u32 {
    meter.charge(LATER_ELEMENT);
    let i = f64::from(previous);
    let divisor = (i + 2.0) * (2.0 * to_go + i + 1.0);
    meter.number(|| divisor.log2());
    let mut share = (i + 3.0) * to_go / divisor;
    let mut sum = share;
    let mut element = previous + 1;
    let mut u = source.uniform();
    // The thesis steps down while 1 − u exceeds the sum. Rounding may leave the full sum under 1.
    while element > 0 && u.is_below(1.0 - sum) {
        meter.charge(STEP_DOWN);
        let k = f64::from(element);
        let divisor = (k + 2.0) * (2.0 * to_go + k - 1.0);
        meter.number(|| divisor.log2());
        share *= (k + 1.0) * (to_go + k + 1.0) / divisor;
        sum += share;
        element -= 1;
    }
    element
}

impl Generator for MartinOrr {
    const ABOUT: About = About::new("martin-orr").abbreviated("MAR").priced();
    type Code = Vec<u32>;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n).map(|()| Self { n })
    }

    fn bytes(n: usize) -> u64 {
        4 * n as u64
    }

    fn generate(&mut self, source: &mut impl Source, code: &mut Vec<u32>, meter: &mut impl Meter) {
        code.resize(self.n, 0);
        let Some(first) = code.first_mut() else { return };
        *first = 0;
        meter.charge(ONCE);
        meter.fixed_loop(self.n - 1);
        for j in 1..self.n {
            code[j] = next_element(code[j - 1], (self.n - j) as f64, source, meter);
        }
        meter.holds(Space::of_numbers(code));
    }

    fn build(&mut self, code: &Vec<u32>, tree: &mut Tree, meter: &mut impl Meter) {
        right_distance::build(code, tree, meter);
    }
}
