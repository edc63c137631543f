//! The orbits of Frobenius on the exponents of a generator: multiplication by q modulo their number.

use std::ops::Range;

use num_integer::Integer;

use crate::algebra::integer::{factor_word, multiply_mod, power_mod};

pub struct Orbits {
    pub modulus: u64,
    multiplier: u64,
    /// The length of a full orbit.
    length: u64,
}

impl Orbits {
    pub fn new(modulus: u64, q: u64, length: u64) -> Self {
        Self { modulus, multiplier: q % modulus, length }
    }

    /// One member of each full orbit. Choosing it by a hash spreads the work evenly over any range.
    pub fn leaders(&self, range: Range<u64>) -> impl Iterator<Item = u64> {
        let hash = |r: u64| r.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        range.filter(move |&r| {
            let mut conjugate = r;
            (1..self.length).all(|_| {
                conjugate = multiply_mod(conjugate, self.multiplier, self.modulus);
                hash(r) < hash(conjugate)
            })
        })
    }

    /// All members of the shorter orbits, ascending. They are about the square root of all in number.
    pub fn short(&self) -> Vec<u64> {
        let fixed_by = |(prime, _): (u64, u32)| {
            let power = power_mod(self.multiplier, self.length / prime, self.modulus);
            let count = self.modulus.gcd(&(power + self.modulus - 1));
            (0..count).map(move |i| i * (self.modulus / count))
        };
        let mut members: Vec<u64> = factor_word(self.length).into_iter().flat_map(fixed_by).collect();
        members.sort_unstable();
        members.dedup();
        members
    }
}
