//! Prime fields above 2^64, on canonical residues with the low limb first.

use num_bigint::BigUint;
use num_integer::Integer;

use super::Scalar;
use super::arithmetic::{WideArithmetic, plain_product, unrolled};
use crate::algebra::words::{Scratch, all_zero};
use crate::runtime::checkpoint;

pub(super) struct LargePrime {
    p: BigUint,
    limbs: Vec<u64>,
    /// The limbs of `p << shift`, whose top bit is set.
    normalized: Vec<u64>,
    shift: u32,
    /// floor((2^128 - 1) / d) - 2^64 for the top limb d of that.
    reciprocal: u64,
}

impl LargePrime {
    pub fn new(p: &BigUint) -> Self {
        let shift = (p.bits().wrapping_neg() % 64) as u32;
        let normalized = (p << shift).to_u64_digits();
        let reciprocal = (u128::MAX / u128::from(normalized[normalized.len() - 1])) as u64;
        Self { p: p.clone(), limbs: p.to_u64_digits(), normalized, shift, reciprocal }
    }

    pub fn modulus(&self) -> &BigUint {
        &self.p
    }

    /// Long division of a number whose top `n` limbs are below p. Each digit is estimated from above.
    #[inline(always)]
    fn divide(&self, number: &mut [u64], n: usize) {
        let (divisor, mut carry) = (&self.normalized[..n], 0);
        for limb in number.iter_mut() {
            (*limb, carry) = limb.carrying_mul(1 << self.shift, carry);
        }
        for top in (n..number.len()).rev() {
            if number[top] == 0 && number[top - 1] < divisor[n - 1] {
                continue;
            }
            let (digit, mut borrow) = (self.digit(number[top], number[top - 1], divisor[n - 1]), 0);
            for (t, &d) in number[top - n..top].iter_mut().zip(divisor) {
                let (low, high) = digit.carrying_mul(d, borrow);
                let (difference, wrapped) = t.overflowing_sub(low);
                (*t, borrow) = (difference, high + u64::from(wrapped));
            }
            number[top] = number[top].wrapping_sub(borrow);
            while number[top] != 0 {
                let carry = add_limbs(&mut number[top - n..top], divisor);
                number[top] = number[top].wrapping_add(carry.into());
            }
        }
        for i in 0..n {
            number[i] = ((u128::from(number[i + 1]) << 64 | u128::from(number[i])) >> (self.shift & 63)) as u64;
        }
    }

    /// The quotient of two limbs by the top limb of the divisor, at most 2^64 - 1, after Möller and Granlund.
    #[inline(always)]
    fn digit(&self, high: u64, low: u64, divisor: u64) -> u64 {
        if high >= divisor {
            return u64::MAX;
        }
        let estimate = u128::from(self.reciprocal) * u128::from(high) + (u128::from(high) << 64 | u128::from(low));
        let digit = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(digit.wrapping_mul(divisor));
        let over = u64::from(rest > estimate as u64);
        digit.wrapping_sub(over) + u64::from(rest.wrapping_add(over * divisor) >= divisor)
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

#[inline(always)]
fn accumulate(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let mut overflow = false;
    for (i, &c) in a.iter().enumerate() {
        let mut carry = 0;
        for (t, &s) in sum[i..].iter_mut().zip(b) {
            (*t, carry) = c.carrying_mul_add(s, *t, carry);
        }
        (sum[i + b.len()], overflow) = sum[i + b.len()].carrying_add(carry, overflow);
    }
    sum[a.len() + b.len()] += u64::from(overflow);
}

impl WideArithmetic for LargePrime {
    /// A product, a limb for the carries of a sum, and a limb for normalising.
    fn sum_words(&self) -> usize {
        2 * self.limbs.len() + 2
    }

    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        unrolled!(a.len(), n => accumulate(sum, &a[..n], &b[..n]))
    }

    fn reduce(&self, sum: &mut [u64]) {
        unrolled!(self.limbs.len(), n => self.divide(&mut sum[..2 * n + 2], n))
    }

    fn multiply(&self, a: &[u64], b: &[u64]) -> Scalar {
        unrolled!(a.len(), n => {
            let mut space = [0; 9];
            let Some(sum) = space.get_mut(..2 * n + 1) else { return plain_product(self, a, b) };
            accumulate(sum, &a[..n], &b[..n]);
            self.divide(&mut sum[..2 * n], n);
            Scalar::from_words(&sum[..n])
        })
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

    /// Lehmer's algorithm: the quotients of the leading bits are applied to the limbs in batches.
    fn inverse(&self, a: &[u64]) -> Scalar {
        let n = a.len();
        let mut space = Scratch::zeros(4 * n);
        let (remainders, cofactors) = space.split_at_mut(2 * n);
        let ((mut u, mut v), (mut s, mut t)) = (remainders.split_at_mut(n), cofactors.split_at_mut(n));
        u.copy_from_slice(&self.limbs);
        v.copy_from_slice(a);
        // The cofactors alternate in sign, so only their sizes are kept.
        let mut negative = true;
        t[0] = 1;
        while !all_zero(v) {
            checkpoint();
            if let Some((matrix, odd)) = leading_quotients(u, v) {
                combine(u, v, matrix);
                combine(s, t, matrix.map(i64::abs));
                negative ^= odd;
            } else {
                let (quotient, remainder) = integer_from_limbs(u).div_rem(&integer_from_limbs(v));
                let cofactor = quotient * integer_from_limbs(t) + integer_from_limbs(s);
                u.copy_from_slice(Scalar::padded(&remainder.to_u64_digits(), n).words());
                s.copy_from_slice(Scalar::padded(&cofactor.to_u64_digits(), n).words());
                (u, v, s, t, negative) = (v, u, t, s, !negative);
            }
        }
        assert!(u[0] == 1 && all_zero(&u[1..]), "zero has no inverse");
        if negative { Scalar::from_words(v).updated(|zero| self.sub_assign(zero, s)) } else { Scalar::from_words(s) }
    }
}

/// The matrix of the Euclidean steps on u > v that their top 62 bits determine, and whether there is an
/// odd number of them; `None` if there are none.
fn leading_quotients(u: &[u64], v: &[u64]) -> Option<([i64; 4], bool)> {
    let top = u.iter().rposition(|&limb| limb != 0)?.max(1);
    let [x, y] = [u, v].map(|limbs| u128::from(limbs[top]) << 64 | u128::from(limbs[top - 1]));
    let shift = 66u32.saturating_sub(x.leading_zeros());
    let (mut x, mut y, [mut a, mut b, mut c, mut d]) = ((x >> shift) as i64, (y >> shift) as i64, [1i64, 0, 0, 1]);
    let mut steps = 0;
    while y != 0 {
        let (quotient, remainder) = (x / y, x % y);
        let (e, f) = (a - quotient * c, b - quotient * d);
        // Jebelean's condition, which is not needed once no bits are dropped.
        if shift > 0 && (remainder < f.abs() || y - remainder < (f - d).abs()) {
            break;
        }
        (x, y, a, b, c, d, steps) = (y, remainder, c, d, e, f, steps + 1);
    }
    (steps > 0).then_some(([a, b, c, d], steps % 2 == 1))
}

/// (u, v) becomes (a u + b v, c u + d v), which must not be negative or longer.
fn combine(u: &mut [u64], v: &mut [u64], matrix: [i64; 4]) {
    let [a, b, c, d] = matrix.map(i128::from);
    u.iter_mut().zip(v).fold((0, 0), |carries, (u, v)| {
        let (x, y) = (i128::from(*u), i128::from(*v));
        let sums = (a * x + b * y + carries.0, c * x + d * y + carries.1);
        (*u, *v) = (sums.0 as u64, sums.1 as u64);
        (sums.0 >> 64, sums.1 >> 64)
    });
}
