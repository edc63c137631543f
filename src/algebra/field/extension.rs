//! General extensions k[x]/(m). An element is its coefficients over k, end to end.

use super::Scalar;
use super::arithmetic::WideArithmetic;
use crate::algebra::{Modulus, Polynomial};

pub(super) struct Extension {
    modulus: Modulus,
    /// The number of words in an element.
    words: usize,
}

impl Extension {
    pub fn new(modulus: &Polynomial) -> Self {
        Self { modulus: Modulus::new(modulus), words: (modulus.len() - 1) * modulus.field().words() }
    }

    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }
}

impl WideArithmetic for Extension {
    fn sum_words(&self) -> usize {
        2 * self.words - self.modulus.field().words()
    }

    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        self.modulus.field().add_product(sum, a, b, false);
    }

    fn reduce(&self, sum: &mut [u64]) {
        self.modulus.reduce_words(sum);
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
