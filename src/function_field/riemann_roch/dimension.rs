//! The dimension of L(D), by the cheapest way that applies: the Riemann-Roch theorem, a sum over
//! the integral basis, the lattice, or doubling.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::RiemannRochSpace;
use crate::function_field::{Divisor, IdealDivisor, Place};
use crate::runtime::{Result, checkpoint};

impl RiemannRochSpace {
    pub(super) fn compute_dimension(&self) -> Result<BigInt> {
        let (field, divisor) = (self.field(), self.divisor());
        let degree = divisor.degree();
        if degree.is_negative() {
            return Ok(BigInt::zero());
        }
        if degree > field.canonical_degree() {
            return Ok(divisor.expected_dimension());
        }
        let stripped = divisor.without_whole_fibers()?;
        if let Some(dimension) = stripped.invariant_dimension()? {
            return Ok(dimension);
        }
        if stripped.has_large_multiplicities() {
            return Ok(IdealDivisor::equivalent_to(&stripped)?.reduce()?.dimension());
        }
        let space = if stripped == *divisor { self.clone() } else { Self::new(stripped) };
        Ok(space.reduced_basis()?.dimension())
    }
}

type Terms = [(Place, BigInt)];

fn fibers(terms: &Terms) -> impl Iterator<Item = &Terms> {
    terms.chunk_by(|(p, _), (q, _)| p.below() == q.below())
}

/// Whether the terms of one fiber name all its places.
fn is_whole(terms: &Terms) -> bool {
    terms.iter().map(|(place, _)| place.residue_degree()).sum::<u64>() == terms[0].0.fiber().unramified_degree
}

fn is_uniform(terms: &Terms) -> bool {
    is_whole(terms) && terms.iter().all(|(_, multiplicity)| *multiplicity == terms[0].1)
}

/// The least and the greatest multiplicity in one fiber.
fn extremes(terms: &Terms) -> (BigInt, BigInt) {
    let zero = BigInt::ZERO;
    let all = || terms.iter().map(|(_, multiplicity)| multiplicity).chain((!is_whole(terms)).then_some(&zero));
    (all().min().unwrap_or(&zero).clone(), all().max().unwrap_or(&zero).clone())
}

impl Divisor {
    /// deg D + [k' : k](1 − g), the dimension of L(D) unless D is special.
    pub fn expected_dimension(&self) -> BigInt {
        self.degree() + (1 - BigInt::from(self.field().genus())) * self.field().constant_degree()
    }

    /// m, if the divisor is m times the sum of the infinite places.
    pub(super) fn uniform_at_infinity(&self) -> Option<BigInt> {
        match self.split_at_infinity() {
            ([], []) => Some(BigInt::zero()),
            (infinite, []) if is_uniform(infinite) => Some(infinite[0].1.clone()),
            _ => None,
        }
    }

    /// About the degree of the coordinates of the functions in L(D).
    pub fn height(&self) -> f64 {
        Self::height_of(self.terms())
    }

    pub(super) fn height_of<'a>(terms: impl IntoIterator<Item = &'a (Place, BigInt)>) -> f64 {
        let term = |(place, multiplicity): &(Place, BigInt)| {
            multiplicity.magnitude().to_f64().unwrap_or(f64::MAX) * place.below().degree() as f64
                / place.ramification_index() as f64
        };
        terms.into_iter().map(term).sum()
    }

    /// Whether doubling beats imposing the conditions of D one by one, which is quadratic in them.
    pub fn has_large_multiplicities(&self) -> bool {
        let bound = 256 + 4 * self.field().genus();
        let large = |terms: &Terms| {
            let (least, greatest) = extremes(terms);
            let spread = greatest - least;
            spread > 3.into() && spread * terms[0].0.below().degree() > bound.into()
        };
        let small = |(place, multiplicity): &(Place, BigInt)| multiplicity.bits() < 5 && place.below().degree() <= 8;
        !self.terms().iter().all(small) && fibers(self.terms()).any(large)
    }

    /// An equivalent divisor, with multiples of each divisor(p) taken out.
    fn without_whole_fibers(&self) -> Result<Divisor> {
        let mut terms = Vec::new();
        let mut moved = BigInt::zero();
        for fiber in fibers(self.split_at_infinity().1).filter(|fiber| is_whole(fiber)) {
            let e = fiber[0].0.ramification_index();
            let times = extremes(fiber).0.div_floor(&e.into());
            terms.extend(fiber.iter().map(|(place, _)| (place.clone(), &times * e)));
            moved += times * fiber[0].0.below().degree();
        }
        if terms.is_empty() {
            return Ok(self.clone());
        }
        Ok(&(self - &Divisor::from_terms(self.field(), terms)) + &self.field().poles_of_x()?.scale(&moved))
    }

    /// If the places of each fiber have one multiplicity, L(D) is the sum of its parts in the k(x)·wᵢ.
    /// The finite multiplicities are below e here.
    fn invariant_dimension(&self) -> Result<Option<BigInt>> {
        if !fibers(self.terms()).all(is_uniform) {
            return Ok(None);
        }
        let field = self.field();
        let weights = field.infinite_weights()?;
        let (infinite, finite) = self.split_at_infinity();
        let allowed = infinite.first().map_or(Ok(0), |(_, multiplicity)| super::small_multiplicity(multiplicity))?;
        let finite: Vec<_> =
            fibers(finite).map(|terms| (terms[0].0.fiber(), terms[0].1.to_u64().unwrap_or(0))).collect();
        let part = |(i, shift): (u64, &i64)| {
            checkpoint();
            let poles =
                finite.iter().filter(|(fiber, m)| fiber.basis_valuation(field, i) + m >= fiber.ramification_index);
            let denominator: u64 = poles.map(|(fiber, _)| fiber.base.degree()).sum();
            i128::from((allowed - shift).div_euclid(weights.scale) + denominator as i64 + 1).max(0)
        };
        Ok(Some((0..).zip(&weights.shifts).map(part).sum::<i128>().into()))
    }
}
