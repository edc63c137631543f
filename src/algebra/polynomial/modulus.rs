//! Arithmetic modulo a fixed polynomial.

use std::sync::OnceLock;

use num_bigint::BigUint;

use super::Polynomial;
use super::division::NEWTON;
use crate::algebra::Field;
use crate::runtime::checkpoint;

#[derive(Clone, Debug)]
pub struct Modulus {
    /// Monic.
    polynomial: Polynomial,
    /// The inverse series of its reverse, once a long reduction has needed it.
    inverse: OnceLock<Polynomial>,
}

impl Modulus {
    /// For a nonzero polynomial.
    pub fn new(polynomial: &Polynomial) -> Self {
        Self { polynomial: polynomial.monic(), inverse: OnceLock::new() }
    }

    #[inline]
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    #[inline]
    pub fn field(&self) -> &Field {
        self.polynomial.field()
    }

    pub fn reduce(&self, f: &Polynomial) -> Polynomial {
        self.reduce_owned(f.clone())
    }

    fn reduce_owned(&self, mut f: Polynomial) -> Polynomial {
        if f.words.len() >= self.polynomial.words.len() {
            self.reduce_words(&mut f.words);
            f.words.truncate(self.polynomial.words.len() - self.field().words());
            f.trim();
        }
        f
    }

    /// Leaves the remainder in the low words.
    pub(in crate::algebra) fn reduce_words(&self, words: &mut [u64]) {
        let (k, m) = (self.field(), &self.polynomial);
        let lower = &m.words[..m.words.len() - k.words()];
        if lower.len().min(words.len() - lower.len()) < NEWTON / 2 {
            return k.schoolbook_division(words, lower, &k.one());
        }
        m.newton_division(words, self.inverse.get_or_init(|| m.reverse(m.len()).inverse_series(m.len())), m.len());
    }

    pub fn mul(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        self.reduce_owned(f * g)
    }

    pub fn pow(&self, f: &Polynomial, exponent: &BigUint) -> Polynomial {
        let base = self.reduce(f);
        (0..exponent.bits()).rev().fold(self.reduce(&Polynomial::one(self.field())), |power, bit| {
            checkpoint();
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, &base) } else { square }
        })
    }
}
