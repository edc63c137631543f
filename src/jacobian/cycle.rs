//! Divisors held as a fractional ideal and their multiplicities at infinity, so that none is factored.

use std::ops::{Add, Neg};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::function_field::{Divisor, Element, FunctionField, Ideal, IdealDivisor, Place, ReducedBasis};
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

    /// The places of the cycle, as places of `field`.
    pub fn divisor(&self, field: &FunctionField) -> Result<Divisor> {
        let finite = self.ideal.divisor()?;
        let finite = finite
            .terms()
            .iter()
            .map(|(place, m)| (Place::new(field, place.fiber(), place.factor().clone()), m.clone()));
        let infinite = field.infinite_places()?.into_iter().zip(self.at_infinity.iter().map(|t| BigInt::from(*t)));
        Ok(Divisor::from_terms(field, infinite.chain(finite)))
    }

    pub fn is_at_infinity(&self) -> bool {
        self.ideal.rows()[0][0].is_one() && self.ideal.denominator().is_one()
    }

    /// A reduced basis for L of this cycle.
    pub fn space(&self) -> ReducedBasis {
        reduced_basis(&self.ideal.inverse(), &self.at_infinity)
    }

    /// This cycle plus the divisor of f.
    pub fn plus_divisor_of(&self, f: &Element, infinite_places: &[Place]) -> Self {
        let principal =
            Ideal::generated_by(self.ideal.field(), std::slice::from_ref(f)).expect("f is small and not zero");
        let valuations = infinite_places.iter().map(|place| place.valuation(f).expect("f is not zero"));
        self + &Self { ideal: principal, at_infinity: valuations.collect() }
    }
}

/// The functions in `ideal` with these pole orders at infinity.
pub fn reduced_basis(ideal: &Ideal, allowed: &[i64]) -> ReducedBasis {
    ReducedBasis::new(ideal.field(), ideal.lattice(), allowed)
        .expect("Jacobian::new has checked that such lattices fit")
}

impl Add for &Cycle {
    type Output = Cycle;

    fn add(self, other: &Cycle) -> Cycle {
        let ideal = if other.is_at_infinity() { self.ideal.clone() } else { &self.ideal * &other.ideal };
        Cycle { ideal, at_infinity: self.at_infinity.iter().zip(&other.at_infinity).map(|(s, t)| s + t).collect() }
    }
}

impl Neg for &Cycle {
    type Output = Cycle;

    fn neg(self) -> Cycle {
        Cycle { ideal: self.ideal.inverse(), at_infinity: self.at_infinity.iter().map(|t| -t).collect() }
    }
}
