//! Pic⁰(K) as a sum of cyclic groups. Random classes fill each Sylow subgroup up to its known order.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::logarithm::idempotent;
use super::orders::factored_class_number;
use crate::function_field::FunctionField;
use crate::jacobian::{Class, Jacobian, PrimaryGroup, unfactor};
use crate::runtime::{Random, Result};

#[derive(Clone)]
pub struct ClassGroup {
    jacobian: Jacobian,
    sylow: Arc<SylowSubgroups>,
}

/// The Sylow subgroups for some of the primes of h.
pub(super) struct SylowSubgroups {
    class_number: BigUint,
    pub parts: Vec<PrimaryGroup>,
}

impl SylowSubgroups {
    pub fn new(jacobian: &Jacobian, is_wanted: &dyn Fn(&BigUint) -> bool) -> Result<Self> {
        let factors = &factored_class_number(jacobian.field())?.0;
        let (class_number, mut random) = (unfactor(factors), Random::default());
        let mut open: Vec<_> = factors.iter().filter(|(prime, _)| is_wanted(prime)).cloned().collect();
        let mut parts: Vec<_> = open.iter().map(|(prime, _)| PrimaryGroup::trivial(prime)).collect();
        while !open.is_empty() {
            let class = jacobian.times(&jacobian.random(&mut random), &(&class_number / unfactor(&open)));
            let mut still_open = Vec::new();
            for ((prime, exponent), class) in open.iter().zip(jacobian.primary_parts(&class, &open)) {
                let part = parts.iter_mut().find(|part| part.prime == *prime).expect("each prime has its part");
                part.insert(jacobian, class, *exponent)?;
                still_open.extend((part.exponent_sum() < *exponent).then(|| (prime.clone(), *exponent)));
            }
            open = still_open;
        }
        Ok(Self { class_number, parts })
    }

    /// For each part, the coordinates of the component of a class in it.
    pub fn coordinates(&self, jacobian: &Jacobian, class: &Class) -> Result<Vec<Vec<BigInt>>> {
        let in_part = |part: &PrimaryGroup| {
            let component = jacobian.multiple(class, &idempotent(&part.order(), &self.class_number));
            Ok(part.coordinates(jacobian, &component)?.expect("a Sylow subgroup holds every class of its kind"))
        };
        // The largest prime comes first, so that a search beyond reach is refused at once.
        let mut coordinates = self.parts.iter().rev().map(in_part).collect::<Result<Vec<_>>>()?;
        coordinates.reverse();
        Ok(coordinates)
    }
}

impl ClassGroup {
    pub fn new(field: &FunctionField) -> Result<Self> {
        let jacobian = Jacobian::new(field)?;
        Ok(Self { sylow: field.cached(|| SylowSubgroups::new(&jacobian, &|_| true))?, jacobian })
    }

    pub fn jacobian(&self) -> &Jacobian {
        &self.jacobian
    }

    pub fn sylow_subgroups(&self) -> &[PrimaryGroup] {
        &self.sylow.parts
    }

    fn rank(&self) -> usize {
        self.sylow.parts.iter().map(|part| part.basis.len()).max().unwrap_or(0)
    }

    /// The summands that make up one invariant, as the positions of a part and of a class in its basis.
    /// The last invariant takes the longest summand of each part, and so on down.
    fn summands(&self, invariant: usize) -> impl Iterator<Item = (usize, usize)> {
        let position = move |(i, part): (usize, &PrimaryGroup)| {
            Some((i, (invariant + part.basis.len()).checked_sub(self.rank())?))
        };
        self.sylow.parts.iter().enumerate().filter_map(position)
    }

    fn summand_order(&self, (part, position): (usize, usize)) -> BigUint {
        let part = &self.sylow.parts[part];
        part.prime.pow(part.basis[position].exponent)
    }

    /// Each is above 1 and divides the next.
    pub fn invariants(&self) -> Vec<BigUint> {
        (0..self.rank())
            .map(|i| self.summands(i).fold(BigUint::one(), |order, at| order * self.summand_order(at)))
            .collect()
    }

    pub fn generators(&self) -> Vec<Class> {
        let add = |sum, (part, position): (usize, usize)| {
            self.jacobian.add(&sum, &self.sylow.parts[part].basis[position].generator)
        };
        (0..self.rank()).map(|i| self.summands(i).fold(self.jacobian.zero(), add)).collect()
    }

    /// The least multiples of the generators that add up to the class.
    pub fn coordinates(&self, class: &Class) -> Result<Vec<BigInt>> {
        let local = self.sylow.coordinates(&self.jacobian, class)?;
        let combine = |(i, invariant): (usize, BigUint)| {
            let term = |at: (usize, usize)| &local[at.0][at.1] * idempotent(&self.summand_order(at), &invariant);
            self.summands(i).fold(BigInt::zero(), |sum, at| sum + term(at)).mod_floor(&invariant.clone().into())
        };
        Ok(self.invariants().into_iter().enumerate().map(combine).collect())
    }
}
