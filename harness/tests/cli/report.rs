//! `report`.

use tempfile::TempDir;

use super::*;

fn folder_with(files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files
        .into_iter()
        .for_each(|(name, content)| std::fs::write(folder.path().join(name), content).unwrap());
    folder
}

fn committed_csv() -> BTreeMap<String, String> {
    files_of(&repository().join("results"))
        .into_iter()
        .filter(|(name, _)| name.ends_with(".csv"))
        .collect()
}

/// The report of a folder with these files.
fn report(
    files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
) -> BTreeMap<String, String> {
    let folder = folder_with(files);
    let ran = run_in(folder.path(), "report .");
    assert_eq!(ran.status, 0, "{}", ran.err);
    files_of(folder.path())
}

#[test]
fn the_committed_report_is_rebuilt_byte_for_byte() {
    assert!(
        report(committed_csv()) == files_of(&repository().join("results")),
        "run `rantree report`"
    );
}

#[test]
fn a_spreadsheets_copy_gives_the_same_report() {
    let plain = "algorithm,phase,n,trees,ns_per_node,min,max\nremy,generate,10,5,2.5,2.25,3\n";
    let saved = format!(
        "\u{feff}Times\r\n{}",
        plain.replace(',', ";").replace('.', ",").replace('\n', "\r\n").replace("phase", "Phase")
    );
    assert_eq!(report([("t.csv", plain)])["README.md"], report([("t.csv", saved)])["README.md"]);
}

#[test]
fn each_file_of_the_study_is_enough_for_a_report() {
    for file in committed_csv() {
        assert!(report([file])["report.html"].ends_with("</html>\n"));
    }
}

#[test]
fn the_verdict_follows_the_data() {
    let mut files = committed_csv();
    files
        .entry("comparison.csv".into())
        .and_modify(|csv| *csv = csv.replacen("true,false", "false,false", 1));
    files.entry("chi-square.csv".into()).and_modify(|csv| *csv = csv.replacen("pass", "fail", 1));
    let text = &report(files)["README.md"];
    assert!(
        ["NOT all reproduced", "707 of its 708", "Bias shows in arnold-sleep."]
            .iter()
            .all(|claim| text.contains(claim))
    );
}

#[test]
fn users_runs_get_the_sections_they_allow_and_names_stay_text() {
    let bench = output("bench -a remy,korsh -n 10,100 --samples 1 --trees 5 --csv", "")
        .replace("korsh", "<b>&|_x");
    let files = report([
        ("a.csv", output("ops -n 10,100 --trees 50 --csv", "")),
        ("b.csv", bench),
        ("c.csv", run("verify -n 4 --csv", "").out),
    ]);
    let (page, text) = (&files["report.html"], &files["README.md"]);
    assert!(
        ["cost.svg", "time.svg", "chi-square.svg"]
            .iter()
            .all(|plot| files.contains_key(*plot) && text.contains(plot))
    );
    assert!(!text.contains("Table 8") && !text.contains("reproduced"));
    assert!(page.contains("&lt;b&gt;&amp;|_x") && text.contains(r"&lt;b&gt;&amp;\|\_x"));
    assert!(![page, text, &files["time.svg"]].iter().any(|file| file.contains("<b>")));
}

#[test]
fn a_damaged_file_is_named() {
    let operations = &committed_csv()["operations.csv"];
    for (name, content, cause) in [
        (
            "operations.csv",
            operations.replace(",rfun,", ",x,"),
            "operations.csv: the column rfun is missing",
        ),
        ("operations.csv", operations[..300].to_owned(), "operations.csv: line 2 has"),
        (
            "operations.csv",
            operations.replacen(",10000,", ",many,", 1),
            "line 2, column trees: cannot read \"many\"",
        ),
        (
            "operations.csv",
            operations.replacen("2.000000", "NaN", 1),
            "line 2: NaN is not a finite number",
        ),
        ("totals.csv", String::new(), "totals.csv: it holds no table"),
        (
            "mine.csv",
            "algorithm,phase,n,trees,min,max\nremy,build,1,1,1,1\n".to_owned(),
            "mine.csv: the column ns_per_node is missing",
        ),
        ("other.csv", "a,b\n1,2\n".to_owned(), "there are no results here"),
    ] {
        let folder = folder_with([(name, content)]);
        let ran = run_in(folder.path(), "report .");
        assert!(
            ran.status == 2 && ran.err.contains(cause) && files_of(folder.path()).len() == 1,
            "{ran:?}"
        );
    }
}
