//! Testing and listing irreducible polynomials.

use super::{Modulus, Polynomial};
use crate::algebra::Field;
use crate::algebra::integer::factor_word;

impl Polynomial {
    pub fn is_irreducible(&self) -> bool {
        if self.is_constant() {
            return false;
        }
        let (x, modulus) = (Self::x(&self.field), Modulus::new(self));
        let mut power = x.clone();
        (0..(self.len() - 1) / 2).all(|_| {
            power = modulus.pow(&power, self.field.size());
            self.gcd(&(&power - &x)).is_one()
        })
    }
}

/// The monic irreducible polynomials of a degree, ascending.
pub fn irreducibles(k: &Field, degree: usize) -> impl Iterator<Item = Polynomial> + use<> {
    let k = k.clone();
    let count = k.word_size().and_then(|q| q.checked_pow(degree as u32)).unwrap_or(u64::MAX);
    let leading = Polynomial::monomial(&k, k.one(), degree);
    // With q huge, the q binomials that come first must not be tried one by one.
    let group = k.size() - 1u32;
    let divides_group = |n: u64| (&group % n).bits() == 0;
    let has_binomials = degree < 2
        || (factor_word(degree as u64).iter().all(|&(l, _)| divides_group(l)) && (degree % 4 != 0 || divides_group(4)));
    let leading = if has_binomials || k.word_size().is_some() { leading } else { leading + Polynomial::x(&k) };
    let first = if has_binomials { 0 } else { k.word_size().unwrap_or(0) };
    (first..count).map(move |index| &leading + Polynomial::from_index(&k, index)).filter(Polynomial::is_irreducible)
}
