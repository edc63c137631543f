//! The exponents aᵢ, from the number of places of each degree at which D has each order modulo n-th powers.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::Part;
use super::quotients::Quotients;
use crate::algebra::integer::{divisors, moebius, multiply_mod, power_mod};
use crate::function_field::{BasePlace, FunctionField};
use crate::runtime::{Result, checkpoint};
use crate::zeta::counting::special_places;
use crate::zeta::residues::{Character, class_count, size_modulo};

/// Numbers of points or places where D is a unit, by its order modulo n-th powers.
pub type ByOrder = BTreeMap<u64, BigInt>;

/// Places of k(x) that split alike.
pub struct Splitting {
    pub degree: u64,
    /// The residue degrees above each, with their numbers.
    pub above: Vec<(u64, u64)>,
    pub count: BigInt,
}

/// The first part adds infinity and the zeros and poles of D.
pub fn exponents(field: &FunctionField, lambda: u64, part: Part, splittings: &[Splitting]) -> Vec<BigInt> {
    let mut exponents = vec![BigInt::zero(); (field.degree() * lambda) as usize];
    let mut add = |degree: u64, above: &[(u64, u64)], count: &BigInt| {
        exponents[degree as usize - 1] -= count;
        above.iter().for_each(|(f, places)| exponents[(f * degree) as usize - 1] += count * places);
    };
    splittings.iter().for_each(|splitting| add(splitting.degree, &splitting.above, &splitting.count));
    for base in special_places(field, lambda).filter(|_| part.is_first()) {
        add(base.degree(), &field.decomposition_type(&base).residue_degrees, &1.into());
    }
    exponents
}

pub struct Places<'a> {
    field: &'a FunctionField,
    /// Stands in for enumeration.
    quotients: Option<Quotients>,
    /// All the places of a degree, where they have been counted.
    known: BTreeMap<u64, ByOrder>,
}

impl<'a> Places<'a> {
    pub fn new(field: &'a FunctionField, quotients: Option<Quotients>) -> Self {
        Self { field, quotients, known: BTreeMap::new() }
    }

    /// This part's share of the finite places of degree at most λ where D is a unit.
    pub fn splittings(mut self, lambda: u64, part: Part) -> Result<Vec<Splitting>> {
        let (field, n) = (self.field, self.field.degree());
        let mut counts = BTreeMap::<_, BigInt>::new();
        for degree in 1..=lambda {
            let size = power_mod(size_modulo(field.constants(), n), degree, n);
            for (order, count) in self.count(degree, part)?.into_iter().filter(|(_, count)| !count.is_zero()) {
                let above = residue_degrees(n, size, class_count(field, degree) / order);
                *counts.entry((degree, above)).or_default() += count;
            }
        }
        Ok(counts.into_iter().map(|((degree, above), count)| Splitting { degree, above, count }).collect())
    }

    /// This part's share of the finite places of one degree where D is a unit.
    fn count(&mut self, degree: u64, part: Part) -> Result<ByOrder> {
        if let Some(known) = self.known.get(&degree).filter(|_| part == Part::WHOLE) {
            return Ok(known.clone());
        }
        let (field, d) = (self.field, class_count(self.field, degree));
        let (mut places, mut points) = (ByOrder::new(), ByOrder::new());
        if d == 1 {
            let special = field.prime_factors().iter().filter(|(p, _)| p.degree() as u64 == degree).count();
            return Ok(part.is_first().then(|| (1, irreducible_count(field, degree) - special)).into_iter().collect());
        } else if let Some(quotients) = &self.quotients {
            points = quotients.points(degree, d);
        } else {
            let counts = Character::new(field.constants(), d)?.survey(field, degree, part)?;
            for (class, (regular, short)) in (0..).zip(counts.regular.into_iter().zip(counts.short)) {
                *places.entry(d / d.gcd(&class)).or_default() += regular;
                *points.entry(d / d.gcd(&class)).or_default() += short as i64;
            }
        }
        if part.is_first() {
            self.remove_subfields(degree, &mut points)?;
            points.into_iter().for_each(|(order, count)| *places.entry(order).or_default() += count / degree);
        }
        if part == Part::WHOLE {
            self.known.insert(degree, places.clone());
        }
        Ok(places)
    }

    /// A generator of a subfield with Q elements is the (1 + Q + Q² + …)-th power of one of the field.
    fn remove_subfields(&mut self, degree: u64, points: &mut ByOrder) -> Result<()> {
        let d = class_count(self.field, degree);
        for smaller in divisors(degree).into_iter().filter(|&smaller| smaller < degree) {
            let size = power_mod(size_modulo(self.field.constants(), d), smaller, d);
            let index = (0..degree / smaller).fold(0, |sum, _| (multiply_mod(sum, size, d) + 1) % d);
            for (order, count) in self.count(smaller, Part::WHOLE)? {
                let class = multiply_mod(class_count(self.field, smaller) / order, index, d);
                *points.entry(d / d.gcd(&class)).or_default() -= count * smaller;
            }
        }
        Ok(())
    }
}

/// The degrees of the factors of Yⁿ − gⁱ, with their numbers, for a generator g of a field of this
/// size modulo n. They are the cycles of Frobenius on the roots, which is z ↦ size·z + i on Z/n.
fn residue_degrees(n: u64, size: u64, i: u64) -> Vec<(u64, u64)> {
    let (mut seen, mut cycles) = (vec![false; n as usize], BTreeMap::<u64, u64>::new());
    checkpoint();
    for mut z in 0..n {
        let mut length = 0;
        while !std::mem::replace(&mut seen[z as usize], true) {
            (z, length) = ((multiply_mod(z, size, n) + i) % n, length + 1);
        }
        if length > 0 {
            *cycles.entry(length).or_default() += 1;
        }
    }
    cycles.into_iter().collect()
}

/// Gauss's formula.
fn irreducible_count(field: &FunctionField, degree: u64) -> BigInt {
    let q = BigInt::from(field.constants().size().clone());
    checkpoint();
    divisors(degree).into_iter().map(|m| q.pow(m as u32) * moebius(degree / m)).sum::<BigInt>() / degree
}

/// Σ i·aᵢ, which needs no counting: the residue degrees above a place add up to gcd(n, v).
pub fn total_weight(field: &FunctionField, lambda: u64) -> BigInt {
    let n = field.degree();
    let degrees: BigInt = (1..=lambda).map(|degree| irreducible_count(field, degree) * degree).sum();
    let lost = |base: BasePlace| BigInt::from(n - field.fiber(&base).unramified_degree) * base.degree();
    (degrees + 1) * (n - 1) - special_places(field, lambda).map(lost).sum::<BigInt>()
}
