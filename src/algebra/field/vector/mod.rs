//! Vector kernels, chosen at run time. Each has a portable twin, which its caller falls back on.

#[cfg(target_arch = "x86_64")]
mod binary;
mod lanes;
#[cfg(target_arch = "x86_64")]
mod residues;

use std::sync::LazyLock;

#[cfg(test)]
pub(super) use lanes::Portable;
pub(super) use lanes::{Lanes, Vectorized, with_lanes};

/// Whether the processor has AVX2 and `RADICAL_PORTABLE` is unset.
#[inline]
pub fn vector_kernels_enabled() -> bool {
    static ENABLED: LazyLock<bool> = LazyLock::new(|| {
        #[cfg(target_arch = "x86_64")]
        let detected = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("pclmulqdq");
        #[cfg(not(target_arch = "x86_64"))]
        let detected = false;
        detected && std::env::var_os("RADICAL_PORTABLE").is_none()
    });
    *ENABLED
}

/// Runs a loop, compiled for AVX2 where the processor has it.
#[inline(always)]
pub fn vectorized<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if vector_kernels_enabled() {
        #[target_feature(enable = "avx2")]
        fn wide<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: AVX2 was detected just above, and the kernel itself is safe code.
        return unsafe { wide(kernel) };
    }
    kernel()
}

/// Defines safe entry points that give `None`, and do nothing, where the kernels are off.
macro_rules! entry_points {
    ($($(#[$doc:meta])* fn $module:ident::$name:ident($($argument:ident: $type:ty),*) -> $output:ty;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub(super) fn $name($($argument: $type),*) -> Option<$output> {
            #[cfg(target_arch = "x86_64")]
            if vector_kernels_enabled() {
                // SAFETY: the kernels are safe code that needs only the features just detected.
                return Some(unsafe { $module::$name($($argument),*) });
            }
            let _ = ($($argument),*);
            None
        }
    )*};
}

entry_points! {
    /// The exact sum of products of words below 2^32.
    fn residues::dot(a: &[u64], b: &[u64]) -> u128;
    /// `target += c source` modulo a prime below 2^32.
    fn residues::add_scaled(k: &super::PrimeField, target: &mut [u64], c: u64, source: &[u64]) -> ();
    /// `target += a b`, or `-=`, for polynomials modulo a prime below 2^32; cut to the target.
    fn residues::convolve(k: &super::PrimeField, target: &mut [u64], a: &[u64], b: &[u64], subtract: bool) -> ();
    /// `target ^= c source` for bytes, given the multiples of c by each low and each high nibble.
    fn binary::add_byte_multiple(target: &mut [u64], multiples: &[[u64; 2]; 2], source: &[u64]) -> ();
    /// The sum of carry-less products of words below 2^bits, for at most 16 bits.
    fn binary::carryless_dot(a: &[u64], b: &[u64], bits: u32) -> u64;
    fn binary::carryless_word_product(a: u64, b: u64) -> u128;
    /// `sum ^= a b` for polynomials over GF(2), packed in words.
    fn binary::carryless_product(sum: &mut [u64], a: &[u64], b: &[u64]) -> ();
}
