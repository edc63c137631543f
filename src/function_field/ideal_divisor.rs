//! Divisors held as an ideal and the multiplicities at infinity, and their reduction by doubling.
//!
//! Nothing is factored in this form. Hess's reduction keeps a divisor small in its class while it is
//! doubled, so a multiplicity m costs log m steps.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::{Divisor, Element, Ideal, Lattice, ReducedBasis};
use crate::algebra::{Polynomial, RationalFunction};
use crate::runtime::{Result, require_memory};

/// −divisor(`ideal`) + Σ tᵢ·∞ᵢ, whose Riemann-Roch space is the paper's B(𝔞, t).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdealDivisor {
    pub ideal: Ideal,
    /// The tᵢ, in the order of the infinite places.
    pub at_infinity: Vec<i64>,
}

impl IdealDivisor {
    pub fn reduce(&self) -> Result<ReducedBasis> {
        ReducedBasis::new(self.ideal.field(), self.ideal.lattice(), &self.at_infinity)
    }

    /// A small divisor in the class of one whose degree is of the order of the genus.
    pub fn equivalent_to(divisor: &Divisor) -> Result<Self> {
        let mut small = Self::double_and_add(divisor, |_| {})?;
        let places = divisor.field().infinite_places()?;
        let infinite: i64 = places.iter().zip(&small.at_infinity).map(|(place, t)| place.degree() as i64 * t).sum();
        let missing: BigInt = divisor.degree() - infinite + small.ideal.norm().degree();
        let shift =
            (missing / divisor.field().infinite_fiber().unramified_degree).to_i64().expect("the degree is small");
        small.at_infinity.iter_mut().for_each(|t| *t += shift);
        Ok(small)
    }

    /// The lattice of a divisor, as the product of the reducing functions times a small lattice.
    pub(super) fn lattice_by_doubling(divisor: &Divisor) -> Result<Lattice> {
        let field = divisor.field();
        let bytes = (field.degree() as f64).powi(2) * divisor.height() * field.coefficient_bytes();
        require_memory(bytes, || "the lattice of this divisor".to_owned())
            .map_err(|error| error.with_help("dim(V) and `f in V` work at any size"))?;
        let mut product = Element::one(field);
        let small = Self::double_and_add(divisor, |factor| product = &(&product * &product) * factor)?;
        let (table, reduced, coordinates) = (field.multiplication_table()?, small.reduce()?, product.coordinates());
        let denominator = product.denominator() * small.ideal.denominator();
        let row = |position: usize| {
            let vector = reduced.generator(position).element.scale(&small.ideal.denominator().clone().into());
            table.multiply(&coordinates, &vector.coordinates())
        };
        let scale = RationalFunction::from_coprime(Polynomial::one(field.constants()), denominator);
        Ok(Lattice { scale, rows: (0..coordinates.len()).map(row).collect() })
    }

    /// A small divisor that is equivalent to this one up to a multiple of the sum of the infinite
    /// places. Each step reports the function whose divisor it added after doubling.
    pub fn double_and_add(divisor: &Divisor, mut report: impl FnMut(&Element)) -> Result<Self> {
        let field = divisor.field();
        let places = field.infinite_places()?;
        let mut small = Self { ideal: Ideal::unit(field)?, at_infinity: vec![0; places.len()] };
        for bit in (0..divisor.terms().iter().map(|(_, m)| m.bits()).max().unwrap_or(0)).rev() {
            let digits = divisor.map(|m| m.signum() * u8::from(m.magnitude().bit(bit)));
            small.ideal = &(&small.ideal * &small.ideal) * &Ideal::of_divisor(&-&digits)?;
            for (t, place) in small.at_infinity.iter_mut().zip(&places) {
                *t = 2 * *t + digits.multiplicity(place).to_i64().expect("a digit is 0 or ±1");
            }
            let shortest = small.reduce()?.generator(0).element;
            small.ideal = &Ideal::generated_by(field, std::slice::from_ref(&shortest))?.inverse() * &small.ideal;
            for (t, place) in small.at_infinity.iter_mut().zip(&places) {
                *t += place.valuation(&shortest).expect("a basis vector is not zero");
            }
            let first = small.at_infinity[0];
            small.at_infinity.iter_mut().for_each(|t| *t -= first);
            report(&shortest);
        }
        Ok(small)
    }
}
