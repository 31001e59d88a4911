//! Bacher, Bodini and Jacquot's generator: how few bits it draws, and that they are enough.

use rantree::generators::BacherBodiniJacquot;
use rantree::uniformity::exact;
use rantree::{Pcg, Sampler, Source, Uniform};

/// Counts log₂ m bits for a draw below m, and 53 for a uniform number.
struct Counted(Pcg, f64);

impl Source for Counted {
    fn below(&mut self, bound: u64) -> u64 {
        self.1 += (bound as f64).log2();
        self.0.below(bound)
    }

    fn uniform(&mut self) -> impl Uniform {
        self.1 += 53.0;
        self.0.uniform()
    }

    fn bits(&mut self, count: u32) -> u64 {
        self.1 += f64::from(count);
        self.0.bits(count)
    }
}

#[test]
fn a_large_tree_takes_under_2_02_bits_a_node() {
    let n = 100_000;
    let mut sampler = Sampler::<BacherBodiniJacquot>::new(n).unwrap();
    for index in 0..20 {
        let mut source = Counted(Pcg::stream(1, index), 0.0);
        sampler.generate(&mut source);
        // No uniform generator can do with less than log₂ C(n), which is 1.9997 n here.
        assert!((1.9997..2.02).contains(&(source.1 / n as f64)), "{} bits", source.1);
    }
}

/// Hands out bits as odds of one in two, which the exact check does not count towards its limit on
/// how fine the draws may be.
struct BitByBit<'a>(&'a mut exact::Walker);

impl Source for BitByBit<'_> {
    fn below(&mut self, bound: u64) -> u64 {
        self.0.below(bound)
    }

    fn uniform(&mut self) -> impl Uniform {
        self.0.uniform()
    }

    fn bits(&mut self, count: u32) -> u64 {
        (0..count).fold(0, |bits, _| bits << 1 | u64::from(self.0.odds(1, 2)))
    }
}

#[test]
fn every_tree_of_seven_nodes_is_equally_likely() {
    let mut sampler = Sampler::<BacherBodiniJacquot>::new(7).unwrap();
    let law = exact::check_with(7, |walker, tree| {
        tree.clone_from(sampler.sample(&mut BitByBit(walker)));
    });
    assert!(law.unwrap().is_uniform());
}
