//! Tables of nodes, and tables with a bad row.

use super::*;

#[test]
fn edges() {
    let cases = [
        ("0 1 L\n0 2 R", "(())()"),
        ("0 1 L\n\n0 1 R\n0 1 L\n0 2 R", "(())|()()|(())()"),
        ("parent,child,side\nb,c,right\n# the root\na,b,left\n", "(()())"),
        ("-\n\n\n0 1 L\n\n0\n\n", "|()|(())|()|()"),
        ("0 1 L\n1 2 L\n\n\n0 1 L\n0 2 R\n\n", "((()))|(())()"),
    ];
    ["", "edges"].iter().for_each(|from| check(from, &cases));
    check("edges", &[("", "()"), ("\n\n", "()|()|()")]);
    assert!(notes(cases[3].0).contains("read as a tree of one node"));
    assert!(notes(cases[4].0).contains("empty lines were skipped"));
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
    for [one, other] in
        [["(())", "()()"], ["\"(x,y);\""; 2], ["\"(None, None)\""; 2], ["\"[1,2]\""; 2]]
    {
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
    check("", &[("0,1\n7,(())\n8,()", "(())|()"), (",0\n0,(())\n1,()", "(())|()")]);
    check_refused("level-order", &[("id,tree\n1,ERROR\n2,\"[1,2]\"", "line 2,")]);
}
