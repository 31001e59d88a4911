//! Tables of nodes, and rows that hold more or less than a tree.

use super::*;

#[test]
fn edges() {
    let cases = [
        ("0 1 L\n0 2 R", "(())()"),
        ("0 1 L\n\n0 1 R\n0 1 L\n0 2 R", "(())|()()|(())()"),
        ("parent,child,side\nb,c,right\n# the root\na,b,left\n", "(()())"),
        (",parent,child,side,note\n0,0,1,L,\n1,0,2,R,x\n2,0,1,R,", "(())()|()()"),
        ("side;child id;parent id;\nL;b;a;0.5\nR;c;b;2", "(()())"),
        ("child parent side\n1 1 0 L\n2 2 1 R", "(()())"),
        ("0 20 L\n2E+01 3 R", "(()())"),
        ("-\n\n\n0 1 L\n\n0\n\n", "|()|(())|()|()"),
        ("0 1 L\n1 2 L\n\n\n0 1 L\n0 2 R\n\n", "((()))|(())()"),
    ];
    ["", "edges"].iter().for_each(|from| check(from, &cases));
    check("edges", &[("", "()"), ("\n\n", "()|()|()")]);
    assert!(notes(cases[7].0).contains("read as a tree of one node"));
    assert!(notes(cases[8].0).contains("empty lines were skipped"));
    assert!(notes("0 1 L\n\n0 2 R\n2 3 L").contains("the numbers of its nodes go on"));
    assert_eq!(notes("1 2 L\n\n1 2 R\n2 3 L\n\n4 5 L"), "");
    let lists = ["0 1\n0 2\n1 3", "0 1 {}\n0 2 {}", "4\n1 2\n1 3\n2 4", "from,to\na,b\nb,c"];
    check_refused("", &lists.map(|text| (text, "an edge list has no left and right")));
    check_refused(
        "edges",
        &[
            (lists[0], "an edge list has no left and right"),
            ("0 1 L\n0 2 L", "line 2, column 1: node 0 has a left child already"),
            ("0 1 L\n0 2 R\n2 1 L", "line 3, column 1: node 1 has two parents"),
            ("0 1 L\n2 3 L", "node 2 cannot be reached"),
            ("0 1 L\n1 0 L", "part of a cycle"),
            ("0 1 X\n0 2 R", "line 1"),
        ],
    );
}

#[test]
fn children() {
    let cases = [
        ("3\n2 3\n0 0\n0 0", "(())()"),
        ("3\n1 2\n-1 -1\n-1 -1", "(())()"),
        ("3\n2E+00 3\n0 0\n0 0", "(())()"),
        ("3\n2 3\n-1 -1\n-1 -1", "(())()"),
        ("2\n0 0\n1 0\n\n2\n0,2\n0,0\n0\n1\n0 0", "(())|()()||()"),
        ("2\n1\n0 0\n2\n- 1\n- -", "()|()()"),
    ];
    ["", "children"].iter().for_each(|from| check(from, &cases));
    check_refused(
        "",
        &[
            ("3\n2 3\n0 0", "3 nodes need 3 lines, and there are 2"),
            ("3\n2 3\n0 0\n2\n2 0\n0 0", "line 4"),
            ("3\n2 3\n3 0\n0 0", "line 3, column 1: node 3 has two parents"),
            ("2\n0 0\n0 0\n1\n0 0", "node 2 cannot be reached"),
            ("2\n7 0\n0 0", "line 2, column 1: expected a node's number up to 2"),
        ],
    );
}

#[test]
fn a_bad_first_row_is_no_title() {
    for [one, other] in [
        ["(())", "()()"],
        ["\"(x,y);\""; 2],
        ["\"(None,\n None)\""; 2],
        ["\"(None, None)\""; 2],
        ["\"[1,2]\""; 2],
    ] {
        for top in [
            "id,tree\n1,ERROR",
            "id,tree\n1,",
            "id,tree\n1,NA",
            "name,tree\nfirst,timed out",
            "# run\n1,oops",
        ] {
            let text = format!("{top}\n2,{one}\n3,{other}");
            check_refused("", &[(&text, "line 2,")]);
        }
        for top in ["Trees, seed 3\nid,tree", "My trees,\nid,tree", ",tree"] {
            assert!(read(format!("{top}\n2,{one}\n3,{other}"), "").starts_with('('), "{top}{one}");
        }
    }
    check_refused(
        "",
        &[("tree\nERROR\n(())", "line 2,"), ("id tree\n1 failed\n2 (())", "line 2,")],
    );
    check_refused("", &[("id,tree\n1,错误\n2,\"(None, None)\"", "line 2,")]);
    check_refused("edges", &[("about 0 1 L\n0 2 R", "line 1,")]);
    check_refused("preorder", &[("about 1,2,#,#,#\n1,#,2,#,#", "line 1,")]);
    check("", &[("0,1\n7,(())\n8,()", "(())|()"), (",0\n0,(())\n1,()", "(())|()")]);
    check_refused("level-order", &[("id,tree\n1,ERROR\n2,\"[1,2]\"", "line 2,")]);
}

#[test]
fn a_bracket_in_a_string_ends_no_cell() {
    let term = r#"T { v: "}", left: T { v: "a", left: None, right: None }, right: None }"#;
    let lisp = "(node (node '() 1 '()) 2 '())";
    for row in [format!("id tree\n1 {term}"), format!("1\t{term}\t0.5"), format!("1 {lisp} 0.5")] {
        check("", &[(&row, "(())")]);
    }
    check("", &[("t1 ['D('1')', 'None', 'D('2')']", "()()")]);
}

#[test]
fn what_only_looks_like_edges_is_read() {
    check("", &[("[1,2]\n[0,1]", "(())|(())"), ("tree\n(t2,t3)\n(t3,t1)", "()|()")]);
}

/// The guess about `text`, with no format named and with `format`.
fn guesses(text: &str, format: Format) -> [Option<String>; 2] {
    [None, Some(format)].map(|format| {
        let mut reader = Reader::new(text.as_bytes(), format).unwrap();
        reader.by_ref().for_each(drop);
        reader.interpretation().guess
    })
}

#[test]
fn a_row_label_that_is_read_as_a_value_is_a_guess() {
    let numbered = String::from_iter((1..=8).map(|row| format!("{row} 5 null 3\n")));
    for text in [&numbered, "7\t5,3,null,4", "Tree 1: 5 3 null 4", "root = 5,null,3"] {
        let [_, guess] = guesses(text, Format::LevelOrder);
        assert!(guess.is_some_and(|guess| guess.contains("square brackets")), "{text}");
    }
    for text in [
        "1 5 null 3\n2 1 null 4\n3 1 null 2",
        "1 , 5 , null , 3",
        "1 5 null 3,,",
        "Tree 1: [5,null,3]",
    ] {
        assert_eq!(guesses(text, Format::LevelOrder), [None, None], "{text}");
    }
}

#[test]
fn a_count_that_is_read_as_a_tree_is_a_guess() {
    let guesses = guesses("2\n(1, (2, 3))\n((1, 2), 3)", Format::Nested);
    assert!(guesses.iter().all(|guess| guess.as_ref().is_some_and(|it| it.contains("a count"))));
    // Many terms show that no leaf is a number.
    check("", &[(&format!("20\n{}", "f(x, y)\n".repeat(20)), &["()"; 20].join("|"))]);
}

#[test]
fn a_cell_keeps_the_backslashes_of_its_term() {
    for cell in [r#""(('a\\', '\''), 'c')""#, r#""((\"a\\\\\", 1), 2)""#] {
        check("", &[(&format!("id,tree\n1,{cell}"), "(())")]);
    }
}
