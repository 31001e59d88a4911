//! The computer we run on.

use anyhow::{Result, ensure};
use rantree::kernel::{self, Level};
use sysinfo::{CpuRefreshKind, System};

/// Needs below this are not worth asking the system about.
const ALWAYS_AVAILABLE: u64 = 64 << 20;

fn available_bytes() -> u64 {
    let Ok(mut system) = System::new() else { return u64::MAX };
    system.refresh_memory();
    let container = system
        .cgroup_limits()
        .map_or(u64::MAX, |limits| limits.total_memory.saturating_sub(limits.rss));
    // Zero means that this platform does not tell.
    Some(system.available_memory()).filter(|&bytes| bytes > 0).unwrap_or(u64::MAX).min(container)
}

/// Whether the allocator would hand out this much, which shows limits on the address space.
fn can_reserve(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let reserved = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(&probe);
    reserved
}

/// How many workers of `bytes` each fit in memory, up to `wanted`. It is an error if none does.
pub fn workers_that_fit(bytes: u64, wanted: usize, what: impl std::fmt::Display) -> Result<usize> {
    if bytes.saturating_mul(wanted as u64) <= ALWAYS_AVAILABLE {
        return Ok(wanted);
    }
    let available = available_bytes();
    let gigabytes = |bytes| bytes as f64 / 1e9;
    ensure!(
        bytes <= available,
        "{what} needs about {:.1} GB of memory, and {:.1} GB is available; choose a smaller size",
        gigabytes(bytes),
        gigabytes(available),
    );
    let most = (available / bytes).min(wanted as u64);
    let workers = (1..=most).rev().find(|workers| can_reserve(workers * bytes));
    ensure!(
        workers.is_some(),
        "{what} needs about {:.1} GB of memory, more than this process may use; choose a smaller size",
        gigabytes(bytes),
    );
    Ok(workers.unwrap_or(1) as usize)
}

/// Refuses work that needs more memory than there is.
pub fn ensure_memory(bytes: u64, what: impl std::fmt::Display) -> Result<()> {
    workers_that_fit(bytes, 1, what).map(drop)
}

/// Refuses a misspelt cap on the vector instructions, which the library would pass over.
pub fn check_kernel_variable() -> Result<()> {
    let names: Vec<&str> = Level::ALL.iter().map(|level| level.name()).collect();
    let value = std::env::var_os(kernel::VARIABLE).unwrap_or_default();
    ensure!(
        value.is_empty() || names.iter().any(|&name| value == name),
        "{} is {value:?}; choose from {}",
        kernel::VARIABLE,
        names.join(", ")
    );
    Ok(())
}

/// The processor's name.
pub fn cpu() -> String {
    let Ok(mut system) = System::new() else { return "unknown".to_owned() };
    system.refresh_cpu_list(CpuRefreshKind::nothing());
    system.cpus().first().map_or("unknown", |cpu| cpu.brand().trim()).to_owned()
}
