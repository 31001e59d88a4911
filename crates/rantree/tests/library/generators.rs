//! What holds for every generator.

use rantree::formats::Format;
use rantree::formats::codes::{BitCode, NumberCode};
use rantree::generators::*;
use rantree::kernel::Kernel;
use rantree::uniformity::exact::{self, ExactError};
use rantree::uniformity::{Alpha, Audit, Model};
use rantree::{
    Generator, Minstd, PackedWord, Pcg, Sampler, Source, Tree, Uniform, Unmetered,
    for_each_generator,
};

fn sample<G: Generator>(n: usize, source: &mut impl Source) -> Tree {
    Sampler::<G>::new(n).unwrap().sample(source).clone()
}

/// A line with the generator's trees for fixed seeds: two in full, and a checksum of many sizes.
fn pinned<G: Generator>() -> String {
    let mut checksum = 0_u64;
    for n in (0..=70).chain([255, 256, 1000]) {
        let words = [
            sample::<G>(n, &mut Pcg::stream(7, n as u64)),
            sample::<G>(n, &mut Minstd::new(7).unwrap()),
        ]
        .map(|tree| tree.to_string());
        checksum = words
            .concat()
            .bytes()
            .fold(checksum, |sum, byte| sum.wrapping_mul(1_000_003).wrapping_add(byte.into()));
    }
    let (pcg, minstd) =
        (sample::<G>(12, &mut Pcg::new(1)), sample::<G>(12, &mut Minstd::new(1).unwrap()));
    format!("{} {pcg} {minstd} {checksum:016x}", G::ABOUT.name)
}

/// A seed's trees are a promise to users: a change here breaks it.
#[test]
fn a_seed_keeps_its_trees() {
    let pins = Vec::from_iter(include_str!("pinned.txt").lines());
    let lines = for_each_generator!(pinned);
    for line in &lines {
        assert!(pins.contains(&line.as_str()), "pinned.txt has no line {line}");
    }
    assert_eq!(lines.len(), pins.len());
}

#[test]
fn a_tree_does_not_depend_on_the_ones_before_it() {
    fn check<G: Generator>() {
        for n in [0, 1, 2, 15, 30, 100, 600] {
            let mut reused = Sampler::<G>::new(n).unwrap();
            for seed in 0..20 {
                let tree = reused.sample(&mut Pcg::new(seed));
                assert!(tree.len() == n && tree.is_well_formed(), "{} at n = {n}", G::ABOUT.name);
                assert_eq!(*tree, sample::<G>(n, &mut Pcg::new(seed)));
            }
        }
        assert!(G::new(G::ABOUT.max_nodes + 1).is_err());
    }
    for_each_generator!(check);
}

#[test]
fn random_tree_gives_the_tree_of_a_sampler() {
    for n in 0..600 {
        let source = Pcg::stream(1, n as u64);
        let tree = rantree::random_tree(n, &mut source.clone());
        assert!(tree == sample::<Bitwise>(n, &mut source.clone()), "n = {n}");
    }
}

#[test]
fn ten_million_nodes_are_made_and_built() {
    fn check<G: Generator>() {
        // Generators with a lower limit are left out.
        let Ok(mut sampler) = Sampler::<G>::new(10_000_000) else { return };
        let tree = sampler.sample(&mut Pcg::new(1));
        assert!(tree.len() == 10_000_000 && tree.is_well_formed(), "{}", G::ABOUT.name);
    }
    for_each_generator!(check);
}

/// Makes Rémy's algorithm always pick its first tip, and hang the new one on this side.
struct AlwaysSide(u64, Pcg);

impl Source for AlwaysSide {
    fn below(&mut self, bound: u64) -> u64 {
        if bound == 2 { self.0 } else { 0 }
    }

    fn uniform(&mut self) -> impl Uniform {
        self.1.uniform()
    }

    fn bits(&mut self, count: u32) -> u64 {
        self.1.bits(count)
    }
}

#[test]
fn builders_take_a_path_of_ten_million_nodes() {
    let n = 10_000_000;
    for (tip_side, word) in [(0, "()".repeat(n)), (1, "(".repeat(n) + &")".repeat(n))] {
        let path = Format::Parens.parse(&word).unwrap();
        assert!(sample::<Remy>(n, &mut AlwaysSide(tip_side, Pcg::new(1))) == path);
        assert!(BitCode::Pairs.decode(&BitCode::Pairs.encode(&path)).unwrap() == path);
        for code in [NumberCode::RightDistance, NumberCode::Grafting] {
            assert!(code.decode(&code.encode(&path)).unwrap() == path);
        }
    }
}

#[test]
fn the_exact_check_separates_the_uniform_from_the_biased() {
    fn check<G: Generator>() {
        for n in 0..=6 {
            assert_eq!(
                exact::check::<G>(n).unwrap().is_uniform(),
                G::ABOUT.uniform || n < 3,
                "{} at n = {n}",
                G::ABOUT.name
            );
        }
    }
    for_each_generator!(check);
}

#[test]
fn the_textbook_program_has_its_known_bias() {
    let outcomes = |n, all: f64| {
        Vec::from_iter(
            exact::check::<AlonsoSchott>(n)
                .unwrap()
                .probabilities
                .iter()
                .map(|share| (share * all).round()),
        )
    };
    assert_eq!(outcomes(3, 6.0), [1.0, 1.0, 2.0, 1.0, 1.0]);
    // Ranks 6 and 8 are (())()() and (()())().
    assert_eq!([outcomes(4, 24.0)[5], outcomes(4, 24.0)[7]], [4.0, 4.0]);
}

#[test]
fn the_exact_check_refuses_what_it_cannot_enumerate() {
    assert_eq!(exact::check::<Bitwise>(21), Err(ExactError::UnboundedRejection));
    assert_eq!(exact::check::<Remy>(8), Err(ExactError::TooManyOutcomes));
    assert_eq!(exact::check::<ArnoldSleep>(13), Err(ExactError::TooLarge));
    assert_eq!(
        exact::check_with(1, |source, _| while source.below(2) == 0 {}),
        Err(ExactError::UnboundedRejection)
    );
    assert_eq!(exact::check_with(1, |_, _| ()), Err(ExactError::WrongSize(0)));
}

fn passes(mut generator: impl Generator, trees: u64, alpha: Alpha) -> bool {
    let (mut code, mut tree, mut audit) =
        (Default::default(), Tree::new(), Audit::new(Model::Ordered));
    for index in 0..trees {
        generator.generate(&mut Pcg::stream(1, index), &mut code, &mut Unmetered);
        generator.build(&code, &mut tree, &mut Unmetered);
        audit.observe(&tree);
    }
    audit.finish(alpha).unwrap().passed()
}

/// The false-alarm rate is 0.001 for the whole test.
#[test]
fn large_trees_pass_the_battery_unless_biased() {
    fn check<G: Generator>() {
        for (n, trees) in
            [(1000, 500), (1_000_000, 2)].into_iter().filter(|&(n, _)| n <= G::ABOUT.max_nodes)
        {
            assert_eq!(
                passes(G::new(n).unwrap(), trees, Alpha::DEFAULT.shared_by(25)),
                G::ABOUT.uniform,
                "{} at n = {n}",
                G::ABOUT.name
            );
        }
    }
    for_each_generator!(check);
}

/// The kernels give the same trees, so the false-alarm rate is 0.001 for the whole test.
#[test]
fn bitwise_passes_on_both_sides_of_every_threshold() {
    // Listed words, tables, one limb, the vector builder, a block and a short word, a stride of the source and a
    // group, a span of the builder, and a cached chunk.
    let sizes = [12, 21, 32, 64, 256, 512, 992, 1024, 32_768].into_iter().flat_map(|n| [n - 1, n]);
    for n in sizes.clone() {
        let sampler = |kernel| Bitwise::new(n).unwrap().with_kernel(kernel);
        let word = |kernel| {
            let mut word = PackedWord::default();
            sampler(kernel).generate(&mut Pcg::new(1), &mut word, &mut Unmetered);
            word
        };
        for kernel in Kernel::available() {
            assert_eq!(word(kernel), word(Kernel::PORTABLE));
            assert!(
                passes(
                    sampler(kernel),
                    2_000_000 / n as u64,
                    Alpha::DEFAULT.shared_by(sizes.clone().count())
                ),
                "n = {n}, {kernel:?}"
            );
        }
    }
}
