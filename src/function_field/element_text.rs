//! Elements as text that can be typed back in: a polynomial in y over one denominator.

use std::fmt;

use super::Element;
use super::element::over_common_denominator;
use crate::algebra::RationalFunction;

/// Σ cᵢ·variableⁱ from terms by ascending i, highest power first.
pub fn polynomial_in(terms: &[(u64, RationalFunction)], variable: &str) -> String {
    let term = |(i, c): &(u64, RationalFunction)| {
        let power = match i {
            0 => return c.to_string(),
            1 => variable.to_owned(),
            _ => format!("{variable}^{i}"),
        };
        if c.is_one() { power } else { format!("{}*{power}", bracketed(c.to_string())) }
    };
    let texts: Vec<_> = terms.iter().rev().filter(|(_, c)| !c.is_zero()).map(term).collect();
    if texts.is_empty() { "0".to_owned() } else { texts.join(" + ") }
}

/// In brackets if it is a sum or a quotient.
fn bracketed(text: String) -> String {
    let mut depth = 0;
    let loose = text.chars().any(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && matches!(c, '+' | '/')
    });
    if loose { format!("({text})") } else { text }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(function) = self.as_function() {
            return write!(f, "{function}");
        }
        let (numerators, denominator) = over_common_denominator(self.field(), &self.terms());
        let numerator = polynomial_in(&numerators.into_iter().map(|(i, a)| (i, a.into())).collect::<Vec<_>>(), "y");
        if denominator.is_one() {
            return f.write_str(&numerator);
        }
        write!(f, "{}/{}", bracketed(numerator), bracketed(denominator.to_string()))
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
