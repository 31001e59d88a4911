//! Known answers for the random sources.

use std::convert::Infallible;

use rand::{Rng, SeedableRng};
use rantree_core::{Minstd, Pcg, Source};

/// A rand generator that gives the listed words.
struct Scripted(std::vec::IntoIter<u64>);

impl rand::TryRng for Scripted {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.next().unwrap())
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        unreachable!("sources draw 64 bits at a time")
    }

    fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("sources draw 64 bits at a time")
    }
}

#[test]
fn a_bounded_draw_rejects_the_uneven_remainder() {
    // 2⁶⁴ mod 3 = 1, so exactly one word, 0, must be drawn again.
    let mut source = Scripted(vec![0, u64::MAX, 1].into_iter());
    assert_eq!([source.below(3), source.below(3)], [2, 0]);
}

#[test]
fn minstd_passes_park_and_millers_check() {
    let mut source = Minstd::new(1).unwrap();
    assert_eq!((0..10_000).fold(0, |_, _| source.step()), 1_043_618_065);
}

#[test]
fn minstd_refuses_seeds_outside_its_cycle() {
    assert!(Minstd::new(0).is_err() && Minstd::new(Minstd::MAX_SEED + 1).is_err());
    assert!(Minstd::new(Minstd::MAX_SEED).is_ok());
}

#[test]
fn filling_gives_the_same_bits_as_single_draws() {
    for length in (0..200).chain([1000, 4099]) {
        let (mut bulk, mut single) = (Pcg::stream(7, length), Pcg::stream(7, length));
        let mut words = vec![0; length as usize];
        bulk.fill_bits(&mut words);
        assert!(words.iter().all(|&word| word == single.bits(64)), "{length} words");
        assert_eq!(bulk, single);
    }
}

#[test]
fn other_generators_are_filled_from_word_by_word() {
    let mut words = [0; 3];
    Scripted(vec![1, 2, 3].into_iter()).fill_bits(&mut words);
    assert_eq!(words, [1, 2, 3]);
}

#[test]
fn pcg_gives_rand_the_bytes_of_its_words() {
    for length in [0, 1, 7, 255, 256, 257, 1001] {
        // From an odd address.
        let mut bytes = vec![0; 1 + length];
        Pcg::seed_from_u64(7).fill_bytes(&mut bytes[1..]);
        let mut single = Pcg::new(7);
        let expected = std::iter::repeat_with(|| single.bits(64).to_le_bytes()).flatten();
        assert!(expected.take(length).eq(bytes[1..].iter().copied()), "{length} bytes");
    }
    assert_eq!(Pcg::from_seed((9_u128 << 64 | 7).to_le_bytes()), Pcg::stream(7, 9));
}
