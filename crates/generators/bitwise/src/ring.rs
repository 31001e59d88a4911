//! Large words: fill a ring of bits, balance it, and rotate it.
//!
//! Everything here is inlined into the entry points of `kernels`, so that each set of instructions
//! gets its own compiled copy.

use rantree_core::Source;

use crate::sums::{BLOCK, Block, GROUP, Lowest, bits_to_sink, low_of_limb};

const BLOCK_BITS: usize = 64 * BLOCK;

/// This many groups are filled and then counted while they are in the first-level cache.
const CACHED_GROUPS: usize = 32;

/// Fills `out` with the bits of `limbs` from position `from` on.
#[inline(always)]
fn copy_bits(out: &mut [u64], limbs: &[u64], from: usize) {
    let (limbs, shift) = (&limbs[from / 64..=from / 64 + out.len()], from % 64);
    for ((out, low), high) in out.iter_mut().zip(limbs).zip(&limbs[1..]) {
        *out = low >> shift | high << 1 << (63 - shift);
    }
}

/// 2n + 1 bits. Past them stand ones, up to a whole group and two limbs more: they only raise the
/// running sum, so they never hold its minimum.
#[derive(Clone, Debug)]
pub struct Ring {
    n: usize,
    storage: Vec<u64>,
    /// Where the bits start in `storage`, so that a block is one cache line.
    start: usize,
    /// The ones in each block.
    ones: Vec<[u16; GROUP]>,
}

impl Ring {
    pub fn new(n: usize) -> Self {
        let groups = (n / 32 + 1).div_ceil(GROUP * BLOCK);
        let mut storage = vec![0; (groups * GROUP + 1) * BLOCK + 2];
        let start = storage.as_ptr().align_offset(size_of::<Block>()) % BLOCK;
        storage[start + n / 32..].fill(u64::MAX);
        Self { n, storage, start, ones: vec![[0; GROUP]; groups] }
    }

    /// Writes a uniform word into the n/32 + 1 limbs of `word`.
    #[inline(always)]
    pub fn draw(
        &mut self,
        source: &mut impl Source,
        word: &mut [u64],
        count: impl Fn(&[Block; GROUP]) -> [u16; GROUP],
        lowest: impl Fn(&Block) -> Lowest,
    ) {
        let (limbs, length) = (&mut self.storage[self.start..], 2 * self.n + 1);
        if let [word] = word {
            *word = draw_within_limb(length, source);
            return;
        }
        let total = fill(limbs, &mut self.ones, length, source, count);
        let ones = &mut self.ones.as_flattened_mut()[..length.div_ceil(BLOCK_BITS)];
        balance(limbs, ones, length, total, source);
        rotate(limbs, length, first_minimum(limbs, ones, lowest), word);
    }
}

/// All three steps in a register, for a ring of under 64 bits.
#[inline(always)]
fn draw_within_limb(length: usize, source: &mut impl Source) -> u64 {
    let inside = (1 << length) - 1;
    let mut ring = source.bits(64) & inside;
    let surplus =
        std::hint::select_unpredictable(ring.count_ones() as usize > length / 2, 0, u64::MAX);
    while ring.count_ones() as usize != length / 2 {
        ring ^= (ring ^ surplus) & 1 << source.below(length as u64);
    }
    let cut = bits_to_sink(ring, -low_of_limb(ring | !inside));
    (ring >> cut | ring << (length - cut)) & inside
}

/// Draws `length` bits, and counts the ones of each block and of all.
#[inline(always)]
fn fill(
    limbs: &mut [u64],
    ones: &mut [[u16; GROUP]],
    length: usize,
    source: &mut impl Source,
    count: impl Fn(&[Block; GROUP]) -> [u16; GROUP],
) -> usize {
    const CACHED_LIMBS: usize = CACHED_GROUPS * GROUP * BLOCK;
    let (drawn, padding) = (length.div_ceil(64), ones.len() * GROUP * BLOCK_BITS - length);
    let mut total = 0;
    for (chunk, ones) in ones.chunks_mut(CACHED_GROUPS).enumerate() {
        let (start, end) = (chunk * CACHED_LIMBS, drawn.min((chunk + 1) * CACHED_LIMBS));
        source.fill_bits(&mut limbs[start..end]);
        if end == drawn {
            limbs[end - 1] |= u64::MAX << (length % 64);
        }
        for (ones, group) in ones.iter_mut().zip(limbs[start..].as_chunks().0.as_chunks().0) {
            *ones = count(group);
            total += usize::from(ones.iter().sum::<u16>());
        }
    }
    total - padding
}

/// Flips random bits of the surplus kind until the zeros lead by one. A draw that hits the other
/// kind changes nothing, so the loop needs no branch for it.
#[inline(always)]
fn balance(
    limbs: &mut [u64],
    ones: &mut [u16],
    length: usize,
    total: usize,
    source: &mut impl Source,
) {
    let (surplus, step) =
        std::hint::select_unpredictable(total > length / 2, (0, -1), (u64::MAX, 1));
    let mut to_flip = total.abs_diff(length / 2) as u64;
    while to_flip > 0 {
        let position = source.below(length as u64) as usize;
        let limb = &mut limbs[position / 64];
        let hit = (*limb ^ surplus) >> (position % 64) & 1;
        *limb ^= hit << (position % 64);
        let count = &mut ones[position / BLOCK_BITS];
        *count = count.wrapping_add_signed(step * hit as i16);
        to_flip -= hit;
    }
}

/// The number of bits up to and including the running sum's first minimum.
#[inline(always)]
fn first_minimum(limbs: &[u64], ones: &[u16], lowest: impl Fn(&Block) -> Lowest) -> usize {
    let rise = |ones: u16| 2 * i64::from(ones) - BLOCK_BITS as i64;
    // The minimum is no higher than the sum between any two blocks, or at the ring's end.
    let (mut sum, mut bound) = (0, -1);
    for &ones in ones {
        sum += rise(ones);
        bound = bound.min(sum);
    }
    let (mut sum, mut best) = (0, (0, 0, Lowest(0)));
    for (at, (&ones, block)) in ones.iter().zip(limbs.as_chunks().0).enumerate() {
        // A block cannot sink by more than its zeros.
        if sum + i64::from(ones) <= bound + BLOCK_BITS as i64 {
            let lowest = lowest(block);
            best = std::hint::select_unpredictable(
                sum + lowest.sum() < best.0,
                (sum + lowest.sum(), at, lowest),
                best,
            );
        }
        sum += rise(ones);
    }
    let (_, block, lowest) = best;
    let limb = block * BLOCK + lowest.limb();
    64 * limb + bits_to_sink(limbs[limb], lowest.depth())
}

/// Copies the ring out without its last bit, starting after its first `cut` bits.
#[inline(always)]
fn rotate(limbs: &[u64], length: usize, cut: usize, word: &mut [u64]) {
    let (joint, kept) = ((length - cut) / 64, (length - cut) % 64);
    let (front, back) = word.split_at_mut(joint + 1);
    copy_bits(front, limbs, cut);
    front[joint] = front[joint] & ((1 << kept) - 1) | limbs[0] << kept;
    copy_bits(back, limbs, 64 - kept);
    word[length / 64] &= (1 << ((length - 1) % 64)) - 1;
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
