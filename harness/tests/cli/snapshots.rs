//! Each command's help and plain output, so that a change to them is read in review.
//! `UPDATE_EXPECT=1 cargo test --workspace snapshots` rewrites the files.

use super::*;

fn check(name: &str, text: &str) {
    let file = repository().join(format!("harness/tests/snapshots/{name}.txt"));
    expect_test::expect_file![file].assert_eq(text);
}

/// A command line with all that it prints.
fn transcript(arguments: &str, input: &str) -> String {
    let folder = folder_with([("times.csv", TIMES)]);
    let ran = finish(command(arguments).current_dir(&folder), input);
    format!("$ rantree {arguments}\n{}{}[status {}]\n\n", ran.err, ran.out, ran.status)
}

/// A table of times, without what depends on them: numbers, units, ties, order and alignment.
fn masked(arguments: &str) -> String {
    let line = |line: &str| {
        let is_row =
            ["korsh", "remy", "local", "cool-lex"].iter().any(|name| line.starts_with(name));
        let words = Vec::from_iter(line.split_whitespace());
        if is_row { "NAME TIMES\n".to_owned() } else { words.join(" ") + "\n" }
    };
    format!(
        "$ rantree {arguments}\n{}\n",
        String::from_iter(output(arguments, "").lines().map(line))
    )
}

#[test]
fn help() {
    check("help", &output("--help", ""));
    for name in commands() {
        let help = output(&format!("{name} --help"), "");
        // clap takes {n} for a line break.
        assert_eq!(help.contains("{trees}"), help.contains("{n}"), "{name}");
        check(&format!("help-{name}"), &help);
    }
}

#[test]
fn plain_output() {
    let uniform = output("generate -n 6 --trees 2000 --seed 1", "");
    let biased = output("generate -a search-tree -n 6 --trees 2000 --seed 1", "");
    let mixed = output("generate -n 1..40 --trees 400 --seed 1", "");
    let cases: &[(&str, &[(&str, &str)])] = &[
        ("reproduce", &[("--table list", ""), ("--table 8.22", ""), ("--table 8.1 --latex", "")]),
        ("ops", &[("--trees 50", ""), ("-a remy -n 10 --trees 50 --details", "")]),
        (
            "verify",
            &[
                ("-n 4,30 --trees 1000", ""),
                ("-a remy -n 4 --trees 1000 --details", ""),
                ("-a alonso-schott -n 8 --trees 5000", ""),
                ("-a remy,alonso-schott -n 3 --exact", ""),
            ],
        ),
        ("audit", &[("", &uniform), ("", &biased), ("--markdown", &uniform)]),
        ("profile", &[("-a remy,bitwise -n 100 --trees 20 --bits-only", "")]),
        ("report", &[(".", "")]),
        ("generate", &[("-n 6 --seed 1 --to text", "")]),
        ("convert", &[("(())() --to newick", "")]),
        ("measure", &[("(())() ((()))", ""), ("--summary", &uniform), ("--summary", &mixed)]),
        ("rank", &[("(())()", "")]),
        ("unrank", &[("-n 3 1 5", "")]),
        ("sample", &[("free -n 5 --seed 1", "")]),
        ("list", &[("trees -n 3", "")]),
    ];
    for (name, runs) in cases {
        let run =
            |(arguments, input): &(&str, &str)| transcript(&format!("{name} {arguments}"), input);
        check(name, &String::from_iter(runs.iter().map(run)));
    }
}

#[test]
fn timed_output() {
    let bench = "bench -a korsh,remy -n 10 --samples 6 --baseline remy";
    check("bench", &(masked(bench) + &masked(&format!("{bench} --details"))));
    check("bench-list", &masked("bench-list -n 5 --order local,cool-lex --samples 6"));
}
