//! `rantree measure`

use super::*;

#[test]
fn the_indices_of_balance_are_the_last_columns() {
    let tree = "((())(())())()\n";
    let csv = output("measure --csv", tree);
    assert_eq!(
        csv,
        "n,height,leaves,unary,binary,path_length,strahler,colless,sackin\n7,4,4,0,3,12,2,6,26\n"
    );
    let text = output("measure", tree);
    assert!(text.split_whitespace().eq(csv.trim_end().split([',', '\n'])));
    assert!(text.lines().all(|line| line.len() == 100), "{text}");
}

#[test]
fn a_summary_of_the_search_trees_of_all_permutations_has_the_exact_means() {
    // Two of the six permutations of three keys give the full tree.
    let trees = "((()))\n(()())\n(())()\n(())()\n()(())\n()()()\n";
    let csv = output("measure --summary --csv --model search-tree", trees);
    assert_eq!(csv, output("measure --summary --csv --model Yule", trees));
    let summary = rows(&csv);
    let accuracies = summary.iter().map(|row| format!("{} {}", row["measure"], row["law"]));
    assert_eq!(
        Vec::from_iter(accuracies).join(","),
        "height exact,leaves exact,unary exact,binary exact,path_length exact,strahler ,\
         colless exact,sackin exact"
    );
    assert!(summary.iter().all(|row| row["law"] != "exact" || row["mean"] == row["expected"]));
}

#[test]
fn the_expected_height_is_the_mean_over_all_trees() {
    let summary = rows(&output("measure --summary --csv", &output("list trees -n 10", "")));
    assert_eq!([&summary[0]["mean"], &summary[0]["law"]], [&summary[0]["expected"], "exact"]);
    assert!(summary[0]["expected"].starts_with("7.07"));
}

#[test]
fn a_model_needs_a_summary() {
    let ran = run("measure --model yule", "()\n");
    assert!(ran.status == 2 && ran.err.contains("--summary"), "{ran:?}");
}

#[test]
fn a_summary_of_many_sizes_fits_a_screen_and_details_has_every_row() {
    let trees = output("generate -n 1..2000 --trees 300 --seed 1", "");
    let text = output("measure --summary", &trees);
    assert!(text.lines().count() <= 24 && text.lines().all(|line| line.len() <= 100), "{text}");
    let sizes = std::collections::BTreeSet::from_iter(trees.lines().map(str::len)).len();
    assert!(text.starts_with(&format!("All 300 trees, of {sizes} sizes from ")), "{text}");
    for flag in ["--details", "--csv"] {
        let all = output(&format!("measure --summary {flag}"), &trees);
        assert_eq!(all.lines().count(), 1 + 8 * sizes);
    }
}

#[test]
fn sizes_are_pooled_against_their_own_expectations() {
    // The leaves are 1, 1, 2 and 1, where 1, 1, 1.2 and 1.2 are expected. The differences have the
    // mean 0.15 and the variance 0.59 / 3.
    let text = output("measure --summary", "()\n(())\n(())()\n((()))\n");
    let leaves = text.lines().find(|line| line.starts_with("leaves")).unwrap();
    assert!(leaves.split_whitespace().eq(["leaves", "1.250", "0.222", "1.100", "exact"]), "{text}");
    assert!(text.contains("1.50 (1.20)"), "{text}");
}

#[test]
fn a_tally_is_measured_as_its_trees_would_be() {
    let tally = "tree,count\n(())(),3\n((())),2\n()()(),0\n";
    let trees = "(())()\n".repeat(3) + &"((()))\n".repeat(2);
    for flags in ["", "--csv", "--markdown", "--summary", "--summary --csv"] {
        let counted = output(&format!("measure --counts count {flags}"), tally);
        assert_eq!(counted, output(&format!("measure {flags}"), &trees), "{flags}");
    }
    assert!(run("measure --summary", tally).err.contains("--counts count"));
}

#[test]
fn huge_counts_are_summarised_at_once_or_refused() {
    let tally = |count: u64| format!("tree,count\n(())(),{count}\n((())),{count}\n");
    let summary = rows(&output("measure --counts count --summary --csv", &tally(1 << 40)));
    assert_eq!([&summary[0]["trees"], &summary[0]["mean"]], ["2199023255552", "2.500000"]);
    for (flag, count, cause) in [("--summary", 1 << 63, "2^64"), ("--latex", 1 << 40, "--csv")] {
        let ran = run(&format!("measure --counts count {flag}"), &tally(count));
        assert!(ran.status == 2 && ran.err.contains(cause), "{ran:?}");
    }
}

#[test]
fn the_rows_can_be_markdown_or_latex() {
    assert!(
        output("measure --markdown", "()\n").ends_with("| 1 | 1 | 1 | 0 | 0 | 0 | 1 | 0 | 2 |\n")
    );
    assert!(output("measure --latex", "()\n").contains("\\toprule"));
}
