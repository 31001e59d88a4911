//! A guard for when an estimate of memory is too low: running out ends the program with status 2.

// An allocator cannot be written without it.
#![expect(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::system::{cleanup, machine};

/// A request for this much more is first compared with the available memory. Under a control group's limit
/// the system would grant it, and kill the program once it is used.
const LARGE: usize = 32 << 20;

static IS_ENDING: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Whether this thread is inside the guard, whose own allocations must not come back to it.
    static IS_INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// The system's allocator, except that a failed allocation ends the program with a message and status 2, where
/// Rust would abort. A program built on [`run_with`](crate::run_with) gets that with:
///
/// ```
/// #[global_allocator]
/// static ALLOCATOR: rantree_harness::Guard = rantree_harness::Guard;
/// # assert_eq!(vec![0_u8; 10].len(), 10);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Guard;

/// Has `allocate` get `growth` more bytes, or ends the program.
#[inline]
fn guarded(growth: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    if growth >= LARGE && !fits(growth) {
        refuse(growth);
    }
    let block = allocate();
    if block.is_null() {
        refuse(growth);
    }
    block
}

#[cold]
fn fits(growth: usize) -> bool {
    IS_INSIDE.replace(true) || {
        let fits = growth as u64 <= machine::MEMORY.available();
        IS_INSIDE.set(false);
        fits
    }
}

/// Allocates nothing, and never unwinds.
#[cold]
fn refuse(growth: usize) -> ! {
    if IS_ENDING.swap(true, Ordering::SeqCst) {
        // Another thread is ending the program. If that is this one, or it hangs, end it here.
        std::thread::sleep(std::time::Duration::from_secs(2));
    } else {
        let clear_the_bar = if io::stderr().is_terminal() { "\r\x1b[K" } else { "" };
        let _ = writeln!(
            io::stderr(),
            "{clear_the_bar}error: out of memory, with {} MB more needed; choose a smaller size or fewer --threads",
            growth.div_ceil(1_000_000)
        );
        cleanup::now();
    }
    std::process::exit(2)
}

// SAFETY: every block comes from `System` and goes back to it, with the caller's own arguments, and
// nothing here unwinds.
unsafe impl GlobalAlloc for Guard {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are those that `System` asks for.
        guarded(layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        guarded(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`, and the block came from `System`.
        guarded(size.saturating_sub(layout.size()), || unsafe {
            System.realloc(block, layout, size)
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}
