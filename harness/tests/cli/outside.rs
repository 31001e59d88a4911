//! `--command`.
#![cfg(unix)]

use std::time::{Duration, Instant};

use super::*;

fn with_command(arguments: &str, line: &str, folder: &Path) -> Ran {
    finish(command(arguments).args(["--command", line]).current_dir(folder), "")
}

fn generator(options: &str) -> String {
    format!("'{PROGRAM}' generate {options} -n {{n}} --trees {{trees}} --seed {{seed}}")
}

/// The false-alarm rate is 0.001.
#[test]
fn a_program_gets_the_verdict_of_its_trees() {
    let (here, arguments) = (Path::new("."), "verify -n 5,30 --trees 3000 --csv");
    let right =
        with_command(arguments, &format!("remy={}", generator("-a remy --to newick")), here);
    assert_eq!((right.status, right.out), (0, run(&format!("{arguments} -a remy"), "").out));
    let wrong = with_command(arguments, &format!("my own={}", generator("-a search-tree")), here);
    assert!(
        wrong.status == 1 && rows(&wrong.out).iter().all(|row| row["source"] == "my own"),
        "{wrong:?}"
    );
    // One that never ends is read as far as needed.
    assert_eq!(
        with_command("verify -n 5 --unrooted", "same=yes (a,b,(c,(d,(e,f))));", here).status,
        1
    );
    assert_eq!(with_command("verify -n 2", "same=yes (())", here).status, 1);
}

#[test]
fn a_program_is_timed_beside_our_text() {
    let line = format!("mine={}", generator("-a korsh"));
    let ran = with_command("bench -a remy -n 50 --samples 1 --csv", &line, Path::new("."));
    let cases = Vec::from_iter(
        rows(&ran.out)
            .iter()
            .map(|row| format!("{} {} {}", row["algorithm"], row["phase"], row["baseline"])),
    );
    assert_eq!(
        cases,
        ["remy generate remy", "remy build remy", "remy text remy", "mine text remy"],
        "{ran:?}"
    );
}

/// Waits for the process whose number is in the file to end.
fn assert_ended(file: &Path) {
    let (number, start) = (std::fs::read_to_string(file).unwrap(), Instant::now());
    // One that nobody has reaped has ended too.
    let stat = format!("/proc/{}/stat", number.trim());
    while std::fs::read_to_string(&stat).is_ok_and(|stat| !stat.contains(") Z ")) {
        assert!(start.elapsed() < Duration::from_secs(20), "{number} is left running");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn each_failure_is_named_and_nothing_is_left_running() {
    let folder = tempfile::tempdir().unwrap();
    for arguments in ["verify -n 2 --trees 100", "bench -n 2"] {
        for (script, timeout, cause) in [
            ("exit 3", 60, "exit status: 3"),
            ("yes \"(())\" | head -n {trees}; exit 4", 60, "exit status: 4"),
            ("printf \"((\"; kill -9 $$", 60, "signal: 9"),
            ("echo \"(())\"", 60, "too few trees: 1 of"),
            ("true", 60, "too few trees: 0 of"),
            ("echo \"()()()\"", 60, "wrong size: 3 nodes, not 2"),
            ("echo \"())(\"", 60, "cannot read its output"),
            ("sleep 100", 1, "printed nothing for 1s"),
            ("exec >&-; sleep 100", 1, "printed nothing for 1s"),
        ] {
            let line = format!(
                "mine=sh -c 'sleep 100 >/dev/null 2>&1 & echo $! >pid; seq 5000 >&2; echo last words >&2; {script}' {{trees}}"
            );
            let ran =
                with_command(&format!("{arguments} --timeout {timeout}"), &line, folder.path());
            assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{script}: {ran:?}");
            assert!(
                ["mine at n = 2", cause, "last words"].iter().all(|part| ran.err.contains(part)),
                "{ran:?}"
            );
            assert!(ran.err.len() < 1000, "{ran:?}");
            assert_ended(&folder.path().join("pid"));
        }
    }
}

#[test]
fn a_bad_command_line_is_refused() {
    for (arguments, line, cause) in [
        ("verify -n 3", "mine=./absent {n}", "mine at n = 3: cannot start ./absent"),
        ("verify -n 3", "./mine --size={n}", "expected NAME=PROGRAM"),
        ("verify -n 3", "mine=echo 'open", "quote"),
        ("verify -n 3", "mine=yes | head", "no shell"),
        ("verify -n 3", "+1=yes", "formula"),
        ("verify -n 3 --exact", "mine=yes", "cannot be used with"),
        ("bench -n 2", "mine=yes (())", "without {trees}"),
        ("bench -n 2", "mine=sh -c 'yes \"(())\"' {trees}", "more than the 1 trees"),
    ] {
        let ran = with_command(arguments, line, Path::new("."));
        assert!(ran.status == 2 && ran.err.contains(cause), "{line}: {ran:?}");
    }
}

#[test]
fn a_signal_stops_the_program_too() {
    let folder = tempfile::tempdir().unwrap();
    let line = "mine=sh -c 'echo $$ >pid; kill -TERM $PPID; sleep 100'";
    let ended = command("verify -n 3 -o out.txt")
        .args(["--command", line])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert_eq!(ended.status.code(), None);
    assert_ended(&folder.path().join("pid"));
    assert_eq!(Vec::from_iter(files_of(folder.path()).into_keys()), ["pid"]);
}
