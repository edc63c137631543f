//! Power residue classes without enumeration: D(x) is an e-th power when yᵉ = D has e points above x.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;

use super::exponents::ByOrder;
use crate::algebra::integer::{divisors, moebius};
use crate::function_field::FunctionField;
use crate::runtime::Result;
use crate::zeta::counting::special_points;
use crate::zeta::points::quotient;
use crate::zeta::residues::class_count;

/// For each e, the number of points of yᵉ = D in the degrees 1 to λ, away from infinity and the zeros and poles of D.
pub struct Quotients(BTreeMap<u64, Vec<BigInt>>);

/// The e that matter up to degree λ.
fn exponents(field: &FunctionField, lambda: u64) -> BTreeSet<u64> {
    let class_counts: BTreeSet<u64> = (1..=lambda).map(|degree| class_count(field, degree)).collect();
    class_counts.into_iter().flat_map(divisors).collect()
}

pub fn seconds(field: &FunctionField, lambda: u64) -> Result<f64> {
    exponents(field, lambda).into_iter().map(|e| Ok(crate::zeta::l_polynomial_seconds(&quotient(field, e)?))).sum()
}

impl Quotients {
    pub fn new(field: &FunctionField, lambda: u64) -> Result<Self> {
        let counts = |e: u64| Ok((e, ordinary_points(&quotient(field, e)?, lambda)?));
        exponents(field, lambda).into_iter().map(counts).collect::<Result<_>>().map(Self)
    }

    /// The x in GF(q^degree), which has d classes.
    pub fn points(&self, degree: u64, d: u64) -> ByOrder {
        // The order of a class divides o exactly when its members are (d/o)-th powers.
        let dividing = |o: u64| &self.0[&(d / o)][degree as usize - 1] / (d / o);
        let exactly = |order: u64| divisors(order).into_iter().map(|o| dividing(o) * moebius(order / o)).sum();
        divisors(d).into_iter().map(|order| (order, exactly(order))).collect()
    }
}

fn ordinary_points(field: &FunctionField, lambda: u64) -> Result<Vec<BigInt>> {
    let q = BigInt::from(field.constants().size().clone());
    let sums = crate::zeta::l_polynomial(field)?.polynomial.power_sums(lambda as usize);
    let mut points: Vec<BigInt> = (1..).zip(sums).map(|(m, sum)| q.pow(m) + 1 - sum).collect();
    for (degree, count) in special_points(field, lambda) {
        points.iter_mut().skip(degree as usize - 1).step_by(degree as usize).for_each(|points| *points -= &count);
    }
    Ok(points)
}
