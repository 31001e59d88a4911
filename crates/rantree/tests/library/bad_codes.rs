//! A code that is no tree is refused, or at the least does no harm to later trees.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rantree::generators::*;
use rantree::kernel::Kernel;
use rantree::parens::ParensError;
use rantree::{Generator, PackedWord, Pcg, Sampler, Source, Tree, Unmetered};

/// The tree of a code, unless the builder panics.
fn built<G: Generator>(generator: &mut G, code: &G::Code) -> Option<Tree> {
    let mut tree = Tree::new();
    catch_unwind(AssertUnwindSafe(|| generator.build(code, &mut tree, &mut Unmetered))).ok()?;
    Some(tree)
}

/// Every sequence of this length over these values.
fn sequences<T: Copy>(values: &[T], length: u32) -> impl Iterator<Item = Vec<T>> {
    let base = values.len();
    (0..base.pow(length))
        .map(move |number| (0..length).map(|at| values[number / base.pow(at) % base]).collect())
}

#[test]
fn only_a_balanced_word_is_packed() {
    for word in (0..=6).flat_map(|length| sequences(&[false, true], length)) {
        let error = Tree::from_parens(&word).err();
        assert_eq!(catch_unwind(|| PackedWord::from_parens(&word)).is_err(), error.is_some());
        assert_eq!(PackedWord::try_from_parens(&word).err(), error);
    }
    assert_eq!(PackedWord::try_from_parens(&[false, true]), Err(ParensError::ExtraCloser(1)));
}

#[test]
fn builders_take_the_five_codes_of_three_nodes_and_no_other() {
    fn check<G: Generator<Code = Vec<T>>, T: Copy>(values: &[T], length: u32) {
        let mut generator = G::new(3).unwrap();
        let trees = sequences(values, length).filter_map(|code| built(&mut generator, &code));
        let mut words = Vec::from_iter(trees.map(|tree| tree.to_string()));
        words.sort();
        assert_eq!(words, ["((()))", "(()())", "(())()", "()(())", "()()()"], "{}", G::ABOUT.name);
    }
    check::<ArnoldSleep, _>(&[false, true], 6);
    check::<Korsh, _>(&[false, true], 6);
    check::<MartinOrr, _>(&[0, 1, 2, 3], 3);
    check::<Johnsen, _>(&[0, 1, 2, 3], 3);
    check::<Split, _>(&[0, 1, 2, 3], 3);
}

#[test]
fn links_in_a_circle_are_refused() {
    let mut generator = KnuthR::new(1).unwrap();
    assert_eq!(built(&mut generator, &vec![1, 1, 1]), None);
    assert_eq!(built(&mut generator, &vec![1, 0, 2]), "()".parse().ok());
}

#[test]
fn stray_bits_in_a_word_do_not_spoil_the_next_tree() {
    let mut source = Pcg::new(1);
    for (n, kernel) in
        [5, 40, 300, 2000].into_iter().flat_map(|n| Kernel::available().map(move |k| (n, k)))
    {
        let mut generator = Bitwise::new(n).unwrap().with_kernel(kernel);
        let mut sampler = Sampler::<Bitwise>::new(n).unwrap();
        for _ in 0..20 {
            let word = sampler.generate(&mut source);
            let mut symbols: Vec<bool> = word.symbols().collect();
            let tree = Tree::from_parens(&symbols).ok();

            symbols.rotate_left(source.below(2 * n as u64) as usize);
            let mut stray = PackedWord::default();
            let limbs = stray.overwrite(n);
            (0..2 * n).for_each(|at| limbs[at / 64] |= u64::from(symbols[at]) << (at % 64));
            built(&mut generator, &stray);

            assert!(built(&mut generator, word) == tree, "n = {n}, {kernel:?}");
        }
    }
}
