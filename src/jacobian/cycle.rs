//! Divisors held as a fractional ideal and their multiplicities at infinity, so that none is factored.

use std::ops::{Add, Mul, Neg};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::algebra::RationalFunction;
use crate::algebra::lattice::inverse_columns;
use crate::function_field::{Divisor, Element, Ideal, IdealDivisor, Lattice, Place, ReducedBasis};
use crate::runtime::Result;

/// divisor(`ideal`) + Σ tᵢ·∞ᵢ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cycle {
    pub ideal: Ideal,
    pub at_infinity: Vec<i64>,
}

impl Cycle {
    /// For a divisor with small multiplicities.
    pub fn of_divisor(divisor: &Divisor) -> Result<Self> {
        let multiplicity = |place: &Place| divisor.multiplicity(place).to_i64().expect("the multiplicities are small");
        let at_infinity = divisor.field().infinite_places()?.iter().map(multiplicity).collect();
        Ok(Self { ideal: Ideal::of_divisor(divisor)?, at_infinity })
    }

    /// A small cycle in the class of a divisor of degree 0.
    pub fn equivalent_to(divisor: &Divisor) -> Result<Self> {
        if divisor.terms().iter().all(|(_, multiplicity)| multiplicity.bits() <= 4) {
            return Self::of_divisor(divisor);
        }
        let IdealDivisor { ideal, at_infinity } = IdealDivisor::equivalent_to(divisor)?;
        Ok(Self { ideal: ideal.inverse(), at_infinity })
    }

    pub fn divisor(&self) -> Result<Divisor> {
        let field = self.ideal.field();
        let infinite = field.infinite_places()?.into_iter().zip(self.at_infinity.iter().map(|t| BigInt::from(*t)));
        Ok(&Divisor::from_terms(field, infinite) + &self.ideal.divisor()?)
    }

    pub fn is_at_infinity(&self) -> bool {
        self.ideal.rows()[0][0].is_one() && self.ideal.denominator().is_one()
    }

    /// A reduced basis for L of this cycle.
    pub fn space(&self) -> ReducedBasis {
        let reduced = ReducedBasis::new(self.ideal.field(), inverse_lattice(&self.ideal), &self.at_infinity);
        reduced.expect("Jacobian::new has checked that such lattices fit")
    }

    /// This cycle plus the divisor of f, which should be small: the Hermite form is taken modulo its norm.
    pub fn plus_divisor_of(&self, f: &Element, infinite_places: &[Place]) -> Self {
        let field = self.ideal.field();
        let (table, coordinates) =
            (field.multiplication_table().expect("a field with an ideal has its table"), f.coordinates());
        let mut rows: Vec<_> = self.ideal.rows().iter().map(|row| table.multiply(row, &coordinates)).collect();
        let whole = f.denominator() * self.ideal.denominator();
        let common = rows.iter().flatten().fold(whole.clone(), |gcd, entry| gcd.gcd(entry));
        rows.iter_mut().flatten().for_each(|entry| *entry = &*entry / &common);
        let denominator = whole / common;
        let norm = &(&f.norm().expect("f is small") * &self.ideal.norm()) * &denominator.pow(field.degree()).into();
        let moved = |(t, place): (&i64, &Place)| t + place.valuation(f).expect("f is not zero");
        let at_infinity = self.at_infinity.iter().zip(infinite_places).map(moved).collect();
        Self { ideal: Ideal::from_rows(field, rows, norm.numerator(), denominator), at_infinity }
    }
}

/// If wᵢ·wₙ₋₁₋ᵢ = wₙ₋₁ throughout, as for a squarefree D, the last coordinate of a product is a perfect
/// pairing on O. The inverse of an ideal is then its dual: the columns of the inverse matrix, reversed.
fn inverse_lattice(ideal: &Ideal) -> Lattice {
    let (rows, table) =
        (ideal.rows(), ideal.field().multiplication_table().expect("a field with an ideal has its table"));
    let (n, minimum) = (rows.len(), &rows[0][0]);
    if !(0..n).all(|i| table.constant(i, n - 1 - i).is_one()) {
        return ideal.inverse().lattice();
    }
    let mut dual = inverse_columns(rows, minimum);
    dual.reverse();
    dual.iter_mut().for_each(|column| column.reverse());
    Lattice { scale: RationalFunction::new(ideal.denominator().clone(), minimum.clone()), rows: dual }
}

impl Add for &Cycle {
    type Output = Cycle;

    fn add(self, other: &Cycle) -> Cycle {
        let ideal = if other.is_at_infinity() { self.ideal.clone() } else { Mul::mul(&self.ideal, &other.ideal) };
        Cycle { ideal, at_infinity: self.at_infinity.iter().zip(&other.at_infinity).map(|(s, t)| s + t).collect() }
    }
}

impl Neg for &Cycle {
    type Output = Cycle;

    fn neg(self) -> Cycle {
        Cycle { ideal: self.ideal.inverse(), at_infinity: self.at_infinity.iter().map(|t| -t).collect() }
    }
}
