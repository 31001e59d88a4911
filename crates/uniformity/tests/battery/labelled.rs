//! Names on the tips, and samples in which there is nothing to test.

use rantree_core::{Pcg, Tree};
use rantree_uniformity::{Alpha, Audit, Battery, NullModel, SampleError, Symmetry, Test, TooSmall};

use super::samples::{correct, judge, judge_named, shuffled_names};

fn labelled(symmetry: Symmetry) -> Battery {
    Battery::labelled(NullModel::Uniform, symmetry).unwrap()
}

fn uniform(n: usize, trees: usize) -> Vec<Tree> {
    correct(NullModel::Uniform, &vec![n; trees], &mut Pcg::new(1))
}

#[test]
fn bad_names_are_refused_and_leave_the_audit_as_it_was() {
    let (mut audit, tree) = (Audit::with(&labelled(Symmetry::Unordered)), "(())".parse().unwrap());
    let mut error = |names: &[&str]| audit.observe_labelled(&tree, names, 1).unwrap_err();
    assert_eq!(error(&["a", "", "c"]), SampleError::MissingName(2));
    assert_eq!(error(&[]), SampleError::MissingName(1));
    assert_eq!(error(&["a", "b"]), SampleError::NameCount { tips: 3, names: 2 });
    assert_eq!(audit.verdict(Alpha::DEFAULT), Err(TooSmall::Empty));
    audit.observe_labelled(&tree, ["a", "b", "c"], 1).unwrap();
    let twice = audit.observe_labelled(&tree, ["b", "a", "b"], 1);
    assert_eq!(twice, Err(SampleError::DuplicateName("b".to_owned())));
    audit.observe(&tree);
    assert_eq!(audit.finish(Alpha::DEFAULT), Err(TooSmall::NoNames));
    assert!(Battery::labelled(NullModel::Uniform, Symmetry::Ordered).is_err());
}

#[test]
fn names_count_only_by_their_order_so_each_tree_may_have_its_own() {
    let p_values = |name: fn(usize, usize) -> String| {
        let (mut audit, source) = (Audit::with(&labelled(Symmetry::Unordered)), &mut Pcg::new(2));
        for (at, tree) in uniform(11, 500).iter().enumerate() {
            let names = shuffled_names(tree, source).into_iter().map(|rank| name(at, rank));
            audit.observe_labelled(tree, names, 1).unwrap();
        }
        let verdict = audit.finish(Alpha::DEFAULT).unwrap();
        Vec::from_iter(verdict.results().iter().map(|result| (result.test, result.p_value)))
    };
    let letters = p_values(|_, rank| char::from(b'a' + rank as u8).to_string());
    assert_eq!(letters, p_values(|_, rank| format!("t{rank}")));
    assert_eq!(letters, p_values(|tree, rank| format!("t{}", 12 * tree + rank)));
}

#[test]
fn six_tips_are_tested_over_all_their_topologies() {
    for (symmetry, df) in [(Symmetry::Unrooted, 104), (Symmetry::Unordered, 944)] {
        let in_order = |tree: &Tree, _: &mut Pcg| (0..=tree.len()).collect();
        let verdict = judge_named(&uniform(5, 20_000), &labelled(symmetry), 0.001, in_order);
        let result = verdict.failed().find(|result| result.test == Test::Topologies).unwrap();
        assert_eq!(result.df, Some(df));
        let label = &result.clearest_sign().unwrap().label;
        assert!(label.starts_with("trees with the topology (") && label.contains("t5"), "{label}");
        assert!(verdict.failed().all(|result| result.test.is_of_names()));
    }
}

#[test]
fn a_size_with_one_shape_has_no_test_of_shapes() {
    for (symmetry, sizes) in [(Symmetry::Unordered, 2..=2), (Symmetry::Unrooted, 3..=4)] {
        let battery = Battery::of(NullModel::Uniform, symmetry).unwrap();
        for n in sizes.clone() {
            let mut audit = Audit::with(&battery);
            uniform(n, 1000).iter().for_each(|tree| audit.observe(tree));
            assert!(matches!(audit.finish(Alpha::DEFAULT), Err(TooSmall::OneShape(_))));
            assert!(matches!(battery.check_sample(n, 1000), Err(TooSmall::OneShape(_))));
            let verdict = judge(&uniform(n, 1000), &labelled(symmetry), 0.001);
            assert!(verdict.results().iter().all(|result| result.test.is_of_names()));
        }
        assert_eq!(labelled(symmetry).trees_needed(sizes.start() - 1), None);
        let mixed = [uniform(*sizes.end(), 1000), uniform(sizes.end() + 1, 1000)].concat();
        assert_eq!(judge(&mixed, &battery, 0.001).unjudged, 1000);
    }
}

#[test]
fn no_sensitivity_is_about_our_own_random_choices() {
    let with_figures = |sample: &[Tree], symmetry| {
        let verdict = judge(sample, &Battery::of(NullModel::Uniform, symmetry).unwrap(), 0.001);
        let first = verdict.results().iter().filter(|result| result.n == verdict.results()[0].n);
        Vec::from_iter(first.filter_map(|result| result.sensitivity().map(|_| result.test)))
    };
    assert_eq!(with_figures(&uniform(7, 5000), Symmetry::Unrooted), [Test::Shapes]);
    let pooled = Vec::from_iter((20..40).flat_map(|n| uniform(n, 100)));
    let tests = with_figures(&pooled, Symmetry::Ordered);
    assert!(!tests.is_empty() && tests.iter().all(|test| matches!(test, Test::Subtrees(_))));
}
