//! Hints to the machine, for tables that are far larger than the caches. None changes data.

const HUGE_PAGE: usize = 2 << 20;

/// An empty vector whose memory the kernel is asked to back with huge pages.
pub fn with_huge_pages<T>(capacity: usize) -> Vec<T> {
    let vector = Vec::with_capacity(capacity);
    let start = vector.as_ptr() as usize;
    let pages =
        start.next_multiple_of(HUGE_PAGE)..(start + capacity * size_of::<T>()) & !(HUGE_PAGE - 1);
    #[cfg(target_os = "linux")]
    if !pages.is_empty() {
        // Safety: the range lies within the allocation, and the advice leaves its content alone.
        unsafe { libc::madvise(pages.start as *mut _, pages.len(), libc::MADV_HUGEPAGE) };
    }
    vector
}

/// Starts to fetch `item` into the cache.
#[inline(always)]
pub fn prefetch<T>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    // Safety: every x86-64 CPU has the instruction, and it reads nothing.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
}

/// Asks the allocator to hand the memory that it holds in reserve back to the kernel.
pub fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // Safety: the call touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}
