//! Factoring integers: trial division, then Pollard's rho method in Brent's form.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::primality::perfect_power;
use super::{is_prime, is_prime_word, multiply_mod, primes};
use crate::runtime::{Error, Result, checkpoint};

/// The prime factors of a positive word with their exponents, ascending.
pub fn factor_word(mut n: u64) -> Vec<(u64, u32)> {
    let mut found = Vec::new();
    let mut divisor = 2;
    while divisor < 256 && divisor * divisor <= n {
        while n.is_multiple_of(divisor) {
            found.push(divisor);
            n /= divisor;
        }
        divisor += 1 + divisor % 2;
    }
    let mut pending = if n > 1 { vec![n] } else { Vec::new() };
    while let Some(n) = pending.pop() {
        if n < divisor * divisor || is_prime_word(n) {
            found.push(n);
        } else {
            let part = split_word(n);
            pending.extend([part, n / part]);
        }
    }
    found.sort_unstable();
    found.chunk_by(u64::eq).map(|run| (run[0], run.len() as u32)).collect()
}

/// A proper divisor of a composite word without small factors.
fn split_word(n: u64) -> u64 {
    let mut increment = 0;
    loop {
        increment += 1;
        let step = |x: u64| ((u128::from(x) * u128::from(x) + increment) % u128::from(n)) as u64;
        let (mut anchor, mut walker, mut product) = (2, 2, 1);
        for count in 1u64.. {
            walker = step(walker);
            // The last non-zero product holds a proper divisor, unless all primes showed up at once.
            let next = multiply_mod(product, walker.abs_diff(anchor), n);
            if next == 0 || count % 64 == 0 {
                match product.gcd(&n) {
                    1 if next == 0 => break,
                    1 => {}
                    divisor => return divisor,
                }
            }
            product = next;
            if count.is_power_of_two() {
                anchor = walker;
            }
        }
    }
}

/// The prime factors of a positive integer with their exponents, ascending.
pub fn factor(n: &BigUint) -> Result<Vec<(BigUint, u32)>> {
    if n.is_zero() {
        return Err(Error::undefined("0 has no factorization"));
    }
    let mut found = BTreeMap::<BigUint, u32>::new();
    let mut rest = n.clone();
    if rest.bits() > 64 {
        for prime in primes(2, 1 << 14) {
            while (&rest % prime).is_zero() {
                checkpoint();
                rest /= prime;
                *found.entry(prime.into()).or_default() += 1;
            }
        }
    }
    let mut pending = vec![(rest, 1)];
    while let Some((n, multiplicity)) = pending.pop() {
        if let Some(word) = n.to_u64() {
            for (prime, exponent) in factor_word(word) {
                *found.entry(prime.into()).or_default() += exponent * multiplicity;
            }
        } else if is_prime(&n) {
            *found.entry(n).or_default() += multiplicity;
        } else if let (root, exponent @ 2..) = perfect_power(&n) {
            pending.push((root, exponent * multiplicity));
        } else {
            let part = split(&n)?;
            pending.extend([(n / &part, multiplicity), (part, multiplicity)]);
        }
    }
    Ok(found.into_iter().collect())
}

fn split(n: &BigUint) -> Result<BigUint> {
    for increment in 1..4u32 {
        let (mut anchor, mut walker, mut product) = (BigUint::one(), BigUint::one(), BigUint::one());
        for count in 1..1u64 << 23 {
            walker = (&walker * &walker + increment) % n;
            product = product * (&walker + n - &anchor) % n;
            if count % 32 == 0 {
                checkpoint();
                match product.gcd(n) {
                    divisor if divisor == *n => break,
                    divisor if !divisor.is_one() => return Ok(divisor),
                    _ => {}
                }
            }
            if count.is_power_of_two() {
                anchor = walker.clone();
            }
        }
    }
    Err(Error::infeasible(format!("the composite number {n} is too hard to factor")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Random;

    #[test]
    fn words_are_products_of_their_prime_factors() {
        let mut random = Random::default();
        let squares = [257 * 257, 65_537 * 65_537, 4_294_967_291 * 4_294_967_291, 1009u64.pow(6), u64::MAX];
        for n in (1..2000).chain(squares).chain((0..200).map(|_| random.word())) {
            let factors = factor_word(n);
            assert!(factors.iter().all(|&(prime, _)| is_prime_word(prime)));
            assert!(factors.is_sorted_by(|a, b| a.0 < b.0));
            assert_eq!(factors.iter().map(|&(prime, exponent)| prime.pow(exponent)).product::<u64>(), n);
        }
    }

    #[test]
    fn large_numbers_with_repeated_factors_are_split() {
        let expected = [(2u128, 70), (1_000_003, 2), (1_000_000_007, 1), ((1 << 89) - 1, 3)];
        let expected = expected.map(|(prime, exponent)| (BigUint::from(prime), exponent));
        let n = expected.iter().map(|(prime, exponent)| prime.pow(*exponent)).product();
        assert_eq!(factor(&n).unwrap(), expected);
        assert!(factor(&BigUint::zero()).is_err());
    }
}
