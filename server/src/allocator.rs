//! mimalloc, made to return what it no longer needs. glibc's allocator is slower, and keeps the 19 MiB of
//! nearly every password hash.
#![expect(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::time::Duration;

use mimalloc::MiMalloc;

const RELEASE_EVERY: Duration = Duration::from_secs(2);
/// Such a block is returned at once. Small objects would otherwise settle in it, and keep it resident.
const LARGE_BYTES: usize = 16 << 20;

#[global_allocator]
static ALLOCATOR: Returning = Returning;

struct Returning;

// SAFETY: each method passes its arguments on to mimalloc's, which has the same contract.
unsafe impl GlobalAlloc for Returning {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { MiMalloc.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { MiMalloc.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { MiMalloc.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) };
        if layout.size() >= LARGE_BYTES {
            release();
        }
    }
}

fn release() {
    // SAFETY: it has no preconditions, may be called from any thread, and touches no live allocation.
    unsafe { libmimalloc_sys::mi_collect(true) };
}

/// By itself, mimalloc returns memory only as it allocates more, which an idle server does not.
pub async fn release_freed_memory() {
    loop {
        tokio::time::sleep(RELEASE_EVERY).await;
        release();
    }
}
