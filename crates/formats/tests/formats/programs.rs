//! Text in the manner of real programs: the trees that it means, or an error with a remedy.

use super::*;

#[test]
fn nexus() {
    let full = "#nexus\n[made by\n a [nested] comment; it's long]\nBEGIN TAXA; DIMENSIONS NTAX=3;\n\
        TAXLABELS 'x; end;' 'it''s' O'Hara; END;\nbegin data; format gap=- symbols=\"01\"; matrix\n\
        tree 01(01){01}\n; endblock;\nbegin paup; tree no = (a,b); end;\nBegin Trees; Title t; Link taxa = x;\n\
        Translate 1 'a (b)', 2 B, 3 C;\n tree * 'one = 1' [&lnP=-3] = [&R] ((1[&h={1,2}]:1,2:1):1,3:2);\n\
        UTREE two=(1,\n(2,3));\nend;\nbegin trees;\n  tree*gen.3 = (1,2);\n";
    let cases = [
        ("#NEXUS\n[ID: 52]\nbegin trees;\ntree t = [&R] (x,(y,z));\nend;", "()()"),
        (full, "(())|()()|()"),
        ("[by hand]\n#NEXUS begin trees; tree a=(x,y); end;", "()"),
        ("begin trees;\ntree a = (x,y);\n#NEXUS\nbegin trees; tree b = ((x,y),z);", "()|(())"),
    ];
    check("", &cases);
    check("nexus", &cases);
    check_refused(
        "",
        &[
            ("#NEXUS\n[a]\n[b]\nbegin data; matrix a 01; end;", "no tree in a trees block"),
            ("#NEXUS\nbegin trees; tree a = (x,y); tree b = ((x,y", "brackets unclosed"),
            ("#NEXUS\nbegin trees; tree a = (x,y); tree b", "expected = and a tree"),
            ("#NEXUS\nbegin trees; translate 1 a, 2 b\ntree a = (1,2);", "is a semicolon missing"),
            ("#NEXUS\nbegin trees; tree a = (x,y); end;\n(x,y);", "outside a trees block"),
            ("#NEXUS\nbegin trees; [tree a = (x,y);", "line 2, column 14: this [ is never closed"),
        ],
    );
    check_refused("newick", &[("#NEXUS\nbegin trees; tree a = (x,y);", "nexus")]);
}

#[test]
fn unrooted_trees_are_read_only_when_asked_for() {
    let unrooted = ReadOptions::new().unrooted(true);
    for (text, words) in [
        ("(w:1,x:1,(y:1,z:1)98:2);\n((w,x),(y,z));", "(())()|(())()"),
        ("#NEXUS\nbegin trees; tree a = [&U] ((1,2),3,4);", "((()))"),
        ("id,tree\n1,\"(x,y,z);\"", "(())"),
    ] {
        assert_eq!(read_with(text.as_bytes(), &unrooted), words);
        check_refused("", &[(text, "which only a test of uniformity reads, with --unrooted")]);
    }
    for text in ["(w,x,y,z);", "(w,x,(y,z,v));"] {
        assert!(read_with(text.as_bytes(), &unrooted).contains("three children"));
        assert!(!read(text, "").contains("unrooted"));
    }
}

#[test]
fn newick_from_old_and_odd_programs() {
    check(
        "",
        &[
            ("(a_long_la\nbel:0.12\n34,('two\nlines',c));", "()()"),
            ("(a,\n#b);\n# a comment\n(\n#c,\n# another\n(d,e));", "()|()()"),
            ("[x[y]z](p,q);", "()"),
            (
                "id\ttree\n1\t((a: 1, b: 1): 2, c: 1)\n2\t(a:[&r]1,(b:[&r]1,c:[&r]1):[&r]2)",
                "(())|()()",
            ),
            ("[run 1]\n[run 2]\n((p,q),r);", "(())"),
            ("tree one = [&R] (p,q);\nTree 2: ((p,q),r);", "()|(())"),
            (
                "ms 3 2 -T -t 1\n7 8 9\n\n//\n[12](2:0.3,(1:0.1,3:0.1):0.2);\n[8]((1:1,2:1):1,3:2);\n\
          segsites: 2\npositions: 0.1 0.7\n01\n10\n00\n\n//\n(1:1,2:1);\nsegsites: 0\n",
                "()()|(())|()",
            ),
        ],
    );
}

#[test]
fn printed_codes_are_not_taken_for_level_order() {
    let codes = "[3, 1, 2, 4]\n[2, 1, 4, 3]\n[1, 4, 2, 3]\n";
    check_refused(
        "",
        &[
            (&codes.repeat(2), "fits permutation, level-order"),
            (&codes.replace(',', ".0,").repeat(9), "permutation"),
            (&"[np.int64(0), np.int64(1), np.int64(1), np.int64(2)]\n".repeat(9), "right-distance"),
            (&(codes.repeat(20) + "[2, 3, 1, 4]"), "ambiguous"),
            ("[True, True, False, False]", "zaks"),
            ("[110100]", "zaks"),
            ("[\"1100\", \"1010\"]", "zaks"),
            ("(0, 1)\n(0, 0)", "right-distance"),
        ],
    );
    check(
        "",
        &[
            (codes, "((()))()|((()))()|((()))()"),
            ("[1]", "()"),
            (&"[9, 4, 12]\n".repeat(9), &["(())()"; 9].join("|")),
        ],
    );
    for list in ["[3, 1, 2]", "[2, 1, 3]"] {
        assert!(notes(list).contains("level-order, but it also fits permutation"));
    }
    assert!(notes("[7, -1, 8]").contains("--null"));
    assert_eq!(notes("[3,9,20,null,null,15,7]"), "");
}

#[test]
fn words_in_other_alphabets() {
    let paths = [
        ("[1, -1, 1, 1, -1, -1]\n[+1, -1]\n(1, 1, -1, -1)", "()(())|()|(())"),
        ("UDUD\nuudd", "()()|(())"),
        ("NENNEE\nENEN\n+-", "()(())|()()|()"),
    ];
    ["", "parens", "zaks"].into_iter().for_each(|from| check(from, &paths));
    check("", &[("['(', '(', ')', ')']\n('(', ')')\n[(, ), (, )]", "(())|()|()()")]);
    check("zaks", &[("10100\n[1, 1, 0, 0, 0]", "()()|(())"), ("['1100', '10']", "(())|()")]);
    check("permutation", &[("1 0 2\n2 1 3", "(())()|(())()")]);
    check_refused(
        "",
        &[
            ("[1, -1, 1, -1]\n[1, 1, 1, -1]", "brackets unclosed"),
            ("UUDD\nUDDU", "line 2, column 3"),
        ],
    );
    check_refused("zaks", &[("10\n1100,1010", "several words")]);
    check_refused("permutation", &[("0 1 3", "column 5")]);
}

#[test]
fn nulls_of_many_languages() {
    check(
        "",
        &[
            (
                "[5 <nil> 6]\n[5, undefined, 6]\n[5, NA, 6]\n[5.0, NaN, 6.0]\n[5,N,6]",
                &["()()"; 5].join("|"),
            ),
            ("5 N 6\n5 6 N 7", "()()|((()))"),
            ("[M, N, O]\n['NA', 'EU', 'AS']", "(())()|(())()"),
            ("root = [5,4,8,null,1]\nInput: root = [2]", "(()())()|()"),
            ("[\n  5, null,\n  6\n]\n[ 5. nan\n  6.]", "()()|()()"),
        ],
    );
    assert_eq!(
        read_with(b"[1, -1, 1, -1]\n[3, x, 4]", &ReadOptions::new().null("-1").null("x")),
        "()()|()()"
    );
    check("level-order", &[("[np.int64(), null, 6]", "()()")]);
    check_refused("", &[("[5 6 ... 9]", "shortened"), ("[5,null,6]\nDone", "line 2")]);
}

#[test]
fn heaps_must_be_named() {
    let list = "[7,3,9,None,4,8,None,None,None,5]";
    check("heap", &[(list, "(()(()))(())")]);
    assert!(notes(list).contains("heap"));
    check_refused(
        "",
        &[
            ("[1,null,2,null,null,3]", "no parent"),
            (&format!("{list}\n[1,null,2,null,null,3]"), "pass --from heap"),
            (&format!("{list}\n").repeat(6), "fits level-order, heap"),
        ],
    );
    assert!(!read("[1,null,null,2]", "").contains("--from"));
    check_refused("heap", &[("[1,null,2,3]", "column 11: this value has no parent")]);
}

#[test]
fn strings_titles_and_tables() {
    let two = "()()|(())";
    let cases = [
        "['()()', '(())']",
        "words = [\n  \"()()\",\n  \"(())\"\n]",
        "[1] \"(x,(y,z));\"\n[1] \"((x,y),z);\"",
        "[[1]]\n[1] \"(x,(y,z));\" \"((x,y),z);\"",
        "\"\",\"newick\"\n\"1\",\"(x,(y,z));\"\n\"2\",\"((x,y),z);\"",
        "shape\n()()\n(())",
        "\"\",\"x\"\n\"1\",\"()()\"\n\"2\",\"(())\"",
        " 3  2\n(x,(y,z));\n((x,y),z);",
        "// two of them\n```text\n()()\n(())\n```",
        "note,tree\n\"two\nlines\",\"[&R] (x,(y,z));\n\"\n:-(,\"((x,y),z);\"",
        "[\n {\"value\": \"}\", \"right\": {\"value\": 2}},\n {\"left\": {\"value\": 2}}\n]",
        "Two trees (n = 2)\n-----\n()()\n(())",
        "0\n()()\n(())",
        ",n,word,seconds\n0,2,()(),0.1\n1,2,(()),0.2",
        "name\ttree\nfirst\t(x,(y,z));\nsecond\t((x,y),z);",
        "one (x,(y,z));\ntwo ((x,y),z);",
        "(x,(y,z));\t0.5\n((x,y),z);\t0.7",
        "id;list\n1;[1,null,2]\n2;[1,2]",
        "x\n\"(None, (None, None))\"\n\"((None, None), None)\"",
        "id,json\n1,\"{\"\"right\"\":{\"\"value\"\":2}}\"\n2,\"{\"\"left\"\":{}}\"",
    ];
    check("", &cases.map(|text| (text, two)));
    check(
        "grafting",
        &[("id,code\n1,0 1\n2,0 0", two), ("p,q\n0,1\n0,0", two), ("[1] 0 1\n[1] 0 0", two)],
    );
    check("level-order", &[("[\"10\", \"20\"]", "(())"), ("tree\n[1,null,2]\n[1,2]", two)]);
    assert_eq!(notes("# made today\nshape\n()"), "line 2 is skipped as a title");
    check_refused(
        "",
        &[
            ("p,q\n(()),()()", "columns 1 and 2 both hold trees"),
            ("(()\n(())", "line 1"),
            ("caaa\ncaa", "line 1"),
            ("1\n(x,y,z);", "unrooted"),
            ("caa\ncxaa\ncaa", "line 2"),
            ("UUxDD\nUD", "line 1"),
            ("(x,y);(x,(y,z,w));", "three children"),
            ("[\"(())\", \"(()\"]", "line 1, column 14"),
            ("id,tree\n1,(())\n2,\n3,()", "line 3, column 3: an empty cell"),
            ("id,tree\n1,\"(x,y);\"\n2,NA", "line 3, column 3: a missing value"),
            ("(())\n#DIV/0!\n()", "line 2, column 1: #DIV/0! is a spreadsheet's error"),
            ("#N/A\n(x,y);", "spreadsheet's error"),
            ("id,tree\n1,(())\n2,#REF!", "spreadsheet's error"),
            ("name,age\nAda,36", "not a tree in any known format"),
            ("BZh91AY&SY\0", "bzip2"),
        ],
    );
}

#[test]
fn preorder_must_be_named_and_is_mentioned() {
    for list in ["1,2,#,#,3,#,#", "[1, 2, null, null, 3, null, null]", "1 2 N N 3 N N"] {
        check("preorder", &[(list, "(())()")]);
        // Level-order takes it too, alone and in a long sample.
        for text in [list.to_owned(), format!("{list}\n[1,null,2,3,null,null,null]\n").repeat(3000)]
        {
            assert!(read(&text, "").starts_with("(()())"), "{list}");
            assert!(notes(&text).contains("preorder"), "{list}");
        }
    }
    assert!(
        notes("[1,null,2,3,null,null,4,null,null]")
            .contains("--from level-order or --from preorder")
    );
    let marked = ReadOptions::new().null("-1");
    assert!(trees_of(&b"1 2 -1 -1 3 -1 -1"[..], &marked).unwrap().1.contains("preorder"));
    assert_eq!(read_with(b"1 2 -1 -1 3 -1 -1", &marked.format(Some(Format::Preorder))), "(())()");
    check_refused(
        "preorder",
        &[
            ("1,2,#", "lacks 2 of its nulls"),
            ("about 1,#,#", "lacks 1"),
            ("1,#,#,2", "column 7: the tree is complete"),
        ],
    );
}

#[test]
fn a_list_with_no_null_is_a_guess() {
    let long =
        ["['add', 'x', 'mul', 'x', 'y']", "[0, 2, 4, 4, 2]", "[3,9,20,x,x,15,7]", "[1,2,3,4]"];
    for list in long.into_iter().chain(["['add', 'x', 'y']", "5\n[1, 3, 2]"]) {
        assert!(notes(list).contains("complete tree of its length"), "{list}");
        let named = ReadOptions::new().format(Some(Format::LevelOrder));
        assert!(!trees_of(list.as_bytes(), &named).unwrap().1.contains("--from"));
    }
    assert_eq!(notes("[1,2,3,4]\n[1,2,3,null,4]"), "");
}

#[test]
fn the_steps_of_a_parser() {
    let steps = "[0,0,1,0,1]\n[0,0,0,1,1]";
    check(
        "postorder-bits",
        &[(steps, "(())|()()"), ("SSRSR\nshift, shift, reduce\n0", "(())|()|")],
    );
    check_refused("", &[(steps, "fits postorder-bits, and is less likely right-distance")]);
    check_refused(
        "postorder-bits",
        &[("011", "column 2: this node lacks"), ("0001", "ends with 2 trees")],
    );
}

#[test]
fn a_network_is_no_tree() {
    let networks = [
        "((a,(b,d)#H1),(#H1,c));",
        "((a,(b)x#LGT2:1),(x#LGT2,c));",
        "((#H1:1::0.4,a),(c,(b,d)#H1:1::0.6));",
        "((a,(b,d)#1),(#1,c));",
        "#NEXUS begin trees; tree t = ((a,b#H1),(#H1,c));",
    ];
    check_refused("", &networks.map(|text| (text, "makes a network")));
    check("", &[("((a#1,b#1)#1,c #2);\n((a#H1,b) $1,c:1 #1);", "(())|(())")]);
}

#[test]
fn archives() {
    let padded = [gzip(b"(())\n"), vec![0; 512], gzip(b"()\n"), vec![0; 9000]].concat();
    assert_eq!(read(padded, ""), "(())|()");
    assert!(read([gzip(b"()\n"), b"\0junk".to_vec()].concat(), "").contains("gzip"));
    let tar = [&b"trees.txt"[..], &[0; 248], b"ustar", &[0; 250], b"(())\n"].concat();
    [gzip(&tar), tar].iter().for_each(|file| assert!(read(file, "").contains("a tar archive")));
}
