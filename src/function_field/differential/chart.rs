//! The curve near a place, as power series over its residue field.
//!
//! In the notation of the fiber, the uniformizer is t = yⁱ/πᵇ with i·(v/d) − e·b = 1. Then T = tᵉ is
//! π·uⁱ, y is t^(v/d)·u^(−b), and x, π and u are series in T alone. Newton's iteration finds
//! s = x − x₀ (or 1/x) from Tᵈ = πᵈ·Aⁱ, where A = D/π^v, and then u from uᵈ = A.

use num_integer::Integer;

use crate::algebra::{Field, Polynomial, Scalar};
use crate::function_field::{Place, ResidueField};
use crate::runtime::{Result, checkpoint};

/// Every series here is in T, modulo T^precision.
pub struct Chart<'a> {
    place: &'a Place,
    residue: &'a ResidueField,
    precision: usize,
    /// s/T.
    coordinate: Polynomial,
    /// π/s, as a polynomial in s.
    cofactor: Polynomial,
}

impl<'a> Chart<'a> {
    pub fn new(place: &'a Place, precision: usize) -> Result<Self> {
        let residue = place.residue_field()?;
        let kappa = residue.field();
        let cofactor = match place.below().polynomial() {
            Some(p) => residue.embedding.apply_polynomial(p).translate(&residue.x).shift_down(1),
            None => Polynomial::one(kappa),
        };
        let i = exponents(place).0;
        let start = kappa.inverse(&kappa.mul(&cofactor.coefficient(0), &kappa.pow_signed(&residue.u, i)));
        let mut chart = Self { place, residue, precision, coordinate: Polynomial::constant(kappa, start), cofactor };
        if i != 0 || !chart.cofactor.is_one() {
            for precision in doublings(precision) {
                chart.precision = precision;
                chart.refine(i);
            }
        }
        Ok(chart)
    }

    pub fn field(&self) -> &Field {
        self.residue.field()
    }

    /// One step for G(s) = Tᵈ. The series found so far gives 1/G'(s) = s'/(d·T^(d−1)), so nothing is inverted.
    fn refine(&mut self, i: i64) {
        let kappa = self.residue.field();
        let d = if i == 0 { 1 } else { self.place.fiber().unramified_degree };
        let mut ratio = self.power(&self.uniformizer(), d as i64);
        if i != 0 {
            ratio = self.multiply(&ratio, &self.power(&self.radicand(), i));
        }
        let slope = self.coordinate.shift_up(1).derivative().scale(&kappa.inverse(&kappa.from_u64(d)));
        let correction = self.multiply(&(ratio - Polynomial::one(kappa)), &slope);
        self.coordinate -= &correction;
    }

    pub fn multiply(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        f.mul_truncated(g, self.precision)
    }

    pub fn power(&self, unit: &Polynomial, exponent: i64) -> Polynomial {
        power(unit, exponent, self.precision)
    }

    /// π/T.
    fn uniformizer(&self) -> Polynomial {
        self.multiply(&self.coordinate, &self.substitute(&self.cofactor))
    }

    /// A = D/π^v.
    fn radicand(&self) -> Polynomial {
        let field = self.place.field();
        let sign = Polynomial::constant(self.field(), self.residue.embedding.apply(field.sign()));
        let parts = field.squarefree_parts().iter();
        parts.fold(sign, |product, (part, j)| self.multiply(&product, &self.power(&self.prime_to_place(part).1, *j)))
    }

    /// The order m of a nonzero polynomial in x at the place below, and f/πᵐ.
    fn prime_to_place(&self, f: &Polynomial) -> (i64, Polynomial) {
        let embed = |f: &Polynomial| self.residue.embedding.apply_polynomial(f);
        let Some(p) = self.place.below().polynomial() else {
            let top = f.shift_down(f.len().saturating_sub(self.precision));
            return (-f.degree(), self.substitute(&embed(&top.reverse(top.len()))));
        };
        let (order, mut rest) = f.remove_factor(p);
        if rest.len() > self.precision * p.len() {
            rest = rest % p.pow(self.precision as u64);
        }
        (order as i64, self.substitute(&embed(&rest).translate(&self.residue.x)))
    }

    /// A nonzero polynomial in x, without the power of T that divides it.
    pub fn unit_part(&self, f: &Polynomial) -> Polynomial {
        match self.prime_to_place(f) {
            (0, unit) => unit,
            (order, unit) => self.multiply(&unit, &self.power(&self.uniformizer(), order)),
        }
    }

    /// y without the power of t that divides it.
    pub fn unit_part_of_y(&self) -> Polynomial {
        let (kappa, d) = (self.field(), self.place.fiber().unramified_degree);
        let (radicand, b) = (self.radicand(), exponents(self.place).1);
        if d == 1 {
            return self.power(&radicand, -b);
        }
        let mut reciprocal = Polynomial::constant(kappa, kappa.inverse(&self.residue.u));
        let factor = kappa.inverse(&kappa.from_u64(d));
        for precision in doublings(self.precision) {
            let error =
                power(&reciprocal, d as i64, precision).mul_truncated(&radicand, precision) - Polynomial::one(kappa);
            reciprocal -= &error.mul_truncated(&reciprocal, precision).scale(&factor);
        }
        self.power(&reciprocal, b)
    }

    /// dx/dt without the power of t that divides it.
    pub fn unit_part_of_dx(&self) -> Polynomial {
        let kappa = self.field();
        let slope = self.coordinate.shift_up(1).derivative().scale(&kappa.from_u64(self.place.ramification_index()));
        if self.place.is_infinite() { -self.multiply(&slope, &self.power(&self.coordinate, -2)) } else { slope }
    }

    /// f(s), by Paterson and Stockmeyer's method: about 2·√(deg f) products.
    fn substitute(&self, f: &Polynomial) -> Polynomial {
        let (kappa, f) = (self.field(), f.truncate(self.precision));
        if self.coordinate.is_one() || f.is_constant() {
            return f;
        }
        let (s, width) =
            (self.coordinate.shift_up(1).truncate(self.precision), f.len().isqrt().min(MOST_STORED_POWERS));
        let mut powers = vec![Polynomial::one(kappa)];
        for _ in 0..width {
            powers.push(self.multiply(&powers[powers.len() - 1], &s));
        }
        let block = |sum: Polynomial, coefficients: &[Scalar]| {
            checkpoint();
            let mut sum = self.multiply(&sum, &powers[width]);
            coefficients.iter().zip(&powers).for_each(|(c, power)| sum.add_scaled_shifted(c, 0, power));
            sum
        };
        f.coefficients().chunks(width).rev().fold(Polynomial::zero(kappa), block)
    }
}

const MOST_STORED_POWERS: usize = 32;

/// The i and b of the uniformizer t = yⁱ/πᵇ that all places of the fiber share.
fn exponents(place: &Place) -> (i64, i64) {
    let fiber = place.fiber();
    let (e, order) = (fiber.ramification_index as i64, fiber.order / fiber.unramified_degree as i64);
    let i = order.rem_euclid(e).extended_gcd(&e).x.rem_euclid(e);
    (i, ((i128::from(i) * i128::from(order) - 1) / i128::from(e)) as i64)
}

/// The precisions of Newton's iteration, from 2 up to `precision`.
fn doublings(precision: usize) -> impl Iterator<Item = usize> {
    (0..precision.next_power_of_two().ilog2()).rev().map(move |level| precision.div_ceil(1 << level))
}

fn power(unit: &Polynomial, exponent: i64, precision: usize) -> Polynomial {
    let magnitude = exponent.unsigned_abs();
    let mut power = Polynomial::one(unit.field());
    for bit in (0..u64::BITS - magnitude.leading_zeros()).rev() {
        checkpoint();
        power = power.mul_truncated(&power, precision);
        if magnitude >> bit & 1 == 1 {
            power = power.mul_truncated(unit, precision);
        }
    }
    if exponent < 0 { power.inverse_series(precision) } else { power }
}
