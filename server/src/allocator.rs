//! The global allocator: mimalloc, made to give freed memory back to the operating system.
//!
//! glibc's allocator is slower, and keeps the 19 MiB that nearly every password hash has used.
#![expect(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::time::Duration;

use mimalloc::MiMalloc;

const RELEASE_EVERY: Duration = Duration::from_secs(2);
/// Freeing a block of this size releases memory at once. Otherwise small objects would be allocated in it,
/// and keep it resident.
const LARGE_BYTES: usize = 16 << 20;

#[global_allocator]
static ALLOCATOR: ReleasingAllocator = ReleasingAllocator;

struct ReleasingAllocator;

// SAFETY: each method passes its arguments on to mimalloc's, which has the same contract.
unsafe impl GlobalAlloc for ReleasingAllocator {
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

/// Releases freed memory periodically. By itself mimalloc does so only while it allocates, which an idle
/// server does not.
pub async fn release_freed_memory() {
    loop {
        tokio::time::sleep(RELEASE_EVERY).await;
        release();
    }
}
