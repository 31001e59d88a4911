//! `reproduce` and `ops`.

use super::*;

fn reproduce(options: &str) -> BTreeMap<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let ran = run_in(folder.path(), &format!("reproduce --quick {options}"));
    assert!(ran.status == 0 && ran.out.contains("708 of 708"), "{ran:?}");
    files_of(&folder.path().join("results"))
}

fn check_comparison(csv: &str) {
    let cells = rows(csv);
    assert_eq!(cells.len(), 1214);
    assert!(cells.iter().all(|cell| cell["agrees"] == "true" || cell["erratum"] == "true"));
}

/// The false-alarm rate is 0.001 for a run's χ² tests together, and about 10⁻⁴ for each sampled cell.
#[test]
fn the_study_agrees_and_does_not_depend_on_threads() {
    let is_timed = |name: &str| {
        name.contains("time") || ["machine.csv", "README.md", "report.html"].contains(&name)
    };
    let [one, two] = ["--threads 1", "--threads 2"].map(reproduce);
    assert!(one.keys().eq(two.keys()));
    for (name, content) in one.iter().filter(|(name, _)| !is_timed(name)) {
        assert!(*content == two[name], "{name}");
    }
    check_comparison(&one["comparison.csv"]);
    assert!(rows(&one["rankings.csv"]).iter().all(|row| row["consistent"] != "false"));
    check_comparison(&reproduce("--rng minstd")["comparison.csv"]);
}

#[test]
fn the_committed_results_are_a_full_run_that_agrees() {
    let results = files_of(&repository().join("results"));
    assert_eq!(rows(&results["machine.csv"])[0]["quick"], "false");
    check_comparison(&results["comparison.csv"]);
}

#[test]
fn an_interrupted_run_leaves_earlier_results_whole() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("chi-square.csv"), "earlier").unwrap();
    let mut child = command("reproduce --out .").current_dir(&folder).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_secs(2));
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(
        Vec::from_iter(files_of(folder.path())),
        [("chi-square.csv".to_owned(), "earlier".to_owned())]
    );
}

#[test]
fn weights_from_a_spreadsheet_change_only_the_weighted_columns() {
    let folder = tempfile::tempdir().unwrap();
    let saved = "\u{feff}Weights for 2026;\r\nOperation;Weight\r\nRAN;2,5\r\n";
    std::fs::write(
        folder.path().join("weights.csv"),
        saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap();
    let [usual, changed] = ["", "--weights weights.csv"].map(|option| {
        rows(&run_in(folder.path(), &format!("ops -a remy -n 10 --csv {option}")).out).remove(0)
    });
    let weighted = |row: &BTreeMap<String, String>| row["weighted"].parse::<f64>().unwrap();
    assert!((weighted(&usual) - weighted(&changed) - 2.0 * (32.0 - 2.5)).abs() < 1e-5);
    assert_eq!(usual["total"], changed["total"]);
}

#[test]
fn the_default_algorithms_skip_johnsen_past_its_limit() {
    let ran = run("ops -n 2000 --trees 2 --csv", "");
    assert!(rows(&ran.out).len() == 10 && ran.err.contains("johnsen-linear"), "{ran:?}");
}
