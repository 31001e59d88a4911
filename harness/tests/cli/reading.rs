//! Where trees come from, and what is said about them.

use super::*;

#[test]
fn files_and_trees_are_read_in_their_order_each_in_its_own_format() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("one", "#NEXUS\nbegin trees; tree t = ((a,b),c);"), ("caa", "[5,null,6]")]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut convert = command("convert one (a,b); - caa ba --to parens");
    let ran = finish(convert.current_dir(&folder), "(())()");
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("(())\n()\n(())()\n()()\n()()\n", ""));
    assert_eq!(output(&format!("convert {} --to letters", "()".repeat(500)), "").len(), 501);
}

#[test]
fn a_misspelt_name_is_no_tree() {
    for (arguments, cause) in [
        ("rank absent.txt --from level-order", "cannot open absent.txt"),
        ("rank absent --from nested", "cannot open absent"),
        ("rank () absent", "cannot open absent"),
        ("rank (()", "(() is neither a file nor a tree: line 1, column 4"),
        ("rank 1100", "fits zaks"),
    ] {
        let ran = run(arguments, "");
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(cause), "{ran:?}");
    }
}

#[test]
fn a_guess_is_noted_and_a_remedy_is_given_only_where_it_works() {
    let guessed = run("convert --to parens", "[3, 1, 2]");
    assert_eq!(guessed.out, "(())()\n");
    assert!(guessed.err.starts_with("note: stdin: ") && guessed.err.contains("permutation"));
    assert_eq!(output("convert --null -1 --to parens", "[3, -1, 2]"), "()()\n");
    assert!(run("audit", &"[3, 1, 2]\n".repeat(30)).err.contains("with --from"));
    let unknown = run("measure", "hello");
    assert!(unknown.status == 2 && !unknown.err.contains("--from"), "{unknown:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_does_not_blame_the_input() {
    for arguments in ["convert --to newick", "rank", "measure"] {
        let line = format!("exec '{PROGRAM}' {arguments} > /dev/full");
        let ran = finish(Command::new("sh").args(["-c", &line]), &"(())()\n".repeat(50_000));
        assert!(ran.status == 2 && ran.err.starts_with("error: cannot write"), "{ran:?}");
        assert!(!ran.err.contains("stdin"), "{ran:?}");
    }
}
