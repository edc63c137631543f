//! The splitting of the L-polynomial by the characters of μₙ.
//!
//! The characters χ of exact order d | n see the m + 2 branch points of y^d = D. With r the order of q
//! modulo d and Q = qʳ, each has an L-function ∏ (1 − αT) of degree m over GF(Q), with coefficients in
//! Z[ζ_d] and |α| = √Q. It is the same for χ and χ^q, and the part of L that belongs to d is the product
//! of L(χ, tʳ) over one χ from each such orbit. For y³ = x⁴ + 1 and q = 7 that is two conjugate cubics.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive};

use crate::algebra::integer::{divisors, log2, multiplicative_order, multiply_mod, power_mod, totient};
use crate::algebra::{Field, Polynomial};
use crate::function_field::FunctionField;
use crate::runtime::Result;

pub struct Part {
    field: FunctionField,
    /// d.
    pub order: u64,
    /// m.
    pub degree: usize,
    /// r.
    pub period: usize,
    /// φ(d).
    pub characters: usize,
    /// Whether the inverse of χ is in its orbit, so that L(χ) is real.
    pub is_self_dual: bool,
    size_modulo_order: u64,
}

/// The sums Σ αⁱ for i = 1, 2, … of one character, each as Σⱼ cⱼ·ζʲ/denominator.
pub struct PowerSums {
    pub numerators: Vec<Vec<BigInt>>,
    pub denominator: u64,
}

impl Part {
    /// The parts of positive degree, by ascending d, of a field over its exact constants.
    pub fn all(field: &FunctionField) -> Vec<Part> {
        let part = |order: u64| {
            let degree = branch_points(field, order).checked_sub(2).filter(|degree| *degree > 0)?;
            let size_modulo_order = (field.constants().size() % order).to_u64()?;
            let period = multiplicative_order(size_modulo_order, order);
            let is_self_dual = power_mod(size_modulo_order, period / 2, order) == order - 1;
            let (period, characters) = (period as usize, totient(order) as usize);
            Some(Part { field: field.clone(), order, degree, period, characters, is_self_dual, size_modulo_order })
        };
        divisors(field.degree()).into_iter().filter_map(part).collect()
    }

    pub fn field(&self) -> &FunctionField {
        &self.field
    }

    pub fn constants(&self) -> &Field {
        self.field.constants()
    }

    /// The factors of D that are branched, with their exponents modulo d.
    pub fn branch_factors(&self) -> Vec<(Polynomial, u64)> {
        let reduced = |(f, j): &(Polynomial, i64)| (f.clone(), j.rem_euclid(self.order as i64) as u64);
        self.field.squarefree_parts().iter().map(reduced).filter(|(_, exponent)| *exponent > 0).collect()
    }

    /// The field of y^d = D, whose L-polynomial is the product of the parts for the divisors of d.
    pub fn quotient(&self) -> Result<FunctionField> {
        if self.order == self.field.degree() {
            return Ok(self.field.clone());
        }
        let radicand = self.field.product_of_parts(|j| j % self.order as i64).scale(self.field.sign());
        FunctionField::new(self.order, radicand)
    }

    pub fn orbit_count(&self) -> usize {
        self.characters / self.period
    }

    /// The least member of each orbit of multiplication by q on the units modulo d, and for each
    /// residue the number of its orbit.
    pub fn orbits(&self) -> (Vec<u64>, Vec<Option<usize>>) {
        let (mut leaders, mut orbit_of) = (vec![], vec![None; self.order as usize]);
        for leader in 1..self.order {
            if orbit_of[leader as usize].is_none() && leader.gcd(&self.order) == 1 {
                let mut member = leader;
                while orbit_of[member as usize].is_none() {
                    orbit_of[member as usize] = Some(leaders.len());
                    member = multiply_mod(member, self.size_modulo_order, self.order);
                }
                leaders.push(leader);
            }
        }
        (leaders, orbit_of)
    }

    /// How many power sums determine L(χ) by its functional equation, unless a coefficient vanishes.
    pub fn sums_needed(&self) -> usize {
        if self.is_self_dual { self.degree / 2 } else { self.degree.div_ceil(2) }
    }

    /// log₂ Q.
    pub fn size_bits(&self) -> f64 {
        self.period as f64 * log2(self.constants().size())
    }

    /// Q^(i/2), for r·i even.
    pub fn half_power(&self, i: usize) -> BigUint {
        Pow::pow(self.constants().size(), self.period * i / 2)
    }

    /// The bound ⌊m·Q^(i/2)⌋ on the i-th power sum.
    pub fn weil_bound(&self, i: usize) -> BigUint {
        (self.half_power(2 * i) * self.degree * self.degree).sqrt()
    }
}

fn branch_points(field: &FunctionField, order: u64) -> usize {
    let is_branched = |exponent: i64| !exponent.unsigned_abs().is_multiple_of(order);
    let finite = field.squarefree_parts().iter().filter(|(_, j)| is_branched(*j)).map(|(f, _)| f.len() - 1);
    finite.sum::<usize>() + usize::from(is_branched(field.radicand().degree()))
}
