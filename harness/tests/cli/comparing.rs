//! `bench`, `bench-list` and `profile`. No test rests on how long anything takes.

use super::*;

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn ratios_are_to_the_baseline_and_lie_in_their_intervals() {
    let csv = output(
        "bench -a korsh,remy,korsh,floor -n 10,20 --baseline REM --samples 7 --trees 3 --csv",
        "",
    );
    assert!(
        csv.starts_with("algorithm,phase,n,trees,ns_per_node,min,max,ratio,ratio_low,ratio_high,")
    );
    let rows = rows(&csv);
    assert_eq!(rows.len(), 3 * 2 * 2 + 2);
    for row in &rows {
        assert_eq!((&*row["baseline"], &*row["rounds"], &*row["trees"]), ("remy", "7", "3"));
        assert!(
            (number(row, "ratio_low")..=number(row, "ratio_high")).contains(&number(row, "ratio"))
        );
        assert!(row["algorithm"] != "remy" || number(row, "ratio_high") == 1.0);
    }
}

#[test]
fn the_summary_fits_a_screen_and_puts_the_fastest_first() {
    let text = output("bench -n 100 --samples 6", "");
    let rows = text.lines().skip(2).take(6).map(|line| Vec::from_iter(line.split_whitespace()));
    let totals = Vec::from_iter(rows.map(|row| row[3].replace(',', "").parse::<f64>().unwrap()));
    // Two more lines may warn of noise.
    assert!(text.lines().count() <= 12 && totals.is_sorted(), "{text}");
    assert!(output("bench -a korsh -n 10 --samples 5", "").contains("needs --samples 6"));
}

#[test]
fn random_bits_are_counted_without_valgrind() {
    let mut command = command("profile -a arnold-sleep,knuth-r,BBJ -n 2,100k --csv");
    let ran = finish(command.env("PATH", ""), "");
    assert!(ran.status == 0 && ran.err.contains("Valgrind is not installed"), "{ran:?}");
    assert!(ran.out.starts_with(
        "algorithm,phase,n,trees,random_bits,instructions,branch_misses,l1_misses,ll_misses,"
    ));
    let rows = rows(&ran.out);
    assert!(rows.iter().all(|row| row["instructions"].is_empty() && row["ll_misses"].is_empty()));
    let bits = |at: usize| number(&rows[at], "random_bits");
    // At n = 2, Arnold–Sleep draws one uniform number, and Algorithm R draws below 2 and below 6.
    assert_eq!([bits(0), bits(1)], [53.0 / 2.0, 0.0]);
    assert!((bits(4) - 12_f64.log2() / 2.0).abs() < 1e-6 && number(&rows[4], "least_bits") == 0.5);
    assert!((number(&rows[10], "least_bits")..2.02).contains(&bits(10)), "{:?}", rows[10]);
}

/// The false-alarm rate is 0.001.
#[test]
fn a_users_generator_has_every_command() {
    // Cargo builds the examples for a plain `cargo test`, but not for a single test. So one that is
    // there may be stale, and only Cargo can say. With the whole workspace it reuses that build.
    let profile = Path::new(PROGRAM).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--workspace", "--example", "own_generator", "--target-dir"]);
    cargo.arg(profile.parent().unwrap()).args(profile.ends_with("release").then_some("--release"));
    assert!(cargo.status().unwrap().success());
    let example = profile.join(format!("examples/own_generator{}", std::env::consts::EXE_SUFFIX));
    let folder = tempfile::tempdir().unwrap();
    for arguments in [
        "ops -n 10 --trees 100 --csv -o ops.csv",
        "verify -a cycle -n 3 --exact --csv -o exact.csv",
        "verify -a CYCLE -n 6 --trees 2000 --csv -o sampled.csv",
        "bench -a cycle,remy -n 10 --samples 6 --csv -o bench.csv",
        "profile -a cycle -n 10 --bits-only --csv -o profile.csv",
        "generate -a cycle -n 10 -o tree.txt",
        "report .",
    ] {
        let ran =
            finish(Command::new(&example).args(arguments.split(' ')).current_dir(&folder), "");
        assert_eq!(ran.status, 0, "{arguments}: {ran:?}");
    }
    let files = files_of(folder.path());
    let counted = rows(&files["ops.csv"]);
    assert_eq!(
        (counted.len(), &*counted[12]["algorithm"], number(&counted[12], "ran")),
        (14, "cycle", 2.0)
    );
    assert!(
        ["README.md", "cost.svg", "time.svg"].iter().all(|name| files[*name].contains("cycle"))
    );
}
