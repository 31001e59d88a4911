//! Large words: fill a ring of bits, balance it, and rotate it.
//!
//! Everything here is inlined into the entry points of `kernels`, so that each set of instructions
//! gets its own compiled copy.

use rantree_core::Source;

/// The limbs of a block, which is as wide as the widest vector and as a cache line.
pub const BLOCK: usize = 8;
const BLOCK_BITS: i64 = 64 * BLOCK as i64;

/// This many blocks are filled and then counted while they are in the first-level cache.
const CACHED_BLOCKS: usize = 128;

/// The lowest that the running sum gets within a byte, counting its start at 0.
const BYTE_LOW: [i8; 256] = {
    let mut lows = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        lows[byte] = low_of(byte as u8, 8);
        byte += 1;
    }
    lows
};

/// The lowest running sum over the first `bits` bits, counting its start at 0.
pub const fn low_of(byte: u8, bits: u32) -> i8 {
    let (mut sum, mut low, mut bit) = (0, 0, 0);
    while bit < bits {
        sum += if byte >> bit & 1 == 1 { 1 } else { -1 };
        low = if sum < low { sum } else { low };
        bit += 1;
    }
    low
}

/// The running sum after the first `bits` < 64 bits of a limb.
#[inline(always)]
fn sum_before(limb: u64, bits: usize) -> i64 {
    2 * i64::from((limb & ((1 << bits) - 1)).count_ones()) - bits as i64
}

/// The lowest running sum within each limb, counting its start at 0. The safe twin of the kernels.
#[inline(always)]
pub fn portable_lows(block: &[u64; BLOCK]) -> [i64; BLOCK] {
    const BYTE_SUM: [i8; 256] = {
        let mut sums = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            sums[byte] = 2 * byte.count_ones() as i8 - 8;
            byte += 1;
        }
        sums
    };
    let prepend = |low: i64, byte: &u8| {
        i64::from(BYTE_LOW[usize::from(*byte)]).min(i64::from(BYTE_SUM[usize::from(*byte)]) + low)
    };
    block.map(|limb| limb.to_le_bytes().iter().rfold(0, prepend))
}

/// The bits up to and including the one where a limb's running sum first gets to `low` < 0.
#[inline(always)]
fn bits_to_reach(limb: u64, low: i64) -> usize {
    let first = |hits: u32| hits.trailing_zeros() as usize;
    let byte_low = |at: usize| {
        sum_before(limb, 8 * at) + i64::from(BYTE_LOW[usize::from((limb >> (8 * at)) as u8)])
    };
    let start =
        8 * first((0..8).fold(1 << 7, |hits, at| hits | u32::from(byte_low(at) == low) << at));
    start
        + 1
        + first((0..7).fold(1 << 7, |hits, at| {
            hits | u32::from(sum_before(limb, start + at + 1) == low) << at
        }))
}

/// Fills `out` with the bits of `limbs` from position `from` on.
#[inline(always)]
fn copy_bits(out: &mut [u64], limbs: &[u64], from: usize) {
    let (limbs, shift) = (&limbs[from / 64..=from / 64 + out.len()], from % 64);
    for ((out, low), high) in out.iter_mut().zip(limbs).zip(&limbs[1..]) {
        *out = low >> shift | high << 1 << (63 - shift);
    }
}

/// 2n + 1 bits. Past them stand ones, up to a whole block and one limb more: they only raise the
/// running sum, so they never hold its minimum.
#[derive(Clone, Debug)]
pub struct Ring {
    n: usize,
    limbs: Vec<u64>,
    /// The ones in each block.
    ones: Vec<u16>,
}

impl Ring {
    pub fn new(n: usize) -> Self {
        let blocks = (n / 32 + 1).div_ceil(BLOCK);
        let mut limbs = vec![0; blocks * BLOCK + 2];
        limbs[n / 32..].fill(u64::MAX);
        Self { n, limbs, ones: vec![0; blocks] }
    }

    /// Writes a uniform word into the n/32 + 1 limbs of `word`.
    #[inline(always)]
    pub fn draw(
        &mut self,
        source: &mut impl Source,
        word: &mut [u64],
        lows: impl Fn(&[u64; BLOCK]) -> [i64; BLOCK],
    ) {
        let ones = self.fill(source);
        self.balance(source, ones);
        self.rotate(self.first_minimum(lows), word);
    }

    /// Draws every bit, and counts the ones.
    #[inline(always)]
    fn fill(&mut self, source: &mut impl Source) -> usize {
        let (drawn, length) = (self.n / 32 + 1, 2 * self.n + 1);
        let mut total = 0;
        for (start, ones) in
            (0..).step_by(CACHED_BLOCKS * BLOCK).zip(self.ones.chunks_mut(CACHED_BLOCKS))
        {
            let end = drawn.min(start + CACHED_BLOCKS * BLOCK);
            source.fill_bits(&mut self.limbs[start..end]);
            if end == drawn {
                self.limbs[end - 1] |= u64::MAX << (length % 64);
            }
            for (ones, block) in ones.iter_mut().zip(self.limbs[start..].as_chunks::<BLOCK>().0) {
                *ones = block.iter().map(|limb| u64::from(limb.count_ones())).sum::<u64>() as u16;
                total += usize::from(*ones);
            }
        }
        total - (self.ones.len() * BLOCK_BITS as usize - length)
    }

    /// Flips random bits of the surplus kind until n ones are left. A draw that hits the other
    /// kind changes nothing, so the loop needs no branch for it.
    #[inline(always)]
    fn balance(&mut self, source: &mut impl Source, ones: usize) {
        let (limbs, counts, length) =
            (&mut self.limbs[..], &mut self.ones[..], 2 * self.n as u64 + 1);
        let (surplus, step) = if ones > self.n { (0, -1) } else { (u64::MAX, 1) };
        let mut to_flip = ones.abs_diff(self.n) as u64;
        while to_flip > 0 {
            let position = source.below(length) as usize;
            let limb = &mut limbs[position / 64];
            let hit = (*limb ^ surplus) >> (position % 64) & 1;
            *limb ^= hit << (position % 64);
            let count = &mut counts[position / BLOCK_BITS as usize];
            *count = count.wrapping_add_signed(step * hit as i16);
            to_flip -= hit;
        }
    }

    /// The number of bits up to and including the running sum's first minimum.
    #[inline(always)]
    fn first_minimum(&self, lows: impl Fn(&[u64; BLOCK]) -> [i64; BLOCK]) -> usize {
        // The minimum is no higher than the sum between any two blocks, or at the ring's end.
        let (mut sum, mut bound) = (0, -1);
        for &ones in &self.ones {
            sum += 2 * i64::from(ones) - BLOCK_BITS;
            bound = bound.min(sum);
        }
        // The lowest sum so far above its limb's index, so that of equal sums the first is less.
        let (mut sum, mut best) = (0, i64::MAX);
        let mut limb_start = 0;
        for (at, (&ones, block)) in
            self.ones.iter().zip(self.limbs.as_chunks::<BLOCK>().0).enumerate()
        {
            let zeros = BLOCK_BITS - i64::from(ones);
            // A block cannot sink by more than its zeros.
            if sum - zeros <= bound {
                let mut sum = sum;
                for (index, (limb, low)) in (at * BLOCK..).zip(block.iter().zip(lows(block))) {
                    let key = (sum + low) << 28 | index as i64;
                    limb_start = std::hint::select_unpredictable(key < best, sum, limb_start);
                    best = best.min(key);
                    sum += 2 * i64::from(limb.count_ones()) - 64;
                }
            }
            sum += i64::from(ones) - zeros;
        }
        let index = (best & ((1 << 28) - 1)) as usize;
        64 * index + bits_to_reach(self.limbs[index], (best >> 28) - limb_start)
    }

    /// Copies the ring out, starting after its first `cut` bits.
    #[inline(always)]
    fn rotate(&self, cut: usize, word: &mut [u64]) {
        let after_cut = 2 * self.n + 1 - cut;
        let (joint, kept) = (after_cut / 64, after_cut % 64);
        let (front, back) = word.split_at_mut(joint + 1);
        copy_bits(front, &self.limbs, cut);
        front[joint] = front[joint] & ((1 << kept) - 1) | self.limbs[0] << kept;
        copy_bits(back, &self.limbs, 64 - kept);
        word[self.n / 32] &= (1 << (2 * self.n % 64)) - 1;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use rantree_core::kernel::Kernel;
    use rantree_core::{PackedWord, Pcg, Uniform, catalan};

    use super::*;
    use crate::kernels;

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
                    Kernel::available().all(|kernel| draw(
                        kernel,
                        n,
                        &mut Pcg::stream(seed, n as u64)
                    ) == expected),
                    "n = {n}"
                );
            }
        }
    }

    #[test]
    fn so_it_does_on_bits_that_chance_would_never_give() {
        for n in [31, 32, 255, 256, 1024, 5000] {
            let limbs = n / 32 + 1;
            let halves = |first: u64| {
                (0..limbs).map(|at| if 2 * at < limbs { first } else { !first }).collect()
            };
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
                    Kernel::available().all(|kernel| draw(
                        kernel,
                        n,
                        &mut Rigged(&fill, Pcg::new(1))
                    ) == expected),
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
}
