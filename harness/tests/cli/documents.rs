//! The examples in the README and the docs are run, so that they cannot go stale.

use std::process::Command;

use super::*;

/// Each `$ command` of the `console` blocks, with the output under it.
fn examples(document: &str) -> Vec<(&str, &str)> {
    let blocks = document.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    blocks
        .flat_map(|block| block.split("\n$ ").skip(1))
        .map(|example| example.split_once('\n').unwrap_or((example, "")))
        .collect()
}

#[test]
#[cfg(unix)]
fn the_examples_give_the_output_shown() {
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let readme = std::fs::read_to_string(repository().join("README.md")).unwrap();
    assert!(examples(&readme).len() >= 4);
    let folder = tempfile::tempdir().unwrap();
    for document in files_of(&repository().join("docs")).values().chain([&readme]) {
        for (line, shown) in examples(document) {
            let ran = finish(
                Command::new("sh")
                    .args(["-c", &format!("exec 2>&1; {line}")])
                    .env("PATH", &path)
                    .current_dir(&folder),
                "",
            );
            assert_eq!(ran.out.trim_end(), shown.trim_end(), "{line}");
        }
    }
}

#[test]
fn every_command_has_examples_completions_and_docs() {
    let (help, completions) = (output("--help", ""), output("completions bash", ""));
    let manual = std::fs::read_to_string(repository().join("docs/commands.md")).unwrap();
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.starts_with("  help"));
    let names: Vec<&str> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(names.contains(&"reproduce"));
    for name in names {
        assert!(output(&format!("{name} --help"), "").contains("Example"), "{name}");
        assert!(completions.contains(name) && manual.contains(&format!("| `{name} ")), "{name}");
    }
}
