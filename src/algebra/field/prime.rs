//! Prime fields below 2^64, on canonical residues.

use std::sync::OnceLock;

use super::Scalar;
use super::arithmetic::{Arithmetic, WordArithmetic, word_elements};
use crate::algebra::integer::inverse_mod;

/// Primes below this keep a table of inverses.
const TABULATED_INVERSES: usize = 2048;

#[derive(Clone, Copy, Debug)]
pub struct PrimeField {
    p: u64,
    /// floor((2^64 - 1) / p), for Barrett's reduction of one word.
    barrett: u64,
    /// Möller and Granlund's reciprocal of `p << shift`, for the reduction of two words.
    reciprocal: u64,
    shift: u32,
    /// How many products can be added to a residue within one word; 0 above 2^32.
    capacity: usize,
    inverses: &'static [u16],
}

impl PrimeField {
    pub fn new(p: u64) -> Self {
        let shift = p.leading_zeros();
        let capacity = (p - 1).checked_mul(p - 1).map_or(0, |square| (u64::MAX - p) / square);
        Self {
            p,
            barrett: u64::MAX / p,
            reciprocal: (u128::MAX / u128::from(p << shift)) as u64,
            shift,
            capacity: capacity.min(1 << 30) as usize,
            inverses: inverse_table(p),
        }
    }

    #[inline]
    pub fn modulus(&self) -> u64 {
        self.p
    }

    #[inline]
    pub fn reduce(&self, a: u64) -> u64 {
        let r = a - high_product(a, self.barrett) * self.p;
        r.min(r.wrapping_sub(self.p))
    }

    #[inline]
    pub fn reduce_wide(&self, a: u128) -> u64 {
        self.reduce_product(u128::from(self.reduce((a >> 64) as u64)) << 64 | u128::from(a as u64))
    }

    /// For `a < p 2^64`.
    #[inline]
    fn reduce_product(&self, a: u128) -> u64 {
        let (a, divisor) = (a << (self.shift & 63), self.p << self.shift);
        let estimate = (u128::from(self.reciprocal) * (a >> 64)).wrapping_add(a);
        let r = (a as u64).wrapping_sub(((estimate >> 64) as u64).wrapping_add(1).wrapping_mul(divisor));
        let r = std::hint::select_unpredictable(r > estimate as u64, r.wrapping_add(divisor), r);
        r.min(r.wrapping_sub(divisor)) >> self.shift
    }

    /// `start` plus the products of `count` pairs, reduced once.
    #[inline(always)]
    fn sum_products<'a>(&self, start: u64, count: usize, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        if count <= self.capacity {
            return self.reduce(pairs.fold(start, |sum, (a, b)| sum + a * b));
        }
        let (sum, carries) = pairs.fold((u128::from(start), 0u64), |(sum, carries), (&a, &b)| {
            let (sum, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries + u64::from(carry))
        });
        if carries == 0 && ((sum >> 64) as u64) < self.p {
            return self.reduce_product(sum);
        }
        let high = self.reduce_product(u128::from(carries) << 64 | sum >> 64);
        self.reduce_product(u128::from(high) << 64 | u128::from(sum as u64))
    }
}

#[inline]
fn high_product(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

fn inverse_table(p: u64) -> &'static [u16] {
    static TABLES: [OnceLock<Box<[u16]>>; TABULATED_INVERSES / 2] = [const { OnceLock::new() }; _];
    let Some(table) = TABLES.get(((p - 1) / 2) as usize) else { return &[] };
    table.get_or_init(|| {
        let (p, mut inverses) = (p as u32, vec![0, 1]);
        (2..p).for_each(|a| inverses.push(((p - p / a) * u32::from(inverses[(p % a) as usize]) % p) as u16));
        inverses.into()
    })
}

impl Arithmetic for PrimeField {
    word_elements!();

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &(self.p - b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(*b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if self.capacity > 0 { self.reduce(a * b) } else { self.reduce_product(u128::from(*a) * u128::from(*b)) }
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }

    #[inline]
    fn inverse(&self, a: &u64) -> u64 {
        match self.inverses.get(*a as usize) {
            Some(&inverse) if inverse != 0 => inverse.into(),
            _ if *a == 1 => 1,
            _ => inverse_mod(*a, self.p).expect("zero has no inverse"),
        }
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        self.sum_products(0, a.len().min(b.len()), a.iter().zip(b))
    }

    #[inline]
    fn add_scaled(&self, target: &mut [u64], c: &u64, source: &[u64]) {
        let pairs = target.iter_mut().zip(source);
        if self.capacity > 0 {
            pairs.for_each(|(t, s)| *t = self.reduce(*t + c * s));
        } else {
            pairs.for_each(|(t, s)| *t = self.reduce_product(u128::from(*t) + u128::from(*c) * u128::from(*s)));
        }
    }
}

impl WordArithmetic for PrimeField {
    #[inline]
    fn convolve(&self, target: &mut [u64], a: &[u64], b: &[u64], subtract: bool) {
        for (index, t) in target[..a.len() + b.len() - 1].iter_mut().enumerate() {
            let (first, last) = ((index + 1).saturating_sub(b.len()), index.min(a.len() - 1));
            let pairs = a[first..last + 1].iter().zip(b[index - last..index - first + 1].iter().rev());
            let sum = self.sum_products(0, a.len(), pairs);
            *t = if subtract { self.sub(t, &sum) } else { self.add(t, &sum) };
        }
    }
}
