//! `-o` works wherever a shell's `>` does, and runs in one folder leave each other alone.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Child;

use super::*;

const NOBODY: u32 = 65_534;

const CONVERT: &str = "convert (()) --to zaks -o out";

fn is_root() -> bool {
    fs::metadata("/proc/self").unwrap().uid() == 0
}

/// Starts `convert`, and returns once it has opened its output and waits for more input.
fn start_converting(command: &mut Command) -> Child {
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds, so the write ends only once the program reads.
    child.stdin.as_mut().unwrap().write_all("(())\n".repeat(100_000).as_bytes()).unwrap();
    child
}

/// Another run's file is unlocked between its creation and its lock, and always so on a file system
/// without locks. These files stand for that moment.
#[test]
fn the_temporary_files_of_other_runs_stay() {
    let names = [".rantree-draft-x7Kq2b", ".rantree-new-x7Kq2b", ".rantree-x7Kq2b"];
    for content in ["", "(())\n"] {
        let folder = folder_with(names.map(|name| (name, content)));
        assert_eq!(run_in(folder.path(), CONVERT).status, 0);
        assert!(names.iter().all(|name| folder.path().join(name).exists()));
    }
}

#[test]
fn a_job_array_leaves_every_file() {
    let folder = tempfile::tempdir().unwrap();
    let job = |k: u32| run_in(folder.path(), &format!("generate -n 10 --seed {k} -o t{k}")).status;
    std::thread::scope(|scope| {
        for first in 0..16 {
            scope.spawn(move || (first..160).step_by(16).for_each(|k| assert_eq!(job(k), 0)));
        }
    });
    let files = files_of(folder.path());
    assert!(files.len() == 160 && files.values().all(|tree| tree.len() == 21));
}

#[test]
fn a_stopped_run_leaves_the_old_file_and_no_other() {
    let folder = folder_with([("out", "old")]);
    let mut child = start_converting(command("convert --to zaks -o out").current_dir(&folder));
    assert_eq!(run_in(folder.path(), "convert () --to zaks -o other").status, 0);
    assert!(Command::new("kill").arg(child.id().to_string()).status().unwrap().success());
    // Waiting would close the input, and so let the run finish.
    let _input = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), None);
    let expected = [("other", "10\n"), ("out", "old")].map(|(a, b)| (a.to_owned(), b.to_owned()));
    assert_eq!(files_of(folder.path()), expected.into());
}

#[test]
fn under_nohup_a_hangup_stays_ignored() {
    let folder = tempfile::tempdir().unwrap();
    // The program hangs up on rantree, and then prints its trees.
    let program = format!(
        "mine=sh -c 'kill -HUP $PPID; sleep 0.3; exec \"{PROGRAM}\" generate -n 3 --trees 500 --seed 1'"
    );
    let mut nohup = Command::new("nohup");
    nohup.args([
        PROGRAM,
        "verify",
        "-n",
        "3",
        "--trees",
        "500",
        "-o",
        "out",
        "--command",
        &program,
    ]);
    assert_eq!(finish(nohup.current_dir(&folder), "").status, 0);
    assert!(files_of(folder.path())["out"].contains("Verdict: no bias found"));
}

#[test]
fn a_second_hard_link_gets_the_output_too() {
    for old in ["", "old", "old, and longer than the new"] {
        let folder = folder_with([("out", old)]);
        fs::hard_link(folder.path().join("out"), folder.path().join("link")).unwrap();
        assert_eq!(run_in(folder.path(), "convert (()) ())( --to zaks -o out").status, 2);
        assert_eq!(Vec::from_iter(files_of(folder.path()).into_values()), [old; 2]);
        assert_eq!(run_in(folder.path(), CONVERT).status, 0);
        assert_eq!(Vec::from_iter(files_of(folder.path()).into_values()), ["1100\n"; 2]);
    }
}

/// Root may write anywhere, so it runs the program as another user. Only root can test other owners.
#[test]
fn a_writable_file_is_enough_and_keeps_its_owner() {
    let home = tempfile::tempdir().unwrap();
    let program = home.path().join("rantree");
    assert!(Command::new("cp").arg(PROGRAM).arg(&program).status().unwrap().success());
    fs::set_permissions(&home, Permissions::from_mode(0o755)).unwrap();
    for (folder_mode, file_mode, status, content) in [
        (0o555, 0o666, 0, "1100\n"),
        (0o777, 0o666, 0, "1100\n"),
        (0o1777, 0o666, 0, "1100\n"),
        (0o777, 0o444, 2, "old"),
    ] {
        let folder = folder_with([("out", "old")]);
        let out = folder.path().join("out");
        fs::set_permissions(&out, Permissions::from_mode(file_mode)).unwrap();
        fs::set_permissions(&folder, Permissions::from_mode(folder_mode)).unwrap();
        let attributes =
            || fs::metadata(&out).map(|out| (out.uid(), out.gid(), out.mode())).unwrap();
        let (before, mut command) = (attributes(), Command::new(&program));
        if is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        let ran = finish(command.args(CONVERT.split(' ')).current_dir(&folder), "");
        assert_eq!((ran.status, attributes()), (status, before), "{folder_mode:o}: {ran:?}");
        assert_eq!(files_of(folder.path()), [("out".to_owned(), content.to_owned())].into());
        fs::set_permissions(&folder, Permissions::from_mode(0o700)).unwrap();
        if is_root() {
            chown(&out, Some(NOBODY), Some(NOBODY)).unwrap();
            assert_eq!(run_in(folder.path(), CONVERT).status, 0);
            assert_eq!(attributes(), (NOBODY, NOBODY, before.2));
        }
    }
}

/// The mounts are in a namespace of the test's own, which not every system allows.
#[test]
fn a_bind_mounted_file_is_written_and_survives_a_full_disk() {
    let folder = folder_with([("out", "")]);
    let in_namespace = |script: &str| {
        Command::new("unshare").args(["-rm", "sh", "-c", script]).current_dir(&folder).output()
    };
    let mount = "mkdir -p disk && mount -t tmpfs -o size=16k none disk && echo old > disk/file \
                 && mount --bind disk/file out";
    if !in_namespace(mount).is_ok_and(|ran| ran.status.success()) {
        return eprintln!("skipped: this system does not let the test mount a file");
    }
    let too_large = format!("'{PROGRAM}' generate -n 1e5 --seed 1 -o out");
    let script = format!(
        "{mount}; {too_large}; echo $?; cat disk/file; '{PROGRAM}' convert '(())' --to zaks -o out; cat disk/file; ls -A"
    );
    assert_eq!(in_namespace(&script).unwrap().stdout, b"2\nold\n1100\ndisk\nout\n");
}
