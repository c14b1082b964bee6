//! Asking for the next tile's memory while this one is worked on. It changes no result.

use fearless_simd::Simd;

use super::kernel::TILE;

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline]
    fn prefetch(_sse2: Sse2, line: *const i8) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(line);
    }
);

/// Starts to fetch the block that lies a tile after this one. Past the end of a column that does nothing.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "only x86 is asked"))]
pub fn fetch_ahead<S: Simd, T>(simd: S, block: &T) {
    let ahead: *const i8 = std::ptr::from_ref(block).wrapping_add(TILE).cast();
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        for line in 0..size_of::<T>() / 64 {
            prefetch(sse2, ahead.wrapping_add(64 * line));
        }
    }
}
