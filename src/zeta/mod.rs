//! The Euler product, point counts, L-polynomials and class numbers.

pub mod counting;
pub mod euler;
pub mod points;
pub mod residues;
pub mod search;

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

struct ClassNumber(BigUint);

pub fn class_number(field: &FunctionField) -> Result<BigUint> {
    let field = field.over_exact_constants()?;
    let compute = || match search::seconds(&field) < l_polynomial_seconds(&field) {
        true => Ok(ClassNumber(search::class_number(&field)?.class_number)),
        false => Ok(ClassNumber(l_polynomial(&field)?.polynomial.evaluate(&1.into()).magnitude().clone())),
    };
    Ok(field.cached(compute)?.0.clone())
}

/// The estimated time on one core; 0 once it is known.
pub fn class_number_seconds(field: &FunctionField) -> f64 {
    match field.over_exact_constants() {
        Ok(field) if field.known::<ClassNumber>().is_some() => 0.0,
        Ok(field) => search::seconds(&field).min(l_polynomial_seconds(&field)),
        Err(_) => f64::INFINITY,
    }
}
