//! The lattice of the functions with ν_P ≥ −D(P) at every finite place P.
//!
//! What all places of a fiber ask for is a power of p on each wᵢ. What one asks beyond that is a few
//! linear congruences modulo a power of p, read from its completion. The places of the fiber that D
//! does not name are treated as one, so no binomial is factored.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;

use super::interpolation::{Congruence, interpolate};
use super::small_multiplicity;
use crate::algebra::lattice::{Weights, weak_popov};
use crate::algebra::{Polynomial, RationalFunction};
use crate::function_field::completion::Completion;
use crate::function_field::{Divisor, Fiber, FunctionField, Place};
use crate::runtime::{Result, require_memory, require_time};

/// `scale` times the k[x]-span of n `rows`, which are coordinates over the integral basis.
#[derive(Clone)]
pub struct Lattice {
    pub scale: RationalFunction,
    pub rows: Vec<Vec<Polynomial>>,
}

/// What the divisor asks above one prime p.
struct Demands<'a> {
    fiber: &'a Fiber,
    prime: &'a Polynomial,
    /// The least valuation that any place above p asks for.
    least: i64,
    /// The completions at the places that ask for more, with that valuation.
    stricter: Vec<(Arc<Completion>, i64)>,
}

impl<'a> Demands<'a> {
    fn new(field: &FunctionField, terms: &'a [(Place, BigInt)]) -> Result<Self> {
        let fiber = &**terms[0].0.fiber();
        let named = terms.iter().map(|(place, m)| Ok((place.factor(), -small_multiplicity(m)?)));
        let mut branches = named.collect::<Result<Vec<_>>>()?;
        let others;
        let mut least = branches.iter().map(|(_, valuation)| *valuation).min().unwrap_or(0);
        if terms.iter().map(|(place, _)| place.residue_degree()).sum::<u64>() < fiber.unramified_degree {
            if least < 0 {
                others = branches.iter().fold(fiber.binomial()?, |rest, (factor, _)| &rest / *factor);
                branches.push((&others, 0));
            }
            least = least.min(0);
        }
        let prime = fiber.base.polynomial().expect("the places are finite");
        let mut demands = Self { fiber, prime, least, stricter: Vec::new() };
        for (factor, valuation) in branches.into_iter().filter(|(_, valuation)| *valuation > least) {
            demands.stricter.push((fiber.completion(field, factor, demands.precision(valuation, 0)), valuation));
        }
        Ok(demands)
    }

    /// The power of p that is taken out of the whole lattice.
    fn common_order(&self) -> i64 {
        self.least.div_euclid(self.fiber.ramification_index as i64)
    }

    /// The further power of p that gives this valuation to a zᵢ of valuation `class`.
    fn precision(&self, valuation: i64, class: u64) -> usize {
        let order = Integer::div_ceil(&(valuation - class as i64), &(self.fiber.ramification_index as i64));
        (order - self.common_order()) as usize
    }

    fn congruences(&self, field: &FunctionField, mut impose: impl FnMut(Congruence<'_>)) {
        let e = self.fiber.ramification_index as usize;
        for (completion, valuation) in &self.stricter {
            let images = completion.basis_images(field, self.fiber);
            for first in 0..e {
                let class = self.fiber.basis_valuation(field, first as u64);
                let precision = self.precision(*valuation, class);
                if precision > self.precision(self.least, class) {
                    for coefficient in 0..images[0].len() {
                        impose(Congruence { prime: self.prime, precision, images, coefficient, first, step: e });
                    }
                }
            }
        }
    }
}

impl Lattice {
    /// The lattice of the finite part of a divisor, in weak Popov form for the infinite weights.
    pub fn of_divisor(divisor: &Divisor) -> Result<Self> {
        let field = divisor.field();
        let (k, n) = (field.constants(), field.matrix_size()?);
        let finite = divisor.split_at_infinity().1;
        require_lattice(field, finite)?;
        let fibers = finite.chunk_by(|(p, _), (q, _)| p.below() == q.below());
        let demands = fibers.map(|terms| Demands::new(field, terms)).collect::<Result<Vec<_>>>()?;

        let side = |sign: i64| {
            let powers = demands.iter().filter(|at| sign * at.common_order() > 0);
            Polynomial::product(k, powers.map(|at| at.prime.pow(at.common_order().unsigned_abs())))
        };
        let scale = RationalFunction::from_coprime(side(1), side(-1));
        let entry = |i: u64| {
            let ramified = demands.iter().filter(|at| at.fiber.ramification_index > 1);
            let divisible = ramified.filter(|at| at.precision(at.least, at.fiber.basis_valuation(field, i)) > 0);
            Polynomial::product(k, divisible.map(|at| at.prime.clone()))
        };
        let diagonal: Vec<_> = (0..n as u64).map(entry).collect();

        let weights = field.infinite_weights()?;
        let (linear, higher): (Vec<_>, Vec<_>) = demands.iter().partition(|at| at.prime.degree() == 1);
        let mut rows = interpolate(&diagonal, &weights, &mut |impose| {
            linear.iter().for_each(|at| at.congruences(field, &mut *impose));
        });
        for at in higher {
            at.congruences(field, |congruence| impose_by_reduction(&mut rows, &weights, &congruence));
        }
        Ok(Self { scale, rows })
    }
}

fn require_lattice(field: &FunctionField, finite: &[(Place, BigInt)]) -> Result<()> {
    let (n, height) = (field.degree() as f64, Divisor::height_of(finite));
    let what = || "the lattice of this divisor".to_owned();
    require_memory(n * n * height * field.coefficient_bytes() / 4.0, what)?;
    let split = finite.iter().filter(|(place, _)| !place.is_alone());
    require_time(1e-10 * n * n * Divisor::height_of(split).powi(2), what)
}

/// Puts the residues in a further column, and raises its weight until all rows but one are zero there:
/// those are a reduced basis of the solutions. Raising it by one degree at a time keeps the rows
/// balanced, so that no long quotient occurs.
fn impose_by_reduction(rows: &mut Vec<Vec<Polynomial>>, weights: &Weights, congruence: &Congruence) {
    let (k, n) = (congruence.prime.field(), rows.len());
    let modulus = congruence.prime.pow(congruence.precision as u64);
    let heaviest = rows.iter().filter_map(|row| weights.pivot(row)).map(|(_, weight)| weight).max().unwrap_or(0);
    for row in rows.iter_mut() {
        let mut residue = Polynomial::zero(k);
        congruence.terms().for_each(|(i, c)| residue.add_product(&(&row[i] % &modulus), c));
        row.push(residue % &modulus);
    }
    let shift = heaviest - weights.scale * modulus.degree();
    let mut weights = Weights { scale: weights.scale, shifts: [&weights.shifts[..], &[shift]].concat() };
    rows.push(std::iter::repeat_n(Polynomial::zero(k), n).chain([modulus]).collect());
    while rows.iter().filter(|row| !row[n].is_zero()).count() > 1 {
        weights.shifts[n] += weights.scale;
        weak_popov(rows, &weights);
    }
    rows.retain_mut(|row| row.pop().is_some_and(|residue| residue.is_zero()));
    debug_assert_eq!(rows.len(), n);
}
