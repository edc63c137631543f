//! The different, the discriminant and the divisor of dx (§8). All ramification is tame.

use num_integer::Integer;

use super::{Divisor, FunctionField};
use crate::algebra::Polynomial;
use crate::runtime::{Result, require_memory};

impl FunctionField {
    /// Σ (e − 1)·P, the infinite places included.
    pub fn different(&self) -> Result<Divisor> {
        let terms = self.ramified_places()?.into_iter().map(|place| (place.ramification_index() - 1, place));
        Ok(Divisor::from_terms(self, terms.map(|(exponent, place)| (place, exponent.into()))))
    }

    pub fn poles_of_x(&self) -> Result<Divisor> {
        let e = self.infinite_fiber().ramification_index;
        Ok(Divisor::from_terms(self, self.infinite_places()?.into_iter().map(|place| (place, e.into()))))
    }

    /// The divisor of dx.
    pub fn canonical_divisor(&self) -> Result<Divisor> {
        Ok(&self.different()? - &self.poles_of_x()?.scale(&2.into()))
    }

    /// The monic discriminant of the finite maximal order: ∏ fⱼ^(n − gcd(n, j)).
    pub fn discriminant(&self) -> Result<Polynomial> {
        let n = self.degree() as i64;
        let exponent = |j: i64| n - n.gcd(&j);
        let degree: f64 = self.squarefree_parts().iter().map(|(f, j)| f.degree() as f64 * exponent(*j) as f64).sum();
        require_memory(degree * self.coefficient_bytes(), || format!("a discriminant of degree {degree}"))?;
        Ok(self.product_of_parts(exponent).numerator().clone())
    }
}
