//! Working with the `rand` crate.

use rantree::families::{Degrees, FreeTrees};
use rantree::generators::*;
use rantree::rand::distr::Distribution;
use rantree::rand::{Rng, RngExt, SeedableRng};
use rantree::source::shuffle_step;
use rantree::{MAX_NODES, Pcg, Sampler, SizeRangeError, UniformTrees, Unmetered, random_tree};

#[test]
fn any_rand_generator_is_a_source() {
    let tree = || random_tree(500, &mut rand_pcg::Pcg32::seed_from_u64(1));
    assert!(tree() == tree() && tree() != random_tree(500, &mut rand::rng()));
}

/// Something from every function that takes a source.
fn draw_everything<R: Rng + ?Sized>(rng: &mut R) -> String {
    let mut items = [1, 2, 3, 4];
    shuffle_step(rng, &mut items, 0);
    let all = (
        items,
        random_tree(5000, rng),
        Sampler::<KnuthW>::new(30).unwrap().generate(rng).clone(),
        Sampler::<ArnoldSleep>::new(30).unwrap().sample(rng).clone(),
        Sampler::<Remy>::new(30)
            .unwrap()
            .sample_metered(rng, &mut Unmetered, &mut Unmetered)
            .clone(),
        Degrees::new(&[4, 1, 1, 1]).unwrap().sample(rng).to_vec(),
        FreeTrees::new(9).unwrap().sample(rng).to_vec(),
        UniformTrees::with_sizes(0..=50).unwrap().sample(rng),
    );
    format!("{all:?}")
}

#[test]
fn an_unsized_generator_draws_what_the_sized_one_does() {
    let unknown: &mut dyn Rng = &mut Pcg::new(1);
    assert_eq!(draw_everything(unknown), draw_everything(&mut Pcg::new(1)));
}

#[test]
fn the_distribution_of_one_size_is_that_of_random_tree() {
    for n in [0, 10, 1000] {
        let tree = Pcg::new(1).sample(UniformTrees::new(n).unwrap());
        assert_eq!(tree, random_tree(n, &mut Pcg::new(1)));
    }
}

/// Each of four tallies may be 4.5 standard deviations off, so the false-alarm rate is 3·10⁻⁵.
#[test]
fn the_sizes_of_a_range_are_equally_likely() {
    let mut tallies = [0_u32; 4];
    for tree in Pcg::new(1).sample_iter(UniformTrees::with_sizes(3..=6).unwrap()).take(40_000) {
        tallies[tree.len() - 3] += 1;
    }
    assert!(tallies.iter().all(|tally| tally.abs_diff(10_000) <= 390), "{tallies:?}");
}

#[test]
fn sizes_that_no_tree_has_are_refused() {
    let sizes = |least, most| UniformTrees::with_sizes(least..=most);
    assert!(UniformTrees::new(MAX_NODES + 1).is_err());
    assert!(matches!(sizes(0, usize::MAX), Err(SizeRangeError::TooLarge(_))));
    assert!(matches!(sizes(4, 3), Err(SizeRangeError::Empty(_))));
}
