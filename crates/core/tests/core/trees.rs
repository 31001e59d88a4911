//! Traversals, folds and words.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rantree_core::{Node, Tree};

#[test]
fn traversals_of_the_example() {
    let tree: Tree = "((())(())())()".parse().unwrap();
    assert_eq!(tree.preorder().collect::<Vec<_>>(), [0, 1, 2, 3, 4, 5, 6]);
    assert_eq!(tree.inorder().collect::<Vec<_>>(), [2, 1, 4, 3, 5, 0, 6]);
    assert_eq!(tree.postorder().collect::<Vec<_>>(), [2, 4, 5, 3, 1, 6, 0]);
    assert_eq!(tree.level_order().collect::<Vec<_>>(), [0, 1, 6, 2, 3, 4, 5]);
    assert_eq!(tree.depths(), [0, 1, 2, 2, 3, 3, 1]);
    assert_eq!(tree.subtree_sizes(), [7, 5, 1, 3, 1, 1, 1]);
}

#[test]
fn long_paths_need_no_recursion() {
    let n = 1_000_000;
    for word in ["()".repeat(n), "(".repeat(n) + &")".repeat(n)] {
        let tree: Tree = word.parse().unwrap();
        assert_eq!(tree.to_string(), word);
        assert_eq!(tree.fold(|| 0, |left, right| 1 + usize::max(left, right)), n);
        assert_eq!(
            [tree.inorder().count(), tree.postorder().count(), tree.level_order().count()],
            [n; 3]
        );
        assert_eq!(tree.measure().path_length, (n * (n - 1) / 2) as u64);
    }
}

#[test]
fn broken_links_are_noticed() {
    let mut tree = Tree::new();
    for root in [
        Node { left: 2, right: 1 },
        Node { left: 1, right: 1 },
        Node { left: 1, right: 7 },
        Node::LEAF,
    ] {
        tree.overwrite(3).copy_from_slice(&[root, Node::LEAF, Node::LEAF]);
        assert!(!tree.is_well_formed());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 2000, ..Default::default() })]

    #[test]
    fn a_word_is_read_exactly_when_it_reduces_to_nothing(word in "[()]{0,10}") {
        let reduced = (0..5).fold(word.clone(), |rest, _| rest.replace("()", ""));
        let tree = word.parse::<Tree>();
        prop_assert_eq!(tree.is_ok(), reduced.is_empty());
        if let Ok(tree) = tree {
            prop_assert!(tree.is_well_formed());
            prop_assert_eq!(tree.to_string(), word);
        }
    }
}

#[test]
fn a_failed_assertion_shows_the_tree() {
    let mut tree: Tree = "(())()".parse().unwrap();
    assert_eq!(format!("{tree:?} {:#?}", Tree::new()), r#"Tree("(())()") Tree("")"#);
    tree.overwrite(1)[0] = rantree_core::Node { left: 7, right: rantree_core::NONE };
    assert_eq!(format!("{tree:?}"), "Tree([Node { left: 7, right: NONE }])");
}
