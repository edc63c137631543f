//! The valuation ring of a place of k(x), modulo a power of its uniformizer π.
//!
//! At a place of degree 1 an element is a power series in π = x − x₀ or π = 1/x. Elsewhere it is a
//! polynomial in x modulo a power of π = p.

use super::BasePlace;
use crate::algebra::{Field, Modulus, Polynomial};

pub struct LocalRing {
    base: BasePlace,
    precision: usize,
    /// π, in the variable of the elements.
    uniformizer: Polynomial,
    /// p^precision, at a finite place.
    modulus: Option<(Polynomial, Modulus)>,
}

impl LocalRing {
    pub fn new(k: &Field, base: &BasePlace, precision: usize) -> Self {
        let uniformizer = base.polynomial().filter(|p| p.degree() > 1).map_or_else(|| Polynomial::x(k), Clone::clone);
        let modulus = base.polynomial().map(|p| p.pow(precision as u64)).map(|power| {
            let modulus = Modulus::new(&power);
            (power, modulus)
        });
        Self { base: base.clone(), precision, uniformizer, modulus }
    }

    pub fn precision(&self) -> usize {
        self.precision
    }

    fn proper_modulus(&self) -> Option<&(Polynomial, Modulus)> {
        self.modulus.as_ref().filter(|_| self.base.degree() > 1)
    }

    pub fn reduce(&self, f: &Polynomial) -> Polynomial {
        self.proper_modulus().map_or_else(|| f.truncate(self.precision), |(_, modulus)| modulus.reduce(f))
    }

    pub fn multiply(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        self.proper_modulus().map_or_else(|| f.mul_truncated(g, self.precision), |(_, modulus)| modulus.mul(f, g))
    }

    pub fn inverse(&self, unit: &Polynomial) -> Polynomial {
        match self.proper_modulus() {
            Some((power, _)) => unit.inverse_mod(power).expect("a unit is prime to the place"),
            None => unit.inverse_series(self.precision),
        }
    }

    pub fn power(&self, unit: &Polynomial, exponent: i64) -> Polynomial {
        let base = if exponent < 0 { self.inverse(unit) } else { unit.clone() };
        let (mut power, exponent) = (Polynomial::one(unit.field()), exponent.unsigned_abs());
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, &base);
            }
        }
        power
    }

    /// f·π^exponent.
    pub fn shift(&self, f: &Polynomial, exponent: usize) -> Polynomial {
        match exponent {
            0 => f.clone(),
            _ if exponent >= self.precision => Polynomial::zero(f.field()),
            _ => self.multiply(f, &self.uniformizer.pow(exponent as u64)),
        }
    }

    /// The unit f/π^ν(f) of a nonzero polynomial in x.
    pub fn unit_part(&self, f: &Polynomial) -> Polynomial {
        let (Some(p), Some((_, modulus))) = (self.base.polynomial(), &self.modulus) else {
            let top = f.shift_down(f.len().saturating_sub(self.precision));
            return top.reverse(top.len());
        };
        let remainder = modulus.reduce(&f.remove_factor(p).1);
        match self.base.root() {
            Some(root) => remainder.translate(&root),
            None => remainder,
        }
    }

    /// The valuation of an element that is not zero at this precision.
    pub fn order(&self, f: &Polynomial) -> Option<u64> {
        (!f.is_zero()).then(|| f.remove_factor(&self.uniformizer).0)
    }

    /// The coefficients of 1, π, π², …: polynomials in x of lower degree than the place.
    pub fn digits(&self, f: &Polynomial) -> impl Iterator<Item = Polynomial> {
        let mut rest = f.clone();
        (0..self.precision).map(move |position| {
            if self.base.degree() == 1 {
                return Polynomial::constant(rest.field(), rest.coefficient(position));
            }
            let (quotient, digit) = rest.div_rem(&self.uniformizer);
            rest = quotient;
            digit
        })
    }
}
