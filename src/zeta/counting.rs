//! Point counts and L-polynomials by enumeration, for a field over its exact constant field.

use num_bigint::{BigInt, BigUint};

use super::residues::{self, Character, class_count};
use crate::algebra::integer::{IntegerPolynomial, log2};
use crate::function_field::FunctionField;
use crate::runtime::{Result, require_memory, require_time};

/// The number of points over GF(q^m).
pub fn count_points(field: &FunctionField, m: u64) -> Result<BigInt> {
    let (k, what) = (field.constants(), || format!("counting the points over the extension of degree {m}"));
    require_time(point_seconds(field, m), what)?;
    match class_count(field, m) {
        // Taking n-th powers permutes the field, so there is one point above each point of the line.
        1 => {
            require_memory(m as f64 * log2(k.size()), what)?;
            Ok(BigInt::from(k.size().pow(m as u32)) + 1)
        }
        d => Ok(Character::new(k, d)?.sums(field, m)?.point_count().into()),
    }
}

pub fn point_seconds(field: &FunctionField, m: u64) -> f64 {
    match class_count(field, m) {
        1 => 1e-8 * (m as f64 * log2(field.constants().size()) / 64.0).powf(1.5),
        d => residues::seconds(field, d, m),
    }
}

/// From the points of degree up to g.
pub fn l_polynomial(field: &FunctionField) -> Result<IntegerPolynomial> {
    require_time(seconds(field), || "counting the points up to the genus".into())?;
    let counts = (1..=field.genus()).map(|m| count_points(field, m)).collect::<Result<Vec<_>>>()?;
    Ok(from_point_counts(field.constants().size(), &counts).expect("point counts come from an L-polynomial"))
}

pub fn seconds(field: &FunctionField) -> f64 {
    let genus = field.genus() as f64;
    let mut total = 2e-8 * genus * genus * (1.0 + genus * log2(field.constants().size()) / 640.0);
    for m in 1..=field.genus() {
        if total > 1e9 {
            return f64::INFINITY;
        }
        total += point_seconds(field, m);
    }
    total
}

/// The L-polynomial of genus g with the point counts N₁…N_g, completed by the functional equation.
pub fn from_point_counts(q: &BigUint, counts: &[BigInt]) -> Option<IntegerPolynomial> {
    let (q, genus) = (BigInt::from(q.clone()), counts.len());
    let sums: Vec<BigInt> = (1..).zip(counts).map(|(m, count)| q.pow(m) + 1 - count).collect();
    let low = IntegerPolynomial::from_power_sums(&sums)?;
    let high = (1..=genus).map(|i| low.coefficient(genus - i) * q.pow(i as u32));
    Some(IntegerPolynomial::new((0..=genus).map(|i| low.coefficient(i)).chain(high).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::function_field::samples::{field, small_fields};

    #[test]
    fn the_klein_quartic_has_its_known_polynomial() {
        assert_eq!(l_polynomial(&field(2, 7, &[0, 0, 1, 1])).unwrap().display("t"), "8*t^6 + 5*t^3 + 1");
    }

    #[test]
    fn counts_beyond_the_genus_follow_from_the_functional_equation() {
        for (field, _) in small_fields(120, 3) {
            let field = field.over_exact_constants().unwrap();
            let (q, m) = (BigInt::from(field.constants().size().clone()), field.genus() + 1);
            if point_seconds(&field, m) < 0.01 {
                let sums = l_polynomial(&field).unwrap().power_sums(m as usize);
                assert_eq!(count_points(&field, m).unwrap(), q.pow(m as u32) + 1 - sums.last().unwrap(), "{field}");
            }
        }
    }
}
