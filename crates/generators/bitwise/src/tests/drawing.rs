use std::collections::HashMap;

use rantree_core::kernel::Kernel;
use rantree_core::{PackedWord, Pcg, Source, Uniform, catalan};

use crate::kernels;
use crate::ring::Ring;

/// Fills in the bits given, and draws everything else at random.
struct Rigged<'a>(&'a [u64], Pcg);

impl Source for Rigged<'_> {
    fn below(&mut self, bound: u64) -> u64 {
        self.1.below(bound)
    }

    fn uniform(&mut self) -> impl Uniform {
        self.1.uniform()
    }

    fn bits(&mut self, _: u32) -> u64 {
        *self.0.split_off_first().unwrap()
    }
}

/// The three steps, one bit at a time.
fn naive(n: usize, source: &mut impl Source) -> PackedWord {
    let limbs: Vec<u64> = (0..n / 32 + 1).map(|_| source.bits(64)).collect();
    let mut bits: Vec<bool> =
        (0..2 * n + 1).map(|at| limbs[at / 64] >> (at % 64) & 1 == 1).collect();
    let mut ones = bits.iter().filter(|&&bit| bit).count();
    while ones != n {
        let bit = &mut bits[source.below(2 * n as u64 + 1) as usize];
        if *bit == (ones > n) {
            ones = if *bit { ones - 1 } else { ones + 1 };
            *bit = !*bit;
        }
    }
    let sums = bits.iter().scan(0, |sum, &bit| {
        *sum += if bit { 1 } else { -1 };
        Some(*sum)
    });
    let (lowest, _) = sums.enumerate().min_by_key(|&(_, sum)| sum).unwrap();
    bits.rotate_left(lowest + 1);
    PackedWord::from_parens(&bits[..2 * n])
}

fn draw(kernel: Kernel, n: usize, source: &mut impl Source) -> PackedWord {
    let mut word = PackedWord::default();
    kernels::draw(kernel, &mut Ring::new(n), source, word.overwrite(n));
    word
}

#[test]
fn every_kernel_does_what_the_naive_steps_do() {
    let around = |n: usize| n - 2..n + 2;
    for n in (0..600).chain([992, 1024, 32_768, 65_536, 300_000].into_iter().flat_map(around)) {
        for seed in 0..if n < 2000 { 20 } else { 2 } {
            let expected = naive(n, &mut Pcg::stream(seed, n as u64));
            assert!(
                Kernel::available()
                    .all(|kernel| draw(kernel, n, &mut Pcg::stream(seed, n as u64)) == expected),
                "n = {n}"
            );
        }
    }
}

#[test]
fn so_it_does_on_bits_that_chance_would_never_give() {
    for n in [31, 32, 255, 256, 1024, 5000] {
        let limbs = n / 32 + 1;
        let halves =
            |first: u64| (0..limbs).map(|at| if 2 * at < limbs { first } else { !first }).collect();
        for fill in [
            vec![0; limbs],
            vec![!0; limbs],
            vec![!0 / 3; limbs],
            vec![!0 / 3 * 2; limbs],
            halves(0),
            halves(!0),
        ] {
            let expected = naive(n, &mut Rigged(&fill, Pcg::new(1)));
            assert!(
                Kernel::available()
                    .all(|kernel| draw(kernel, n, &mut Rigged(&fill, Pcg::new(1))) == expected),
                "n = {n}"
            );
        }
    }
}

#[test]
fn every_word_comes_from_as_many_balanced_rings() {
    for n in 0..=8 {
        let mut rings = HashMap::new();
        for bits in (0..1_u64 << (2 * n + 1)).filter(|bits| bits.count_ones() as usize == n) {
            *rings
                .entry(draw(Kernel::chosen(), n, &mut Rigged(&[bits], Pcg::new(1))))
                .or_insert(0) += 1;
        }
        assert_eq!(Some(rings.len() as u64), catalan::small(n));
        assert!(rings.values().all(|&count| count == 2 * n + 1));
    }
}
