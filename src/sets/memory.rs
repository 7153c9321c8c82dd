//! Huge pages and prefetching, for tables that are far larger than the caches.

use std::alloc::{Layout, handle_alloc_error};
use std::ptr::NonNull;

use bytemuck::Zeroable;
use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;

/// A zeroed array that starts on a huge page, and goes straight back to the kernel when dropped.
pub struct Table<T> {
    items: NonNull<[T]>,
    _memory: MmapMut,
}

// Safety: a table owns its items, as a vector does.
unsafe impl<T: Send> Send for Table<T> {}
unsafe impl<T: Sync> Sync for Table<T> {}

impl<T: Zeroable> Table<T> {
    pub fn new(count: usize) -> Self {
        let layout = Layout::array::<T>(count).expect("the table fits the address space");
        let mut memory = MmapMut::map_anon(layout.size() + HUGE_PAGE)
            .unwrap_or_else(|_| handle_alloc_error(layout));
        let offset = memory.as_ptr().align_offset(HUGE_PAGE);
        #[cfg(target_os = "linux")]
        let _ = memory.advise_range(memmap2::Advice::HugePage, offset, layout.size());
        let start = NonNull::from(&mut memory[offset..]).cast();
        Self { items: NonNull::slice_from_raw_parts(start, count), _memory: memory }
    }
}

impl<T> std::ops::Deref for Table<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // Safety: the items are aligned, began as zeros, which are valid, and live in `_memory`.
        unsafe { self.items.as_ref() }
    }
}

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
