//! The `rantree` program.

#[global_allocator]
static ALLOCATOR: rantree_harness::Guard = rantree_harness::Guard;

fn main() -> std::process::ExitCode {
    rantree_harness::run()
}
