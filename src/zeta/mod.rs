//! The Euler product, point counts, L-polynomials and class numbers.

pub mod counting;
pub mod euler;
pub mod points;
pub mod residues;

use std::sync::Arc;

use num_bigint::BigUint;

use crate::algebra::integer::IntegerPolynomial;
use crate::function_field::FunctionField;
use crate::runtime::Result;

pub struct LPolynomial {
    pub polynomial: IntegerPolynomial,
    /// The size of the exact constant field.
    pub size: BigUint,
}

pub fn l_polynomial(field: &FunctionField) -> Result<Arc<LPolynomial>> {
    let field = field.over_exact_constants()?;
    field.cached(|| {
        Ok(LPolynomial { polynomial: counting::l_polynomial(&field)?, size: field.constants().size().clone() })
    })
}

/// The estimated time on one core; 0 once it is known.
pub fn l_polynomial_seconds(field: &FunctionField) -> f64 {
    match field.over_exact_constants() {
        Ok(field) if field.known::<LPolynomial>().is_some() => 0.0,
        Ok(field) => counting::seconds(&field),
        Err(_) => f64::INFINITY,
    }
}
