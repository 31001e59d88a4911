//! Korsh's generator: any ring of 2n bits with n − 1 ones, turned to its one valid position.
//!
//! Exactly one of the ring's n rotations by whole pairs is a [`pairs`] code, so every code comes
//! from exactly n of the equally likely bit strings.
//!
//! # Cost
//! n − 1 random numbers, 2n positions and 2n bits. The scan reads 3n bits on average.
//!
//! # Example
//! ```
//! use rantree_core::{Pcg, Sampler};
//! use rantree_korsh::Korsh;
//! let mut sampler = Sampler::<Korsh>::new(5)?;
//! assert!(sampler.generate(&mut Pcg::new(1)).ends_with(&[false, false]));
//! # Ok::<(), rantree_core::SizeError>(())
//! ```
//!
//! # References
//! Korsh (1993), as programmed by Siltaneva (2000), Tables 8.9 and 8.14.

pub mod pairs;

use rantree_core::meter::LOOP_ROUND;
use rantree_core::source::shuffle_step;
use rantree_core::{About, Generator, Meter, Price, SizeError, Source, Space, Tree, price};

const POSITION_SET_UP: Price = price!(loa 4, sto 2, arr 2);
const SHUFFLE_STEP: Price = price!(loa 12, sto 5, add 3, mul 1, arr 4, ran 1);
const ONE_MARKED: Price = price!(loa 3, sto 1, arr 2);
// The rest were recovered from the thesis's tables; see docs/cost-model.md.
const ONCE: Price = price!(loa 8, sto 6, cmp 1);
const BIT_SCANNED: Price = price!(loa 13, sto 2, cmp 4, add 2, arr 1);
const POSITION_WRAPS: Price = price!(loa 1, sto 1);
const POSITION_ADVANCES: Price = price!(loa 2, sto 1, add 1);
const ZEROS_LEAD_BY_TWO: Price = price!(loa 2, cmp 1);
const FRESH_START: Price = price!(loa 4, sto 3, add 1);
const BIT_COPIED: Price = price!(loa 7, sto 1, cmp 1, add 1, arr 2);

/// Korsh's generator. Its codeword is the [`pairs`] code.
#[derive(Clone, Debug)]
pub struct Korsh {
    positions: Vec<u32>,
}

impl Korsh {
    /// What the generate phase's operations per node tend to as n grows, from its prices.
    ///
    /// The scan reads 3n bits on average, since the one valid start is anywhere in the ring. Wraps
    /// and fresh starts are too rare to count.
    pub fn operations_in_the_limit() -> u64 {
        let per_node = [
            (POSITION_SET_UP, 2),
            (SHUFFLE_STEP, 1),
            (ONE_MARKED, 1),
            (BIT_SCANNED, 3),
            (POSITION_ADVANCES, 3),
            (BIT_COPIED, 2),
            (LOOP_ROUND, 2 + 1 + 1 + 2),
        ];
        per_node.iter().map(|(price, times)| price.total() * times).sum()
    }

    /// Sets a random n − 1 of the ring's 2n bits, and clears the others.
    fn choose_ones(&mut self, ring: &mut [bool], source: &mut impl Source, meter: &mut impl Meter) {
        let ones = ring.len() / 2 - 1;
        meter.fixed_loop(ring.len());
        for (at, (position, bit)) in (0..).zip(self.positions.iter_mut().zip(&mut *ring)) {
            (*position, *bit) = (at, false);
            meter.charge(POSITION_SET_UP);
        }
        meter.number(|| (ring.len() as f64).log2());
        meter.fixed_loop(ones);
        for done in 0..ones {
            shuffle_step(source, &mut self.positions, done);
            meter.charge(SHUFFLE_STEP);
        }
        meter.fixed_loop(ones);
        for &position in &self.positions[..ones] {
            ring[position as usize] = true;
            meter.charge(ONE_MARKED);
        }
    }
}

/// The position from which zeros first lead ones by two only after a full turn.
fn find_start(ring: &[bool], meter: &mut impl Meter) -> usize {
    let (mut candidate, mut next) = (0, 0);
    let (mut read, mut ones) = (0, 0);
    loop {
        if next == ring.len() {
            meter.charge(POSITION_WRAPS);
            next = 0;
        } else {
            meter.charge(POSITION_ADVANCES);
        }
        meter.charge(BIT_SCANNED);
        ones += usize::from(ring[next]);
        next += 1;
        read += 1;
        if read == 2 * ones + 2 {
            meter.charge(ZEROS_LEAD_BY_TWO);
            if read == ring.len() {
                return candidate;
            }
            meter.charge(FRESH_START);
            (candidate, read, ones) = (next, 0, 0);
        }
    }
}

impl Generator for Korsh {
    const ABOUT: About = About::new("korsh").abbreviated("KOR").priced();
    type Code = Vec<bool>;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n).map(|()| Self { positions: vec![0; 2 * n] })
    }

    fn bytes(n: usize) -> u64 {
        10 * n as u64
    }

    fn generate(&mut self, source: &mut impl Source, ring: &mut Vec<bool>, meter: &mut impl Meter) {
        ring.resize(self.positions.len(), false);
        if ring.is_empty() {
            return;
        }
        meter.charge(ONCE);
        self.choose_ones(ring, source, meter);
        let start = find_start(ring, meter);
        meter.fixed_loop(ring.len());
        ring.rotate_left(start);
        meter.charge_each(BIT_COPIED, ring.len() as u64);
        meter.holds(Space::of_numbers(&self.positions));
        meter.holds(Space::of_bits(ring));
    }

    fn build(&mut self, code: &Vec<bool>, tree: &mut Tree, meter: &mut impl Meter) {
        pairs::build(code, tree, meter);
    }
}
