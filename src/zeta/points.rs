//! Points and places over the given constant field, by enumeration or from an L-polynomial.

use num_bigint::BigInt;
use num_traits::Zero;

use super::counting;
use super::residues::class_count;
use crate::algebra::integer::{IntegerPolynomial, divisors, log2, moebius};
use crate::function_field::FunctionField;
use crate::runtime::{Result, checkpoint, require_memory, require_time};

/// Enumeration that is quicker than this is not worth weighing against other methods.
pub const NEGLIGIBLE_SECONDS: f64 = 0.005;

/// Σ d·(places of degree d) over the divisors d of m.
pub fn count_points(field: &FunctionField, m: u64) -> Result<BigInt> {
    let c = field.constant_degree();
    if !m.is_multiple_of(c) {
        return Ok(BigInt::zero());
    }
    let (field, m) = (field.over_exact_constants()?, m / c);
    let enumeration = counting::point_seconds(&field, m);
    let d = class_count(&field, m);
    if d == 1 || enumeration < NEGLIGIBLE_SECONDS {
        return Ok(counting::count_points(&field, m)? * c);
    }
    // Over GF(q^m) the n-th powers are the d-th powers, so yᵈ = D has as many points, and a smaller genus.
    let quotient = if super::l_polynomial_seconds(&field) == 0.0 { field.clone() } else { quotient(&field, d)? };
    let (terms, bits) = (2.0 * quotient.genus() as f64 + 1.0, m as f64 * log2(field.constants().size()));
    let by_zeta = super::l_polynomial_seconds(&quotient) + 1e-8 * terms * terms * (bits / 64.0).powf(1.5);
    let what = || format!("counting the points over the extension of degree {}", m * c);
    require_time(enumeration.min(by_zeta), what)
        .map_err(|error| error.with_help("the count is within 2*g*q^(m/2) of q^m + 1; smaller degrees m cost less"))?;
    if enumeration <= by_zeta {
        return Ok(counting::count_points(&field, m)? * c);
    }
    require_memory(terms * bits, what)?;
    let line = BigInt::from(num_traits::Pow::pow(field.constants().size(), m)) + 1;
    Ok((line - power_sum(&super::l_polynomial(&quotient)?.polynomial, m)) * c)
}

/// The number of places of exactly this degree.
pub fn count_places(field: &FunctionField, degree: u64) -> Result<BigInt> {
    let mut points = BigInt::zero();
    for cofactor in divisors(degree).into_iter().filter(|&cofactor| moebius(cofactor) != 0) {
        points += count_points(field, degree / cofactor)? * moebius(cofactor);
    }
    Ok(points / degree)
}

/// The subfield yᵈ = D, for a divisor d of n.
pub fn quotient(field: &FunctionField, d: u64) -> Result<FunctionField> {
    if d == field.degree() { Ok(field.clone()) } else { FunctionField::new(d, field.radicand().clone()) }
}

/// Σ αᵐ for L = ∏ (1 − αt), by squaring powers of α modulo its polynomial.
fn power_sum(l: &IntegerPolynomial, m: u64) -> BigInt {
    let degree = l.degree() as usize;
    let mut power = IntegerPolynomial::one();
    for bit in (0..=m.ilog2()).rev() {
        let shift = IntegerPolynomial::monomial(1.into(), (m >> bit & 1) as usize);
        let mut product = (&power * &power * shift).coefficients().to_vec();
        while let Some(top) = (product.len() > degree).then(|| product.pop()).flatten() {
            checkpoint();
            product.iter_mut().rev().zip(&l.coefficients()[1..]).for_each(|(entry, c)| *entry -= &top * c);
        }
        power = IntegerPolynomial::new(product);
    }
    let sums = std::iter::once(degree.into()).chain(l.power_sums(degree));
    power.coefficients().iter().zip(sums).map(|(c, sum)| c * sum).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::function_field::samples::{field, small_fields};

    #[test]
    fn counting_places_agrees_with_listing_them() {
        for (field, _) in small_fields(100, 12) {
            for degree in 1..=u64::from(300u64.ilog(field.constants().word_size().unwrap())) {
                assert_eq!(
                    count_places(&field, degree).unwrap(),
                    field.places(degree).unwrap().len().into(),
                    "{field}"
                );
            }
        }
    }

    #[test]
    fn high_degrees_come_from_the_l_polynomial() {
        let field = field(7, 6, &[1, 3, 0, 1]);
        let sums = counting::l_polynomial(&field).unwrap().power_sums(101);
        for m in [20, 64, 101] {
            assert_eq!(count_points(&field, m.into()).unwrap(), BigInt::from(7).pow(m) + 1 - &sums[m as usize - 1]);
        }
    }
}
