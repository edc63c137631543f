//! The multiplicative group: powers, roots and orders.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::{Field, Scalar};
use crate::algebra::integer::{factor, factor_word};
use crate::runtime::{Random, Result, checkpoint};

impl Field {
    /// gcd(t, q - 1), the number of t-th roots of unity, for a positive t.
    fn roots_of_unity(&self, t: u64) -> u64 {
        match self.word_size() {
            Some(size) => t.gcd(&(size - 1)),
            None => t.gcd(&((self.size() - 1u32) % t).to_u64().expect("a remainder by a word")),
        }
    }

    /// a^((q - 1)/t), for t dividing q - 1.
    fn power_residue(&self, a: &Scalar, t: u64) -> Scalar {
        // The norm is much cheaper than the power that it replaces.
        if let Some(modulus) = self.modulus().filter(|m| self.as_table().is_none() && m.field().roots_of_unity(t) == t)
        {
            return self.include(&modulus.field().power_residue(&modulus.resultant(&self.to_polynomial(a)), t));
        }
        match self.word_size() {
            Some(size) => self.pow(a, (size - 1) / t),
            None => self.pow_big(a, &((self.size() - 1u32) / t)),
        }
    }

    /// Whether `a` is a t-th power, for a positive t.
    pub fn is_power(&self, a: &Scalar, t: u64) -> bool {
        let count = self.roots_of_unity(t);
        count == 1 || self.is_zero(a) || self.is_one(a) || self.is_one(&self.power_residue(a, count))
    }

    /// All solutions of z^t = a, ascending, for a positive t.
    pub fn nth_roots(&self, a: &Scalar, t: u64) -> Vec<Scalar> {
        if t == 1 || self.is_zero(a) {
            return vec![a.clone()];
        }
        if !self.is_power(a, t) {
            return Vec::new();
        }
        let (count, group) = (self.roots_of_unity(t), self.size() - 1u32);
        // Raising to t/count permutes the count-th powers.
        let mut root = self.pow_big(a, &inverse_exponent(t / count, &(&group / count)));
        let mut unity = self.one();
        for (prime, exponent) in factor_word(count) {
            let (partial, of_unity) = self.prime_power_root(&root, prime, exponent, &group);
            (root, unity) = (partial, self.mul(&unity, &of_unity));
        }
        let next = |root: &Scalar| {
            checkpoint();
            Some(self.mul(root, &unity))
        };
        let mut roots: Vec<_> = std::iter::successors(Some(root), next).take(count as usize).collect();
        roots.sort_unstable_by(|a, b| self.compare(a, b));
        roots
    }

    /// An l^e-th root of `a` and a primitive l^e-th root of unity, by the method of Adleman, Manders and
    /// Miller. The root is a power of `a` times an element of l-power order, so it stays a power for other primes.
    fn prime_power_root(&self, a: &Scalar, l: u64, e: u32, group: &BigUint) -> (Scalar, Scalar) {
        let (mut cofactor, mut height) = (group.clone(), 0);
        while (&cofactor % l).is_zero() {
            (cofactor, height) = (cofactor / l, height + 1);
        }
        let mut random = Random::default();
        let mut candidates = std::iter::repeat_with(|| self.random(&mut random));
        let non_residue = candidates.find(|c| !self.is_power(c, l)).expect("the search is endless");
        // ladder[i] has order l^(height - i).
        let ladder = std::iter::successors(Some(self.pow_big(&non_residue, &cofactor)), |z| Some(self.pow(z, l)));
        let ladder: Vec<_> = ladder.take(height).collect();
        let (degree, e) = (l.pow(e), e as usize);
        let mut root = self.pow_big(a, &inverse_exponent(degree, &cofactor));
        let mut error = self.div(&self.pow(&root, degree), a);
        while !self.is_one(&error) {
            let powers = std::iter::successors(Some(error.clone()), |z| Some(self.pow(z, l)));
            let (level, mut top) = powers.take_while(|z| !self.is_one(z)).enumerate().last().expect("error is not 1");
            let mut digit = 0;
            while !self.is_one(&top) {
                checkpoint();
                (top, digit) = (self.mul(&top, &ladder[height - 1]), digit + 1);
            }
            root = self.mul(&root, &self.pow(&ladder[height - 1 - level - e], digit));
            error = self.mul(&error, &self.pow(&ladder[height - 1 - level], digit));
        }
        (root, ladder[height - e].clone())
    }

    fn group_primes(&self) -> Result<&[BigUint]> {
        let cell = &self.data().group_primes;
        if let Some(known) = cell.get() {
            return Ok(known);
        }
        // Splitting p^m - 1 into its cyclotomic values first leaves much smaller numbers to factor.
        let (degree, mut rest, mut primes) = (self.absolute_degree(), self.size() - 1u32, Vec::new());
        for d in (1..=degree).filter(|d| degree.is_multiple_of(*d)) {
            for (prime, _) in factor(&rest.gcd(&(self.characteristic().pow(d as u32) - 1u32)))? {
                while rest.is_multiple_of(&prime) {
                    rest /= &prime;
                }
                primes.push(prime);
            }
        }
        Ok(cell.get_or_init(|| primes))
    }

    /// The multiplicative order of a nonzero element.
    pub fn order(&self, a: &Scalar) -> Result<BigUint> {
        let mut order = self.size() - 1u32;
        for prime in self.group_primes()? {
            while order.is_multiple_of(prime) && self.is_one(&self.pow_big(a, &(&order / prime))) {
                order /= prime;
            }
        }
        Ok(order)
    }

    pub(super) fn is_primitive(&self, a: &Scalar) -> Result<bool> {
        let group = self.size() - 1u32;
        Ok(!self.is_zero(a) && self.group_primes()?.iter().all(|l| !self.is_one(&self.pow_big(a, &(&group / l)))))
    }

    /// The generator of the multiplicative group with the least index.
    pub fn primitive_element(&self) -> Result<Scalar> {
        // No element of the base field generates an extension, and a large base field has too many to try.
        let (start, mut index) = match self.modulus().filter(|m| m.degree() > 1).map(|m| m.field().word_size()) {
            None => (self.zero(), 0),
            Some(Some(size)) if size < 1 << 32 => (self.zero(), size),
            Some(_) => (self.generator(), 0),
        };
        loop {
            let candidate = self.add(&start, &self.element(index));
            if self.is_primitive(&candidate)? {
                return Ok(candidate);
            }
            index += 1;
        }
    }
}

/// The inverse of `a` modulo `modulus`, to which it is prime.
fn inverse_exponent(a: u64, modulus: &BigUint) -> BigUint {
    if a == 1 { a.into() } else { BigUint::from(a).modinv(modulus).expect("the numbers are coprime") }
}
