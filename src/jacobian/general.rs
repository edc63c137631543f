//! The group law of every field, after Hess: multiply ideals, then reduce a lattice.
//!
//! A class c is held as one divisor X in c + B, which has degree g and so a nonzero L(X). Nearly
//! always X is the only effective divisor there. Otherwise it is the one that holds the direction A
//! most often, and if A is no place and leaves a choice, the least of those that remain.

use super::base;
use super::cycle::Cycle;
use crate::algebra::{Polynomial, RationalFunction};
use crate::function_field::{Divisor, Element, FunctionField, Place, ReducedBasis};
use crate::runtime::{Result, checkpoint};

pub struct GeneralLaw {
    pub field: FunctionField,
    pub infinite_places: Vec<Place>,
    pub direction: Divisor,
    pub base: Cycle,
    minus_direction: Cycle,
    minus_base: Cycle,
}

impl GeneralLaw {
    pub fn new(field: &FunctionField) -> Result<Self> {
        let direction = base::direction(field)?;
        let (base, minus_direction) = (Cycle::of_divisor(&base::base(&direction)?)?, Cycle::of_divisor(&-&direction)?);
        let (infinite_places, minus_base) = (field.infinite_places()?, -&base);
        Ok(Self { field: field.clone(), infinite_places, direction, base, minus_direction, minus_base })
    }

    /// The direction, if it is a place.
    pub fn rational_place(&self) -> Option<&Place> {
        self.direction.support().next().filter(|_| self.direction.terms().len() == 1)
    }

    pub fn add(&self, left: &Cycle, right: &Cycle) -> Cycle {
        self.reduce(&(&(left + right) + &self.minus_base))
    }

    pub fn neg(&self, cycle: &Cycle) -> Cycle {
        self.reduce(&(&(&-cycle + &self.base) + &self.base))
    }

    /// X − B, which has degree 0.
    pub fn without_base(&self, cycle: &Cycle) -> Cycle {
        cycle + &self.minus_base
    }

    /// The representative of a cycle of degree g.
    pub fn reduce(&self, cycle: &Cycle) -> Cycle {
        let (mut lowered, mut space) = (cycle.clone(), cycle.space());
        // A sole infinite place orders the whole lattice, so its shortest vector is the choice.
        let is_ordered = self.infinite_places.len() == 1 && self.rational_place().is_some_and(Place::is_infinite);
        while !is_ordered && space.dimension() > 1.into() {
            checkpoint();
            lowered = &lowered + &self.minus_direction;
            let smaller = lowered.space();
            if smaller.members() == 0 {
                return self.least_in(cycle, &space);
            }
            space = smaller;
        }
        cycle.plus_divisor_of(&space.generator(0).element, &self.infinite_places)
    }

    /// The least cycle + divisor(f) for f in a space. Its dimension is at most the degree of the
    /// positive part of A, and only a small field lacks a rational place, so there are few.
    fn least_in(&self, cycle: &Cycle, space: &ReducedBasis) -> Cycle {
        let (k, ramification) = (self.field.constants(), self.infinite_places[0].ramification_index() as i64);
        let size = k.word_size().expect("a large field has a rational place");
        let (mut span, mut candidates) = (vec![Element::zero(&self.field)], Vec::new());
        for generator in (0..space.members()).map(|position| space.generator(position)) {
            for power in 0..=(-generator.excess / ramification) as usize {
                let monomial = |index| RationalFunction::from(Polynomial::monomial(k, k.element(index), power));
                let coset = |index| {
                    let vector = generator.element.scale(&monomial(index));
                    span.iter().inspect(|_| checkpoint()).map(move |earlier| earlier + &vector)
                };
                candidates.extend(coset(1));
                span = (0..size).flat_map(coset).collect();
            }
        }
        let members = candidates.iter().map(|f| cycle.plus_divisor_of(f, &self.infinite_places));
        let least = members.min_by(|a, b| {
            let key = |member| Self::sort_key(member);
            key(a).cmp(&key(b))
        });
        least.expect("the space is not zero")
    }

    fn sort_key(cycle: &Cycle) -> (&[i64], &Polynomial, &[Vec<Polynomial>]) {
        (&cycle.at_infinity, cycle.ideal.denominator(), cycle.ideal.rows())
    }
}
