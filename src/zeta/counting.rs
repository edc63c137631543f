//! Point counts and L-polynomials by enumeration, for a field over its exact constant field.

use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use super::residues::{self, Character, class_count};
use crate::algebra::integer::{IntegerPolynomial, log2};
use crate::function_field::{BasePlace, FunctionField};
use crate::runtime::{Result, Task, require_memory, require_time};

/// A table of more power residue classes would take over 200 MB.
const MOST_CLASSES: u64 = 1 << 20;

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
        d if d > MOST_CLASSES => count_powers(field, m, d),
        d => Ok(Character::new(k, d)?.sums(field, m)?.point_count().into()),
    }
}

pub fn point_seconds(field: &FunctionField, m: u64) -> f64 {
    match class_count(field, m) {
        1 => 1e-8 * (m as f64 * log2(field.constants().size()) / 64.0).powf(1.5),
        d if d > MOST_CLASSES => residues::seconds_one_by_one(field, m),
        d => residues::seconds(field, d, m),
    }
}

/// Tests each value for being a d-th power, which needs no table of the classes.
fn count_powers(field: &FunctionField, m: u64, d: u64) -> Result<BigInt> {
    const PIECE: u64 = 1 << 12;
    let embedding = field.constants().extension(m as usize)?;
    let (large, radicand) = (embedding.target(), field.radicand());
    let size = large.word_size().expect("a larger field was refused");
    let [numerator, denominator] =
        [radicand.numerator(), radicand.denominator()].map(|f| embedding.apply_polynomial(f));
    let is_power = |index: &u64| {
        let x = large.element(*index);
        let (above, below) = (numerator.evaluate(&x), denominator.evaluate(&x));
        !large.is_zero(&above) && !large.is_zero(&below) && large.is_power(&large.div(&above, &below), d)
    };
    let task = Task::start(format!("counting points of degree {m}"), size.div_ceil(PIECE));
    let in_piece = |piece: u64| {
        task.advance(1);
        (piece * PIECE..size.min((piece + 1) * PIECE)).filter(is_power).count() as u64
    };
    let powers: u64 = (0..size.div_ceil(PIECE)).into_par_iter().panic_fuse().map(in_piece).sum();
    let special = special_points(field, m).into_iter().filter(|&(degree, _)| m.is_multiple_of(degree));
    Ok(BigInt::from(powers) * d + special.map(|(_, count)| count).sum::<BigInt>())
}

/// Infinity, and the zeros and poles of D of at most this degree.
pub fn special_places(field: &FunctionField, degree: u64) -> impl Iterator<Item = BasePlace> {
    let finite = field.prime_factors().iter().filter(move |(p, _)| p.degree() as u64 <= degree);
    finite.map(|(p, _)| BasePlace::Finite(p.clone())).chain([BasePlace::Infinite])
}

/// The points above [`special_places`], as pairs of a degree and a number of points.
pub fn special_points(field: &FunctionField, degree: u64) -> Vec<(u64, BigInt)> {
    let above = |base: BasePlace| {
        let places = field.decomposition_type(&base).residue_degrees.into_iter();
        places.map(move |(f, count)| (f.saturating_mul(base.degree()), BigInt::from(count) * f * base.degree()))
    };
    special_places(field, degree).flat_map(above).collect()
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
    fn testing_for_powers_agrees_with_the_table_of_classes() {
        for (field, _) in small_fields(60, 20).filter(|(field, _)| field.constant_degree() == 1) {
            for m in 1..=2 {
                assert_eq!(count_powers(&field, m, class_count(&field, m)), count_points(&field, m), "{field}");
            }
        }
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
