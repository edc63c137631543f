//! Greatest common divisors and resultants.

use std::mem::swap;

use super::Polynomial;
use crate::algebra::Scalar;
use crate::runtime::checkpoint;

impl Polynomial {
    /// Monic; zero for two zeros.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_constant() {
            checkpoint();
            a.reduce(&b);
            swap(&mut a, &mut b);
        }
        if b.is_zero() { a.monic() } else { Self::one(&self.field) }
    }

    /// Monic; zero if either is.
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { self.clone() } else { (self / self.gcd(other) * other).monic() }
    }

    /// The monic gcd d, and s of least degree with s self ≡ d modulo `other`.
    fn gcd_with_cofactor(&self, other: &Self) -> (Self, Self) {
        let k = &self.field;
        let (mut a, mut b, mut s, mut t) = (self.clone(), other.clone(), Self::one(k), Self::zero(k));
        while !b.is_zero() {
            checkpoint();
            s.sub_product(&a.take_quotient(&b), &t);
            swap(&mut a, &mut b);
            swap(&mut s, &mut t);
        }
        let unit = if a.is_zero() { k.one() } else { k.inverse(&a.leading()) };
        (a.scale(&unit), s.scale(&unit))
    }

    /// (d, s, t) with d = s self + t other monic, and s and t of least degree.
    pub fn xgcd(&self, other: &Self) -> (Self, Self, Self) {
        let (d, s) = self.gcd_with_cofactor(other);
        let t = if other.is_zero() { other.clone() } else { (&d - &s * self) / other };
        (d, s, t)
    }

    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        let (d, s) = self.gcd_with_cofactor(modulus);
        d.is_one().then_some(s)
    }

    /// For a monic `self`, the product of the values of `other` at its roots. Zero if either is zero.
    pub fn resultant(&self, other: &Self) -> Scalar {
        let k = &self.field;
        let (mut a, mut b, mut result) = (self.clone(), other.clone(), k.one());
        while !b.is_constant() && !a.is_zero() {
            checkpoint();
            let degree = a.degree();
            a.reduce(&b);
            result = k.mul(&result, &k.pow(&b.leading(), (degree - a.degree()) as u64));
            if degree & b.degree() & 1 == 1 {
                result = k.neg(&result);
            }
            swap(&mut a, &mut b);
        }
        if a.is_zero() || b.is_zero() { k.zero() } else { k.mul(&result, &k.pow(&b.leading(), a.degree() as u64)) }
    }
}
