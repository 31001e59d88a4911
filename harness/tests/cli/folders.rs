//! Nothing of the user's is lost: in a results folder, or under `-o`.

use std::fs;

use super::*;

#[test]
fn a_file_that_we_did_not_write_stops_the_study_at_once() {
    for name in ["summary.csv", "weights.csv", "cost.svg", "README.md", "random-bits.csv"] {
        let folder = folder_with([(name, "mine")]);
        let ran = run_in(folder.path(), "reproduce --out .");
        assert!(
            ran.status == 2 && ran.err.contains(&format!("{name}, which rantree did not write")),
            "{ran:?}"
        );
        assert_eq!(files_of(folder.path()), [(name.to_owned(), "mine".to_owned())].into());
    }
}

#[test]
fn our_files_are_replaced_until_they_are_edited() {
    let folder = folder_with([("t.csv", TIMES), ("cost.svg", "mine, and not in this report")]);
    for _ in 0..2 {
        assert_eq!(run_in(folder.path(), "report .").status, 0);
    }
    for name in ["README.md", "time.svg"] {
        let (path, ours) = (folder.path().join(name), files_of(folder.path()));
        fs::write(&path, format!("{}<!-- my note -->", ours[name])).unwrap();
        let ran = run_in(folder.path(), "report .");
        assert!(
            ran.status == 2 && ran.err.contains(&format!("{name}, which was changed")),
            "{ran:?}"
        );
        assert!(fs::read_to_string(&path).unwrap().ends_with("my note -->"));
        fs::remove_file(path).unwrap();
        assert!(run_in(folder.path(), "report .").status == 0 && files_of(folder.path()) == ours);
    }
}

#[test]
fn a_folder_of_the_first_release_is_run_over_and_its_edits_are_kept() {
    let mut files = files_of(&version_1().join("results"));
    files.insert("weights.csv".into(), "operation,weight\nran,8\n".into());
    let folder = folder_with(&files);
    // A report in between must not make the tables count as foreign.
    for arguments in ["report .", "reproduce --quick --out ."] {
        let ran = run_in(folder.path(), arguments);
        assert!(ran.status == 0 && ran.err.contains("kept in"), "{ran:?}");
    }
    let now = files_of(folder.path());
    assert!(now["weights.csv"].contains("ran,32") && now["sage.csv"] == files["sage.csv"]);
    assert_eq!(Vec::from_iter(now.keys().filter(|name| name.starts_with('.'))), [".rantree-files"]);
    assert_eq!(files_of(&folder.path().join("replaced-1"))["README.md"], files["README.md"]);
    assert_eq!(files_of(&folder.path().join("replaced-2"))["weights.csv"], files["weights.csv"]);

    fs::write(folder.path().join("weights.csv"), &files["weights.csv"]).unwrap();
    assert!(
        run_in(folder.path(), "reproduce --out .").err.contains("weights.csv, which was changed")
    );
}

/// A limit on the size of files kills the program in the middle of a write, with no chance to clean up.
#[test]
#[cfg(target_os = "linux")]
fn an_interrupted_run_leaves_earlier_results_whole() {
    for arguments in ["reproduce --quick --out .", "generate -n 1e5 -o README.md"] {
        let before = files_of(&version_1().join("results"));
        let folder = folder_with(&before);
        let line = format!("ulimit -c 0; ulimit -f 16; '{PROGRAM}' {arguments}; kill -l $?");
        let ran = finish(Command::new("sh").args(["-c", &line]).current_dir(&folder), "");
        assert!(ran.out.ends_with("XFSZ\n"), "{ran:?}");
        for (name, content) in &before {
            assert!(fs::read_to_string(folder.path().join(name)).unwrap() == *content, "{name}");
        }
    }
}

#[test]
#[cfg(unix)]
fn a_replaced_file_keeps_its_permissions_and_its_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    for (arguments, name) in
        [("report .", "README.md"), ("generate -n 3 -o trees.txt", "trees.txt")]
    {
        let (folder, elsewhere) = (folder_with([("t.csv", TIMES)]), folder_with([("target", "")]));
        let (link, target) = (folder.path().join(name), elsewhere.path().join("target"));
        symlink(&target, &link).unwrap();
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        assert_eq!(run_in(folder.path(), arguments).status, 0);
        let about = fs::metadata(&target).unwrap();
        assert!(
            link.is_symlink() && about.len() > 0 && about.permissions().mode() & 0o777 == 0o640
        );
    }
}

#[test]
fn an_output_file_appears_whole_or_not_at_all() {
    let folder = folder_with([("trees.txt", "(())\n()()\n"), ("bad.txt", "(())\n())(\n")]);
    let before = files_of(folder.path());
    assert_eq!(run_in(folder.path(), "convert bad.txt --to zaks -o trees.txt").status, 2);
    assert_eq!(files_of(folder.path()), before);
    let ran = run_in(folder.path(), "convert trees.txt --to zaks -o trees.txt");
    assert_eq!(
        (ran.out.as_str(), files_of(folder.path())["trees.txt"].as_str()),
        ("", "1100\n1010\n")
    );
    // A negative verdict is a whole result.
    assert_eq!(
        run_in(folder.path(), "verify -a alonso-schott -n 3 --exact -o verdict.txt").status,
        1
    );
    assert!(files_of(folder.path())["verdict.txt"].contains("NOT UNIFORM"));
    assert!(
        run_in(folder.path(), "sample free -n 3 -o absent/x").err.contains("cannot write absent/x")
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_blames_the_output() {
    let ran = run("convert --to newick -o /dev/full", &"(())\n".repeat(50_000));
    assert!(ran.status == 2 && ran.err.starts_with("error: cannot write /dev/full"), "{ran:?}");
}

#[test]
fn the_tree_files_of_the_first_release_read_as_they_did() {
    let files = files_of(&version_1().join("trees"));
    assert_eq!(files.len(), 17);
    for (name, text) in &files {
        let format = name.trim_end_matches(".txt");
        assert_eq!(
            output(&format!("convert --from {format} --to parens"), text),
            files["parens.txt"]
        );
        assert_eq!(&output(&format!("generate -n 9 --trees 3 --seed 1 --to {format}"), ""), text);
        if ["parens", "letters", "level-order", "newick", "sage", "json"].contains(&format) {
            assert_eq!(output("convert --to parens", text), files["parens.txt"]);
        }
    }
}
