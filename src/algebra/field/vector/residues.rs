//! AVX2 kernels for residues below 2^32, four to a vector.

use std::arch::x86_64::*;

use crate::algebra::PrimeField;
use crate::algebra::words::Words;

/// The coefficients of a product that are summed at once, in four vectors.
const BLOCK: usize = 16;

#[inline]
pub(super) fn load(words: &[u64; 4]) -> __m256i {
    // SAFETY: both types are 32 bytes, and every bit pattern is valid in each.
    unsafe { std::mem::transmute(*words) }
}

#[inline]
pub(super) fn store(vector: __m256i) -> [u64; 4] {
    // SAFETY: both types are 32 bytes, and every bit pattern is valid in each.
    unsafe { std::mem::transmute(vector) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(word: u64) -> __m256i {
    _mm256_set1_epi64x(word as i64)
}

/// Subtracts `bound` from the lanes that reach it.
#[inline]
#[target_feature(enable = "avx2")]
fn fold(a: __m256i, bound: __m256i) -> __m256i {
    let difference = _mm256_castsi256_pd(_mm256_sub_epi64(a, bound));
    _mm256_castpd_si256(_mm256_blendv_pd(difference, _mm256_castsi256_pd(a), difference))
}

/// Shoup's multiplication by a fixed residue.
#[derive(Clone, Copy)]
struct Multiplier {
    c: __m256i,
    quotient: __m256i,
    p: __m256i,
}

impl Multiplier {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new(k: &PrimeField, c: u64) -> Self {
        Self { c: splat(c), quotient: splat(k.quotient(c << 32)), p: splat(k.modulus()) }
    }

    /// c times the low half of each lane, below 2p.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn times(self, a: __m256i) -> __m256i {
        let quotient = _mm256_srli_epi64::<32>(_mm256_mul_epu32(a, self.quotient));
        _mm256_sub_epi64(_mm256_mul_epu32(a, self.c), _mm256_mul_epu32(quotient, self.p))
    }

    /// The least residue of lanes below 4p.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn settle(self, a: __m256i) -> __m256i {
        fold(fold(a, _mm256_add_epi64(self.p, self.p)), self.p)
    }
}

#[target_feature(enable = "avx2")]
pub(super) fn dot(a: &[u64], b: &[u64]) -> u128 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks(), b[..length].as_chunks());
    // The sum modulo 2^64 and the sum of the high halves determine the exact sum.
    let (mut wrapped, mut high) = (splat(0), splat(0));
    for (a, b) in a.iter().zip(b) {
        let product = _mm256_mul_epu32(load(a), load(b));
        wrapped = _mm256_add_epi64(wrapped, product);
        high = _mm256_add_epi64(high, _mm256_srli_epi64::<32>(product));
    }
    let low = store(_mm256_sub_epi64(wrapped, _mm256_slli_epi64::<32>(high)));
    let mut sum = (u128::from(store(high).iter().sum::<u64>()) << 32) + u128::from(low.iter().sum::<u64>());
    for (a, b) in a_rest.iter().zip(b_rest) {
        sum += u128::from(a * b);
    }
    sum
}

#[target_feature(enable = "avx2")]
pub(super) fn add_scaled(k: &PrimeField, target: &mut [u64], c: u64, source: &[u64]) {
    let (length, multiplier) = (target.len().min(source.len()), Multiplier::new(k, c));
    let ((target, target_rest), (source, rest)) = (target[..length].as_chunks_mut(), source[..length].as_chunks());
    for (t, s) in target.iter_mut().zip(source) {
        *t = store(multiplier.settle(_mm256_add_epi64(load(t), multiplier.times(load(s)))));
    }
    for (t, s) in target_rest.iter_mut().zip(rest) {
        *t = k.reduce(*t + c * s);
    }
}

#[target_feature(enable = "avx2")]
pub(super) fn convolve(k: &PrimeField, target: &mut [u64], a: &[u64], b: &[u64], subtract: bool) {
    let mut padded = Words::<128>::Inline(0, [0; _]);
    padded.grow(b.len() + 2 * BLOCK);
    padded[BLOCK..BLOCK + b.len()].copy_from_slice(b);
    let (one, radix) = (Multiplier::new(k, 1), Multiplier::new(k, k.reduce(1 << 32)));
    let reduce = |a| one.settle(_mm256_add_epi64(one.times(a), radix.times(_mm256_srli_epi64::<32>(a))));
    let (length, padded) = (target.len().min(a.len() + b.len() - 1), &padded[..]);
    for (block, t) in target[..length].chunks_mut(BLOCK).enumerate() {
        let start = block * BLOCK;
        let (first, end) = ((start + 1).saturating_sub(b.len()), a.len().min(start + BLOCK));
        let terms = a[first..end].iter().rev().zip(padded[start + BLOCK + 1 - end..].array_windows::<BLOCK>());
        let mut sums = [splat(0); 4];
        if a.len() <= k.capacity() {
            for (&c, window) in terms {
                for (sum, b) in sums.iter_mut().zip(window.as_chunks().0) {
                    *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(_mm256_set1_epi32(c as i32), load(b)));
                }
            }
        } else {
            let mut highs = [splat(0); 4];
            for (&c, window) in terms {
                for (i, b) in window.as_chunks().0.iter().enumerate() {
                    let product = _mm256_mul_epu32(_mm256_set1_epi32(c as i32), load(b));
                    sums[i] = _mm256_add_epi64(sums[i], product);
                    highs[i] = _mm256_add_epi64(highs[i], _mm256_srli_epi64::<32>(product));
                }
            }
            for (sum, high) in sums.iter_mut().zip(highs) {
                let low = _mm256_sub_epi64(*sum, _mm256_slli_epi64::<32>(high));
                *sum = _mm256_add_epi64(low, radix.times(reduce(high)));
            }
        }
        let (whole, rest) = t.as_chunks_mut();
        let mut last = sums[0];
        for (i, sum) in sums.into_iter().enumerate() {
            let sum = if subtract { _mm256_sub_epi64(one.p, reduce(sum)) } else { reduce(sum) };
            let Some(t) = whole.get_mut(i) else {
                last = sum;
                break;
            };
            *t = store(fold(_mm256_add_epi64(load(t), sum), one.p));
        }
        for (t, term) in rest.iter_mut().zip(store(last)) {
            *t = (*t + term).min((*t + term).wrapping_sub(k.modulus()));
        }
    }
}
