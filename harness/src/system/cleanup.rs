//! What must not outlive the program, however it ends: an outside generator, and a half-written file.

use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Once, OnceLock};

/// The process group of the outside generator that is running, or 0.
static GROUP: AtomicU32 = AtomicU32::new(0);

static TEMPORARY: OnceLock<PathBuf> = OnceLock::new();

/// Has the process group of this leader end with us, or with the next [`end_group`].
pub fn watch_group(leader: u32) {
    GROUP.store(leader, Ordering::SeqCst);
}

/// Kills the watched group: a program, and whatever it has started.
pub fn end_group() {
    let _leader = GROUP.swap(0, Ordering::SeqCst);
    #[cfg(unix)]
    if let Some(leader) = rustix::process::Pid::from_raw(_leader as i32) {
        // It may have ended by itself.
        let _ = rustix::process::kill_process_group(leader, rustix::process::Signal::KILL);
    }
}

/// Has this file removed if the program is stopped.
pub fn watch_temporary(path: PathBuf) {
    TEMPORARY.get_or_init(|| path);
}

/// Cleans up before a sudden end.
pub fn now() {
    end_group();
    let _ = TEMPORARY.get().map(std::fs::remove_file);
}

/// From now on, cleans up when a signal stops the program. One that the caller ignores, as `nohup`
/// does, stays ignored.
pub fn on_signals() {
    static STARTED: Once = Once::new();
    #[cfg(unix)]
    STARTED.call_once(|| {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        let ignored =
            ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0);
        let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter();
        let wanted = wanted.filter(move |signal| ignored >> (signal - 1) & 1 == 0);
        let (ready, wait) = std::sync::mpsc::channel::<()>();
        // Without the thread, signals act as they always do.
        let _ = std::thread::Builder::new().stack_size(64 << 10).spawn(move || {
            let signals = signal_hook::iterator::Signals::new(wanted);
            drop(ready);
            if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
                now();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
        let _ = wait.recv();
    });
}
