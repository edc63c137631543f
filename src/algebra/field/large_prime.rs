//! Prime fields above 2^64, on canonical residues with the low limb first.

use num_bigint::BigUint;

use super::Scalar;
use super::arithmetic::WideArithmetic;

pub(super) struct LargePrime {
    p: BigUint,
    limbs: Vec<u64>,
    /// The limbs of `p << shift`, whose top bit is set.
    normalized: Vec<u64>,
    shift: u32,
}

impl LargePrime {
    pub fn new(p: &BigUint) -> Self {
        let shift = (p.bits().wrapping_neg() % 64) as u32;
        Self { p: p.clone(), limbs: p.to_u64_digits(), normalized: (p << shift).to_u64_digits(), shift }
    }

    pub fn modulus(&self) -> &BigUint {
        &self.p
    }

    pub fn residue(&self, n: &BigUint) -> Scalar {
        Scalar::padded(&(n % &self.p).to_u64_digits(), self.limbs.len())
    }
}

pub(super) fn integer_from_limbs(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

/// Returns the carry.
#[inline]
fn add_limbs(target: &mut [u64], source: &[u64]) -> bool {
    target.iter_mut().zip(source).fold(false, |mut carry, (t, &s)| {
        (*t, carry) = t.carrying_add(s, carry);
        carry
    })
}

/// Returns the borrow.
#[inline]
fn sub_limbs(target: &mut [u64], source: &[u64]) -> bool {
    target.iter_mut().zip(source).fold(false, |mut borrow, (t, &s)| {
        (*t, borrow) = t.borrowing_sub(s, borrow);
        borrow
    })
}

impl WideArithmetic for LargePrime {
    /// A product, a limb for the carries of a sum, and a limb for normalising.
    fn sum_words(&self) -> usize {
        2 * self.limbs.len() + 2
    }

    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        let mut overflow = false;
        for (i, &c) in a.iter().enumerate() {
            let carry = sum[i..].iter_mut().zip(b).fold(0, |mut carry, (t, &s)| {
                (*t, carry) = c.carrying_mul_add(s, *t, carry);
                carry
            });
            (sum[i + b.len()], overflow) = sum[i + b.len()].carrying_add(carry, overflow);
        }
        sum[a.len() + b.len()] += u64::from(overflow);
    }

    /// Long division, with each digit estimated from above by at most 2.
    fn reduce(&self, sum: &mut [u64]) {
        let (n, divisor) = (self.limbs.len(), &self.normalized);
        sum.iter_mut().fold(0, |mut carry, limb| {
            (*limb, carry) = limb.carrying_mul(1 << self.shift, carry);
            carry
        });
        for top in (n..sum.len()).rev() {
            if sum[top] == 0 && sum[top - 1] < divisor[n - 1] {
                continue;
            }
            let leading = u128::from(sum[top]) << 64 | u128::from(sum[top - 1]);
            let digit = (leading / u128::from(divisor[n - 1])).min(u64::MAX.into()) as u64;
            let borrow = sum[top - n..top].iter_mut().zip(divisor).fold(0, |borrow, (t, &d)| {
                let (low, high) = digit.carrying_mul(d, borrow);
                let (difference, wrapped) = t.overflowing_sub(low);
                *t = difference;
                high + u64::from(wrapped)
            });
            sum[top] = sum[top].wrapping_sub(borrow);
            while sum[top] != 0 {
                let carry = add_limbs(&mut sum[top - n..top], divisor);
                sum[top] = sum[top].wrapping_add(carry.into());
            }
        }
        (0..n).for_each(|i| sum[i] = ((u128::from(sum[i + 1]) << 64 | u128::from(sum[i])) >> self.shift) as u64);
    }

    fn add_assign(&self, target: &mut [u64], source: &[u64]) {
        let n = self.limbs.len();
        for (t, s) in target.chunks_exact_mut(n).zip(source.chunks_exact(n)) {
            if add_limbs(t, s) || t.iter().rev().ge(self.limbs.iter().rev()) {
                sub_limbs(t, &self.limbs);
            }
        }
    }

    fn sub_assign(&self, target: &mut [u64], source: &[u64]) {
        let n = self.limbs.len();
        for (t, s) in target.chunks_exact_mut(n).zip(source.chunks_exact(n)) {
            if sub_limbs(t, s) {
                add_limbs(t, &self.limbs);
            }
        }
    }

    fn inverse(&self, a: &[u64]) -> Scalar {
        self.residue(&integer_from_limbs(a).modinv(&self.p).expect("zero has no inverse"))
    }
}
