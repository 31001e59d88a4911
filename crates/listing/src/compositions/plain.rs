//! The list L(n, k).

use num_bigint::BigUint;

use super::counting;
use crate::list::{Family, List};

/// Compositions, such that each step moves one unit between some part and the end.
///
/// Each first part a = 1, 2, … is put before the list for n − a, which runs forwards for odd a and
/// backwards for even a.
#[derive(Clone, Debug)]
pub struct Compositions {
    k: usize,
    parts: Vec<usize>,
    /// The number of parts.
    last: usize,
    focus: Vec<usize>,
    /// Whether the last part is on its way up.
    last_rises: bool,
}

fn is_even(number: usize) -> bool {
    number.is_multiple_of(2)
}

impl Compositions {
    /// The sequences of numbers from 1 to `k` with sum `n`, starting from all ones.
    pub fn list(n: usize, k: usize) -> List<Self> {
        List::new(counting::largest_part(n, k).map(|k| {
            let mut focus: Vec<usize> = (0..=n).collect();
            focus[n] = if k < 2 { 0 } else { n - 1 };
            Self { k, parts: vec![1; n + 1], last: n, focus, last_rises: true }
        }))
    }

    /// Their number.
    pub fn count(n: usize, k: usize) -> BigUint {
        counting::count(n, k)
    }

    /// Whether part `i` travels the same way as the last.
    fn agrees(&self, i: usize) -> bool {
        match self.last - i {
            0 => true,
            1 => !is_even(self.parts[i]),
            _ => is_even(self.parts[i] + self.parts[i + 1]),
        }
    }

    /// Hands the focus of position `i` on to the one before it.
    fn pass_focus(&mut self, i: usize) {
        self.focus[i] = std::mem::replace(&mut self.focus[i - 1], i - 1);
    }
}

impl Family for Compositions {
    type Object = [usize];

    fn current(&mut self) -> &[usize] {
        &self.parts[1..=self.last]
    }

    fn advance(&mut self) -> bool {
        let i = self.focus[self.last];
        if i == 0 {
            return false;
        }
        let rises = self.last_rises == self.agrees(i);
        let (part, end) = (self.parts[i], self.parts[self.last]);
        if rises {
            if is_even(part) || end == 1 {
                self.last -= 1
            } else {
                self.parts[self.last] -= 1
            }
            self.parts[i] += 1;
        } else {
            if i == self.last
                || !is_even(part)
                || end == self.k
                || (is_even(self.k) && i + 1 < self.last)
            {
                self.last += 1;
                self.parts[self.last] = 0;
            }
            self.parts[self.last] += 1;
            self.parts[i] -= 1;
        }
        self.last_rises = rises == self.agrees(i);

        let last = self.last;
        if if rises { i == last || self.parts[i] == self.k } else { self.parts[i] == 1 } {
            self.pass_focus(i);
        }
        if last > i + 1 {
            self.focus[last - 1] = last - 1;
        }
        if last > i {
            if self.parts[last] == 1 || self.last_rises {
                self.pass_focus(last)
            } else {
                self.focus[last] = last
            }
        }
        true
    }
}
