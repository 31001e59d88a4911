//! `profile` under Valgrind. These tests are skipped where it is not installed.

use std::time::{Duration, Instant};

use super::*;

fn has_valgrind() -> bool {
    let is_found = Command::new("valgrind").arg("--version").output().is_ok();
    if !is_found {
        eprintln!("skipped: Valgrind is not installed");
    }
    is_found
}

#[test]
fn the_users_settings_for_valgrind_change_nothing() {
    if !has_valgrind() {
        return;
    }
    let folder = folder_with([(".valgrindrc", "--leak-check=full\n--branch-sim=no\n")]);
    std::fs::create_dir(folder.path().join("scratch")).unwrap();
    let instructions = |variables: &[(&str, &str)]| {
        let mut command = command("profile -a remy -n 1000 --trees 20 --csv");
        let ran = finish(command.envs(variables.iter().copied()).current_dir(&folder), "");
        assert_eq!(ran.status, 0, "{ran:?}");
        rows(&ran.out)[0]["instructions"].parse::<f64>().unwrap().round()
    };
    let plain = instructions(&[]);
    let settings = [("HOME", "."), ("VALGRIND_OPTS", "--no-such-option"), ("TMPDIR", "scratch")];
    assert!(plain > 10.0 && instructions(&settings) == plain);
    assert!(files_of(&folder.path().join("scratch")).is_empty());
}

#[test]
fn valgrind_ends_when_we_are_killed() {
    if !has_valgrind() {
        return;
    }
    // A script in front of Valgrind gives it hours of work.
    let script =
        "#!/bin/sh\nPATH=${PATH#*:}; exec valgrind $(echo \"$@\" | sed 's/--trees 2/--trees 1e9/')";
    let folder = folder_with([("valgrind", script)]);
    let made = Command::new("chmod").arg("+x").arg(folder.path().join("valgrind")).status();
    assert!(made.unwrap().success());
    let path = format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap());
    let mut child = command("profile -a remy -n 100 --trees 2").env("PATH", path).spawn().unwrap();
    let mark = format!("--parent\0{:010}", child.id());
    let wait_for = |is_running: bool| {
        let start = Instant::now();
        let has_mark = |process: std::fs::DirEntry| {
            std::fs::read_to_string(process.path().join("cmdline")).is_ok_and(|l| l.contains(&mark))
        };
        while std::fs::read_dir("/proc").unwrap().flatten().any(has_mark) != is_running {
            assert!(start.elapsed() < Duration::from_secs(60), "Valgrind runs: {}", !is_running);
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    wait_for(true);
    child.kill().and_then(|()| child.wait()).unwrap();
    wait_for(false);
}
