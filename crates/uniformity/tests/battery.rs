//! The battery catches what it should, and nothing else.

mod samples;

use rantree_core::{PackedWord, Pcg, Tree};
use rantree_uniformity::{Alpha, Audit, Batch, Model, Test, TooSmall, check};
use samples::{FAULTS, judge, uniform, varied};

#[test]
fn every_planted_fault_is_caught() {
    for (name, plant, samples) in FAULTS {
        for &(n, trees) in samples {
            let verdict = judge(&plant(n, trees, &mut Pcg::new(1)), Model::Ordered, 0.001);
            assert!(!verdict.passed(), "{name}: {trees} trees of {n} nodes");
            assert_eq!(
                verdict.looks_like_search_trees,
                name == "search trees",
                "{name} at n = {n}"
            );
        }
    }
}

/// At a true rate of 0.01, more than 35 of 2,000 are rejected with probability 0.0008 in each model.
#[test]
fn uniform_samples_are_rejected_no_more_often_than_stated() {
    for model in [Model::Ordered, Model::Unordered] {
        let is_rejected = |&sample: &u64| {
            !judge(&varied(model, &mut Pcg::stream(1, sample)), model, 0.01).passed()
        };
        let rejected = (0..2000).filter(is_rejected).count();
        assert!(rejected <= 35, "{rejected} in {model:?}");
    }
}

/// Puts every node's larger subtree first, as phylogenetics programs like to.
fn ladderised(tree: &Tree) -> Tree {
    let sizes = tree.subtree_sizes();
    let size = |node: Option<u32>| node.map(|node| sizes[node as usize]);
    let mut sorted = Tree::new();
    sorted.unfold(tree.root(), |node| {
        let (left, right) = (tree.left(node?), tree.right(node?));
        Some(if size(left) < size(right) { (right, left) } else { (left, right) })
    });
    sorted
}

#[test]
fn the_unordered_model_sees_shapes_and_not_sides() {
    for (n, trees) in [(6, 2000), (40, 500), (20_000, 1)] {
        let sample = uniform(n, trees, &mut Pcg::new(1));
        let sorted: Vec<Tree> = sample.iter().map(ladderised).collect();
        assert_eq!(
            judge(&sorted, Model::Unordered, 0.001),
            judge(&sample, Model::Unordered, 0.001)
        );
        assert!(!judge(&sorted, Model::Ordered, 0.001).passed());
        let search_trees = FAULTS[0].1(n, trees, &mut Pcg::new(1));
        assert!(judge(&search_trees, Model::Unordered, 0.001).looks_like_search_trees);
    }
}

/// False-alarm rate 0.001.
#[test]
fn mixed_sizes_are_judged_apart_and_pooled_where_thin() {
    let source = &mut Pcg::new(1);
    let mut sample =
        [uniform(5, 3000, source), FAULTS[0].1(6, 3000, source), uniform(1, 7, source)].concat();
    sample.extend((20..80).flat_map(|n| FAULTS[0].1(n, 1, source)));
    let verdict = check(&sample).unwrap();
    let fails = |n| verdict.findings.iter().any(|finding| finding.n == n && !finding.passed);
    assert_eq!([fails(Some(5)), fails(Some(6)), fails(None)], [false, true, true]);
    assert_eq!(verdict.unjudged, 7);
}

#[test]
fn a_failure_names_the_shapes_at_fault() {
    let verdict = check(FAULTS[2].1(1_000_000, 1, &mut Pcg::new(1))).unwrap();
    let finding =
        verdict.findings.iter().find(|finding| finding.test == Test::Subtrees(3)).unwrap();
    let first = |over: bool| {
        &finding.extremes.iter().find(|cell| (cell.seen > cell.expected) == over).unwrap().label
    };
    assert_eq!([first(true), first(false)], ["(()())", "((()))"]);
    assert!(verdict.to_string().contains("over   (()())  seen"), "{verdict}");
}

#[test]
fn the_number_of_trees_needed_is_exactly_enough() {
    for n in [2, 3, 4, 10, 21, 500, 1000] {
        let needed = Model::Ordered.trees_needed(n).unwrap();
        let sample = uniform(n, needed as usize, &mut Pcg::new(1));
        assert!(!check(&sample).unwrap().findings.is_empty());
        let refusal = if needed == 1 {
            TooSmall::Empty
        } else {
            TooSmall::TooFewTrees { n, trees: needed - 1, needed }
        };
        assert_eq!(check(&sample[1..]), Err(refusal));
    }
    assert_eq!(check(uniform(1, 5000, &mut Pcg::new(1))), Err(TooSmall::OneShape(1)));
}

#[test]
fn batches_and_words_give_the_verdict_of_single_trees() {
    for n in [5, 12, 13, 100] {
        let sample = uniform(n, 1000, &mut Pcg::new(1));
        let (mut audit, mut batch) = (Audit::new(Model::Ordered), Batch::new(Model::Ordered, n));
        for trees in sample.chunks(300) {
            for tree in trees {
                if !batch.observe_word(&PackedWord::from_parens(&tree.to_parens())) {
                    batch.observe(tree);
                }
            }
            audit.absorb(&mut batch);
        }
        assert_eq!(audit.finish(Alpha::DEFAULT), check(&sample));
    }
}

#[test]
#[should_panic(expected = "NOT UNIFORM")]
fn the_assertion_fails_on_a_constant_generator() {
    rantree_uniformity::assert_uniform(vec!["(())()()".parse::<Tree>().unwrap(); 100]);
}
