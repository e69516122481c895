//! Asks the processor for memory ahead of its use. In a song with many plugins an instance's data
//! has left the cache by its next block, and waiting for it piece by piece is most of its time.

/// Starts to fetch the first `bytes` of `value`, and changes nothing else.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn prefetch<T>(value: &T, bytes: usize) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    const CACHE_LINE_BYTES: usize = 64;

    let start = std::ptr::from_ref(value).cast::<i8>();
    for offset in (0..bytes).step_by(CACHE_LINE_BYTES) {
        // SAFETY: every x86-64 has this instruction, and it cannot fault on any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(offset)) };
    }
}

/// Stable Rust has no such instruction for other processors.
#[cfg(not(target_arch = "x86_64"))]
pub fn prefetch<T>(_: &T, _: usize) {}
