//! Factoring and roots.

use super::{Modulus, Polynomial};
use crate::algebra::Scalar;
use crate::runtime::Random;

impl Polynomial {
    /// The monic irreducible factors, ascending, with their multiplicities.
    pub fn factor(&self) -> Vec<(Self, u64)> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.squarefree_decomposition() {
            for (product, degree) in part.distinct_degree_parts() {
                factors.extend(product.equal_degree_factors(degree).into_iter().map(|p| (p, multiplicity)));
            }
        }
        factors.sort_unstable();
        factors
    }

    fn distinct_degree_parts(mut self) -> Vec<(Self, usize)> {
        let x = Self::x(&self.field);
        let (mut parts, mut power, mut degree) = (Vec::new(), x.clone(), 1);
        while 2 * degree < self.len() {
            power = Modulus::new(&self).pow(&power, x.field.size());
            let part = self.gcd(&(&power - &x));
            if !part.is_one() {
                self = self / &part;
                parts.push((part, degree));
            }
            degree += 1;
        }
        if !self.is_constant() {
            parts.push((self.clone(), self.len() - 1));
        }
        parts
    }

    /// The monic factors, ascending, of a product of distinct irreducibles of the given degree.
    pub fn equal_degree_factors(&self, degree: usize) -> Vec<Self> {
        let (mut pending, mut factors, mut random) = (vec![self.monic()], Vec::new(), Random::default());
        while let Some(f) = pending.pop() {
            if f.len() > degree + 1 {
                let part = f.proper_factor(degree, &mut random);
                pending.extend([f / &part, part]);
            } else if !f.is_constant() {
                factors.push(f);
            }
        }
        factors.sort_unstable();
        factors
    }

    fn proper_factor(&self, degree: usize, random: &mut Random) -> Self {
        let (k, modulus) = (&self.field, Modulus::new(self));
        loop {
            let trial = Self::random(k, self.len() - 1, random);
            let splitter = if k.size().bit(0) {
                modulus.pow(&trial, &(k.size().pow(degree as u32) >> 1)) - Self::one(k)
            } else {
                (1..degree * k.absolute_degree()).fold(trial.clone(), |sum, _| modulus.mul(&sum, &sum) + &trial)
            };
            let part = self.gcd(&splitter);
            if !part.is_constant() && part.len() < self.len() {
                return part;
            }
        }
    }

    /// Distinct and ascending; none for a constant.
    pub fn roots(&self) -> Vec<Scalar> {
        if self.is_constant() {
            return Vec::new();
        }
        let (k, x) = (&self.field, Self::x(&self.field));
        let split = self.gcd(&(Modulus::new(self).pow(&x, k.size()) - x));
        let mut roots: Vec<_> = split.equal_degree_factors(1).iter().map(|f| k.neg(&f.coefficient(0))).collect();
        roots.sort_unstable_by(|a, b| k.compare(a, b));
        roots
    }

    /// One root of a product of distinct linear factors.
    pub(in crate::algebra) fn split_root(&self) -> Scalar {
        let (mut f, mut random) = (self.monic(), Random::default());
        while f.len() > 2 {
            let part = f.proper_factor(1, &mut random);
            f = (f / &part).min(part);
        }
        self.field.neg(&f.coefficient(0))
    }
}
