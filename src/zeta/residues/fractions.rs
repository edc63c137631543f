//! Power residue classes modulo a prime p from two tables of about p^(2/3) entries.
//!
//! By Dirichlet's theorem every residue u is r/b for small r and b, and the same b serves all u of
//! a short interval. One table gives b from the leading bits of u, and the other the classes of r and b.

use super::lanes::{BLOCK, Lane, look_up, vectorised};
use super::roots::PrimeCharacter;
use crate::runtime::checkpoint;

pub struct Fractions<C> {
    p: u64,
    order: C,
    class_of_minus_one: C,
    /// Residues with the same quotient by 2^shift share a denominator.
    shift: u32,
    denominators: Vec<u16>,
    classes: Vec<C>,
}

/// The sizes of the tables for one prime.
pub struct Shape {
    shift: u32,
    pub cells: u64,
    largest_denominator: u64,
    pub largest_numerator: u64,
}

impl Shape {
    /// For p below 2^40.
    pub fn new(p: u64) -> Self {
        // The table of denominators stays in the second-level cache for as long as the other fits in the third.
        let bits = p.ilog2() + 1;
        let shift = bits - (2 * bits / 3).min(17.max((2 * bits).saturating_sub(45))).min(23);
        let largest_denominator = ((2 * p) >> shift).isqrt().min(p - 1);
        let largest_numerator = p / (largest_denominator + 1) + (largest_denominator << shift) / 2 + 1;
        Self { shift, cells: (p >> shift) + 1, largest_denominator, largest_numerator }
    }

    /// For each cell, a b with |b·u − a·p| at most the largest numerator throughout.
    fn denominators(&self, p: u64) -> Vec<u16> {
        let (width, bound) = (1i64 << self.shift, self.largest_numerator as i64);
        let mut denominators = vec![1; self.cells as usize];
        for b in (1..=self.largest_denominator as i64).rev() {
            checkpoint();
            for centre in (0..=b).map(|a| a * p as i64) {
                let first = ((centre - bound + b - 1).max(0) / b + width - 1) >> self.shift;
                let end = (((centre + bound) / b + 1) >> self.shift).min(self.cells as i64);
                denominators[first.min(end) as usize..end as usize].fill(b as u16);
            }
        }
        denominators
    }
}

impl<C: Lane> Fractions<C> {
    pub fn new(character: &PrimeCharacter) -> Self {
        let (p, order, shape) = (character.p, character.order, Shape::new(character.p));
        let minus_one = character.class_of(p - 1);
        let mut classes = vec![C::NONE; shape.largest_numerator.max(shape.largest_denominator).min(p - 1) as usize + 1];
        for u in 1..classes.len() as u64 {
            let known = |v: u64| classes[v as usize].word();
            classes[u as usize] = C::of(match (p / u, p % u) {
                // u = −remainder/quotient
                (quotient, remainder) if quotient < u => {
                    known(remainder).add_mod(minus_one, order).add_mod(order - known(quotient), order)
                }
                _ => match [2, 3, 5].into_iter().find(|&divisor| u % divisor == 0 && u > divisor) {
                    Some(divisor) => known(divisor).add_mod(known(u / divisor), order),
                    None => character.class_of(u),
                },
            });
            if u % (1 << 16) == 0 {
                checkpoint();
            }
        }
        let denominators = shape.denominators(p);
        Self { p, order: C::of(order), class_of_minus_one: C::of(minus_one), shift: shape.shift, denominators, classes }
    }

    pub fn classify<W: Lane>(&self, values: &[W], classes: &mut [C], scratch: &mut Scratch<C>) {
        let length = values.len();
        let (indices, denominators) = (&mut scratch.indices[..length], &mut scratch.denominators[..length]);
        let (signs, below) = (&mut scratch.signs[..length], &mut scratch.classes[..length]);
        let (p, shift, order, minus_one) = (self.p, self.shift, self.order, self.class_of_minus_one);
        vectorised(
            #[inline(always)]
            || indices.iter_mut().zip(values).for_each(|(cell, u)| *cell = (u.word() >> shift) as u32),
        );
        look_up(&self.denominators, indices, denominators);
        let reciprocal = 1.0 / p as f64;
        vectorised(
            #[inline(always)]
            || {
                for i in 0..length {
                    let (u, b) = (values[i].word(), denominators[i]);
                    let nearest = (to_double(u) * reciprocal * f64::from(b) + INTEGERS).to_bits() as u32;
                    let r = (u as u32).wrapping_mul(b.into()).wrapping_sub(nearest.wrapping_mul(p as u32)) as i32;
                    indices[i] = r.unsigned_abs();
                    signs[i] = if r < 0 { minus_one } else { C::default() };
                }
            },
        );
        look_up(&self.classes, indices, classes);
        look_up(&self.classes, denominators, below);
        vectorised(
            #[inline(always)]
            || {
                for ((class, &sign), &below) in classes.iter_mut().zip(&*signs).zip(&*below) {
                    let quotient = class.add_mod(sign, order).add_mod(below.multiply_add(C::NONE, order), order);
                    *class = if *class == C::NONE { C::NONE } else { quotient };
                }
            },
        );
    }
}

/// 2^52: from here on the doubles are the integers, so adding it rounds and leaves the result in the low bits.
pub const INTEGERS: f64 = (1u64 << 52) as f64;

/// For a word below 2^52. Unlike a cast, this has a vector instruction.
#[inline(always)]
pub fn to_double(word: u64) -> f64 {
    f64::from_bits(word | INTEGERS.to_bits()) - INTEGERS
}

pub struct Scratch<C> {
    indices: [u32; BLOCK],
    denominators: [u16; BLOCK],
    signs: [C; BLOCK],
    classes: [C; BLOCK],
}

impl<C: Lane> Scratch<C> {
    pub fn new() -> Self {
        Self { indices: [0; BLOCK], denominators: [0; BLOCK], signs: [C::NONE; BLOCK], classes: [C::NONE; BLOCK] }
    }
}
