//! Listing the places of a degree, and the ramified places.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{BasePlace, Fiber, FunctionField, Place};
use crate::algebra::integer::{divisors, log2};
use crate::algebra::{Polynomial, Scalar, irreducibles};
use crate::runtime::{Error, Result, checkpoint, require_memory};

/// The memory of a listed place with its fiber, for estimates.
const PLACE_BYTES: f64 = 700.0;

impl FunctionField {
    /// The places of exactly this degree over k, in their order.
    pub fn places(&self, degree: u64) -> Result<Vec<Place>> {
        if degree == 0 {
            return Err(Error::undefined("the degree of a place is at least 1"));
        }
        if !degree.is_multiple_of(self.constant_degree()) {
            return Ok(Vec::new());
        }
        let expected = (log2(self.constants().size()) * degree as f64).exp2() / degree as f64;
        require_places(expected * self.constant_degree() as f64, degree)?;
        let mut places = Vec::new();
        self.push_places(&self.infinite_fiber(), degree, &mut places)?;
        if degree == 1 {
            self.push_rational_places(&mut places)?;
            return Ok(places);
        }
        for base_degree in divisors(degree).into_iter().filter(|base_degree| degree / base_degree <= self.degree()) {
            let mut bases: Vec<_> =
                irreducibles(self.constants(), base_degree as usize).map(BasePlace::Finite).collect();
            bases.sort();
            for base in &bases {
                checkpoint();
                self.push_places(&self.fiber(base), degree / base_degree, &mut places)?;
            }
        }
        Ok(places)
    }

    pub fn ramified_places(&self) -> Result<Vec<Place>> {
        let ramifies = |order: i64| !order.unsigned_abs().is_multiple_of(self.degree());
        let factors = self.prime_factors().iter().filter(|(_, j)| ramifies(*j));
        let mut bases: Vec<_> = factors.map(|(p, _)| BasePlace::Finite(p.clone())).collect();
        bases.extend(ramifies(self.radicand().degree()).then_some(BasePlace::Infinite));
        bases.sort();
        Ok(bases.iter().map(|base| self.places_above(base)).collect::<Result<Vec<_>>>()?.concat())
    }

    fn push_places(&self, fiber: &Arc<Fiber>, residue_degree: u64, places: &mut Vec<Place>) -> Result<()> {
        let kappa = &fiber.residue_field;
        if residue_degree == 1 {
            let roots = kappa.nth_roots(&fiber.unit, fiber.unramified_degree);
            places.extend(roots.iter().map(|root| Place::new(self, fiber, Polynomial::linear(kappa, root))));
        } else if fiber.decomposition().residue_degrees.iter().any(|(degree, _)| *degree == residue_degree) {
            let factors = fiber.factors()?.iter().filter(|factor| factor.degree() as u64 == residue_degree);
            places.extend(factors.map(|factor| Place::new(self, fiber, factor.clone())));
        }
        require_places(places.len() as f64, residue_degree * fiber.base.degree())
    }

    /// Matches the values of D on all of k against a table of n-th powers, so no root is extracted.
    fn push_rational_places(&self, places: &mut Vec<Place>) -> Result<()> {
        let k = self.constants();
        let size = k.word_size().expect("a field whose points fit in memory has word size");
        let elements: Vec<Scalar> = (0..size).map(|index| k.element(index)).collect();
        let mut roots: FxHashMap<Scalar, SmallVec<[&Scalar; 2]>> = FxHashMap::default();
        for y in &elements[1..] {
            checkpoint();
            roots.entry(k.pow(y, self.degree())).or_default().push(y);
        }
        let numerators = self.radicand().numerator().evaluate_many(&elements);
        let denominators = self.radicand().denominator().evaluate_many(&elements);
        for ((x, numerator), denominator) in elements.iter().zip(numerators).zip(denominators) {
            checkpoint();
            let base = || BasePlace::Finite(Polynomial::linear(k, x));
            if k.is_zero(&numerator) || k.is_zero(&denominator) {
                self.push_places(&self.fiber(&base()), 1, places)?;
                continue;
            }
            let value = if k.is_one(&denominator) { numerator } else { k.div(&numerator, &denominator) };
            if let Some(roots) = roots.get(&value) {
                let fiber = Arc::new(Fiber::new(self, base(), 0, k.clone(), value));
                places.extend(roots.iter().map(|y| Place::new(self, &fiber, Polynomial::linear(k, y))));
                require_places(places.len() as f64, 1)?;
            }
        }
        Ok(())
    }
}

fn require_places(count: f64, degree: u64) -> Result<()> {
    require_memory(count * PLACE_BYTES, || format!("the list of the places of degree {degree}")).map_err(|error| {
        error.with_help(format!("count_places(K, {degree}) counts them, and places_above(K, p) lists a few"))
    })
}
