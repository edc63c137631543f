//! General extensions k[x]/(m). An element is its coefficients over k, end to end.

use super::arithmetic::WideArithmetic;
use super::{PrimeField, Scalar};
use crate::algebra::{Modulus, Polynomial};

/// Up to this degree over a prime below 2^32, scalar sums in two words beat the vector kernels.
const MOST_DELAYED: usize = 8;

pub(super) struct Extension {
    modulus: Modulus,
    /// The number of words in an element.
    words: usize,
    /// The base field, if each coefficient of a sum is left unreduced in two words.
    delayed: Option<PrimeField>,
}

impl Extension {
    pub fn new(modulus: &Polynomial) -> Self {
        let words = (modulus.len() - 1) * modulus.field().words();
        let delayed = modulus.field().as_prime().filter(|k| k.capacity() > 0 && words <= MOST_DELAYED).copied();
        Self { modulus: Modulus::new(modulus), words, delayed }
    }

    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    /// The class of a polynomial over the base field, which is used up.
    pub fn reduce_coefficients(&self, element: &mut [u64], coefficients: &mut [u64]) {
        self.modulus.reduce_words(coefficients);
        element.copy_from_slice(&coefficients[..self.words]);
    }
}

#[inline]
fn add_multiple(sums: &mut [[u64; 2]], c: u64, source: &[u64]) {
    for ([low, high], s) in sums.iter_mut().zip(source) {
        let (sum, carry) = low.overflowing_add(c * s);
        (*low, *high) = (sum, *high + u64::from(carry));
    }
}

impl WideArithmetic for Extension {
    fn sum_words(&self) -> usize {
        (2 * self.words - self.modulus.field().words()) << u32::from(self.delayed.is_some())
    }

    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        if self.delayed.is_none() {
            return self.modulus.field().add_product(sum, a, b, false);
        }
        a.iter().enumerate().for_each(|(i, &c)| add_multiple(&mut sum.as_chunks_mut().0[i..], c, b));
    }

    fn reduce(&self, sum: &mut [u64]) {
        let Some(k) = &self.delayed else { return self.modulus.reduce_words(sum) };
        let residue = |[low, high]: [u64; 2]| match high {
            0 => k.reduce(low),
            _ => k.reduce_wide(u128::from(high) << 64 | u128::from(low)),
        };
        let (sums, modulus) = (sum.as_chunks_mut().0, self.modulus.polynomial().words());
        for top in (self.words..sums.len()).rev() {
            let c = k.modulus() - residue(sums[top]);
            add_multiple(&mut sums[top - self.words..top], c, modulus);
        }
        (0..self.words).for_each(|i| sum[i] = residue([sum[2 * i], sum[2 * i + 1]]));
    }

    fn add_assign(&self, target: &mut [u64], source: &[u64]) {
        self.modulus.field().add_assign(target, source);
    }

    fn sub_assign(&self, target: &mut [u64], source: &[u64]) {
        self.modulus.field().sub_assign(target, source);
    }

    fn inverse(&self, a: &[u64]) -> Scalar {
        let inverse = Polynomial::from_words(self.modulus.field(), a).inverse_mod(self.modulus.polynomial());
        Scalar::padded(inverse.expect("zero has no inverse").words(), self.words)
    }
}
