//! Reading with no guesses, without leaves, and without building the tree.

use rantree_core::PackedWord;
use rantree_formats::WriteOptions;

use super::*;

fn strict(format: Format) -> ReadOptions {
    ReadOptions::new().format(Some(format)).strict(true)
}

#[test]
fn what_is_written_is_read_exactly_and_with_no_note() {
    let trees = Vec::from_iter([3, 1, 0, 1, 9, 2, 1].into_iter().flat_map(|n| sample(n, 4, 1)));
    for format in two_way() {
        let text = written(format, &trees);
        for file in [text.replace('\n', "\r\n"), text] {
            let read = trees_of(Trickle(file.as_bytes()), &strict(format));
            assert_eq!(read.unwrap(), (trees.clone(), String::new()), "{format}");
        }
        for tree in &trees {
            assert_eq!(
                &format.parse_exact(&format.render(tree).unwrap()).unwrap(),
                tree,
                "{format}"
            );
        }
    }
}

#[test]
fn nothing_may_surround_an_exact_tree() {
    for format in two_way() {
        let tree = format.render(&"(()())()".parse().unwrap()).unwrap();
        for file in
            ["Trees\n@", "@\nDone", "root = @", "Tree 1: @", "\"@\"", "id,tree\n1,\"@\"", "7\t@"]
        {
            let text = file.replace('@', &tree);
            assert!(trees_of(text.as_bytes(), &strict(format)).is_err(), "{format}: {text}");
        }
    }
    for options in [ReadOptions::new().strict(true), strict(Format::Parens).counts("2")] {
        assert!(read_with(b"()", &options).starts_with("--strict "));
    }
}

#[test]
fn exact_terms_are_pairs_and_objects() {
    let object = "{\"k\": \"}\", \"left\": null, \"v\": -1.5,\n \"right\": {\"left\":null,\"right\":null}, \"w\": 2}";
    for (text, expected) in [
        ("((None, None), None)\nNone\n[null,[null,null]]", "(())||()()"),
        ("(('a,', b), 3)", "(())"),
        (object, "()()"),
        ("(None, (1, None))", "some branches end in a null"),
        ("(None, None)\n(1, 2)", "line 2"),
        ("(1, None, None)", "some branches end in a null"),
        ("(None, None, None)", "three children"),
        ("(None, None]", "column 12"),
        ("f(x, y)", "expected a bracket"),
        ("(sin(x), y)", "a missing comma"),
        (r#"{"right":null,"left":null}"#, "expected \"left\""),
        (r#"{"left":null,"v":1}"#, "expected \"right\""),
        (r#"{"left":null}"#, "one child"),
    ] {
        let read = read_with(text.as_bytes(), &strict(Format::Nested));
        assert!(
            read == expected || read.starts_with("line") && read.contains(expected),
            "{text}: {read}"
        );
    }
}

#[test]
fn leaves_that_were_added_are_dropped() {
    let mut options = WriteOptions::default();
    options.add_leaves = true;
    for format in two_way() {
        let dropping = ReadOptions::new().format(Some(format)).drop_leaves(true);
        for tree in (2..7).flat_map(|n| sample(n, 3, 1)) {
            let mut text = Vec::new();
            format.write_with_options(&tree, options, &mut Pcg::new(1), &mut text).unwrap();
            assert_eq!(read_with(&text, &dropping), tree.to_string(), "{format}");
        }
    }
    let dropping = ReadOptions::new().drop_leaves(true);
    assert_eq!(read_with(b"3\n1 2\n-1 -1\n-1 -1\n1\n-1 -1", &dropping), "()|");
    for text in ["(())()\n(())", "(())()\n-"] {
        assert!(
            read_with(text.as_bytes(), &dropping)
                .starts_with("line 2, column 1: --dropleaves takes full")
        );
    }
}

#[test]
fn an_outer_pair_is_dropped_only_if_that_is_asked_for() {
    check("", &[("((()())())", "((()())())")]);
    check("plane", &[("((()())())\n()", "(()())()|")]);
    check_refused("plane", &[("()()", "unmatched")]);
    assert!(!read("( (()) )\n( () )x", "").contains("plane"));
}

#[test]
fn every_short_word_gives_what_the_plain_builder_does() {
    for (length, bits) in (0..=11).flat_map(|n| (0..1 << n).map(move |bits| (n, bits))) {
        // The words straddle two limbs.
        let mut word = "()".repeat(29);
        word.extend((0..length).map(|at| if bits >> at & 1 == 1 { '(' } else { ')' }));
        assert_eq!(Format::Parens.parse_exact(&word).ok(), word.parse().ok(), "{word}");
    }
}

#[test]
fn packed_words_are_the_trees_of_their_lines() {
    let trees =
        Vec::from_iter([4, 32, 3, 0, 64, 1000, 31, 1].into_iter().flat_map(|n| sample(n, 50, 1)));
    for line_end in ["\n", "\r\n", "\n# a comment\n"] {
        let text = written(Format::Parens, &trees).replace('\n', line_end) + "(*\n";
        let mut reader = Reader::new(text.as_bytes(), None).unwrap();
        let (mut word, mut words) = (PackedWord::default(), 0);
        for tree in &trees {
            if reader.read_word(&mut word) {
                assert_eq!(word, PackedWord::from_parens(&tree.to_parens()));
                words += 1;
            } else {
                assert_eq!(&reader.next().unwrap().unwrap(), tree);
            }
        }
        assert!(words > 340 || line_end.contains('#'));
        assert!(!reader.read_word(&mut word));
        let place = format!("line {},", text.lines().count());
        assert!(reader.next().unwrap().unwrap_err().to_string().starts_with(&place));
    }
}

#[test]
fn a_fault_with_a_remedy_is_a_syntax_error_in_the_callers_words() {
    let cause = |options| match Reader::with_options(&b"(a,b,c);"[..], options).unwrap().next() {
        Some(Err(ReadError::Syntax { line: 1, column: 5, cause })) => cause,
        other => panic!("{other:?}"),
    };
    assert!(cause(ReadOptions::new()).contains("with the unrooted option"));
    assert!(cause(ReadOptions::new().wording(flag)).contains("with --unrooted"));
}
