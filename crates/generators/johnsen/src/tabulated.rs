//! The form that the thesis measured.

use rantree_core::{
    About, Generator, Meter, Price, SizeError, Source, Space, Tree, Uniform, price,
};

use crate::grafting;

const ONCE: Price = price!(loa 4, sto 2, arr 2);
const LATER_ELEMENT: Price = price!(loa 22, sto 7, cmp 1, add 6, arr 9, ran 1);
const SLOT: Price = price!(loa 27, sto 8, add 7, div 1, arr 9);
const SLOT_PASSED: Price = price!(loa 5, sto 1, cmp 1, add 1, arr 1);

/// Johnsen's generator with its table, for up to 1000 nodes, where the table still fits `f64`.
/// Its codeword is the [`grafting`] code.
#[derive(Clone, Debug)]
pub struct Johnsen {
    /// `ways[j][m]` is L(m, j) / 2ʲ, for m + j ≤ n + 1. Making it is not counted.
    ways: Vec<Vec<f64>>,
    cumulative: Vec<f64>,
}

impl Johnsen {
    /// Draws the slot of the next node, with `to_go` nodes missing, this one included.
    fn next_slot(
        &mut self,
        slots: usize,
        to_go: usize,
        source: &mut impl Source,
        meter: &mut impl Meter,
    ) -> usize {
        meter.charge(LATER_ELEMENT);
        let all = 2.0 * self.ways[to_go][slots];
        meter.number(|| all.log2() + (to_go - 1) as f64);
        // The thesis's program divides in one loop and sums in another.
        meter.counted_loop(slots);
        meter.counted_loop(slots);
        let mut sum = 0.0;
        for (cumulative, ways) in
            self.cumulative.iter_mut().zip(self.ways[to_go - 1][2..slots + 2].iter().rev())
        {
            meter.charge(SLOT);
            sum += ways / all;
            *cumulative = sum;
        }
        let mut u = source.uniform();
        let mut slot = slots - 1;
        while slot > 0 && u.is_below(self.cumulative[slot - 1]) {
            meter.charge(SLOT_PASSED);
            slot -= 1;
        }
        slot
    }
}

impl Generator for Johnsen {
    const ABOUT: About =
        About::new("johnsen").abbreviated("JOH").priced().limited(1000, "johnsen-linear");
    type Code = Vec<u32>;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n)?;
        let mut ways: Vec<Vec<f64>> = Vec::with_capacity(n);
        for j in 0..n {
            let mut row = vec![1.0; n + 2 - j];
            if let Some(shorter) = ways.last() {
                // L(m, j) = L(m − 1, j) + L(m + 1, j − 1)
                row[0] = 0.0;
                for m in 1..row.len() {
                    row[m] = row[m - 1] + shorter[m + 1] / 2.0;
                }
            }
            ways.push(row);
        }
        Ok(Self { ways, cumulative: vec![0.0; n] })
    }

    fn bytes(n: usize) -> u64 {
        4 * (n as u64 + 7).pow(2)
    }

    fn generate(&mut self, source: &mut impl Source, code: &mut Vec<u32>, meter: &mut impl Meter) {
        let n = self.ways.len();
        code.resize(n, 0);
        let Some(first) = code.first_mut() else { return };
        *first = 0;
        meter.charge(ONCE);
        meter.fixed_loop(n - 1);
        let mut slots = 2;
        for (done, element) in code.iter_mut().enumerate().skip(1) {
            let slot = self.next_slot(slots, n - done, source, meter);
            *element = slot as u32;
            slots = slots + 1 - slot;
        }
        self.ways.iter().for_each(|row| meter.holds(Space::of_numbers(row)));
        meter.holds(Space::of_numbers(&self.cumulative));
        meter.holds(Space::of_numbers(code));
    }

    fn build(&mut self, code: &Vec<u32>, tree: &mut Tree, meter: &mut impl Meter) {
        grafting::build(code, tree, meter);
    }
}
