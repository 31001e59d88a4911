//! Records the compiler, which `reproduce` writes beside its timings.

use std::env;
use std::process::Command;

fn main() {
    let output =
        env::var_os("RUSTC").and_then(|rustc| Command::new(rustc).arg("--version").output().ok());
    let version = output
        .map_or("unknown".into(), |output| String::from_utf8_lossy(&output.stdout).into_owned());
    println!("cargo::rustc-env=RANTREE_COMPILER={}", version.trim());
    println!("cargo::rerun-if-changed=build.rs");
}
