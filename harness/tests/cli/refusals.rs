//! Bad usage and bad input: status 2, one message with the cause, and no output.

use super::*;

#[test]
fn each_refusal_names_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad.csv"), "operation,weight\nran,lots\n").unwrap();
    std::fs::write(folder.path().join("README.md"), "mine").unwrap();
    for (arguments, input, cause) in [
        ("generate -n 5 -a quick", "", "unknown algorithm; choose from arnold-sleep"),
        ("generate -n 3e9", "", "the limit is 2000000000 nodes"),
        ("generate -n -5", "", "expected a whole number"),
        ("generate -n 1001 -a johnsen", "", "use johnsen-linear"),
        ("generate -n 60k -a unrank", "", "at most 50000 nodes"),
        ("generate -n 20k --to svg", "", "at most 10000 nodes"),
        ("generate -n 5 --rng minstd --seed 0", "", "seeds from 1 to 2147483646"),
        ("generate -n 5 --threads 0", "", "1 or more"),
        ("generate -n 5 --skip 18446744073709551615", "", "--skip and --trees"),
        ("generate -n 5 -a all", "", "one algorithm"),
        ("generate -n 5 --labels inorder", "", "labels"),
        ("generate -n 100,000", "", "without commas"),
        ("generate -n 500 --to heap --seed 1", "", "heap"),
        ("verify -n 100,000", "", "write thousands without them"),
        ("convert --format newick", "", "use --from"),
        ("bench --baseline nobody", "", "--baseline nobody"),
        ("audit --name =1+1", "", "formula"),
        ("reproduce --table 8.4", "", "8.1 to 8.3, 8.5 to 8.36 and 9.1"),
        ("reproduce --table 7", "", "8.1 to 8.3, 8.5 to 8.36 and 9.1"),
        ("ops -n 0", "", "at least one node"),
        ("ops -n 10 -a bitwise", "", "no prices for bitwise"),
        ("ops -n 10 --weights bad.csv", "", "bad.csv: line 2: the weight \"lots\""),
        ("ops -n 10 --weights absent.csv", "", "absent.csv"),
        ("verify -n 10 --trees 20", "", "it takes 50 trees"),
        ("verify -n 5 --alpha 1", "", "between 0 and 1"),
        ("verify -n 7,8 --exact", "", "limited to 33554432 outcomes"),
        ("verify -n 50 -a bitwise --exact", "", "reject its draws"),
        ("reproduce --out bad.csv/results", "", "cannot write into the folder"),
        ("reproduce --out .", "", "README.md, which rantree did not write"),
        ("report absent", "", "cannot read absent"),
        ("audit", "", "there are no trees"),
        ("audit", "(())()\n()()()\n", "it takes 25 trees"),
        ("audit absent.txt", "", "cannot open absent.txt"),
        ("convert --to parens", "(a,b,c);", "line 1, column 5: a node with three children"),
        ("convert --to parens", "0 1 1", "fits right-distance"),
        ("convert --from dot --to parens", "", "invalid value 'dot'"),
        ("measure", "())(", "line 1, column 3: an unmatched closing bracket"),
        ("rank --from weights", "1 3", "line 1, column 3"),
        ("unrank -n 3 1 6", "", "from 1 to 5"),
        ("unrank -n 3 x", "", "x is not a rank"),
        ("unrank -n 1e6 1", "", "limited to trees of 50000 nodes"),
        ("sample degrees --counts 2,1,3", "", "room for 4 leaves"),
        ("sample free-t-ary -t 2", "", "-k"),
        ("sample free -n 0", "", "at least one vertex"),
        ("list compositions -n 5", "", "need -k"),
        ("list spiders -n 5 -d 3", "", "take no -d"),
        ("list spiders -n 5 --to newick", "", "labels, edges or dot"),
        ("list trees -n 2e6 --count", "", "up to n = 1000000"),
        ("bench-list -n 30", "", "up to n = 20"),
    ] {
        let ran = finish(command(arguments).current_dir(&folder), input);
        assert_eq!(
            (ran.status, ran.out.as_str(), ran.err.matches("error:").count()),
            (2, "", 1),
            "{arguments}: {ran:?}"
        );
        assert!(ran.err.contains(cause), "{arguments}: {}", ran.err);
    }
    assert_eq!(files_of(folder.path())["README.md"], "mine");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for arguments in [
        "list trees -n 40",
        "list spiders -n 500",
        "generate -n 100 --trees 1e15 --seed 1",
        "sample free -n 9 --trees 1e15 --seed 1",
    ] {
        let mut child =
            command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let ended = child.wait_with_output().unwrap();
        assert!(ended.status.success() && ended.stderr.is_empty(), "{arguments}: {ended:?}");
    }
}
