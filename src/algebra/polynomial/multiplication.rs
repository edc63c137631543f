//! Products and powers.

use super::Polynomial;
use crate::algebra::Field;
use crate::algebra::words::all_zero;
use crate::runtime::checkpoint;

const KARATSUBA: usize = 48;

impl Field {
    /// `target += a b`, or `-=`, for polynomials that are not empty.
    #[inline]
    pub(in crate::algebra) fn add_product(&self, target: &mut [u64], a: &[u64], b: &[u64], subtract: bool) {
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if self.count(a) < KARATSUBA {
            self.schoolbook_product(target, a, b, subtract)
        } else {
            karatsuba(self, target, a, b, subtract)
        }
    }
}

fn karatsuba(k: &Field, target: &mut [u64], a: &[u64], b: &[u64], subtract: bool) {
    checkpoint();
    let half = k.count(b).div_ceil(2) * k.words();
    let (b_low, b_high) = b.split_at(half);
    if a.len() <= half {
        k.add_product(target, a, b_low, subtract);
        return k.add_product(&mut target[half..], a, b_high, subtract);
    }
    let (a_low, a_high) = a.split_at(half);
    let mut space = vec![0; 2 * half];
    for (a, b, start) in [(a_low, b_low, 0), (a_high, b_high, 2 * half)] {
        let part = &mut space[..a.len() + b.len() - k.words()];
        part.fill(0);
        k.add_product(part, a, b, subtract);
        k.add_assign(&mut target[start..], part);
        k.sub_assign(&mut target[half..], part);
    }
    let (a_sum, b_sum) = space.split_at_mut(half);
    for (sum, low, high) in [(&mut *a_sum, a_low, a_high), (&mut *b_sum, b_low, b_high)] {
        sum.copy_from_slice(low);
        k.add_assign(sum, high);
    }
    k.add_product(&mut target[half..], a_sum, b_sum, subtract);
}

impl Polynomial {
    /// By a balanced tree.
    pub fn product(k: &Field, factors: impl IntoIterator<Item = Polynomial>) -> Self {
        let mut factors = factors.into_iter();
        let mut top = factors.next().unwrap_or_else(|| Self::one(k));
        // Partial products whose lengths fall at least by half.
        let mut stack: Vec<Self> = Vec::new();
        for factor in factors {
            if top.words.len() + factor.words.len() <= 16 {
                top *= &factor;
                continue;
            }
            checkpoint();
            while let Some(below) = stack.pop_if(|below| below.len() < 2 * top.len()) {
                top *= &below;
            }
            stack.push(std::mem::replace(&mut top, factor));
        }
        stack.iter().rfold(top, |product, factor| product * factor)
    }

    pub fn pow(&self, exponent: u64) -> Self {
        let k = &self.field;
        if exponent <= 1 {
            return if exponent == 0 { Self::one(k) } else { self.clone() };
        }
        if all_zero(self.low_words(self.len().saturating_sub(1))) {
            return Self::monomial(
                k,
                k.pow(&self.leading(), exponent),
                self.len().saturating_sub(1) * exponent as usize,
            );
        }
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { square * self } else { square }
        })
    }

    /// The product modulo x^n.
    pub fn mul_truncated(&self, other: &Self, n: usize) -> Self {
        let (k, a, b) = (&self.field, self.low_words(n), other.low_words(n));
        if a.is_empty() || b.is_empty() {
            return Self::zero(k);
        }
        let mut product = Self::build(k, k.count(a) + k.count(b) - 1, |words| k.add_product(words, a, b, false));
        product.words.truncate(n.saturating_mul(k.words()));
        product.trim();
        product
    }
}
