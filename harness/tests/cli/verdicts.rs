//! `verify` and `audit`.

use super::*;

/// The false-alarm rate is 0.001 for each source's whole series.
#[test]
fn the_six_pass_and_the_control_fails() {
    for rng in ["pcg", "minstd"] {
        let tests =
            rows(&output(&format!("verify -n 0,1,2,3,4,5,6,7,8,9,10 --rng {rng} --csv"), ""));
        assert_eq!(tests.iter().filter(|row| row["test"] == "knott-ranks").count(), 6 * 9);
        for n in 2..=6 {
            assert_eq!(
                run(&format!("verify -a alonso-schott -n {n} --rng {rng}"), "").status,
                i32::from(n >= 3)
            );
        }
    }
}

#[test]
fn an_audit_of_our_output_is_our_verification() {
    let (verified, trees) = (
        run("verify -n 9 -a bitwise --trees 30k --seed 4 --csv", ""),
        output("generate -n 9 --trees 30k --seed 4 --to json", ""),
    );
    assert_eq!(run("audit --csv", &trees).out, verified.out.replace("bitwise", "stdin"));
    assert!(verified.out.starts_with(
        "source,n,trees,test,statistic,df,cdf,p_value,verdict\nbitwise,9,30000,knott-ranks,"
    ));
}

/// The false-alarm rate is 0.001.
#[test]
fn sorted_children_fail_only_the_ordered_model() {
    let sorted = |tree: rantree::Tree| {
        tree.fold(
            || "x".to_owned(),
            |a, b| format!("({},{})", a.as_str().min(&b), a.as_str().max(&b)),
        ) + ";\n"
    };
    let sample: String = output("generate -n 7 --trees 5000 --seed 1", "")
        .lines()
        .map(|word| sorted(word.parse().unwrap()))
        .collect();
    let ran = run("audit", &sample);
    assert!(ran.status == 1 && ran.out.contains("pass --unordered"), "{ran:?}");
    assert!(output("audit --unordered", &sample).contains("would have shown"));

    let ran =
        run("audit", &output("generate -a search-tree -n 7 --trees 5000 --seed 1 --to newick", ""));
    assert!(
        ran.status == 1 && ran.out.contains("search trees") && !ran.out.contains("--unordered"),
        "{ran:?}"
    );
}

#[test]
fn a_file_name_is_no_formula() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("=1+2,3"), output("generate -n 2000 --seed 1", "")).unwrap();
    assert_eq!(rows(&run_in(folder.path(), "audit =1+2,3 --csv").out)[0]["source"], "./=1+2,3");
}
