//! What is written can be read back, and is what the definitions say.

use rantree_core::rank::SmallRanker;
use rantree_formats::MAX_DRAWN_NODES;
use rantree_formats::codes::{BitCode, NumberCode};

use super::*;

fn check_round_trip(trees: &[Tree]) {
    let are_low = trees.iter().all(|tree| tree.len() < 10);
    for format in two_way().filter(|&format| are_low || format != Format::Heap) {
        let file = written(format, trees);
        let read: Vec<Tree> =
            Reader::new(file.as_bytes(), Some(format)).unwrap().map(Result::unwrap).collect();
        assert!(read == trees, "{format}");
    }
}

#[test]
fn all_trees_up_to_nine_nodes() {
    let rankers = (0..=9).map(|n| SmallRanker::new(n).unwrap());
    let trees: Vec<Tree> =
        rankers.flat_map(|r| (1..=r.count()).map(move |rank| r.unrank(rank).unwrap())).collect();
    assert_eq!(trees.len(), 6918);
    check_round_trip(&trees);
}

#[test]
fn large_random_trees() {
    check_round_trip(
        &[100, 1000, 100_000]
            .map(|n| Sampler::<Korsh>::new(n).unwrap().sample(&mut Pcg::new(1)).clone()),
    );
}

#[test]
fn paths_too_long_for_any_stack() {
    let n = 200_000;
    check_round_trip(
        &["()".repeat(n), "(".repeat(n) + &")".repeat(n)].map(|word| word.parse().unwrap()),
    );
}

#[test]
fn every_code_matches_the_vectors() {
    let mut vectors = csv::Reader::from_reader(include_str!("../data/codes-n4.csv").as_bytes());
    let formats: Vec<Format> =
        vectors.headers().unwrap().iter().skip(2).map(|name| name.parse().unwrap()).collect();
    assert_eq!(formats.len(), 15);
    for row in vectors.records().map(Result::unwrap) {
        let tree: Tree = row[2].parse().unwrap();
        for (format, text) in formats.iter().zip(row.iter().skip(2)) {
            assert_eq!(format.render(&tree).unwrap(), text, "{format}");
        }
    }
}

#[test]
fn the_other_formats_look_as_documented() {
    for (word, format, text) in [
        ("((())(())())()", Format::Numbers(NumberCode::Rotations), "0 0 1 0 2 0 1"),
        ("()", Format::Sage, "[., .]"),
        ("()", Format::Json, r#"{"left":[null],"right":[null]}"#),
        ("(()())()", Format::Edges, "0 1 L\n0 3 R\n1 2 R"),
        ("(()())()", Format::Text, "  ●\n┌─┴─┐\n●   ●\n└─┐\n  ●"),
        ("(()(()))(())", Format::Heap, "[1,2,3,null,4,5,null,null,null,6]"),
        (
            "(())",
            Format::Nested,
            r#"{"value":1,"left":{"value":2,"left":null,"right":null},"right":null}"#,
        ),
        ("(())()", Format::Preorder, "1,2,#,#,3,#,#"),
        ("(())()", Format::PostorderBits, "0010011"),
        ("(())()", Format::Children, "3\n2 3\n0 0\n0 0"),
        ("", Format::Nested, "null"),
        ("", Format::Heap, "[]"),
        ("", Format::Parens, "-"),
        ("", Format::Newick, "t1;"),
        ("", Format::LevelOrder, "[]"),
        ("", Format::Numbers(NumberCode::LeafLevels), "0"),
    ] {
        assert_eq!(format.render(&word.parse().unwrap()).unwrap(), text);
    }
}

#[test]
fn drawings_show_every_node_up_to_their_limit() {
    for n in [0, 1, 30, MAX_DRAWN_NODES, MAX_DRAWN_NODES + 1] {
        let tree = Sampler::<Korsh>::new(n).unwrap().sample(&mut Pcg::new(1)).clone();
        for (format, node) in [(Format::Svg, "<circle"), (Format::Text, "●")] {
            let drawn = format.render(&tree).ok().map(|drawing| drawing.matches(node).count());
            assert_eq!(drawn, (n <= MAX_DRAWN_NODES).then_some(n));
        }
    }
}

/// All sequences of `length` digits in base `base`.
fn sequences(length: u32, base: u32) -> impl Iterator<Item = Vec<u32>> {
    (0..base.pow(length))
        .map(move |number| (0..length).map(|at| number / base.pow(at) % base).collect())
}

#[test]
fn exactly_the_codes_of_trees_are_accepted() {
    for format in Format::outputs() {
        let accepted = match format {
            Format::Numbers(code) => {
                let length = if code == NumberCode::LeafLevels { 6 } else { 5 };
                sequences(length, 7)
                    .filter_map(|digits| {
                        code.decode(&digits).ok().map(|tree| assert_eq!(code.encode(&tree), digits))
                    })
                    .count()
            }
            Format::Bits(code) => {
                let words = sequences(9, 2)
                    .chain(sequences(10, 2))
                    .map(|digits| digits.iter().map(|&digit| digit == 1).collect::<Vec<_>>());
                words
                    .filter_map(|bits| {
                        BitCode::decode(code, &bits)
                            .ok()
                            .map(|tree| assert_eq!(code.encode(&tree), bits))
                    })
                    .count()
            }
            _ => continue,
        };
        assert_eq!(accepted, 42, "{format}");
    }
}
