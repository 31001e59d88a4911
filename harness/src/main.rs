//! The `rantree` program.

fn main() -> std::process::ExitCode {
    rantree_harness::run()
}
