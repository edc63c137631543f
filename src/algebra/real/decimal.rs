//! Printing reals. No digit is shown that the enclosure leaves open by more than a unit.

use std::f64::consts::LOG10_2;
use std::fmt;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::Real;

const USUAL_DIGITS: usize = 15;

impl Real {
    /// How many significant decimal digits the enclosure determines.
    fn known_digits(&self) -> usize {
        let width = &self.high - &self.low;
        let bits = if width.is_zero() { self.precision } else { self.low.bits().saturating_sub(width.bits() + 1) };
        (bits as f64 * LOG10_2) as usize
    }

    /// The leading `count` digits of the absolute value, rounded, and the power of ten of the first.
    fn leading_digits(&self, count: usize) -> (String, i64) {
        let precision = self.precision.max(4 * count as u64) + 128;
        let sum = (&self.low + &self.high).abs();
        let middle = Self::enclosing(sum.clone(), sum, self.exponent - 1, precision);
        let mut place = ((middle.magnitude() - 1) as f64 * LOG10_2).floor() as i64 - 1;
        loop {
            let shift = count as i64 - 1 - place;
            let power = Self::from_integer(10, precision).pow(shift.unsigned_abs());
            let scaled = if shift < 0 { &middle / power } else { &middle * power };
            let digits: BigInt = (scaled.times_power_of_two(1).floor_of_lower() + 1) >> 1;
            let digits = digits.to_string();
            if digits.len() <= count {
                return (digits, place);
            }
            place += 1;
        }
    }

    /// At most `digits` significant digits, without trailing zeros: `2.5`, `0.00125`, `6.02e23`.
    pub fn decimal(&self, digits: usize) -> String {
        if self.is_zero() {
            return "0.0".into();
        }
        if self.sign().is_none() || self.known_digits() == 0 {
            return format!("0.0 ± 1e{}", (self.magnitude() as f64 * LOG10_2).ceil() as i64);
        }
        let count = digits.clamp(1, self.known_digits());
        let (digits, place) = self.leading_digits(count);
        let sign = if self.low.is_negative() { "-" } else { "" };
        let join = |whole: &str, fraction: &str| match fraction.trim_end_matches('0') {
            "" => format!("{sign}{whole}.0"),
            fraction => format!("{sign}{whole}.{fraction}"),
        };
        match place {
            -5..0 => join("0", &("0".repeat((-place - 1) as usize) + &digits)),
            0.. if (place as usize) + 1 < count => join(&digits[..=place as usize], &digits[place as usize + 1..]),
            _ => format!("{}e{place}", join(&digits[..1], &digits[1..])),
        }
    }
}

/// Fifteen digits, or all those before the point and three after it when they are more and are known.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let whole = (self.magnitude().max(0) as f64 * LOG10_2) as usize + 1;
        let digits = if whole + 3 <= self.known_digits() { USUAL_DIGITS.max(whole + 3) } else { USUAL_DIGITS };
        f.write_str(&self.decimal(digits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::integer::Rational;

    #[test]
    fn reals_print_only_known_digits() {
        let shown = |fraction: Rational, precision| Real::from_rational(&fraction, precision).to_string();
        let third = Rational::new(1, 3);
        assert_eq!(shown(Rational::new(-5, 2), 64), "-2.5");
        assert_eq!(shown(Rational::from(1000), 64), "1000.0");
        assert_eq!(shown(Rational::new(1, 800), 64), "0.00125");
        assert_eq!(shown(third.clone(), 20), "0.33333");
        assert_eq!(shown(Rational::from(10).pow(-9) * &third, 64), "3.33333333333333e-10");
        assert_eq!(shown(Rational::from(10).pow(30) * &third, 64), "3.33333333333333e29");
        assert_eq!(shown(Rational::from(10).pow(20) * &third, 128), "33333333333333333333.333");
        assert_eq!(shown(Rational::one() - Rational::from(10).pow(-18), 128), "1.0");
    }
}
