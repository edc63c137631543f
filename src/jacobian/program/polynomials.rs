//! Traced polynomials: slices of values, constant term first, whose leading value may be 0 at run time.

use super::{Tracer, Value};
use crate::algebra::Polynomial;

/// A polynomial whose coefficients are still lists of products, so that each is reduced only once.
#[derive(Default)]
pub struct Sums(Vec<Vec<(Value, Value)>>);

impl Sums {
    pub fn product(left: &[Value], right: &[Value]) -> Self {
        let mut sums = Self::default();
        sums.add_product(left, right);
        sums
    }

    pub fn add_product(&mut self, left: &[Value], right: &[Value]) {
        self.add_signed_product(false, left, right);
    }

    pub fn add_signed_product(&mut self, negative: bool, left: &[Value], right: &[Value]) {
        for (i, &a) in left.iter().enumerate().filter(|(_, a)| **a != Value::ZERO) {
            if self.0.len() < i + right.len() {
                self.0.resize(i + right.len(), Vec::new());
            }
            self.0[i..].iter_mut().zip(right).for_each(|(sum, &b)| sum.push((if negative { -a } else { a }, b)));
        }
    }

    /// For a polynomial whose further coefficients are known to cancel.
    pub fn with_degree(mut self, degree: usize) -> Self {
        self.0.resize(degree + 1, Vec::new());
        self
    }
}

impl Tracer {
    pub fn polynomial(&mut self, f: &Polynomial) -> Vec<Value> {
        f.coefficients().into_iter().map(|coefficient| self.constant(coefficient)).collect()
    }

    pub fn evaluate(&mut self, sums: Sums) -> Vec<Value> {
        let mut coefficients: Vec<_> = sums.0.into_iter().map(|products| self.sum(products)).collect();
        while coefficients.pop_if(|leading| *leading == Value::ZERO).is_some() {}
        coefficients
    }

    pub fn product(&mut self, left: &[Value], right: &[Value]) -> Vec<Value> {
        self.evaluate(Sums::product(left, right))
    }

    pub fn scale(&mut self, f: &[Value], factor: Value) -> Vec<Value> {
        f.iter().map(|coefficient| self.multiply(*coefficient, factor)).collect()
    }

    /// The quotient by a monic polynomial. The dividend is left as the remainder.
    pub fn divide(&mut self, dividend: &mut Sums, monic: &[Value]) -> Vec<Value> {
        let degree = monic.len() - 1;
        let mut quotient = vec![Value::ZERO; dividend.0.len().saturating_sub(degree)];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = self.sum(dividend.0.swap_remove(shift + degree));
            dividend.0[shift..].iter_mut().zip(monic).for_each(|(sum, c)| sum.push((-*digit, *c)));
        }
        quotient
    }

    /// The remainder by a monic polynomial, with as many coefficients as its degree.
    pub fn remainder(&mut self, mut dividend: Sums, monic: &[Value]) -> Vec<Value> {
        self.divide(&mut dividend, monic);
        dividend.with_degree(monic.len() - 2).0.into_iter().map(|products| self.sum(products)).collect()
    }

    pub fn reduce(&mut self, f: &[Value], monic: &[Value]) -> Vec<Value> {
        self.remainder(Sums::product(f, &[Value::ONE]), monic)
    }

    /// x·f + g modulo a monic polynomial.
    pub fn shift_and_add(&mut self, f: &[Value], g: &[Value], monic: &[Value]) -> Vec<Value> {
        let mut sums = Sums::product(&[Value::ZERO, Value::ONE], f);
        sums.add_product(g, &[Value::ONE]);
        self.remainder(sums, monic)
    }

    /// f, x·f, x²·f, … modulo a monic polynomial, for a reduced f.
    pub fn shifts(&mut self, f: Vec<Value>, count: usize, monic: &[Value]) -> Vec<Vec<Value>> {
        let mut shifts = vec![f];
        for previous in 0..count - 1 {
            let next = self.shift_and_add(&shifts[previous], &[], monic);
            shifts.push(next);
        }
        shifts
    }

    /// The inverse of a reduced f modulo a monic polynomial.
    pub fn invert_modulo(&mut self, f: Vec<Value>, monic: &[Value]) -> Vec<Value> {
        let degree = monic.len() - 1;
        let mut columns = self.shifts(f, degree, monic);
        columns.push(self.reduce(&[-Value::ONE], monic));
        let relation = self.relation(&columns);
        if relation[degree] == Value::ONE {
            return relation[..degree].to_vec();
        }
        let reciprocal = self.invert(relation[degree]);
        self.scale(&relation[..degree], reciprocal)
    }

    /// The cofactors of the last row of a square matrix of polynomials, given the other rows.
    /// Expanding every minor once takes n·2ⁿ⁻¹ products, and no division.
    pub fn cofactors(&mut self, rows: &[Vec<Vec<Value>>]) -> Vec<Vec<Value>> {
        let size = rows.len() + 1;
        let all = (1usize << size) - 1;
        // minors[S] takes the columns in the set S, and as many of the first rows.
        let mut minors = vec![vec![Value::ONE]];
        for set in 1..all {
            let (row, mut sums) = (set.count_ones() as usize - 1, Sums::default());
            for (rank, column) in (0..size).filter(|column| set >> column & 1 == 1).enumerate() {
                sums.add_signed_product((row + rank) % 2 == 1, &rows[row][column], &minors[set ^ 1 << column]);
            }
            minors.push(self.evaluate(sums));
        }
        let sign = |column: usize| if (size - 1 + column) % 2 == 1 { -Value::ONE } else { Value::ONE };
        (0..size).map(|column| self.scale(&minors[all ^ 1 << column], sign(column))).collect()
    }
}
