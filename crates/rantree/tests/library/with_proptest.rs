//! The feature `proptest`.

use std::ops::RangeInclusive;

use proptest::strategy::{Strategy, ValueTree, check_strategy_sanity};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};
use rantree::Tree;
use rantree::strategy::trees;

fn runner(seed: u64) -> TestRunner {
    TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    })
}

/// What a tree that `fails` is shrunk to.
fn shrunk(seed: u64, sizes: RangeInclusive<usize>, fails: impl Fn(&Tree) -> bool) -> Tree {
    let outcome = runner(seed).run(&trees(sizes.clone()), |tree| {
        if sizes.contains(&tree.len()) && tree.is_well_formed() && !fails(&tree) {
            return Ok(());
        }
        Err(TestCaseError::fail("as it should"))
    });
    let Err(TestError::Fail(_, tree)) = outcome else { panic!("{outcome:?}") };
    tree
}

/// The false-alarm rate is 0.001.
#[test]
fn the_trees_are_uniform() {
    let mut runner = runner(1);
    let draw = |_| trees(3..9).new_tree(&mut runner).unwrap().current();
    rantree::uniformity::assert_uniform((0..20_000).map(draw));
}

#[test]
fn a_failure_shrinks_to_a_smallest_tree_in_the_range() {
    for seed in 0..10 {
        let full = shrunk(seed, 0..=300, |tree| tree.measure().strahler >= 3);
        assert_eq!(full.to_string(), "((())())(())()");
        assert_eq!(shrunk(seed, 0..=1000, |tree| tree.measure().height >= 6).len(), 6);
        assert_eq!(shrunk(seed, 17..=300, |_| true).len(), 17);
        assert_eq!(shrunk(seed, 0..=300, |_| true).len(), 0);
    }
}

#[test]
fn shrinking_keeps_to_the_rules_of_proptest() {
    check_strategy_sanity(trees(2..8), None);
}

#[test]
#[should_panic = "the range of sizes is empty"]
fn an_empty_range_is_refused() {
    let _ = trees(0..0);
}
