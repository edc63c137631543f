//! Many Euclidean steps at once, from the top halves of the remainders.

use std::mem::swap;

use super::Polynomial;
use crate::algebra::Scalar;
use crate::runtime::checkpoint;

/// Told the degree and the leading coefficient of each quotient.
pub(super) type Observer<'a> = &'a mut dyn FnMut(usize, Scalar);

/// The matrix, by rows, that takes two remainders to two later ones.
pub(super) struct Steps([[Polynomial; 2]; 2]);

impl Steps {
    /// The steps from deg a ≥ deg b to the first remainder of less than half the degree of `a`.
    pub fn halving(a: &Polynomial, b: &Polynomial, observe: Observer) -> Self {
        let (k, half) = (a.field(), a.len() / 2);
        let (one, zero) = (Polynomial::one(k), Polynomial::zero(k));
        let mut steps = Self([[one.clone(), zero.clone()], [zero, one]]);
        if b.len() <= half {
            return steps;
        }
        let (mut a, mut b) = (a.clone(), b.clone());
        if a.len() < k.cutoffs().half_gcd.isqrt() * 3 {
            while b.len() > half {
                steps.divide(&mut a, &mut b, observe);
            }
            return steps;
        }
        checkpoint();
        steps = Self::halving(&a.shift_down(half), &b.shift_down(half), observe);
        steps.apply(&mut a, &mut b);
        if b.len() > half {
            steps.divide(&mut a, &mut b, observe);
        }
        if b.len() > half {
            let shift = 2 * half + 1 - a.len();
            let later = Self::halving(&a.shift_down(shift), &b.shift_down(shift), observe);
            let [first, second] = &mut steps.0;
            first.iter_mut().zip(second).for_each(|(upper, lower)| later.apply(upper, lower));
        }
        steps
    }

    fn divide(&mut self, a: &mut Polynomial, b: &mut Polynomial, observe: Observer) {
        let quotient = a.take_quotient(b);
        observe(quotient.len() - 1, quotient.leading());
        let [first, second] = &mut self.0;
        first.iter_mut().zip(&*second).for_each(|(upper, lower)| upper.sub_product(&quotient, lower));
        swap(first, second);
        swap(a, b);
    }

    pub fn apply(&self, a: &mut Polynomial, b: &mut Polynomial) {
        let [first, second] = self.0.each_ref().map(|[left, right]| {
            let mut sum = left * &*a;
            sum.add_product(right, b);
            sum
        });
        (*a, *b) = (first, second);
    }
}
