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
