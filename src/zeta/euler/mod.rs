//! The Euler product of §9, for a field over its exact constant field.
//!
//! The places of k(x) of degree at most λ give E₂ = q^g·∏ (1 − q⁻ⁱ)^(−aᵢ). The exponent aᵢ is the number
//! of places of K of degree i above them, less the number of them that have degree i.

mod bounds;
mod exponents;
mod quotients;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::exponents::{Places, Splitting};
use super::points::NEGLIGIBLE_SECONDS;
pub use super::residues::Part;
use super::residues::{self, class_count};
use crate::algebra::integer::log2;
use crate::algebra::real::Real;
use crate::function_field::FunctionField;
use crate::runtime::{Error, Result, require_memory, require_time};

pub struct EulerProduct {
    pub lambda: u64,
    /// a₁ to a_{nλ}.
    pub exponents: Vec<BigInt>,
    /// How the places where D is a unit split; empty if the exponents were given.
    pub splittings: Vec<Splitting>,
    /// E₂.
    pub estimate: Real,
    /// ψ₂, as the paper has it.
    pub psi: Real,
    pub lower: BigInt,
    pub upper: BigInt,
}

/// By enumeration alone, so that the methods for L-polynomials can build on it.
pub fn euler_product(field: &FunctionField, lambda: u64) -> Result<EulerProduct> {
    bounds::require_precision(field, lambda)?;
    Ok(from_splittings(field, lambda, enumerate(field, lambda, Part::WHOLE)?))
}

fn from_splittings(field: &FunctionField, lambda: u64, splittings: Vec<Splitting>) -> EulerProduct {
    let exponents = exponents::exponents(field, lambda, Part::WHOLE, &splittings);
    EulerProduct { splittings, ..bounds::evaluate(field, lambda, exponents) }
}

/// The estimated time of [`euler_product`] on one core.
pub fn seconds(field: &FunctionField, lambda: u64) -> f64 {
    bounds::seconds(field, lambda) + enumeration_seconds(field, lambda)
}

fn enumeration_seconds(field: &FunctionField, lambda: u64) -> f64 {
    let mut total = 1e-8 * field.degree() as f64 * lambda as f64;
    for degree in (1..=lambda).rev() {
        if total.is_infinite() || lambda > 1 << 24 {
            return f64::INFINITY;
        }
        total += match class_count(field, degree) {
            1 => 0.0,
            d => residues::seconds(field, d, degree),
        };
    }
    total
}

/// The exponents from one part of the enumeration.
pub fn euler_counts(field: &FunctionField, lambda: u64, part: Part) -> Result<Vec<BigInt>> {
    Ok(exponents::exponents(field, lambda, part, &enumerate(field, lambda, part)?))
}

fn enumerate(field: &FunctionField, lambda: u64, part: Part) -> Result<Vec<Splitting>> {
    require_room(field, lambda)?;
    require_time(enumeration_seconds(field, lambda) / part.count as f64, || describe(lambda))
        .map_err(|error| error.with_help(way_out(field, lambda)))?;
    Places::new(field, None).splittings(lambda, part)
}

/// Whether the exponents follow sooner from the L-polynomials of the curves yᵈ = D than by enumeration.
fn prefers_l_polynomials(field: &FunctionField, lambda: u64) -> Result<bool> {
    require_room(field, lambda)?;
    let enumeration = enumeration_seconds(field, lambda);
    if enumeration < NEGLIGIBLE_SECONDS {
        return Ok(false);
    }
    let by_zeta = quotients::seconds(field, lambda)?;
    Ok(2.0 * by_zeta < enumeration && require_time(by_zeta, String::new).is_ok())
}

/// By enumeration or from L-polynomials, whichever is quicker.
pub fn quickest_euler_product(field: &FunctionField, lambda: u64) -> Result<EulerProduct> {
    bounds::require_precision(field, lambda)?;
    if !prefers_l_polynomials(field, lambda)? {
        return euler_product(field, lambda);
    }
    let places = Places::new(field, Some(quotients::Quotients::new(field, lambda)?));
    Ok(from_splittings(field, lambda, places.splittings(lambda, Part::WHOLE)?))
}

/// From exponents that were counted elsewhere. They are checked as far as theorems allow.
pub fn from_exponents(field: &FunctionField, lambda: u64, exponents: Vec<BigInt>) -> Result<EulerProduct> {
    require_room(field, lambda)?;
    bounds::require_precision(field, lambda)?;
    let wrong = |reason: String| {
        Err(Error::undefined(format!("these are not the exponents of this field for λ = {lambda}: {reason}"))
            .with_help("add the lists of euler_counts for all parts, each once, with the same field and λ"))
    };
    let length = field.degree() * lambda;
    if exponents.len() as u64 != length {
        return wrong(format!("the list has {} entries, and n*λ is {length}", exponents.len()));
    }
    let (weight, expected): (BigInt, _) =
        ((1u64..).zip(&exponents).map(|(i, a)| a * i).sum(), exponents::total_weight(field, lambda));
    if weight != expected {
        return wrong(format!("the sum of i*a_i is {weight}, and the places of degree up to λ make it {expected}"));
    }
    match bounds::first_impossible_degree(field, lambda, &exponents) {
        Some(degree) => wrong(format!("in degree {degree} they go beyond the Hasse-Weil bound")),
        None => Ok(bounds::evaluate(field, lambda, exponents)),
    }
}

fn describe(lambda: u64) -> String {
    format!("the Euler product for λ = {lambda}")
}

fn require_room(field: &FunctionField, lambda: u64) -> Result<()> {
    let entry_bytes = 80.0 + lambda as f64 * log2(field.constants().size()) / 8.0;
    require_memory(field.degree() as f64 * lambda as f64 * entry_bytes, || describe(lambda))
}

fn way_out(field: &FunctionField, lambda: u64) -> String {
    const MINUTE: f64 = 60.0;
    match (1..lambda.min(64)).take_while(|&smaller| seconds(field, smaller) < MINUTE).last() {
        Some(smaller) => format!("λ = {smaller} takes under a minute; euler_counts splits the work among machines"),
        None => "the class number lies between (sqrt(q) - 1)^(2*g) and (sqrt(q) + 1)^(2*g)".into(),
    }
}
