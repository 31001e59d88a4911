//! What must hold of any input, and the files that once broke it.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;

/// Repeating `lines`, all together or each in its place, changes no tree and removes no note. It may
/// turn a note into a refusal.
#[track_caller]
pub fn check_repeated(lines: &[String]) {
    let read = |text: String| trees_of(text.as_bytes(), &ReadOptions::new());
    let Ok((trees, notes)) = read(lines.concat()) else { return };
    let mut files = Vec::from_iter(
        [2, 33].map(|times| (lines.concat().repeat(times), vec![trees.clone(); times].concat())),
    );
    if trees.len() == lines.len() {
        let text = lines.iter().map(|line| line.repeat(12)).collect();
        files.push((text, trees.iter().flat_map(|tree| vec![tree.clone(); 12]).collect()));
    }
    for (text, expected) in files {
        let holds = match read(text.clone()) {
            Ok((again, more)) => again == expected && (notes.is_empty() || !more.is_empty()),
            Err(_) => !notes.is_empty(),
        };
        assert!(holds, "{text}");
    }
}

/// Lines that may stand in one file.
const KINDS: [&str; 5] = [
    "(())\n()\n-\n( () () )\n'(())'\n",
    "[1,2]\n[2, 1, 3]\n[5,null,6]\n[7, 3, 9, None, 4]\n[3,x,4]\n1,2,#,#,#\n5 null 6\nroot = [1,2]\n[0, 1, 1]\n",
    "x\n(0, 5)\n(0, 7)\n(1, (2, 3))\nf(x, y)\n(a + b) * c\n1 f(x) (a, b)\n(('leaf', 1), ('leaf', 2))\n['+', [a, b]]\n",
    "None\n(None, None)\nFork Tip Tip\nNode(Pair(1, 2), Pair(3, 4))\n([1, -1, -1], [2, -1, -1])\n[[3], [9, 20]]\n",
    "{\"v\":1,\"left\":{\"v\":2},\"right\":{\"v\":3}}\n[{\"left\":null,\"right\":null},{\"left\":null,\"right\":null}]\n",
];

fn lines_of(kind: &str) -> impl Strategy<Value = Vec<String>> + use<> {
    prop::collection::vec(
        select(Vec::from_iter(kind.split_inclusive('\n').map(String::from))),
        1..4,
    )
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn repeating_lines_changes_no_tree_and_removes_no_note(lines in select(&KINDS[..]).prop_flat_map(lines_of)) {
        check_repeated(&lines);
    }
}

#[test]
fn tips_may_be_tagged_at_any_length() {
    let labelled = "['+', [('leaf', 1), ['+', [['+', [('leaf', 2), ['+', [('leaf', 3), ('leaf', 4)]]]], ('leaf', 5)]]]]";
    for (text, word) in [("(('leaf', 1), ('leaf', 2))", "()"), (labelled, "()(()())")] {
        assert_eq!((read(text, ""), notes(text)), (word.to_owned(), String::new()));
    }
}

#[test]
fn a_sample_has_one_kind_of_empty_subtree() {
    let mixed = [
        "(1, (2, None, 3), None)",
        "[1, [2, [], 'x'], []]",
        "(1 (2 nil 3) nil)",
        "Node(Leaf(1), Nil)",
        "Node(1, Node(2, Leaf, Nil), Nil)",
        r#"{"v":1,"children":[{"v":2,"children":[]},null]}"#,
        r#"{"v":1,"left":{"v":2,"left":3},"right":4}"#,
        "(1, (2, 3))\n(1, (2, None))",
        "Node(7, Node(nothing, Node(3, 4)))",
        "(., (Leaf(1), .))",
        r#"{"Node":["Empty",1,{"Node":[{"Leaf":3},2,"Empty"]}]}"#,
    ];
    ["", "nested"]
        .iter()
        .for_each(|from| check_refused(from, &mixed.map(|text| (text, "end in a null"))));
    check(
        "",
        &[
            ("((the dog) ((ate nothing) .))", "(())(())"),
            ("None\n('tip', ('none', 'x'))", "|()()"),
            ("(x + (_ + y))", "()()"),
        ],
    );
}

#[test]
fn a_null_is_no_label() {
    let text = "[add [Empty, [sub ['j', [sub [Empty, 'a'] xx]] rj]] bf]";
    check_refused("nested", &[(text, "nothing shows which two")]);
}

#[test]
fn few_different_lines_are_read_as_many_are() {
    let wrapped = "At(1, N(None, At(1, N(None, None))))\nAt(1, N(At(1, N(None, None)), None))\n";
    check(
        "",
        &[
            (&wrapped.repeat(9), &["()()|(())"; 9].join("|")),
            (&"Red(0, 0, 5)\nBlack(0, 0, 4)\n".repeat(12), &["()"; 24].join("|")),
            ("(Node, Leaf(0), Leaf(2), 0, 0)", "()"),
        ],
    );
    check_refused("", &[(&("(x, (x, x))\n".repeat(9) + "Done"), "line 10, column 1: a word")]);
}

#[test]
fn an_empty_tree_at_the_top_is_no_title() {
    check(
        "",
        &[("E\nT[l=E; r=E]", "|()"), ("Leaf\nLeaf\n{\"left\":Leaf,\"right\":Leaf}\nLeaf", "||()|")],
    );
}

#[test]
fn tips_in_quotes_are_no_list_of_trees() {
    for tip in ["'a'", "'-'", "'()'", "'10'"] {
        check("", &[(&"(x, (x, x))\n((x, x), x)".replace('x', tip), "()()|(())")]);
    }
    check(
        "",
        &[
            ("('a', 'a')", "()"),
            ("('()', '()')", "()|()"),
            ("[['()', '(())'], ['-', '()']]", "()|(())||()"),
        ],
    );
}

#[test]
fn an_apostrophe_starts_no_string() {
    let sentences = [
        "(2 (2 (2 Ann) (2 's)) (2 (2 dog) (2 's)))",
        "(2 (2 (2 Ann) (2 's)) (2 (2 dogs) (2 ')))",
        "(2 (2 (2 \") (2 a)) (2 (2 b) (2 \")))",
        "((Ann ('s dog)) ')",
    ];
    ["", "nested"]
        .iter()
        .for_each(|from| check_refused(from, &sentences.map(|text| (text, "part of a word"))));
    check("", &[("(2 (2 (2 do) (2 n't)) (2 ''))", "(())"), ("(('a b' \"(\") ')')", "(())")]);
}

#[test]
fn long_lines_that_all_give_tiny_trees_are_a_guess() {
    let arrays = Vec::from_iter((0..40).map(|at| format!("([1, -1, -1], [{at}, -1, -1])\n")));
    for text in [arrays[0].repeat(19), arrays[0].repeat(20), arrays.concat()] {
        assert_ne!(notes(&text), "", "{text}");
    }
    let word = "10".repeat(40);
    for (text, from) in [
        (&arrays.concat()[..], "nested"),
        ("T(5, 3, 8, 1, 4, 9, None, None)", ""),
        (&word, "level-order"),
        (&word, "nested"),
        (&format!("{word};"), "newick"),
    ] {
        let (_, notes) =
            trees_of(text.as_bytes(), &ReadOptions::new().format(from.parse().ok())).unwrap();
        assert!(notes.contains("the lines are long"), "{text}: {notes}");
    }
    assert_eq!(
        notes(
            "T(5, 3, 8, 1, 4, 9, None, None)\nT(5, 3, 8, 1, 4, 9, None, T(5, 3, 8, 1, 4, 9, None, None))"
        ),
        ""
    );
    assert_eq!(notes("TreeNode { val: 1, left: None, right: None }"), "");
}

#[test]
fn the_first_term_is_shown_beside_its_tree() {
    for format in [None, Some(Format::Nested)] {
        let mut reader = Reader::new(&b"sin(sin((x + (x + x))))"[..], format).unwrap();
        reader.next();
        let shown = reader.interpretation().first_tree.unwrap();
        assert!(
            shown.contains("sin(sin((x + (x + x))))") && shown.contains("tree ()() with"),
            "{shown}"
        );
    }
}

#[test]
fn a_null_is_no_node_in_a_table() {
    let edges =
        ["0 1 L\n0 null R", "0 1 L\n0 None R", "0 1 L\n0 -1 R\n1 -1 L\n1 -1 R", "-1,0,L\n0,1,L"];
    ["", "edges"].iter().for_each(|from| check(from, &edges.map(|text| (text, "(())"))));
    check(
        "",
        &[("0 -1 L\n-1 -2 L", "((()))"), (r#"{"left":[1,-1,-1],"right":[2,-1,-1]}"#, "(())()")],
    );
    check_refused("", &[(r#"{"left":[-2],"right":[-1]}"#, "node -2 does not exist")]);
    assert_eq!(read_with(b"1 2 L\n1 0 R", &ReadOptions::new().null("0")), "(())");
}

#[test]
fn an_unknown_format_is_called_that() {
    for text in [
        "7(3(1)(4))(9)",
        "[[0. 1. 0.5 2. ]\n [2. 3. 0.7 3. ]\n [4. 5. 0.9 4. ]]",
        "hello",
        "<a><b/></a>",
    ] {
        let error = read(text, "");
        assert!(error.starts_with("not a tree in any known format"), "{text}: {error}");
    }
    assert!(read("7(3(1)(4))(9)", "").contains("(read as nested)"));
    assert!(read("7(3(1)(4))(9)", "nested").starts_with("line 1"));
    let others = [
        "2 0 0",
        "3 0 1 0 0\n1 3 0 0 0",
        "1-2 2-3\n1-3 3-2",
        "4\n3 1\n2 4\n1 2",
        "3 3 0 1 3",
        "((2,3,4)1);",
    ];
    check_refused("", &others.map(|text| (text, "not a binary tree")));
}

#[test]
fn a_title_that_comes_again_is_no_tree() {
    check_refused(
        "",
        &[("term\nadd(x, y)\nterm\nadd(y, x)", "line 3, column 1: the title comes again")],
    );
}
