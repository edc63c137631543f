//! A seeded generator (SplitMix64). It is ours so that a seed means the same in every release.

use num_bigint::BigUint;

/// Randomised algorithms start from `Random::default()`; only `random…` built-ins use the user's seed.
#[derive(Clone, Debug, Default)]
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    #[inline]
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Uniform in `0..bound`, for a positive bound.
    pub fn below(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.word()) * u128::from(bound);
            if product as u64 >= bound || product as u64 >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// Uniform in `0..bound`, for a positive bound.
    pub fn below_big(&mut self, bound: &BigUint) -> BigUint {
        let digits = bound.bits().div_ceil(32);
        loop {
            let candidate = BigUint::new((0..digits).map(|_| self.word() as u32).collect());
            let candidate = candidate >> (32 * digits - bound.bits());
            if candidate < *bound {
                return candidate;
            }
        }
    }
}
