//! Residue fields, and the values of elements at places.
//!
//! The residue field of a place of degree m is the standard GF(q^m). In it x maps to the least root
//! of p, and u to the least root of the place's factor.

use super::{Element, Place};
use crate::algebra::{Embedding, Field, Polynomial, Scalar};
use crate::runtime::{Error, Result};

pub struct ResidueField {
    /// From k into the residue field.
    pub embedding: Embedding,
    /// The value of x; zero at infinity.
    pub x: Scalar,
    /// The value of u = yᵉ/π^(v/d).
    pub u: Scalar,
}

impl ResidueField {
    pub fn field(&self) -> &Field {
        self.embedding.target()
    }

    /// The value of a polynomial in x at a finite place, or of a constant.
    pub fn evaluate(&self, f: &Polynomial) -> Scalar {
        self.embedding.apply_polynomial(f).evaluate(&self.x)
    }
}

impl Place {
    pub fn residue_field(&self) -> Result<&ResidueField> {
        if let Some(known) = self.residue_field_cell().get() {
            return Ok(known);
        }
        let embedding = self.field().constants().extension(self.degree() as usize)?;
        let zero = embedding.target().zero();
        let x =
            self.below().polynomial().map_or(zero.clone(), |p| embedding.apply_polynomial(p).roots().swap_remove(0));
        let mut residue = ResidueField { embedding, x, u: zero };
        let coefficients = self.factor().coefficients();
        let factor = coefficients.iter().map(|c| residue.evaluate(&self.fiber().lift(c))).collect();
        residue.u = Polynomial::new(residue.field(), factor).roots().swap_remove(0);
        Ok(self.residue_field_cell().get_or_init(|| Box::new(residue)))
    }

    /// f(P), in [`Self::residue_field`].
    pub fn value(&self, f: &Element) -> Result<Scalar> {
        if let Some(value) = self.value_at_point(f) {
            return Ok(value);
        }
        let residue = self.residue_field()?;
        match self.valuation(f) {
            Some(0) => {}
            Some(valuation) if valuation < 0 => {
                return Err(Error::undefined(format!("the function has a pole of order {} at {self}", -valuation))
                    .with_help("it has a value only where valuation(f, P) >= 0"));
            }
            _ => return Ok(residue.field().zero()),
        }
        let orders = self.term_orders(f);
        let start = orders.iter().fold(0, |least, order| least.min(*order));
        let expansion = self.expansion(f, &orders, start, (1 - start) as usize);
        let digit = |c| expansion.completion.ring.digits(c).nth(-start as usize).expect("the precision reaches π⁰");
        let coefficients = expansion.classes[&0].iter().map(|c| residue.evaluate(&digit(c))).collect();
        Ok(Polynomial::new(residue.field(), coefficients).evaluate(&residue.u))
    }

    /// The value by substitution, at a rational point where neither D nor the denominator vanishes.
    fn value_at_point(&self, f: &Element) -> Option<Scalar> {
        let field = self.field();
        let k = field.constants();
        let (x, y) = self.point().filter(|_| self.fiber().order == 0)?;
        let denominator = Some(f.denominator().evaluate(&x)).filter(|value| !k.is_zero(value))?;
        let mut sum = k.zero();
        for (i, a) in f.numerators() {
            let mut term = k.mul(&a.evaluate(&x), &k.pow(&y, *i));
            for (part, j) in field.squarefree_parts().iter().filter(|(_, j)| field.floor_ratio(*i, *j) != 0) {
                term = k.mul(&term, &k.pow_signed(&part.evaluate(&x), -field.floor_ratio(*i, *j)));
            }
            sum = k.add(&sum, &term);
        }
        Some(k.div(&sum, &denominator))
    }
}
