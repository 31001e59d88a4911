//! The form with no table. Since L(m, j) = m / (2j + m) · binomial(2j + m, j), each slot's
//! probability follows from its neighbour's by a small ratio.

use rantree_core::{About, Generator, Meter, SizeError, Source, Tree, Uniform};

use crate::grafting;

/// Johnsen's distribution in linear time, at any size. The thesis has no prices for it.
#[derive(Clone, Debug)]
pub struct JohnsenLinear {
    n: usize,
}

/// Draws the slot of the next node. The search starts at slot 0, so over a whole tree it passes
/// fewer than n slots.
#[inline]
fn next_slot(slots: u32, to_go: f64, source: &mut impl Source) -> u32 {
    let m = f64::from(slots);
    let mut share = (m + 1.0) * to_go / (m * (2.0 * to_go + m - 1.0));
    let mut sum = share;
    let mut slot = 0;
    let mut u = source.uniform();
    while slot + 1 < slots && !u.is_below(sum) {
        let trailing = f64::from(slots + 1 - slot);
        share *= (trailing - 1.0) * (to_go + trailing - 1.0)
            / (trailing * (2.0 * to_go + trailing - 3.0));
        sum += share;
        slot += 1;
    }
    slot
}

impl Generator for JohnsenLinear {
    const ABOUT: About = About::new("johnsen-linear");
    type Code = Vec<u32>;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n).map(|()| Self { n })
    }

    fn bytes(n: usize) -> u64 {
        4 * n as u64
    }

    fn generate(&mut self, source: &mut impl Source, code: &mut Vec<u32>, _: &mut impl Meter) {
        code.resize(self.n, 0);
        let Some((first, later)) = code.split_first_mut() else { return };
        *first = 0;
        let mut slots = 2;
        for (element, to_go) in later.iter_mut().zip((1..self.n).rev()) {
            *element = next_slot(slots, to_go as f64, source);
            slots = slots + 1 - *element;
        }
    }

    fn build(&mut self, code: &Vec<u32>, tree: &mut Tree, meter: &mut impl Meter) {
        grafting::build(code, tree, meter);
    }
}
