//! Trees with counts.

use std::collections::BTreeMap;

use rand_distr::{Binomial, Distribution};
use rantree_core::rank::SmallRanker;
use rantree_core::{Pcg, Tree};
use rantree_uniformity::{Alpha, Audit, Battery, NullModel, SampleError, Symmetry};

use super::samples::{batteries, correct, judge};

#[test]
fn a_tally_has_the_results_of_its_trees_without_the_tests_of_order() {
    let is_plain =
        |battery: &Battery| !battery.is_labelled() && battery.symmetry() != Symmetry::Unrooted;
    for battery in batteries().filter(is_plain).map(Battery::for_tallies) {
        let mut sample =
            correct(battery.null_model(), &[[6; 3000], [14; 3000]].concat(), &mut Pcg::new(1));
        sample.extend(vec![correct(battery.null_model(), &[600], &mut Pcg::new(1)); 3].concat());
        let (mut counts, mut audit) = (BTreeMap::new(), Audit::with(&battery));
        sample.iter().for_each(|tree| *counts.entry(tree.to_string()).or_default() += 1);
        counts
            .iter()
            .for_each(|(word, &count)| audit.observe_count(&word.parse().unwrap(), count).unwrap());
        let verdict = audit.finish(Alpha::DEFAULT).unwrap();
        assert_eq!(verdict, judge(&sample, &battery, 0.001));
        assert!(verdict.results().iter().all(|result| !result.test.is_of_independence()));
    }
}

/// Adds a multinomial sample of so many `trees`, whose first shape is `bias` times too likely.
fn add_tally(
    audit: &mut Audit,
    model: NullModel,
    n: usize,
    mut trees: u64,
    bias: f64,
    source: &mut Pcg,
) {
    let ranker = SmallRanker::new(n).unwrap();
    let mut rest = 1.0 + (bias - 1.0) * model.probability(&ranker.unrank(1).unwrap());
    for rank in 1..=ranker.count() {
        let tree = ranker.unrank(rank).unwrap();
        let probability = model.probability(&tree) * if rank == 1 { bias } else { 1.0 };
        let share = if rank == ranker.count() { 1.0 } else { (probability / rest).min(1.0) };
        let count = Binomial::new(trees, share).unwrap().sample(source);
        audit.observe_count(&tree, count).unwrap();
        (trees, rest) = (trees - count, rest - probability);
    }
}

/// At a true rate of 0.01, more than 6 of 100 fail with probability 0.0001 in each model.
#[test]
fn huge_counts_are_quick_and_keep_the_false_alarm_rate() {
    for battery in batteries().filter(|battery| !battery.is_labelled()) {
        let fails = |seed: u64, bias| {
            let (mut audit, source) = (Audit::with(&battery), &mut Pcg::new(seed));
            // The smaller tallies are pooled.
            for (n, trees) in
                [(5 + seed as usize % 3, 100_000_000_000_000), (4, 1 << 40), (8, 1 << 40)]
            {
                add_tally(&mut audit, battery.null_model(), n, trees, bias, source);
            }
            !audit.finish(Alpha::new(0.01).unwrap()).unwrap().passed()
        };
        let rejected = (0..100).filter(|&seed| fails(seed, 1.0)).count();
        assert!(rejected <= 6 && fails(0, 1.0001), "{rejected} in {}", battery.name());
    }
}

#[test]
fn counts_past_the_limit_are_refused() {
    let (mut audit, tree) = (Audit::with(&Battery::default()), "(())".parse::<Tree>().unwrap());
    assert_eq!(audit.observe_count(&tree, u64::MAX), Err(SampleError::TooManyNodes));
    assert_eq!(audit.observe_count(&tree, 500_000_000_000_000), Ok(()));
    assert_eq!(audit.observe_count(&tree, 1), Err(SampleError::TooManyNodes));
    assert!(!audit.finish(Alpha::DEFAULT).unwrap().passed());
}

#[test]
fn a_labelled_tally_counts_its_names() {
    let battery = Battery::labelled(NullModel::Uniform, Symmetry::Unordered).unwrap();
    let passes = |counts: [u64; 3]| {
        let mut audit = Audit::with(&battery);
        for (names, count) in
            [["a", "b", "c"], ["a", "c", "b"], ["b", "c", "a"]].into_iter().zip(counts)
        {
            audit.observe_labelled(&"(())".parse().unwrap(), names, count).unwrap();
        }
        audit.finish(Alpha::DEFAULT).unwrap().passed()
    };
    assert!(passes([1_000_400, 999_100, 1_000_500]) && !passes([1_010_000, 995_000, 995_000]));
}
