//! Ranks against their definitions, and across the widths of machine words.

use rantree_core::rank::{MAX_RANK_NODES, Order, RankError, Ranker, SmallRanker};
use rantree_core::{BigUint, PackedWord, Pcg, Source, Tree, catalan};

/// The words of every size up to `max`, straight from the definition of Knott's order.
fn knott_lists(max: usize) -> Vec<Vec<String>> {
    let mut lists = vec![vec![String::new()]];
    for n in 1..=max {
        let mut list = Vec::new();
        for k in 0..n {
            for left in &lists[k] {
                list.extend(lists[n - 1 - k].iter().map(|right| format!("({left}){right}")));
            }
        }
        lists.push(list);
    }
    lists
}

fn check(ranker: &mut Ranker, word: &str, order: Order, rank: &BigUint) {
    let tree: Tree = word.parse().unwrap();
    assert_eq!(&ranker.rank(&tree, order).unwrap(), rank, "{word} in {order:?}");
    assert_eq!(ranker.unrank(tree.len(), rank, order).unwrap(), tree);
    if let (Order::Knott, Ok(small)) = (order, SmallRanker::new(tree.len())) {
        let rank = u64::try_from(rank).unwrap();
        assert_eq!(small.rank(&tree), rank);
        assert_eq!(small.rank_word(&PackedWord::from_parens(&tree.to_parens())), rank);
        let left =
            tree.root().and_then(|root| tree.left(root)).map_or(0, |_| tree.subtree_sizes()[1]);
        assert_eq!(small.left_size(rank), left as usize);
        assert_eq!(small.unrank(rank).unwrap(), tree);
    }
}

#[test]
fn ranks_match_the_vectors() {
    let mut ranker = Ranker::default();
    for line in include_str!("../data/ranks-n4.csv").lines().skip(1) {
        let fields: Vec<&str> = line.split(',').collect();
        check(&mut ranker, fields[2], Order::Knott, &fields[0].parse().unwrap());
        check(&mut ranker, fields[2], Order::Local, &fields[1].parse().unwrap());
    }
}

#[test]
fn ranks_follow_the_definitions() {
    let mut ranker = Ranker::default();
    for mut words in knott_lists(10) {
        for order in [Order::Knott, Order::Local] {
            if order == Order::Local {
                words.sort_by(|a, b| b.cmp(a));
            }
            for (index, word) in words.iter().enumerate() {
                check(&mut ranker, word, order, &BigUint::from(index + 1));
            }
        }
    }
}

#[test]
fn ranks_hold_across_word_widths() {
    let mut ranker = Ranker::default();
    let mut source = Pcg::new(1);
    for n in (17..=73).chain([200, 1000]) {
        let count = catalan::big(n);
        for order in [Order::Knott, Order::Local] {
            check(&mut ranker, &"()".repeat(n), order, &1_u8.into());
            check(&mut ranker, &("(".repeat(n) + &")".repeat(n)), order, &count);
            // In both orders the trees with no left subtree come first.
            let first_with_left = "(())".to_owned() + &"()".repeat(n - 2);
            check(&mut ranker, &first_with_left, order, &(catalan::big(n - 1) + 1_u8));
            for _ in 0..20 {
                let rank = (0..=n / 32).fold(BigUint::ZERO, |x, _| (x << 64) + source.bits(64))
                    % &count
                    + 1_u8;
                let tree = ranker.unrank(n, &rank, order).unwrap();
                check(&mut ranker, &tree.to_string(), order, &rank);
                // A new root with no left subtree keeps the rank, in what may be a wider type.
                check(&mut ranker, &format!("(){tree}"), order, &rank);
            }
            for outside in [BigUint::ZERO, &count + 1_u8, &count << 200] {
                assert_eq!(ranker.unrank(n, &outside, order), Err(RankError::OutOfRange { n }));
            }
        }
    }
}

#[test]
fn a_size_past_the_limit_is_refused() {
    let result = Ranker::default().unrank(MAX_RANK_NODES + 1, &1_u8.into(), Order::Knott);
    assert!(matches!(result, Err(RankError::TooLarge { .. })));
}

#[test]
fn catalan_numbers_follow_their_recurrence() {
    for n in 1..=80 {
        let sum: BigUint = (0..n).map(|k| catalan::big(k) * catalan::big(n - 1 - k)).sum();
        assert_eq!(catalan::big(n), sum);
        assert_eq!(catalan::small(n), u64::try_from(&sum).ok());
        assert_eq!(u128::try_from(&sum).is_ok(), n <= catalan::MAX_U128);
    }
}
