//! Vector kernels, chosen at run time.

use std::sync::LazyLock;

/// Whether the processor has AVX2 and `RADICAL_PORTABLE` is unset.
#[inline]
pub fn vector_kernels_enabled() -> bool {
    static ENABLED: LazyLock<bool> = LazyLock::new(|| {
        #[cfg(target_arch = "x86_64")]
        let detected = is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let detected = false;
        detected && std::env::var_os("RADICAL_PORTABLE").is_none()
    });
    *ENABLED
}
