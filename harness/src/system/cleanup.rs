//! What must not outlive the program, however it ends: an outside generator, and a half-written file.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, Once, PoisonError};

/// The process group of the outside generator that is running, or 0.
static GROUP: AtomicU32 = AtomicU32::new(0);

static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Held during work that a signal must wait for.
static BUSY: Mutex<()> = Mutex::new(());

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
pub fn watch_temporary(path: &Path) {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner).push(path.to_owned());
}

/// Does work that must not be left half done. A signal takes effect after it.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    on_signals();
    let _busy = BUSY.lock();
    work()
}

/// Cleans up before a sudden end.
pub fn now() {
    end_group();
    // The allocator calls this too, perhaps while the list is locked.
    if let Ok(paths) = TEMPORARY_FILES.try_lock() {
        paths.iter().for_each(|path| _ = std::fs::remove_file(path));
    }
}

/// Has this process killed when its parent ends, even by `kill -9`. Only Linux can do that.
pub fn end_with_parent(_parent: u32) {
    #[cfg(target_os = "linux")]
    {
        let _ =
            rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL));
        // It may have ended already.
        if std::os::unix::process::parent_id() != _parent {
            std::process::exit(2);
        }
    }
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe function asks for a signal's action without changing it")]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only writes into it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// From now on, cleans up when a signal stops the program. One that the caller ignores, as `nohup`
/// does, stays ignored.
pub fn on_signals() {
    static STARTED: Once = Once::new();
    #[cfg(unix)]
    STARTED.call_once(|| {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter();
        let wanted = wanted.filter(|&signal| !is_ignored(signal));
        let (ready, wait) = std::sync::mpsc::channel::<()>();
        // Without the thread, signals act as they always do.
        let _ = std::thread::Builder::new().stack_size(64 << 10).spawn(move || {
            let signals = signal_hook::iterator::Signals::new(wanted);
            drop(ready);
            if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
                let _busy = BUSY.lock();
                now();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
        let _ = wait.recv();
    });
}
